"""SLIP's store of list cells, and the routines that reach it, as services.

The store lies apart from the program's variables, whose addresses do not fit in a link. A cell is
two words at rising addresses. Any word serves as an address: its low 15 bits are taken.
"""

from enum import IntEnum, IntFlag
from functools import cached_property

from runtime.faults import Fault
from runtime.ibm704.slip_words import LINK, cell_id, lnkl, lnkr, setdir
from runtime.ibm704.words import SIGN

FIRST_CELL = 0o10000
"""Above 0o6060, the link that three blanks spell: SLIP would take `Y     ` for a list there."""
FIRST_CELLS = 500
DATUM, NAME = 0, 1
"""The IDs of a list's cells. Its header has a higher one."""
_SAME = SIGN
"""Leaves a field alone."""


class Advance(IntFlag):
    """How a reader moves, and what it stops at."""

    ELEMENTS = 1
    NAMES = 2
    LEFT = 4
    LINEAR = 8
    """It enters no sublist."""


class Outcome(IntEnum):
    FOUND = 0
    AT_END = 1
    NEEDS_CELL = 2


class Slip:
    _first_free = _last_free = 0
    _bound = FIRST_CELL + 2 * FIRST_CELLS

    @cached_property
    def _cells(self) -> list[int]:
        return [0] * (LINK + 1)

    def cont(self, address: int) -> int:
        return self._cells[address & LINK]

    def strind(self, word: int, address: int) -> int:
        self._cells[address & LINK] = word
        return word

    def setind(self, kind: int, left: int, right: int, address: int) -> int:
        return self.strind(setdir(kind, left, right, self.cont(address)), address)

    def mrkneg(self, address: int) -> int:
        return self.strind(self.cont(address) | SIGN, address)

    def mrkpos(self, address: int) -> int:
        return self.strind(self.cont(address) & ~SIGN, address)

    def getmem(self) -> int:
        return self._bound

    def memset(self, bound: int) -> int:
        self._bound = bound & LINK
        return 0

    # The free list. Cells are taken from its head, and given back at its tail.

    def initas(self) -> int:
        self._first_free, self._last_free = FIRST_CELL, FIRST_CELL + 2 * (FIRST_CELLS - 1)
        for cell in range(FIRST_CELL, self._last_free + 1, 2):
            self._cells[cell : cell + 2] = cell + 2 if cell < self._last_free else 0, 0
        return 0

    def rcell(self, cell: int) -> int:
        self._give_back(cell, cell)
        return 0

    def listmt(self, name: int) -> int:
        """0 if the list is empty."""
        header = self.cont(name)
        return int(self.cont(header) != header)

    def mtlist(self, name: int) -> int:
        header = self.cont(name)
        if self.listmt(name):
            self.setind(_SAME, lnkl(name), lnkr(name), name)
            self._give_back(lnkr(header), lnkl(header))
        return name

    def is_short_of_cells(self) -> int:
        """The last free cell is never given out. A program may leave out INITAS."""
        if not self._first_free:
            self.initas()
        return int(not lnkr(self._cells[self._first_free]))

    def take_cell(self) -> int:
        cell, self._first_free = self._first_free, lnkr(self._cells[self._first_free])
        return cell

    def clear_cell(self, cell: int) -> int:
        self._cells[cell] = self._cells[cell + 1 & LINK] = 0
        return cell

    def _give_back(self, first: int, last: int) -> None:
        self.setind(_SAME, _SAME, lnkr(first), self._last_free)
        self._last_free = lnkr(last)
        self.setind(_SAME, _SAME, 0, last)

    # A reader is a cell. Its left links lead to where it is and to that list's header, and its
    # right links to the reader that it was on the level above, and to nothing: that is the level.

    def advance(self, how: int, reader: int, spare: int) -> int:
        """Gives an `Outcome`. It takes up the `spare` cell, if one is given, to enter a sublist."""
        at, may_enter = lnkl(self.cont(reader)), not how & Advance.LINEAR
        for _ in range(LINK):
            if may_enter and cell_id(self.cont(at)) == NAME:
                if not spare:
                    return Outcome.NEEDS_CELL.value
                at, spare = self._enter(reader, spare), 0
            at = (lnkl if how & Advance.LEFT else lnkr)(self.cont(at))
            self.setind(_SAME, at, _SAME, reader)
            kind, may_enter = cell_id(self.cont(at)), not how & Advance.LINEAR
            if kind > NAME:
                if how & Advance.LINEAR or not lnkr(self.cont(reader + 1)):
                    return Outcome.AT_END.value
                at, may_enter = self._leave(reader), False
            elif how & (Advance.ELEMENTS if kind == DATUM else Advance.NAMES):
                return Outcome.FOUND.value
        raise Fault("the reader goes round a ring of cells that has no header")

    def datum_at(self, reader: int) -> int:
        return self.cont(lnkl(self.cont(reader)) + 1)

    def _enter(self, reader: int, spare: int) -> int:
        header, level = lnkl(self.datum_at(reader)), lnkr(self.cont(reader + 1))
        for word in (0, 1):
            self.strind(self.cont(reader + word), spare + word)
        self.setind(_SAME, header, spare, reader)
        self.setind(_SAME, header, level + 1, reader + 1)
        return header

    def _leave(self, reader: int) -> int:
        above = lnkr(self.cont(reader))
        for word in (0, 1):
            self.strind(self.cont(above + word), reader + word)
        self.rcell(above)
        return lnkl(self.cont(reader))
