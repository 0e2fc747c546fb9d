"""Cards as people have them, the printer, host files, and faults at run time."""

import io

import pytest

import fanfold
from tests.fortran.deck_text import places, punch, run
from tests.support import run_everywhere

CLEAN = """\
      READ(5,1) K
      PRINT 2,
     +K
    1 FORMAT(A2)
    2 FORMAT(' IT IS ',A2)
      END
/*
OK
"""
FORMS = {
    "lower case": CLEAN.lower(),
    "lower-case code": CLEAN.replace("READ", "read").replace("FORMAT(A", "Format(a"),
    "tab format": CLEAN.replace("     +", "\t1").replace("      ", "\t").replace("    1 ", "1\t"),
    "padded": "".join(f"{line:80}\n" for line in CLEAN.splitlines()),
    "numbered": "".join(f"{line:72}DECK{n:04}\n" for n, line in enumerate(CLEAN.splitlines())),
    "blank lines": "\n\n" + CLEAN.replace("     +", "\nC\n     +"),
    "WATFIV": "$JOB  STUDENT\n" + CLEAN.replace("/*", "$ENTRY") + "$STOP\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_deck_prints_the_same(form):
    result = run_everywhere(fanfold.Deck.from_text(FORMS[form], "deck.f"))
    assert (result.output, result.diagnostics) == ("IT IS OK\n", ())


def test_literals_keep_their_case_and_run_to_column_72():
    result = run("PRINT 1; |    1 FORMAT(' Åbo; |     +!'); END")
    assert result.output == "Åbo" + " " * 54 + "!\n"


def test_several_files_make_one_program(tmp_path):
    main, sub = tmp_path / "main.f", tmp_path / "sub.f"
    main.write_text("// EXEC FORTRAN\n      CALL S\n      END\n/*\n// EXEC\n 42\n/*\n/&\n")
    sub.write_text(
        "      SUBROUTINE S\n      READ 1,I\n      PRINT 1,I\n    1 FORMAT(I3)\n      END"
    )
    assert run_everywhere([main, sub]).output == run_everywhere([sub, main]).output == "42\n"


def test_carriage_control_moves_the_paper():
    result = run("PRINT 1,12; 1 FORMAT(' A'/'0B'/'+_'/'1C'/'XD'/I2); END")
    assert result.output == "A\n\nB\r_\n\fC\nD\n\f2\n"


def test_stop_and_pause_tell_the_operator():
    result = run("PAUSE 'MOUNT TAPE'; PAUSE; STOP 77; END")
    assert result.ok
    assert [each.message for each in result.diagnostics] == ["PAUSE MOUNT TAPE", "PAUSE", "STOP 77"]


def test_the_reader_can_be_backspaced():
    deck = "READ 1,I; BACKSPACE 5; READ 2,J; PRINT 2,I,J; 1 FORMAT(I1); 2 FORMAT(2I3); END"
    assert run(deck, input="123").output == " 1123\n"


def test_pdump_prints_storage():
    result = run("INTEGER K(3)/1,2,-3/; CALL PDUMP(K(3),K(1),4,K,K,0); END")
    assert [line.split()[1:] for line in result.output.split("\n") if line] == [
        ["1", "2", "-3"],
        ["00000001"],
    ]


def test_bound_units_are_text_files(tmp_path):
    source, copy = tmp_path / "in.txt", tmp_path / "out.txt"
    source.write_text(" 1\n 2\n")
    deck = "1 READ(3,2,END=3) I; WRITE(4,2) I*I; GO TO 1; 2 FORMAT(I2); 3 END FILE 4; END"
    assert run(deck, units={3: source, 4: copy}).ok
    assert (source.read_text(), copy.read_text()) == (" 1\n 2\n", " 1\n 4\n")


def test_unformatted_records_last_from_one_run_to_the_next(tmp_path):
    units = {1: tmp_path / "tape"}
    assert run("WRITE(1) 1.,2; END", units=units).ok
    assert units[1].read_bytes() == bytes.fromhex("00000008 41100000 00000002 00000008")
    reading = "READ(1) X,I; PRINT 1,X,I; 1 FORMAT(F4.1,I2); END"
    assert run(reading, units=units).output == "1.0 2\n"


def test_a_direct_access_file_lasts_too(tmp_path):
    units, define = {2: tmp_path / "disk"}, "DEFINE FILE 2(3,1,U,N); "
    assert run(define + "WRITE(2'2) 7; END", units=units).ok
    assert run(define + "READ(2'2) I; PRINT 1,I; 1 FORMAT(I2); END", units=units).output == "7\n"


def test_a_scratch_tape_that_was_never_read_draws_a_note():
    (note,) = run("WRITE(3,1); 1 FORMAT('LOST'); END").diagnostics
    assert "--unit 3=FILE" in note.message


def test_a_bad_field_names_the_data_card_its_columns_and_the_statement():
    result = run("READ 1,I,X; 1 FORMAT(I2,F5.0); END; |/*; | 1 2.X")
    assert result.status == fanfold.Status.FAULT
    assert (places(result, "error"), places(result, "note")) == ([(5, 3)], [(1, 0)])
    assert result.diagnostics[0].position.width == 5


FAULTS = [
    ("READ 1,I; 1 FORMAT(I1)", "IHC217I"),
    ("DATA F/'(Q)'/; PRINT F", "Q is not a format code"),
    ("PRINT 1; 1 FORMAT(2(30000X))", "IHC212I"),
    ("WRITE(1) 1; REWIND 1; READ(1) I,J", "IHC213I"),
    ("WRITE(5,1); 1 FORMAT(1X)", "is the card reader"),
    ("WRITE(6) 1", "needs a format"),
    ("I=0; REWIND I", "no unit 0"),
    ("READ(1'1) I", "no DEFINE FILE"),
    ("DEFINE FILE 1(2,4,L,N); READ(1'3) I", "no record 3"),
    ("DIMENSION A(1); I=10**8; A(I)=0", "outside the program's storage"),
    ("I=5; GO TO I", "never set"),
    ("CALL SLITE(5)", "no sense light"),
    ("PRINT 1,F(1.); 1 FORMAT(F2.0); END; FUNCTION F(X); F=X; PRINT 1; 1 FORMAT(1X)", "IHC904I"),
]


@pytest.mark.parametrize(("deck", "words"), FAULTS)
def test_fault(deck, words):
    result = run(deck + "; END")
    assert result.status == fanfold.Status.FAULT
    assert any(words in each.message for each in result.diagnostics if each.severity == "error")


def test_a_fault_in_mid_record_keeps_what_was_edited():
    assert run("DIMENSION K(1); PRINT 1,7,K(10**8); 1 FORMAT(2I2); END").output == "7\n"


OVERFLOWS = "X=1E70; DO 1 I=1,20; 1 Y=X*X; END"


def test_five_messages_are_printed_and_the_tenth_error_ends_the_run():
    result = run(OVERFLOWS)
    assert result.status == fanfold.Status.FAULT
    assert (result.output.count("STANDARD FIXUP"), result.output.count("IHC900I")) == (5, 1)


def test_44ps_goes_on_after_any_number_of_interruptions():
    result = run("|// EXEC FORTRAN; " + OVERFLOWS)
    assert result.ok
    assert result.output.split()[-2:] == ["207", "20"]


def test_ieee_arithmetic_runs_to_infinities_and_nans():
    deck = "Z=0; X=Z/Z; PRINT 1,1/Z,X,X.GT.Z,X.LE.Z,X.NE.X,.125; 1 FORMAT(2F5.0,3L2,F5.2); END"
    assert run(deck, arithmetic="ieee").output == " Inf  NaN F F T 0.12\n"


def test_variables_can_be_watched():
    trace = io.StringIO()
    fanfold.run(punch("X=2.5; END"), trace=trace, watch=["X"])
    assert "2.500000" in trace.getvalue()
