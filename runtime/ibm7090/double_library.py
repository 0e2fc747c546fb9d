"""The double precision library, which used the 7090's arithmetic on either machine.

Of these only DSQRT's method is known. The others are worked out in fixed point to about 60 bits,
or by the host to 53 where IBM had no such double function, and truncated. A real function that
`library` lacks is the high word of one here.
"""

import math

from runtime.conditions import (
    ARC_DOMAIN,
    EXPONENTIAL_RANGE,
    LOGARITHM_DOMAIN,
    NEGATIVE_BASE,
    NEGATIVE_ROOT,
)
from runtime.gamma import gamma as host_gamma
from runtime.gamma import log_gamma as host_log_gamma
from runtime.ibm704.floating import FRACTION, fadd, fdiv
from runtime.ibm704.library import ONE
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.ibm7090.conditions import (
    ANGLE_OF_ORIGIN,
    ANGLE_RANGE,
    GAMMA_DOMAIN,
    LOGARITHM_OF_ZERO,
)
from runtime.ibm7090.doubles import (
    POINT,
    absolute,
    add_94,
    divide,
    fraction_of,
    high,
    join,
    low,
    multiply,
    normalised,
    remainder_of,
)
from runtime.ibm7090.library import EXP_LIMIT, halved, is_zero_base, root_estimate
from runtime.primitives import bit_length, bits_from_double, high_product, low_product, signal

_LARGEST = join(MAGNITUDE, FRACTION)
_UNIT = 1 << 61
"""1 in fixed point. The constants below are in the same scale."""
_LN_2 = 0x162E42FEFA39EF35
_LOG10_E = 0xDE5BD8A93728719
_HALF_PI = 0x3243F6A8885A308D
_HALF_PI_TAIL = 0xC4C6628B80DC1CD
"""What `_HALF_PI` lacks, in units of 2**-62 of its last place."""
_LN_2_TAIL = 0x1E4F1D9CC01F97B5
_ROOT_HALF = 0x16A09E667F3BCC90
_EIGHTHS = (
    0, 0x3FAB7535585EDB8, 0x7D6DD7E4B203758, 0xB7B0CA0F26F7847, 0xED63382B0DDA7B4,
    0x11E00BABDEFEB3F3, 0x14978FA3269EE124, 0x1700A7C5784633CE, 0x1921FB54442D1846,
)  # fmt: skip
"""The arc tangents of 0, 1/8, ... 1."""


def _times(a: int, b: int) -> int:
    """In fixed point, of factors from 0 to below 2."""
    return high_product(a << 1, b << 1) << 1


def _over(a: int, b: int) -> int:
    """In fixed point, where 0 <= a < 2 * b < 2**63."""
    ratio = 0
    for _ in range(62):
        fits = int(a >= b)
        a, ratio = a - b * fits << 1, ratio << 1 | fits
    return ratio


def _wide(x: int) -> int:
    """The fraction in fixed point, from 1/2 to 1."""
    return fraction_of(x) << 61 - bit_length(fraction_of(x))


def _twos(x: int) -> int:
    """The power of two that goes with that."""
    return (x >> 27 & 0o377) - POINT + bit_length(fraction_of(x))


def _double(sign: int, number: int, twos: int) -> int:
    return normalised(sign, POINT - 61 + twos, number)


def _fixed(number: int, twos: int) -> int:
    return number >> min(-twos, 63) if twos < 0 else number << twos


def _value(x: int) -> float:
    magnitude = math.ldexp(float(fraction_of(x)), (x >> 27 & 0o377) - POINT)
    return -magnitude if x & SIGN else magnitude


def _truncated(value: float) -> int:
    bits = bits_from_double(value)
    sign, exponent = SIGN if bits < 0 else 0, bits >> 52 & 0x7FF
    if exponent < 1023 - 129:
        return sign
    return normalised(sign, POINT + exponent - 1075, 1 << 52 | bits & (1 << 52) - 1)


def _nearest_count(x: int, unit: int) -> int:
    return int(abs(_value(x)) / (float(unit) / float(_UNIT)) + 0.5)


