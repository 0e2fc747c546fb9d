"""Sets of small ordinals, held as windows of 64 members."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import Any

from runtime.memory import Cell
from runtime.primitives import low_product
from transpile.hosted.places import Shape
from transpile.hosted.storage import Int, Storage

WINDOW = 64
_BITS = Cell("window", 8, signed=True)
_NO_ROOM = "a set has no room for this member"


def run_in_window(first: int, last: int) -> int:
    """The bits from `first` to `last`, as far as they lie from 0 to 63."""
    if first > last or first > 63 or last < 0:
        return 0
    above = 0 if last >= 63 else -2 << last
    return -1 << max(first, 0) & ~above


class Members:
    """Its windows begin at member 0, and every set of one program has as many."""

    __slots__ = ("storage", "windows")

    def __init__(self, storage: Storage, windows: Sequence[Int]) -> None:
        self.storage, self.windows = storage, tuple(windows)

    @classmethod
    def of(cls, storage: Storage, *members: Any) -> "Members":
        """Each is an ordinal, or a pair for a range."""
        steps, windows = storage.steps, [0] * storage.windows
        for member in members:
            first, last = member if isinstance(member, tuple) else (member, member)
            outside = (first < 0) | (last >= WINDOW * len(windows))
            steps.fail_if((first <= last) & outside, _NO_ROOM)
            for number, base in enumerate(range(0, WINDOW * len(windows), WINDOW)):
                windows[number] |= steps.apply(run_in_window, first - base, last - base)
        return cls(storage, windows)

    def _each(self, other: "Members", combine: Callable[[Int, Int], Int]) -> "Members":
        return Members(self.storage, [*map(combine, self.windows, other.windows)])

    def __or__(self, other: "Members") -> "Members":
        return self._each(other, or_)

    def __and__(self, other: "Members") -> "Members":
        return self._each(other, lambda a, b: a & b)

    def __sub__(self, other: "Members") -> "Members":
        return self._each(other, lambda a, b: a & ~b)

    def __le__(self, other: "Members") -> Any:
        return reduce(or_, (self - other).windows) == 0

    def __ge__(self, other: "Members") -> Any:
        return other <= self

    def __eq__(self, other: Any) -> Any:
        return (self <= other) & (other <= self)

    def __ne__(self, other: Any) -> Any:
        return (self == other) == 0

    def __contains__(self, member: Int) -> Any:
        choose = self.storage.steps.choose
        chosen = (choose(member >> 6 == n, window, 0) for n, window in enumerate(self.windows))
        return reduce(or_, chosen) >> (member & WINDOW - 1) & 1 != 0


def _moved_up(bits: int, places: int) -> int:
    return low_product(bits, 1 << places) if places < WINDOW else 0


def _moved_down(bits: int, places: int) -> int:
    if not 0 < places < WINDOW:
        return 0 if places else bits
    return bits >> places & (1 << WINDOW - places) - 1


class SetOf(Shape):
    """In storage its first bit is the member `low`, so each cell may lie across two windows."""

    def __init__(self, storage: Storage, low: int, size: int) -> None:
        super().__init__(storage, size)
        self._first, self._shift = divmod(low, WINDOW)
        self._offsets = range(0, size, _BITS.size)

    def load(self, address: Int) -> Members:
        steps, windows = self.storage.steps, [0] * (self.storage.windows + 1)
        for number, offset in enumerate(self._offsets, self._first):
            bits = steps.load(_BITS, address + offset)
            windows[number] |= steps.apply(_moved_up, bits, self._shift)
            windows[number + 1] |= steps.apply(_moved_down, bits, WINDOW - self._shift)
        return Members(self.storage, windows[:-1])

    def store(self, address: Int, value: Members) -> None:
        steps, windows = self.storage.steps, [*value.windows, 0]
        for number, offset in enumerate(self._offsets, self._first):
            below = steps.apply(_moved_down, windows[number], self._shift)
            above = steps.apply(_moved_up, windows[number + 1], WINDOW - self._shift)
            steps.store(_BITS, address + offset, below | above)
        steps.fail_if(self.load(address) != value, _NO_ROOM)
