"""Pairs each printed figure with the computed one that stands in its place.

This is sequence alignment by dynamic programming. Passing over computed figures is cheap, since
transcriptions lose lines, but dearer in the middle of a printed line than a changed digit is.
"""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fanfold.comparison.anchors import Anchor, anchors, stretches
from fanfold.comparison.page import UNPAIRED
from fanfold.comparison.scoring import NEVER, Integers, Side, scores

_MISSING = 5
_SKIP_AT_TOP, _SKIP_AT_LINE_START, _SKIP_WHOLE_LINES, _DEAREST_SKIP = 1, 4, 4, 40
# To skip within a printed line, and for each line of the output crossed in doing so. Where the
# layouts differ the output may have more columns, so a skip must cost less than a changed digit.
_IN_LIKE_LAYOUT, _IN_OTHER_LAYOUT = (8, 12), (4, 1)
# Sizes of the table of scores: one that is solved without looking for anchors, and the largest.
_SMALL, _LARGE = 500_000, 4_000_000
_WINDOW, _SETTLED, _SLACK, _PROBE = 256, 192, 128, 8
_DEEPEST, _SEAM = 6, 24


class Box(NamedTuple):
    """Some consecutive figures of each side."""

    top: int
    bottom: int
    left: int
    right: int

    @property
    def rows(self) -> slice:
        return slice(self.top, self.bottom)

    @property
    def columns(self) -> slice:
        return slice(self.left, self.right)

    @property
    def size(self) -> int:
        return (self.bottom - self.top) * (self.right - self.left)


def align(printed: Side, computed: Side) -> list[int]:
    """For each printed figure, the index of its computed one, or `UNPAIRED`."""
    aligner = _Aligner(printed, computed)
    aligner.divide(Box(0, len(printed), 0, len(computed)))
    if _better_in_place(printed, computed, aligner.partners):
        return list(range(len(printed)))
    partners: list[int] = aligner.partners.tolist()
    return partners


def _better_in_place(printed: Side, computed: Side, partners: Integers) -> bool:
    """Two runs that drift apart look more alike when shifted, but the figures have not moved.

    So where every line has as many figures on both sides, a shift must make more figures equal
    than it leaves without a partner.
    """
    if not np.array_equal(printed.starts_line, computed.starts_line):
        return False
    paired = partners != UNPAIRED
    theirs, ours = printed.values, computed.values
    gained = (theirs[paired] == ours[partners[paired]]).sum() - (theirs == ours).sum()
    return bool(gained <= (~paired).sum())


