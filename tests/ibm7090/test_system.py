"""What the recorded decks leave untried: the engines' agreement, tapes, NAMELIST, and bad data."""

import pytest

import fanfold
from fanfold import Status
from tests.fortran.deck_text import punch
from tests.support import run_everywhere


def run(statements, dialect="ibsys", **options):
    return run_everywhere(punch(statements), dialect=dialect, carriage="keep", **options)


def complaint(result):
    assert result.status == Status.FAULT
    return next(each.message for each in result.diagnostics if each.severity == "error")


@pytest.mark.parametrize(
    ("dialect", "deck"),
    [
        (
            "ibsys",
            "DOUBLE PRECISION D,E(8); COMPLEX Z,W(6); DIMENSION Y(12),V(16); EQUIVALENCE (E,V);"
            "DO 1 I=1,60; X=(-1.7)**(I-35); A=ABS(X); D=DBLE(X)/3.D0; Z=CMPLX(X,.3);"
            "E(1)=DSQRT(DABS(D)); E(2)=DEXP(D); E(3)=DLOG(DABS(D)); E(4)=DSIN(D); E(5)=DCOS(D);"
            "E(6)=DATAN(D); E(7)=DMOD(D,.7D0); E(8)=D*D-D;"
            "W(1)=CSQRT(Z); W(2)=CEXP(Z); W(3)=CLOG(Z); W(4)=CSIN(Z); W(5)=1./Z; W(6)=CABS(Z);"
            "Y(1)=SQRT(A); Y(2)=EXP(X); Y(3)=ALOG10(A); Y(4)=SIN(X); Y(5)=COS(X); Y(6)=ATAN(X);"
            "Y(7)=TANH(X); Y(8)=A**.3; Y(9)=SINH(X); Y(10)=TAN(X); Y(11)=AINT(X); Y(12)=GAMMA(A);"
            "1 WRITE(6,2) V,W,Y; 2 FORMAT(1X,10O13); STOP; END",
        ),
        (
            "fortran2",
            "DIMENSION Y(9); DO 1 I=1,60; X=(-1.7)**(I-35); A=ABSF(X); K=X*FLOATF(I*I*I/7);"
            "Y(1)=SQRTF(A); Y(2)=EXPF(X); Y(3)=LOGF(A); Y(4)=SINF(X); Y(5)=COSF(X); Y(6)=ATANF(X);"
            "Y(7)=TANHF(X); Y(8)=A**.3; Y(9)=MODF(X,.7);"
            "1 WRITE OUTPUT TAPE 6,2,Y,K; 2 FORMAT(1X,10O13); CALL EXIT; END",
        ),
    ],
    ids=["IV", "II"],
)
def test_machine_code_gives_the_interpreters_words(dialect, deck):
    result = run(deck, dialect, native=True)
    assert result.ok and len(set(result.output.split())) > 400


def test_a_binary_record_is_of_words_whatever_the_items_are(tmp_path):
    result = run(
        "DOUBLE PRECISION D(2); DIMENSION K(4); D(1)=1.D0/3.D0; D(2)=-2.;"
        "WRITE(2) D; REWIND 2; READ(2) K; WRITE(6,1) K; 1 FORMAT(4O13); STOP; END",
        units={2: tmp_path / "reel"},
    )
    words = ["177525252525", "144252525252", "602400000000", "000000000000"]
    assert result.output.split() == words
    assert (tmp_path / "reel").read_bytes()[4:-4] == b"".join(int(n, 8).to_bytes(8) for n in words)


def test_fortran_iv_finds_the_integers_of_a_fortran_ii_tape_in_the_decrement(tmp_path):
    units = {2: tmp_path / "reel"}
    run("K=5; X=1.5; WRITE TAPE 2,K,X; CALL EXIT; END", "fortran2", units=units)
    result = run("READ(2) K,X; WRITE(6,1) K,X; 1 FORMAT(O13,F4.1); STOP; END", units=units)
    assert result.output == " 000005000000 1.5\n"


