"""Complex division and the complex functions, written once for both precisions.

Here a short number is held as a long one whose low half is zero, as a register holds it, and
`double` is 0 for short arithmetic or `DOUBLE` for long. An operation gives one word, so a complex
result takes a routine of several.
"""

from collections.abc import Mapping
from functools import partial

from runtime.numbers import ComplexRoutine, Function, Step, Word
from runtime.primitives import signal
from runtime.s360.conversion import dfloat
from runtime.s360.floating import (
    BIAS,
    LONG_FRACTION,
    LONG_LARGEST,
    LONG_SIGN,
    SHORT_FRACTION,
    dadd,
    ddiv,
    dmul,
    fadd,
    narrow,
    widen,
)
from runtime.s360.integers import dabs, dneg
from runtime.s360.library import long, short
from runtime.s360.library.errors import (
    CEXP_IMAGINARY_PART,
    CEXP_REAL_PART,
    CLOG_OF_ZERO,
    COMPLEX_ZERO_TO_INTEGER,
    CSIN_IMAGINARY_PART,
    CSIN_REAL_PART,
    DOUBLE,
)
from runtime.s360.library.long import (
    HALF,
    ONE,
    ROOT_HALF,
    datan2,
    dcos,
    dexp,
    dlog,
    dsign,
    dsin,
    dsqrt,
    halve,
    horner,
    is_negative,
    magnitude,
)
from runtime.s360.library.short import fatan2, fcos, fexp, fsin, fsqrt, long_logarithm
from runtime.s360.library.tables import COMPLEX_SINH

# Each is for short arithmetic, then for long.
_ANGLE_LIMIT = short.ANGLE_LIMIT, long.ANGLE_LIMIT
_LARGEST_EXPONENT = short.LARGEST_EXPONENT, long.LARGEST_EXPONENT
_TINY = short.TINY, long.TINY
_SINH_SERIES_BELOW = 0x4058B90C, 0x407B30B3
_LN_2 = short.LN_2 << 32, long.LN_2
_QUARTER_AND_A_BIT = 0x4040000100000000, 0x4040000000000001
_DIGITS = 6, 14


def _cut(x: int, double: int) -> int:
    return x if double else x >> 32 << 32


def _add(a: int, b: int, double: int) -> int:
    return dadd(a, b) if double else widen(fadd(narrow(a), narrow(b)))


def _multiply(a: int, b: int, double: int) -> int:
    return _cut(dmul(a, b), double)


def _divide(a: int, b: int, double: int) -> int:
    return _cut(ddiv(a, b), double)


def _sqrt(x: int, double: int) -> int:
    return dsqrt(x) if double else widen(fsqrt(narrow(x)))


def _exp(x: int, double: int) -> int:
    return dexp(x) if double else widen(fexp(narrow(x)))


