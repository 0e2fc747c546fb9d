"""Joins source cards into statements: comments, labels, continuations and column 72."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ir.diagnostics import Position
from languages.proofreading.findings import Findings
from languages.proofreading.scans import without_fences
from languages.proofreading.spelling import lookalikes
from languages.reading.columns import LAST_COLUMN, Line, check_margin, position_in
from runtime.cards import Card

MOST_CONTINUATIONS = 999
FIELD_WIDTH = LAST_COLUMN - 6

_DIGITS = "0123456789"
_TAB_FORMAT = re.compile(r"([^\t]{0,5})\t([1-9]?)")
# An exclamation mark in column 6 continues, and one before a digit may be a misread 1.
_REMARK = re.compile(r"( {1,4}| {6,}| *\t\s*)!(?![0-9])")
_MODE = re.compile(r"[BDIF][0-9 ]{0,4}(\t|(?<=.{5}))")
_FREE_FORM = re.compile(r"\s*([0-9]{1,5}\s)?\s*")


class Source(NamedTuple):
    """One statement as it was punched."""

    label: int | None
    lines: list[Line]
    mode: str = ""
    """FORTRAN II's letter in column 1."""

    @property
    def text(self) -> str:
        return "".join([line.text for line in self.lines])

    @property
    def cards(self) -> list[Card]:
        return [line.card for line in self.lines]

    def position(self, offset: int, width: int = 1) -> Position:
        """Of the character at this offset in `text`."""
        return position_in(self.lines, offset, width)

    def label_position(self) -> Position:
        card = self.lines[0].card
        field = card.text[:5].partition("\t")[0]
        return Position(card, len(field) - len(field.lstrip()) + 1, len(field.strip()))


def join_cards(
    cards: Iterable[Card], fold_case: bool, findings: Findings, has_modes: bool = False
) -> list[Source]:
    joiner = _Joiner(findings, has_modes)
    for card in without_fences(cards, findings):
        if is_statement_card(text := card.text):
            joiner.take(card, "".join(c.upper()[0] for c in text) if fold_case else text)
    return joiner.finish()


def is_statement_card(text: str) -> bool:
    """Neither a comment nor blank."""
    return text[:1] not in "Cc*!" and not (text[:LAST_COLUMN].isspace() or _REMARK.match(text))


def line_of(card: Card, text: str, start: int) -> Line:
    field = text[start : start + FIELD_WIDTH]
    return Line(card, start, field.replace("\t", " ").ljust(FIELD_WIDTH))


class _Joiner:
    def __init__(self, findings: Findings, has_modes: bool) -> None:
        self._has_modes = has_modes
        self._findings = findings
        self._sources: list[Source] = []
        self._too_long: Source | None = None

    def take(self, card: Card, text: str) -> None:
        mode = text[0] if self._has_modes and _MODE.match(text) else ""
        if mode:
            text = " " + text[1:]
        if tabbed := _TAB_FORMAT.match(text):
            field, mark, start = tabbed[1], tabbed[2], tabbed.end()
        else:
            field, mark, start = text[:5], text[5:6].strip(" \t0"), 6
        digits = field.replace(" ", "")
        if digits.strip(_DIGITS):
            self._mend_label_field(card, text, field, mark, start)
            return
        check_margin(card, text, self._findings, start + FIELD_WIDTH)
        if not mark:
            self._begin(int(digits) if digits else None, line_of(card, text, start), mode)
            return
        if digits and mark.isalpha() and field.endswith(" "):
            message = "this statement begins in column 6, which is for a continuation mark"
            self._findings.error(message, Position(card, start), "begin it in column 7")
            self._begin(int(digits), line_of(card, text, start - 1))
            return
        if digits:
            self._findings.warning(
                "column 6 makes this card a continuation, so its label does not count",
                Position(card, 1, 6),
                "keep a label within columns 1 to 5",
            )
        self._continue(line_of(card, text, start))

    def finish(self) -> list[Source]:
        self._begin(None, None)
        return self._sources

    def _begin(self, label: int | None, line: Line | None, mode: str = "") -> None:
        last = self._sources[-1] if self._sources else None
        if last and len(last.lines) == 1 and not last.text.strip():
            self._sources.pop()
            if last.label:
                message = f"label {last.label} stands on a card with no statement"
                self._findings.error(message, last.label_position(), "join it to the next card")
                label = label or last.label
        if line:
            self._sources.append(Source(label or None, [line], mode))

    def _continue(self, line: Line) -> None:
        mark = Position(line.card, line.start)
        if not self._sources or self._sources[-1].lines[0].card.file != line.card.file:
            message = "column 6 makes this card a continuation, and there is nothing to continue"
            self._findings.error(message, mark, "begin the statement in column 7")
            self._findings.silence([line.card])
            self._begin(None, line_of(line.card, line.card.text, line.start - 1))
        elif (source := self._sources[-1]) is not self._too_long:
            source.lines.append(line)
            if len(source.lines) > MOST_CONTINUATIONS + 1:
                self._too_long = source
                del source.lines[1:]
                message = f"a statement has at most {MOST_CONTINUATIONS} continuation cards"
                self._findings.error(message, Position(source.cards[0], 0))
                self._findings.silence(source.cards)

    def _mend_label_field(self, card: Card, text: str, field: str, mark: str, start: int) -> None:
        """Columns 1 to 5 hold more than digits. Say why that may be, and go on as if it were so."""
        written = field.replace(" ", "")
        digits = "".join(_as_digit(glyph) for glyph in written)
        position = Position(card, len(field) - len(field.lstrip()) + 1, len(field.strip()))
        if not mark and len(digits) == len(written):
            self._findings.error(
                f"{written} is not a label", position, f"read {written} as {digits}"
            )
            self._begin(int(digits), line_of(card, text, start))
        elif not mark and len(written) == 1 and position.column > 1 and self._sources:
            message = f"{written} is in column {position.column}, where only a label may stand"
            self._findings.error(message, position, "put a continuation mark in column 6")
            self._continue(line_of(card, text, start))
        else:
            self._findings.error(
                "columns 1 to 5 are for a label, and this card has other text there",
                position,
                "begin a statement in column 7, or a comment with C in column 1",
            )
            margin = _FREE_FORM.match(text)
            assert margin
            self._begin(int(margin[1] or 0), line_of(card, text, margin.end()))
        self._findings.silence([card])


def _as_digit(glyph: str) -> str:
    return next((each for each in glyph + lookalikes(glyph) if each in _DIGITS), "")
