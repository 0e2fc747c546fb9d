"""FORTRAN IV's mathematical functions in hexadecimal floating point.

ALOG, ALOG10, SIN, COS and the powers follow IBM's published methods step by step in the machine's
arithmetic. The other short functions are the host's, rounded. The long ones are worked out beyond
a double's precision and rounded, but for the error and gamma functions.

A bad argument is signalled under IBM's message number, and gives IBM's standard fix-up.
"""

import math

from runtime.gamma import gamma, log_gamma
from runtime.primitives import low_product, signal
from runtime.s360.conversion import (
    dfix,
    dtrunc,
    ffloat,
    ftrunc,
    long_from,
    residue_of,
    rounded,
    value_of,
)
from runtime.s360.extended import (
    angle,
    arc,
    exponential,
    host_sine,
    hyperbolic,
    hypotenuse,
    logarithm,
    sine,
    tangent,
)
from runtime.s360.floating import (
    BIAS,
    LONG_FRACTION,
    LONG_LARGEST,
    LONG_SIGN,
    SHORT_FRACTION,
    SHORT_LARGEST,
    SHORT_SIGN,
    dadd,
    dcompare,
    ddiv,
    dmul,
    dsub,
    fadd,
    fcompare,
    fdiv,
    fmul,
    fsub,
    narrow,
    widen,
)
from runtime.s360.integers import dabs, fabs, fneg

# Message numbers. From 251 on, a REAL*8 function's is ten more than its REAL*4 namesake's.
ZERO_TO_INTEGER = 242
ZERO_TO_REAL = 244
NEGATIVE_ROOT = 251
LARGE_EXPONENTIAL = 252
BAD_LOGARITHM = 253
LARGE_ANGLE = 254
NO_ANGLE = 255
LARGE_HYPERBOLIC = 256
BAD_SINE = 257
LARGE_TANGENT = 258
POLE = 259
BAD_GAMMA = 290
BAD_LOG_GAMMA = 291
SINGLE, DOUBLE = 0, 10

_SHORT_ONE = 0x41100000
_LONG_ONE = 0x4110000000000000
_ROOT_HALF = 0x40B504F333F9DE70
_FOUR_OVER_PI = 0x41145F306DC9C883
_LOG10_E = 0x406F2DEC549B9439
# Limits as measured on FORTRAN H's library.
_LARGEST_EXPONENT = 174.67308044433594
_LARGEST_HYPERBOLIC = 175.36622619628906
_LARGEST_SHORT_ANGLE = 823549.625
_LARGEST_LONG_ANGLE = 3537118706008064.0
_SHORT_POLE = 7.9e-6 * math.pi / 4
_LONG_POLE = 2.0**-49 * math.pi / 4


def fsign(a: int, b: int) -> int:
    return fabs(a) | SHORT_SIGN if fcompare(b, 0) < 0 else fabs(a)


def dsign(a: int, b: int) -> int:
    return dabs(a) | LONG_SIGN if dcompare(b, 0) < 0 else dabs(a)


def fmod(a: int, b: int) -> int:
    return fsub(a, fmul(ftrunc(fdiv(a, b)), b))


def dmod(a: int, b: int) -> int:
    return dsub(a, dmul(dtrunc(ddiv(a, b)), b))


def fpowi(base: int, exponent: int) -> int:
    if base & SHORT_FRACTION == 0 and exponent <= 0:
        signal(ZERO_TO_INTEGER, exponent)
        return 0
    result, remaining = _SHORT_ONE, abs(exponent)
    while remaining:
        if remaining & 1:
            result = fmul(result, base)
        remaining >>= 1
        if remaining:
            base = fmul(base, base)
    return fdiv(_SHORT_ONE, result) if exponent < 0 else result


def dpowi(base: int, exponent: int) -> int:
    if base & LONG_FRACTION == 0 and exponent <= 0:
        signal(ZERO_TO_INTEGER + 1, exponent)
        return 0
    result, remaining = _LONG_ONE, abs(exponent)
    while remaining:
        if remaining & 1:
            result = dmul(result, base)
        remaining >>= 1
        if remaining:
            base = dmul(base, base)
    return ddiv(_LONG_ONE, result) if exponent < 0 else result


