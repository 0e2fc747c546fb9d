"""Turns a plot's figures into the coordinates of a drawing."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

# The templates take the frame's measures from here, also in a browser, which has no NumPy.
if TYPE_CHECKING:
    from fanfold.history.plots import Curve, Field, Plot

WIDTH, HEIGHT = 520, 340
LEFT, RIGHT, TOP, BOTTOM = 66, 496, 14, 292
STYLES = 8
"""How many ways the style sheet has to draw a curve."""
_MOST_VERTICES = 600
_MOST_CELLS_ACROSS = 48
_WIDTH_OF_A_DIGIT = 5.4
# From dark to light, so that the order survives a grey printer and any colour blindness.
_SHADES = ((22, 38, 84), (104, 62, 124), (190, 84, 98), (240, 150, 74), (252, 238, 170))


class Tick(NamedTuple):
    at: float
    text: str


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    start: int
    stop: int
    step: float

    @classmethod
    def around(cls, values: Sequence[float], start: int, stop: int, *, exact: bool) -> Axis:
        """Unless it is `exact`, the axis runs on to round numbers."""
        low, high = min(values), max(values)
        if math.isclose(low, high):
            low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
        decade = 10.0 ** math.floor(math.log10((high - low) / 7))
        step = next(decade * n for n in (1, 2, 5, 10) if (high - low) / (decade * n) <= 7)
        if not exact:
            low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
        return cls(low, high, start, stop, step)

    def __call__(self, value: float) -> float:
        part = (value - self.low) / (self.high - self.low)
        return round(self.start + part * (self.stop - self.start), 1)

    @property
    def ticks(self) -> list[Tick]:
        first = math.ceil(self.low / self.step - 1e-9)
        last = math.floor(self.high / self.step + 1e-9)
        values = (n * self.step for n in range(first, last + 1))
        return [Tick(self(value), f"{value:.8g}".replace("e-0", "e-")) for value in values]


class Dot(NamedTuple):
    x: float
    y: float
    kind: str
    """`equal` or `unequal` for a figure of the printout, `tabled` for one from a typed table."""
    note: str


class Trace(NamedTuple):
    label: str
    vertices: str
    tag: tuple[float, float]
    """Where the curve carries its number."""


class Patch(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    shade: str
    light: bool
    text: str


class Chart(NamedTuple):
    plot: Plot
    x: Axis
    y: Axis
    dots: Sequence[Dot]
    traces: Sequence[Trace] = ()
    patches: Sequence[Patch] = ()
    key: Sequence[tuple[str, str]] = ()
    """For a field: shades, each with the value that it stands for."""

    @property
    def has_room_for_values(self) -> bool:
        return all(
            patch.width > len(patch.text) * _WIDTH_OF_A_DIGIT + 2 and patch.height > 12
            for patch in self.patches
        )


def chart_of(plot: Plot) -> Chart | None:
    """None if the run gave nothing to draw."""
    if plot.field:
        return _field_chart(plot, plot.field)
    places = [place for curve in plot.curves for place in _finite(curve)]
    places += [(point.x, point.y) for curve in plot.curves for point in curve.points]
    if not places:
        return None
    x = Axis.around([place[0] for place in places], LEFT, RIGHT, exact=False)
    y = Axis.around([place[1] for place in places], BOTTOM, TOP, exact=False)
    dots = [
        Dot(x(p.x), y(p.y), _kind(p.equal), f"{p.y:g} at {p.x:g}, from {curve.points_source}")
        for curve in plot.curves
        for p in curve.points
    ]
    return Chart(plot, x, y, dots, traces=list(_traces(plot.curves, x, y)))


def _kind(equal: bool | None) -> str:
    return "tabled" if equal is None else "equal" if equal else "unequal"


def _finite(curve: Curve) -> list[tuple[float, float]]:
    return [place for place in zip(curve.x, curve.y, strict=True) if math.isfinite(sum(place))]


def _traces(curves: Sequence[Curve], x: Axis, y: Axis) -> Iterator[Trace]:
    drawn = [[(x(a), y(b)) for a, b in _thinned(_finite(curve))] for curve in curves]
    tags: list[tuple[float, float]] = []
    for curve, vertices in zip(curves, drawn, strict=True):
        if vertices:
            others = [spot for each in drawn if each is not vertices for spot in _spots(each)]
            tags.append(_clearest(_spots(vertices), others, tags))
            yield Trace(curve.label, " ".join(f"{a},{b}" for a, b in vertices), tags[-1])


def _thinned(places: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Of each run of a long curve its lowest and highest place stay, so that no peak is lost."""
    run = math.ceil(2 * len(places) / _MOST_VERTICES)
    if run <= 2:
        return places
    kept = {0, len(places) - 1}
    for start in range(0, len(places), run):
        indexes = sorted(range(start, min(start + run, len(places))), key=lambda n: places[n][1])
        kept |= {indexes[0], indexes[-1]}
    return [places[index] for index in sorted(kept)]


