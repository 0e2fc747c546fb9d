"""WATFIV's statements and checks. The figures are arithmetic."""

import pytest

from fanfold import Status
from tests.fortran.deck_text import places, run


def job(statements, data="", options=""):
    return run(f"|$JOB  {options}; {statements}; END; |$ENTRY{data}")


def test_format_free_transfers():
    result = job(
        "CHARACTER*3 C; LOGICAL L; REAL*8 D; READ,I,X,D,C,L; PRINT,I,X,D,C,L; PUNCH,I",
        "; |12, 2*2.5; |'AB' T",
    )
    line = f"{12:11}   0.2500000E 01      0.2500000000000000D 01 AB        T"
    assert result.output == f"{line}\n{12:12}\n"


def test_structured_statements():
    result = job(
        "K=N=0; WHILE(N.LT.4) DO; N=N+1; DO CASE N; K=K+1; CASE; EXECUTE TEN; CASE; IF NONE DO;"
        "IF(K.GT.0) EXECUTE TEN; END CASE; END WHILE; PRINT,K; WHILE(K.LT.9999) EXECUTE TEN;"
        "READ,N; AT END DO; PRINT,K; END AT END; STOP; REMOTE BLOCK TEN; K=K*10; END BLOCK"
    )
    assert (result.output.split(), result.diagnostics) == (["100", "10000"], ())


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        ("REAL*8 A(2); A(1)=1; X=A(2)", "an element of A is undefined"),
        ("COMPLEX Z,W; COMMON Z; W=Z", "Z is undefined"),
        ("LOGICAL*1 L; COMMON L; IF(L) STOP", "L is undefined"),
        ("DIMENSION A(2,2); I=3; A(I,1)=0", "subscript number 1 of A has the value 3"),
        ("REAL A(9); CALL S(A,2); END; SUBROUTINE S(A,N); REAL A(N); A(N+1)=0", "the value 3"),
    ],
)
def test_a_check_ends_the_run(statements, words):
    result = job(statements)
    assert result.status == Status.FAULT
    assert any(words in each.message for each in result.diagnostics)


def test_what_has_no_value_may_be_passed_and_printed():
    result = job("COMMON K; CALL S(J); PRINT,J,K; END; SUBROUTINE S(J); J=1")
    assert result.output.split() == ["1", "U" * 10]


def test_nocheck_lets_an_unset_variable_pass():
    assert job("COMMON K; J=K", options="A,NOCHECK").ok


def test_a_bare_deck_is_known_by_its_statements():
    result = run("PRINT,1; END")
    assert (result.dialect, places(result, "note")) == ("watfiv", [(1, 7)])
