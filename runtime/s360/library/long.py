"""The REAL*8 functions. An argument is held against a limit by its high half alone."""

import math

from runtime.primitives import low_product, signal
from runtime.s360.conversion import dfix, dfloat, dtrunc, ffix, ffloat
from runtime.s360.floating import (
    BIAS,
    LONG_FIRST_DIGIT,
    LONG_FRACTION,
    LONG_LARGEST,
    LONG_SIGN,
    UNDERFLOW,
    dadd,
    dcompare,
    ddiv,
    dmul,
    dsub,
    fadd,
    fdiv,
    fmul,
    narrow,
    widen,
)
from runtime.s360.integers import dabs, dneg
from runtime.s360.library.errors import (
    BAD_GAMMA,
    BAD_LOG_GAMMA,
    BAD_LOGARITHM,
    BAD_SINE,
    DOUBLE,
    LARGE_ANGLE,
    LARGE_EXPONENTIAL,
    LARGE_HYPERBOLIC,
    LARGE_TANGENT,
    NEGATIVE_ROOT,
    NO_ANGLE,
    POLE,
    ZERO_TO_INTEGER,
    ZERO_TO_REAL,
)
from runtime.s360.library.short import (
    ERFC_UNDERFLOWS_FROM,
    GAMMA_LIMIT,
    LARGEST_HYPERBOLIC,
    LEAST_RECIPROCAL,
    LOG_GAMMA_LIMIT,
    long_product,
)
from runtime.s360.library.tables import (
    ARCSINE,
    ARCTANGENT,
    ARCTANGENT_OFFSETS,
    COSINE,
    ERF,
    ERFC,
    ERFC_TAIL,
    EXP,
    GAMMA_ABOVE,
    GAMMA_BELOW,
    LOG,
    SINE,
    SINH,
    SIXTEENTH_ROOTS_OF_HALF,
    STIRLING,
    TANGENT_ABOVE,
    TANGENT_BELOW,
    TANH,
)

HALF = 0x4080000000000000
ONE = 0x4110000000000000
TWO = 0x4120000000000000
ROOT_HALF = 0x40B504F333F9DE65
LN_2 = 0x40B17217F7D1CF7B
_SIXTEENTH_OF_LN_2 = 0x3FB17217F7D1CF7A
_QUARTER_PI = 0x40C90FDAA22168C2
_HALF_PI_LESS_ONE = 0x40921FB54442D184

TINY = 0x3A100000
LARGEST_EXPONENT = 0x42AEAC4E
ANGLE_LIMIT = 0x4DC90FDA  # pi * 2**50


def magnitude(x: int) -> int:
    """Normalised, so that it can be compared with a limit as an integer."""
    return dabs(x) if x & LONG_FIRST_DIGIT else dadd(dabs(x), 0)


def is_negative(x: int) -> bool:
    return x < 0 and x & LONG_FRACTION != 0


def halve(x: int) -> int:
    return dmul(x, HALF)


def _signed(result: int, negative: bool) -> int:
    return dneg(result) if negative and result else result


def horner(total: int, x: int, coefficient: int) -> int:
    """One step of a polynomial."""
    return dadd(dmul(total, x), coefficient)


def _convergent(below: int, numerator: int, term: int) -> int:
    """One step of a continued fraction."""
    return dadd(ddiv(numerator, below), term)


def dsign(a: int, b: int) -> int:
    return dabs(a) | LONG_SIGN if is_negative(b) else dabs(a)


def dmod(a: int, b: int) -> int:
    return dsub(a, dmul(dtrunc(ddiv(a, b)), b))


def dpowi(base: int, exponent: int) -> int:
    if base & LONG_FRACTION == 0 and exponent <= 0:
        signal(ZERO_TO_INTEGER + 1, exponent)
        return 0
    result, remaining = ONE, abs(exponent)
    while remaining:
        if remaining & 1:
            result = dmul(result, base)
        remaining >>= 1
        if remaining:
            base = dmul(base, base)
    return ddiv(ONE, result) if exponent < 0 else result


def dpow(base: int, exponent: int) -> int:
    if base & LONG_FRACTION:
        return dexp(dmul(exponent, dlog(base)))
    if dcompare(exponent, 0) <= 0:
        signal(ZERO_TO_REAL + 1, exponent)
    return 0


