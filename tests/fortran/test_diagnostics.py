"""One fault draws one diagnostic, at its card and column."""

import pytest

import fanfold
from tests.fortran.deck_text import check, places, punch, run

# A deck, where its one error is, and words of the message or the mend.
ERRORS = [
    ("X=(1+2; END", (1, 9), "never closed"),
    ("X=1+*2; END", (1, 11), "an operand was expected"),
    ("X=1•5; END", (1, 10), "read • as ."),
    ("X=1; IF(X•GT•0•5) STOP; END", (2, 11), "read •GT•0• as .GT.0."),
    ("G0 T0 10; 10 STOP; END", (1, 8), "read 0 T0 as O TO"),
    ("X=2^3; END", (1, 10), "write **"),
    ("X=1; Y=X; |      10 CONTINUE; GO TO 10; END", (3, 7), "columns 1 to 5"),
    ("X=2\\*3; Y=X\\*\\*2; END", (1, 10), "Markdown"),
    ("|```; X=1; |```; END", (1, 1), "the 1 like it"),
    ("X=1O; END", (1, 10), "read O as 0"),
    ("C0NTINUE; END", (1, 8), "read 0 as O"),
    ("$TOP; END", (1, 7), "read $ as S"),
    ("D0 10 I=1,2; 10 X=I; END", (1, 7), "read D0 as DO"),
    ("DIMENSI0N A(2); A(1)=1; A(2)=A(1); END", (1, 14), "read 0 as O"),
    ("CALL S; END; SUBR0UTINE S; END", (3, 11), "read 0 as O"),
    ("GO TO 10; |   1O CONTINUE; END", (2, 4), "read 1O as 10"),
    ("GO TO 10; |   10; X=1; END", (2, 4), "join it to the next card"),
    ("X=1+; |    1 2; END", (2, 5), "mark in column 6"),
    ("X=1+; |      12*3; END", (2, 7), "mark in column 6"),
    ("X=1; |    * +2; END", (2, 5), "mark in column 6"),
    ("X=1; |     Y=X; END", (2, 6), "reads as a statement"),
    ("GO TO 10; |10   CONTINUE; END", (2, 6), "begins in column 6"),
    ("|X=1; END", (1, 1), "column 7"),
    ("|     1X=1; END", (1, 6), "nothing to continue"),
    ("PRINT 1; 1 FORMAT(4H TITLE,I3); END", (2, 14), "read 4 as 6"),
    ("PRINT 1; 1 FORMAT(9H TITLE); END", (2, 14), "read 9 as 6"),
    ("DATA K/3HABCD/; END", (1, 14), "read 3 as 4"),
    ("PRINT 1; 1 FORMAT(F8); END", (2, 16), "needs a point"),
    ("PRINT 1; 1 FORMAT('A); END", (2, 14), "never closed"),
    ("Y=1; X=Y; 1 FORMAT(I6I5); END", (3, 16), "comma is needed after I6"),
    ("GO TO 18; 10 CONTINUE; END", (1, 13), "read 18 as 10"),
    ("GO TO 10; 10 GO TO 18; 10 STOP; END", (3, 4), "already a statement 10"),
    ("GO TO 1; 1 FORMAT(I1); END", (1, 13), "not an executable statement"),
    ("1 PRINT 1; END", (1, 13), "not a FORMAT"),
    ("DO 1 I=1,2; DO 2 J=1,2; 1 X=I; 2 X=J; END", (2, 10), "ends outside"),
    ("1 X=1; DO 1 I=1,2; END", (2, 10), "must come after"),
    ("DO 1 X=1,2; 1 CONTINUE; END", (1, 12), "an integer is needed"),
    ("DO 1 I=5,1,0; 1 CONTINUE; END", (1, 18), "cannot be zero"),
    ("DIMENSION SUM(2); X=5UM(1); END", (2, 9), "read 5 as S"),
    ("DIMENSION A(2); A(1,1)=0; END", (2, 7), "has 1 dimension, not 2"),
    ("DIMENSION A(2); X=A; END", (2, 9), "needs subscripts"),
    ("DIMENSION A(N); END", (1, 19), "must be constants"),
    ("DIMENSION A(1,1,1,1,1,1,1,1); END", (1, 17), "at most 7"),
    ("REAL*2 A; END", (1, 12), "use REAL*4 or REAL*8"),
    ("REAL I; INTEGER I; END", (2, 15), "already REAL*4"),
    ("COMMON /A/X /B/Y; EQUIVALENCE (X,Y); END", (2, 22), "two COMMON blocks"),
    ("DIMENSION A(2); COMMON X; EQUIVALENCE (X,A(2)); END", (3, 22), "before the start"),
    ("DIMENSION A(2); EQUIVALENCE (X,A(1)),(X,A(2)); END", (2, 31), "lies elsewhere"),
    ("DATA X/1.,2./; END", (1, 17), "more values"),
    ("X=1E76; END", (1, 9), "too large"),
    ("I=2147483648; END", (1, 9), "at most 2147483647"),
    ("I=1; X=SQRT(I); END", (2, 14), "takes REAL*4"),
    ("I=MOD(1.,2); END", (1, 13), "use AMOD"),
    ("I=1; IF(I) STOP; END", (2, 10), "a logical value"),
    ("CALL S; END; SUBROUTINE S; CALL S; END", (4, 12), "no recursion"),
    ("X=1; SUBROUTINE S; END", (2, 7), "has no END"),
    ("X=1", (1, 7), "without an END"),
    ("STOP; END; STOP; END", (3, 7), "second main program"),
    ("DATA K/I0/; END", (1, 14), "read I0 as 10"),
    ("DEBUG SUBCHK; END", (1, 7), "debug packets"),
    # Limits.
    ("DIMENSION A(1000,1000,1000); END", (1, 17), "256 MB"),
    ("DIMENSION A(40000000),B(40000000); END", (1, 29), "256 MB"),
    ("X=" + "(" * 3000 + "1" + ")" * 3000 + "; END", (1, 7), "nested too deeply"),
    ("X=" + "1+" * 34000 + "1; END", (1, 0), "999 continuation cards"),
    ("X=AMAX1(" + "1.," * 500 + "1.); END", (1, 9), "500 arguments"),
    ("1 FORMAT(999(999(999(1X)))); END", (1, 30), "1,000,000 codes"),
    ("1 FORMAT(I99999); END", (1, 19), "at most 32767"),
    ("1 FORMAT" + "(" * 30 + "; END", (1, 34), "20 deep"),
]

