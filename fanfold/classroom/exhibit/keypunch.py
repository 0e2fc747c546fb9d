"""The holes that the two keypunches make, and the fields of each language's cards.

The codes are those of the 026 with its FORTRAN keyboard and of the 029 with its EL keyboard, as
SIMH's card reader has them.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from languages.reading.detection import Language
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


class CardForm(NamedTuple):
    machine: str
    title: str
    fields: tuple[tuple[str, int, int], ...]
    """Of a statement card: a name, and the first and last column."""
    remark: str = "(?!)"
    control: str = "(?!)"
    """The two patterns are also used by the pages' script, so they keep to JavaScript's syntax."""


FORMS: dict[Language, CardForm] = {
    "mad": CardForm(
        "IBM 704/709",
        "MAD",
        (("label", 1, 10), ("continuation", 11, 11), ("statement", 12, 72), ("ident.", 73, 80)),
        remark=r".{10}[Rr]",
        control=r"\$",
    ),
    "fortran": CardForm(
        "IBM 360/44",
        "FORTRAN IV",
        (("label", 1, 5), ("continuation", 6, 6), ("statement", 7, 72), ("ident.", 73, 80)),
        remark=r"[Cc]",
        control=r"//|/\*|/&|\$",
    ),
    "pascal": CardForm("PDP-11/03", "Pascal", (("free form", 1, 80),)),
}


def keypunch_of(cards: Sequence[Card], language: Language | None) -> str:
    """MAD is older than the 029. A FORTRAN job's option BCD says that it was punched on an 026."""
    stated = any(re.match(r"//.*\bEXEC\b.*\bBCD\b", card.text) for card in cards)
    # Such a deck may be given as an 029 would read it, with % and < for its parentheses.
    as_punched = not any("%" in card.text and "<" in card.text for card in cards)
    return "026" if language == "mad" or (stated and as_punched) else "029"


def kind_of(text: str, language: Language | None) -> str:
    """`control`, `remark` or `statement`, for a card that is not data."""
    if language and re.match(FORMS[language].control, text):
        return "control"
    return "remark" if language and re.match(FORMS[language].remark, text) else "statement"


def for_script() -> dict[str, Any]:
    forms = {language: form._asdict() for language, form in FORMS.items()}
    return {"codes": keypunch_codes(), "forms": forms}
