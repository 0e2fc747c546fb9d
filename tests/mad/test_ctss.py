"""MAD at a typewriter, and SLIP's routines. The values are those observed under CTSS."""

from math import exp, log

import pytest

import fanfold
from runtime.ibm704 import library_709, slip_words
from runtime.ibm704.characters import encode
from runtime.ibm704.floating import from_double, to_double
from tests.mad.decks import INTEGERS, deck, fault, integers, printed, run, words

CTSS = {"dialect": "ctss", "files": None}

NEWBOT = """
    EXTERNAL FUNCTION (X, L)
    NORMAL MODE IS INTEGER
    ENTRY TO NEWBOT.
    C = NUCELL.(0)
    KIND = 0
    WHENEVER X .G. 1K6, KIND = 1
    SETIND.(KIND, LNKL.(CONT.(L)), L, C)
    SETIND.(-1, -1, C, LNKL.(CONT.(L)))
    SETIND.(-1, C, -1, L)
    STRIND.(X, C + 1)
    FUNCTION RETURN
    ENTRY TO LIST.
    SETDIR.(0, NUCELL.(0), 0, X)
    SETDIR.(-1, -1, LNKL.(X), X)
    SETIND.(2, X, X, X)
    FUNCTION RETURN X
    END OF FUNCTION
"""


def with_lists(statements, more=""):
    return f"{INTEGERS}INITAS.(0)\n{statements}\nEND OF PROGRAM{NEWBOT}{more}".rstrip()


@pytest.mark.parametrize(
    ("statements", "dialect"),
    [
        ("I = HASH.($A$, 3)", "ctss"),
        ("EXECUTEINITAS.(0)", "ctss"),
        ("READ ON LINE FORMAT $I1$, I", "ctss"),
        ("X = ID.(1.)\nINTERNAL FUNCTION ID.(Y) = Y", "umes"),
        ("X = F.(SIN.)\nINTERNAL FUNCTION F.(CONT.) = CONT.(1.)", "umes"),
        ("PRINT COMMENT $ SEE HASH.(X)$\nWHENEVER ID.E.(1.), CONTINUE", "umes"),
    ],
)
def test_what_chooses_the_dialect(statements, dialect):
    assert fanfold.check(deck(statements)).dialect == dialect


def test_michigan_had_no_slip():
    (warning,) = fanfold.check(deck("INITAS.(0)"), dialect="umes").diagnostics
    assert "--dialect ctss" in warning.mend


def test_a_line_has_no_control_character():
    statements = "PRINT FORMAT $I3$, 144\nPRINT COMMENT $1ST$\nPRINT ON LINE FORMAT $2H0K$"
    result = run(statements, **CTSS)
    assert (result.output, result.diagnostics) == ("144\n1ST\n0K\n", ())


def test_blanks_in_numbers_are_ignored_and_input_ends_quietly():
    statements = "INTEGER K\nL: READ FORMAT $I3,F6.0$, K, X\nPRINT FORMAT $I3,F5.1$, K, X\nT'O L"
    result = run(statements, input="7  1 2\n", **CTSS)
    assert (result.status, result.output, result.diagnostics) == (0, "  7 12.0\n", ())


def test_halves_and_zeros():
    line = printed("PRINT FORMAT $F12.2,F6.3,F5.0,1H)$, .125, 0., 0.", **CTSS)
    assert line == "         .13 0.      00)\n"


def test_keys_that_the_typewriter_lacked():
    statements = "READ FORMAT $2C6$, A, B\nPRINT FORMAT $2C6$, A, B"
    result = run(statements, input="it\u2019s {me}\n", **CTSS)
    assert result.output == "IT'S  ME\n"
    assert "no {" in result.diagnostics[0].message


def test_a_tape_is_a_file(tmp_path):
    (tmp_path / "tape.100").write_text("script\n")
    statements = "READ BCD TAPE 100, $C6$, A\nWRITE BCD TAPE 6, $C3$, A"
    result = fanfold.run(deck(statements), dialect="ctss", files=tmp_path)
    assert (result.output, (tmp_path / "tape.6").read_text()) == ("", "SCR\n")
    assert "tape.6" in result.diagnostics[0].message
    missing = fanfold.run(deck("READ BCD TAPE 5, $C6$, A"), dialect="ctss", files=tmp_path)
    assert "--unit 5=FILE" in missing.diagnostics[-1].message


def test_the_709_logarithm_and_exponential():
    line = words("PRINT FORMAT $3K13$, LOG.(2.), EXP.(1.), LOG.(1.)", **CTSS)
    assert line == "200542710277 202533741242 400000000000"


