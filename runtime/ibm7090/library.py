"""FORTRAN IV's single precision library, by IBM's methods. Long constants are in fixed point.

The methods of SINH and COSH were inferred from their results.
"""

from runtime.conditions import EXPONENTIAL_RANGE, LOGARITHM_DOMAIN, NEGATIVE_BASE, NEGATIVE_ROOT
from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT, chop, fadd, fdiv, fmul, fsub
from runtime.ibm704.library import HALF_PI, ONE, TWO, long_quotient
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.ibm7090.conditions import (
    ANGLE_OF_ORIGIN,
    ANGLE_RANGE,
    LOGARITHM_OF_ZERO,
    ZERO_TO_POWER,
)
from runtime.ibm7090.doubles import rounded_product, rounded_sum
from runtime.primitives import bit_length, high_product, quotient, signal

PI = 0o202622077325
EXP_LIMIT = 0o207540074636  # 88.029692
LOG2_E = 0o270524354513
_QUARTER_PI = 0o311037552421
_ROOT_THREE = 0o156663656413
_COSINE = (0o1462217, -0o133004045, 0o5252523632, -0o77777777712, 0o200000000000)
_SINE = (-0o14620331, 0o1042030565, -0o25252517757, 0o177777777713)
_ODD_NUMBERS = (0o203700000000, 0o203500000000, 0o202600000000, ONE)


def fixed_product(a: int, b: int) -> int:
    """The upper word of the machine's product: a * b / 2**35, cut toward zero."""
    product = high_product(abs(a) << 14, abs(b) << 15)
    return -product if (a < 0) != (b < 0) else product


def _nearest(number: int, places: int) -> int:
    """The word for number / 2**places, rounded half up."""
    magnitude = abs(number)
    excess = bit_length(magnitude) - 27
    if excess > 0:
        magnitude += 1 << excess - 1
    return chop(SIGN if number < 0 else 0, POINT_AT_RIGHT - places, magnitude)


def halved(x: int) -> int:
    return x - (1 << 27) if x >> 27 & 0o377 else x


def root_estimate(x: int, steps: int) -> int:
    """A guess from the word's own bits, and then Heron's steps."""
    y = ((x + ((x & 1 << 27) >> 1)) >> 1) + 0o100400000000
    for _ in range(steps):
        y = halved(fadd(fdiv(x, y), y))
    return y


def sqrt(x: int) -> int:
    if not x & FRACTION:
        return x & SIGN
    if x & SIGN:
        signal(NEGATIVE_ROOT, x)
    y = root_estimate(x & MAGNITUDE, 2)
    return halved(rounded_sum(fdiv(x & MAGNITUDE, y), y))


def exp_divisor(t: int, less: int) -> int:
    """Of the continued fraction for 2**t. FORTRAN II's three constants are each a unit `less`."""
    w = t * t >> 35
    part = long_quotient(0o46477071524 - less, t * t & MAGNITUDE, w + 0o127325604305)
    return (w * (0o10676467775 - less) >> 31) - part + 0o237214030721 - less - t


def times_power_of_two(x: int, twos: int) -> int:
    """With no trap at either end of the range."""
    characteristic = (x >> 27) + twos
    if characteristic > 0o377:
        return MAGNITUDE
    return 0 if characteristic < 0 else characteristic << 27 | x & FRACTION


def exp(x: int) -> int:
    if x & MAGNITUDE > EXP_LIMIT:
        if x & SIGN:
            return 0
        signal(EXPONENTIAL_RANGE, x)
        return MAGNITUDE
    p = (x & FRACTION) * LOG2_E >> min(154 - (x >> 27 & 0o377), 63)
    t, sign = (p & MAGNITUDE) >> 4, -1 if x & SIGN else 1
    q = quotient((t << 28) + (ONE >> 7), exp_divisor(sign * t, 0))
    return times_power_of_two(_nearest((1 << 27) + sign * q, 27), sign * (p >> 35))


def log(x: int) -> int:
    if not x & FRACTION:
        signal(LOGARITHM_OF_ZERO, x)
        return SIGN | MAGNITUDE
    if x & SIGN:
        signal(LOGARITHM_DOMAIN, x)
    x &= MAGNITUDE
    y = fsub(x, ONE)
    if y & MAGNITUDE <= 0o172400000000:
        return fmul(fadd(fmul(fadd(fmul(y, 0o177525252525), 0o600400003000), y), ONE), y)
    a = ((x & FRACTION) << 7) + 0o132404746320
    above = a - 0o265011714640
    z = long_quotient(abs(above) >> 1, (abs(above) & 1) << 34, a)
    w = fixed_product(z, z)
    p = fixed_product(w, 0o47602722370) + long_quotient(0o31150254334, 0, 0o131343172721 - w)
    part = high_product(p + 0o160416433162 << 25, z << 26)
    twos = (2 * (x >> 27) - 257) * (1 << 53) + (part if above >= 0 else -part)
    natural = high_product(abs(twos), 0o261344137677 << 28)
    return _nearest(natural if twos >= 0 else -natural, 53)


