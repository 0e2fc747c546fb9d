"""CalComp's basic software for its pen plotters. Lengths are in inches from the present origin."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal

from runtime.drawing import Drawing, Lettering, Point, along
from runtime.faults import Fault

UP, DOWN, FINISH = 3, 2, 999
SAME = 999.0
"""As a coordinate of text, where the last text ended."""

_LONGEST_AXIS = 1000
_STEPS = (1, 2, 4, 5, 8, 10)
_TICK, _NUMERALS, _TITLE, _MARKER = 0.07, 0.105, 0.14, 0.08
# The centred symbols: strokes through points on a grid of 0 to 4, each written as x and y.
_CENTRED = (
    "00 40 44 04 00",
    "10 30 41 43 34 14 03 01 10",
    "24 01 41 24",
    "20 24, 02 42",
    "00 44, 04 40",
    "20 42 24 02 20",
    "20 24 02 42 24",
    "00 44 04 40",
    "04 44 00 40, 12 32",
    "04 22 44, 22 20",
    "11 31 33 13 11, 00 11, 40 31, 44 33, 04 13",
    "20 24, 02 42, 00 44, 04 40",
    "00 44 04 40 00",
    "20 24",
)
CENTRED_SYMBOLS = len(_CENTRED)


class Plotter:
    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.pen = 1
        self.factor = 1.0
        self._origin = self._at = self._after_text = (0.0, 0.0)
        self._is_down = False
        self.begin()

    def begin(self) -> None:
        """A new plot lies further along the roll."""
        x = 0.0 if self._drawing.is_blank else self._drawing.bounds()[2] + 1
        self._origin = self._at = (x, 0.0)
        self.factor = 1.0

    @property
    def position(self) -> Point:
        x, y = ((self._at[n] - self._origin[n]) / (self.factor or 1) for n in (0, 1))
        return x, y

    def plot(self, point: Point, code: int) -> None:
        """A negative code makes the point the origin. One that is not 2 or 3 leaves the pen be."""
        self._is_down = {DOWN: True, UP: False, FINISH % 10: False}.get(
            abs(code) % 10, self._is_down
        )
        there = self._on_paper(point)
        if self._is_down:
            self._drawing.line(self.pen, self._at, there)
        self._at = there
        if code < 0:
            self._origin = there

    def text(self, point: Point, height: float, text: str, angle: float) -> None:
        point = self._continued(point)
        corner = self._on_paper(point)
        self._drawing.letter(Lettering(self.pen, corner, height * self.factor, angle, text))
        self._after_text = along(point, angle, height * len(text))
        self.plot(self._after_text, UP)

    def number(self, point: Point, height: float, value: float, angle: float, places: int) -> None:
        """-1 places leaves out the point, and each one fewer another digit."""
        places = min(max(places, -9), 9)
        exact = Decimal(value).scaleb(min(places + 1, 0))
        rounded = exact.quantize(Decimal(1).scaleb(-max(places, 0)), ROUND_HALF_UP, Context(99))
        self.text(point, height, f"{rounded or abs(rounded):f}" + "." * (places == 0), angle)

    def centred(self, point: Point, height: float, symbol: int, angle: float, code: int) -> None:
        point = self._continued(point)
        self.plot(point, code)
        for stroke in _CENTRED[symbol].split(","):
            for number, (x, y) in enumerate(map(tuple, stroke.split())):
                forward, left = ((int(each) - 2) * height / 4 for each in (x, y))
                self.plot(along(point, angle, forward, left), DOWN if number else UP)
        self.plot(point, UP)

    def axis(
        self, start: Point, angle: float, length: float, title: str, side: int, scale: Point
    ) -> None:
        """`side` is 1 for annotation on the left, or -1. `scale` is a first value and a step."""
        if length > _LONGEST_AXIS:
            raise Fault(f"an axis is at most {_LONGEST_AXIS} inches long")
        first, step = scale
        power = (
            0 if not step or 0.01 <= abs(step) < 99 else math.floor(math.log10(abs(step)) + 1e-6)
        )
        self.plot(start, UP)
        self.plot(along(start, angle, length), DOWN)
        for inch in range(int(length + 1e-4) + 1):
            self.plot(along(start, angle, inch), UP)
            self.plot(along(start, angle, inch, _TICK * side), DOWN)
            value = (first + inch * step) / 10.0**power
            place = along(start, angle, inch - 0.2, 0.2 * side - 0.05)
            self.number(place, _NUMERALS, value, angle, 2)
        title += "  *10" * bool(power)
        place = along(start, angle, (length - _TITLE * len(title)) / 2, 0.45 * side - 0.07)
        self.text(place, _TITLE, title, angle)
        if power:
            self.text(along(self._after_text, angle, 0, 0.1), _NUMERALS, str(power), angle)

    def line(self, points: Sequence[Point], kind: int, symbol: int) -> None:
        """A symbol marks every so many points. With a negative `kind` they are not joined."""
        for number, point in enumerate(points):
            code = DOWN if number and kind >= 0 else UP
            if kind and number % kind == 0:
                self.centred(point, _MARKER, symbol % CENTRED_SYMBOLS, 0, code)
            else:
                self.plot(point, code)

    def _continued(self, point: Point) -> Point:
        x, y = (self._after_text[n] if point[n] == SAME else point[n] for n in (0, 1))
        return x, y

    def _on_paper(self, point: Point) -> Point:
        return self._origin[0] + point[0] * self.factor, self._origin[1] + point[1] * self.factor


def scale_for(values: Sequence[float], length: float, *, falling: bool) -> Point:
    """The value at which an axis starts, and a round step for each inch, so that all fit on it."""
    low, high = min(values, default=0.0), max(values, default=0.0)
    if falling:
        low, high = -high, -low
    length = length if length > 0 else 1.0
    least = ((high - low) or abs(high) or 1.0) / length
    decade = 10.0 ** math.floor(math.log10(least))
    slack = 1e-5
    for step in (decade * times * each for times in (1, 10) for each in _STEPS):
        first = math.floor(low / step + slack) * step
        if step >= least * (1 - slack) and first + step * (length + slack) >= high:
            break
    return (-first, -step) if falling else (first, step)