WARNINGS = [
    ("SUMI=1; X=SUMI+SUM1; PRINT 1,X; 1 FORMAT(F3.0); END", (2, 14), "read SUM1 as SUMI"),
    ("SUMI=1; SUM1=SUMI+1; END", (2, 7), "read SUM1 as SUMI"),
    ("X=I0; END", (1, 9), "read I0 as 10"),
    ("DO 10 I=1.5; 10 CONTINUE; END", (1, 7), "looks like a DO"),
    ("GO TO 1; X=1; 1 STOP; END", (2, 7), "cannot be reached"),
    ("|      X=1" + " " * 63 + "+3; END", (1, 73), "column 72"),
    ("CALL S(1); END; SUBROUTINE S(X); Y=X; END", (1, 12), "takes REAL*4 for X"),
    ("CALL S; END; SUBROUTINE S(X); END", (1, 12), "takes 1 argument, not 0"),
    ("X=F(1.); END; REAL FUNCTION F*8(X); F=X; END", (1, 9), "F is REAL*8"),
    ("X=F(1.); END; FUNCTION F(X); Y=X; END", (3, 16), "F is never given a value"),
    ("REAL*8 D/2./; X=SQRT(D); END", (2, 14), "use DSQRT"),
    ("DO 1 I=1,2; 1 I=3; END", (2, 7), "which it counts"),
    ("SUMI=1; X=SUM1; END", (2, 9), "spell SUM1 and SUMI alike"),
    ("I=1; K=I-I; END", (2, 11), "always zero"),
    ("L=1; K=L+l; END", (2, 11), "as 1 or I"),
    ("COMMON TOP; TOP=1; END; BLOCK DATA; COMMON T0P; END", (5, 14), "read T0P as TOP"),
    ("STOP; END; |  1.5  2.5; |3 4", (3, 0), "taken for data"),
    ("|// EXEC FORTRAN; END; |/*; |12", (4, 0), "between job steps"),
    ("PRINT 1,1.; 1 FORMAT(9H SUM,F8.2); END", (2, 14), "read 9 as 4"),
    ("COMMON TOP; T0P=1; END", (2, 7), "read T0P as TOP"),
    ("LONGNAME=1; END", (1, 7), "6 characters"),
    ("DATA X,Y/1./; END", (1, 14), "no value is left for Y"),
    ("STOP; END; SUBROUTINE A; CALL B; END; SUBROUTINE B; CALL A; END", (7, 12), "no recursion"),
]


