"""The function library and powers, by the period's methods where they are known.

ELOG and EXP follow the SHARE routines LA S820 and LA S816. SQRT, SIN and COS follow IBM's 709
library. For the rest no method survives, and the true value is truncated.
"""

import math

from runtime.conditions import (
    ARC_DOMAIN,
    EXPONENTIAL_RANGE,
    LOGARITHM_DOMAIN,
    NEGATIVE_BASE,
    NEGATIVE_ROOT,
)
from runtime.ibm704.floating import (
    FRACTION,
    POINT_AT_RIGHT,
    chop,
    fadd,
    fdiv,
    fmul,
    from_double,
    fsub,
    pack,
    to_double,
)
from runtime.ibm704.words import MAGNITUDE, SIGN, signed
from runtime.primitives import high_product, low_product, quotient, signal

HALF = 0o200400000000
ONE = 0o201400000000
TWO = 0o202400000000
HALF_PI = 0o201622077325

# The last bits of ROOT_HALF, ROOT_TWO, LOG_1 and LN_2 were fitted to the 1962 ladle printout.
ROOT_HALF = 0o200552023632
ROOT_TWO = 0o201552023632
LOG_1 = 0o202561251002  # 2.88539129030
LOG_3 = 0o200754213604  # .9614706323
LOG_5 = 0o200462532521  # .5989786496
LN_2 = 0o200542710277

EXP_LIMIT = 0o207540071260  # 88.028
EXP_A = 0o174631463146  # .05
EXP_B = 0o203471463146  # 4.9
EXP_C = 0o206520000000  # 42.

FIXED_LN_2 = 0o261344137676  # times 2**35
FIXED_PI = 0o144417665210  # times 2**32, as are the next two
FIXED_HALF_PI = 0o062207732503
FIXED_SMALL_ANGLE = 0o011463146314  # .3


def sqrt(x: int) -> int:
    """A first guess from the word's own bits, then two of Heron's steps, averaging whole words."""
    if not x & MAGNITUDE:
        return x
    if x & SIGN:
        signal(NEGATIVE_ROOT, x)
        return 0
    eighth = (x & 0o1777777777) >> 3
    if eighth == 0o077777777:
        return (x >> 1) + 0o100400000000
    correction = 0o201540000000 - eighth if x >> 27 & 1 else 0o200700000000 + eighth
    guess = (x + correction) >> 1
    guess = (fdiv(x, guess) + guess) >> 1
    return (fdiv(x, guess) + guess + 1) >> 1


def elog(x: int) -> int:
    if signed(x) <= 0:
        signal(LOGARITHM_DOMAIN, x)
        return 0
    s = fadd(0o200 << 27 | x & FRACTION, ROOT_HALF)
    z = fdiv(fsub(s, ROOT_TWO), s)
    w = fmul(z, z)
    series = fmul(fadd(fmul(fadd(fmul(LOG_5, w), LOG_3), w), LOG_1), z)
    return fmul(fadd(series, from_double((x >> 27) - 128.5)), LN_2)


def exp(x: int) -> int:
    r, twos = x & MAGNITUDE, 0
    if r > EXP_LIMIT:
        if not x & SIGN:
            signal(EXPONENTIAL_RANGE, x)
        return 0
    if r >= HALF:
        fixed = (r & FRACTION) << (r >> 27) - 120
        twos = quotient(fixed, FIXED_LN_2)
        r = chop(0, 0o200, (fixed - twos * FIXED_LN_2) >> 8)
    w = fmul(r, r)
    u = fadd(fmul(fadd(EXP_A, fdiv(EXP_B, fadd(w, EXP_C))), w), TWO)
    if x & SIGN:
        ratio, twos = fdiv(fsub(u, r), fadd(u, r)), -twos
    else:
        ratio = fdiv(fadd(u, r), fsub(u, r))
    return pack(0, (ratio >> 27) + twos, ratio & FRACTION)


def long_quotient(high: int, low: int, divisor: int) -> int:
    """(high * 2**35 + low) // divisor, as the machine's 70-bit divide gives it."""
    upper = high << 18 | low >> 17
    leading = quotient(upper, divisor)
    return (leading << 17) + quotient((upper - leading * divisor) << 17 | low & 0x1FFFF, divisor)