def test_namelist_reads_what_it_wrote():
    result = run(
        "DOUBLE PRECISION D; COMPLEX Z; DIMENSION A(7); NAMELIST /G/ A,D,Z,K;"
        "DO 1 I=1,7; 1 A(I)=I; D=1.25D0; Z=(1.5,-2.); K=-3; WRITE(3,G); REWIND 3;"
        "A(7)=0.; D=0.; Z=(0.,0.); K=0; READ(3,G); WRITE(6,2) A(7),D,Z,K;"
        "2 FORMAT(F5.1,D11.3,2F5.1,I3); STOP; END"
    )
    assert result.output == "  7.0  0.125D 01  1.5 -2.0 -3\n"


def test_text_is_read_into_a_format_that_an_array_holds():
    result = run(
        "DIMENSION F(3); READ(5,1) F; 1 FORMAT(3A6); READ(5,F) K; WRITE(6,F) K; STOP; END",
        input="(8H OLD ONE,I2)\n NEW ONE12\n",
    )
    assert result.output == " NEW ONE12\n"


def test_ieee_arithmetic_keeps_the_fields_and_the_layout_of_storage():
    result = run(
        "DOUBLE PRECISION D(2); DIMENSION V(4); EQUIVALENCE (D,V); S=0.; DO 1 I=1,1000; 1 S=S+.1;"
        "D(2)=S; X=2.**(-2); WRITE(6,2) S,V(3),X,X,D(2); 2 FORMAT(E16.8,F9.4,F3.2,G12.3,D20.12);"
        "STOP; END",
        arithmetic="ieee",
    )
    assert result.output == "  0.10000000E 03 100.0000.25   0.250      0.100000000000D 03\n"


def test_only_the_first_five_traps_are_printed():
    result = run("X=1.E30; DO 1 I=1,9; 1 Y=X*X; WRITE(6,2) Y; 2 FORMAT(O13); STOP; END")
    assert result.ok and result.output.count("OVERFLOW AT") == 5
    assert result.output.endswith(" 377777777777\n")


@pytest.mark.parametrize(
    ("statements", "cards", "message"),
    [
        ("READ(5,1) K; 1 FORMAT(O4)", "  18", "'  18', read under O4, is not an octal number"),
        ("READ(5,1) K; 1 FORMAT(I12)", "34359738368", "is not an integer that a word can hold"),
        ("READ(5,1) X; 1 FORMAT(E6.0)", " 1.E39", "is too large for a real number"),
        ("WRITE(2) X; REWIND 2; READ(2) X,Y", "", "more than the 1 words"),
        ("WRITE(2,1); 1 FORMAT(1HA); REWIND 2; READ(2) X", "", "is text, and needs a format"),
        ("READ(2) X", "", "end of the data on unit 2"),
        ("K=-4; REWIND K", "", "there is no unit -4"),
        ("CALL SLITE(5)", "", "there is no sense light 5"),
        ("DIMENSION F(1); DATA F/4H(Q5)/; WRITE(6,F)", "", "Q is not a format code"),
        ("NAMELIST /G/ X; READ(5,G)", " $G Y=1. $", "Y is not in NAMELIST G"),
    ],
)
def test_a_fault_is_named_without_the_360s_numbers(statements, cards, message):
    said = complaint(fanfold.run(punch(f"{statements}; STOP; END"), dialect="ibsys", input=cards))
    assert message in said and "IHC" not in said


def test_the_end_of_a_file_that_stands_for_the_cards_ends_the_job(tmp_path):
    (tmp_path / "cards").write_text(" 7\n")
    deck = "1 READ(5,2) K; WRITE(6,2) K; GO TO 1; 2 FORMAT(I2); END"
    result = run(deck, units={5: tmp_path / "cards"})
    assert (result.ok, result.output) == (True, " 7\n")


def test_pdump_prints_words():
    result = run("DIMENSION A(2); A(1)=1.; A(2)=-2.; CALL PDUMP(A(1),A(2),0); STOP; END")
    assert result.output.split()[1:] == ["201400000000", "602400000000"]
