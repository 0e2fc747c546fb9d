"""The terminal, the printer, and host files."""

import io
import os
import pty
import select
import subprocess
import sys

import pytest

import fanfold
from tests.pascal.decks import deck, fault, output, run

COPY = """var f: text; c: char;
begin reset(f, '{}');
  while not eof(f) do if eoln(f) then begin readln(f); writeln end else begin write(f^); get(f) end
end."""


def await_text(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 1024)


def test_a_dialogue_on_a_terminal(tmp_path):
    program = tmp_path / "ask.pas"
    program.write_text("""var n: integer; x: real;
    begin write('count? '); readln(n); write('size? '); read(x);
    writeln('total', n * x:6:1) end.""")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "fanfold", "run", str(program)]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs) as process:
        try:
            await_text(ours, b"count? ")
            os.write(ours, b"3\n")
            await_text(ours, b"size? ")
            os.write(ours, b"2.5\n")
            await_text(ours, b"total   7.5")
            assert process.wait(60) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_a_bad_number_is_zero_and_its_place_is_noted():
    result = run("var x: real; c: char; begin read(x, c); writeln(x:4:1, c) end.", input="\n  ?")
    assert result.output == "Bad flt input 0.0?\n"
    assert "card 2, column 3" in result.diagnostics[0].message


def test_a_string_is_read_a_word_at_a_time():
    program = "var s: alfa; begin readln(s); write(s, '|'); readln(s); writeln(s, '|') end."
    assert output(program, input="Åsa Öberg\n ,overflowing\n") == "Åsa       |overflowin|\n"


def test_lp_is_the_printer():
    printer = io.StringIO()
    program = "var f: text; begin rewrite(f, 'lp:'); write('tt'); page(f); writeln(f, '1 lp') end."
    result = fanfold.run(deck(program), printer=printer)
    assert (result.output, printer.getvalue()) == ("tt", "\f1 lp\n")


def test_a_file_of_char_without_a_name_gives_back_what_was_written():
    program = """var f: file of char; c, d: char; same: boolean;
    begin rewrite(f); for c := chr(0) to chr(255) do write(f, c); reset(f); same := true;
    for c := chr(0) to chr(255) do begin read(f, d); same := same and (c = d) end;
    writeln(same, eof(f)) end."""
    assert output(program) == "  TRUE  TRUE\n"


@pytest.mark.parametrize("name", ["steel.dat", "STEEL.DAT  ", "DX1:Steel", "steel.dat/SEEK"])
def test_a_host_file_is_found_by_its_rt11_name(name, tmp_path):
    (tmp_path / "steel.dat").write_bytes(b"one\r\n\r\n two")
    assert output(COPY.format(name), files=tmp_path) == "one\n\n two\n"


def test_a_program_parameter_is_the_host_file_of_its_name(tmp_path):
    (tmp_path / "DATA").write_text("42")
    program = """program p(data, results, output); var data, results: text; n: integer;
    begin reset(data); read(data, n); write(n:1); rewrite(results); write(results, n) end."""
    result = run(program, files=tmp_path)
    assert (result.output, result.diagnostics) == ("42", ())
    assert (tmp_path / "results").read_text() == "42".rjust(13)


def test_a_program_parameter_is_a_scratch_file_where_no_files_may_be_written():
    program = """program p(f, output); var f: text; n: integer;
    begin rewrite(f); write(f, 7); reset(f); read(f, n); write(n:1) end."""
    result = run(program)
    assert result.output == "7"
    assert "what is written to f is not kept" in result.diagnostics[0].message


def test_written_files_hold_text_and_pdp11_words(tmp_path):
    program = """var f: text; g: file of real;
    begin rewrite(f, 'OUT', '.LST'); writeln(f, 'på', 1:2); rewrite(g, 'r.bin'); write(g, 1) end."""
    output(program, files=tmp_path)
    assert (tmp_path / "OUT.LST").read_text(encoding="utf-8") == "på 1\n"
    assert (tmp_path / "r.bin").read_bytes() == b"\x80\x40".ljust(512, b"\0")


@pytest.mark.parametrize("verb", ["reset", "rewrite"])
@pytest.mark.parametrize("name", ["../other", "{}/other", "link", "LINK", "up/other", "dangling"])
def test_no_file_outside_the_folder_is_opened(verb, name, tmp_path):
    folder = tmp_path / "work"
    folder.mkdir()
    (tmp_path / "other").write_text("kept")
    (folder / "link").symlink_to(tmp_path / "other")
    (folder / "up").symlink_to(tmp_path)
    (folder / "dangling").symlink_to(tmp_path / "new")
    error = fault(f"var f: text; begin {verb}(f, '{name.format(tmp_path)}') end.", files=folder)
    assert "outside the folder" in error.message
    assert (tmp_path / "other").read_text() == "kept"
    assert not (tmp_path / "new").exists()


def test_a_run_without_a_folder_opens_nothing():
    assert "may open no files" in fault(COPY.format("any")).message


def test_the_disk_fills():
    program = """var f: file of array[1..30000, 1..10] of real;
    begin rewrite(f); while true do put(f) end."""
    assert fault(program).message.startswith("No room on device")


def test_local_files_are_given_up():
    program = """var i: integer; p: ^text;
    procedure use; var f: text; begin rewrite(f); writeln(f, 'x':32000) end;
    begin for i := 1 to 2500 do begin use;
    new(p); rewrite(p^); write(p^, 'x':32000); dispose(p) end end."""
    assert output(program) == ""