def _spots(vertices: Sequence[tuple[float, float]], count: int = 24) -> list[tuple[float, float]]:
    """Places spread along a curve, short of its ends."""
    spots = []
    for n in range(1, count) if vertices else ():
        index, part = divmod(n * (len(vertices) - 1) / count, 1)
        (ax, ay), (bx, by) = vertices[int(index)], vertices[min(int(index) + 1, len(vertices) - 1)]
        spots.append((round(ax + (bx - ax) * part, 1), round(ay + (by - ay) * part, 1)))
    return spots


def _clearest(
    spots: Sequence[tuple[float, float]],
    others: Sequence[tuple[float, float]],
    tags: Sequence[tuple[float, float]],
) -> tuple[float, float]:
    """The spot that is clear of the tags so far, and then farthest from the other curves."""

    def room(spot: tuple[float, float]) -> tuple[float, float]:
        from_tags = min((math.dist(spot, tag) for tag in tags), default=math.inf)
        return min(from_tags, 20), min((math.dist(spot, other) for other in others), default=0)

    return max(spots, key=room)


def _field_chart(plot: Plot, field: Field) -> Chart | None:
    values = [value for row in field.values for value in row if math.isfinite(value)]
    if not values:
        return None
    low, high = min(values), max(values)
    # Three digits of the field's range tell its cells apart.
    places = max(2 - math.floor(math.log10(high - low or abs(high) or 1)), 0)
    columns, rows = _bands(field.x), _bands(field.y)
    x = Axis.around([edge for band in columns.values() for edge in band], LEFT, RIGHT, exact=True)
    # The first row is at the top, as it is on the printout.
    y = Axis.around([edge for band in rows.values() for edge in band], TOP, BOTTOM, exact=True)
    patches = []
    for row, (top, bottom) in rows.items():
        for column, (left, right) in columns.items():
            if math.isfinite(value := field.values[row][column]):
                part = (value - low) / (high - low or 1)
                size = round(x(right) - x(left), 1), round(y(bottom) - y(top), 1)
                text = f"{value:.{places}f}"
                patches.append(Patch(x(left), y(top), *size, _shade(part), part > 0.55, text))
    dots = [
        Dot(x(columns[column][1]) - 3, y(rows[row][0]) + 2.8, _kind(equal), f"{value:g}")
        for row, column, value, equal in field.points
        if row in rows and column in columns
    ]
    key = [(_shade(n / 5), f"{low + (high - low) * n / 5:.{places}f}") for n in range(6)]
    return Chart(plot, x, y, dots, patches=patches, key=key)


def _bands(centres: Sequence[float]) -> dict[int, tuple[float, float]]:
    """By index, the edges of the rows or columns that are drawn."""
    every = math.ceil(len(centres) / _MOST_CELLS_ACROSS)
    indexes = sorted(range(0, len(centres), every), key=centres.__getitem__)
    kept = [centres[index] for index in indexes]
    inner = [(a + b) / 2 for a, b in pairwise(kept)]
    if not inner:
        return {indexes[0]: (kept[0] - 0.5, kept[0] + 0.5)}
    edges = [2 * kept[0] - inner[0], *inner, 2 * kept[-1] - inner[-1]]
    return dict(zip(indexes, pairwise(edges), strict=True))


def _shade(part: float) -> str:
    index, rest = divmod(min(part, 0.9999) * (len(_SHADES) - 1), 1)
    pairs = zip(_SHADES[int(index)], _SHADES[int(index) + 1], strict=True)
    return "#" + "".join(f"{round(a + (b - a) * rest):02x}" for a, b in pairs)
