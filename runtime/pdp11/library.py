"""The standard functions of F-floating numbers, step for step as OMSI's library computes them.

The methods and constants were read in the object code of the V1.1 library. Each constant is
given as its two words.
"""

from runtime.conditions import EXPONENTIAL_RANGE, INTEGER_RANGE, LOGARITHM_DOMAIN, NEGATIVE_ROOT
from runtime.pdp11.floating import BIAS, FRACTION, HIDDEN, MAGNITUDE, SIGN, fadd, fdiv, fmul, fsub
from runtime.primitives import bit_length, signal

HALF = 0o040000 << 16
ONE = 0o040200 << 16

_HALF_PI = 0o040311 << 16 | 0o007732
_ROOT_HALF = 0o040065 << 16 | 0o002363
_LN_2 = 0o040061 << 16 | 0o071030
_LN_10 = 0o040423 << 16 | 0o056616
_LOG10_2 = 0o037632 << 16 | 0o020232
_LOG2_E = 0o040270 << 16 | 0o125073

_LOG_5 = 0o040031 << 16 | 0o053252
_LOG_3 = 0o040166 << 16 | 0o021360
_LOG_1 = 0o040470 << 16 | 0o125100

_SINE_9 = 0o035036 << 16 | 0o153672
_SINE_7 = 0o136231 << 16 | 0o023143
_SINE_5 = 0o037243 << 16 | 0o032130
_SINE_3 = 0o140045 << 16 | 0o056741
_SINE_IS_LINEAR_BELOW = 0o035200 << 16
_SINE_IS_ZERO_FROM = 0o043600 << 16

_EXP_TERM = 0o041100 << 16 | 0o036601
_EXP_NUMERATOR = 0o142426 << 16 | 0o071571
_EXP_DENOMINATOR = 0o041560 << 16 | 0o056133
_EXP_IS_LINEAR_BELOW = 0o035001 << 16
_EXP_OVERFLOWS_FROM = 0o041660 << 16
_EXP_IS_ZERO_FROM = 0o141662 << 16

_ARCTAN_TERM = 0o037462 << 16 | 0o154340
_ARCTAN_NUMERATOR_1 = 0o040555 << 16 | 0o062165
_ARCTAN_NUMERATOR_2 = 0o140743 << 16 | 0o065224
_ARCTAN_NUMERATOR_3 = 0o137607 << 16 | 0o107701
_ARCTAN_DENOMINATOR_1 = 0o040730 << 16 | 0o061561
_ARCTAN_DENOMINATOR_2 = 0o040524 << 16 | 0o037327
_ARCTAN_DENOMINATOR_3 = 0o040271 << 16 | 0o066302
_SQUARE_IS_NEGLIGIBLE_BELOW = ONE - 32 * HIDDEN


def fneg(x: int) -> int:
    return x ^ SIGN if x else 0


def fabs(x: int) -> int:
    return x & MAGNITUDE


def fsqr(x: int) -> int:
    return fmul(x, x)


def ffloat(integer: int) -> int:
    """Exact up to 24 bits; a longer integer is chopped."""
    if integer == 0:
        return 0
    length = bit_length(abs(integer))
    fraction = abs(integer) << 24 >> length
    return (SIGN if integer < 0 else 0) | BIAS + length << 23 | fraction & FRACTION


def ftrunc(x: int) -> int:
    places = (x >> 23 & 0o377) - BIAS
    if places <= 0:
        return 0
    if places > 15:
        signal(INTEGER_RANGE, 0)
        return 0o77777
    magnitude = (x & FRACTION | HIDDEN) >> 24 - places
    return -magnitude if x & SIGN else magnitude


def fround(x: int) -> int:
    return ftrunc(fadd(x, x & SIGN | HALF))


def fsqrt(x: int) -> int:
    """Three Newton steps from a guess made by halving the high word."""
    if x < HIDDEN:
        return 0
    if x & SIGN:
        signal(NEGATIVE_ROOT, 0)
        return 0
    root = (x >> 17) + 0o020100 << 16 | x & 0o177777
    for _ in range(3):
        root = fadd(fdiv(x, root), root) - HIDDEN
    return root


