"""Doubts that MAD and FORTRAN share: slips that leave a deck which compiles."""

import re
from collections.abc import Callable, Collection, Container, Iterable
from typing import Literal, NamedTuple

from ir.diagnostics import Position
from languages.proofreading.findings import Findings
from languages.proofreading.forms import FixedForm
from languages.proofreading.spelling import misreading_of
from languages.reading.columns import LAST_COLUMN
from runtime.cards import Card

Family = Literal["integer", "real"]
_FAMILIES: dict[str, Family] = {"I": "integer", "F": "real", "E": "real", "D": "real"}
MOST_ITEMS = 200
"""Of one list, that are held to their codes."""


def check_remarks(
    cards: Iterable[Card], form: FixedForm, names: Container[str], findings: Findings
) -> None:
    """A statement that slid into the remark's column is a remark, if its first letter allows."""
    start = form.remark_column - 1
    for card in cards:
        text = card.text[start:LAST_COLUMN].upper()
        lettered = text[:1] == form.remark_letters[0] and not card.text[:start].strip()
        if lettered and not form.remark.match(text) and _is_statement(text, form, names):
            findings.warning(
                f"the {text[0]} in column {start + 1} makes this a remark, "
                "but it reads as a statement",
                Position(card, start + 1),
                f"if it is one, begin it in column {form.mark_column + 1}",
            )


def _is_statement(text: str, form: FixedForm, names: Container[str]) -> bool:
    """Prose may parse too, since blanks mean nothing. But its words are not the deck's names."""
    if not (form.opens_statement(text) and form.parses(text)):
        return False
    own, words = form.judge(text).names, re.findall("[A-Z0-9]+", text)
    if not all(any(word.endswith(name) for word in words) for name in own):
        return False
    if not form.begins_with_keyword(text):
        return not own or own[0] in names
    return not own or "(" in text or any(name in names for name in own)


class Item(NamedTuple):
    """Of a list for input or output."""

    name: str
    family: Family | None
    position: Position


def first_misfit(items: Iterable[Item], codes: Iterable[str]) -> tuple[Item, str] | None:
    """The first item that its code would take for a number of the other family."""
    for item, code in zip(items, codes, strict=False):
        if item.family and _FAMILIES.get(code[0], item.family) != item.family:
            return item, code
    return None


def misfit_message(item: Item, code: str) -> str:
    return f"{item.name} is {item.family}, but its format code {code} takes its bits unconverted"


def check_carriage(format_: str, locate: Callable[[int], Position], findings: Findings) -> None:
    """The letter O for a zero costs only a blank line, which no comparison of figures shows."""
    if found := re.search(r"(^ *\(?|/ *,?) *1HO", format_):
        message = "the letter O is no carriage control"
        findings.warning(message, locate(found.end() - 1), "read the O as 0")


def check_counter(
    counter: str, position: Position, in_range: Collection[str], findings: Findings
) -> None:
    """`counter` stands only in its loop's head. The range uses `in_range`, and sets none."""
    if len(counter) > 1 and (meant := misreading_of(counter, in_range)):
        message = f"{counter} only counts this loop, whose range uses {meant}"
        findings.warning(message, position, f"read {counter} as {meant}")