def dsqrt(x: int) -> int:
    """The nearest number, which is what the library gave for every argument tried."""
    a = magnitude(x)
    if not a:
        return 0
    if x < 0:
        signal(NEGATIVE_ROOT + DOUBLE, x)
    fraction, power = a & LONG_FRACTION, (a >> 56) - BIAS
    scale = 1 << 56 - 4 * (power & 1)
    # Start just low, where the remainder is whole in the low 63 bits, and step up to the nearest.
    root = int(math.sqrt(float(fraction) * float(scale))) - 16
    square = low_product(fraction, scale) & LONG_LARGEST
    remainder = square - (low_product(root, root) & LONG_LARGEST) & LONG_LARGEST
    while remainder > root:
        remainder -= 2 * root + 1
        root += 1
    return BIAS + (power + 1 >> 1) << 56 | min(root, LONG_FRACTION)


def dexp(x: int) -> int:
    """x is k sixteenths of -ln 2, for which there is a table, and a small negative rest."""
    high = magnitude(x) >> 32
    if x < 0 and high >= 0x42B437DF:
        signal(UNDERFLOW, 0)
        return 0
    if x > 0 and high > LARGEST_EXPONENT:
        signal(LARGE_EXPONENTIAL + DOUBLE, x)
        return LONG_LARGEST
    k = -ffix(fmul(fdiv(narrow(x), 0x40B17218), 0x42100000))
    n = fmul(ffloat(-k), 0x40100000)
    rest = dadd(dsub(x, long_product(n, 0x40B17218)), dmul(widen(n), 0x3982E308654361C4))
    if rest < 0 and dabs(rest) >= _SIXTEENTH_OF_LN_2:
        rest, k = dadd(rest, _SIXTEENTH_OF_LN_2), k + 1
    while rest > 0:
        rest, k = dsub(rest, _SIXTEENTH_OF_LN_2), k - 1
    root = SIXTEENTH_ROOTS_OF_HALF[k & 15]
    if dabs(rest) >> 32 >= 0x32100000:
        total = dadd(long_product(0x3E591893, narrow(rest)), EXP[0])
        for at in range(1, len(EXP)):
            total = horner(total, rest, EXP[at])
        rest = dmul(dmul(total, rest), root)
    result = dadd(rest, root)
    for _ in range(k >> 4 & 3):
        result = halve(result)
    return result - (k >> 6 << 56)


def dlog(x: int) -> int:
    a = magnitude(x)
    if x < 0 or not a:
        signal(BAD_LOGARITHM + DOUBLE, x)
    if not a:
        return LONG_SIGN | LONG_LARGEST
    fraction, power = a & LONG_FRACTION, 4 * ((a >> 56) - BIAS)
    while not fraction >> 55:
        fraction, power = fraction << 1, power - 1
    m, centre = BIAS << 56 | fraction, ONE
    if m >> 32 <= ROOT_HALF >> 32:
        centre, power = HALF, power - 1
    w = ddiv(dsub(m, centre), dadd(halve(m), halve(centre)))
    u = dmul(w, w)
    t = dadd(u, LOG[0])
    for at in range(1, 5, 2):
        t = dadd(_convergent(t, LOG[at], LOG[at + 1]), u)
    return dadd(dmul(dfloat(power), LN_2), horner(dmul(dmul(t, 0x3DDABB6C9F18C6DD), u), w, w))


def dlog10(x: int) -> int:
    return dmul(dlog(x), 0x406F2DEC549B943A) if x & LONG_FRACTION else dlog(x)


def _part_of_octant(y: int) -> int:
    """The distance to the nearest even number of octants."""
    part = dsub(y, dtrunc(y))
    return dsub(ONE, part) if dfix(y) & 1 else part


def _sine(x: int, octants_ahead: int) -> int:
    a = magnitude(x)
    if a >> 32 >= ANGLE_LIMIT:
        signal(LARGE_ANGLE + DOUBLE, x)
        return ROOT_HALF
    y = ddiv(a, _QUARTER_PI)
    octant, f = dfix(y) + octants_ahead, _part_of_octant(y)
    u = dmul(f, f) if f >> 32 > TINY else 0
    if octant + 1 & 2:
        total = COSINE[0]
        for at in range(1, len(COSINE)):
            total = horner(total, u, COSINE[at])
    else:
        total = SINE[0]
        for at in range(1, len(SINE)):
            total = horner(total, u, SINE[at])
        total = dmul(total, f)
    return _signed(total, octant & 4 != 0)


def dsin(x: int) -> int:
    return _sine(x, 4 if x < 0 else 0)


def dcos(x: int) -> int:
    return _sine(x, 2)