def _log2(x: int) -> int:
    if x & SIGN or x < HIDDEN:
        signal(LOGARITHM_DOMAIN, 0)
        return 0
    fraction = HALF | x & FRACTION
    z = fdiv(fsub(fraction, _ROOT_HALF), fadd(fraction, _ROOT_HALF))
    square = fmul(z, z)
    series = fadd(fmul(fadd(fmul(square, _LOG_5), _LOG_3), square), _LOG_1)
    return fadd(ffloat((x >> 23) - BIAS), fsub(fmul(z, series), HALF))


def fln(x: int) -> int:
    return fmul(_log2(x), _LN_2)


def flog(x: int) -> int:
    return fmul(_log2(x), _LOG10_2)


def fexp(x: int) -> int:
    """A power of two, times the square of a continued fraction in half of what is left."""
    if x >= _EXP_IS_ZERO_FROM:
        return 0
    if _EXP_OVERFLOWS_FROM <= x < SIGN:
        signal(EXPONENTIAL_RANGE, 0)
        return 0
    if x & MAGNITUDE < _EXP_IS_LINEAR_BELOW:
        return fadd(x, ONE)
    doublings = fmul(x, _LOG2_E)
    whole = ftrunc(doublings)
    half = fmul(fsub(doublings, ffloat(whole)), _LN_2 - HIDDEN)
    tail = fdiv(_EXP_NUMERATOR, fadd(fmul(half, half), _EXP_DENOMINATOR))
    root = fadd(fdiv(fadd(half, half), fadd(fsub(tail, half), _EXP_TERM)), ONE)
    result = fmul(root, root) + whole * HIDDEN
    return result if result >= HIDDEN else 0


def fexp10(x: int) -> int:
    return fexp(fmul(x, _LN_10))


def _sine(magnitude: int, quadrants_ahead: int, sign: int) -> int:
    if magnitude >= _SINE_IS_ZERO_FROM:
        return 0
    quadrants = fdiv(magnitude, _HALF_PI)
    nearest_zero = ftrunc(quadrants) + quadrants_ahead + 1 & ~1
    rest = fsub(quadrants, ffloat(nearest_zero - quadrants_ahead))
    series = _HALF_PI
    if rest >= _SINE_IS_LINEAR_BELOW:
        square = fmul(rest, rest)
        series = fadd(fmul(fadd(fmul(square, _SINE_9), _SINE_7), square), _SINE_5)
        series = fadd(fmul(fadd(fmul(series, square), _SINE_3), square), _HALF_PI)
    result = fmul(series, rest)
    return fneg(result) if (sign != 0) != (nearest_zero & 2 != 0) else result


def fsin(x: int) -> int:
    return _sine(x & MAGNITUDE, 0, x & SIGN)


def fcos(x: int) -> int:
    return _sine(x & MAGNITUDE, 1, 0)


def _arctan_to_one(x: int) -> int:
    # The library squares any x, and so can trap on an underflow that does not matter.
    square = fmul(x, x) if x >= _SQUARE_IS_NEGLIGIBLE_BELOW else 0
    tail = fdiv(_ARCTAN_NUMERATOR_3, fadd(_ARCTAN_DENOMINATOR_3, square))
    tail = fdiv(_ARCTAN_NUMERATOR_2, fadd(tail, fadd(_ARCTAN_DENOMINATOR_2, square)))
    tail = fdiv(_ARCTAN_NUMERATOR_1, fadd(tail, fadd(_ARCTAN_DENOMINATOR_1, square)))
    return fmul(x, fadd(tail, _ARCTAN_TERM))


def farctan(x: int) -> int:
    magnitude = x & MAGNITUDE
    if magnitude < ONE:
        angle = _arctan_to_one(magnitude)
    else:
        angle = fsub(_HALF_PI, _arctan_to_one(fdiv(ONE, magnitude)))
    return fneg(angle) if x & SIGN else angle