def said(result):
    return " ".join(f"{each.message} {each.mend}" for each in result.diagnostics)


@pytest.mark.parametrize(("deck", "place", "words"), ERRORS, ids=lambda value: str(value)[:30])
def test_error(deck, place, words):
    result = check(deck)
    assert not result.ok
    assert (places(result, "error"), places(result, "warning")) == ([place], [])
    assert words in said(result)


@pytest.mark.parametrize(("deck", "place", "words"), WARNINGS, ids=lambda value: str(value)[:30])
def test_warning(deck, place, words):
    result = check(deck)
    assert result.ok
    assert places(result, "warning") == [place]
    assert words in said(result)


def test_a_constant_of_many_digits_is_no_mistyped_argument():
    deck = "X=1; CALL S(SIN(3.14159265*X),-X/3.14159265); END; SUBROUTINE S(A,B); Y=A+B; END"
    assert check(deck).diagnostics == ()


@pytest.mark.parametrize(
    "deck",
    [
        "COMMON NF; MF=1; K=MF; END; SUBROUTINE S; COMMON NF; END",
        "REAL DC,DG; DG=1; X=DG; END",
        "PRINT 1; 1 FORMAT(6H I1,I2/15H UNDER I2,3X,I6,16H OR F6.2,3X,F8.2); END",
    ],
)
def test_sound_lookalikes_draw_nothing(deck):
    assert check(deck).diagnostics == ()


def test_a_lost_margin_is_one_fault_and_hides_no_others():
    listing = """\
C A SCAN WITHOUT ITS COLUMNS
DIMENSION A(10)
COMMON TOTAL
 DO 10 I=1,10
10 A(I)=I*(I+
1I)
CALL SHOW(A)
  GO T0 20
20
 PRINT 31,TOTAL
30 FORMAT(F8.2)
END
SUBROUTINE SHOW(A)
DIMENSION A(10)
CONTINUE
END
"""
    result = fanfold.check(fanfold.Deck.from_text(listing, "scan.f"))
    assert places(result, "error") == [(8, 7), (9, 1), (10, 8)]
    assert places(result, "warning") == [(2, 0)]


def test_one_pass_finds_every_fault():
    result = check("X=(1; GO TO 5; CALL NONE; END; SUBROUTINE S; REAL*3 A; END")
    assert [card for card, _ in places(result, "error")] == [1, 2, 6]


def test_a_misread_label_is_pointed_at_as_well_as_the_reference():
    assert places(check("GO TO 30; 80 CONTINUE; END"), "note") == [(2, 4)]


def test_a_strict_run_names_unset_variables_and_stray_subscripts():
    deck = punch("DIMENSION A(2); COMMON B; I=0; A(I)=1; X=B; END")
    assert places(fanfold.run(deck, strict=True), "warning") == [(4, 0), (5, 0)]


def test_a_strict_run_holds_each_subscript_to_its_bounds():
    deck = punch(
        "DIMENSION A(3,3); I=3; A(I,1)=1; A(I+1,1)=1; A(0,2)=1; CALL S(A,A,I); END;"
        "SUBROUTINE S(B,C,I); DIMENSION B(1),C(2); B(I)=1; C(I)=1; RETURN; END"
    )
    assert places(fanfold.run(deck, strict=True), "warning") == [(4, 0), (5, 0), (11, 0)]


@pytest.mark.parametrize(
    "expression",
    [
        "+".join(["X"] * 600),
        "600*X+" + "(X*" * 50 + "(X-1)" + "+0)" * 50,
        "599+K(" + "K(" * 70 + "1" + ")" * 71,
        "AMAX1(" + "X," * 300 + "600.)",
        "522+" + "F(" * 77 + "X" + ")" * 77,
    ],
    ids=["sum", "horner", "subscripts", "arguments", "functions"],
)
def test_long_and_deep_expressions_run(expression):
    deck = f"DIMENSION K(1); K(1)=1; X=1; I={expression}; PRINT 1,I; 1 FORMAT(I4); END"
    assert run(deck + "; FUNCTION F(X); F=X+1; END").output == "600\n"
