"""Editing a word into the characters of one printed field."""

import math

from runtime.faults import Fault
from runtime.ibm704.characters import decode
from runtime.ibm704.decimals import decade_of
from runtime.ibm704.formats import Term
from runtime.ibm704.reals import CONVERTERS, Converter
from runtime.ibm704.words import ALL_BITS, signed

NUMERALS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
DOUBLE_DIGITS = 16


def edit(field: Term, word: int, converter: Converter) -> str:
    kind, width = field.kind, field.width
    if kind == "F":
        return _fit(field, _fixed(field, converter.value(word), converter.significant_digits))
    if kind == "I":
        return _fit(field, _integer(field, signed(word)))
    if kind == "E":
        return _fit(field, _exponential(field, converter.value(word), converter))
    if kind == "K":
        return _fit(field, f"{word & ALL_BITS:012o}"[max(12 - width, 0) :])
    if "R" in field.prefixes:
        return decode(word)[max(6 - width, 0) :].rjust(width)
    return decode(word)[:width].ljust(width)


def edit_double(field: Term, value: float) -> str:
    """A field with the prefix D, which takes the sum of two words."""
    if field.kind == "F":
        return _fit(field, _fixed(field, value, DOUBLE_DIGITS))
    return _fit(field, _exponential(field, value, CONVERTERS["ieee"]))


def _fit(field: Term, text: str) -> str:
    if len(text) > field.width:
        decimals = f".{field.decimals}" if field.kind in "FE" else ""
        shown = text if len(text) <= 50 else text[:50] + "..."
        raise Fault(
            f"the number {shown} is too wide for its field, {field.kind}{field.width}{decimals}"
        )
    if not field.prefixes:
        return text.rjust(field.width)
    if "L" in field.prefixes:
        return text.ljust(field.width)
    return text.zfill(field.width) if "Z" in field.prefixes else text.rjust(field.width)


def _integer(field: Term, value: int) -> str:
    if field.base == 10:
        return f"{value:,}" if "V" in field.prefixes else str(value)
    digits, rest = "", abs(value)
    while rest or not digits:
        rest, digit = divmod(rest, field.base)
        digits = NUMERALS[digit] + digits
    return "-" + digits if value < 0 else digits


def _fixed(field: Term, value: float, significant: int) -> str:
    return _sign(value) + _decimal(field, *abs(value).as_integer_ratio(), significant)


def _exponential(field: Term, value: float, converter: Converter) -> str:
    ratio, exponent = (0, 1), 0
    if value:
        decade = decade_of(abs(value))
        ratio, exponent = converter.scaled_down(abs(value), decade), decade - field.scale
    digits = _decimal(field, *ratio, converter.significant_digits)
    return f"{_sign(value)}{digits}E{'-' if exponent < 0 else ' '}{abs(exponent):02}"


def _sign(value: float) -> str:
    return "-" if math.copysign(1.0, value) < 0 else ""


def _decimal(field: Term, numerator: int, denominator: int, significant: int) -> str:
    """The ratio, scaled and rounded, with an exact half going down and no zero before the point."""
    places, shift = field.decimals, field.decimals + field.scale
    if shift >= 0:
        numerator *= 10**shift
    else:
        denominator *= 10**-shift
    digits = str((2 * numerator + denominator - 1) // (2 * denominator))
    if len(digits) > significant:
        digits = digits[: max(significant, len(digits) - places)].ljust(len(digits), "0")
    whole = digits[:-places] if places else digits
    if whole and "V" in field.prefixes:
        whole = f"{int(whole):,}"
    return f"{whole}.{digits[-places:].zfill(places)}" if places else whole
