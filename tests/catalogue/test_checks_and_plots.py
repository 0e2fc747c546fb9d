from math import inf

import pytest

from fanfold.comparison.comparing import diff
from fanfold.comparison.printout import Printout
from fanfold.history.checks import checked
from fanfold.history.expressions import ExpressionError, evaluate
from fanfold.history.plots import Cell, Plotter, Point
from fanfold.history.readings import Readings
from originals.entries import Check, CurvePlan, FieldPlan, PlotPlan

OUTPUT = """\
\fTIME  1.0  RATE .15E 01
   100.0  110.0
   120.0
TIME  2.0  RATE .25E 01
   200.0  210.0
   220.0
"""
PATTERNS = ("^TIME (?P<time>{n}) RATE (?P<rate>{n}) (?P<profile>{n}{3})", "STOP(?P<stop>{n})")
PRINTOUT = "1.0 .15E 01\n100.0 118.0\n2.0 .25E 01\n2?0.0 210.0\n220.0\n"


@pytest.fixture
def readings():
    comparison = diff(Printout.from_text(OUTPUT), Printout.from_text(PRINTOUT))
    return Readings(OUTPUT, PATTERNS, comparison.figures)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("rate", [1.5, 2.5]),
        ("profile[:, -1] / time", [120, 110]),
        ("mean(profile[105 <= profile <= 200])", 430 / 3),
        ("count(stop)", 0),
        ("cumsum(rate)", [1.5, 4]),
        ("interp(1.5, time, profile[:, 0])", 150),
        ("time > 1 and not rate > 3", [False, True]),
        ("reshape(diff(profile), 4)[::2] ** -1", [0.1, 0.1]),
    ],
)
def test_expressions(readings, expression, value):
    assert evaluate(expression, readings.computed).tolist() == pytest.approx(value)


@pytest.mark.parametrize(
    "expression", ["open(time)", "time.shape.x", "'a'", "speed", "time[5]", "("]
)
def test_what_an_expression_cannot_do(readings, expression):
    with pytest.raises(ExpressionError):
        evaluate(expression, readings.computed)


@pytest.mark.parametrize(
    ("value", "rule", "holds"),
    [
        ("rate", {"between": (1.5, 2.5)}, True),
        ("rate", {"between": (1.6, 2.5)}, False),
        ("rate", {"between": (1.5, 2.4)}, False),
        ("rate", {"between": (-inf, 2.5)}, True),
        ("rate", {"near": (1.4, 2.6), "within": 0.1}, True),
        ("rate[0]", {"near": 1.4}, False),
        ("rate[0]", {"near": (1.5, 1.5)}, False),
        ("diff(time) > 0", {}, True),
        ("rate > 2", {}, False),
        ("rate", {}, False),
        ("stop > 0", {}, False),
        ("mean(stop)", {"between": (0, 1)}, False),
        ("rate", {"judged": False}, None),
    ],
)
def test_checks(readings, value, rule, holds):
    check = Check(what="", value=value, stated="", source="", **rule)
    assert checked(check, readings.computed).holds is holds


@pytest.mark.parametrize(
    ("value", "rule", "verdict"),
    [
        ("rate", {"near": (1.5, 2.5)}, "holds"),
        ("rate", {"near": (1.5, 3)}, "misses"),
        ("rate", {"near": (1.5, 3.1)}, "fails"),
        ("rate", {"between": (1, 2)}, "misses"),
        ("rate", {"between": (2.1, 3)}, "fails"),
        ("stop", {"near": 1}, "fails"),
    ],
)
def test_a_known_miss_is_known_only_so_far(readings, value, rule, verdict):
    check = Check(what="", value=value, stated="", source="", miss="a slip", miss_by=0.5, **rule)
    result = checked(check, readings.computed)
    assert (result.verdict, result.holds) == (verdict, verdict == "holds")
    assert result.miss == ("a slip" if verdict == "misses" else "")


def plotted(readings, **parts):
    plan = PlotPlan(title="", x_title="", y_title="", **parts)
    return Plotter(readings.computed, readings.historical).plot(plan)


def test_curves_carry_the_historical_figures(readings):
    family = CurvePlan(label="{} h", x="[0, 1, 2]", y="profile", each="time")
    line = CurvePlan(label="limit", x="time", y="[5, 5]", points=((1, 6),), points_source="table")
    first, second, limit = plotted(readings, curves=(family, line)).curves
    assert (first.label, first.y) == ("1 h", (100, 110, 120))
    assert first.points == (Point(0, 100, True), Point(1, 118, False))
    assert [point.y for point in second.points] == [200, 210, 220]
    assert limit.points == (Point(1, 6, None),)


def test_a_field_carries_them_too(readings):
    field = plotted(readings, field=FieldPlan(label="", values="profile", y="time")).field
    assert (field.x, field.y, field.values[1]) == ((1, 2, 3), (1, 2), (200, 210, 220))
    assert field.points[:2] == (Cell(0, 0, 100, True), Cell(0, 1, 118, False))
