"""IBM's input conversion: one field of a record under one format code."""

import re

from runtime.ibcom.formats import Field
from runtime.s360 import characters
from runtime.s360.editing import letter_for
from runtime.s360.reals import RealTypes
from runtime.s360.words import CELLS, to_bytes

_MOST_DIGITS = 400
# An 026 keypunch's plus reads as an ampersand.
_INTEGER = re.compile(r"([-+&]?)([0-9]*)")
_REAL = re.compile(r"([-+&]?)([0-9]*)(?:\.([0-9]*))?(?:(?:[ED]0*([-+&]?)|([-+&]))([0-9]*))?")
_HEXADECIMAL = re.compile(r"[0-9A-F]*")


class FieldError(Exception):
    """The message says what the field's text is not, or what is wrong with it."""


def convert(text: str, field: Field, scale: int, kind: int, reals: RealTypes) -> bytes:
    """The bytes to be stored for an item. `text` has the field's full width."""
    letter, size = letter_for(field, kind), CELLS[kind].size
    if letter == "A":
        return characters.encode(text[-size:].ljust(size))
    text = text.lstrip(" ").replace(" ", "0").upper()
    if letter == "I":
        return to_bytes(_integer(text, size), size)
    if letter == "L":
        return to_bytes(next((c == "T" for c in text if c in "TF"), False), size)
    if letter == "Z":
        if not _HEXADECIMAL.fullmatch(text):
            raise FieldError("is not a hexadecimal number")
        return to_bytes(int(text or "0", 16), size)
    length = max(size, 4)
    return to_bytes(_real(text, field.decimals, scale, length, reals), length)[:size]


def _integer(text: str, size: int) -> int:
    found = _INTEGER.fullmatch(text)
    if not found:
        raise FieldError("is not an integer")
    magnitude = _whole_number(found[2])
    value = -magnitude if found[1] == "-" else magnitude
    limit = 256 if size == 1 else 1 << 8 * size - 1
    if not -limit <= value < limit:
        raise FieldError("is too large for its variable (blanks count as zeros)")
    return value


def _real(text: str, decimals: int, scale: int, size: int, reals: RealTypes) -> int:
    found = _REAL.fullmatch(text)
    if not found:
        raise FieldError("is not a number")
    sign, whole, fraction, exponent_sign, bare_sign, exponent = found.groups()
    power = -scale if exponent is None else _whole_number(exponent)
    if "-" in (exponent_sign, bare_sign):
        power = -power
    if fraction is not None:
        fraction = fraction.rstrip("0")
        whole, decimals = whole + fraction, len(fraction)
    try:
        return reals[size].read(sign == "-", _whole_number(whole), power - decimals)
    except OverflowError:
        raise FieldError("is too large for a real number (blanks count as zeros)") from None


def _whole_number(digits: str) -> int:
    digits = digits.lstrip("0")
    if len(digits) > _MOST_DIGITS:
        raise FieldError(f"has more than {_MOST_DIGITS} digits")
    return int(digits or "0")
