"""Layouts and slips that the generator of test_trust does not make. In a page, | ends a line."""

import pytest

from fanfold import Counts, Printout, diff
from fanfold.cli.diff_text import diff_as_json, format_diff


def compare(output, printout, **options):
    pages = (Printout.from_text(each.replace("|", "\n")) for each in (output, printout))
    return diff(*pages, **options)


ROWS = "1 862.75 488.25|2 825.50 476.50|3 788.25 464.75|4 751.00 453.00|5 713.75 441.25"

FAITHFUL = [
    # Zeros and precision.
    ("1 1.5123|2 0.0312|3 2.2501", "1 1.5|2 0.0|3 2.3"),
    ("1 1.5000|2 0.0000", "1 1.5|2 0"),
    ("X = 0.00001", "X = 0.000"),
    ("0.0 1.5000", ".0000E 00 1.5"),
    ("1 1234.5678|2 12.3456|3 1.2346|4 123.4567", "1 1235.|2 12.35|3 1.235|4 123.5"),
    ("1 0.123456E 03|2 0.654321E-01|3 0.111111E 01", "1 123.5|2 0.06543|3 1.111"),
    ("T = 12.5312 P = 3.1416", "T = 12.5 P = 3.1416"),
    # Dashes.
    ("CASE - 1|Y = 3.0 X - 1.52", "CASE - 1|Y = 3.0 X -1.52"),
    ("TOTAL - 12.5", "TOTAL 12.5"),
    ("TOTAL -- 12.5", "TOTAL - 12.5"),
    ("1   -   2.5", "1 - 2.5"),
    ("FROM 1 - 5", "FROM 1-5"),
    ("-1.5 -2.5", "-   1.5 − 2.5"),
    # Commas.
    ("1234.5 1234567 12", "1,234.5 1,234,567 12"),
    ("1234.50 0.25|2345.75 0.50", "1.234,5;0,25|2.345,75;0,5"),
    ("1 0.25|2 0.75", '1,"0,25"|2,"0,75"'),
    ("1 10|2 200|3 300", "1,10|2,200|3,300"),
    ("1 100 200|2 300 400", "1,100,200|2,300,400"),
    ("A(1,2) = 0.25|A(2,2) = 0.75", "A(1,2) = 0,25|A(2,2) = 0,75"),
    ("0.2513 1.7541|0.3333 2.6667", "0,25 1,75|0,33 2,67"),
    ("0,25 1,75", "0.25 1.75"),
    ("1 3,1 31.42|2 8,1 30.04", "1 3,1 31.42|2 8,1 30.04"),
    # Carriage control.
    ("\fRUN 7|12.5 3||13.5 4", "1RUN 7| 12.5 3|013.5 4"),
    ("1RUN 7|112.5 3|0 13.5 4", "RUN 7|12.5 3|13.5 4"),
    ("1RUN 7|0 12.5 3| 13.5 4", "1RUN 7|0 12.5 3| 13.5 4"),
    ("\f|  1.5 2.5|  3.5 4.5", "1|   1.5 2.5|   3.5 4.5"),
    ("\fRESULTS|  1.5 2.5", "1RESULTS|   1.5 2.5|PAGE 2"),
    ("\fRUN|||  1.5 2.5", "1RUN|-  1.5 2.5"),
    # Headings.
    ("HEAT RUN 3|" + ROWS, "HEAT RUN 3|" + ROWS.replace("|4", "|PAGE 2|HEAT RUN 3|4")),
    ("N T(1) T(2)|" + ROWS, "N T(1) T(2)|" + ROWS.replace("|4", "|N T(1) T(2)|4")),
    ("1 2|" + ROWS, "1 2|" + ROWS.replace("|4", "|(continued)|1 2|4")),
    ("RUN 3.5|X=0.1 X=0.2|" + ROWS,
     "RUN 3.5 PAGE 1|X=0.1 X=0.2|" + ROWS.replace("|4", "|RUN 3.5 PAGE 2|X=0.1 X=0.2|4")),
    ("N T(1) T(2)|" + ROWS, "N T(1) T(2)|1 862.75 488.25|N T(1) T(2)|4 751.00 453.00"),
    # Panels.
    ("N T(1)|1 8.5|2 7.5|3 6.5|4 5.5", "N T(1)  N T(1)|1 8.5  3 6.5|2 7.5  4 5.5"),
    ("1 8.5  3 6.5|2 7.5  4 5.5", "1 8.5|2 7.5|3 6.5|4 5.5"),
    ("1.5|2.5|3.5|4.5|5.5|6.5|7.5|8.5", "1.5 3.5|2.5 4.5|PAGE 2|5.5 7.5|6.5 8.5"),
    (ROWS + "|6 1.5 2.5|SUM 9.5",
     "1 862.8 488.3 5 713.8 441.3|2 825.5 476.5 6 1.5 2.5|3 788.3 464.8|4 751.0 453.0|SUM 9.5"),
    # Symbols.
    ("1 ******** 2.5", "1 *** 2.5"),
    ("1********  2.5", "1 ******** 2.5"),
    ("TRUE FALSE|FALSE FALSE", "T F|F F"),
    ("100|200", "100 DEGREES F|200 DEGREES F"),
    ("100|200", "100 F|200 F"),
    (ROWS, "*** RESULTS ***|" + "*" * 40 + "|1 862.75 488.25|" + "*" * 40 + "|4 751.00 453.00"),
    (ROWS, "* 1 862.75 488.25 *|* 2 825.50 476.50 *"),
    ("R = 2.5 W/M*K", "R = 2.5 W/M**K"),
    ("1 0000001A", "1 0000001a"),
    ("100000. 1.5", "1E5 1.5"),
    ("12.5 13.5", "<u>12.5</u> <mark>13.</mark>5"),
    ("12.5 13.5", "**12.5** **13.5**"),
    ("CO2 1.5 ITER 100", "CO2 1.5 ITER100"),
    ("1.5 2.5", "RUN12 1.5 2.5"),
    ("8.4 +--*----+|8.3 +-**----+", "8.4 +-**----+|8.3 +-------+"),
    ("12.34 K", "12.3K"),
    ("HEAT 12.5|LOSS 13.5", "HEAT *** 12.5|LOSS *** 13.5"),
]  # fmt: skip

