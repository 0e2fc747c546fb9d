"""IBM's output editing: one item under one format code."""

import math

from runtime.ibcom.formats import Field
from runtime.ibcom.services import INTEGERS, LOGICALS
from runtime.primitives import double_from_bits, single_from_bits
from runtime.s360 import characters
from runtime.s360.decimals import to_digits
from runtime.s360.floating import CHARACTERISTIC, LONG_FRACTION
from runtime.s360.reals import RealTypes
from runtime.s360.words import CELLS, signed, to_bytes

_SIZES = tuple(cell.size for cell in CELLS)
_POWERS_OF_TEN = {places: 10.0**places for places in range(-99, 100)}
_QUICKLY_ROUNDED_BELOW = 1e11


def letter_for(field: Field, kind: int) -> str:
    """G stands for I or L when the item is an integer or a logical."""
    if field.letter != "G":
        return field.letter
    return "I" if kind in INTEGERS else "L" if kind in LOGICALS else "G"


def edit(field: Field, scale: int, kind: int, word: int, reals: RealTypes) -> str:
    """Nothing checks the code against the item's type: the code decides how the bits are taken."""
    letter, width, _, _ = field
    size = _SIZES[kind]
    if letter == "G":
        letter = letter_for(field, kind)
    if letter in "FEDG":
        text = _real(field, scale, word, size, reals[4].has_nans)
    elif letter == "I":
        text = str(word if size == 1 else signed(word, size))
    elif letter == "A":
        text = characters.decode(to_bytes(word, size))[:width]
    elif letter == "L":
        text = "T" if word else "F"
    else:
        text = to_bytes(word, size).hex().upper()[-width:]
    return text.rjust(width) if len(text) <= width else "*" * width


def _real(field: Field, scale: int, word: int, size: int, binary: bool) -> str:
    """Below, `x` is the magnitude as a double, and `long` the hexadecimal word or else 0."""
    letter, width, decimals, _ = field
    long = word << 64 - 8 * size
    negative = long >> 63 & 1
    if binary:
        x = abs(double_from_bits(signed(word, 8)) if size == 8 else single_from_bits(long >> 32))
        if not math.isfinite(x):
            return "NaN" if math.isnan(x) else "-Inf" if negative else "Inf"
        long = 0
    else:
        x = math.ldexp(long & LONG_FRACTION, 4 * (long >> 56 & CHARACTERISTIC) - 312)
    if not x:
        return _zero(field)
    if letter == "F":
        text = _pointed(_scaled(x, long, decimals + scale), decimals)
    elif letter == "G" and _suits_fixed_point(x, long, decimals):
        text = _general(x, long, decimals)
    else:
        text = _floating(x, long, "D" if size == 8 else "E", decimals, scale)
    if len(text) + negative > width and text.startswith("0."):
        text = text[1:]
    return "-" + text if negative else text


def _zero(field: Field) -> str:
    """An exact zero is 0.0, with the point where any other number would have it."""
    letter, width, decimals, _ = field
    text = ("0.0" if decimals else "0.").ljust(decimals + (2 if letter == "F" else 6))
    return text if width == 1 else text[-width:]


def _suits_fixed_point(x: float, long: int, decimals: int) -> bool:
    """G decides before it rounds."""
    limit = 10**decimals
    if x == limit and long:
        return bool((long & LONG_FRACTION) << 4 * (long >> 56 & CHARACTERISTIC) <= limit << 312)
    return 0.1 <= x <= limit


def _general(x: float, long: int, decimals: int) -> str:
    digits, exponent = _significant(x, long, decimals)
    if exponent > decimals:
        return f"{digits * 10 or 1}.   "
    return _pointed(digits, decimals - exponent) + "    "


def _floating(x: float, long: int, letter: str, decimals: int, scale: int) -> str:
    count = decimals + scale
    digits, exponent = _significant(x, long, max(count, 0))
    text = _pointed(digits, decimals)
    exponent -= scale
    if abs(exponent) > 99:
        return f"{text}{exponent:+d}"
    return f"{text}{letter}{exponent: 03d}"


def _pointed(digits: int, decimals: int) -> str:
    text = str(digits).zfill(decimals + 1)
    return f"{text[:-decimals]}.{text[-decimals:]}" if decimals else text + "."


def _significant(x: float, long: int, count: int) -> tuple[int, int]:
    """The first `count` digits, rounded, and the power of ten by which 0.digits is multiplied."""
    exponent = math.floor(math.log10(x)) + 1
    digits = _quickly_scaled(x, count - exponent) if count else None
    if digits is None:
        text, exponent = _digits(x, long)
        digits = _rounded(text, count, not long)
    return (digits // 10, exponent + 1) if digits >= 10**count else (digits, exponent)


def _scaled(x: float, long: int, places: int) -> int:
    """The magnitude times 10**places, rounded to an integer."""
    digits = _quickly_scaled(x, places)
    if digits is None:
        text, exponent = _digits(x, long)
        return _rounded(text, exponent + places, not long) if exponent + places >= 0 else 0
    return digits


def _quickly_scaled(x: float, places: int) -> int | None:
    """For a few digits that are not near a tie, every way of converting gives the same."""
    scaled = x * _POWERS_OF_TEN.get(places, math.inf) + 0.5
    return int(scaled) if scaled < _QUICKLY_ROUNDED_BELOW and 0.01 < scaled % 1 < 0.99 else None


def _digits(x: float, long: int) -> tuple[str, int]:
    if long:
        return to_digits(long)
    numerator, denominator = x.as_integer_ratio()
    places = denominator.bit_length() - 1
    text = str(numerator * 5**places)
    return text, len(text) - places


def _rounded(text: str, count: int, ties_to_even: bool) -> int:
    digits, rest = int(text[:count].ljust(count, "0") or 0), text[count:]
    if ties_to_even and rest.rstrip("0") == "5":
        return digits + (digits & 1)
    return digits + (rest >= "5")