def fpow(base: int, exponent: int) -> int:
    if base & SHORT_FRACTION:
        return fexp(fmul(exponent, flog(base)))
    if fcompare(exponent, 0) <= 0:
        signal(ZERO_TO_REAL, widen(exponent))
    return 0


def dpow(base: int, exponent: int) -> int:
    if base & LONG_FRACTION:
        return dexp(dmul(exponent, dlog(base)))
    if dcompare(exponent, 0) <= 0:
        signal(ZERO_TO_REAL + 1, exponent)
    return 0


def _short_from(x: float) -> int:
    return rounded(long_from(x))


def fsqrt(a: int) -> int:
    x = value_of(widen(a))
    if x < 0.0:
        signal(NEGATIVE_ROOT, widen(a))
    return _short_from(math.sqrt(abs(x)))


def dsqrt(a: int) -> int:
    fraction, power = a & LONG_FRACTION, (dabs(a) >> 56) - BIAS
    if fraction == 0:
        return 0
    if a < 0:
        signal(NEGATIVE_ROOT + DOUBLE, a)
    while fraction >> 52 == 0:
        fraction, power = fraction << 4, power - 1
    scale = 1 << 56 - 4 * (power & 1)
    # Start just low, where the remainder is whole in the low 63 bits, and step up to the nearest.
    root = int(math.sqrt(float(fraction) * float(scale))) - 16
    square = low_product(fraction, scale) & LONG_LARGEST
    remainder = square - (low_product(root, root) & LONG_LARGEST) & LONG_LARGEST
    while remainder > root:
        remainder -= 2 * root + 1
        root += 1
    return BIAS + (power + 1 >> 1) << 56 | min(root, LONG_FRACTION)


def fexp(a: int) -> int:
    x = value_of(widen(a))
    if x > _LARGEST_EXPONENT:
        signal(LARGE_EXPONENTIAL, widen(a))
        return SHORT_LARGEST
    return _short_from(math.exp(max(x, -200.0)))


def dexp(a: int) -> int:
    if value_of(a) > _LARGEST_EXPONENT:
        signal(LARGE_EXPONENTIAL + DOUBLE, a)
        return LONG_LARGEST
    return exponential(a)


def _short_logarithm(a: int) -> int:
    """ALOG of a number that is not zero, before the long sum is cut to short."""
    fraction, power = a & SHORT_FRACTION, 4 * ((fabs(a) >> 24) - BIAS)
    while fraction < 0x800000:
        fraction, power = fraction << 1, power - 1
    m, centre, half_centre = BIAS << 24 | fraction, _SHORT_ONE, 0x40800000
    if fraction <= 0xB504F3:
        centre, half_centre, power = 0x40800000, 0x40400000, power - 1
    w = fdiv(fsub(m, centre), fadd(BIAS << 24 | fraction >> 1, half_centre))
    square = fmul(w, w)
    ratio = fdiv(fmul(square, 0x408D8BC7), fsub(0x416A298C, square))
    series = dadd(dmul(widen(ratio), widen(w)), widen(w))
    # IBM's ln 2 is one unit high, to offset the truncations.
    return dadd(dmul(widen(ffloat(power)), widen(0x40B17219)), series)


def flog(a: int) -> int:
    if fcompare(a, 0) <= 0:
        signal(BAD_LOGARITHM, widen(a))
    return narrow(_short_logarithm(a)) if a & SHORT_FRACTION else SHORT_SIGN | SHORT_LARGEST


def flog10(a: int) -> int:
    if fcompare(a, 0) <= 0:
        signal(BAD_LOGARITHM, widen(a))
    if a & SHORT_FRACTION == 0:
        return SHORT_SIGN | SHORT_LARGEST
    return narrow(dmul(_short_logarithm(a), _LOG10_E))


