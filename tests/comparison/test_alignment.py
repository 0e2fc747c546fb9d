import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fanfold.cli.diff_text import format_diff
from fanfold.comparison.comparing import diff
from fanfold.comparison.outcomes import Counts
from fanfold.comparison.printout import Printout
from fanfold.results import UsageError

TABLE = """\
 STEP  TIME   TEMPERATURE
    1    .5     2685.61
    2   1.0     2671.31
    3   1.5     2657.10
    4   2.0     2642.97
    5   2.5     2628.92
"""


def compare(output, printout, **options):
    return diff(Printout.from_text(output), Printout.from_text(printout), **options)


def found(result):
    return [(f.printed.text, f.computed and f.computed.text) for f in result.differences]


def test_lost_lines_are_passed_over_and_counted():
    result = compare(TABLE, "1 0.5 2685.61\n4 2.0 2642.97\n")
    assert (result.counts, result.uncompared) == (Counts(equal=6), 9)


def test_layout_does_not_matter():
    assert compare(TABLE, " ".join(TABLE.split())).counts == Counts(equal=15)
    assert compare(TABLE, "\n".join(TABLE.split())).counts == Counts(equal=15)


def test_columns_that_only_the_output_has():
    rows = [(f"{n % 2 * 2}.0000", ".5000", ".0000", f".{n % 3 * 2}000") for n in range(6)]
    output = "".join(
        "".join(f" X({n}) = {figure}00," for figure in row) + "\n" for n, row in enumerate(rows)
    )
    assert compare(output, "\n".join(map(" ".join, rows))).counts == Counts(equal=24)


def test_a_page_heading_beside_a_lost_line_is_set_aside():
    result = compare(TABLE, "1 .5 2685.61\nJOB 4711  PAGE 7\n- 12 -\n4 2.0 2642.97\n")
    assert result.counts == Counts(equal=6)
    assert [place.text for place in result.headings] == ["4711", "7", "12"]


def test_a_page_heading_hides_no_result():
    assert found(compare("PAGE 1 N 12 SUM 4.5\n", "PAGE 1 N 13 SUM 4.6\n")) == [
        ("13", "12"),
        ("4.6", "4.5"),
    ]


def test_lines_that_the_output_lacks_are_missing():
    result = compare(TABLE.replace("    3   1.5     2657.10\n", ""), TABLE)
    assert found(result) == [("3", None), ("1.5", None), ("2657.10", None)]
    assert compare("", TABLE).counts == Counts(missing=15)


def test_a_changed_figure_is_not_matched_on_a_lost_line():
    result = compare(TABLE, "1 .5 2671.31\n4 2.0 2642.97\n")
    assert found(result) == [("2671.31", "2685.61")]


def test_a_run_that_lags_is_different_not_missing():
    output, printout = (
        "".join(f"{max(1300 - 1.37 * (step - lag), 1270):.2f} 77.0\n" for step in range(40))
        for lag in (0.0, 1.01)
    )
    assert compare(output, printout).counts == Counts(equal=57, different=23)


def test_exchanged_figures_are_both_different():
    assert found(compare("1 20.5 30.5 4\n", "1 30.5 20.5 4\n")) == [
        ("30.5", "20.5"),
        ("20.5", "30.5"),
    ]


@pytest.mark.parametrize(
    ("together", "apart"),
    [
        ("1234512346 7", "12345 12346 7"),
        ("12.5100.1234", "12.5 100.1234"),
        ("171350", "17 1350"),
    ],
)
def test_fields_run_together_on_one_side(together, apart):
    expected = Counts(equal=len(apart.split()))
    assert compare(together, apart).counts == compare(apart, together).counts == expected


def test_figures_broken_by_the_scan():
    assert compare("570.0 97.6 3470.0 5\n", "570.\t0 97,6 34 70.0 5\n").counts == Counts(equal=4)


@pytest.mark.parametrize(
    ("tolerance", "passes"),
    [(0.02, True), ("0.019", False), ("2u", True), ("1u", False), ("0.2%", True), ("0.1%", False)],
)
def test_tolerance(tolerance, passes):
    result = compare("12.52", "12.50", tolerance=tolerance)
    assert result.counts == (Counts(tolerated=1) if passes else Counts(different=1))
    assert result.figures[0].units == 2


@pytest.mark.parametrize("printout", ["", "NO FIGURES HERE", "PAGE 9"])
def test_a_printout_without_figures_is_refused(printout):
    with pytest.raises(UsageError, match="no figures"):
        compare(TABLE, printout)


def test_a_recorded_misread_counts_only_for_the_recorded_value(tmp_path):
    table = tmp_path / "printed.tsv"
    table.write_text("scan_line\tfigures\n70\t1 .5 2635.61\n")
    assert found(diff(Printout.from_text(TABLE), table)) == [("2635.61", "2685.61")]
    (tmp_path / "misreads.tsv").write_text(
        "scan_line\tas_scanned\tcomputed\tevidence\n70\t2635.61\t2685.61\t8 read as 3\n"
    )
    assert diff(Printout.from_text(TABLE), table).counts == Counts(equal=2, misread=1)
    other = diff(Printout.from_text(TABLE.replace("2685.61", "2685.62")), table)
    assert found(other) == [("2635.61", "2685.62")]
    assert other.differences[0].printed.line == 70


