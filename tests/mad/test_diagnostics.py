"""Each fault draws one diagnostic, at its card and column, with a mend where there is one."""

import pytest

import fanfold
from tests.mad.decks import deck
from tests.support import command_line, run_everywhere

SOUND = """\
$COMPILE MAD, EXECUTE
           INTEGER COUNT, I
           DIMENSION SLOPE(10)
START      READ FORMAT INPUT, COUNT, SLOPE(1)...SLOPE(COUNT)
           TOTAL = 0.
           THROUGH LOOP, FOR I = 1, 1, I.G.COUNT
LOOP       TOTAL = TOTAL + SQRT.(SLOPE(I))
          1 * 1.05
           WHENEVER TOTAL.L.10.
           PRINT FORMAT OUTPUT, TOTAL
           END OF CONDITIONAL
           TRANSFER TO START
           VECTOR VALUES INPUT = $I2/(8F10.2)*$
           VECTOR VALUES OUTPUT = $8H0TOTAL =, F8.2*$
           END OF PROGRAM
$DATA
"""


def check(text):
    return fanfold.check(fanfold.Deck.from_text(text, "deck.mad"), language="mad")


def findings(result):
    return [each for each in result.diagnostics if each.severity != "note"]


def test_the_sound_deck_draws_nothing():
    assert check(SOUND).diagnostics == ()


@pytest.mark.parametrize(
    ("sound", "damaged", "card", "column", "mend"),
    [
        ("$COMPILE", "SCOMPILE", 1, 1, "$COMPILEMAD"),
        ("INTEGER", "1NTEGER", 2, 12, "as I"),
        ("DIMENSION", "DIMENSI0N", 3, 12, "as DIMENSION"),
        ("SLOPE(10)", "SLOPE(1O)", 3, 29, "as 0"),
        ("START      READ", "$TART      READ", 4, 1, "START"),
        ("= 0.", "= 0•", 5, 21, "as ."),
        ("I.G.COUNT", "I•G•COUNT", 6, 41, "each • as ."),
        ("SLOPE(I))", "SlOPE(I))", 7, 35, "1 or I"),
        ("THROUGH LOOP", "THROUGH L0OP", 6, 20, "as LOOP"),
        ("I.G.COUNT", "I.GT.COUNT", 6, 41, ".G."),
        ("= TOTAL +", "= T0TAL +", 7, 20, "as TOTAL"),
        ("SQRT.", "SORT.", 7, 28, "as SQRT."),
        ("SQRT.", "$QRT.", 7, 28, "as S"),
        ("SQRT.", "SQRT", 7, 28, "SQRT."),
        ("LOOP       TOTAL", "LOOP\n           TOTAL", 7, 1, "next card"),
        ("          1 *", "         1  *", 8, 10, "column 11"),
        ("          1 *", "           1*", 8, 12, "column 11"),
        ("          1 *", "     1 *", 8, 6, "column 11"),
        ("          1 *", "          I *", 8, 11, "as 1"),
        ("           PRINT", "          PRINT", 10, 11, "column 12"),
        ("OF CONDITIONAL", "OF C0NDITIONAL", 11, 12, "as END OF CONDITIONAL"),
        ("TO START\n", "TO START\n           I = 0\n", 13, 12, "label"),
        ("OF CONDITIONAL", "OF CONDITIOANL", 11, 12, "as END OF CONDITIONAL"),
        ("WHENEVER", "WHEHEVER", 9, 12, "as WHENEVER"),
        ("SLOPE(10)", "SLOPE(l0)", 3, 28, "1 or I"),
        ("= 0.", "= O.", 5, 20, "as 0."),
        ("FORMAT INPUT", "FORMAT INPVT", 4, 24, "as INPUT"),
        ("= 0.", r"= 0_{\bullet}", 5, 21, r"each _{\bullet} as a point"),
        ("8F10.2", "8F1O.2", 13, 42, "O as 0"),
        ("$I2/", "SI2/", 13, 47, "as $"),
        ("8H0", "11H0", 14, 51, "11H"),
        (
            "           TOTAL = 0.",
            "           R CLEAR IT\n           TOTAL = 0.",
            5,
            12,
            "column 11",
        ),
        ("$DATA\n", "1.5       2.5\n", 16, 0, "$DATA"),
    ],
)
def test_scan_damage(sound, damaged, card, column, mend):
    (found,) = findings(check(SOUND.replace(sound, damaged, 1)))
    assert (found.position.card.number, found.position.column) == (card, column)
    assert mend in found.mend


