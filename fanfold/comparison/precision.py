"""How finely a printed figure is to be taken, where its column says more than its own digits.

A spreadsheet drops the zeros that end a figure, and the 360 prints a zero as `0.0` in any field.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property

from fanfold.comparison.figures import words_between
from fanfold.comparison.neighbours import runs_of_lines
from fanfold.comparison.numerals import last_place, numeral, padded
from fanfold.comparison.page import UNPAIRED, Page

_Column = tuple[object, ...]
_SAMPLE = 20
_TITLE = re.compile(r"[^\W\d_]{2}")


class Precisions:
    """A column is one field of the output's like lines, wherever the printout has them."""

    def __init__(self, paper: Page, output: Page, partners: Sequence[int]) -> None:
        self._paper, self._output, self._partners = paper, output, partners
        self._rules: dict[_Column, Callable[[Decimal], int] | None] = {}

    def refined(self, at: int, printed: Decimal, computed: Decimal) -> Decimal:
        """The printed figure, with the zeros that it must be taken to end in."""
        column = self._columns[self._partners[at]]
        if column not in self._rules:
            self._rules[column] = _rule([theirs for theirs, _ in self._members[column]])
        rule = self._rules[column]
        if not printed:
            scaled = re.search("[ED]", self._paper.figures[at].text, re.IGNORECASE)
            # Only a column that is seen to be rounded lets 0.0 stand for something small.
            if scaled or (last_place(printed) >= -1 and not self._is_rounded(column)):
                return padded(printed, last_place(computed))
        return padded(printed, max(rule(computed), last_place(computed))) if rule else printed

    def _is_rounded(self, column: _Column) -> bool:
        return any(
            theirs != numeral(ours).value for theirs, ours in self._members[column][:_SAMPLE]
        )

    @cached_property
    def _columns(self) -> list[_Column]:
        """For each computed figure. A row of numbers that has no like is a column to itself."""
        figures, lines = self._output.figures, self._output.lines
        shapes, table, last = [], 0, 0
        for line in runs_of_lines(figures):
            row = figures[line[0]].row
            # Rows without words are of one table until a title comes.
            table += any(map(_TITLE.search, lines[last + 1 : row]))
            words = words_between(lines[row], figures[line.start : line.stop])
            shapes.append((line, (words or table, len(line))))
            last = row
        likes = Counter(shape for _, shape in shapes)
        return [
            (shape, at - line.start, _decimals(figures[at].text))
            if likes[shape] > 1 or isinstance(shape[0], str)
            else (line, _decimals(figures[at].text))
            for line, shape in shapes
            for at in line
        ]

    @cached_property
    def _members(self) -> dict[_Column, list[tuple[Decimal, str]]]:
        """Each column's printed figures with their partners. A zero shows no precision."""
        members = defaultdict(list)
        for figure, partner in zip(self._paper.figures, self._partners, strict=True):
            if partner != UNPAIRED and (value := numeral(figure.text).value):
                members[self._columns[partner]].append((value, self._output.figures[partner].text))
        return members


def _decimals(text: str) -> int:
    return len(text.partition(".")[2])


def _rule(members: Sequence[Decimal]) -> Callable[[Decimal], int] | None:
    """The last place that the column gives a value: so many decimals, or so many digits."""
    if not members:
        return None
    places = Counter(map(last_place, members))
    digits = Counter(each.adjusted() - last_place(each) for each in members)
    if max(digits.values()) > max(places.values()):
        most = _finest(sorted(digits.elements(), reverse=True))
        return lambda value: value.adjusted() - most
    place = _finest(sorted(places.elements()))
    return lambda _: place


def _finest(measures: Sequence[int]) -> int:
    """That which a quarter of the column reaches, so that one stray digit does not set it."""
    return measures[(len(measures) - 1) // 4]