def distinct(chance, row):
    return [f"{chance.uniform(0, 2000):.3f}" for _ in range(8)]


def settling(chance, row):
    return [f"{1200 + 150 / (1 + row / 50) ** n:.2f}" for n in range(1, 5)] + ["77.00"] * 4


def periodic(chance, row):
    return [f"{row % 5}.{n}00" for n in range(8)]


def long_period(chance, row):
    return distinct(random.Random(row % 300), row)


def constant(chance, row):
    return ["0.000"] * 8


def damaged(make_row, rows, seed):
    """An output; a transcription with lost lines and changed digits; and where those digits are."""
    chance = random.Random(seed)
    output = [make_row(chance, row) for row in range(rows)]
    cut = range(rows // 2, rows // 2 + rows // 10)
    kept = [list(row) for n, row in enumerate(output) if n not in cut and chance.random() > 0.05]
    changed = sorted(
        {(chance.randrange(len(kept)), chance.randrange(8)) for _ in range(rows // 20)}
    )
    for row, column in changed:
        kept[row][column] += "7"
    texts = ("".join(" ".join(row) + "\n" for row in side) for side in (output, kept))
    return *texts, [(row + 1, kept[row][column]) for row, column in changed]


@pytest.mark.parametrize("make_row", [distinct, settling, periodic, long_period, constant])
def test_long_printouts_give_just_the_changed_figures(make_row):
    output, printout, changed = damaged(make_row, 1000, seed=1)
    result = compare(output, printout)
    assert [(f.printed.line, f.printed.text) for f in result.differences] == changed
    assert result.counts.missing == 0


@settings(max_examples=150)
@given(*[st.text("0123456789..??+--**=EDOlSTFA,,  \t\n\n", max_size=40)] * 2)
def test_any_text_can_be_compared_and_equals_itself(one, other):
    assert compare(one + "\n5\n", one + "\n5\n").ok
    result = compare(one, other + "\n5\n")
    assert result.counts.figures == len(result.figures) > 0


def test_paper_movements_compare_the_same_from_a_run_and_from_a_file(tmp_path):
    paper = "\fTITLE\r_____\n\n 1.5\n\f\n 2.5\n"
    (tmp_path / "paper.txt").write_text(paper, newline="")
    assert diff(Printout.from_text(paper), tmp_path / "paper.txt", text=True).ok


def test_text_mode_keeps_its_place_among_repeated_lines():
    rows = "1 2\n\n3 4\n" * 500
    first, last = compare(rows * 2, rows + "EXTRA\n" + rows[:-4] + "3 5\n", text=True).changes
    assert first == (((1501, "EXTRA"),), ())
    assert last == (((3001, "3 5"),), ((3000, "3 4"),))


def test_lines_run_together_may_have_lost_some():
    output = "K = 2.4\nCP = .2\nF = 1.4\nEPS = .10\nI = .5\nN = 48.0\n" + TABLE * 3
    kept = "2.4 1.4 .10 48.0 " + "1 .5 2685.61 3 1.5 2657.10 4 2.0 2642.97 " * 3
    assert compare(output, kept).counts == Counts(equal=31)


def test_a_label_keeps_a_changed_figure_from_its_like_on_a_lost_line():
    assert found(compare("N = 5\nM = 6\nSUM = 1.5\n", "N = 6\nSUM = 1.5\n")) == [("6", "5")]


@pytest.mark.parametrize(
    "heading", ["P A G E  7", "PAGE 7  12/03/62  14.35.07", "E-14", "-E-14-", "[p. 14]"]
)
def test_other_page_headings(heading):
    result = compare(TABLE, f"1 .5 2685.61\n{heading}\n2 1.0 2671.31\n")
    assert result.counts == Counts(equal=6)
    assert format_diff(result).endswith("in page headings, on line 2")


def test_a_bare_page_number_fails_with_advice():
    result = compare(TABLE, "1 .5 2685.61\n\n14\n\n2 1.0 2671.31\n")
    assert "14 is missing from the output; if it is a page number" in format_diff(result)


@pytest.mark.parametrize(
    ("output", "printout", "same"),
    [
        ("-12.5", "- 12.5", True),
        ("12.5", "X = - 12.5", False),
        ("-12.5", "—12.5", True),
        ("12.5", "—12.5", False),
        (".5 .25", "0,5 0,25", True),
        ("1 .5", "0 .5", False),
        ("1 .5", "0,.5", False),
        ("1.5E+03", "1.5 E+03", True),
        ("1.5", "1.5 E+03", False),
        ("12.34", "12.3S", False),
        ("12.3 S", "12.3S", True),
        ("12 5", "１３ 5", False),
    ],
)
def test_ways_of_typing_a_figure(output, printout, same):
    assert compare(output, printout).ok == same


def test_a_result_is_short_in_a_plain_console():
    shown = repr(compare(TABLE * 20, TABLE * 20))
    assert "equal=300" in shown
    assert len(shown) < 200
