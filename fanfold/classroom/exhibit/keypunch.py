"""The holes that the two keypunches make, and the fields of each language's cards.

The codes are those of the 026 with its FORTRAN keyboard and of the 029 with its EL keyboard, as
SIMH's card reader has them.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from fanfold.jobs.compiling import Compiler
from languages import LANGUAGES, LanguageName
from languages.language import Language
from runtime.cards import Card


def _zone(zone: str, letters: str, first: int = 1) -> Iterator[tuple[str, str]]:
    return ((letter, f"{zone}-{row}") for row, letter in enumerate(letters, first))


def _with_eight(zone: str, glyphs: str, first: int) -> Iterator[tuple[str, str]]:
    return ((glyph, holes.lstrip("-")) for glyph, holes in _zone(f"{zone}-8", glyphs, first))


def keypunch_codes() -> dict[str, dict[str, str]]:
    """By keypunch and character, the rows that are punched, as in `12-8-3`."""
    common = {" ": "", "-": "11", **{digit: digit for digit in "0123456789"}}
    common.update([*_zone("12", "ABCDEFGHI"), *_zone("11", "JKLMNOPQR"), *_zone("0", "/STUVWXYZ")])
    old, new = common | {"+": "12"}, common | {"&": "12"}
    for zone, glyphs in (("", "='"), ("12", ".)"), ("11", "$*"), ("0", ",(")):
        old.update(_with_eight(zone, glyphs, 3))
    for zone, glyphs in (("", ":#@'=\""), ("12", "¢.<(+|"), ("11", "!$*);¬")):
        new.update(_with_eight(zone, glyphs, 2))
    new.update(_with_eight("0", ",%_>?", 3))
    return {"026": old, "029": new}


def keypunch_of(cards: Sequence[Card], compiler: Compiler) -> str:
    if not (compiler.language and compiler.dialect):
        return "029"
    pattern = LANGUAGES[compiler.language].card_form.from_026
    stated = any(re.match(pattern, card.text) for card in cards)
    # Such a deck may be given as an 029 would read it, with % and < for its parentheses.
    as_punched = not any("%" in card.text and "<" in card.text for card in cards)
    return "026" if stated and as_punched else compiler.dialect.keypunch


def kind_of(text: str, language: LanguageName | None) -> str:
    """`control`, `remark` or `statement`, for a card that is not data."""
    form = LANGUAGES[language].card_form if language else None
    if form and re.match(form.control, text):
        return "control"
    return "remark" if form and re.match(form.remark, text) else "statement"


def for_script() -> dict[str, Any]:
    forms = {name: _form(language) for name, language in LANGUAGES.items()}
    return {"codes": keypunch_codes(), "forms": forms}


def _form(language: Language) -> dict[str, Any]:
    dialects = {
        each.name: {"machine": each.machine.title, "typed": each.has_terminal}
        for each in language.dialects
    }
    return {"title": language.title, "dialects": dialects, **language.card_form._asdict()}
