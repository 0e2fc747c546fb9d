"""Formats, simplified input and output, tapes and plots."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime.ibm704 import floating
from runtime.ibm704.editing import edit
from runtime.ibm704.fields import read_field
from runtime.ibm704.formats import Term
from runtime.ibm704.reals import CONVERTERS
from runtime.ibm704.words import MAGNITUDE, integer_word
from tests.mad.decks import fault, printed, run, words


@pytest.mark.parametrize(
    ("format_", "items", "line"),
    [
        ("F11.2", "2047837.+.875", " 2047837.87"),
        ("F7.5,F3.1,F3.0", "0., 0., 0.", " .00000 .0  0"),
        ("F5.2", "-.001", " -.00"),
        ("F14.12", "1./3.", " .333333332000"),
        ("E12.4,E10.4", ".1, 0.", "  1.0000E-01 .0000E 00"),
        ("K4,K13", "1234567K, -1", "4567 400000000001"),
        ("I2,T8,I1,T4,I1", "1, 2, 3", " 13   2"),
        ("H+A*B+,1HC", "", "A*BC"),
        ("LI4,ZI4,VI10,2BI5", "7, -7, 1234567, 5", "7     -7 1,234,567  101"),
        ("RC2,A2,O2,2X,I1", "$ABCDEF$, $XYZ$, 9, 1", "EFXY11  1"),
        ("0I3,0(I4,1HX),I2", "5", " 5"),
        ("DF14.11", "1., 2..P.-30", " 1.00000000093"),
    ],
)
def test_output_fields(format_, items, line):
    assert printed(f"PRINT FORMAT $S1,{format_}*${',' if items else ''} {items}") == line + "\n"


def test_a_format_in_the_manner_of_fortran():
    output = printed("PRINT FORMAT F, 1., 2., 3.\nVECTOR VALUES F = $(1X,1PF5.1,(F5.1))$")
    assert output == " 10.0 20.0\n30.0\n"


def test_format_variables_are_read_when_they_are_reached():
    program = """
        FORMAT VARIABLE N, W(1)
        INTEGER N
        DIMENSION V(3)
        W(1) = 6.
        READ FORMAT $I1,'N'F2.0,I1$, N, V(1)...V(N), N
        PRINT FORMAT $S'N','N'(F'W(1)'.'N')$, V(1)...V(3)
    """
    assert printed(program, "3 1 2 32") == "   1.00  2.00\n 3.00\n"


def test_formats_are_text_in_storage():
    program = """
        INTEGER F
        DIMENSION F(1)
        VECTOR VALUES TITLE = $7H ......*$
        READ FORMAT TITLE
        PRINT FORMAT TITLE
        READ FORMAT $2C6$, F, F(1)
        PRINT FORMAT F, 12
        F(1) = $K3*$
        PRINT FORMAT F, 12
    """
    assert printed(program, " a title\n3H N= I3*") == "A TITL\nN= 12\nN=014\n"


@pytest.mark.parametrize(
    ("field", "card", "shown"),
    [
        ("F8.4", "  995", "99.5000"),
        ("F8.4", "1.5E2", "150.0000"),
        ("E9.3", " .360E 02", "36.0000"),
        ("F4.1", "", "-.0000"),
        ("2PF5.0", " 150.", "1.5000"),
        ("2PF5.0", "15.E1", "150.0000"),
        ("S2,T1,F1.0", "7", "7.0000"),
    ],
)
def test_input_fields(field, card, shown):
    assert words(f"READ FORMAT ${field}$, X\nPRINT FORMAT $F12.4$, X", card) == shown


def test_look_at_leaves_the_card():
    program = "LOOK AT FORMAT $I1$, I\nREAD FORMAT $K2,RZC1$, J, K\nPRINT FORMAT $3I3$, I, J, K"
    assert words(program, "17A") == "1 15 17"


@pytest.mark.parametrize(
    ("statement", "complaint"),
    [
        ("PRINT FORMAT $I2$, 100", "100 is too wide for its field, I2"),
        ("PRINT FORMAT $I2I2$, 1", "a comma is missing"),
        ("PRINT FORMAT $1HA$, 1", "no field"),
        ("PRINT FORMAT $S130,I5$, 1", "longer than 132"),
        ("PUNCH FORMAT $S80,I1$, 1", "longer than 80"),
        ("PRINT FORMAT $99999I1$, 1", "repeat count"),
        ("PRINT FORMAT $9999(9999(9999S0))$", "without a data field"),
        ("PRINT FORMAT $'N'I1$, 1", "FORMAT VARIABLE"),
        ("F = 0\nPRINT FORMAT F", "no * at its end"),
        ("READ FORMAT $S79,I2$, I", "past column 80"),
    ],
)
def test_format_faults(statement, complaint):
    assert complaint in fault(statement, "1").message


def test_a_bad_field_names_its_card_and_columns():
    error = fault("READ FORMAT $I3,F5.1$, I, X", "  1 2.O ")
    assert (error.position.card.number, error.position.column, error.position.width) == (4, 4, 5)
    assert "'O'" in error.message


def test_the_end_of_the_data_ends_the_job():
    output = printed("A: READ FORMAT $I1$, I\nPRINT FORMAT $I2$, I\nTRANSFER TO A", "1\n2")
    assert output == "1\n2\n\n**** ALL INPUT DATA HAVE BEEN PROCESSED.\n"


def test_seteof_and_seterr():
    program = """
        SETEOF.(DONE)
        SETERR.(BAD)
        A: READ FORMAT $I1$, I
        PRINT FORMAT $I2$, I
        TRANSFER TO A
        BAD: PRINT COMMENT $ BAD$
        TRANSFER TO A
        DONE: PRINT COMMENT $ DONE$
    """
    assert words(program, "1\nX\n3") == "1 BAD 3 DONE"


def test_a_scale_factor_persists_in_a_literal_format_in_fortran_s_style():
    assert words("PRINT FORMAT $(1H ,1PE12.3,E12.3)$, 2., 3.") == "2.000E 00 3.000E 00"


def test_carriage_control():
    program = "\n".join(f"PRINT COMMENT ${each}$" for each in (" A", "0B", "-C", "+D", "1E", "XF"))
    assert printed(program) == "A\n\nB\n\n\nC\rD\n\fE\nXF\n"
    assert printed(program, carriage="keep") == " A\n0B\n-C\n+D\n1E\nXF\n"


def test_the_punch_and_the_operator_s_printer():
    assert printed("PUNCH FORMAT $I2$, 10\nPRINT ON LINE FORMAT $I3$, 20") == "10\n20\n"


def test_read_data_and_print_results():
    program = """
        DIMENSION M(2*2), T(2)
        INTEGER T, N, MASK
        BOOLEAN P
        READ AND PRINT DATA
        PRINT RESULTS M(3), P, N+1, X, M(1,1)...M(2,2), T(1)
        PRINT BCD RESULTS T(1)...T(2)
        PRINT OCTAL RESULTS MASK
    """
    data = "M(1,2)=.5,, 123456\nP=1B, N=2.9, T(1)=$SEVEN, *$, MASK=17K X=2E-3*"
    assert "MASK=17K X" in fault(program, data).position.card.text
    lines = [line for line in printed(program, data.replace("K X", "K,X")).splitlines() if line]
    assert lines[2:] == [
        "          M(2,1) =  1.234560E 05,               P =            1B,"
        "             ... =             3,               X =  2.000000E-03",
        "                   M(1,1)...M(2,2)",
        "     .000000E 00    5.000000E-01",
        "    1.234560E 05     .000000E 00",
        f"            T(1) ={-0o222565254573:14}",
        "                   T(1)...T(2)",
        "          SEVEN,           *",
        "            MASK =  000000000017",
    ]


@pytest.mark.parametrize(
    ("card", "complaint", "column"),
    [
        ("X=1, Z=2*", "no variable called Z", 6),
        ("X=1B*", "Boolean", 3),
        ("3*", "needs a name", 1),
        ("X(1,1)=2*", "no dimension vector", 1),
        ("X=1.2.3*", "not a constant", 3),
    ],
)
def test_faulty_data(card, complaint, column):
    error = fault("READ DATA\nPRINT RESULTS X", card)
    assert complaint in error.message
    assert error.position.column == column


def test_tapes():
    program = """
        NORMAL MODE IS INTEGER
        DIMENSION V(2)
        SET LOW DENSITY TAPE 3
        WRITE BINARY TAPE 3, 1, 2, 3
        END OF FILE TAPE 3
        WRITE BCD TAPE 3, $I2$, 4, 5
        BACKSPACE RECORD OF TAPE 3
        READ BCD TAPE 3, $I2$, J
        BACKSPACE FILE OF TAPE 3
        BACKSPACE RECORD OF TAPE 3
        BACKSPACE RECORD OF TAPE 3, IF LOAD POINT TRANSFER TO A
        ERROR.
        A: READ BINARY TAPE 3, V...V(1)
        SETEOF.(B)
        READ BINARY TAPE 3, V(2)
        B: READ BCD TAPE 3, $I2$, K
        READ BCD TAPE 7, $I1$, L
        WRITE BCD TAPE 6, $9I2$, V...V(2), J, K, L
        REWIND TAPE 3
        READ BCD TAPE 3, $I2$, K
    """
    result = run(program, "6")
    assert result.output == "1 2 0 5 4 6\n"
    assert "is binary" in result.diagnostics[-1].message


def test_a_bcd_tape_may_be_a_host_file(tmp_path):
    source, copy = tmp_path / "in.txt", tmp_path / "out.txt"
    source.write_text("12\n")
    program = "INTEGER I\nREAD BCD TAPE 2, $I2$, I\nWRITE BCD TAPE 3, $I4$, I+1"
    assert printed(program, units={2: source, 3: copy}) == ""
    assert copy.read_text() == "  13\n"


def test_a_plot():
    program = """
        DIMENSION IMAGE(20)
        VECTOR VALUES SCALE = 1, 0, 1, 1, 0
        VECTOR VALUES X = .1, .5, 9.
        VECTOR VALUES Y = 1., 3., 1.
        PLOT1.(SCALE, 2, 2, 2, 5)
        PLOT2.(IMAGE, 1., 0., 4., 0.)
        PLOT3.($*$, X, Y, 3)
        PLOT4.(2, $UP$)
    """
    assert printed(program).splitlines() == [
        "U       4.0 +----+----+",
        "P           I    *    I",
        "        2.0 +----+----+",
        "            I*   I    I",
        "         .0 +----+----+",
        "            0    5   10",
    ]


NORMAL_WORDS = st.builds(
    lambda sign, characteristic, fraction: sign << 35 | characteristic << 27 | fraction,
    st.integers(0, 1),
    st.integers(8, 250),
    st.integers(2**26, 2**27 - 1),
)


@given(NORMAL_WORDS)
def test_e_fields_round_trip_to_a_few_last_bits(word):
    field, reals = Term("E", 0, width=16, decimals=9), CONVERTERS["period"]
    again = read_field(field, edit(field, word, reals), reals)
    assert floating.to_double(again) == pytest.approx(floating.to_double(word), rel=2**-23, abs=0)


@given(st.integers(-(10**7), 10**7).filter(bool), st.integers(0, 7))
def test_short_decimals_are_truncated_and_print_as_they_were_read(digits, places):
    field, reals = Term("F", 0, width=12, decimals=places), CONVERTERS["period"]
    word = read_field(field, f"{digits:12}", reals)
    exact = Fraction(digits, 10**places)
    assert 0 <= 1 - Fraction(floating.to_double(word)) / exact < Fraction(1, 2**26)
    assert Fraction(edit(field, word, reals)) == exact


@given(st.integers(-MAGNITUDE, MAGNITUDE), st.sampled_from("IKC"))
def test_whole_words_round_trip(value, letter):
    field, word = Term(letter, 0, width=12), integer_word(value)
    assert read_field(field, edit(field, word, CONVERTERS["period"]), CONVERTERS["period"]) == word


def test_a_digit_taken_for_carriage_control_draws_one_note():
    statements = "PRINT FORMAT $I3$, 344, 44, 144, 242\nPRINT FORMAT $1H1,I1$, 1"
    (note,) = run(statements).diagnostics
    assert "the 1 of 144" in note.message
    assert not run(statements, carriage="keep").diagnostics


def test_blanks_read_as_zeros_draw_one_warning():
    statements = "L: READ FORMAT $I3,F5.1$, K, X\nINTEGER K\nPRINT RESULTS K, X\nTRANSFER TO L"
    (warning,) = run(statements, "  71.5\n7  1.5\n8  1.5").diagnostics
    assert (warning.position.card.text, warning.position.width) == ("7  1.5", 3)
    assert warning.message.endswith("read as 700")
