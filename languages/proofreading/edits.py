"""A mend as an edit to one card.

Mends are worded in a few set forms, so that the words and the edit cannot come to differ.
"""

import re
from typing import NamedTuple

from ir.diagnostics import Diagnostic, Position
from runtime.cards import Card

_LONGEST_CARD = 2000
_REPLACEMENTS = (
    r"read the (?P<old>\S) in column (?P<column>[0-9]+) as (?P<new>\S)",
    r"read (the|each) (?P<old>\S+) as (?P<new>\S|a point)",
    r"(read|change) '(?P<old>.+)' (as|to) '(?P<new>.+)'",
    r"remove '(?P<old>.+)'(?P<new>)",
    r"read it as (?P<old>)(?P<new>\S+)",
    r"read (?P<old>[^a-z]+|\S+) as (?P<new>[^a-z]+|\S+)",
)


class Edit(NamedTuple):
    """Put `new` in place of `old`, which begins at this column and may be empty."""

    card: Card
    column: int
    old: str
    new: str

    def applied(self) -> str:
        text, at = self.card.text, self.column - 1
        return text[:at].ljust(at) + self.new + text[at + len(self.old) :]


def edit_of(diagnostic: Diagnostic) -> Edit | None:
    """None if the mend is only advice, or leaves a choice."""
    position, mend = diagnostic.position, diagnostic.mend
    if not (position and position.column and mend) or len(position.card.text) > _LONGEST_CARD:
        return None
    card, column, width = position
    inserted = re.fullmatch(r"insert('[^ ]+'| )+", mend)
    if inserted and "is missing before" in diagnostic.message:
        words = " ".join(word[1:-1] for word in mend.split()[1:])
        return Edit(card, column, "", f" {words} " if re.search("[a-z]", words) else words)
    found = next(filter(None, (re.fullmatch(form, mend) for form in _REPLACEMENTS)), None)
    if found is None:
        return None
    new = "." if found["new"] == "a point" else found["new"]
    if not found["old"]:
        return Edit(card, column, card.text[column - 1 :][:width], new)
    if stated := found.groupdict().get("column"):
        position = Position(card, int(stated))
    return _nearest(position, found["old"], new)


def _nearest(position: Position, old: str, new: str) -> Edit | None:
    """Blanks and case mean nothing in the words of a mend."""
    card, column, _ = position
    pattern = r"\s*".join(map(re.escape, old.replace(" ", "")))
    places = [each.span(1) for each in re.finditer(f"(?=({pattern}))", card.text, re.IGNORECASE)]
    if not places:
        return None
    start, end = min(
        places, key=lambda span: (not span[0] < column <= span[1], abs(span[0] + 1 - column))
    )
    return Edit(card, start + 1, card.text[start:end], new)