def log10(x: int) -> int:
    natural = log(x)
    return rounded_product(natural, 0o177674557306) if x & FRACTION else natural


def _sine(x: int, eighths: int) -> int:
    """Of the magnitude of x, and so many eighths of a turn more."""
    places = 146 - (x >> 27 & 0o377)
    if places < -7:
        signal(ANGLE_RANGE, x)
        return 0
    angle = ((x & FRACTION) << 26) + 0o1462
    angle = angle >> min(places, 63) if places >= 0 else angle << -places
    n, r = quotient(angle, _QUARTER_PI) + eighths, angle % _QUARTER_PI
    if n & 1:
        r = _QUARTER_PI - r
    w, p, sign = fixed_product(r, r), 0, SIGN if n & 4 else 0
    if n + 1 & 2:
        for term in range(5):
            p = fixed_product(p, w) + _COSINE[term]
        return sign | _nearest(min(p, 1 << 34), 34)
    for term in range(4):
        p = fixed_product(p, w) + _SINE[term]
    is_own = not n & 3 and x & MAGNITUDE < ONE
    reduced = x & MAGNITUDE if is_own else chop(0, POINT_AT_RIGHT - 35, r)
    return sign | rounded_product(_nearest(p, 34), reduced)


def sin(x: int) -> int:
    return x if x >> 27 & 0o377 <= 115 else _sine(x, 0) ^ x & SIGN


def cos(x: int) -> int:
    return _sine(x, 2)


def atan(x: int) -> int:
    c, g = x >> 27 & 0o377, ((x & FRACTION) << 8) + 3
    if c <= 114 or not x & FRACTION:
        return x
    if c > 155:
        return x & SIGN | HALF_PI
    t = long_quotient(1 << 33, 0, g | 1 << 34) + 1 >> c - 128 if c > 128 else g >> 130 - c
    is_turned = t >= 0o21114121365
    u = 2 * (_ROOT_THREE - long_quotient(1 << 33, 0, t + _ROOT_THREE) if is_turned else t)
    w = fixed_product(u, u)
    d = w + 0o215407354215 - long_quotient(0o3701404617, 0, w + 0o130705255247)
    p = long_quotient(0o22500447357, 0, d) - fixed_product(w, 0o4352472453) + 0o33326050225
    a = fixed_product(p, u)
    if c > 128:
        return x & SIGN | _nearest((0o41405221603 if is_turned else 0o62207732504) - a, 32)
    if is_turned:
        return x & SIGN | _nearest(0o20602510701 + a, 32)
    return rounded_product(chop(0, 128, p >> 6), x)


def atan2(y: int, x: int) -> int:
    if not x & FRACTION:
        if not y & FRACTION:
            signal(ANGLE_OF_ORIGIN, 0)
            return 0
        return y & SIGN | HALF_PI
    angle = atan(fdiv(y, x))
    return fadd(angle, y & SIGN | PI) if x & SIGN else angle


def tanh(x: int) -> int:
    magnitude = x & MAGNITUDE
    if magnitude > 0o204514631463:
        return x & SIGN | ONE
    if magnitude > 0o200431175237:
        return x & SIGN | rounded_sum(fdiv(SIGN | TWO, fadd(exp(magnitude + (1 << 27)), ONE)), ONE)
    if magnitude >> 27 < 100:
        return x
    w, d = fmul(x, x), 0o204440701331
    for term in range(4):
        d = fadd(fdiv(w, d), _ODD_NUMBERS[term])
    return fdiv(x, d)


def _hyperbolic(x: int, sign: int) -> int:
    growth = exp(x & MAGNITUDE)
    return halved(rounded_sum(growth, sign | fdiv(ONE, growth)))


def sinh(x: int) -> int:
    if x & MAGNITUDE >= 0o177542710300:  # Half the logarithm of 2.
        return x & SIGN | _hyperbolic(x, SIGN)
    if x >> 27 & 0o377 < 100:
        return x
    w = fmul(x, x)
    series = fadd(fmul(fadd(fmul(w, 0o164640064006), 0o172421042104), w), 0o176525252525)
    return rounded_sum(fmul(fmul(series, w), x), x)


def cosh(x: int) -> int:
    return _hyperbolic(x, 0)


def is_zero_base(base: int, exponent: int) -> bool:
    """Zero to any power is zero, with a complaint unless the power is above zero."""
    if base & FRACTION:
        return False
    if exponent & SIGN or not exponent & MAGNITUDE:
        signal(ZERO_TO_POWER, exponent)
    return True


def power(base: int, exponent: int) -> int:
    if is_zero_base(base, exponent):
        return 0
    if base & SIGN:
        signal(NEGATIVE_BASE, base)
    return exp(fmul(log(base & MAGNITUDE), exponent))


def integer_power(base: int, exponent: int) -> int:
    if is_zero_base(base, exponent):
        return 0
    product, bits = ONE, exponent & MAGNITUDE
    while bits:
        if bits & 1:
            product = fmul(product, base)
        bits >>= 1
        if bits:
            base = fmul(base, base)
    return fdiv(ONE, product) if exponent & SIGN else product
