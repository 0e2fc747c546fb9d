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
        return _fit(field, _fixed(field, converter.value(word), converter))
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
    converter = CONVERTERS["ieee"]._replace(significant_digits=DOUBLE_DIGITS)
    return _fit(field, (_fixed if field.kind == "F" else _exponential)(field, value, converter))


def _fit(field: Term, text: str) -> str:
    if len(text) > field.width:
        decimals = f".{field.decimals}" if field.kind in "FE" else ""
        shown = text if len(text) <= 50 else text[:50] + "..."
        raise Fault(
            f"the number {shown} is too wide for its field, {field.kind}{field.width}{decimals}"
        )
    return text.ljust(field.width) if "L" in field.prefixes else text.rjust(field.width)


def _integer(field: Term, value: int) -> str:
    if field.base == 10:
        return f"{value:,}" if "V" in field.prefixes else str(value)
    digits, rest = "", abs(value)
    while rest or not digits:
        rest, digit = divmod(rest, field.base)
        digits = NUMERALS[digit] + digits
    return "-" + digits if value < 0 else digits


def _fixed(field: Term, value: float, converter: Converter) -> str:
    if not value and converter.conventions.has_short_zero:
        zero = "0.".ljust(field.decimals + 2) if field.decimals else "00"
        return _sign(value) + zero[-max(field.width - len(_sign(value)), 1) :]
    ratio = abs(value).as_integer_ratio()
    if value and field.scale:
        ratio = converter.scaled_down(abs(value), -field.scale)
    return _sign(value) + _decimal(field, *ratio, converter)


def _exponential(field: Term, value: float, converter: Converter) -> str:
    ratio, exponent = (0, 1), 0
    if value:
        exponent = decade_of(abs(value)) - field.scale
        ratio = converter.scaled_down(abs(value), exponent)
    digits = _decimal(field, *ratio, converter)
    return f"{_sign(value)}{digits}E{'-' if exponent < 0 else ' '}{abs(exponent):02}"


def _sign(value: float) -> str:
    return "-" if math.copysign(1.0, value) < 0 else ""


def _decimal(field: Term, numerator: int, denominator: int, converter: Converter) -> str:
    """The ratio with no zero before the point: rounded, or cut if it has room for more digits."""
    places = field.decimals
    cut, rest = divmod(numerator * 10**places, denominator)
    excess = len(str(cut % 10**places)) - converter.significant_digits
    if excess > 0:
        digits = str(cut - cut % 10**excess)
    else:
        digits = str(cut + (2 * rest + converter.conventions.halves_go_up > denominator))
    whole = digits[:-places] if places else digits
    if whole and "V" in field.prefixes:
        whole = f"{int(whole):,}"
    return f"{whole}.{digits[-places:].zfill(places)}" if places else whole
