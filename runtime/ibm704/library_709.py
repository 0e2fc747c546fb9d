"""LOG and EXP by the methods of IBM's 709 library, which CTSS's MAD called."""

from runtime.conditions import EXPONENTIAL_RANGE, LOGARITHM_DOMAIN
from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT, chop, fmul, pack
from runtime.ibm704.library import (
    EXP_LIMIT,
    LN_2,
    ONE,
    is_plain_power,
    long_quotient,
    plain_power,
    sign_of_power,
)
from runtime.ibm704.words import MAGNITUDE, SIGN, signed
from runtime.numbers import Function, Operation
from runtime.primitives import quotient, signal

FIXED_ROOT_HALF = 0o132404746316  # times 2**34, as is the next
FIXED_ROOT_TWO = 0o265011714634
FIXED_LOG2_E = 0o270524354513


def log_709(x: int) -> int:
    if signed(x) <= 0:
        signal(LOGARITHM_DOMAIN, x)
        return 0
    if x == ONE:
        return SIGN
    divisor = ((x & FRACTION) << 7) + FIXED_ROOT_HALF
    z = quotient(abs(divisor - FIXED_ROOT_TWO) << 29, divisor)
    u = 25 * (z * z >> 28)
    w = 0o004116753015 - (u >> 6)
    q = quotient((0o002073464641 << 32) + ((u & 63) << 26), w)
    t = z * ((q - w + 0o042011037513) >> 7) >> 26
    twos = (-t if divisor < FIXED_ROOT_TWO else t) + (2 * (x >> 27) - 257) * (1 << 26)
    return fmul(chop(SIGN if twos < 0 else 0, POINT_AT_RIGHT - 27, abs(twos)), LN_2)


def exp_709(x: int) -> int:
    if x & MAGNITUDE > EXP_LIMIT:
        if not x & SIGN:
            signal(EXPONENTIAL_RANGE, x)
        return 0
    sign = -1 if x & SIGN else 1
    y = (x & FRACTION) * FIXED_LOG2_E >> min(154 - (x >> 27 & 0o377), 63)
    f = (y & MAGNITUDE) >> 4
    square = f * f >> 35
    q = long_quotient(0o046477071523, f * f & MAGNITUDE, square + 0o127325604305)
    divisor = (square * 0o010676467774 >> 31) - q + 0o237214030720 - sign * f
    ratio = quotient((f << 27) + (ONE >> 8), divisor)
    word = chop(0, POINT_AT_RIGHT - 26, (1 << 26) + sign * ratio)
    return pack(0, (word >> 27) + sign * (y >> 35), word & FRACTION)


def fpower_709(base: int, exponent: int) -> int:
    if is_plain_power(base, exponent):
        return plain_power(base, exponent)
    return sign_of_power(base, exponent) | exp_709(fmul(log_709(base & MAGNITUDE), exponent))


FUNCTIONS: dict[Function, Operation] = {
    Function.LOG: log_709,
    Function.EXP: exp_709,
    Function.POWER: fpower_709,
}