def _tangent(x: int, cotangent: int) -> int:
    a = magnitude(x)
    if a >> 32 >= ANGLE_LIMIT:
        signal(LARGE_TANGENT + DOUBLE, x)
        return ONE
    y = ddiv(a, _QUARTER_PI)
    octant, f = dfix(y) ^ cotangent, _part_of_octant(y)
    u = dmul(f, f) if f >> 56 > BIAS - 16 else 0
    above, below = TANGENT_ABOVE[0], TANGENT_BELOW[0]
    for at in range(1, 4):
        above, below = horner(above, u, TANGENT_ABOVE[at]), horner(below, u, TANGENT_BELOW[at])
    above = dmul(above, f)
    if octant + 1 & 2:
        if a >> 32 <= LEAST_RECIPROCAL or dcompare(f, y & ~LONG_FRACTION | 8) <= 0:
            signal(POLE + DOUBLE, x)
            return LONG_LARGEST
        above, below = below, above
    return _signed(ddiv(above, below), (octant & 2 != 0) != is_negative(x))


def dtan(x: int) -> int:
    return _tangent(x, 0)


def dcotan(x: int) -> int:
    return _tangent(x, 1)


def datan(x: int) -> int:
    a, sector = magnitude(x), 0
    if a > ONE:
        a, sector = ddiv(ONE, a), 2
    if a >> 32 > TINY:
        if a >> 32 > 0x40449851:
            a = ddiv(dadd(dsub(dmul(a, 0x40BB67AE8584CAA8), ONE), a), dadd(a, 0x411BB67AE8584CAB))
            sector += 1
        u, t = dmul(a, a), ARCTANGENT[0]
        for at in range(1, 7, 2):
            t = _convergent(dadd(t, u), ARCTANGENT[at], ARCTANGENT[at + 1])
        a = horner(dmul(u, t), a, a)
    angle = dadd(a, ARCTANGENT_OFFSETS[sector])
    return _signed(dabs(dsub(angle, ONE) if sector & 2 else angle), is_negative(x))


def datan2(y: int, x: int) -> int:
    rise, run = magnitude(y), magnitude(x)
    if not rise | run:
        signal(NO_ANGLE + DOUBLE, 0)
        return 0
    steepness = (rise >> 32) - (run >> 32)
    if not run or steepness > 0x0E000000:
        angle = dadd(ONE, _HALF_PI_LESS_ONE)
    elif not is_negative(x):
        angle = datan(ddiv(rise, run))
    else:
        angle = 0 if steepness < -0x0E000000 else datan(ddiv(rise, run))
        angle = dabs(dsub(angle, 0x413243F6A8885A31))
    return _signed(angle, is_negative(y))


def _arc(x: int, of_sine: bool) -> int:
    a = magnitude(x)
    if a > ONE:
        signal(BAD_SINE + DOUBLE, x)
        return 0
    large, u = a >> 32 > HALF >> 32, 0
    if large:
        rest = dsub(ONE, a)
        u, a = halve(rest), dsqrt(dadd(rest, rest))
    elif a >> 32 > TINY:
        u = dmul(a, a)
    t = ARCSINE[0]
    for at in range(1, 9, 2):
        t = _convergent(dadd(t, u), ARCSINE[at], ARCSINE[at + 1])
    t = dmul(dmul(t, u), a)
    if large == of_sine:
        result = dabs(dadd(dsub(a, _HALF_PI_LESS_ONE), dsub(t, ONE)))
    else:
        result = dadd(a, t)
    if of_sine or not is_negative(x):
        return _signed(result, is_negative(x))
    return dsub(0x413243F6A8885A30, result)


def darsin(x: int) -> int:
    return _arc(x, True)


def darcos(x: int) -> int:
    return _arc(x, False)


def _hyperbolic(x: int, odd: bool) -> int:
    a = magnitude(x)
    if a >> 32 > LARGEST_HYPERBOLIC:
        signal(LARGE_HYPERBOLIC + DOUBLE, x)
        return LONG_LARGEST
    w = dexp(dsub(a, 0x40B1B30000000000))
    v = _signed(ddiv(0x403FDF9434F03D26, w), odd)
    return _signed(dadd(horner(dadd(w, v), 0x3E40F0434B741C6D, v), w), odd and is_negative(x))


def dsinh(x: int) -> int:
    a = magnitude(x)
    if a >> 32 >= 0x40E1A1B8:
        return _hyperbolic(x, True)
    if a >> 32 < 0x38B2D4C1:
        return x
    u, total = dmul(a, a), SINH[0]
    for at in range(1, len(SINH)):
        total = horner(total, u, SINH[at])
    return horner(dmul(total, u), x, x)


