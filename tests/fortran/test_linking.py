"""Routines that the deck lacks, and files that have no main program."""

import pytest

from fanfold import Status, UsageError
from tests.fortran.deck_text import check, places, punch, run


@pytest.mark.parametrize(
    "use", ["CALL GRAF(N)", "X=GRAF(N)", "L=GRAF(N).GT.0", "CALL PASS(GRAF)", "CALL GRAF(&2)"]
)
def test_a_missing_routine_is_a_fault_only_when_reached(use):
    deck = (
        f"LOGICAL L; EXTERNAL GRAF; READ 1,N; PRINT 1,N; 1 FORMAT(I2); IF(N.GT.0) {use}; 2 STOP;"
        "END; SUBROUTINE PASS(S); CALL S; END"
    )
    spared, stopped = run(deck, input=" 0\n"), run(deck, input=" 1\n")
    assert (spared.status, spared.output, len(places(spared, "warning"))) == (Status.DONE, "0\n", 1)
    assert (stopped.status, stopped.output) == (Status.FAULT, "1\n")
    assert places(stopped, "error")[0][0] == 6
    assert any("GRAF is called" in each.message for each in stopped.diagnostics)


def test_a_missing_name_is_matched_with_a_near_one():
    result = check("DIMENSION TO(2); TO(1)=1; X=T0(1)+T0(2); END")
    assert places(result, "warning") == [(3, 9)]
    assert result.diagnostics[0].mend == "read T0 as TO"


def test_an_array_that_lost_its_dimension_is_one_error():
    result = check("X=1; X=A(1); A(2)=X; END")
    assert (places(result, "error"), places(result, "warning")) == ([(3, 7)], [])


def test_subprograms_alone_pass_the_check_but_do_not_run():
    deck = "SUBROUTINE S(X); CALL CLEAR(X); END"
    assert check(deck).ok
    assert {each.severity for each in check(deck).diagnostics} == {"note"}
    assert run(deck).status == Status.DOES_NOT_COMPILE


@pytest.fixture
def library(tmp_path):
    files = {
        "area.f": "FUNCTION AREA(R); COMMON /C/ P; AREA=P*SQ(R); END; BLOCK DATA; COMMON /C/ P;"
        "DATA P/3./; END",
        "several.ssp": "CALL SQ; END; SUBROUTINE BROKEN; X=(; END; FUNCTION OTHER(X); ENTRY SQ(X);"
        "SQ=X*X; END",
        "randu": "SUBROUTINE RANDU(I,J,Y); Y=9; END",
    }
    for name, statements in files.items():
        (tmp_path / name).write_text("\n".join(card.text for card in punch(statements).cards))
    (tmp_path / "object").write_bytes(bytes(range(256)) * 4)
    return tmp_path


def test_a_library_supplies_only_what_is_needed_and_outranks_the_site(library):
    deck = "CALL RANDU(1,J,Y); PRINT 1,AREA(2.),Y; 1 FORMAT(2F5.0); END"
    result = run(deck, library=library)
    assert (result.output, result.diagnostics) == (" 12.   9.\n", ())


def test_the_decks_own_routine_outranks_the_librarys(library):
    deck = "PRINT 1,AREA(2.); 1 FORMAT(F5.0); END; FUNCTION SQ(X); SQ=X; END"
    assert run(deck, library=[library]).output == "  6.\n"


def test_a_library_must_be_a_folder(tmp_path):
    with pytest.raises(UsageError, match="not a folder"):
        run("END", library=tmp_path / "none")