@pytest.mark.parametrize(
    ("statements", "card", "complaint"),
    [
        ("X = (1+2", 1, "never closed"),
        ("A = B = 3.", 1, "= cannot stand here"),
        ("X = 2**3", 1, "* cannot stand here"),
        ("X = TOOLONGX", 1, "too long for a name"),
        ("GO TO A", 1, "stops short"),
        ("I = 34359738368", 1, "largest integer"),
        ("X = 1E39", 1, "too large"),
        ("I = 18K", 1, "octal"),
        ("I = $SEVEN  $", 1, "six characters"),
        ("X = 1.+1B", 1, "must be a number"),
        ("WHENEVER 1, CONTINUE", 1, "Boolean"),
        ("X = 1.L.2", 1, "cannot take a value of Boolean mode"),
        ("I = 1..A.2", 1, "integer mode"),
        ("A: CONTINUE\nA: CONTINUE", 2, "has the label A already"),
        ("TRANSFER TO A", 1, "no statement has the label A"),
        ("S(1): TRANSFER TO S(2)", 1, "S(2)"),
        ("A: CONTINUE\nTHROUGH A, FOR I=1,1,1B", 2, "must follow it"),
        ("V(1) = 2.", 1, "not dimensioned"),
        ("DIMENSION V(4)\nV(1,1) = 2.", 2, "no dimension vector"),
        ("DIMENSION V(3,4)", 1, "dimension vector's name"),
        ("DIMENSION V(99999999)", 1, "storage is limited"),
        ("DIMENSION A(5000000), B(5000000)", 1, "storage is limited"),
        ("S(9999999): CONTINUE", 1, "storage is limited"),
        ("S'R A\nS'R B", 2, "another name"),
        ("INTEGER A\nBOOLEAN A", 2, "another mode"),
        ("PROGRAM COMMON A, B\nEQUIVALENCE (A, B)", 2, "have their places"),
        ("OTHERWISE\nEND OF CONDITIONAL", 1, "no WHENEVER"),
        ("WHENEVER 1B", 1, "no END OF CONDITIONAL"),
        ("FUNCTION RETURN", 1, "only in a function"),
        ("INTERNAL FUNCTION (X)\nEND OF FUNCTION", 1, "no ENTRY TO"),
        ("X = SIN.(1., 2., 3.)", 1, "takes 1 argument"),
        ("READ FORMAT $I1$, I+1", 1, "only variables"),
        ("PRINT FORMAT F", 1, "given nowhere"),
        ("END OF PROGRAM\nEND OF PROGRAM", 2, "second main program"),
        ("DEFINE BINARY OPERATOR .MOD., PRECEDENCE SAME AS /", 1, "DEFINE BINARY OPERATOR is not"),
        ("MODE STRUCTURE 1 = 1 .MOD. 1\nCLA A\nEND", 1, "MODE STRUCTURE is not"),
        ("X = " + "(" * 3000 + "1+1" + ")+1" * 3000, 1, "levels deep"),
        ("X = " + "-" * 3000 + "1", 1, "levels deep"),
        ("X = " + "SIN.(" * 1000 + "1." + ")" * 1000, 1, "levels deep"),
        ("WHENEVER 1B" + ".EQV.1B" * 1000 + ", CONTINUE", 1, "levels deep"),
        ("X = 1" + "+1" * 9000, 201, "200 cards"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_errors(statements, card, complaint):
    result = fanfold.check(deck(statements))
    (error,) = (each for each in result.diagnostics if each.severity == "error")
    assert result.status == fanfold.Status.DOES_NOT_COMPILE
    assert error.position.card.number == card
    assert complaint in error.message


@pytest.mark.parametrize(
    "expression",
    [
        "SIN.(" * 59 + "X" + ")" * 59,
        "F.(1.+" * 59 + "X" + ")" * 59,
        "V(" * 59 + "X" + ")" * 59,
        "1.+X*(" * 59 + "X" + ")" * 59,
    ],
    ids=lambda each: each[:6],
)
def test_nesting_up_to_the_limit_runs(expression):
    source = deck(f"DIMENSION V(1)\nINTERNAL FUNCTION F.(A)=A\nX = 0.\nX = {expression}")
    assert run_everywhere(source).ok


@pytest.mark.parametrize(
    ("statements", "doubt"),
    [
        ("X = SQRT.(4)\nX = X", "not converted"),
        ("NORMAL MODE IS INTEGER\nI = SIN.(1.)\nI = I", "value of SIN. is taken as integer"),
        ("INTERNAL FUNCTION F.(A, B) = A+B\nX = F.(1.)\nX = X", "2 dummies"),
    ],
)
def test_doubts_do_not_stop_a_run(statements, doubt):
    result = fanfold.check(deck(statements))
    (warning,) = result.diagnostics
    assert result.ok
    assert doubt in warning.message


def test_two_spellings_of_a_name_draw_one_warning_and_a_note():
    result = fanfold.check(deck("READ FORMAT $F5.0$, R0WS\nPRINT FORMAT $2F5.0$, ROWS, ROWS"))
    found = [(each.severity, each.position.card.number) for each in result.diagnostics]
    assert found == [("warning", 1), ("note", 2)]


def test_every_bad_card_is_listed_with_a_caret(tmp_path):
    faulty = SOUND.replace("= 0.", "= (0.").replace("TO START", "TO T").replace("SQRT.", "NONE.")
    (tmp_path / "faulty.mad").write_text(faulty)
    assert [each.position.card.number for each in findings(check(faulty))] == [5, 7, 12]
    process = command_line("run", tmp_path / "faulty.mad")
    assert (process.returncode, process.stdout) == (3, "")
    assert process.stderr.count("^\n") == 3


def test_a_deck_of_rubbish_is_given_up_on():
    result = check("           ) NOT MAD\n" * 5000)
    assert len(result.diagnostics) == 501


PUSHDOWN = "DIMENSION S(9)\nSET LIST TO S\nREAD DATA\nSAVE DATA X, Y\nRESTORE DATA "


@pytest.mark.parametrize(
    ("statements", "mends"),
    [
        (PUSHDOWN + "X, Y", ["write Y, X"]),
        (PUSHDOWN + "Y, X", []),
        ("INTERNAL FUNCTION T.(X) = X .G. 0.\nWHENEVER T.(1.), CONTINUE", ["declare BOOLEAN T."]),
        ("WHENEVER 1B, PRINT RESUTLS 1.", ["read PRINT RESUTLS as PRINT RESULTS"]),
        ("N = 0\nTHROUGH L, FOR J = 0, 0, N .G. 3\nL: N = N + 1", []),
        ("V'S P = 1\nV'S R = 2\nPRINT RESULTS 5K .EX. 1", []),
    ],
)
def test_habits_of_other_compilers_are_taken(statements, mends):
    result = fanfold.check(deck(statements))
    assert result.ok
    assert [each.mend for each in result.diagnostics] == mends
