"""What `--arithmetic ieee` puts in place of the hexadecimal operations, under the same names.

REAL*4 is binary32 and REAL*8 binary64. Nothing is signalled: results run to infinities and NaNs.
A REAL*4 function that is not here is its REAL*8 namesake, rounded.
"""

import math

from runtime.gamma import gamma, log_gamma
from runtime.primitives import (
    bits_from_double,
    bits_from_single,
    double_from_bits,
    single_from_bits,
)

_NAN = 0x7FF8000000000000
_INFINITY = 0x7FF0000000000000
_LARGEST_EXPONENT = 709.782712893384
_LARGEST_HYPERBOLIC = 710.4758600739439


def _short(x: float) -> int:
    """Hosts differ in the sign that they give a NaN, so there is only one."""
    return bits_from_single(x) if x == x else 0x7FC00000


def _long(x: float) -> int:
    return bits_from_double(x) if x == x else _NAN


def _divide(x: float, y: float) -> float:
    return x / y if y != 0.0 else x * math.copysign(math.inf, y)


def _compare(x: float, y: float) -> int:
    """Unordered operands count as above, so callers test only for below or equal."""
    return -1 if x < y else 0 if x == y else 1


def _fix(x: float) -> int:
    return int(x) if abs(x) < 2147483648.0 else -0x80000000


def widen(a: int) -> int:
    return _long(single_from_bits(a))


def narrow(a: int) -> int:
    return _short(double_from_bits(a))


def fadd(a: int, b: int) -> int:
    return _short(single_from_bits(a) + single_from_bits(b))


def fsub(a: int, b: int) -> int:
    return _short(single_from_bits(a) - single_from_bits(b))


def fmul(a: int, b: int) -> int:
    return _short(single_from_bits(a) * single_from_bits(b))


def fdiv(a: int, b: int) -> int:
    return _short(_divide(single_from_bits(a), single_from_bits(b)))


def fcompare(a: int, b: int) -> int:
    return _compare(single_from_bits(a), single_from_bits(b))


def fsub_sign(a: int, b: int) -> int:
    return _compare(single_from_bits(a) - single_from_bits(b), 0.0)


def ffloat(integer: int) -> int:
    return bits_from_single(float(integer))


def ffix(a: int) -> int:
    return _fix(single_from_bits(a))


def fpowi(base: int, exponent: int) -> int:
    one = bits_from_single(1.0)
    result, remaining = one, abs(exponent)
    while remaining:
        if remaining & 1:
            result = fmul(result, base)
        base, remaining = fmul(base, base), remaining >> 1
    return fdiv(one, result) if exponent < 0 else result


def dadd(a: int, b: int) -> int:
    return _long(double_from_bits(a) + double_from_bits(b))


def dsub(a: int, b: int) -> int:
    return _long(double_from_bits(a) - double_from_bits(b))


def dmul(a: int, b: int) -> int:
    return _long(double_from_bits(a) * double_from_bits(b))


def ddiv(a: int, b: int) -> int:
    return _long(_divide(double_from_bits(a), double_from_bits(b)))


def dcompare(a: int, b: int) -> int:
    return _compare(double_from_bits(a), double_from_bits(b))


def dsub_sign(a: int, b: int) -> int:
    return _compare(double_from_bits(a) - double_from_bits(b), 0.0)


def dfloat(integer: int) -> int:
    return bits_from_double(float(integer))


def dfix(a: int) -> int:
    return _fix(double_from_bits(a))


def dtrunc(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.copysign(float(int(x)), x)) if abs(x) < 2.0**52 else a


def dsign(a: int, b: int) -> int:
    return _long(math.copysign(double_from_bits(a), double_from_bits(b)))


def dmod(a: int, b: int) -> int:
    x, y = double_from_bits(a), double_from_bits(b)
    if y == 0.0 or not math.isfinite(x):
        return _NAN
    return _long(math.copysign(abs(x) % abs(y), x))


def dpowi(base: int, exponent: int) -> int:
    x, result, remaining = double_from_bits(base), 1.0, abs(exponent)
    while remaining:
        if remaining & 1:
            result *= x
        x, remaining = x * x, remaining >> 1
    return _long(_divide(1.0, result) if exponent < 0 else result)


def dpow(base: int, exponent: int) -> int:
    x, y = double_from_bits(base), double_from_bits(exponent)
    if x == 0.0 and y < 0.0:
        return _INFINITY
    if x < 0.0 and dtrunc(exponent) != exponent:
        return _NAN
    if x != 0.0 and y * math.log(abs(x)) > _LARGEST_EXPONENT - 1e-12:
        return _long(-math.inf if x < 0.0 and abs(y) % 2.0 == 1.0 else math.inf)
    return _long(math.pow(x, y))


def dsqrt(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.sqrt(x)) if x >= 0.0 else _NAN


def dexp(a: int) -> int:
    x = double_from_bits(a)
    return _INFINITY if x > _LARGEST_EXPONENT else _long(math.exp(x))


def dlog(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.log(x) if x > 0.0 else -math.inf if x == 0.0 else math.nan)


def dlog10(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.log10(x) if x > 0.0 else -math.inf if x == 0.0 else math.nan)


def dsin(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.sin(x)) if math.isfinite(x) else _NAN


def dcos(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.cos(x)) if math.isfinite(x) else _NAN


def dtan(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.tan(x)) if math.isfinite(x) else _NAN


def dcotan(a: int) -> int:
    return _long(_divide(1.0, double_from_bits(dtan(a))))


def datan(a: int) -> int:
    return _long(math.atan(double_from_bits(a)))


def datan2(a: int, b: int) -> int:
    return _long(math.atan2(double_from_bits(a), double_from_bits(b)))


def darsin(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.asin(x)) if abs(x) <= 1.0 else _NAN


def darcos(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.acos(x)) if abs(x) <= 1.0 else _NAN


def dsinh(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.sinh(x) if abs(x) < _LARGEST_HYPERBOLIC else x * math.inf)


def dcosh(a: int) -> int:
    x = double_from_bits(a)
    return _long(math.cosh(x) if abs(x) < _LARGEST_HYPERBOLIC else abs(x) * math.inf)


def dtanh(a: int) -> int:
    return _long(math.tanh(double_from_bits(a)))


def derf(a: int) -> int:
    return _long(math.erf(double_from_bits(a)))


def derfc(a: int) -> int:
    return _long(math.erfc(double_from_bits(a)))


def dgamma(a: int) -> int:
    x = double_from_bits(a)
    if x == 0.0 or x >= 171.6:
        return _INFINITY
    if x > 0.0:
        return _long(gamma(x))
    if not x > -170.6 or dtrunc(a) == a:
        return _NAN
    return _long(_divide(math.pi, math.sin(math.pi * x) * gamma(1.0 - x)))


def dlgamma(a: int) -> int:
    x = double_from_bits(a)
    if x > 0.0:
        return _long(log_gamma(x))
    if dtrunc(a) == a:
        return _INFINITY
    return _long(math.log(math.pi / abs(math.sin(math.pi * x))) - log_gamma(1.0 - x))


def dhypot(a: int, b: int) -> int:
    x, y = abs(double_from_bits(a)), abs(double_from_bits(b))
    # A power of two keeps the squares in range without rounding anything.
    scale = 2.0**-600 if x + y > 1e150 else 2.0**600 if x + y < 1e-150 else 1.0
    x, y = x * scale, y * scale
    return _long(math.sqrt(x * x + y * y) / scale)
