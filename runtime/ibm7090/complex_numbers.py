"""Complex division and the complex functions.

An operation gives one word, so each of those that end in `_part` gives the real (0) or the
imaginary (1) part. The functions' methods were inferred from their results.
"""

from runtime.ibm704.floating import FRACTION, fadd, fdiv, fmul, fsub
from runtime.ibm704.library import ONE
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.ibm7090.doubles import divide_94, rounded, rounded_product, rounded_sum
from runtime.ibm7090.library import (
    atan2,
    cos,
    cosh,
    exp,
    halved,
    is_zero_base,
    log,
    sin,
    sinh,
    sqrt,
)
from runtime.numbers import Operation, Step, Word


def hypot(a: int, b: int) -> int:
    small, big = min(a & MAGNITUDE, b & MAGNITUDE), max(a & MAGNITUDE, b & MAGNITUDE)
    if not small & FRACTION or (big >> 27) - (small >> 27) > 27:
        return big
    ratio = fdiv(small, big)
    return rounded_product(sqrt(rounded_sum(fmul(ratio, ratio), ONE)), big)


def complex_base(real: int, imaginary: int, exponent: int) -> int:
    return int(not is_zero_base(real | imaginary, exponent))


def quotient_part(a: int, b: int, c: int, d: int, part: int) -> int:
    """The real (0) or imaginary (1) part of (a, b) / (c, d)."""
    if d & MAGNITUDE > c & MAGNITUDE:
        a, b, c, d = b, a ^ SIGN, d, c ^ SIGN
    p, q, r = fdiv(a, c), fdiv(b, c), fdiv(d, c)
    above = fsub(q, fmul(p, r)) if part else fadd(fmul(q, r), p)
    return fdiv(above, fadd(fmul(r, r), ONE))


def sqrt_part(x: int, y: int, part: int) -> int:
    if not (x | y) & FRACTION:
        return 0
    large = sqrt(halved(rounded_sum(x & MAGNITUDE, hypot(x, y))))
    is_small = (part == 1) != (x & SIGN != 0)
    size = halved(rounded(divide_94(y & MAGNITUDE, large))) if is_small else large
    return size | (y & SIGN) * part


def exp_part(x: int, y: int, part: int) -> int:
    return rounded_product(exp(x), sin(y) if part else cos(y))


def log_part(x: int, y: int, part: int) -> int:
    return atan2(y, x) if part else log(hypot(x, y))


def sin_part(x: int, y: int, part: int) -> int:
    return rounded_product(cos(x), sinh(y)) if part else rounded_product(sin(x), cosh(y))


def cos_part(x: int, y: int, part: int) -> int:
    return rounded_product(sin(x), sinh(y)) ^ SIGN if part else rounded_product(cos(x), cosh(y))


def by_parts(operation: Operation, step: Step, *operands: Word) -> tuple[Word, Word]:
    return step(operation, *operands, 0), step(operation, *operands, 1)
