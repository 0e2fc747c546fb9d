"""Reading the characters of one field of a card into a word."""

import re

from runtime.ibm704.characters import encode, first_uncodable
from runtime.ibm704.editing import NUMERALS
from runtime.ibm704.formats import Term
from runtime.ibm704.reals import Converter
from runtime.ibm704.words import ALL_BITS, MAGNITUDE, SIGN

_REAL = re.compile(r" *([-+]?)([0-9 ]*)(?:\.([0-9 ]*))?((?:E *[-+]?|[-+])[0-9 ]*)?")


class FieldError(Exception):
    """What is wrong with a field, to follow the words "this field"."""


def read_field(field: Term, text: str, converter: Converter) -> int:
    if field.kind == "C":
        return _characters(field, text)
    text = _as_counted(text, converter)
    if field.kind == "I":
        return _integer(text, field.base, MAGNITUDE) if text.strip(" ") else SIGN
    if field.kind == "K":
        word = _integer(text, 8, ALL_BITS)
        return int(f"{word:o}".ljust(12, "0"), 8) if "L" in field.prefixes else word
    try:
        return converter.reals.read(*_decimal(field, text))
    except OverflowError:
        raise FieldError("holds a number too large for the machine") from None


def read_double(field: Term, text: str, converter: Converter) -> tuple[int, int]:
    """The high and low words of a field with the prefix D."""
    high = read_field(field, text, converter)
    negative, digits, exponent = _decimal(field, _as_counted(text, converter))
    value = float(f"{'-' if negative else ''}{digits}e{exponent}")
    return high, converter.from_double(value - converter.value(high))


def require_codes(text: str) -> None:
    index = first_uncodable(text)
    if index is not None:
        raise _illegal(text[index])


def _as_counted(text: str, converter: Converter) -> str:
    """With the blanks that count as zeros, and no others."""
    return text if converter.conventions.blanks_are_zeros else text.replace(" ", "")


def _illegal(character: str) -> FieldError:
    return FieldError(f"holds the illegal character {character!r}")


def _characters(field: Term, text: str) -> int:
    require_codes(text)
    fill = "0" if "Z" in field.prefixes else " "
    if "R" in field.prefixes:
        return encode(text[-6:].rjust(6, fill))
    return encode(text[:6].ljust(6, fill))


def _integer(text: str, base: int, largest: int) -> int:
    """Blanks are zeros, trailing ones too."""
    text = text.lstrip(" ")
    digits = (text[1:] if text.startswith(("+", "-")) else text).replace(" ", "0")
    if stray := digits.lstrip(NUMERALS[:base]):
        raise _illegal(stray[0])
    magnitude = int(digits or "0", base)
    if magnitude > largest:
        hint = " (blanks after it count as zeros)" if text.endswith(" ") else ""
        raise FieldError(f"holds a number too large for a word{hint}")
    return SIGN | magnitude if text.startswith("-") else magnitude


def _decimal(field: Term, text: str) -> tuple[bool, int, int]:
    """The sign, all the digits as one integer, and the power of ten."""
    found = _REAL.match(text)
    assert found
    if found.end() < len(text):
        raise _illegal(text[found.end()])
    sign, whole, fraction, power = found.groups()
    if fraction is None:
        digits, places = whole, field.decimals
    else:
        fraction = fraction.rstrip(" ")
        digits, places = whole + fraction, len(fraction)
    if power is None:
        exponent = -field.scale
    else:
        exponent = int(power.strip("E+- ").replace(" ", "") or "0") * (-1 if "-" in power else 1)
    negative = sign == "-" or not text.strip(" ")
    return negative, int(digits.replace(" ", "0") or "0"), exponent - places
