"""Binary32 and binary64, for `--arithmetic ieee` and for machines that have no other reals.

The plain operations run on to infinities and NaNs, as a modern FORTRAN does. The trapping ones
signal instead, for languages in which an overflow or a bad argument ended the job: only the
precision and the range change, so that a program takes the same turns as it did.
"""

import math
from dataclasses import replace

from runtime.conditions import (
    ARC_DOMAIN,
    DIVIDE_CHECK,
    EXPONENTIAL_RANGE,
    LOGARITHM_DOMAIN,
    NEGATIVE_BASE,
    NEGATIVE_ROOT,
    OVERFLOW,
)
from runtime.gamma import gamma, log_gamma
from runtime.memory import Cell
from runtime.numbers import Function, Layout, Reals
from runtime.primitives import (
    bits_from_double,
    bits_from_single,
    double_from_bits,
    signal,
    single_from_bits,
)

_SIGN = -0x8000000000000000
_NAN = 0x7FF8000000000000
_INFINITY = 0x7FF0000000000000
_LARGEST = 1.7976931348623157e308
_LARGEST_EXPONENT = 709.782712893384
_LARGEST_HYPERBOLIC = 710.4758600739439
_EXP_TRAPS_ABOVE = 709.78
_EXP10_TRAPS_ABOVE = 308.25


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


def fneg(a: int) -> int:
    return a ^ 0x80000000


def fabs(a: int) -> int:
    return a & 0x7FFFFFFF


def dneg(a: int) -> int:
    return a ^ _SIGN


def dabs(a: int) -> int:
    return a & ~_SIGN


def finite_word(x: float) -> int:
    if not abs(x) <= _LARGEST:
        signal(OVERFLOW, 0)
        return 0
    return bits_from_double(x)


def finite_value(a: int) -> float:
    """A program can pass off the bits of an infinity as a number, which `math` would raise on."""
    return double_from_bits(finite_word(double_from_bits(a)))


def add(a: int, b: int) -> int:
    return finite_word(double_from_bits(a) + double_from_bits(b))


def subtract(a: int, b: int) -> int:
    return finite_word(double_from_bits(a) - double_from_bits(b))


def multiply(a: int, b: int) -> int:
    return finite_word(double_from_bits(a) * double_from_bits(b))


def divide(a: int, b: int) -> int:
    if not b & ~_SIGN:
        signal(DIVIDE_CHECK, 0)
        return (a ^ b) & _SIGN
    return finite_word(double_from_bits(a) / double_from_bits(b))


def square(a: int) -> int:
    return multiply(a, a)


def _within(a: int, lowest: float, highest: float, condition: int) -> float:
    x = finite_value(a)
    if not lowest <= x <= highest:
        signal(condition, a)
        return 1.0
    return x


def sqrt(a: int) -> int:
    return bits_from_double(math.sqrt(_within(a, 0.0, _LARGEST, NEGATIVE_ROOT)))


def log(a: int) -> int:
    return bits_from_double(math.log(_within(a, 5e-324, _LARGEST, LOGARITHM_DOMAIN)))


def log10(a: int) -> int:
    return bits_from_double(math.log10(_within(a, 5e-324, _LARGEST, LOGARITHM_DOMAIN)))


def exp(a: int) -> int:
    return bits_from_double(math.exp(_within(a, -_LARGEST, _EXP_TRAPS_ABOVE, EXPONENTIAL_RANGE)))


def exp10(a: int) -> int:
    x = _within(a, -_LARGEST, _EXP10_TRAPS_ABOVE, EXPONENTIAL_RANGE)
    return bits_from_double(math.pow(10.0, x))


def arsin(a: int) -> int:
    return bits_from_double(math.asin(_within(a, -1.0, 1.0, ARC_DOMAIN)))


def arcos(a: int) -> int:
    return bits_from_double(math.acos(_within(a, -1.0, 1.0, ARC_DOMAIN)))


