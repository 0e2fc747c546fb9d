"""Where FORTRAN G and H part, and OS/360's fix-ups, as runs of IBM's compilers showed them."""

import pytest

import fanfold
from tests.fortran.deck_text import check, places, run

SHOW = "; 9 FORMAT(1X,9I6); END"
OS = "|// EXEC FORTGCLG; |//FORT.SYSIN DD *; "


def records(statements, dialect="g", **options):
    result = run(statements, dialect=dialect, carriage="keep", **options)
    assert result.ok, result.diagnostics
    return [line.rstrip() for line in result.output.splitlines()]


def numbers(statements, dialect="g", **options):
    """What the program itself printed, without the monitor's lines."""
    lines = records(statements, dialect, **options)
    return [
        int(word)
        for line in lines
        if line[:2] == "  " and len(line) % 6 == 1
        for word in line.split()
    ]


@pytest.mark.parametrize(
    ("card", "dialect"),
    [
        ("// EXEC FORTGCLG", "g"),
        ("//STEP1 EXEC PROC=FORTGCG,PARM.FORT='ID'", "g"),
        ("//FORT EXEC PGM=IEYFORT", "g"),
        ("// EXEC FORTHCLG,PARM.FORT='OPT=2'", "h"),
        ("//FORT EXEC PGM=IEKAA00", "h"),
        ("// EXEC FORTRAN", "44ps"),
        ("//* EXEC FORTGCLG", "44ps"),
    ],
)
def test_job_control_chooses_the_compiler(card, dialect):
    assert check(f"|{card}; STOP; END").dialect == dialect


@pytest.mark.parametrize(
    ("statements", "under_44ps", "under_g", "under_h"),
    [
        ("DO 1 I=1,8,3; 1 CONTINUE; PRINT 9,I" + SHOW, [10], [7], [10]),
        ("PRINT 9,(I,I=1,2); PRINT 9,I" + SHOW, [1, 2, 3], [1, 2, 2], [1, 2, 3]),
        ("N=0; K=MOD(7,N); PRINT 9,K" + SHOW, [7], [7], [0]),
        (
            "I=2147483647; J=-5; K=1; IF(I-J) 1,2,3; 3 K=K+1; 2 K=K+1; 1 PRINT 9,K" + SHOW,
            *([1], [1], [2]),
        ),
        (
            f"COMMON K; K=1; CALL U(K); PRINT 9,K{SHOW}; SUBROUTINE U(J); COMMON K; K=K+J; END",
            *([1], [1], [2]),
        ),
        (
            f"COMMON N; N=0; IF(N.GT.0.AND.K(1).GT.0) N=5; PRINT 9,N{SHOW};"
            "FUNCTION K(J); COMMON N; N=-1; K=0; END",
            *([-1], [-1], [0]),
        ),
        (
            "N=0; IF(N.NE.0.AND.1/N.GT.0) N=5; CALL DVCHK(K); PRINT 9,K" + SHOW,
            *([2], [1], [2]),
        ),
        (
            f"COMMON N; N=3; I=N*2+K(1); N=3; J=N+K(1); PRINT 9,I,J{SHOW};"
            "FUNCTION K(J); COMMON N; N=10; K=100; END",
            *([106, 110], [106, 110], [106, 110]),
        ),
    ],
)
def test_each_compiler_has_its_own_ways(statements, under_44ps, under_g, under_h):
    found = [numbers(statements, dialect) for dialect in ("44ps", "g", "h")]
    assert found == [under_44ps, under_g, under_h]


def test_a_bad_character_is_reported_with_its_card_and_read_as_zero():
    deck = "READ(5,1) X; 1 FORMAT(F5.1); PRINT 2,X; 2 FORMAT(F7.1); END; |/*; | 2,5"
    assert records(deck)[:4] == [
        "0IHC215I CONVERT - ILLEGAL   DECIMAL   CHARACTER ,",
        "  2,5",
        "0STANDARD FIXUP TAKEN , EXECUTION CONTINUING",
        "  205.0",
    ]
    assert places(run(deck, dialect="g"), "warning") == [(7, 1)]
    assert run(deck).status == fanfold.Status.FAULT


def test_every_card_that_a_fix_up_changes_is_named():
    result = run("READ(5,1) I,J,K; 1 FORMAT(I2); END; |/*; |1O; |20; |3O", dialect="g")
    assert places(result, "warning") == [(5, 1), (7, 1)]


def test_bad_characters_have_no_limit():
    deck = f"READ(5,1) I; 1 FORMAT(I13); PRINT 9,I{SHOW}; |/*; |{'*' * 12}7"
    assert numbers(deck) == [7]
    assert records(deck)[-1].split() == ["0", "215", "12"]


