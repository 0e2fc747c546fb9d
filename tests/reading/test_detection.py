import pytest

from languages.reading.detection import detect_language
from languages.reading.files import split_cards

DECKS = [
    ("mad", "$COMPILE MAD, EXECUTE\n           X = 1.\n"),
    ("mad", "SMITH   X123\n\n$ C0MPILE MAD\n"),
    ("mad", "           PRINT COMMENT $1HELLO; $\n           END OF PROGRAM\n"),
    ("mad", "           THROUGH A, FOR I = 1, 1, I.G.4\nA          X = SQRT.(X)\n"),
    ("mad", "           W'R X.G.1., T'O A\n           E'M\n"),
    ("mad", "\tINTEGER I\nA\tREAD FORMAT F, I\n\tEND 0F PR0GRAM\n"),
    ("mad", "          R BEGIN; X := 1;\n          R END;\n           END OF PROGRAM\n"),
    ("fortran", "//JOB1 JOB ,ACCOUNT\n//STEP EXEC FORTRAN(BCD,MAP)\n"),
    ("fortran", "//JOB1 JOB\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n"),
    ("fortran", "      WRITE(6,10)\n   10 FORMAT(' X:=1;')\n      END\n"),
    ("fortran", "\tD0 1O I=1,5\n10\tPRINT 20, I\n\tEND\n"),
    ("fortran", "C     BEGIN;\nC     X := 1;\n      STOP\n      END\n"),
    ("fortran", "      SUBROUTINE S(X)\n      X = 1.\n      RETURN\n      END\n"),
    ("fortran", f"{'      STOP':72}MAIN0010\n{'      END':72}MAIN0020\n"),
    ("pascal", "program p(output); begin end."),
    ("pascal", "begin write(1) end."),
    ("pascal", "/* no heading */\nvar\nc : char;\nbegin\nc := 'a'\nend.\n"),
    ("pascal", "       BEGIN\n       WRITE(A,1);\n   10: GOTO 10\n       END.\n"),
    ("pascal", "{ Go through the table, for each row\nstop\n}\nbeg1n\n x:=1;\n y:=2\nend,\n"),
]


def detected(text, name="deck"):
    return detect_language(split_cards(text, name))


@pytest.mark.parametrize(("language", "text"), DECKS)
@pytest.mark.parametrize("name", ["deck", "deck.txt", "deck.mad", "DECK.F", "deck.pas"])
def test_content_outranks_the_extension(language, text, name):
    assert detected(text, name) == detected("\n\n" + text.lower(), name) == language


@pytest.mark.parametrize(
    ("name", "language"),
    [("A.MAD", "mad"), ("a.For", "fortran"), ("a.f.txt", "fortran"), ("A.PAS", "pascal")],
)
def test_the_extension_decides_where_the_content_cannot(name, language):
    assert detected("           X = 1\n", name) == language


def test_layout_decides_where_nothing_else_can():
    assert detected("      X = 1\n      END\n") == "fortran"


@pytest.mark.parametrize("text", ["", "Dear reader,\nthis is no program.\n", "   20   200.\n"])
def test_other_text_has_no_language(text):
    assert detected(text) is None
