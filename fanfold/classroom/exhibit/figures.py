"""The rows that set the historical figures, ours and those of IEEE arithmetic side by side."""

from collections.abc import Sequence
from itertools import zip_longest
from os.path import commonprefix
from typing import NamedTuple

from fanfold.comparison.outcomes import ComparedFigure, Counts, DiffResult
from fanfold.jobs.messages import printable

MOST_ROWS = 1000
_MOST_LINES = 100
_WIDEST_LINE = 200


class FigureRow(NamedTuple):
    ours: ComparedFigure
    ieee: ComparedFigure | None

    @property
    def agreed(self) -> bool:
        return all(figure.verdict == "equal" for figure in self if figure)


class FigureTable(NamedTuple):
    rows: Sequence[FigureRow]
    counts: Counts
    ieee_counts: Counts | None
    from_table: bool

    @classmethod
    def of(cls, ours: DiffResult, ieee: DiffResult | None = None) -> "FigureTable":
        """Where there are too many rows, those that agree are the first to go."""
        beside = {figure.printed: figure for figure in ieee.figures} if ieee else {}
        rows = [FigureRow(figure, beside.get(figure.printed)) for figure in ours.figures]
        kept = sorted(range(len(rows)), key=lambda index: rows[index].agreed)[:MOST_ROWS]
        shown = [rows[index] for index in sorted(kept)]
        return cls(shown, ours.counts, ieee.counts if ieee else None, ours.from_table)


def parted(text: str, other: str) -> tuple[str, str]:
    """A figure up to the digit at which it parts from another, and from there on."""
    if text.lstrip("+-")[:1] == "." and other.lstrip("+-")[:2] == "0.":
        other = other.replace("0.", ".", 1)
    elif text.lstrip("+-")[:2] == "0." and other.lstrip("+-")[:1] == ".":
        other = other.replace(".", "0.", 1)
    same = len(commonprefix([text, other]))  # noqa: RUF071 - these are not paths
    return text[:same], text[same:]


class ChangedLine(NamedTuple):
    number: int
    period: str
    ieee: str

    @property
    def carets(self) -> str:
        pairs = zip_longest(self.period, self.ieee, fillvalue=" ")
        return "".join(" " if a == b else "^" for a, b in pairs).rstrip()


class Changes(NamedTuple):
    """Where no printout survives, the two arithmetics are held to each other, line for line."""

    first: Sequence[ChangedLine]
    changed: int
    lines: int

    @classmethod
    def of(cls, period: str, ieee: str) -> "Changes":
        sides = (output.removesuffix("\n").split("\n") for output in (period, ieee))
        pairs = list(zip_longest(*sides, fillvalue=""))
        numbers = [number for number, (a, b) in enumerate(pairs, 1) if a != b]
        first = [ChangedLine(n, *map(_shown, pairs[n - 1])) for n in numbers[:_MOST_LINES]]
        return cls(first, len(numbers), len(pairs))


def _shown(line: str) -> str:
    return printable(line.lstrip("\f")[:_WIDEST_LINE])
