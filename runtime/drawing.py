"""What a pen plotter has drawn, and the same as SVG. Lengths are in inches, and y runs upward."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from runtime.faults import Fault

MOST_MARKS = 1_000_000
"""Points and characters."""

Point = tuple[float, float]

_INKS = ("#1a1a1a", "#c62828", "#1565c0", "#2e7d32")
_UNITS = 100
_MARGIN = 0.25
_CAPITALS = 0.72
"""The height of a typeface's capitals, as a part of its size."""
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


class Stroke(NamedTuple):
    pen: int
    points: list[Point]


class Lettering(NamedTuple):
    """Each character is as wide as it is high."""

    pen: int
    corner: Point
    height: float
    angle: float
    """In degrees, anticlockwise."""
    text: str


def along(start: Point, angle: float, forward: float, left: float = 0.0) -> Point:
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return start[0] + forward * cos - left * sin, start[1] + forward * sin + left * cos


class Drawing:
    def __init__(self) -> None:
        self.strokes: list[Stroke] = []
        self.lettering: list[Lettering] = []
        self._marks = 0

    @property
    def is_blank(self) -> bool:
        return not self._marks

    def line(self, pen: int, start: Point, end: Point) -> None:
        self._count(1)
        last = self.strokes[-1] if self.strokes else None
        if last and last.pen == pen and last.points[-1] == start:
            last.points.append(end)
        else:
            self.strokes.append(Stroke(pen, [start, end]))

    def letter(self, lettering: Lettering) -> None:
        if lettering.text.strip() and lettering.height > 0:
            self._count(len(lettering.text))
            self.lettering.append(lettering)

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top, with a margin."""
        xs, ys = zip(*self._points(), strict=True) if self._marks else ((0.0,), (0.0,))
        return min(xs) - _MARGIN, min(ys) - _MARGIN, max(xs) + _MARGIN, max(ys) + _MARGIN

    def svg(self) -> str:
        left, bottom, right, top = self.bounds()
        corner = f"{_length(left)} {_length(-top)}"
        width, height = _length(right - left), _length(top - bottom)
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{right - left:.2f}in"'
            f' height="{top - bottom:.2f}in" viewBox="{corner} {width} {height}" role="img"'
            ' aria-label="The plotter\'s drawing">',
            f'<path d="M{corner}h{width}v{height}h-{width}z" fill="#fff"/>',
            '<g fill="none" stroke-width="1.2" stroke-linecap="round" stroke-linejoin="round">',
            *map(_polyline, self.strokes),
            '</g><g font-family="monospace">',
            *map(_text, self.lettering),
            "</g></svg>\n",
        ]
        return "\n".join(lines)

    def _points(self) -> Iterator[Point]:
        for stroke in self.strokes:
            yield from stroke.points
        for _, corner, height, angle, text in self.lettering:
            for forward in (0, height * len(text.rstrip())):
                yield from (along(corner, angle, forward, left) for left in (0, height))

    def _count(self, marks: int) -> None:
        if self._marks + marks > MOST_MARKS:
            raise Fault(f"the drawing has more than {MOST_MARKS:,} points and characters")
        self._marks += marks


def _length(inches: float) -> str:
    return f"{round(inches * _UNITS, 1) + 0.0:.1f}".removesuffix(".0")


def _ink(pen: int) -> str:
    return _INKS[(pen - 1) % len(_INKS)]


def _polyline(stroke: Stroke) -> str:
    points = " ".join(f"{_length(x)},{_length(-y)}" for x, y in stroke.points)
    return f'<polyline stroke="{_ink(stroke.pen)}" points="{points}"/>'


def _text(lettering: Lettering) -> str:
    pen, (x, y), height, angle, text = lettering
    text = "".join(each if each.isprintable() else " " for each in text).rstrip()
    return (
        f'<text transform="translate({_length(x)} {_length(-y)}) rotate({-angle + 0.0:.4g})"'
        f' font-size="{_length(height / _CAPITALS)}" textLength="{_length(height * len(text))}"'
        f' fill="{_ink(pen)}" xml:space="preserve">{text.translate(_ESCAPES)}</text>'
    )
