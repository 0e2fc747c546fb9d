"""The dialects ibsys and fortran2 on more than IBSYS ran. The figures follow its rules."""

import pytest

import fanfold
from fanfold import Status
from tests.fortran.deck_text import check, punch, run
from tests.support import ROOT, run_everywhere

CASES = ROOT / "tests" / "cases" / "fortran-7090"
FOUR, TWO = "|$IBFTC MAIN; ", "|$EXECUTE FORTRAN; "


def printed(statements, **options):
    result = run(statements, **options)
    assert result.ok, result.diagnostics
    return result.output.split()


def errors(statements):
    return [each.message for each in check(statements).diagnostics if each.severity == "error"]


@pytest.mark.parametrize("name", ["order", "double_7094", "masks", "two_double", "two_boolean"])
def test_the_engines_agree(name):
    result = run_everywhere(CASES / f"{name}.f", native=name == "two_double", carriage="keep")
    assert result.output.split() == (CASES / f"{name}.out").read_text().split()


@pytest.mark.parametrize(
    ("statements", "dialect"),
    [
        ("|$JOB; |$IBJOB; END; |$ENTRY; |1", "ibsys"),
        ("|$COMPILE FORTRAN; END; |$DATA; |1", "ibsys"),
        ("|C; " * 30 + "END; |$IBFTC S; SUBROUTINE S; END", "ibsys"),
        ("DATA M/O777777000000/; END", "ibsys"),
        ("|*     XEQ; END", "fortran2"),
        ("WRITE TAPE 2,1; END", "fortran2"),
        ("SENSE LIGHT 0; END", "fortran2"),
        ("|B     A=777777000000; END", "fortran2"),
        ("|*     DATA; X=SQRTF(4.); PRINT 1,X; 1 FORMAT(A6); END", "44ps"),
    ],
)
def test_a_deck_chooses_its_dialect(statements, dialect):
    result = run(statements)
    assert (result.dialect, result.ok) == (dialect, True)


def test_data_follow_entry_or_data_and_each_job_runs():
    job = "|$JOB; |$IBJOB; |$IBFTC A; READ(5,1) K; WRITE(6,1) K; 1 FORMAT(I3); END; "
    stream = f"{job}|$ENTRY A; |$DATA; |  1; |~; {job}|$ENTRY; |  2; |$IBSYS; |$STOP"
    assert printed(stream) == ["1", "2"]


def test_negative_integers_branch_subscript_and_divide():
    assert printed(
        f"{FOUR}DIMENSION L(3); DATA L/7,8,9/,M/-0/; I=-2; IF(I) 1,2,2; 1 J=L(I+4); K=L(-I+1);"
        "PRINT 3,J,K,M,MOD(I-5,4),ISIGN(3,I),MAX0(I,-5),2**33; 2 STOP; 3 FORMAT(7I11); END"
    ) == ["8", "9", "-0", "-3", "-3", "-2", "8589934592"]


def test_a_dollar_sign_passes_a_label_and_ones_follow_text():
    assert printed(
        f"{FOUR}CALL S(7HABCDEFG,$1); STOP; 1 PRINT 2; 2 FORMAT(5H BACK); END;"
        "SUBROUTINE S(T,*); DIMENSION T(3); PRINT 1,T; 1 FORMAT(1X,2A6,O13); RETURN 1; END"
    ) == ["ABCDEFG", "777777777777", "BACK"]


def test_calls_are_made_from_the_left_however_the_terms_move():
    assert printed(
        f"{FOUR}X=F(1.)+F(2.)*2.; END; FUNCTION F(X); PRINT 1,X; 1 FORMAT(F4.0); F=X; END"
    ) == ["1.", "2."]


@pytest.mark.parametrize(("system", "value"), [(FOUR, "5"), (TWO, "3")])
def test_fortran_ii_divides_integers_first(system, value):
    assert printed(f"{system}I=7; PRINT 1,I*3/4,(I*3)/4; 1 FORMAT(2I3); END") == [value, "5"]


@pytest.mark.parametrize(("system", "word"), [(FOUR, "500000000000"), (TWO, "000000000000")])
def test_what_unset_storage_holds(system, word):
    assert printed(f"{system}COMMON K; PRINT 1,K; 1 FORMAT(O13); END") == [word]