def dcosh(x: int) -> int:
    return _hyperbolic(x, False)


def dtanh(x: int) -> int:
    a = magnitude(x)
    if a >> 32 <= TINY:
        return x
    if a >> 32 <= 0x408C9F95:
        u = dmul(a, a)
        t = dadd(u, TANH[0])
        for at in range(1, 5, 2):
            t = dadd(_convergent(t, TANH[at], TANH[at + 1]), u)
        return horner(ddiv(dmul(u, TANH[5]), t), x, x)
    if a >> 32 >= 0x421419DB:
        return x & LONG_SIGN | ONE
    return x & LONG_SIGN | dsub(ONE, ddiv(TWO, dadd(dexp(dadd(a, a)), ONE)))


def _erf_below_one(a: int) -> int:
    u, total = dmul(a, a) if a >> 32 >= TINY else 0, ERF[0]
    for at in range(1, len(ERF)):
        total = horner(total, u, ERF[at])
    return horner(total, a, a)


def _erfc_from_one(a: int) -> int:
    if a >> 32 < 0x4120A5B1:
        z, total = dsub(a, 0x411B5A0000000000), ERFC[0]
        for at in range(1, len(ERFC)):
            total = horner(total, z, ERFC[at])
        return total
    u, t = dmul(a, a), ERFC_TAIL[0]
    for at in range(1, 15, 2):
        t = _convergent(dadd(t, u), ERFC_TAIL[at], ERFC_TAIL[at + 1])
    return dmul(dexp(dneg(u)), ddiv(t, a))


def derf(x: int) -> int:
    a = magnitude(x)
    if a < ONE:
        return _signed(_erf_below_one(a), is_negative(x))
    return x & LONG_SIGN | (ONE if a >> 32 >= 0x41617A56 else dsub(ONE, _erfc_from_one(a)))


def derfc(x: int) -> int:
    a = magnitude(x)
    if x < 0 and a >> 32 >= 0x41617A56:
        return TWO
    if a >> 32 >= ERFC_UNDERFLOWS_FROM:
        signal(UNDERFLOW, 0)
        return 0
    result = dabs(dsub(_erf_below_one(a), ONE)) if a < ONE else _erfc_from_one(a)
    return dsub(TWO, result) if is_negative(x) else result


def _gamma_below_eight(x: int) -> int:
    product, y = ONE, x
    while y > TWO:
        y = dsub(y, ONE)
        product = dmul(product, y)
    z = dsub(y, HALF if x < ONE else 0x4118000000000000)
    above, below = GAMMA_ABOVE[0], GAMMA_BELOW[0]
    for at in range(1, len(GAMMA_ABOVE)):
        above = horner(above, z, GAMMA_ABOVE[at])
    for at in range(1, len(GAMMA_BELOW)):
        below = horner(below, z, GAMMA_BELOW[at])
    result = dadd(ddiv(dmul(above, z), below), 0x40E2DFC48DA77B56)
    return ddiv(result, x) if x < ONE else dmul(result, product)


def _stirling(x: int) -> int:
    series = 0
    if x >> 32 <= 0x47200000:
        v = ddiv(ONE, x)
        u = dmul(v, v)
        first = long_product(fadd(fmul(narrow(u), 0x3E31E4F7), 0xBE26EC11), narrow(u))
        series = dmul(horner(horner(dadd(first, STIRLING[0]), u, STIRLING[1]), u, STIRLING[2]), v)
    logarithm = dlog(x)
    product = dmul(dsub(logarithm, ONE), x)
    rest = dsub(dsub(halve(logarithm), series), 0x40EB3F8E4325F5C5)
    return dsub(dadd(product, product & ~LONG_FRACTION | 1), rest)


def dgamma(x: int) -> int:
    a = magnitude(x)
    if x < 0 or not LEAST_RECIPROCAL < a >> 32 < GAMMA_LIMIT:
        signal(BAD_GAMMA + DOUBLE, x)
        return LONG_LARGEST
    return _gamma_below_eight(a) if a >> 32 < 0x41800000 else dexp(_stirling(a))


def dlgamma(x: int) -> int:
    a = magnitude(x)
    if x < 0 or not 0 < a >> 32 < LOG_GAMMA_LIMIT:
        signal(BAD_LOG_GAMMA + DOUBLE, x)
        return LONG_LARGEST
    return dlog(_gamma_below_eight(a)) if a >> 32 < 0x41800000 else _stirling(a)
