"""FORTRAN II's library, by IBM's methods. It truncates where IV's rounds, and never complains."""

from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT, chop, fadd, fdiv, fmul, fsub
from runtime.ibm704.library import HALF_PI, LN_2, ONE, long_quotient
from runtime.ibm704.library import cos as cos_709
from runtime.ibm704.library import sin as sin_709
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.ibm7090.complex_numbers import hypot as hypot_of_four
from runtime.ibm7090.library import LOG2_E, exp_divisor, times_power_of_two
from runtime.ibm7090.library import integer_power as integer_power_of_four
from runtime.ibm7090.two.words import held, written
from runtime.primitives import quotient

# The arc tangent's range is cut at four bounds. Each part has a centre, and terms that shift to it.
_BOUNDS = (0o176551074172, 0o200447464721, 0o201461055415, 0o202537532534)
_OFFSETS = (0o177714301134, 0o176617307170, 0o175602761366, 0o173730570600)
_NUMERATORS = (0o201546070234, 0o177625431617, 0o176676654157, 0o176531427747)
_CENTRES = (0, 0o177545343022, 0o200545343022, 0o201414052216, 0o201545343022)


def sqrt(word: int) -> int:
    x = written(word)
    if x & SIGN or not x & FRACTION:
        return word
    characteristic, g = x >> 27, ((x & FRACTION) << 8) + 37
    if characteristic & 1:
        g >>= 1
        y = (14 * g >> 4) + 0o107250456615
    else:
        y = (37 * g >> 6) + 0o154000000000
    y = (quotient(g << 14, y) << 21) + y >> 1 | 0o7777777
    return held((characteristic + 129 >> 1 << 27) + (long_quotient(g, 0, y) + y >> 9))


def _power_of_two(p: int, sign: int) -> int:
    """2 to the power sign * p / 2**35."""
    t = (p & MAGNITUDE) >> 4
    q = quotient((t << 27) + (ONE >> 8), exp_divisor(sign * t, 1))
    power = chop(0, POINT_AT_RIGHT - 26, (1 << 26) + sign * q)
    return held(times_power_of_two(power, sign * (p >> 35)))


def exp(word: int) -> int:
    x = written(word)
    places = max(min(154 - (x >> 27 & 0o377), 63), 0)
    return _power_of_two((x & FRACTION) * LOG2_E >> places, -1 if x & SIGN else 1)


def _binary_logarithm(x: int) -> int:
    """Of the magnitude."""
    a = ((x & FRACTION) << 7) + 0o132404746316
    above = a - 0o265011714634
    z = quotient(abs(above) << 29, a)
    n = 0o4116753015 - (25 * (z * z >> 28) >> 6)
    p = quotient(0o2073464641 << 32, max(n, 1)) - n + 0o42011037513
    halves = 2 * (x >> 27 & 0o377) - 257
    return fadd(
        chop(SIGN if above < 0 else 0, 128, z * (p >> 7) >> 26),
        chop(SIGN if halves < 0 else 0, POINT_AT_RIGHT - 1, abs(halves)),
    )


def log(word: int) -> int:
    x = written(word)
    return held(fmul(_binary_logarithm(x), LN_2)) if x & FRACTION else 0


def power(base: int, exponent: int) -> int:
    if not written(base) & FRACTION:
        return 0
    y = fmul(_binary_logarithm(written(base)), written(exponent))
    p = (y & FRACTION) << 20 >> max(min(140 - (y >> 27 & 0o377), 63), 0)
    return _power_of_two(p, -1 if y & SIGN else 1)


def integer_power(base: int, exponent: int) -> int:
    return held(integer_power_of_four(written(base), exponent))


def sin(word: int) -> int:
    return held(sin_709(written(word)))


def cos(word: int) -> int:
    return held(cos_709(written(word)))


def atan(word: int) -> int:
    x, part = written(word) & MAGNITUDE, 0
    if x >> 27 < 99:
        return word
    if x >> 27 >= 155:
        return word & SIGN | held(HALF_PI)
    while part < 4 and x >= _BOUNDS[part]:
        part += 1
    if part:
        t = fsub(_OFFSETS[part - 1], fdiv(_NUMERATORS[part - 1], fadd(x, _BOUNDS[4 - part])))
    else:
        t = fmul(x, 0o176517101123)
    w = fmul(t, t)
    below = fadd(fsub(0o176673545053, fdiv(0o170543147755, fadd(w, 0o174642612432))), w)
    return word & SIGN | held(fadd(fdiv(t, below), _CENTRES[part]))


def hypot(a: int, b: int) -> int:
    return held(hypot_of_four(written(a), written(b)))
