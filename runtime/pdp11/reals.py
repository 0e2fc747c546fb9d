"""The two kinds of real number that a program can be given: the machine's, and binary64."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from runtime.memory import Cell
from runtime.pdp11 import decimals, floating, ieee, library
from runtime.pdp11.conditions import OVERFLOW, fault
from runtime.pdp11.floating import HIDDEN, MAGNITUDE, SIGN
from runtime.pdp11.words import DOUBLE, REAL
from runtime.primitives import bits_from_double, double_from_bits
from runtime.system import Arithmetic

# More digits than this cannot change the nearest F-floating number.
_LITERAL_DIGITS = 200


class Reals(NamedTuple):
    cell: Cell
    operations: Mapping[str, Callable[..., int]]
    """By Pascal's name for each; `negate`, `compare` and `float` besides."""
    literal: Callable[[str, int], int | None]
    """The word that the compiler makes of digits times a power of ten; None if out of range."""
    read: Callable[[str, int], int]
    """The word that `read` makes of the same."""
    edit: Callable[[int, int], str]
    """A word as `write` gives it with so many places, or with an exponent if that is negative."""


def _period_literal(digits: str, exponent: int) -> int | None:
    digits = digits.lstrip("0")
    if not digits:
        return 0
    if abs(exponent + len(digits)) > 50:
        return None
    kept = digits[:_LITERAL_DIGITS]
    exponent += len(digits) - len(kept)
    return decimals.nearest(int(kept) * 10 ** max(exponent, 0), 10 ** max(-exponent, 0))


def _period_edit(word: int, places: int) -> str:
    sign = "-" if word & SIGN and word & MAGNITUDE >= HIDDEN else " "
    digits, exponent = decimals.to_digits(word & MAGNITUDE)
    if places < 0:
        text = str((digits + 5) // 10)
        exponent += len(text) > 7
        return f"{sign}{text[0]}.{text[1:7]:0<6}E{exponent:+03}"
    # At most seven digits are kept; any further places are zeros.
    kept = min(exponent + 1 + places, 7)
    unit = 10 ** (8 - kept)
    text = str((digits + unit // 2) // unit) + "0" * (exponent + 1 + places - kept)
    text = text.lstrip("0").rjust(places + 1, "0")
    return f"{sign}{text[: len(text) - places]}.{text[len(text) - places :]}"


def _ieee_literal(digits: str, exponent: int) -> int | None:
    value = float(f"{digits}e{exponent}")
    return bits_from_double(value) if math.isfinite(value) else None


def _ieee_read(digits: str, exponent: int) -> int:
    word = _ieee_literal(digits, exponent)
    if word is None:
        raise fault(OVERFLOW, 0)
    return word


def _ieee_edit(word: int, places: int) -> str:
    value = double_from_bits(word) + 0.0
    return f"{value: .6E}" if places < 0 else f"{value: #.{places}f}"


_OPERATIONS: Mapping[str, tuple[Callable[..., int], Callable[..., int]]] = {
    "+": (floating.fadd, ieee.dadd),
    "-": (floating.fsub, ieee.dsub),
    "*": (floating.fmul, ieee.dmul),
    "/": (floating.fdiv, ieee.ddiv),
    "compare": (floating.fcompare, ieee.dcompare),
    "negate": (library.fneg, ieee.dneg),
    "float": (library.ffloat, ieee.dfloat),
    "abs": (library.fabs, ieee.dabs),
    "sqr": (library.fsqr, ieee.dsqr),
    "trunc": (library.ftrunc, ieee.dtrunc),
    "round": (library.fround, ieee.dround),
    "sqrt": (library.fsqrt, ieee.dsqrt),
    "ln": (library.fln, ieee.dln),
    "log": (library.flog, ieee.dlog),
    "exp": (library.fexp, ieee.dexp),
    "exp10": (library.fexp10, ieee.dexp10),
    "sin": (library.fsin, ieee.dsin),
    "cos": (library.fcos, ieee.dcos),
    "arctan": (library.farctan, ieee.darctan),
}


def reals_for(arithmetic: Arithmetic) -> Reals:
    operations = {name: pair[arithmetic == "ieee"] for name, pair in _OPERATIONS.items()}
    if arithmetic == "ieee":
        return Reals(DOUBLE, operations, _ieee_literal, _ieee_read, _ieee_edit)
    return Reals(REAL, operations, _period_literal, decimals.from_digits, _period_edit)


def split_number(text: str) -> tuple[str, int]:
    """An unsigned decimal number as its digits and the power of ten that goes with them."""
    mantissa, _, power = text.upper().partition("E")
    whole, _, fraction = mantissa.partition(".")
    # Seven digits of exponent are out of range already, and int() refuses thousands.
    magnitude = int(power.lstrip("+-").lstrip("0")[:7] or 0)
    return whole + fraction, (-magnitude if "-" in power else magnitude) - len(fraction)
