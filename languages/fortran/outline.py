"""Finds where program units begin and end, and what they are called, without parsing them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from languages.fortran.cards import is_statement_card
from languages.fortran.control import END_CARD
from languages.language import Member
from runtime.cards import Card

_TYPE = r"(?:INTEGER|REAL|DOUBLEPRECISION|(?:DOUBLE)?COMPLEX|LOGICAL|CHARACTER)(?:\*[0-9(*)]+)?"
_HEADING = re.compile(
    rf"(?:SUBROUTINE|ENTRY|(?:{_TYPE})?FUNCTION)([A-Z$][\w$]*)(?:[(*%][^=]*)?$|(BLOCKDATA)[\w$]*$"
)


class Outline(NamedTuple):
    names: list[str]
    """Of a subprogram and its entries. BLOCK DATA has that name, and a main program none."""
    cards: list[Card]
    """With the comments before it."""


def outlines(cards: Sequence[Card]) -> Iterator[Outline]:
    """What follows the last END is left out."""
    unit, is_first = Outline([], []), True
    for card in cards:
        text = card.text[:72]
        if text.startswith(("/", "$")):
            continue
        unit.cards.append(card)
        if not is_statement_card(text):
            continue
        if END_CARD.fullmatch(text):
            yield unit
            unit, is_first = Outline([], []), True
        elif is_first or unit.names:
            found = _HEADING.match("".join(text.upper().split()).lstrip("0123456789"))
            if found:
                unit.names.append(found[1] or found[2])
            is_first = False


def has_main_program(cards: Sequence[Card]) -> bool:
    return any(not each.names for each in outlines(cards))


def members_of(cards: Sequence[Card]) -> list[Member]:
    """A library file's subprograms. Its BLOCK DATA goes with each of them."""
    units = [each for each in outlines(cards) if each.names]
    data = tuple(card for each in units if each.names == ["BLOCKDATA"] for card in each.cards)
    return [
        Member(tuple(each.names), (*each.cards, *data))
        for each in units
        if each.names != ["BLOCKDATA"]
    ]