def test_an_integer_that_is_too_large_wraps_with_a_warning_but_no_message():
    result = run(f"READ(5,1) I; 1 FORMAT(I10); PRINT 9,I{SHOW}; |/*; |4294967299", dialect="g")
    assert result.output.split() == ["3"]
    assert places(result, "warning") == [(7, 1)]


def test_a_list_that_runs_past_column_80_is_zero_from_there():
    deck = (
        "J=7; K=7; READ(5,1) I,J,K; 1 FORMAT(I1,77X,I3/I1); READ(5,1) L;"
        f"PRINT 9,I,J,K,L{SHOW}; |/*; |4; |5"
    )
    assert numbers(deck) == [4, 0, 0, 5]
    assert "0IHC212I IBCOM - FORMATTED I/O, END OF RECORD ON UNIT    5" in records(deck)
    assert places(run(deck, dialect="g"), "warning") == [(10, 79)]


def test_a_line_longer_than_a_card_is_read_whole():
    deck = f"READ(5,1) I; 1 FORMAT(85X,I1); PRINT 9,I{SHOW}"
    assert records(deck, input=" " * 85 + "6") == ["      6"]


@pytest.mark.parametrize(("width", "lines"), [(132, 1), (133, 6)])
def test_the_printers_record_holds_133_characters(width, lines):
    deck = f"PRINT 1,5; 1 FORMAT(1X,I{width}); END"
    assert len(records(deck)) == lines
    assert len(records(deck, "44ps")) == 1


def test_a_field_wider_than_the_printer_loses_nothing():
    assert " " * 33 + "5" in records("PRINT 1,5; 1 FORMAT(I300); END")


def test_a_short_unformatted_record_leaves_the_rest_of_the_list():
    deck = f"DIMENSION K(2); DATA K,L/3*7/; WRITE(8) 1; REWIND 8; READ(8) K,L; PRINT 9,K,L{SHOW}"
    assert numbers(deck) == [1, 7, 7]
    assert records(deck)[0] == "0IHC213I IBCOM - UNFORMATTED READ, END OF RECORD ON UNIT    8"


def test_an_illegal_character_ends_a_format():
    lines = records("DIMENSION F(3); DATA F/'(I2,I2,Q,I9)'/; WRITE(6,F) 1; WRITE(6,F) 2,3; END")
    message = "0IHC211I IBCOM - ILLEGAL VARIABLE FORMAT CHARACTER SPECIFIED Q"
    assert [lines[0], lines[1], lines[3]] == [" 1", message, " 2 3"]


@pytest.mark.parametrize("dialect", ["44ps", "g"])
def test_a_format_with_no_code_for_the_list_is_written_twice(dialect):
    assert records("PRINT 1,1,2,3; 1 FORMAT(' TEXT'); END", dialect) == [" TEXT", " TEXT"]


def test_a_statement_on_a_unit_with_no_dd_card_is_skipped():
    deck = f"WRITE(55) 1; REWIND 55; K=7; READ(55) K; PRINT 9,K{SHOW}"
    assert records(OS + deck)[0] == "0IHC219I FIOCS - MISSING DD CARD FOR FT55F001"
    assert numbers(OS + deck) == [7]
    assert numbers(f"{OS}{deck}; |/*; |//GO.FT55F001 DD UNIT=SYSDA") == numbers(deck) == [1]


def test_the_end_of_the_data_is_printed_before_the_summary():
    result = run("READ(5,9) K" + SHOW, dialect="h", input="", carriage="keep")
    assert result.status == fanfold.Status.FAULT
    assert [line[:8] for line in result.output.splitlines()[:3]] == [
        "0IHC900I",
        "0IHC217I",
        "1SUMMARY",
    ]


def test_an_unknown_name_ends_a_namelist_group():
    deck = f"NAMELIST /G/ I,J; J=7; READ(5,G); PRINT 9,I,J{SHOW}; |/*; | &G I=1,Q=2,J=3,&END"
    assert numbers(deck) == [1, 7]
    assert records(deck)[0] == "0IHC222I NAMEL - NAME NOT IN NAMELIST DICTIONARY. NAME=       Q"


def test_namelist_output_fills_its_lines_and_reads_back():
    lines = records(
        "DIMENSION K(10); COMPLEX Z; NAMELIST /G/ K,LONG,Z; Z=(1.5,-2E9); LONG=4; WRITE(6,G);"
        f"WRITE(8,G); REWIND 8; LONG=0; Z=0; READ(8,G); J=AIMAG(Z)/1E8; PRINT 9,LONG,J{SHOW}"
    )
    assert lines[1].endswith(",LONG=")
    assert lines[2] == "           4,Z=" + "(1.5000000,-0.20000000E 10)".rjust(33)
    assert lines[4].split() == ["4", "-20"]
