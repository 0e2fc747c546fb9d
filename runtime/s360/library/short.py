"""The REAL*4 functions. A table lists a polynomial's coefficients from the highest power down."""

from runtime.primitives import quotient, signal
from runtime.s360.conversion import dfix, dtrunc, ffloat, ftrunc
from runtime.s360.floating import (
    BIAS,
    LONG_FRACTION,
    SHORT_FIRST_DIGIT,
    SHORT_FRACTION,
    SHORT_LARGEST,
    SHORT_SIGN,
    UNDERFLOW,
    dadd,
    dmul,
    dsub,
    fadd,
    fcompare,
    fdiv,
    fmul,
    fsub,
    hex_digits,
    narrow,
    widen,
)
from runtime.s360.integers import fabs, fneg, wrap
from runtime.s360.library.errors import (
    BAD_GAMMA,
    BAD_LOG_GAMMA,
    BAD_LOGARITHM,
    BAD_SINE,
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

HALF = 0x40800000
ONE = 0x41100000
TWO = 0x41200000
ROOT_HALF = 0x40B504F3
LN_2 = 0x40B17219
"""One unit high, to offset the truncations."""
_LONG_ONE = ONE << 32
_FOUR_OVER_PI = 0x41145F306DC9C883

TINY = 0x3E100000
"""At about this size, a square counts for nothing beside 1."""
LARGEST_EXPONENT = 0x42AEAC4F  # 174.673
LARGEST_HYPERBOLIC = 0x42AF5DC0  # 175.366
ANGLE_LIMIT = 0x45C90FDA  # pi * 2**18
LEAST_RECIPROCAL = 0x02100000  # 2**-252
GAMMA_LIMIT = 0x4239930C  # 57.5744
LOG_GAMMA_LIMIT = 0x7E184D2E  # 4.2937E73
ERFC_UNDERFLOWS_FROM = 0x41D4E560  # 13.306

_SINE = (0xBD25B368, 0x3EA32F62, 0xC014ABBC, 0x40C90FDB)
_COSINE = (0xBE14F17D, 0x3F40ED0F, 0xC04EF4EE, ONE)
_ARCTANGENT_OFFSETS = (0, 0x40860A92, 0xC11921FB, 0xC110C152)
_ERF = (0xBE24E7F9, 0x3F14246E, 0xBF6D68D9, 0x401CE094, 0xC060499F, 0x4020DD76)
_ERFC = (
    *(0xBE62A77F, 0xBE1C8AA9, 0x3F19EDC1, 0xBF2BBD79, 0xBF115D25),
    *(0x3FC98CEF, 0xC01919EA, 0x401A925F, 0xBFF8B377, 0x3F3FFFFC),
)


def magnitude(x: int) -> int:
    """Normalised, so that it can be compared with a limit as an integer."""
    return fabs(x) if x & SHORT_FIRST_DIGIT else fadd(fabs(x), 0)


def is_negative(x: int) -> bool:
    return x & SHORT_SIGN != 0 and x & SHORT_FRACTION != 0


def halve(x: int) -> int:
    return fmul(x, HALF)


def long_product(a: int, b: int) -> int:
    """What the register holds after a short multiplication."""
    return dmul(widen(a), widen(b))


def _signed(result: int, negative: bool) -> int:
    return fneg(result) if negative and result else result


def _quadratic(x: int, c2: int, c1: int, c0: int) -> int:
    return fadd(fmul(fadd(fmul(c2, x), c1), x), c0)


def _cubic(x: int, c3: int, c2: int, c1: int, c0: int) -> int:
    return fadd(fmul(_quadratic(x, c3, c2, c1), x), c0)


def fsign(a: int, b: int) -> int:
    return fabs(a) | SHORT_SIGN if is_negative(b) else fabs(a)


def fmod(a: int, b: int) -> int:
    return fsub(a, fmul(ftrunc(fdiv(a, b)), b))


def fpowi(base: int, exponent: int) -> int:
    if base & SHORT_FRACTION == 0 and exponent <= 0:
        signal(ZERO_TO_INTEGER, exponent)
        return 0
    result, remaining = ONE, abs(exponent)
    while remaining:
        if remaining & 1:
            result = fmul(result, base)
        remaining >>= 1
        if remaining:
            base = fmul(base, base)
    return fdiv(ONE, result) if exponent < 0 else result


def fpow(base: int, exponent: int) -> int:
    if base & SHORT_FRACTION:
        return fexp(fmul(exponent, flog(base)))
    if fcompare(exponent, 0) <= 0:
        signal(ZERO_TO_REAL, widen(exponent))
    return 0


def fsqrt(x: int) -> int:
    """A hyperbola in fixed point for the first guess, then two of Heron's steps."""
    a = magnitude(x)
    if not a:
        return 0
    if x & SHORT_SIGN:
        signal(NEGATIVE_ROOT, widen(x))
    divisor = ((a & SHORT_FRACTION) << 4) + 0x0D73F185
    if a >> 24 & 1:
        guess = 0x6B9F3C - quotient((0x527E8 << 32) - divisor, divisor)
    else:
        guess = 0x1AE7D00 - quotient((0x149FA2 << 32) - divisor, divisor)
    head = (a >> 24) + BIAS + 1 >> 1 << 24
    y = halve(fadd(fdiv(a, head | guess), head | guess))
    z = fdiv(a, y)
    return fadd(halve(fsub(fadd(y, head | 1), z)), z)


def fexp(x: int) -> int:
    """A power of 16, a power of 2, and a continued fraction in fixed point for the rest."""
    a, negative = magnitude(x), is_negative(x)
    if negative and a >= 0x42B437E0:
        signal(UNDERFLOW, 0)
        return 0
    if a > LARGEST_EXPONENT and not negative:
        signal(LARGE_EXPONENTIAL, widen(x))
        return SHORT_LARGEST
    scaled = dmul(widen(a), 0x415C551D94AE0BF8)
    w = (scaled & LONG_FRACTION) >> min(4 * (BIAS + 7 - (scaled >> 56)), 56)
    if a and not negative:
        w = -w - 1
    t = (w & 0x3FFFFFFF) >> 2
    high, low = t * t >> 32, t * t & 0xFFFFFFFF
    g = high + 0x576AE119
    inner = quotient((0x269F8E6B << 32) + low, g)
    b = wrap(((inner - t & 0xFFFFFFFF) >> 1) + 0xB05CFCE3 + (high * -0x46FA6FFD >> 32))
    c = -quotient((t >> 2 << 32) + g, -b)
    fraction = ((c >> 5) + (1 << 25) >> (w >> 30 & 3)) + 1 >> 1
    digits = hex_digits(fraction)
    return BIAS - (w >> 32) + digits - 6 << 24 | fraction << 28 - 4 * digits >> 4


def long_logarithm(a: int) -> int:
    """Of a normalised positive number, as it stands in the register before it is cut to short."""
    fraction, power = a & SHORT_FRACTION, 4 * ((a >> 24) - BIAS)
    while fraction < 0x800000:
        fraction, power = fraction << 1, power - 1
    m, centre, half_centre = BIAS << 24 | fraction, ONE, HALF
    if m <= ROOT_HALF:
        centre, half_centre, power = HALF, 0x40400000, power - 1
    w = fdiv(fsub(m, centre), fadd(BIAS << 24 | fraction >> 1, half_centre))
    u = fmul(w, w)
    tail = long_product(fdiv(fmul(u, 0x408D8BC7), fsub(0x416A298C, u)), w)
    series = dadd(widen(w) | 0xF0000000 if w else 0, tail)
    return dadd(long_product(ffloat(power), LN_2), series)


def flog(x: int) -> int:
    a = magnitude(x)
    if x & SHORT_SIGN or not a:
        signal(BAD_LOGARITHM, widen(x))
    return narrow(long_logarithm(a)) if a else SHORT_SIGN | SHORT_LARGEST


def flog10(x: int) -> int:
    return fmul(flog(x), 0x406F2DED) if x & SHORT_FRACTION else flog(x)


def _octants(a: int) -> int:
    """The angle in eighths of a turn, as a long number."""
    y = dmul(widen(a), _FOUR_OVER_PI)
    whole_digits = (y >> 56) - BIAS
    return y & ~(0xFFFFFF >> 4 * whole_digits) if whole_digits > 0 else y


def _part_of_octant(y: int) -> int:
    """The distance to the nearest even number of octants."""
    part = dsub(y, dtrunc(y))
    return narrow(dsub(_LONG_ONE, part) if dfix(y) & 1 else part)


def _sine(x: int, octants_ahead: int) -> int:
    a = magnitude(x)
    if a >= ANGLE_LIMIT:
        signal(LARGE_ANGLE, widen(x))
        return ROOT_HALF
    y = _octants(a)
    octant, f = dfix(y) + octants_ahead, _part_of_octant(y)
    u = fmul(f, f) if f > TINY else 0
    if octant + 1 & 2:
        result = _cubic(u, _COSINE[0], _COSINE[1], _COSINE[2], _COSINE[3])
    else:
        result = fmul(_cubic(u, _SINE[0], _SINE[1], _SINE[2], _SINE[3]), f)
    return _signed(result, octant & 4 != 0)


def fsin(x: int) -> int:
    return _sine(x, 4 if x & SHORT_SIGN else 0)


def fcos(x: int) -> int:
    return _sine(x, 2)


def _tangent(x: int, cotangent: int) -> int:
    a = magnitude(x)
    if a >= ANGLE_LIMIT:
        signal(LARGE_TANGENT, widen(x))
        return ONE
    y = _octants(a)
    octant, f = dfix(y), _part_of_octant(y)
    if f < 0x3B100000:
        u = _signed(f, octant & 1 != 0)
        below = fadd(u, 0xC1AC5D33)
    else:
        u = halve(fmul(f, f))
        below = _quadratic(u, 0xC028C93F, 0x415B40FD, 0xC1AC5D33)
    above = fmul(fadd(u, 0xC1875FDC), f)
    octant ^= cotangent
    if octant + 1 & 2:
        if a <= LEAST_RECIPROCAL or fcompare(f, y >> 56 << 24 | 8) <= 0:
            signal(POLE, widen(x))
            return SHORT_LARGEST
        above, below = below, above
    return _signed(fdiv(above, below), (octant & 2 != 0) != is_negative(x))


def ftan(x: int) -> int:
    return _tangent(x, 0)


def fcotan(x: int) -> int:
    return _tangent(x, 1)


def fatan(x: int) -> int:
    a, sector = magnitude(x), 0
    if a > ONE:
        a, sector = fdiv(ONE, a), 2
    if a > TINY:
        if a > 0x40449851:
            a = fdiv(fadd(fsub(fmul(a, 0x40BB67AF), ONE), a), fadd(a, 0x411BB67B))
            sector += 1
        u = fmul(a, a)
        ratio = fadd(fmul(u, 0xBFD35F49), fdiv(0x408F239C, fadd(u, 0x41168A5E)))
        a = fmul(fadd(ratio, 0x409A6524), a)
    return _signed(fabs(fadd(a, _ARCTANGENT_OFFSETS[sector])), is_negative(x))


def fatan2(y: int, x: int) -> int:
    rise, run = magnitude(y), magnitude(x)
    if not rise | run:
        signal(NO_ANGLE, 0)
        return 0
    if not run or rise - run > 0x06000000:
        angle = 0x411921FB
    elif not is_negative(x):
        angle = fatan(fdiv(rise, run))
    else:
        angle = fabs(fsub(0 if run - rise > 0x06000000 else fatan(fdiv(rise, run)), 0x413243F7))
    return _signed(angle, is_negative(y))


def _arc(x: int, of_sine: bool) -> int:
    a = magnitude(x)
    if a > ONE:
        signal(BAD_SINE, widen(x))
        return 0
    large, u = a > HALF, 0
    if large:
        rest = fsub(ONE, a)
        u, a = halve(rest), fsqrt(fadd(rest, rest))
    elif a > TINY:
        u = fmul(a, a)
    angle = widen(a)
    if u:
        below = fadd(fadd(fdiv(0xC11406BF, fadd(u, 0xC11DB034)), 0xC13B446A), u)
        angle = dadd(long_product(a, fdiv(fmul(u, 0xC08143C7), below)), angle | 0x5FFFFFFF)
    result = narrow(dsub(0x411921FB5FFFFFFF, angle) if large == of_sine else angle)
    if of_sine or not is_negative(x):
        return _signed(result, is_negative(x))
    return fsub(0x413243F7, result)


def farsin(x: int) -> int:
    return _arc(x, True)


def farcos(x: int) -> int:
    return _arc(x, False)


def _hyperbolic(x: int, odd: bool) -> int:
    """From EXP of a little less than the argument, which stays in range for longer."""
    a = magnitude(x)
    if a > LARGEST_HYPERBOLIC:
        signal(LARGE_HYPERBOLIC, widen(x))
        return SHORT_LARGEST
    w = fexp(fadd(a, 0xC0B1B300))
    t = fadd(w, _signed(fdiv(0x403FDF95, w), odd))
    result = narrow(dadd(long_product(t, 0x3E40F043), widen(t) | 0xC0B1B300))
    return _signed(result, odd and is_negative(x))


def fsinh(x: int) -> int:
    a = magnitude(x)
    if a >= ONE:
        return _hyperbolic(x, True)
    if a < 0x3DD5D8B3:
        return x
    u = fmul(a, a)
    return fadd(fmul(fmul(_quadratic(u, 0x3DD5D8B3, 0x3F221E8C, 0x402AAAB8), u), x), x)


def fcosh(x: int) -> int:
    return _hyperbolic(x, False)


def ftanh(x: int) -> int:
    a = magnitude(x)
    if a <= TINY:
        return x
    if a <= 0x40B33333:
        u = fmul(a, a)
        ratio = fadd(fdiv(0xC0D08756, fadd(u, 0x41278C49)), 0xBEF7EA70)
        return fadd(fmul(fmul(u, ratio), x), x)
    if a >= 0x41902D0E:
        return x & SHORT_SIGN | ONE
    e = fexp(a)
    return x & SHORT_SIGN | fsub(ONE, fdiv(TWO, fadd(fmul(e, e), ONE)))


def _erf_to_one(a: int) -> int:
    total = _ERF[5]
    if a >= TINY:
        u, total = fmul(a, a), _ERF[0]
        for at in range(1, len(_ERF)):
            total = fadd(fmul(total, u), _ERF[at])
    return fadd(fmul(total, a), a)


def _erfc_above_one(a: int) -> int:
    if a < 0x4120A5B1:
        z, total = fsub(a, 0x411B5A00), _ERFC[0]
        for at in range(1, len(_ERFC)):
            total = fadd(fmul(total, z), _ERFC[at])
        return total
    u = fmul(a, a)
    below = fmul(_quadratic(u, ONE, 0x414E86B6, 0x41431276), u)
    ratio = fdiv(_quadratic(u, 0xC0483677, 0xC0F64C7F, 0xC024F1AA), below)
    return fmul(fexp(fneg(u)), fdiv(fadd(ratio, 0x40906EB9), a))


def ferf(x: int) -> int:
    a = magnitude(x)
    if a <= ONE:
        return _signed(_erf_to_one(a), is_negative(x))
    return x & SHORT_SIGN | (ONE if a >= 0x413EB511 else fsub(ONE, _erfc_above_one(a)))


def ferfc(x: int) -> int:
    a = magnitude(x)
    if is_negative(x) and a >= 0x413EB511:
        return TWO
    if a >= ERFC_UNDERFLOWS_FROM:
        signal(UNDERFLOW, 0)
        return 0
    result = fabs(fsub(_erf_to_one(a), ONE)) if a <= ONE else _erfc_above_one(a)
    return fsub(TWO, result) if is_negative(x) else result


def _gamma_below_eight(x: int) -> int:
    product, y = ONE, x
    while y > TWO:
        y = fsub(y, ONE)
        product = fmul(product, y)
    z = fsub(y, HALF if x < ONE else 0x41180000)
    above = _cubic(z, 0xC129CFAD, 0xC172FD6D, 0xC23009F0, 0xC139FD1F)
    below = _cubic(z, ONE, 0x421452AA, 0xC22FE5CA, 0xC2701316)
    result = fadd(fmul(fdiv(above, below), z), 0x40E2DFC5)
    return fdiv(result, x) if x < ONE else fmul(result, product)


def _stirling(x: int) -> int:
    logarithm = flog(x)
    series = fadd(fdiv(fadd(fdiv(0xBE234070, x), 0x401556F6), x), 0x40EB3FBE)
    rest = fsub(series, halve(logarithm))
    return narrow(dadd(long_product(fsub(logarithm, ONE), x), widen(rest)))


def fgamma(x: int) -> int:
    a = magnitude(x)
    if x & SHORT_SIGN or not LEAST_RECIPROCAL < a < GAMMA_LIMIT:
        signal(BAD_GAMMA, widen(x))
        return SHORT_LARGEST
    return _gamma_below_eight(a) if a < 0x41800000 else fexp(_stirling(a))


def flgamma(x: int) -> int:
    a = magnitude(x)
    if x & SHORT_SIGN or not 0 < a < LOG_GAMMA_LIMIT:
        signal(BAD_LOG_GAMMA, widen(x))
        return SHORT_LARGEST
    return flog(_gamma_below_eight(a)) if a < 0x41800000 else _stirling(a)