def _long_logarithm(a: int, common: bool) -> int:
    x = value_of(a)
    if x <= 0.0:
        signal(BAD_LOGARITHM + DOUBLE, a)
    if x == 0.0:
        return LONG_SIGN | LONG_LARGEST
    return logarithm(dabs(a), common)


def dlog(a: int) -> int:
    return _long_logarithm(a, False)


def dlog10(a: int) -> int:
    return _long_logarithm(a, True)


def _short_sine(a: int, octants: int) -> int:
    """The sine of |a| plus so many eighths of a turn."""
    if abs(value_of(widen(a))) >= _LARGEST_SHORT_ANGLE:
        signal(LARGE_ANGLE, widen(a))
        return narrow(_ROOT_HALF)
    turned = dmul(widen(fabs(a)), _FOUR_OVER_PI)
    octant = dfix(turned) + octants & 7
    part = dsub(turned, dtrunc(turned))
    f = narrow(dsub(_LONG_ONE, part) if octant & 1 else part)
    # The square of a tiny angle would underflow, and counts for nothing.
    square = fmul(f, f) if f >> 24 > BIAS - 4 else 0
    if octant + 1 & 2:
        result = _cubic(square, 0x41100000, 0xC04EF4EE, 0x3F40ED0F, 0xBE14F17D)
    else:
        result = fmul(_cubic(square, 0x40C90FDB, 0xC014ABBC, 0x3EA32F62, 0xBD25B368), f)
    return fneg(result) if octant & 4 and result else result


def _cubic(x: int, c0: int, c1: int, c2: int, c3: int) -> int:
    return fadd(fmul(fadd(fmul(fadd(fmul(c3, x), c2), x), c1), x), c0)


def fsin(a: int) -> int:
    return _short_sine(a, 4 if a & SHORT_SIGN else 0)


def fcos(a: int) -> int:
    return _short_sine(a, 2)


def _long_sine(a: int, quarters: int) -> int:
    if abs(value_of(a)) >= _LARGEST_LONG_ANGLE:
        signal(LARGE_ANGLE + DOUBLE, a)
        return _ROOT_HALF
    return sine(a, quarters)


def dsin(a: int) -> int:
    return _long_sine(a, 0)


def dcos(a: int) -> int:
    return _long_sine(a, 1)


def _tangent_fix_up(a: int, below: float, length: int) -> int:
    """Zero if the argument needs none."""
    size = abs(value_of(a))
    if size >= (_LARGEST_LONG_ANGLE if length else _LARGEST_SHORT_ANGLE):
        signal(LARGE_TANGENT + length, a)
        return _LONG_ONE
    # The pole of COTAN at zero can be approached as closely as the result's range allows.
    nearest = 16.0**-63 if size < 1.0 else _LONG_POLE if length else _SHORT_POLE
    if abs(below) <= nearest:
        signal(POLE + length, a)
        return LONG_LARGEST
    return 0


def _short_tangent(a: int, quarters: int) -> int:
    below = host_sine(a, 1 - quarters)
    fix_up = _tangent_fix_up(a, below, SINGLE)
    return narrow(fix_up) if fix_up else _short_from(host_sine(a, quarters) / below)


def _long_tangent(a: int, quarters: int) -> int:
    fix_up = _tangent_fix_up(a, host_sine(a, 1 - quarters), DOUBLE)
    return fix_up if fix_up else tangent(a, quarters)


def ftan(a: int) -> int:
    return _short_tangent(widen(a), 0)


def dtan(a: int) -> int:
    return _long_tangent(a, 0)


def fcotan(a: int) -> int:
    return _short_tangent(widen(a), 1)


def dcotan(a: int) -> int:
    return _long_tangent(a, 1)


def fatan(a: int) -> int:
    return _short_from(math.atan(value_of(widen(a))))


def datan(a: int) -> int:
    return angle(a, _LONG_ONE)


