"""The services behind a site's library: the plotter, the clock and random numbers."""

import math
import time
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from runtime.faults import Fault
from runtime.ibcom import calcomp
from runtime.memory import View
from runtime.numbers import Reals
from runtime.system import System

if TYPE_CHECKING:
    from datetime import datetime

_LONGEST_TEXT = 1000
_FARTHEST = 1e30
_WORD = 1 << 32
_PRIME = (1 << 31) - 1
_RANF_MULTIPLIER, _RANF_SEED = 0o1207264271730565, 0o1274321477413155


class SiteLibrary(System):
    """Reals come and go as REAL*4 words."""

    _reals: Mapping[int, Reals]
    _words: View
    _encode: Callable[[str], bytes]
    _decode: Callable[[bytes], str]
    _readings = 0
    _started: float | None = None
    _rand_seed = 1
    _ranf_seed = _RANF_SEED

    # CalComp's routines.

    def begin_plot(self) -> None:
        self._plotter.begin()

    def plot(self, x: int, y: int, code: int) -> None:
        self._plotter.plot(self._point(x, y), code)

    def plot_factor(self, factor: int) -> None:
        self._plotter.factor = self._value(factor)

    def plot_pen(self, pen: int) -> None:
        self._plotter.pen = pen

    def plot_position(self, part: int) -> int:
        return self._real((*self._plotter.position, self._plotter.factor)[part])

    def plot_symbol(self, x: int, y: int, height: int, text: int, angle: int, count: int) -> None:
        """`text` is an address, or the complement of a symbol's number."""
        point, (size, turn) = self._point(x, y), self._point(height, angle)
        if count > 0 and text >= 0:
            self._plotter.text(point, size, self._text(text, count), turn)
            return
        code = (~text if text < 0 else self._words[text]) & 0xFF
        if count < 0 and code < calcomp.CENTRED_SYMBOLS:
            pen = calcomp.UP if count == -1 else calcomp.DOWN
            self._plotter.centred(point, size, code, turn, pen)
            return
        # CalComp's table for the 360 is EBCDIC without its first bit.
        high, low = (self._decode(bytes([each])) for each in (code | 0x80, code))
        self._plotter.text(point, size, high if high.isascii() and high.isalnum() else low, turn)

    def plot_number(self, x: int, y: int, height: int, value: int, angle: int, places: int) -> None:
        size, number, turn = map(self._value, (height, value, angle))
        self._plotter.number(self._point(x, y), size, number, turn, places)

    def plot_scale(self, array: int, length: int, count: int, stride: int) -> None:
        step = abs(stride) or 1
        values = self._values(array, count, step)
        scale = calcomp.scale_for(values, self._value(length), falling=stride < 0)
        for number, value in enumerate(scale, max(count, 0)):
            self._words[array + 4 * step * number] = self._real(value)

    def plot_axis(
        self, x: int, y: int, text: int, count: int, length: int, angle: int, first: int, step: int
    ) -> None:
        title = self._text(text, abs(count)) if text >= 0 else ""
        turn, inches = self._point(angle, length)
        side, scale = -1 if count < 0 else 1, self._point(first, step)
        self._plotter.axis(self._point(x, y), turn, inches, title, side, scale)

    def plot_line(self, xs: int, ys: int, count: int, stride: int, kind: int, symbol: int) -> None:
        coordinates = []
        for array in (xs, ys):
            *values, first, step = self._values(array, max(count, 0) + 2, abs(stride) or 1)
            if not step:
                raise Fault("LINE finds no scale after its points: call SCALE, or store one there")
            coordinates.append([(each - first) / step for each in values])
        self._plotter.line(list(zip(*coordinates, strict=True)), kind, symbol)

    # The clock. Times are in hundredths of a second.

    def elapsed_time(self) -> int:
        """From the first reading. A fixed clock moves on by one at each, so that a wait ends."""
        self._readings += 1
        if self.devices.clock:
            return self._readings - 1
        self._started = self._started or time.monotonic()
        return int((time.monotonic() - self._started) * 100)

    def time_of_day(self) -> int:
        now = self._now()
        return ((now.hour * 60 + now.minute) * 60 + now.second) * 100 + now.microsecond // 10_000

    def date_part(self, part: int) -> int:
        now = self._now()
        return (now.month, now.day, now.year % 100)[part]

    def store_date(self, address: int) -> None:
        self.memory.write(address, self._encode(f"{self._now():%m/%d/%y}"))

    def store_time(self, address: int) -> None:
        self.memory.write(address, self._encode(f"{self._now():%H:%M:%S}"))

    def store_clock(self, address: int) -> None:
        now = self._now()
        for number, part in enumerate((now.hour, now.minute, now.second)):
            self._words[address + 4 * number] = part

    # Random numbers.

    def randu(self, seed: int) -> int:
        return seed * 65539 % (1 << 31)

    def randu_fraction(self, seed: int) -> int:
        real = self._reals[4]
        return real.multiply(real.from_integer(seed), real.literal(False, 4656613, -16))

    def gauss(self, seed: int, deviation: int, mean: int) -> int:
        real, total = self._reals[4], 0
        for _ in range(12):
            self._words[seed] = following = self.randu(self._words[seed])
            total = real.add(total, self.randu_fraction(following))
        return real.add(real.multiply(real.subtract(total, real.from_integer(6)), deviation), mean)

    def ran(self, seed: int) -> int:
        """DEC's."""
        self._words[seed] = following = (69069 * self._words[seed] + 1) % _WORD
        return self._fraction(following >> 8, 24)

    def urand(self, seed: int) -> int:
        """That of Forsythe, Malcolm and Moler, on a word of 32 bits."""
        self._words[seed] = following = (843314861 * self._words[seed] + 453816693) % (1 << 31)
        return self._fraction(following, 31)

    def irand(self, flag: int) -> int:
        """Park and Miller's. A flag of 1 starts again, and any other but 0 is a new seed."""
        if flag:
            self.seed_rand(0 if flag == 1 else flag)
        self._rand_seed = self._rand_seed * 16807 % _PRIME
        return self._rand_seed

    def rand(self, flag: int) -> int:
        return self._fraction(self.irand(flag) - 1 >> 9, 22)

    def seed_rand(self, seed: int) -> None:
        self._rand_seed = seed % _PRIME or 123459876

    def ranf(self) -> int:
        """Control Data's, on 48 bits."""
        self._ranf_seed = self._ranf_seed * _RANF_MULTIPLIER % (1 << 48)
        return self._fraction(self._ranf_seed >> 24, 24)

    def seed_ranf(self, seed: int) -> None:
        self._ranf_seed = seed | 1

    def location(self, address: int) -> int:
        return address

    @cached_property
    def _plotter(self) -> calcomp.Plotter:
        return calcomp.Plotter(self.devices.drawing)

    def _now(self) -> "datetime":
        from datetime import datetime, timedelta

        if self.devices.clock is None:
            return datetime.now()
        return self.devices.clock + timedelta(milliseconds=10 * self.elapsed_time())

    def _fraction(self, numerator: int, bits: int) -> int:
        real = self._reals[4]
        return real.divide(real.from_integer(numerator), real.from_integer(1 << bits))

    def _value(self, word: int) -> float:
        exact = self._reals[4].layout.exact(word)
        value = math.inf if isinstance(exact, str) else math.ldexp(exact[1], exact[2])
        if value > _FARTHEST:
            raise Fault("the plotter is given a number that is far too large, or no number")
        return -value if exact[0] else value

    def _real(self, value: float) -> int:
        digits, power = f"{min(abs(value), _FARTHEST):.6e}".replace(".", "").split("e")
        return self._reals[4].literal(value < 0, int(digits), int(power) - 6)

    def _point(self, x: int, y: int) -> tuple[float, float]:
        return self._value(x), self._value(y)

    def _values(self, array: int, count: int, stride: int) -> list[float]:
        return [self._value(self._words[array + 4 * stride * each]) for each in range(count)]

    def _text(self, address: int, count: int) -> str:
        return self._decode(self.memory.read(address, min(count, _LONGEST_TEXT)))