def _reduced(x: int, count: int, unit: int, tail: int) -> int:
    """The magnitude less so many units, in fixed point."""
    number, twos = _wide(x), _twos(x)
    # Only the low 64 bits are needed, since the higher ones cancel.
    whole = low_product(number, 1 << twos) if twos > 0 else _fixed(number, twos)
    taken = low_product(count, unit)
    rest = low_product((whole >> 1) - (taken >> 1), 2) + (whole & 1) - (taken & 1)
    return rest - high_product(count << 2, tail)


def _series(square: int, first: int) -> int:
    """The cosine (1), or the sine over its angle (2), from the angle's square."""
    total = _UNIT
    for n in range(first + 20, 0, -2):
        total = _UNIT - _times(total, square) // (n * (n + 1))
    return total


def _odd_series(square: int, sign: int) -> int:
    """The hyperbolic (1) or circular (-1) arc tangent over its argument, from that one's square."""
    total = 0
    for n in range(25, 0, -2):
        total = _UNIT // n + sign * _times(total, square)
    return total


def sqrt(x: int) -> int:
    if not x & FRACTION:
        return x & SIGN
    if x & SIGN:
        signal(NEGATIVE_ROOT, high(x))
    a, b = x & MAGNITUDE, low(x) & MAGNITUDE
    y = root_estimate(a, 3)
    total = add_94(y, fdiv(a, y))
    rest = fadd(low(total), fdiv(fadd(remainder_of(a, y), b), y))
    return add_94(halved(rest), halved(high(total)))


def exp(x: int) -> int:
    if x & MAGNITUDE > EXP_LIMIT:
        if x & SIGN:
            return 0
        signal(EXPONENTIAL_RANGE, high(x))
        return _LARGEST
    twos = _nearest_count(x, _LN_2)
    rest = _reduced(x, twos, _LN_2, _LN_2_TAIL)
    if x & SIGN:
        twos, rest = -twos, -rest
    total = _UNIT
    for n in range(16, 0, -1):
        term = _times(total, abs(rest)) // n
        total = _UNIT + (term if rest >= 0 else -term)
    return _double(0, total, twos)


def _logarithm(x: int, factor: int) -> int:
    """The natural one, times a factor in fixed point."""
    if not x & FRACTION:
        signal(LOGARITHM_OF_ZERO, 0)
        return SIGN | _LARGEST
    if x & SIGN:
        signal(LOGARITHM_DOMAIN, high(x))
    number, twos = _wide(x), _twos(x)
    if number < _ROOT_HALF:
        number, twos = number << 1, twos - 1
    distance = abs(number - _UNIT)
    spare = min(61 - bit_length(distance), 61)
    ratio = _over(distance << spare, number + _UNIT >> 1)
    half = ratio >> spare + 1
    part = _times(ratio, _odd_series(_times(half, half), 1))
    if not twos:
        return _double(SIGN if number < _UNIT else 0, _times(part, factor), -spare)
    places = bit_length(abs(twos))
    part >>= min(spare + places, 63)
    total = _times(abs(twos) << 61 - places, _LN_2)
    total += part if (number > _UNIT) == (twos > 0) else -part
    return _double(SIGN if twos < 0 else 0, _times(total, factor), places)


def log(x: int) -> int:
    return _logarithm(x, _UNIT)


def log10(x: int) -> int:
    return _logarithm(x, _LOG10_E)


def _sine(x: int, quarters: int) -> int:
    """Of the magnitude of x, and so many quarters of a turn more."""
    if x >> 27 & 0o377 > 128 + 50:
        signal(ANGLE_RANGE, high(x))
        return 0
    count = _nearest_count(x, _HALF_PI)
    rest = _reduced(x, count, _HALF_PI, _HALF_PI_TAIL)
    square, quarter = _times(abs(rest), abs(rest)), count + quarters
    sign = SIGN if quarter & 2 else 0
    if quarter & 1:
        return _double(sign, _series(square, 1), 0)
    angle, twos = abs(rest) if count else _wide(x), 0 if count else _twos(x)
    return _double(sign ^ SIGN if rest < 0 else sign, _times(angle, _series(square, 2)), twos)


