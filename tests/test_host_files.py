"""Tapes on host files, and files replaced whole or not at all, each for itself."""

import os
import resource
from contextlib import contextmanager

import pytest

import fanfold
from runtime.host_files import save
from tests.fortran import deck_text as fortran
from tests.mad import decks as mad
from tests.pascal import decks as pascal

READ_FILES = """
    NORMAL MODE IS INTEGER
    SETEOF.(MARK)
    READ BCD TAPE 3, $I2$, I
    READ BCD TAPE 3, $I2$, I
    ERROR.
    MARK: READ BCD TAPE 3, $I2$, J
    PRINT FORMAT $1H ,2I2$, I, J
"""
WRITE_FILES = "WRITE BCD TAPE 3, $I2$, 1\nEND OF FILE TAPE 3\nWRITE BCD TAPE 3, $I2$, 2\n"


def test_a_bcd_tape_keeps_its_file_marks(tmp_path):
    units = {3: tmp_path / "tape"}
    mad.printed(WRITE_FILES + "END OF FILE TAPE 3", units=units)
    assert units[3].read_text() == " 1\n~eof\n 2\n"
    assert mad.words(READ_FILES, units=units) == "1 2"


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
def test_a_mad_tape_keeps_binary_records_among_bcd(arithmetic, tmp_path):
    options = {"units": {3: tmp_path / "tape"}, "arithmetic": arithmetic}
    mad.printed(WRITE_FILES + "WRITE BINARY TAPE 3, -5, -1.5", **options)
    rest = "FLOATING POINT X\nREAD BINARY TAPE 3, K, X\nPRINT FORMAT $I4,F5.1$, K, X"
    assert mad.words(READ_FILES + rest, **options) == "1 2 -5 -1.5"


def test_the_end_of_a_host_file_can_be_backspaced_over_like_a_file_mark(tmp_path):
    tape = tmp_path / "tape"
    tape.write_text(" 1\n")
    program = """
        SETEOF.(MARK)
        NEXT: READ BCD TAPE 3, $F2.0$, X
        TRANSFER TO NEXT
        MARK: BACKSPACE FILE OF TAPE 3
        WRITE BCD TAPE 3, $I2$, 2
    """
    assert fanfold.run(mad.deck(program), units={3: tape}).ok
    assert tape.read_text() == " 1\n 2\n"


def test_mad_refuses_a_tape_of_the_360(tmp_path):
    units = {3: tmp_path / "tape"}
    assert fortran.run("WRITE(3) 1,2,3; END", units=units).ok
    assert "not a tape that this machine" in mad.fault("READ BINARY TAPE 3, X", units=units).message


def test_a_direct_access_file_takes_its_last_record_and_no_more():
    deck = "DEFINE FILE 1(3,1,U,N); WRITE(1'{0}) 7; READ(1'{0}) I; PRINT 1,I,N; 1 FORMAT(2I2); END"
    assert fortran.run(deck.format(3)).output == "7 4\n"
    assert "no record 4" in fortran.run(deck.format(4)).diagnostics[0].message


@contextmanager
def disk_of(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


# Each writes too much to the files 1 and 3, and a line to 2.
TOO_MUCH = {
    "tapes": fortran.punch(
        "DO 1 K=1,3; N=9999-9998*MOD(K+1,2); DO 1 I=1,N; 1 WRITE(K,2); 2 FORMAT('NEW'); END"
    ),
    "direct": fortran.punch(
        "DEFINE FILE 1(999,9,U,N),3(999,9,U,N); WRITE(1'1) 1; WRITE(2,2); WRITE(3'1) 1;"
        "2 FORMAT('NEW'); END"
    ),
    "mad": mad.deck("""
        INTEGER I
        THROUGH L, FOR I = 1, 1, I .G. 3000
        WRITE BINARY TAPE 1, I
        WHENEVER I .E. 1, WRITE BCD TAPE 2, $3HNEW*$
        L: WRITE BINARY TAPE 3, I
    """),
    "pascal": pascal.deck("""var f, g, h: text;
        begin rewrite(f, '1'); rewrite(g, '2'); rewrite(h, '3');
        write(f, 'x':30000); break(f); writeln(g, 'NEW'); write(h, 'x':30000) end."""),
}


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_a_full_disk_spares_the_old_file_and_the_other_files(kind, tmp_path, monkeypatch):
    # The limit would cut short the bytecode of a module first imported under it.
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    units = {number: tmp_path / str(number) for number in (1, 2, 3)}
    for path in units.values():
        path.write_text("OLD\n")
    with disk_of(20_000):
        result = fanfold.run(TOO_MUCH[kind], units=units, files=tmp_path, engine="interp")
    assert result.status == fanfold.Status.FAULT
    assert "cannot write" in result.diagnostics[-1].message
    assert [path.read_text() for path in sorted(tmp_path.iterdir())] == ["OLD\n", "NEW\n", "OLD\n"]


def test_pascal_reads_the_old_file_until_the_new_one_is_closed_or_broken(tmp_path):
    (tmp_path / "n").write_text("1")
    program = """var old, fresh: text; n: integer;
    begin rewrite(fresh, 'n'); reset(old, 'n'); read(old, n); write(fresh, n + 1); break(fresh);
    reset(old, 'n'); read(old, n); write(n:1); write(fresh, 0:1) end."""
    assert fanfold.run(pascal.deck(program), files=tmp_path).output == "2"
    assert (tmp_path / "n").read_text().strip() == "20"


def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    file, link = tmp_path / ("n" * 255), tmp_path / "link"
    link.symlink_to(file)
    save(link, [b"old"])
    file.chmod(0o640)
    save(link, [b"n", b"ew"])
    assert (link.is_symlink(), file.read_bytes()) == (True, b"new")
    assert file.stat().st_mode & 0o777 == 0o640


def test_a_pipe_is_written_as_it_is():
    reading, writing = os.pipe()
    assert fanfold.run(mad.deck(WRITE_FILES), units={3: f"/dev/fd/{writing}"}).ok
    os.close(writing)
    with os.fdopen(reading) as pipe:
        assert pipe.read() == " 1\n~eof\n 2\n"