def _is_too_large_an_angle(x: int, double: int) -> bool:
    return magnitude(x) >> 32 >= _ANGLE_LIMIT[double // DOUBLE]


def _times_sin(factor: int, x: int, double: int) -> int:
    """An angle that is too large has had its message already."""
    if _is_too_large_an_angle(x, double):
        return 0
    return _multiply(factor, dsin(x) if double else widen(fsin(narrow(x))), double)


def _times_cos(factor: int, x: int, double: int) -> int:
    if _is_too_large_an_angle(x, double):
        return 0
    return _multiply(factor, dcos(x) if double else widen(fcos(narrow(x))), double)


def _half_size(x: int, y: int, double: int) -> int:
    """Half the modulus, or zero if the smaller part counts for nothing."""
    larger, smaller = max(magnitude(x), magnitude(y)), min(magnitude(x), magnitude(y))
    if not smaller or (larger >> 56) - (smaller >> 56) > _DIGITS[double // DOUBLE]:
        return 0
    h = _multiply(_divide(smaller, larger, double), HALF, double)
    square = _add(_multiply(h, h, double), _QUARTER_AND_A_BIT[double // DOUBLE], double)
    return _multiply(_sqrt(square, double), larger, double)


def _size(x: int, y: int, double: int) -> int:
    half = _half_size(x, y, double)
    return _add(half, half, double) if half else max(magnitude(x), magnitude(y))


def fhypot(x: int, y: int) -> int:
    return narrow(_size(widen(x), widen(y), 0))


def dhypot(x: int, y: int) -> int:
    return _size(x, y, DOUBLE)


def fcomplex_base(x: int, y: int, exponent: int) -> int:
    if not (x | y) & SHORT_FRACTION and exponent <= 0:
        signal(COMPLEX_ZERO_TO_INTEGER, exponent)
    return int((x | y) & SHORT_FRACTION != 0)


def dcomplex_base(x: int, y: int, exponent: int) -> int:
    if not (x | y) & LONG_FRACTION and exponent <= 0:
        signal(COMPLEX_ZERO_TO_INTEGER + 1, exponent)
    return int((x | y) & LONG_FRACTION != 0)


def _by_larger_part(c: int, d: int, if_real: int, if_imaginary: int) -> int:
    return if_real if magnitude(c) > magnitude(d) else if_imaginary


def _add_product(a: int, b: int, c: int, double: int) -> int:
    return _add(a, _multiply(b, c, double), double)


def _quotient(step: Step, double: int, a: Word, b: Word, c: Word, d: Word) -> tuple[Word, Word]:
    # Multiplying above and below by -i makes the divisor's real part the larger.
    turned = (a, b), (b, step(dneg, a)), (c, d), (d, step(dneg, c))
    a, b, c, d = [step(_by_larger_part, c, d, *pair) for pair in turned]
    a, b, ratio = (step(_divide, each, c, double) for each in (a, b, d))
    scale = step(_add_product, ONE, ratio, ratio, double)
    real = step(_add_product, a, ratio, b, double)
    imaginary = step(_add_product, b, step(dneg, ratio), a, double)
    return step(_divide, real, scale, double), step(_divide, imaginary, scale, double)


def _root_larger_part(x: int, y: int, double: int) -> int:
    half = _half_size(x, y, double)
    if half:
        return _sqrt(_add_product(half, dabs(x), HALF, double), double)
    root = _sqrt(_add(dabs(x), dabs(y), double), double)
    return _multiply(root, _cut(ROOT_HALF, double), double) if magnitude(y) > magnitude(x) else root


def _root_smaller_part(y: int, larger: int, double: int) -> int:
    return _multiply(_divide(y, larger, double), HALF, double) if larger else 0


def _root_real_part(x: int, larger: int, smaller: int) -> int:
    return dabs(smaller) if is_negative(x) else larger


def _root_imaginary_part(x: int, larger: int, smaller: int) -> int:
    return dsign(larger, smaller) if is_negative(x) else smaller


def _csqrt(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    larger = step(_root_larger_part, x, y, double)
    smaller = step(_root_smaller_part, y, larger, double)
    return step(_root_real_part, x, larger, smaller), step(_root_imaginary_part, x, larger, smaller)


def _exponential_size(x: int, y: int, double: int) -> int:
    if _is_too_large_an_angle(y, double):
        signal(CEXP_IMAGINARY_PART + double, y)
        return 0
    if x > 0 and magnitude(x) >> 32 > _LARGEST_EXPONENT[double // DOUBLE]:
        signal(CEXP_REAL_PART + double, x)
        return _cut(LONG_LARGEST, double)
    return _exp(x, double)


def _cexp(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    size = step(_exponential_size, x, y, double)
    return step(_times_cos, size, y, double), step(_times_sin, size, y, double)


def _log_size(x: int, y: int, double: int) -> int:
    """The parts are brought near to 1 by a power of 16, so that their squares are in range."""
    larger, smaller = max(magnitude(x), magnitude(y)), min(magnitude(x), magnitude(y))
    if not larger:
        signal(CLOG_OF_ZERO + double, 0)
        return LONG_SIGN | LONG_LARGEST
    # Two unnormalised subtractions put the smaller on the larger's grid, and round it up.
    spare, gap = 0 if double else 32, (larger >> 56) - (smaller >> 56)
    guarded = (smaller & LONG_FRACTION) >> spare << 4 >> min(4 * gap, 60)
    power = (larger >> 56) - BIAS - int(larger >= ONE)
    a = larger - (power << 56)
    b = a & ~LONG_FRACTION | guarded + 15 >> 4 << spare
    square = _add_product(_multiply(a, a, double), b, b, double)
    if double:
        half = halve(dlog(square))
    else:
        whole = long_logarithm(narrow(square))
        half = _multiply(_cut(whole, 0), HALF, 0) | whole & 0xFFFFFFFF
    return horner(dfloat(4 * power), _LN_2[double // DOUBLE], half)


def _log_angle(x: int, y: int, double: int) -> int:
    if not (x | y) & LONG_FRACTION:
        return 0
    return datan2(y, x) if double else widen(fatan2(narrow(y), narrow(x)))


def _clog(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    return step(_log_size, x, y, double), step(_log_angle, x, y, double)


def _growth(x: int, y: int, double: int) -> int:
    """EXP(|y|), or zero after a message."""
    if _is_too_large_an_angle(x, double):
        signal(CSIN_REAL_PART + double, x)
    elif magnitude(y) >> 32 > _LARGEST_EXPONENT[double // DOUBLE]:
        signal(CSIN_IMAGINARY_PART + double, y)
    else:
        return _exp(dabs(y), double)
    return 0


def _sinh_size(y: int, growth: int, double: int) -> int:
    b = magnitude(y)
    if not growth:
        return _multiply(_cut(LONG_LARGEST, double), HALF, double)
    if b >> 32 >= _SINH_SERIES_BELOW[double // DOUBLE]:
        return _multiply(_add(growth, dneg(_divide(ONE, growth, double)), double), HALF, double)
    if b >> 32 < _TINY[double // DOUBLE]:
        return b
    u = _multiply(b, b, double)
    if double:
        total = COMPLEX_SINH[0]
        for at in range(1, len(COMPLEX_SINH)):
            total = horner(total, u, COMPLEX_SINH[at])
    else:
        total = _add_product(0x402AAA96 << 32, 0x3F2244F1 << 32, u, 0)
    return _add_product(b, _multiply(u, total, double), b, double)


def _cosh(sinh_size: int, growth: int, double: int) -> int:
    return _add(sinh_size, _divide(ONE, growth, double), double) if growth else sinh_size


def _cosh_and_sinh(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    growth = step(_growth, x, y, double)
    size = step(_sinh_size, y, growth, double)
    return step(_cosh, size, growth, double), step(dsign, size, y)


def _csin(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    cosh, sinh = _cosh_and_sinh(step, double, x, y)
    return step(_times_sin, cosh, x, double), step(_times_cos, sinh, x, double)


def _ccos(step: Step, double: int, x: Word, y: Word) -> tuple[Word, Word]:
    cosh, sinh = _cosh_and_sinh(step, double, x, y)
    return step(_times_cos, cosh, x, double), step(_times_sin, step(dneg, sinh), x, double)


def _in_short(routine: ComplexRoutine, step: Step, *parts: Word) -> tuple[Word, Word]:
    real, imaginary = routine(step, 0, *(step(widen, each) for each in parts))
    return step(narrow, real), step(narrow, imaginary)


def _in_long(routine: ComplexRoutine, step: Step, *parts: Word) -> tuple[Word, Word]:
    return routine(step, DOUBLE, *parts)


_ROUTINES: Mapping[Function, ComplexRoutine] = {
    Function.QUOTIENT: _quotient,
    Function.SQRT: _csqrt,
    Function.EXP: _cexp,
    Function.LOG: _clog,
    Function.SIN: _csin,
    Function.COS: _ccos,
}
SHORT_ROUTINES = {function: partial(_in_short, each) for function, each in _ROUTINES.items()}
LONG_ROUTINES = {function: partial(_in_long, each) for function, each in _ROUTINES.items()}