def sin(a: int) -> int:
    return bits_from_double(math.sin(finite_value(a)))


def cos(a: int) -> int:
    return bits_from_double(math.cos(finite_value(a)))


def cotan(a: int) -> int:
    return divide(dfloat(1), dtan(a))


def power(base: int, exponent: int) -> int:
    x, y = finite_value(base), finite_value(exponent)
    if x == 0.0 and y != 0.0:
        return 0
    if x < 0.0 and y % 1.0 != 0.0:
        signal(NEGATIVE_BASE, base)
        return 0
    if x != 0.0 and math.log(abs(x)) * y > _EXP_TRAPS_ABOVE:
        signal(OVERFLOW, 0)
        return 0
    return bits_from_double(math.pow(x, y))


def _nearest_double(negative: bool, digits: int, exponent: int) -> int:
    x = float(f"{digits}e{exponent}")
    if math.isinf(x):
        raise OverflowError
    return bits_from_double(-x if negative else x)


def _nearest_single(negative: bool, digits: int, exponent: int) -> int:
    word = narrow(_nearest_double(negative, digits, exponent))
    if math.isinf(single_from_bits(word)):
        raise OverflowError
    return word


BINARY32 = Reals(
    cell=Cell("real", 4, signed=False),
    layout=Layout(32, "hex", 8, style="ieee"),
    literal=_nearest_single,
    read=_nearest_single,
    add=fadd,
    subtract=fsub,
    multiply=fmul,
    divide=fdiv,
    negate=fneg,
    absolute=fabs,
    compare=fcompare,
    from_integer=ffloat,
    to_integer=ffix,
    functions={Function.INTEGER_POWER: fpowi},
    difference_sign=fsub_sign,
    widen=widen,
    narrow=narrow,
    has_nans=True,
)

BINARY64 = Reals(
    cell=Cell("double", 8, signed=True),
    layout=Layout(64, "hex", 11, style="ieee"),
    literal=_nearest_double,
    read=_nearest_double,
    add=dadd,
    subtract=dsub,
    multiply=dmul,
    divide=ddiv,
    negate=dneg,
    absolute=dabs,
    compare=dcompare,
    from_integer=dfloat,
    to_integer=dfix,
    functions={
        Function.TRUNC: dtrunc,
        Function.MOD: dmod,
        Function.SIGN: dsign,
        Function.POWER: dpow,
        Function.INTEGER_POWER: dpowi,
        Function.SQRT: dsqrt,
        Function.HYPOT: dhypot,
        Function.EXP: dexp,
        Function.LOG: dlog,
        Function.LOG10: dlog10,
        Function.SIN: dsin,
        Function.COS: dcos,
        Function.TAN: dtan,
        Function.COTAN: dcotan,
        Function.ARSIN: darsin,
        Function.ARCOS: darcos,
        Function.ATAN: datan,
        Function.ATAN2: datan2,
        Function.SINH: dsinh,
        Function.COSH: dcosh,
        Function.TANH: dtanh,
        Function.ERF: derf,
        Function.ERFC: derfc,
        Function.GAMMA: dgamma,
        Function.LOG_GAMMA: dlgamma,
    },
    difference_sign=dsub_sign,
    has_nans=True,
)

TRAPPING_BINARY64 = replace(
    BINARY64,
    add=add,
    subtract=subtract,
    multiply=multiply,
    divide=divide,
    functions={
        **BINARY64.functions,
        Function.SQUARE: square,
        Function.POWER: power,
        Function.SQRT: sqrt,
        Function.EXP: exp,
        Function.EXP10: exp10,
        Function.LOG: log,
        Function.LOG10: log10,
        Function.SIN: sin,
        Function.COS: cos,
        Function.COTAN: cotan,
        Function.ARSIN: arsin,
        Function.ARCOS: arcos,
    },
    difference_sign=None,
    has_nans=False,
    exp_limit=bits_from_double(_EXP_TRAPS_ABOVE),
)
