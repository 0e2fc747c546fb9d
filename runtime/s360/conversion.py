"""Hexadecimal floating point to and from integers."""

from runtime.s360.floating import (
    BIAS,
    CHARACTERISTIC,
    LONG_FRACTION,
    LONG_SIGN,
    hex_digits,
    narrow,
    widen,
)
from runtime.s360.integers import wrap


def dfloat(integer: int) -> int:
    if integer == 0:
        return 0
    digits = hex_digits(abs(integer))
    return integer & LONG_SIGN | BIAS + digits << 56 | abs(integer) << 56 - 4 * digits


def ffloat(integer: int) -> int:
    return narrow(dfloat(integer))


def dfix(a: int) -> int:
    """Truncate toward zero. Of a number too large for a word, the low 32 bits are left."""
    shift = 4 * (BIAS + 14 - (a >> 56 & CHARACTERISTIC))
    if shift >= 0:
        magnitude = (a & LONG_FRACTION) >> min(shift, 56)
    else:
        magnitude = (a & 0xFFFFFFF) << min(-shift, 32)
    return wrap(-magnitude if a < 0 else magnitude)


def ffix(a: int) -> int:
    return dfix(widen(a))


def dtrunc(a: int) -> int:
    """The whole part, as a real."""
    whole_digits = (a >> 56 & CHARACTERISTIC) - BIAS
    if whole_digits <= 0:
        return 0
    return a & ~(LONG_FRACTION >> min(4 * whole_digits, 56))


def ftrunc(a: int) -> int:
    return narrow(dtrunc(widen(a)))
