"""IBM's input conversion: one field of a record under one format code."""

import re

from runtime.ibcom.formats import Field
from runtime.s360 import characters
from runtime.s360.editing import letter_for
from runtime.s360.floating import LONG_LARGEST, LONG_SIGN
from runtime.s360.reals import RealTypes
from runtime.s360.words import CELLS, to_bytes

_MOST_DIGITS = 400
_INFINITY = {4: 0x7F8 << 52, 8: 0x7FF << 52}
# An 026 keypunch's plus reads as an ampersand.
_INTEGER = re.compile(r"([-+&]?)([0-9]*)")
_REAL = re.compile(r"([-+&]?)([0-9]*)(?:\.([0-9]*))?(?:(?:[EDed]0*([-+&]?)|([-+&]))([0-9]*))?")
_HEXADECIMAL = re.compile(r"[0-9A-Fa-f]*")


class FieldError(Exception):
    """The message says what the field's text is not, or what is wrong with it."""


class IllegalCharacter(FieldError):  # noqa: N818 - IBM's words
    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.offset = offset


class TooLarge(FieldError):  # noqa: N818 - reads as the complaint
    def __init__(self, message: str, stored: bytes) -> None:
        super().__init__(f"{message} (blanks count as zeros)")
        self.stored = stored
        """What IBM's library stores, with no message."""


def convert(text: str, field: Field, scale: int, kind: int, reals: RealTypes) -> bytes:
    """The bytes to be stored for an item. `text` has the field's full width."""
    letter, size = letter_for(field, kind), CELLS[kind].size
    if letter == "A":
        return characters.encode(text[-size:].ljust(size))
    if letter == "L":
        return to_bytes(next((c in "Tt" for c in text if c in "TFtf"), False), size)
    if letter == "I":
        return _integer(_match(_INTEGER, text, "is not an integer"), size)
    if letter == "Z":
        digits = _match(_HEXADECIMAL, text, "is not a hexadecimal number")[0]
        return to_bytes(int(digits or "0", 16), size)
    return _real(_match(_REAL, text, "is not a number"), field.decimals, scale, size, reals)


def _match(pattern: re.Pattern[str], text: str, complaint: str) -> re.Match[str]:
    body = text.lstrip(" ").replace(" ", "0")
    found = pattern.match(body)
    assert found
    if found.end() < len(body):
        raise IllegalCharacter(complaint, len(text) - len(body) + found.end())
    return found


def _integer(found: re.Match[str], size: int) -> bytes:
    magnitude = _whole_number(found[2])
    value = -magnitude if found[1] == "-" else magnitude
    limit = 256 if size == 1 else 1 << 8 * size - 1
    if not -limit <= value < limit:
        raise TooLarge("is too large for its variable", to_bytes(value, size))
    return to_bytes(value, size)


def _real(found: re.Match[str], decimals: int, scale: int, size: int, reals: RealTypes) -> bytes:
    sign, whole, fraction, exponent_sign, bare_sign, exponent = found.groups()
    power = -scale if exponent is None else _whole_number(exponent)
    if "-" in (exponent_sign, bare_sign):
        power = -power
    if fraction is not None:
        # Zeros at the end can change the last bits, but not those past the digits that are taken.
        fraction = fraction.rstrip("0").ljust(min(len(fraction), _MOST_DIGITS // 4), "0")
        whole, decimals = whole + fraction, len(fraction)
    numbers = reals[max(size, 4)]
    try:
        word = numbers.read(sign == "-", _whole_number(whole), power - decimals)
    except OverflowError:
        largest = _INFINITY[max(size, 4)] if numbers.has_nans else LONG_LARGEST
        stored = to_bytes(largest | LONG_SIGN * (sign == "-"), 8)[:size]
        raise TooLarge("is too large for a real number", stored) from None
    return to_bytes(word, max(size, 4))[:size]


def _whole_number(digits: str) -> int:
    digits = digits.lstrip("0")
    if len(digits) > _MOST_DIGITS:
        raise FieldError(f"has more than {_MOST_DIGITS} digits")
    return int(digits or "0")