def test_a_strict_run_sees_through_the_pattern_in_unset_storage():
    result = fanfold.run(punch(f"{FOUR}K=K+1; END"), strict=True)
    assert ["K is used before" in each.message for each in result.diagnostics] == [True]


def test_a_computed_go_to_with_no_label_ends_the_run():
    assert run(f"{FOUR}K=3; GO TO (1,1),K; 1 STOP; END").status == Status.FAULT


def test_what_later_compilers_took():
    assert printed(
        f"{FOUR}IMPLICIT INTEGER(A); REAL*8 D; A=7; D=A/2*1.5; READ(5,1,END=2) K;"
        "2 PRINT 1,D; 1 FORMAT(T3,'D=',F4.1); END"
    ) == ["D=", "4.5"]


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
def test_i_cards(arithmetic):
    assert printed(
        f"{TWO}|I     DIMENSION A(2); |I     Z=(0.,2.); |I     A(1)=Z*Z+(1.,1.);"
        "|I     A(2)=SQRTF((-9.,0.))+ABSF((3.,4.)); PRINT 1,(A(K),K=1,4); 1 FORMAT(4F5.1); END",
        arithmetic=arithmetic,
    ) == ["-3.0", "5.0", "1.0", "3.0"]


@pytest.mark.parametrize("arithmetic", ["period", "ieee"])
def test_d_cards_reach_through_functions_and_arguments(arithmetic):
    assert printed(
        f"{TWO}|D     SUMF(P,Q)=P+Q; |D     X=SUMF(1.,1.E-10); |D     CALL S(X,1.,Y);"
        "|D     Z=(G(X)-1.)*1.E10; PRINT 1,Y,Z; 1 FORMAT(2F5.1); END;"
        "SUBROUTINE S(A,B,C); |D     C=(A-B)*1.E10; END; FUNCTION G(A); |D     G=SQRTF(A); END",
        arithmetic=arithmetic,
    ) == ["1.0", "0.5"]


def test_subscripts_on_a_b_card_are_decimal():
    assert printed(
        f"{TWO}DIMENSION A(10); |B     A(10)=(-3)*17; |B     B=-(3*17);"
        "|B     IF(400000000000) 2,2,1; 1 PRINT 3,A(10),B; 2 STOP; 3 FORMAT(2O13); END"
    ) == ["000000000014", "777777777774"]


def test_an_f_card_passes_a_library_function():
    assert printed(
        f"{TWO}|F     SQRT,LOG; CALL S(SQRT,4.); CALL S(LOG,20.); END;"
        "SUBROUTINE S(FUN,X); PRINT 1,FUNF(X); 1 FORMAT(F5.0); END"
    ) == ["2.", "3."]


def test_binary_tapes():
    assert printed(
        "N=2; X=1.5; WRITE TAPE N,X,N; REWIND N; READ TAPE 2,Y,K; PRINT 1,Y,K;"
        "1 FORMAT(F4.1,I2); END"
    ) == ["1.5", "2"]


@pytest.mark.parametrize(
    ("statements", "words"),
    [
        (f"{FOUR}END; |$IBMAP SUB; |       TRA 1,4", "$IBMAP"),
        (f"{TWO}END; |*     FAP; |       TRA 1,4", "*FAP"),
        (f"{TWO}|*     CHAIN(1,B3); END", "CHAIN"),
        (f"{TWO}READ DRUM 1,0,A; END", "drum"),
        (f"{FOUR}COMPLEX*16 Z; END", "COMPLEX*16"),
        (f"{FOUR}CHARACTER*4 C; END", "CHARACTER"),
        (f"{FOUR}DEFINE FILE 8(9,9,U,K); END", "DEFINE FILE"),
        (f"{FOUR}DATA K/O18/; END", "octal"),
        (f"{FOUR}K=34359738368; END", "34359738367"),
        (f"{TWO}K=131072; END", "131071"),
        (f"{TWO}|B     A=1/2; END", "B card"),
        (f"{TWO}DIMENSION A(2); |D     A(1)=1.; END", "needs D in column 1"),
    ],
)
def test_a_refusal_names_its_reason(statements, words):
    assert words in errors(statements)[0]


def test_another_dialect_names_the_one_that_has_a_statement():
    result = fanfold.check(punch("WRITE TAPE 2,1; END"), language="fortran", dialect="g")
    assert "tape statements" in result.diagnostics[0].message
