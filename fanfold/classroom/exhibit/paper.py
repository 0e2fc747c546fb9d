"""Lays a job's output on sheets of fanfold paper."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from fanfold.comparison.outcomes import DiffResult
from fanfold.jobs.compiling import Compiler
from fanfold.jobs.messages import printable
from fanfold.results import RunResult
from runtime.devices import LINES_PER_PAGE

WIDTHS = (80, 100, 120, 132)
"""A printout gets the narrowest paper that holds it. A longer line goes on below."""
FIRST_SHEETS, LAST_SHEETS = 16, 4
# Paper is black long before this, and a runaway loop must not bloat the page.
_MOST_STRIKES = 8
_MOTION = re.compile(r"([\n\r\f])")


class Mark(NamedTuple):
    """A figure of the output that is not simply equal to the historical one."""

    start: int
    stop: int
    verdict: str
    note: str


class Span(NamedTuple):
    text: str
    kind: str = ""
    """`typed`, or the verdict of a mark."""
    note: str = ""


class _Piece(NamedTuple):
    text: str
    offset: int | None
    """In the output; None for what was typed."""


@dataclass
class Line:
    number: int
    """In the output, as `Place.line` counts."""
    strikes: list[list[_Piece]] = field(default_factory=lambda: [[]])
    """The first impression, and those printed over it."""
    cards: list[int] = field(default_factory=list)
    """The serial numbers of the cards that printed on it."""


class Sheet(NamedTuple):
    number: int
    lines: list[Line]


class Paper:
    """Takes output as it comes. Unless `whole`, it keeps only the first and last sheets."""

    def __init__(self, *, whole: bool = False) -> None:
        self._whole = whole
        self.sheets = [Sheet(1, [])]
        self.marks: Sequence[Mark] = ()
        self._widest = self._column = self._offset = 0
        self._line_number = 1
        self._line: Line | None = None

    @classmethod
    def of(
        cls, run: RunResult, comparison: DiffResult | None = None, *, whole: bool = False
    ) -> "Paper":
        paper, written = cls(whole=whole), 0
        # A terminal shows what is typed. A card reader does not.
        echoes = run.typed if Compiler.named(run.language, run.dialect).has_terminal else ()
        for text, after in [*echoes, (None, len(run.passages))]:
            for passage in run.passages[written:after]:
                paper.write(passage.text, passage.card.serial if passage.card else 0)
            written = after
            if text is not None:
                paper.echo(text)
        paper.marks = marks_of(run.output, comparison) if comparison else ()
        return paper

    @property
    def width(self) -> int:
        return next(width for width in WIDTHS if width >= self._widest)

    @property
    def left_out(self) -> int:
        """How many sheets are missing after the first `FIRST_SHEETS`."""
        return self.sheets[-1].number - len(self.sheets)

    def write(self, text: str, card: int) -> None:
        for part in filter(None, _MOTION.split(text)):
            if part == "\n":
                self._end_line()
                self._line_number += 1
            elif part == "\r":
                self._current().strikes[_MOST_STRIKES - 1 :] = [[]]
                self._column = 0
            elif part == "\f":
                self._skip_to_next_sheet()
            else:
                self._strike(part, self._offset, card)
            self._offset += len(part)

    def echo(self, typed: str) -> None:
        self._strike(typed, None, 0)
        self._end_line()

    def spans(self, strike: Sequence[_Piece]) -> list[Span]:
        """One impression of a line, cut where its marks begin and end."""
        spans: list[Span] = []
        for span in (span for piece in strike for span in self._marked(piece)):
            if spans and spans[-1][1:] == span[1:]:
                span = span._replace(text=spans.pop().text + span.text)
            spans.append(span)
        return spans

    def _marked(self, piece: _Piece) -> Iterator[Span]:
        text, offset = piece
        if offset is None:
            yield Span(text, "typed")
            return
        done = 0
        index = bisect_right(self.marks, offset, key=lambda mark: mark.stop)
        while index < len(self.marks) and self.marks[index].start < offset + len(text):
            mark = self.marks[index]
            start, stop = max(mark.start - offset, done), mark.stop - offset
            yield Span(text[done:start])
            yield Span(text[start:stop], mark.verdict, mark.note)
            done, index = stop, index + 1
        yield Span(text[done:])

    def _strike(self, text: str, offset: int | None, card: int) -> None:
        done = 0
        while done < len(text):
            if self._column == WIDTHS[-1]:
                self._end_line()
            part = text[done : done + WIDTHS[-1] - self._column]
            line = self._current()
            place = None if offset is None else offset + done
            line.strikes[-1].append(_Piece(printable(part), place))
            if card and part.strip() and card not in line.cards:
                line.cards.append(card)
            done += len(part)
            self._column += len(part)
            self._widest = max(self._widest, self._column)

    def _current(self) -> Line:
        if self._line is None:
            if len(self.sheets[-1].lines) == LINES_PER_PAGE:
                self._add_sheet()
            self._line = Line(self._line_number)
            self.sheets[-1].lines.append(self._line)
        return self._line

    def _end_line(self) -> None:
        self._current()
        self._line, self._column = None, 0

    def _skip_to_next_sheet(self) -> None:
        self._line, self._column = None, 0
        if self.sheets[-1].lines:
            self._add_sheet()

    def _add_sheet(self) -> None:
        self.sheets.append(Sheet(self.sheets[-1].number + 1, []))
        if len(self.sheets) > FIRST_SHEETS + LAST_SHEETS and not self._whole:
            del self.sheets[FIRST_SHEETS]


def marks_of(output: str, comparison: DiffResult) -> list[Mark]:
    starts = list(accumulate((len(line) + 1 for line in output.split("\n")), initial=0))
    marks = []
    for figure in comparison.figures:
        if figure.computed and figure.verdict != "equal":
            start = starts[figure.computed.line - 1] + figure.computed.column - 1
            note = f"{figure.verdict}: the historical printout has {figure.printed.text}"
            marks.append(Mark(start, start + len(figure.computed.text), figure.verdict, note))
    return sorted(marks)