# The output, the printout, and the printed figures to blame.
WRONG = [
    ("RESIDUAL = 0.0312", "RESIDUAL = 0.0", "0.0"),
    ("1 0.0312|2 0.0100", "1 0.0|2 0.0", "0.0|0.0"),
    ("1 1.5000|2 0.0312", "1 1.5|2 0.0", "0.0"),
    ("ITER 99 1.5", "ITER100 1.5", "100"),
    ("ITER100 1.5|ITER101 2.5", "ITER100 1.5|ITER102 2.5", "102"),
    ("SUM 12.5|N 1", "SUM*****|N 1", "*****"),
    ("1234.5 KG|N 1", "****** KG|N 1", "******"),
    ("TOTAL 13|1.5", "TOTAL 12    PAGE 2|1.5", "12"),
    ("1 751 453|2 713 441", "1 751 458  PAGE 2|2 713 441", "458"),
    ("N 0.3", "N 0", "0"),
    ("1.0E-30", "0.0E+00", "0.0E+00"),
    ("1.5000 0.0312 2.2500 1.1250", "1.5000 0.0 2.2500 1.1250", "0.0"),
    ("1 703.750|2 688.234|3 671.125", "1,703.75|2,688.2|3,671.125", "688.2"),
    ("1 12.34|2 13.44|3 14.56", "1 12.34|2 13|3 14.56", "13"),
    ("12.34", "12.3C", "12.3C"),
    ("1.52 2.5", "-    1.52 2.5", "-    1.52"),
    ("1 - 1.52", "1 1.52", "1.52"),
    ("Y = 3.0 X - 1.52", "Y = 3.0 X + 1.52", "1.52"),
    ("X = - 1.52", "X = 1.52", "1.52"),
    ("X 1.52|Y 1.52", "X -1.52|Y - 1.52", "-1.52|- 1.52"),
    ("1 2.50 1.52", "1 2.50- 1.52", "- 1.52"),
    ("1 1.52", "1 1.52-", "1.52-"),
    ("1.234 5.678", "1,234 5,679", "5,679"),
    ("1234 5678", "1,234 5,679", "5,679"),
    ("1 10|2 20|3 30", "1,10|2,21|3,30", "21"),
    ("12.53 7", "12.5 3", "3"),
    ("-949.2610 0.0312|1.2345 0.0211", "-949.261 0|1.2345 0.0211", "0"),
    (" 12.5| 13.5", "112.5| 13.5", "112.5"),
    (" 12.5| 13.5| 14.5", "-12.5|-13.5| 14.5", "-12.5|-13.5"),
    ("0 1.5|1 2.5|1 3.5", "0 1.5|0 2.5|1 3.5", "0"),
    ("0 1.5|1 2.5|1 3.5", "1 1.5|0 2.5|0 3.5", "1|0|0"),
    ("1.5|2.5|3.5", "1 1.5|2 2.5|3 3.5", "1|2|3"),
    ("SUM = 5|" + ROWS, "SUM = 5|" + ROWS.replace("|4", "|SUM = 5|4"), "5"),
    (ROWS, ROWS.replace("|4", "|PAGE 2|3 788.25 464.75|4"), "3|788.25|464.75"),
    ("CASE 1|1.5 2.5|CASE 2|3.5 4.5", "CASE 1|1.5 2.5|PAGE 2|CASE 1|3.5 4.5", "1"),
    ("1 2|1.5 2.5|3 4|3.5 4.5", "1 2|1.5 2.5|PAGE 2|1 2|3.5 4.5", "1|2"),
    ("1.5 2.5|3.5 4.5", "1.5 3.5|2.5 4.5", "3.5|2.5"),
    ("1.5 2.5|3.5 4.5|5.5 6.5", "1.5 2.5|****** ******|5.5 6.5", "******|******"),
    ("SUM 12345.6", "SUM *******", "*******"),
    ("THE SUM IS 12345.6 KG|N = 2", "THE SUM IS ******* KG|N = 2", "*******"),
    ("1 ******** 2.5", "1 12345.60 2.5", "12345.60"),
    ("1********    3.50", "1****************", "****************"),
    ("1 5 2.5", "1 * 2.5", "*"),
    ("1 2.5", "1 NaN", "NaN"),
    ("1 Infinity", "1 -Inf", "-Inf"),
    ("T T F|T F F", "T T F|T T F", "T"),
    ("1 FLAG T", "1 FLAG F", "F"),
    ("A= T B= F", "A= T B= T", "T"),
    ("7 IS PRIME: TRUE", "7 IS PRIME: false", "false"),
    ("1|T|2", "1|F|2", "F"),
    ("1 2.5 T OK", "1 2.5 F OK", "F"),
    ("41100000", "C1100000", "C1100000"),
    ("411999D2 FFFFFFFF", "411999E2 FFFFFFFE", "411999E2|FFFFFFFE"),
    ("0A 1F C3 FF", "0A 1E C3 FE", "1E|FE"),
    ("1 4100", "1 C100", "C100"),
    ("SUM = 1.5|MEAN = 1234.567|N = 3", "SUM = 1234.567|N = 3", "1234.567"),
    ("MAX T = 1.5|MIN T = 1234.567", "MAX T = 1234.567", "1234.567"),
    ("1.5 KG IRON|1234.567 KG SLAG", "1234.567 KG IRON", "1234.567"),
    ("A = 1.5 B = 1234.567 C = 3", "A = 1234.567 C = 3", "1234.567"),
    ("X(1) = 1.5|X(2) = 1234.567|X(3) = 3.5", "X(1) = 1234.567|X(3) = 3.5", "1234.567"),
    (ROWS, "1 862.75|2 825.50|3 464.75|4 751.00", "464.75"),
    (ROWS, "1 862.75 488.25|2 825.50 464.75|4 751.00 453.00", "464.75"),
    (ROWS, "1 862.75 488.25|2 476.50|3 788.25 464.75", "476.50"),
]  # fmt: skip