@pytest.mark.parametrize("x", [1e-30, 0.003, 0.7, 0.999, 1.5, 41.0, 87.0])
def test_they_are_near_the_truth(x):

    word = from_double(x)
    x = to_double(word)
    assert to_double(library_709.log_709(word)) == pytest.approx(log(x), rel=5e-8, abs=2e-8)
    for signed in (x, -x):
        assert to_double(library_709.exp_709(from_double(signed))) == pytest.approx(
            exp(signed), 1e-7
        )


@pytest.mark.parametrize(
    ("text", "bits", "value"),
    [("ALWAYS", 7, 14), ("HERE", 2, 3), ("KIDS", 2, 1), ("TIME", 2, 0), ("CORE", 9, 492)],
)
def test_hash(text, bits, value):
    assert slip_words.mid_square(encode(text), bits) == value


def test_characters():
    statements = f"""{INTEGERS}
        V = $ABCDEF$
        PRINT FORMAT $C6,I3,C6$, KGETBL.(2, V), KGETIN.(6, V), LANORM.($  XY$)
        PRINT FORMAT $2C7$, KPUTBL.(1, 71K, V), SHINBL.(6, 54K, V)
        PRINT FORMAT $C6,K3,K5$, DELBC.(1234*1K6), SQOUT.(770K, 1234K), SQIN.(70K, 5, W)
        VECTOR VALUES M = $TWO WORDS$, 777777777777K
        PRNTP.(M)"""
    lines = ["     B 22XY", "ZBCDEF BCDEF*", "00123402300050", "TWO WORDS"]
    assert printed(statements, **CTSS).splitlines() == lines


def test_words_are_rearranged_alike_in_machine_code():
    values = "HASH.($CORE$, 9), KGETIN.(1, LANORM.($ B$)), SQOUT.(70K, 50K), LNKR.(DELBC.(7*1K6))"
    statements = f"{INTEGERS}PRINT FORMAT $4I4,K13$, {values}, LOG.(2.)"
    assert words(statements, native=True, **CTSS) == "492 18 5 7 200542710277"


def test_a_command_ends_by_chaining():
    assert words("PRINT COMMENT $A$\nCHNCOM.(0)\nPRINT COMMENT $B$") == "A"


def test_a_word_that_ends_in_blanks_is_not_taken_for_a_list():
    """SLIP follows any word whose two links are equal, as those of `Y     ` are."""
    assert int(integers("NUCELL.(0) - LNKR.($Y$)", **CTSS)) > 0


def test_the_decks_own_routine_wins():
    assert integers("HASH.(1, 2)", "INTERNAL FUNCTION HASH.(A, B) = A + B", **CTSS) == "3"


def test_cells_are_asked_for_when_the_first_500_run_out():
    taking = "(I = 1, 1, I .G. 500, LAST = NUCELL.(0))\nPRINT FORMAT $I6$, GETMEM.(0) - LAST"
    adas = """EXTERNAL FUNCTION ADAS.(N)
        NORMAL MODE IS INTEGER
        PRINT FORMAT $I6$, N
        RCELL.(GETMEM.(0))
        MEMSET.(GETMEM.(0) + 2)
        FUNCTION RETURN
        END OF FUNCTION"""
    assert words(with_lists(taking, adas), **CTSS) == "1000 4"
    assert "ADAS. is called" in fault(with_lists(taking), **CTSS).message


def test_a_sublist_is_let_go_when_its_cell_is_used_again():
    statements = """MANY.(LIST.(A), 5, LIST.(B))
        PRINT FORMAT $3I2$, LISTMT.(A), LISTMT.(MTLIST.(A)), B/B
        RCELL.(NUCELL.(0))
        (I = 1, 1, I .G. 497, NUCELL.(0))"""
    iralst = "EXTERNAL FUNCTION IRALST.(L)\nPRINT COMMENT $FREED$\nF'N\nEND OF FUNCTION"
    assert words(with_lists(statements, iralst), **CTSS) == "1 0 1 FREED"


@pytest.mark.parametrize(
    ("advance", "found"),
    [("ADVSER", "1 2 3 4"), ("ADVSEL", "4 3 2 1"), ("ADVLER", "1 4"), ("ADVSWR", "1 0 2 3 4")],
)
def test_readers(advance, found):
    statements = f"""MANY.(LIST.(A), 1, MANY.(LIST.(B), 2, 3), 4)
        Q = NUCELL.(0)
        SETIND.(3, A, 0, Q)
        SETIND.(0, A, 0, Q + 1)
        L: D = {advance}.(Q, FLAG)
        WHENEVER D .E. B, D = 0
        WHENEVER FLAG .E. 0, PRINT FORMAT $I2$, D
        WHENEVER FLAG .E. 0, TRANSFER TO L"""
    assert words(with_lists(statements), **CTSS) == found
