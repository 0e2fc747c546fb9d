"""F-floating arithmetic as the 11/03's KEV11 microcode does it: not correctly rounded.

A word is a sign, an exponent of 8 bits in excess 128, and 23 bits of a fraction in [0.5, 1) whose
top bit is hidden. An exponent of 0 means zero. After a trap the result is the first operand.
"""

from runtime.conditions import DIVIDE_CHECK, OVERFLOW, UNDERFLOW
from runtime.primitives import bit_length, fraction_quotient, inline, rare, signal

SIGN = 1 << 31
MAGNITUDE = SIGN - 1
HIDDEN = 1 << 23
FRACTION = HIDDEN - 1
BIAS = 0o200


@inline
def _pack(sign: int, exponent: int, fraction: int, first_operand: int) -> int:
    """`fraction` has 24 bits, or is 2**24 after rounding up, and then carries into the exponent."""
    magnitude = (exponent - 1) * HIDDEN + fraction
    if HIDDEN <= magnitude <= MAGNITUDE:
        return sign | magnitude
    signal(UNDERFLOW if magnitude < HIDDEN else OVERFLOW, 0)
    return first_operand


def fadd(a: int, b: int) -> int:
    return _ordered_sum(a, b, a) if a & MAGNITUDE >= b & MAGNITUDE else _ordered_sum(b, a, a)


@inline
def _ordered_sum(larger: int, smaller: int, a: int) -> int:
    exponent = larger >> 23 & 0o377
    gap = exponent - (smaller >> 23 & 0o377)
    if gap > 24 or gap == exponent:
        return larger if exponent else 0
    # One guard bit is kept below both fractions.
    addend = (smaller & FRACTION | HIDDEN) << 1
    augend = (larger & FRACTION | HIDDEN) << 1
    if not (larger ^ smaller) & SIGN:
        total = augend + (addend >> gap)
        if total >> 25:
            return _pack(larger & SIGN, exponent + 1, total + 2 >> 2, a)
    else:
        total = augend + (-addend >> gap)
    if total >> 24:
        return _pack(larger & SIGN, exponent, total + 1 >> 1, a)
    if not total:
        return 0
    shift = 24 - bit_length(total)
    return _pack(larger & SIGN, exponent - 1 - shift, total << shift, a)


def fsub(a: int, b: int) -> int:
    return fadd(a, b ^ SIGN)


@rare
def _short_product(x: int, y: int) -> int:
    """The product over 2**16, without the bit products that weigh less than that."""
    total = x * (y >> 16)
    for place in range(16):
        total += (x >> 16 - place) * (y >> place & 1)
    return total


def fmul(a: int, b: int) -> int:
    if a & MAGNITUDE < HIDDEN or b & MAGNITUDE < HIDDEN:
        return 0
    product = (a & FRACTION | HIDDEN) * (b & FRACTION | HIDDEN) >> 16
    if product >> 31:
        return _rounded_product(a, b, product, 8)
    return _rounded_product(a, b, product, 7)


@inline
def _rounded_product(a: int, b: int, product: int, extra: int) -> int:
    half = 1 << extra - 1
    # The bit products left out come to less than 16 units, so they matter only just above a tie.
    if product + half & 2 * half - 1 < 16:
        product = _short_product(a & FRACTION | HIDDEN, b & FRACTION | HIDDEN)
    exponent = (a >> 23 & 0o377) + (b >> 23 & 0o377) - BIAS + extra - 8
    return _pack((a ^ b) & SIGN, exponent, product + half >> extra, a)


def fdiv(a: int, b: int) -> int:
    if b & MAGNITUDE < HIDDEN:
        signal(DIVIDE_CHECK, 0)
        return a
    if a & MAGNITUDE < HIDDEN:
        return 0
    if a & FRACTION >= b & FRACTION:
        return _rounded_quotient(a, b, 23)
    return _rounded_quotient(a, b, 24)


@inline
def _rounded_quotient(a: int, b: int, scale: int) -> int:
    x, y = a & FRACTION | HIDDEN, b & FRACTION | HIDDEN
    fraction = fraction_quotient(x << scale, y)
    # The microcode loses bit 15 of half the divisor before it compares the remainder with it.
    if (x << scale) - fraction * y > y >> 1 & ~0o100000:
        fraction += 1
    exponent = (a >> 23 & 0o377) - (b >> 23 & 0o377) + BIAS + 24 - scale
    return _pack((a ^ b) & SIGN, exponent, fraction, a)


def fcompare(a: int, b: int) -> int:
    """A number with the sign of a - b."""
    return (SIGN - a if a & SIGN else a) - (SIGN - b if b & SIGN else b)