def sin(x: int) -> int:
    return _sine(x, 0) ^ x & SIGN


def cos(x: int) -> int:
    return _sine(x, 1)


def _angle(sign: int, y: int, x: int) -> int:
    """Of the point (x, y), which is not the origin. It takes `sign` in place of y's own."""
    above, twos, below, other_twos = _wide(y), _twos(y), _wide(x), _twos(x)
    is_steep = not below or (above > 0 and (twos - other_twos << 1) + int(above > below) > 0)
    if is_steep:
        above, below, twos, other_twos = below, above, other_twos, twos
    ratio, twos = _over(above, below), min(twos - other_twos, 0)
    tangent = _fixed(ratio, twos)
    eighths = tangent >> 58
    if eighths:
        ratio, twos = _over(tangent - (eighths << 58), _UNIT + (tangent >> 3) * eighths), 0
    small = _fixed(ratio, twos)
    angle = _times(ratio, _odd_series(_times(small, small), -1)) + _EIGHTHS[eighths]
    if is_steep:
        turned = _fixed(angle, twos)
        return _double(sign, _HALF_PI + (turned if x & SIGN else -turned), 0)
    if x & SIGN:
        return _double(sign, 2 * _HALF_PI - _fixed(angle, twos), 0)
    return _double(sign, angle, twos)


def atan(x: int) -> int:
    return _angle(x & SIGN, x, ONE)


def atan2(y: int, x: int) -> int:
    if not (x | y) & FRACTION:
        signal(ANGLE_OF_ORIGIN, 0)
        return 0
    return _angle(y & SIGN, y, x)


def power(base: int, exponent: int) -> int:
    if is_zero_base(base, exponent):
        return 0
    if base & SIGN:
        signal(NEGATIVE_BASE, high(base))
    return exp(multiply(log(absolute(base)), exponent))


def integer_power(base: int, exponent: int) -> int:
    if is_zero_base(base, exponent):
        return 0
    product, bits = ONE, exponent & MAGNITUDE
    while bits:
        if bits & 1:
            product = multiply(product, base)
        bits >>= 1
        if bits:
            base = multiply(base, base)
    return divide(ONE, product) if exponent & SIGN else product


def tan(x: int) -> int:
    return _truncated(math.tan(_value(x)))


def cotan(x: int) -> int:
    return _truncated(1.0 / math.tan(_value(x))) if x & FRACTION else divide(ONE, x)


def _arc_argument(x: int) -> float:
    if abs(_value(x)) > 1.0:
        signal(ARC_DOMAIN, high(x))
        return 0.0
    return _value(x)


def arsin(x: int) -> int:
    return _truncated(math.asin(_arc_argument(x)))


def arcos(x: int) -> int:
    return _truncated(math.acos(_arc_argument(x)))


def _exponent(x: int) -> float:
    """An argument of exponentials, kept where the host can work out that they overflow."""
    return max(min(_value(x), 300.0), -300.0)


def sinh(x: int) -> int:
    return _truncated(math.sinh(_exponent(x)))


def cosh(x: int) -> int:
    return _truncated(math.cosh(_exponent(x)))


def tanh(x: int) -> int:
    return _truncated(math.tanh(_value(x)))


def erf(x: int) -> int:
    return _truncated(math.erf(_value(x)))


def erfc(x: int) -> int:
    return _truncated(math.erfc(_value(x)))


def _is_positive(x: int) -> bool:
    if x & SIGN or not x & FRACTION:
        signal(GAMMA_DOMAIN, high(x))
        return False
    return True


def gamma(x: int) -> int:
    return _truncated(host_gamma(min(_value(x), 100.0))) if _is_positive(x) else _LARGEST


def log_gamma(x: int) -> int:
    return _truncated(host_log_gamma(_value(x))) if _is_positive(x) else _LARGEST
