"""The heap's account, which lies in storage so that compiled code can keep it.

A block is a whole number of granules. The account has a cell for each granule: the length of the
block in use that begins there, or else, negated, the next freed block of the same length. Blocks
are cut from one gap at a time. `Heap` is asked only when that gap is too small.
"""

from array import array
from typing import NamedTuple

from runtime.memory import Cell, Memory

GRANULE = 16
"""In bytes."""
TALLY = Cell("tally", 4, signed=True)


class Plan(NamedTuple):
    """Where a heap lies. A pointer p leads to `address + p * scale`, and 0 is nil."""

    address: int
    scale: int
    first: int
    """The lowest pointer that is given out."""
    granules: int
    account: int
    """The address of the account, which takes `account_size` bytes."""
    longest: int
    """The granules of the largest block."""

    @property
    def step(self) -> int:
        """From the pointer to one granule to that to the next."""
        return GRANULE // self.scale

    @property
    def end(self) -> int:
        return self.first + self.granules * self.step

    @property
    def top(self) -> int:
        """The address of the pointer to the gap's start."""
        return self.account

    @property
    def limit(self) -> int:
        """The same for its end."""
        return self.account + TALLY.size

    @property
    def freed(self) -> int:
        """The address of the block last freed, for each length from 0."""
        return self.account + 2 * TALLY.size

    @property
    def blocks(self) -> int:
        """The address of the first granule's cell."""
        return self.freed + (self.longest + 1) * TALLY.size

    @property
    def account_size(self) -> int:
        return self.blocks + self.granules * TALLY.size - self.account


def granules_for(size: int) -> int:
    return -(-size // GRANULE) or 1


class Heap:
    def __init__(self, memory: Memory, plan: Plan) -> None:
        self._memory = memory
        self._tally = memory.view(TALLY)
        self._plan = plan
        self._gaps = [(plan.first, plan.end)]
        self._is_stack = True
        """Whether nothing is in use above the gap."""

    def find_room(self, length: int) -> int:
        """Take up a gap that holds so many granules, and give its start; 0 if there is none."""
        if not (start := self._next_gap(length)):
            self._gather()
            start = self._next_gap(length)
        return start

    def mark(self) -> int:
        """A pointer above every block in use, from which new blocks will be cut."""
        if not self._is_stack:
            self._gather()
            self._gaps = [each for each in self._gaps if each[1] == self._plan.end]
            self._is_stack = True
        if self._gaps:
            self._take_up(*self._gaps.pop())
        return self._tally[self._plan.top]

    def release(self, mark: int) -> None:
        """Free every block from a mark up. What is no mark is let pass."""
        plan = self._plan
        end = self._tally[plan.top] if self._is_stack else plan.end
        if plan.first <= mark <= end and not (mark - plan.first) % plan.step:
            self._clear(self._cell(mark), self._cell(end))
            self._clear(plan.freed, plan.blocks)
            self._gaps, self._is_stack = [], True
            self._take_up(mark, plan.end)

    def _next_gap(self, length: int) -> int:
        """The highest first. Those that are too small are passed over."""
        while self._gaps:
            start, end = self._gaps.pop()
            if end - start >= length * self._plan.step:
                self._take_up(start, end)
                return start
        return 0

    def _take_up(self, start: int, end: int) -> None:
        self._tally[self._plan.top], self._tally[self._plan.limit] = start, end

    def _gather(self) -> None:
        """Join all free granules into gaps."""
        plan = self._plan
        lengths = array("i", self._memory.read(plan.blocks, plan.granules * TALLY.size))
        self._clear(plan.freed, plan.blocks)
        self._take_up(plan.end, plan.end)
        self._gaps, self._is_stack = [], False
        free = plan.first
        for granule, length in enumerate(lengths):
            if length > 0:
                pointer = plan.first + granule * plan.step
                if pointer > free:
                    self._gaps.append((free, pointer))
                free = pointer + length * plan.step
        if free < plan.end:
            self._gaps.append((free, plan.end))

    def _cell(self, pointer: int) -> int:
        return self._plan.blocks + (pointer - self._plan.first) // self._plan.step * TALLY.size

    def _clear(self, start: int, end: int) -> None:
        self._memory.write(start, bytes(end - start))
