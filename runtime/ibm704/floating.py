"""The 704's floating point instructions, which truncate and never round.

A word is a sign, an 8-bit characteristic c and a 27-bit fraction f, and is worth f * 2**(c - 155).
Operands need not be normalised, since a program can pass off any word as a number.
"""

import math

from runtime.conditions import DIVIDE_CHECK, OVERFLOW, UNDERFLOW
from runtime.ibm704.words import MAGNITUDE, SIGN, signed
from runtime.primitives import (
    bit_length,
    bits_from_double,
    fraction_quotient,
    inline,
    rare,
    signal,
)

FRACTION = 0o777777777
_LEADING_BIT = 0o400000000
_CHARACTERISTIC = 0o377000000000
_DOUBLING = 0o001000000000
_CLEAR_OF_UNDERFLOW = 0o300000000000
POINT_AT_RIGHT = 0o233
"""The characteristic at which the fraction counts units."""


def pack(sign: int, characteristic: int, fraction: int) -> int:
    """Out of range, it signals the word that the hardware left, its characteristic wrapped.

    If the run goes on, it has zero or the largest word, as FORTRAN's trap routines left them.
    """
    word = sign | (characteristic & 0o377) << 27 | fraction
    if characteristic < 0:
        signal(UNDERFLOW, word)
        return 0
    if characteristic > 0o377:
        signal(OVERFLOW, word)
        return sign | MAGNITUDE
    return word


def chop(sign: int, characteristic: int, fraction: int) -> int:
    """The word for fraction * 2**(characteristic - 155), whatever the fraction's length."""
    if not fraction:
        return sign
    excess = bit_length(fraction) - 27
    fraction = fraction >> excess if excess > 0 else fraction << -excess
    return pack(sign, characteristic + excess, fraction)


@rare
def _fadd_in_full(a: int, b: int) -> int:
    """The operands are aligned in 54 bits. A zero sum has the sign of `a`."""
    ca, cb = a >> 27 & 0o377, b >> 27 & 0o377
    x, y = (a & FRACTION) << 27, (b & FRACTION) << 27
    if ca >= cb:
        y >>= min(ca - cb, 54)
    else:
        x >>= min(cb - ca, 54)
        ca = cb
    if not (a ^ b) & SIGN:
        return chop(a & SIGN, ca - 27, x + y)
    if x >= y:
        return chop(a & SIGN, ca - 27, x - y)
    return chop(b & SIGN, ca - 27, y - x)


@inline
def _sum(larger: int, smaller: int, gap: int) -> int:
    """Of two words with the same sign, whose characteristics are `gap` apart."""
    if not larger & _LEADING_BIT:
        return _fadd_in_full(larger, smaller)
    if gap >= 27:
        return larger
    total = larger + ((smaller & FRACTION) >> gap)
    if total <= larger | FRACTION:
        return total
    # The carry has raised the characteristic. If that has overflowed, it has changed the sign.
    if (total ^ larger) & SIGN:
        return _fadd_in_full(larger, smaller)
    return total & ~FRACTION | _LEADING_BIT | (total & FRACTION) >> 1


@inline
def _difference(larger: int, smaller: int, a: int, b: int) -> int:
    """Of two different words with the same sign. It is the sum of `a` and `b`."""
    gap = (larger >> 27) - (smaller >> 27)
    if not (larger & _LEADING_BIT and larger & _CLEAR_OF_UNDERFLOW):
        return _fadd_in_full(a, b)
    if gap >= 54:
        return larger
    head = larger & ~FRACTION
    wide = ((larger & FRACTION) << 27) - ((smaller & FRACTION) << 27 >> gap)
    if wide >> 53:
        return head | wide >> 27
    if wide >> 52:
        return head - _DOUBLING | wide >> 26
    spare = 54 - bit_length(wide)
    return head - (spare << 27) | wide << spare >> 27


def fadd(a: int, b: int) -> int:
    if not (a ^ b) & SIGN:
        gap = (a >> 27) - (b >> 27)
        return _sum(a, b, gap) if gap >= 0 else _sum(b, a, -gap)
    if a > b ^ SIGN:
        return _difference(a, b ^ SIGN, a, b)
    return a & SIGN if a == b ^ SIGN else _difference(b, a ^ SIGN, a, b)


def fsub(a: int, b: int) -> int:
    return fadd(a, b ^ SIGN)


@rare
def _out_of_range(sign: int, magnitude: int) -> int:
    return pack(sign, magnitude >> 27, magnitude & FRACTION)


def fmul(a: int, b: int) -> int:
    """The product is normalised by one place at most."""
    sign = (a ^ b) & SIGN
    product = (a & FRACTION) * (b & FRACTION)
    head = (a & _CHARACTERISTIC) + (b & _CHARACTERISTIC) - 128 * _DOUBLING
    if product >> 53:
        magnitude = head + (product >> 27)
    elif product >> 26:
        magnitude = head - _DOUBLING + (product >> 26)
    else:
        return sign
    return _out_of_range(sign, magnitude) if magnitude >> 35 else sign | magnitude


def fdiv(a: int, b: int) -> int:
    """A divisor that is zero, or too far from normalised, gives zero."""
    sign = (a ^ b) & SIGN
    x, y = a & FRACTION, b & FRACTION
    if x >= 2 * y:
        signal(DIVIDE_CHECK, sign)
        return sign
    if not x:
        return sign
    fraction = fraction_quotient(x << 27, y)
    head = (a & _CHARACTERISTIC) - (b & _CHARACTERISTIC) + 128 * _DOUBLING
    magnitude = head + fraction if x < y else head + _DOUBLING + (fraction >> 1)
    return _out_of_range(sign, magnitude) if magnitude >> 35 else sign | magnitude


def fcompare(a: int, b: int) -> int:
    """Below, at or above zero as `a` is below, at or above `b`. The two zeros are equal."""
    return signed(a) - signed(b)


def fneg(a: int) -> int:
    return a ^ SIGN


def fabs(a: int) -> int:
    return a & MAGNITUDE


def to_floating(integer: int) -> int:
    """Right below 2**27. Above that, the high bits spoil the characteristic, as they did."""
    if 0 < integer <= FRACTION:
        length = bit_length(integer)
        return 128 + length << 27 | integer << 27 - length
    return fadd(integer | POINT_AT_RIGHT << 27, POINT_AT_RIGHT << 27)


def to_integer(a: int) -> int:
    """Toward zero below 2**27. Above that, the characteristic shows in the result, as it did."""
    places = POINT_AT_RIGHT - (a >> 27 & 0o377)
    if places < 0:
        return a ^ POINT_AT_RIGHT << 27
    return a & SIGN | (a & FRACTION) >> min(places, 27)


def to_double(a: int) -> float:
    """The exact value."""
    magnitude = math.ldexp(float(a & FRACTION), (a >> 27 & 0o377) - POINT_AT_RIGHT)
    return -magnitude if a & SIGN else magnitude


def from_double(value: float) -> int:
    """The value, truncated."""
    bits = bits_from_double(value)
    sign = SIGN if bits < 0 else 0
    exponent = bits >> 52 & 0x7FF
    if not exponent:
        return sign
    return pack(sign, exponent - 1022 + 128, 1 << 26 | bits >> 26 & (1 << 26) - 1)
