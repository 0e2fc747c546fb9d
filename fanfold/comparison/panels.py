"""Finds tables that are set side by side, and gives the order in which to read their figures.

A figure that the other file has just once shows where it belongs. A gutter is where several lines
jump over the same part of the other file. Only whole panels move: within one, the order must hold.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fanfold.comparison.anchors import lone, stretches
from fanfold.comparison.scoring import Integers, Side

_NOWHERE = -1


class _Piece(NamedTuple):
    """The part of a line that is a line of the other file."""

    offset: int
    home: int
    """The other file's line, counting those with figures."""
    width: int


@dataclass
class _Block:
    top: int
    bottom: int
    gutters: list[list[int]]
    """For each: the last home on its left, the first on its right, and how many lines jump it."""

    def panel_of(self, line: int, piece: _Piece) -> int:
        """What belongs in a gutter goes to the right if above the block, else to the left."""
        above = line < self.top
        return sum(piece.home > (left if above else right - 1) for left, right, _ in self.gutters)


def reading_order(side: Side, other: Side, columns: Sequence[int]) -> Integers | None:
    """The figures' indexes panel by panel, or None if the page has no panels."""
    starts: list[int] = np.flatnonzero(side.starts_line).tolist()
    pieces = _pieces(side, other)
    blocks = list(_blocks(pieces))
    if not blocks:
        return None
    order = np.arange(len(side))
    floor = 0
    for block, ceiling in zip(blocks, [*(b.top for b in blocks[1:]), len(starts) - 1], strict=True):
        layout = _Layout(block, pieces, starts, columns)
        top, bottom = block.top, block.bottom + 1
        while top > floor and layout.reaches_up(top - 1):
            top -= 1
        while bottom < ceiling and layout.reaches_down(bottom):
            bottom += 1
        panels = [panel for line in range(top, bottom) for panel in layout.panels(line)]
        order[starts[top] : starts[bottom]] = starts[top] + np.argsort(panels, kind="stable")
        floor = bottom
    return order


def _homes(side: Side, other: Side) -> Integers:
    """For each figure, the only one in the other file that it can be, alone or with those after."""
    order = np.argsort(other.values)
    values, reach = other.values[order], side.units * 0.500001
    low = np.searchsorted(values, side.values - reach)
    high = np.searchsorted(values, side.values + reach, "right")
    homes = np.where(high - low == 1, order[np.minimum(low, len(order) - 1)], _NOWHERE)
    line = np.cumsum(side.starts_line)
    for length in (2, 3, 5) if 4 * (homes == _NOWHERE).sum() > len(homes) else ():
        keys = stretches(side.values, 12, length)
        sought, places = lone(stretches(other.values, 12, length))
        if len(sought):
            at = np.minimum(np.searchsorted(sought, keys), len(sought) - 1)
            within = line[: len(keys)] == line[length - 1 :][: len(keys)]
            found = np.flatnonzero((sought[at] == keys) & within & (homes[: len(keys)] == _NOWHERE))
            homes[found] = places[at[found]]
    return homes


def _pieces(side: Side, other: Side) -> dict[int, list[_Piece]]:
    """By line. More than half of a piece must agree with its home, or the likeness is chance."""
    if not len(other):
        return {}
    starts, their_starts = np.flatnonzero(side.starts_line), np.flatnonzero(other.starts_line)
    homes = _homes(side, other)
    at = np.flatnonzero(homes != _NOWHERE)
    line = np.cumsum(side.starts_line)[at] - 1
    home = np.cumsum(other.starts_line)[homes[at]] - 1
    first, width = at - (homes[at] - their_starts[home]), np.diff(their_starts)[home]
    fits = (first >= starts[line]) & (first + width <= starts[line + 1])
    found = np.unique(np.stack([line, first, home, width], axis=1)[fits], axis=0)
    values, reach, theirs = side.values, side.units * 0.500001, other.values
    pieces: dict[int, list[_Piece]] = {}
    for row, start, place, count in found.tolist():
        span = slice(start, start + count)
        agreeing = np.abs(values[span] - theirs[their_starts[place] :][:count]) <= reach[span]
        before, offset = pieces.setdefault(row, []), start - int(starts[row])
        clear = not before or before[-1].offset + before[-1].width <= offset
        if clear and 2 * np.count_nonzero(agreeing) > count:
            before.append(_Piece(offset, place, count))
    return pieces