def rounded_square(z: int) -> int:
    """(z * z + 2**34) >> 35, though the square itself may pass 64 bits."""
    return (high_product(z << 15, z << 15) + 1) >> 1


def small_sine(z: int, angle: int) -> int:
    """The sine of an angle up to .3, given both in fixed point and as a word."""
    square = rounded_square(z)
    q = long_quotient(0o202273236275, z * z & MAGNITUDE, square + 0o310075742536)
    return fmul(0o200000000000 + ((2 * (q - 0o236610717605) + square) >> 4), angle)


def fixed_cosine(z: int) -> int:
    """The word for the cosine of a fixed-point angle up to pi/2 - .3."""
    square, low = rounded_square(z), low_product(z, z) & MAGNITUDE
    divisor = square + 0o140450575062
    q = long_quotient(0o107367056521, low, divisor)
    remainder = (low - (low_product(q, divisor) & MAGNITUDE)) & MAGNITUDE
    ratio = long_quotient(
        0o146305340704 - (5 * square >> 1),
        ((square & 1) << 34) + 2 * (remainder >> 2),
        (2 * (q + 0o245122165275) + square) >> 2,
    )
    return chop(0, POINT_AT_RIGHT - 28, ((0o233642316731 - ratio) >> 2) - square)


def sin(x: int) -> int:
    sign, characteristic = x & SIGN, x >> 27 & 0o377
    if characteristic <= 120:
        return x
    z = (x & FRACTION) << 3 >> max(126 - characteristic, 0)
    for _ in range(characteristic - 126):
        z <<= 1
        if z >= 2 * FIXED_PI:
            z -= 2 * FIXED_PI
    if z >= FIXED_PI:
        z -= FIXED_PI
        sign ^= SIGN
    if z > FIXED_HALF_PI:
        z = FIXED_PI - z
    if z > FIXED_SMALL_ANGLE:
        return sign | fixed_cosine(abs(z - FIXED_HALF_PI))
    angle = x & MAGNITUDE if characteristic <= 126 else chop(0, POINT_AT_RIGHT - 28, z >> 4)
    return sign | small_sine(z, angle)


def cos(x: int) -> int:
    return sin(fadd(x, HALF_PI))


def tan(x: int) -> int:
    return from_double(math.tan(to_double(x)))


def cot(x: int) -> int:
    if not x & FRACTION:
        return fdiv(ONE, x)
    return from_double(1.0 / math.tan(to_double(x)))


def atan(x: int) -> int:
    return from_double(math.atan(to_double(x)))


def arc_argument(x: int) -> float:
    value = to_double(x)
    if abs(value) > 1.0:
        signal(ARC_DOMAIN, x)
        return 0.0
    return value


def asin(x: int) -> int:
    return from_double(math.asin(arc_argument(x)))


def acos(x: int) -> int:
    return from_double(math.acos(arc_argument(x)))


def tanh(x: int) -> int:
    return from_double(math.tanh(to_double(x)))


def erf(x: int) -> int:
    return from_double(math.erf(to_double(x)))


def fsquare(x: int) -> int:
    return fmul(x, x)


def fpower_integer(base: int, exponent: int) -> int:
    bits = exponent & MAGNITUDE
    if bits and not base & MAGNITUDE:
        return 0
    if bits and exponent & SIGN:
        base = fdiv(ONE, base)
    power = ONE
    while bits:
        if bits & 1:
            power = fmul(power, base)
        bits >>= 1
        if bits:
            base = fmul(base, base)
    return power


def is_plain_power(base: int, exponent: int) -> bool:
    """Whether it takes no logarithm."""
    return not exponent & MAGNITUDE or not base & MAGNITUDE or exponent == HALF


def plain_power(base: int, exponent: int) -> int:
    if not exponent & MAGNITUDE:
        return ONE
    return sqrt(base) if base & MAGNITUDE else 0


def sign_of_power(base: int, exponent: int) -> int:
    if not base & SIGN:
        return 0
    parity = to_double(exponent) % 2.0
    if parity != 1.0 and parity != 0.0:
        signal(NEGATIVE_BASE, base)
    return SIGN if parity == 1.0 else 0


def fpower(base: int, exponent: int) -> int:
    if is_plain_power(base, exponent):
        return plain_power(base, exponent)
    return sign_of_power(base, exponent) | exp(fmul(elog(base & MAGNITUDE), exponent))
