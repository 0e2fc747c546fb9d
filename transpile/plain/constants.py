"""How a machine's word is spelled: as a decimal if that gives the same word, or as its text."""

import re
import string
from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_EVEN, ROUND_UP, Context, Decimal
from functools import cache

from ir.raised import types
from runtime.machine import Machine
from runtime.memory import Cell
from runtime.numbers import Reals
from transpile.hosted.numbers import word_of_decimal

_DECIMAL = re.compile(r"-?(\d+\.?\d*|\.\d+)(E[-+]?\d{1,4})?")
_MOST_DIGITS = 20


def decimal_for(reals: Reals, word: int, text: str = "") -> float | str | None:
    """A float if Python's own spelling will do, a string if only that does, otherwise None."""
    for candidate in _candidates(reals, word, text):
        for number in (float(candidate), candidate):
            try:
                if word_of_decimal(reals.literal, number) == word:
                    return number
            except OverflowError:
                continue
    return None


def _candidates(reals: Reals, word: int, text: str) -> Iterator[str]:
    written = text.upper().replace("D", "E").replace(" ", "").lstrip("+")
    if _DECIMAL.fullmatch(written):
        yield written
    exact = reals.layout.exact(word)
    if not isinstance(exact, str):
        negative, fraction, exponent = exact
        whole = Context(prec=1200)
        value = whole.multiply(fraction, whole.power(Decimal(2), exponent))
        for digits in range(1, _MOST_DIGITS):
            for rounding in (ROUND_HALF_EVEN, ROUND_UP):
                yield "-" * negative + str(Context(digits, rounding).plus(value))


def in_radix(machine: Machine, word: int) -> str:
    return f"{word:#o}" if machine.radix == "octal" else f"{word:#x}"


@cache
def _characters(encode: object) -> dict[int, str]:
    table: dict[int, str] = {}
    for character in " " + string.ascii_uppercase + string.printable[:-6]:
        try:
            (code,) = encode(character)  # type: ignore[operator]
        except (KeyError, ValueError):
            continue
        table.setdefault(code, character)
    return table


def text_of(machine: Machine, words: Sequence[int], cell: Cell) -> str | None:
    """The text that these words hold, if each of their characters is one that prints."""
    bits, table = machine.character_bits, _characters(machine.encode)
    shifts = range(bits * (machine.characters_in(cell) - 1), -1, -bits)
    codes = [word >> shift & (1 << bits) - 1 for word in words for shift in shifts]
    if not all(code in table for code in codes):
        return None
    text = "".join(table[code] for code in codes)
    return text if machine.words_of(machine.encode(text), cell) == tuple(words) else None


def reads(text: str, element: types.Scalar) -> bool:
    """Not a small integer, whose zeros are characters too, nor a real that spells no word."""
    if text.startswith("00") or text[1:].startswith("00"):
        return False
    return text.replace(" ", "A").isalpha() or not isinstance(element, types.Real)