def _blocks(pieces: dict[int, list[_Piece]]) -> Iterator[_Block]:
    """Runs of lines whose jumps have a gutter in common."""
    block = _Block(0, 0, [])
    for line, row in [*pieces.items(), (_NOWHERE, [])]:
        jumps = [(a.home, b.home) for a, b in pairwise(row) if b.home > a.home + 1]
        if line != _NOWHERE and not jumps:
            continue
        shared = [
            next((each for each in block.gutters if max(left, each[0]) < min(right, each[1])), None)
            for left, right in jumps
        ]
        if not any(shared):
            block.gutters = sorted(each for each in block.gutters if each[2] > 1)
            if block.gutters:
                yield block
            block = _Block(line, line, [])
        block.bottom = line
        for (left, right), gutter in zip(jumps, shared, strict=True):
            if gutter:
                gutter[:] = max(left, gutter[0]), min(right, gutter[1]), gutter[2] + 1
            else:
                block.gutters.append([left, right, 1])


class _Layout:
    """Where the lines of a block are cut: as most of them are, if they have as many figures."""

    def __init__(
        self,
        block: _Block,
        pieces: dict[int, list[_Piece]],
        starts: Sequence[int],
        columns: Sequence[int],
    ) -> None:
        self._block, self._pieces, self._starts, self._columns = block, pieces, starts, columns
        lines = range(block.top, block.bottom + 1)
        whole = {
            line: (self._count(line), cuts)
            for line in lines
            if len(cuts := self._own_cuts(line)) == len(block.gutters)
        }
        usual = Counter(whole.values()).most_common(1)
        self._width, self._cuts = usual[0][0] if usual else (0, ())
        model = next((line for line in whole if whole[line] == usual[0][0]), 0)
        self._edges = [
            (columns[starts[model] + cut - 1] + columns[starts[model] + cut]) / 2
            for cut in self._cuts
        ]

    def panels(self, line: int) -> list[int]:
        count, row = self._count(line), self._pieces.get(line)
        columns = self._columns[self._starts[line] : self._starts[line + 1]]
        if count == self._width or (
            count in self._cuts and not row and columns[0] < self._edges[0]
        ):
            return [bisect_right(self._cuts, at) for at in range(count)]
        panels = [bisect_left(self._edges, column) for column in columns]
        for piece in row or ():
            panel, stop = self._block.panel_of(line, piece), piece.offset + piece.width
            panels[: piece.offset] = [
                min(each, max(panel - 1, 0)) for each in panels[: piece.offset]
            ]
            panels[piece.offset :] = [panel] * piece.width + [
                max(each, panel) for each in panels[stop:]
            ]
        return panels

    def reaches_up(self, line: int) -> bool:
        panels = self._known_panels(line)
        return any(panels) if panels and self._count(line) != self._width else self._is_row(line)

    def reaches_down(self, line: int) -> bool:
        panels = self._known_panels(line)
        return panels[0] < len(self._block.gutters) if panels else self._is_row(line)

    def _is_row(self, line: int) -> bool:
        return self._count(line) in (self._width, *self._cuts)

    def _known_panels(self, line: int) -> list[int]:
        return [self._block.panel_of(line, piece) for piece in self._pieces.get(line, ())]

    def _own_cuts(self, line: int) -> tuple[int, ...]:
        panel_of, row = self._block.panel_of, self._pieces.get(line, ())
        return tuple(b.offset for a, b in pairwise(row) if panel_of(line, a) < panel_of(line, b))

    def _count(self, line: int) -> int:
        return self._starts[line + 1] - self._starts[line]
