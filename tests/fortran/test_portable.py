"""The portable dialect. What the decks must print is what gfortran 12.2 -std=legacy printed."""

import shutil
from pathlib import Path

import pytest

import fanfold
from fanfold import Status
from tests.fortran.deck_text import check, places, punch, run
from tests.support import run_everywhere

FOLDER = Path(__file__).with_name("portable")


@pytest.mark.parametrize("name", ["blocks", "characters", "functions", "numbers"])
def test_a_deck_prints_what_gfortran_does(name):
    result = run_everywhere(FOLDER / f"{name}.f", carriage="keep")
    assert (result.dialect, places(result, "warning")) == ("portable", [])
    assert result.output == (FOLDER / f"{name}.out").read_text()


def test_files_are_opened_as_gfortran_opens_them(tmp_path):
    result = fanfold.run(shutil.copy(FOLDER / "files.f", tmp_path), carriage="keep", files=tmp_path)
    assert result.output == (FOLDER / "files.out").read_text()
    assert (tmp_path / "direct.dat").read_bytes()[16:] == bytes.fromhex("4D000000 00002040")
    assert not (tmp_path / "table.dat").exists()


def test_no_file_outside_the_folder_is_opened(tmp_path):
    (tmp_path / "in").mkdir()
    result = run("OPEN(1,FILE='../out'); WRITE(1,*) 1; END", files=tmp_path / "in")
    assert result.status == Status.FAULT and not (tmp_path / "out").exists()


def test_encode_and_decode():
    deck = "DIMENSION B(2); ENCODE(8,1,B) 12,345; DECODE(8,2,B) I; PRINT 3,B,I; 1 FORMAT(2I4);"
    assert run(deck + "2 FORMAT(5X,I2); 3 FORMAT(2A4,I3); END").output == "  12 345 34\n"


def test_column_1_moves_the_paper_only_in_a_program_that_has_carriage_control():
    assert run("WRITE(*,'(I2)') 10; END").output == "10\n"
    assert run("WRITE(*,1); 1 FORMAT(2H1A/' B'/'C'); END").output == "\fA\nB\nC\n"


def test_a_program_card_assigns_its_tapes():
    deck = "PROGRAM P(INPUT,OUTPUT,TAPE1=INPUT,TAPE2=OUTPUT); READ(1,1) K; WRITE(2,1) K;"
    assert run(deck + "1 FORMAT(I3); END", input="1 2").output == " 12\n"


@pytest.mark.parametrize("test", ["IF(EOF,5) 3,2", "IF(EOF(5).NE.0) 3,2", "IF(EOF(5)) 3,2,3"])
def test_control_datas_test_for_the_end_of_the_data(test):
    deck = f"PROGRAM P(INPUT); N=0; 1 READ *,K; {test}; 2 N=N+K; GO TO 1; 3 PRINT *,N; END"
    assert run(deck, input="3\n4\n").output.split() == ["7"]


def test_an_arithmetic_if_that_has_lost_a_label_is_not_control_datas():
    assert not check("IF(1) 1,1; 1 END").ok


def test_a_double_stored_into_a_real_argument_spares_its_neighbour():
    deck = "REAL T; K=7; CALL S(T); PRINT *,K; END; SUBROUTINE S(D); REAL*8 D; D=1; END"
    assert run(deck).output.split() == ["7"]


@pytest.mark.parametrize(
    "statement", ["PRINT *,1", "I=MAX(1,2)", "I=ABS(-1)", "SAVE", "DO 1 I=2,1,-1; 1 CONTINUE"]
)
def test_a_later_touch_chooses_the_dialect_unless_the_user_has(statement):
    deck = punch(f"{statement}; END")
    chosen, refused = (fanfold.check(deck, dialect=each) for each in (None, "44ps"))
    assert (chosen.dialect, [each.severity for each in chosen.diagnostics]) == (
        "portable",
        ["note"],
    )
    assert [each.mend for each in refused.diagnostics] == ["try --dialect portable"]


@pytest.mark.parametrize(
    "statement", ["SAVE=1", "REAL*8 D/1./; X=SQRT(D)", "I=MAX(1,2); END; FUNCTION MAX(I,J); MAX=I"]
)
def test_fortran_iv_keeps_its_dialect(statement):
    result = check(f"{statement}; END")
    assert (result.ok, result.dialect) == (True, "44ps")


@pytest.mark.parametrize(
    ("statements", "card", "words"),
    [
        ("IF(.TRUE.) THEN", 1, "has no END IF"),
        ("ELSE", 1, "no IF is open"),
        ("DO 1 I=1,2; IF(I.GT.1) THEN; 1 CONTINUE", 2, "has no END IF"),
        ("CHARACTER C; C=1", 2, "a CHARACTER value is needed"),
        ("CHARACTER C; C='A'; X=C+1", 3, "a number is needed"),
        ("CHARACTER*(*) C", 1, "needs a length"),
        ("PARAMETER (N=1); N=2", 2, "is a PARAMETER"),
        ("PARAMETER (N=K)", 1, "made of constants"),
        ("X=1; Y=X(1:2)", 2, "a CHARACTER value is needed"),
        ("INQUIRE(1,EXIST=L)", 1, "INQUIRE is not provided"),
        ("OPEN(1,PAD='NO')", 1, "PAD= is not provided"),
        ("REAL :: X", 1, "Fortran 90"),
    ],
)
def test_one_fault_is_one_error(statements, card, words):
    result = fanfold.check(punch(f"{statements}; END"), dialect="portable")
    (error,) = (each for each in result.diagnostics if each.severity == "error")
    assert error.position.card.number == card and words in error.message