@pytest.mark.parametrize(("output", "printout"), FAITHFUL)
def test_a_faithful_copy(output, printout):
    result = compare(output, printout)
    assert result.ok, format_diff(result)


@pytest.mark.parametrize(("output", "printout", "blamed"), WRONG)
def test_a_wrong_copy(output, printout, blamed):
    result = compare(output, printout)
    assert "|".join(each.printed.text for each in result.differences) == blamed
    assert compare(output, output).ok


@pytest.mark.parametrize(
    ("output", "printout", "lines"),
    [
        ("1 2.5 STABLE|2 3.5 STABLE", "1 2.5 STABLE|2 3.5 UNSTABLE", [2]),
        ("N = 5|CONVERGED|X = 1.5", "N = 5|DIVERGED|X = 1.5", [2]),
        ("X = 1.5|CONVERGED", "X = 1.5|DIVERGED", [2]),
        ("7 IS NOT PRIME", "7 IS PRIME", [1]),
        ("X1 = 5", "X2 = 5", [1]),
        ("THE TOTAL HEAT IS 1.5|N = 2", "total heat: 1.5|2", []),
        ("TITLE|1.5|2.5", "T I T L E|1.5|PAGE 2|2.5", []),
    ],
)
def test_a_line_whose_words_differ_is_pointed_to(output, printout, lines):
    result = compare(output, printout)
    assert result.ok
    assert [each["printout"][0]["line"] for each in diff_as_json(result)["reworded"]] == lines
    assert all(f"line {n}: no figure differs, but the text" in format_diff(result) for n in lines)


