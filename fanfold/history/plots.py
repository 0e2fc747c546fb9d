"""The data for an entry's plots: the run's curves and fields, with the historical figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fanfold.history.expressions import Array, ExpressionError, Lookup, evaluate
from originals.entries import CurvePlan, FieldPlan, PlotPlan


class Point(NamedTuple):
    """A historical figure on a curve."""

    x: float
    y: float
    equal: bool | None
    """Whether the run gives it; None for a figure from a typed table, which is not judged."""


class Cell(NamedTuple):
    """A historical figure in a field. Rows and columns are counted from 0."""

    row: int
    column: int
    value: float
    equal: bool


@dataclass(frozen=True)
class Curve:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    points: tuple[Point, ...]
    points_source: str


@dataclass(frozen=True)
class Field:
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    values: tuple[tuple[float, ...], ...]
    """A row for each y."""
    points: tuple[Cell, ...]


@dataclass(frozen=True)
class Plot:
    title: str
    x_title: str
    y_title: str
    curves: tuple[Curve, ...]
    field: Field | None


@dataclass(frozen=True)
class Plotter:
    computed: Lookup
    historical: Lookup

    def plot(self, plan: PlotPlan) -> Plot:
        curves = tuple(curve for each in plan.curves for curve in self._curves(each))
        field = self._field(plan.field) if plan.field else None
        return Plot(plan.title, plan.x_title, plan.y_title, curves, field)

    def _curves(self, plan: CurvePlan) -> Iterator[Curve]:
        x = evaluate(plan.x, self.computed)
        rows, printed_rows = map(np.atleast_2d, self._both(plan.y))
        numbers = evaluate(plan.each, self.computed) if plan.each else np.arange(len(rows)) + 1
        if not x.size or rows.shape != (numbers.size, x.size):
            raise ExpressionError(f"{plan.y} does not have a figure for each of {plan.x}")
        xs = _floats(x)
        tabled = [Point(*point, equal=None) for point in plan.points]
        for number, row, printed in zip(numbers.flat, rows, printed_rows, strict=True):
            points = [
                Point(xs[at], float(printed[at]), bool(printed[at] == row[at]))
                for at in np.flatnonzero(np.isfinite(printed))
            ]
            label = plan.label.replace("{}", f"{number:g}")
            source = plan.points_source or ("the printout" if points else "")
            yield Curve(label, xs, _floats(row), (*points, *tabled), source)

    def _field(self, plan: FieldPlan) -> Field:
        values, printed = self._both(plan.values)
        if values.ndim != 2:
            raise ExpressionError(f"{plan.values} is not a table")
        y, x = (
            evaluate(axis, self.computed) if axis else np.arange(length) + 1
            for axis, length in zip((plan.y, plan.x), values.shape, strict=True)
        )
        if values.shape != (y.size, x.size):
            raise ExpressionError(f"{plan.values} does not fit its coordinates")
        cells = tuple(
            Cell(row, at, float(printed[row, at]), bool(printed[row, at] == values[row, at]))
            for row, at in np.argwhere(np.isfinite(printed)).tolist()
        )
        return Field(plan.label, _floats(x), _floats(y), tuple(map(_floats, values)), cells)

    def _both(self, expression: str) -> tuple[Array, Array]:
        """From the run's figures, and from the printout's. A constant has nothing historical."""
        used: list[str] = []

        def historical(name: str) -> Array:
            used.append(name)
            return self.historical(name)

        computed = evaluate(expression, self.computed)
        printed = evaluate(expression, historical, subscripts=self.computed)
        return computed, printed if used else np.full(computed.shape, np.nan)


def _floats(values: Array) -> tuple[float, ...]:
    return tuple(map(float, values.flat))
