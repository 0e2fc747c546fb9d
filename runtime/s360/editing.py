"""IBM's output editing: one item under one format code."""

import math

from runtime.ibcom.formats import Field
from runtime.ibcom.services import INTEGERS, LOGICALS
from runtime.numbers import Exact
from runtime.s360 import characters
from runtime.s360.reals import RealTypes
from runtime.s360.words import CELLS, signed, to_bytes

_LOG10_2 = math.log10(2)
_SIZES = tuple(cell.size for cell in CELLS)


def letter_for(field: Field, kind: int) -> str:
    """G stands for I or L when the item is an integer or a logical."""
    if field.letter != "G":
        return field.letter
    return "I" if kind in INTEGERS else "L" if kind in LOGICALS else "G"


def edit(field: Field, scale: int, kind: int, word: int, reals: RealTypes) -> str:
    """Nothing checks the code against the item's type: the code decides how the bits are taken."""
    letter, width, _ = field
    size = _SIZES[kind]
    if letter == "G":
        letter = letter_for(field, kind)
    if letter in "FEDG":
        if size < 4:
            word, size = word << 32 - 8 * size, 4
        layout = reals[size].layout
        value = layout.exact(word)
        text = value if isinstance(value, str) else _real(field, scale, value, layout.base == 2)
    elif letter == "I":
        text = str(word if size == 1 else signed(word, size))
    elif letter == "A":
        text = characters.decode(to_bytes(word, size))[:width]
    elif letter == "L":
        text = "T" if word else "F"
    else:
        text = to_bytes(word, size).hex().upper()[-width:]
    return text.rjust(width) if len(text) <= width else "*" * width


def _real(field: Field, scale: int, value: Exact, to_even: bool) -> str:
    letter, width, decimals = field
    negative, mantissa, _ = value
    if mantissa == 0:
        negative, text = False, _zero(field, scale)
    elif letter == "F":
        text = _pointed(_scaled(value, decimals + scale, to_even), decimals)
    elif letter == "G":
        text = _general(value, decimals, scale, to_even)
    else:
        text = _floating(value, letter, decimals, scale, to_even)
    if len(text) + negative > width and text.startswith("0.") and text.strip() != "0.":
        text = text[1:]
    return "-" + text if negative else text


def _zero(field: Field, scale: int) -> str:
    """An exact zero is 0.0, with the point where any other number would have it."""
    if field.letter == "F":
        return "0.0".ljust(field.decimals + 2) if field.decimals else "0."
    decimals = field.decimals - scale + 1 if 0 < scale <= field.decimals + 1 else field.decimals
    return "0.0".ljust(decimals + 6)


def _general(value: Exact, decimals: int, scale: int, to_even: bool) -> str:
    if decimals:
        digits, exponent = _significant(value, decimals, to_even)
        if 0 <= exponent <= decimals:
            return _pointed(digits, decimals - exponent) + "    "
    return _floating(value, "E", decimals, scale, to_even)


def _floating(value: Exact, letter: str, decimals: int, scale: int, to_even: bool) -> str:
    count = max(decimals + 1, scale) if scale > 0 else decimals + scale
    digits, exponent = _significant(value, max(count, 1), to_even)
    text = _pointed(digits if count > 0 else 0, count - scale)
    exponent -= scale
    if abs(exponent) > 99:
        return f"{text}{exponent:+d}"
    return f"{text}{letter}{exponent: 03d}"


def _pointed(digits: int, decimals: int) -> str:
    text = str(digits).zfill(decimals + 1)
    return f"{text[:-decimals]}.{text[-decimals:]}" if decimals else text + "."


def _significant(value: Exact, count: int, to_even: bool) -> tuple[int, int]:
    """The first `count` digits, rounded, and the power of ten by which 0.digits is multiplied."""
    _, mantissa, power = value
    # Never too high, and at most two too low.
    exponent = math.floor((mantissa.bit_length() - 1 + power) * _LOG10_2) + 1
    limit = 10**count
    while (digits := _scaled(value, count - exponent, to_even)) >= limit:
        exponent += 1
    return digits, exponent


def _scaled(value: Exact, places: int, to_even: bool) -> int:
    """The magnitude times 10**places, rounded to an integer."""
    _, numerator, power = value
    if places >= 0 > power and not to_even:
        return int(numerator * 10**places >> -power - 1) + 1 >> 1
    denominator = 1
    if places >= 0:
        numerator *= 10**places
    else:
        denominator = 10**-places
    if power >= 0:
        numerator <<= power
    else:
        denominator <<= -power
    whole, rest = divmod(2 * numerator + denominator, 2 * denominator)
    return whole & ~1 if to_even and rest == 0 else whole
