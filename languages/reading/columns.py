"""The fixed fields of a card: a statement as far as column 72, and a sequence field after it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ir.diagnostics import Position
from languages.proofreading.findings import Findings
from runtime.cards import Card

LAST_COLUMN = 72

_SEQUENCE_FIELD = re.compile(r"[A-Za-z0-9 ]{3,8}| *[0-9]+|(?= *\w)[\w $./*#-]{5,7}[0-9]")


class Line(NamedTuple):
    """One card's part of a statement."""

    card: Card
    start: int
    """Where in the card's text the statement field begins."""
    text: str
    """The statement field, blank to its end."""


def position_in(lines: Sequence[Line], offset: int, width: int = 1) -> Position:
    """Of a run of the fields laid end to end, as far as it lies on one card."""
    room = len(lines[0].text)
    line, column = lines[min(offset // room, len(lines) - 1)], offset % room
    return Position(line.card, line.start + column + 1, min(width, room - column))


def has_sequence_field(text: str, margin: int = LAST_COLUMN) -> bool:
    """A name or number that fills the eight columns, or that a blank parts from the statement."""
    field = text[margin:].rstrip()
    apart = len(field) == 8 or " " in text[margin - 1 : margin + 1]
    return apart and _SEQUENCE_FIELD.fullmatch(field) is not None


def without_sequence_field(text: str) -> str:
    return text[:LAST_COLUMN] if has_sequence_field(text) else text


def check_margin(card: Card, text: str, findings: Findings, margin: int = LAST_COLUMN) -> None:
    """`text` is the card's, as its language reads tabs and case."""
    if (beyond := text[margin:].rstrip()) and not has_sequence_field(text, margin):
        findings.warning(
            "the statement field ends at column 72, so this text is not read",
            Position(card, margin + 1, len(beyond)),
            "move it to a continuation card",
        )
