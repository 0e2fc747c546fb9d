"""Numeric fields that a period reader takes for something other than their typist meant.

A blank is a zero and a card has no tabs, so cells pasted from a spreadsheet are read as other
numbers. The period's meaning stays; the user is told.
"""

import re
from typing import NamedTuple

from runtime.cards import Card

_RUNS = re.compile(r" *[-+&]?([0-9 ]*)(?:\.([0-9 ]*))?[EeDd]? *[-+&]?([0-9 ]*)")


class DataDoubt(NamedTuple):
    """A warning about a field of a data card."""

    message: str
    card: Card
    column: int
    width: int = 1
    mend: str | None = None
    kind: str = ""
    """A statement is warned once of each kind, however many cards it reads."""


class Slip(NamedTuple):
    cause: str
    mend: str

    def doubt(self, card: Card, column: int, width: int, value: str) -> DataDoubt:
        """`value` is what was read, as a person would write it."""
        shown = card._replace(text=card.text.expandtabs())
        message = f"{self.cause}, so this field is read as {value}"
        return DataDoubt(message, shown, column, width, self.mend, self.cause)


_TAB = Slip("a tab stands for blanks up to the next stop", "set each number in its own columns")
_BLANKS = Slip("blanks count as zeros", "end the number in the last column of its field")


def slip_in(field: str, card: Card, column: int) -> Slip | None:
    """For the text of a decimal field at its full width, which begins in `column` of the card."""
    if " " not in field:
        return None
    if "\t" in card.text and _has_tab(card.text, column - 1, column - 1 + len(field)):
        return _TAB
    runs = _RUNS.match(field)
    assert runs
    whole, fraction, exponent = runs.groups("")
    return (
        _BLANKS
        if " " in whole.lstrip(" 0") + fraction.rstrip(" 0") + exponent.lstrip(" 0")
        else None
    )


def _has_tab(text: str, start: int, stop: int) -> bool:
    """A tab after the last number parts nothing from anything."""
    column = 0
    for before in text.rstrip().split("\t")[:-1]:
        first = column + len(before)
        column = first // 8 * 8 + 8
        if first < stop and column > start:
            return True
    return False
