"""Keeps a wrong figure from passing because a neighbour that the printout lost has its value.

The alignment goes by likeness. Where it has passed over computed figures, this looks at the words
and the columns, and gives each printed figure the partner that stands in its place.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from fanfold.comparison.figures import Figure, words_between
from fanfold.comparison.page import UNPAIRED, Page

# How far a namesake is looked for, in figures of the output.
_NEAR = 2000


def put_in_place(paper: Page, output: Page, partners: list[int]) -> None:
    if len(partners) - partners.count(UNPAIRED) < len(output.figures):
        places = _Places(paper, output, partners)
        places.follow_columns()
        places.follow_words()
        places.follow_labels()
        places.follow_margins()


def runs_of_lines(figures: Sequence[Figure]) -> Iterator[range]:
    """The indexes of the figures on each line."""
    start = 0
    for _, together in groupby(figures, lambda figure: figure.row):
        stop = start + len(list(together))
        yield range(start, stop)
        start = stop


class _Places:
    def __init__(self, paper: Page, output: Page, partners: list[int]) -> None:
        self._paper, self._output, self._partners = paper, output, partners
        self._taken = set(partners)
        self._line_of = [line for line in runs_of_lines(output.figures) for _ in line]
        self._lines = [
            line for line in runs_of_lines(paper.figures) if UNPAIRED not in self._of(line)
        ]

    def follow_columns(self) -> None:
        """A printed line is one line of the output, and takes the columns that its like take."""
        patterns = defaultdict[int, Counter[tuple[int, ...]]](Counter)
        for line in self._lines:
            found = self._of(line)
            home = self._line_of[found[0]]
            patterns[len(home)][tuple(each - home.start for each in found)] += 1
        usual = {
            width: pattern
            for width, seen in patterns.items()
            for pattern, count in seen.most_common(1)
            if count > 1 and 3 * count >= 2 * seen.total() and pattern[-1] < width
        }
        for line in self._lines:
            found = self._of(line)
            if found == list(self._line_of[found[0]]):
                continue
            has_gap = found[-1] - found[0] >= len(line)
            for home, _ in Counter(self._line_of[each] for each in found).most_common():
                whole = has_gap and len(line) == len(home)
                pattern = range(len(home)) if whole else usual.get(len(home), ())
                if len(pattern) == len(line) and self._move(line, [home[at] for at in pattern]):
                    break

    def follow_words(self) -> None:
        """A line belongs with the one that has its words."""
        for line in self._lines:
            words = (free := self._free_around(line)) and _words(self._paper, line)
            if not words or words == _words(self._output, self._line_of[self._partners[line[0]]]):
                continue
            for home in dict.fromkeys(self._line_of[each] for each in free):
                alike = len(home) == len(line) and _words(self._output, home) == words
                if alike and self._move(line, home):
                    break

    def follow_labels(self) -> None:
        """A figure belongs with the one that has the same words before it."""
        for at, partner in enumerate(self._partners):
            alone = range(at, at + 1)
            if partner == UNPAIRED or not (free := self._free_around(alone)):
                continue
            label = _label(self._paper, at)
            if label and not _label(self._output, partner).endswith(label):
                namesakes = (each for each in free if _label(self._output, each).endswith(label))
                if (namesake := next(namesakes, None)) is not None:
                    self._move(alone, [namesake])

    def follow_margins(self) -> None:
        """Where the printout keeps the output's spacing, a figure belongs with the one above it."""
        theirs, ours = self._paper.figures, self._output.figures
        shifts = [
            [theirs[at].stop - ours[self._partners[at]].stop for at in line] for line in self._lines
        ]
        counts = Counter(shift for line in shifts for shift in line)
        for usual, count in counts.most_common(1):
            for line, found in zip(self._lines, shifts, strict=True):
                astray = [at for at, shift in zip(line, found, strict=True) if shift != usual]
                if len(astray) == 1 < len(line) and 4 * count >= 3 * counts.total():
                    at = astray[0]
                    for each in self._line_of[self._partners[at]]:
                        if theirs[at].stop - ours[each].stop == usual:
                            self._move(range(at, at + 1), [each])

    def _of(self, line: range) -> list[int]:
        return self._partners[line.start : line.stop]

    def _free_around(self, line: range) -> list[int]:
        """The computed figures that were passed over just before and after these, nearest first."""
        free = []
        for at, step in ((self._partners[line[0]], -1), (self._partners[line[-1]], 1)):
            for distance in range(1, _NEAR):
                each = at + step * distance
                if each in self._taken or not 0 <= each < len(self._line_of):
                    break
                free.append((distance, each))
        return [each for _, each in sorted(free)]

    def _move(self, line: range, wanted: Sequence[int]) -> bool:
        """Unless another printed figure has one of those places."""
        found = self._of(line)
        if any(each in self._taken and each not in found for each in wanted):
            return False
        self._taken.difference_update(found)
        self._taken.update(wanted)
        self._partners[line.start : line.stop] = wanted
        return True


def _words(page: Page, line: range) -> str:
    figures = page.figures[line.start : line.stop]
    return words_between(page.lines[figures[0].row], figures)


def _label(page: Page, at: int) -> str:
    """The words between a figure and the one before it on its line."""
    figure, before = page.figures[at], page.figures[max(at - 1, 0)]
    start = before.stop if at and before.row == figure.row else 0
    return words_between(page.lines[figure.row][start : figure.start], ())