class _Aligner:
    def __init__(self, printed: Side, computed: Side) -> None:
        self._printed, self._computed = printed, computed
        self._theirs, self._ours = printed.values, computed.values
        alike = _laid_out_alike(printed, computed)
        skip, crossing = _IN_LIKE_LAYOUT if alike else _IN_OTHER_LAYOUT
        line = np.cumsum(computed.starts_line, dtype=np.int64)
        self._leaving = crossing * (line - computed.starts_line)
        self._arriving = crossing * line + skip
        self._free = np.zeros_like(line)
        self._between_lines = np.where(computed.starts_line, 0, NEVER)
        self.partners = np.full(len(printed), UNPAIRED)

    def divide(self, box: Box, depth: int = 0) -> None:
        theirs, ours = self._theirs[box.rows], self._ours[box.columns]
        if np.array_equal(theirs, ours):
            self.partners[box.rows] = np.arange(box.left, box.right)
        elif box.size > _SMALL and depth < _DEEPEST and (found := anchors(theirs, ours)):
            corners = [Anchor(0, 0), *found, Anchor(len(theirs), len(ours))]
            for (i, j), (k, m) in pairwise(corners):
                self.divide(Box(box.top + i, box.top + k, box.left + j, box.left + m), depth + 1)
            for i, j in found:
                before = min(_SEAM, i, j)
                if not np.array_equal(theirs[i - before : i + _SEAM], ours[j - before : j + _SEAM]):
                    self._mend(box, box.top + i)
        elif box.size <= _LARGE:
            self._solve(box)
        else:
            self._slide(box)

    def _mend(self, box: Box, seam: int) -> None:
        """Solve again across an anchor, which may be a line out where lines are much alike."""
        top, bottom = max(seam - _SEAM, box.top), min(seam + _SEAM, box.bottom)
        above, below = self.partners[box.top : top], self.partners[bottom : box.bottom]
        left = int(above.max(initial=box.left - 1)) + 1
        right = int(below.min(initial=box.right, where=below != UNPAIRED))
        if (around := Box(top, bottom, left, right)).size <= _LARGE:
            self._solve(around)

    def _slide(self, box: Box) -> None:
        """A long stretch without anchors is repetitive. Solve it a window at a time."""
        probes = stretches(self._theirs[box.rows], 12, _PROBE).tolist()
        places: dict[int, list[int]] = {}
        for place, key in enumerate(stretches(self._ours[box.columns], 12, _PROBE).tolist()):
            places.setdefault(key, []).append(box.left + place)
        top, left = box.top, box.left
        while (rest := Box(top, box.bottom, left, box.right)).size > _SMALL:
            bottom = min(top + _WINDOW, box.bottom)
            surplus = max((box.right - left) - (box.bottom - top), 0)
            sought = [places.get(key, []) for key in probes[top - box.top : bottom - box.top]]
            ahead = min(_reach(sought, left), surplus, _LARGE // _WINDOW)
            right = min(left + bottom - top + ahead + _SLACK, box.right)
            self._solve(Box(top, bottom, left, right), open_end=True)
            settled = bottom if bottom == box.bottom else top + _SETTLED
            top, left = settled, max(left, int(self.partners[top:settled].max()) + 1)
        self._solve(rest)

    def _solve(self, box: Box, *, open_end: bool = False) -> None:
        """With `open_end`, more figures follow the box, so the last column need not be reached."""
        self.partners[box.rows] = UNPAIRED
        if not box.size:
            return
        gains = scores(self._printed, box.rows, self._computed, box.columns)
        height, width = gains.shape
        # By the number of figures taken from each side: the best gain, and the best that does not
        # end by passing over computed figures.
        best = np.empty((height + 1, width + 1), np.int64)
        direct = np.empty_like(best)
        direct[0] = np.iinfo(np.int64).min // 2
        direct[0, 0] = 0
        for row in range(height + 1):
            if row:
                np.subtract(best[row - 1], self._missing(box.top + row - 1), out=direct[row])
                np.maximum(
                    direct[row, 1:], best[row - 1, :-1] + gains[row - 1], out=direct[row, 1:]
                )
            best[row] = direct[row]
            for credit, fee in self._tariffs(box, row):
                skipped = np.maximum.accumulate(direct[row] + credit) - fee
                np.maximum(best[row], skipped, out=best[row])
        self._trace(box, gains, best, direct, int(direct[-1].argmax()) if open_end else width)

    def _trace(self, box: Box, gains: Integers, best: Integers, direct: Integers, end: int) -> None:
        column = end
        for row in range(len(gains), 0, -1):
            if best[row, column] > direct[row, column]:
                column = self._start_of_skip(box, row, direct[row], column)
            if (
                column
                and direct[row, column] == best[row - 1, column - 1] + gains[row - 1, column - 1]
            ):
                column -= 1
                self.partners[box.top + row - 1] = box.left + column

    def _missing(self, figure: int) -> int:
        return 0 if self._printed.optional[figure] else _MISSING

    def _tariffs(self, box: Box, row: int) -> list[tuple[Integers, Integers | int]]:
        """Passing over computed figures costs the least of these.

        Each is a credit for the column where the skip begins, and a fee for the one where it ends.
        """
        columns = slice(box.left, box.right + 1)
        free = self._free[columns]
        if box.top + row == 0:
            return [(free, _SKIP_AT_TOP)]
        if self._printed.starts_line[box.top + row]:
            return [(free, _SKIP_AT_LINE_START)]
        between = self._between_lines[columns]
        return [
            (self._leaving[columns], self._arriving[columns]),
            # A transcription that runs lines together can lose one in the midst of its own.
            (between, _SKIP_WHOLE_LINES - between),
            (free, _DEAREST_SKIP),
        ]

    def _start_of_skip(self, box: Box, row: int, direct: Integers, end: int) -> int:
        gains = [
            direct[:end] + credit[:end] - np.broadcast_to(fee, direct.shape)[end]
            for credit, fee in self._tariffs(box, row)
        ]
        return int(np.max(gains, axis=0).argmax())


def _laid_out_alike(printed: Side, computed: Side) -> bool:
    """Whether two in three of the printout's neighbours on a line are neighbours in the output."""
    theirs, ours = (
        stretches(side.values, 12, 2)[~side.starts_line[1:-1]] for side in (printed, computed)
    )
    return bool(3 * np.isin(theirs, ours).sum() >= 2 * len(theirs))


def _reach(sought: list[list[int]], left: int) -> int:
    """How many computed figures are passed over if each stretch is found at its next place."""
    ahead = 0
    for offset in range(0, len(sought), _PROBE):
        places = sought[offset]
        index = bisect_left(places, left + offset + ahead)
        if index < len(places):
            ahead = places[index] - left - offset
    return ahead
