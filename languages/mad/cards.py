"""Source cards into statements: label in columns 1-10, mark in 11, text in 12-72."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ir.diagnostics import Position
from languages.proofreading.findings import Findings
from languages.proofreading.scans import check_small_l, without_fences
from languages.proofreading.spelling import lookalikes
from languages.reading.columns import LAST_COLUMN, Line, check_margin, position_in
from runtime.cards import Card
from runtime.ibm704.characters import fold

MARK_COLUMN = 11
FIELD_WIDTH = LAST_COLUMN - MARK_COLUMN
MOST_CARDS = 200
"""To one statement. The period's compilers took ten."""

_OPENING = re.compile(r"[A-Z]([A-Z]{6}|'|[A-Z0-9]{0,5}(\(.*\))?=)")
# A digit that is alone in the label field, or close to column 11 and not a misread first letter.
_MISPLACED_MARK = re.compile(
    r" {1,8}[0-9] | {9}[0-9]| {11,12}[0-9](?![A-Z0-9 ]{0,7}(\(.*\) *)?=|[A-Z ]{6}|')"
)
# After a tab, an R is a remark's mark unless it begins a statement.
_MARK = re.compile(r"[0-9]|R(?!\w{0,5}( *(\(.*\) *)?=|\.)|E(AD|STORE|WIND|FERENCES)|')")


class Source(NamedTuple):
    """One statement as it was punched."""

    lines: tuple[Line, ...]
    label_field: str
    columns: str
    """The fields of `lines` end to end, or a trial reading of them."""
    damaged: bool = False
    """A fault of its cards has been reported, so faults of its text would be only echoes."""

    @property
    def cards(self) -> tuple[Card, ...]:
        return tuple([line.card for line in self.lines])

    @property
    def text(self) -> str:
        """Without the blanks outside strings."""
        pieces = self.columns.split("$")
        pieces[::2] = [piece.replace(" ", "") for piece in pieces[::2]]
        return "$".join(pieces)

    def indexes(self) -> list[int]:
        """For each character of the text, its index in `columns`."""
        kept, in_string = [], False
        for index, character in enumerate(self.columns):
            in_string ^= character == "$"
            if in_string or character != " ":
                kept.append(index)
        return kept

    def position(self, offset: int = 0, width: int = 1) -> Position:
        """Of a run of the text, as far as it lies on one card."""
        indexes = self.indexes() or [-1]
        if offset >= len(indexes):
            return position_in(self.lines, min(indexes[-1] + 1, len(self.columns) - 1))
        first, last = indexes[offset], indexes[min(offset + width, len(indexes)) - 1]
        return position_in(self.lines, max(first, 0), max(last - first + 1, 1))

    def label_position(self) -> Position:
        label = self.label_field.strip(" ")
        return Position(self.cards[0], self.label_field.index(label) + 1, len(label) or 1)


class _Fields(NamedTuple):
    card: Card
    label: str
    continues: bool
    text: str
    damaged: bool = False


def statements(cards: Iterable[Card], findings: Findings) -> Iterator[Source]:
    held: list[_Fields] = []
    for card in without_fences(cards, findings):
        fields = _fields(card, findings)
        if fields is None:
            continue
        if held and not fields.continues:
            yield _joined(held, findings)
            held = []
        if fields.continues and not held:
            findings.error(
                "there is no statement for this card to continue", Position(card, MARK_COLUMN)
            )
        else:
            held.append(fields)
    if held:
        yield _joined(held, findings)


def _joined(cards: list[_Fields], findings: Findings) -> Source:
    damaged = any(each.damaged for each in cards)
    if len(cards) > MOST_CARDS:
        position = Position(cards[MOST_CARDS].card, MARK_COLUMN)
        findings.error(f"a statement may have {MOST_CARDS} cards at most", position)
        cards, damaged = cards[:1], True
    lines = tuple([Line(each.card, MARK_COLUMN, each.text.ljust(FIELD_WIDTH)) for each in cards])
    return Source(lines, cards[0].label, "".join([line.text for line in lines]), damaged)


def _without_tabs(text: str) -> str:
    """A tab in the label field leads to the statement, or to column 11 if a mark follows it."""
    label, tab, rest = text.partition("\t")
    expanded = text.expandtabs()
    if not tab or len(label) >= MARK_COLUMN:
        return expanded
    reached = len(expanded) - len(expanded[len(label) :].lstrip(" "))
    if reached >= MARK_COLUMN or (reached == MARK_COLUMN - 1 and _MARK.match(expanded, reached)):
        return expanded
    marked = not label.strip() and _MARK.match(rest)
    return (label.ljust(MARK_COLUMN - bool(marked)) + rest).expandtabs()


def _fields(card: Card, findings: Findings) -> _Fields | None:
    """None for a remark or a blank card."""
    line = _without_tabs(fold(card.text))
    label, mark = line[: MARK_COLUMN - 1], line[MARK_COLUMN - 1 : MARK_COLUMN].strip()
    text = line[MARK_COLUMN:LAST_COLUMN]
    if mark == "R" or not line[:LAST_COLUMN].strip():
        return None
    if "0" <= mark <= "9" and label.endswith(" "):
        if label.strip():
            findings.warning(
                "the label field of a continuation card is ignored", Position(card, 1, 10)
            )
        fields = _Fields(card, label, True, text)
    elif mark or _MISPLACED_MARK.match(line):
        return _misaligned(card, line[:LAST_COLUMN], findings)
    else:
        fields = _Fields(card, label, False, text)
    check_margin(card, line, findings)
    check_small_l(_without_tabs(card.text), lambda index: Position(card, index + 1), findings)
    return fields


def _misaligned(card: Card, line: str, findings: Findings) -> _Fields:
    """Reports a card whose fields are out of their columns, and makes the best of it."""
    label, mark, text = line[:10], line[10:11], line[MARK_COLUMN:]
    body = line.lstrip(" ")
    column = len(line) - len(body) + 1
    if _MISPLACED_MARK.match(line):
        mend = f"move the {body[0]} to column 11"
        findings.error(f"a continuation mark is in column {column}", Position(card, column), mend)
        return _Fields(card, "", True, body[1:][:FIELD_WIDTH], damaged=True)
    position = Position(card, MARK_COLUMN)
    message = f"column 11 holds {mark}, but must be blank, R or a digit"
    if not label.endswith(" "):
        findings.error(
            message, position, "begin a statement in column 12, and a remark with R in 11"
        )
        return _Fields(card, "", False, body[:FIELD_WIDTH], damaged=True)
    if label.strip() or _OPENING.match((mark + text).replace(" ", "")):
        findings.error(message, position, "begin the statement in column 12")
        return _Fields(card, label, False, (mark + text)[:FIELD_WIDTH], damaged=True)
    digit = next((each for each in lookalikes(mark) if each.isdigit()), None)
    findings.error(message, position, f"read {mark} as {digit}" if digit else None)
    return _Fields(card, label, digit is not None or not mark.isalpha(), text, damaged=True)