def fatan2(a: int, b: int) -> int:
    if (a | b) & SHORT_FRACTION == 0:
        signal(NO_ANGLE, 0)
    # Adding zero clears the sign of a zero, which the host would heed.
    return _short_from(math.atan2(value_of(widen(a)) + 0.0, value_of(widen(b)) + 0.0))


def datan2(a: int, b: int) -> int:
    if (a | b) & LONG_FRACTION == 0:
        signal(NO_ANGLE + DOUBLE, 0)
        return 0
    return angle(a, b)


def _short_arc(a: int, of_sine: bool) -> int:
    x = value_of(widen(a))
    if abs(x) > 1.0:
        signal(BAD_SINE, widen(a))
        return 0
    return _short_from(math.asin(x) if of_sine else math.acos(x))


def _long_arc(a: int, of_sine: bool) -> int:
    if abs(value_of(a)) > 1.0:
        signal(BAD_SINE + DOUBLE, a)
        return 0
    return arc(a, of_sine)


def farsin(a: int) -> int:
    return _short_arc(a, True)


def darsin(a: int) -> int:
    return _long_arc(a, True)


def farcos(a: int) -> int:
    return _short_arc(a, False)


def darcos(a: int) -> int:
    return _long_arc(a, False)


def _short_hyperbolic(a: int, odd: bool) -> int:
    x = value_of(widen(a))
    if abs(x) >= _LARGEST_HYPERBOLIC:
        signal(LARGE_HYPERBOLIC, widen(a))
        return SHORT_LARGEST
    return _short_from(math.sinh(x) if odd else math.cosh(x))


def _long_hyperbolic(a: int, odd: bool) -> int:
    if abs(value_of(a)) >= _LARGEST_HYPERBOLIC:
        signal(LARGE_HYPERBOLIC + DOUBLE, a)
        return LONG_LARGEST
    return hyperbolic(a, odd, False)


def fsinh(a: int) -> int:
    return _short_hyperbolic(a, True)


def dsinh(a: int) -> int:
    return _long_hyperbolic(a, True)


def fcosh(a: int) -> int:
    return _short_hyperbolic(a, False)


def dcosh(a: int) -> int:
    return _long_hyperbolic(a, False)


def ftanh(a: int) -> int:
    return _short_from(math.tanh(value_of(widen(a))))


def dtanh(a: int) -> int:
    if abs(value_of(a)) >= _LARGEST_HYPERBOLIC:
        return a & LONG_SIGN | _LONG_ONE
    return hyperbolic(a, True, True)


def ferf(a: int) -> int:
    return rounded(derf(widen(a)))


def derf(a: int) -> int:
    return long_from(math.erf(value_of(a)))


def ferfc(a: int) -> int:
    return rounded(derfc(widen(a)))


def derfc(a: int) -> int:
    x = value_of(a)
    slope = -2.0 / math.sqrt(math.pi) * math.exp(-min(x * x, 400.0))
    return long_from(math.erfc(x) + slope * residue_of(a))


def _gamma(a: int, length: int) -> int:
    x = value_of(a)
    if not 2.0**-252 < x < 57.5744:
        signal(BAD_GAMMA + length, a)
        return LONG_LARGEST
    return long_from(gamma(x) * (1.0 + math.log(x) * residue_of(a)))


def fgamma(a: int) -> int:
    return rounded(_gamma(widen(a), SINGLE))


def dgamma(a: int) -> int:
    return _gamma(a, DOUBLE)


def _log_gamma(a: int, length: int) -> int:
    x = value_of(a)
    if not 0.0 < x < 4.2937e73:
        signal(BAD_LOG_GAMMA + length, a)
        return LONG_LARGEST
    return long_from(log_gamma(x))


def flgamma(a: int) -> int:
    return rounded(_log_gamma(widen(a), SINGLE))


def dlgamma(a: int) -> int:
    return _log_gamma(a, DOUBLE)


def fhypot(a: int, b: int) -> int:
    x, y = value_of(widen(a)), value_of(widen(b))
    return _short_from(math.sqrt(x * x + y * y))


def dhypot(a: int, b: int) -> int:
    return hypotenuse(a, b)