def test_the_report_says_how_the_page_was_read_and_what_it_lacks():
    result = compare("N T(1)|" + ROWS, "1N T(1)| 1 862,75 488,25|0N T(1)| 4 751 453")
    assert format_diff(result).splitlines() == [
        "7 figures: 7 equal, 0 recorded misreads, 0 different, 0 missing",
        "Not in the printout: 9 figures of the output",
        "Set aside: 1 number in repeated headings, on line 3",
        "In text, column 1 is carriage control",
        "In text, a comma between digits is a decimal point",
    ]


def test_figures_of_panels_are_listed_as_they_stand():
    result = compare("1.5|2.5|3.5|4.5", "1.5 3.5|2.5 4.5")
    assert [each.computed.line for each in result.figures] == [1, 3, 2, 4]


def test_rows_exchanged_between_panels_do_not_pass():
    left, right = ([f"{n} {n * 1.37:.2f}" for n in range(at, at + 6)] for at in (1, 7))
    output = "|".join(left + right)
    left[2], right[2] = right[2], left[2]
    assert not compare(output, "|".join(map("  ".join, zip(left, right, strict=True)))).ok


def test_a_broken_figure_is_one_complaint():
    result = compare("259.373 322.843 217.773", "259.3/3 322\t2.843 217. 7 73")
    assert result.counts == Counts(equal=1, different=2)


def test_a_tolerance_is_in_units_of_the_columns_last_digit():
    output = "1 1.2345|2 0.0312|3 2.3456"
    assert not compare(output, "1 1.2345|2 0.0|3 2.3456", tolerance="2u").ok
    assert compare(output, "1 1.2345|2 0.031|3 2.3456", tolerance="2u").ok


def test_what_follows_the_end_of_the_output_is_one_line_unless_all_is_asked_for():
    result = compare("1 862.75 488.25", ROWS)
    assert (
        format_diff(result, 50)
        .splitlines()[0]
        .endswith("from line 2 on: 12 figures missing; the output has no more")
    )
    assert format_diff(result).count("is missing") == 12
