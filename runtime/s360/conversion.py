"""Hexadecimal floating point to and from integers and the host's doubles."""

from runtime.primitives import bits_from_double, double_from_bits
from runtime.s360.floating import (
    BIAS,
    CHARACTERISTIC,
    LONG_FIRST_DIGIT,
    LONG_FRACTION,
    LONG_LARGEST,
    LONG_SIGN,
    hex_digits,
    narrow,
    widen,
)
from runtime.s360.integers import wrap

_HIDDEN_BIT = 1 << 52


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


def unit_of(a: int) -> float:
    """What the last bit of a long number is worth, with the number's sign."""
    return double_from_bits(
        a & LONG_SIGN | 4 * ((a >> 56 & CHARACTERISTIC) - BIAS - 14) + 1023 << 52
    )


def value_of(a: int) -> float:
    """The double nearest to a long number."""
    return float(a & LONG_FRACTION) * unit_of(a)


def residue_of(a: int) -> float:
    """What `value_of` leaves out: a fraction has up to three bits more than a double."""
    fraction = a & LONG_FRACTION
    return float(fraction - int(float(fraction))) * unit_of(a)


def long_from(value: float) -> int:
    """Exact within the range; zero below it, and the largest number above it."""
    bits = bits_from_double(value)
    place = (bits >> 52 & 0x7FF) - 1075 + 4 * (BIAS + 14)
    if place < 0:
        return 0
    if place >> 2 > CHARACTERISTIC:
        return bits & LONG_SIGN | LONG_LARGEST
    fraction = (bits & _HIDDEN_BIT - 1 | _HIDDEN_BIT) << (place & 3)
    return bits & LONG_SIGN | place >> 2 << 56 | fraction


def rounded(a: int) -> int:
    """The short number nearest to a long one."""
    short = narrow(a)
    if a & 0x80000000 == 0 or short & 0x7FFFFFFF == 0x7FFFFFFF:
        return short
    # A carry out of the fraction raises the characteristic, and leaves the first digit to be set.
    return short + 1 if short + 1 & LONG_FIRST_DIGIT >> 32 else short + 1 | 0x100000
