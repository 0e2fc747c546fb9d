"""Fixed-point operations on 32-bit two's complement words, and those on a real's sign bit."""

from runtime.primitives import quotient, signal
from runtime.s360.floating import LONG_LARGEST, LONG_SIGN, SHORT_LARGEST, SHORT_SIGN

FIXED_DIVIDE_CHECK = 9
"""The interruption code. IBM's message number is that of the floating divide check."""
ZERO_TO_INTEGER_POWER = 241


def wrap(value: int) -> int:
    """The low 32 bits, signed. Fixed-point overflow is masked in FORTRAN programs."""
    return ((value & 0xFFFFFFFF) ^ 0x80000000) - 0x80000000


def idiv(a: int, b: int) -> int:
    if b == 0 or (b == -1 and a == -0x80000000):
        signal(FIXED_DIVIDE_CHECK, a)
        return a
    magnitude = quotient(abs(a), abs(b))
    return -magnitude if a ^ b < 0 else magnitude


def imod(a: int, b: int) -> int:
    return wrap(a - idiv(a, b) * b)


def iremainder(a: int, b: int) -> int:
    """A divide check leaves the register as it was, full of the dividend's sign."""
    remainder = imod(a, b)
    return remainder if b else a >> 31


def ipow(base: int, exponent: int) -> int:
    if exponent <= 0 and base == 0:
        signal(ZERO_TO_INTEGER_POWER, exponent)
        return 0
    if exponent < 0 and abs(base) > 1:
        return 0
    result, remaining = 1, abs(exponent)
    while remaining:
        if remaining & 1:
            result = wrap(result * base)
        base = wrap(base * base)
        remaining >>= 1
    return result


def iabs(a: int) -> int:
    return wrap(abs(a))


def isign(a: int, b: int) -> int:
    return wrap(-abs(a) if b < 0 else abs(a))


def fneg(a: int) -> int:
    return a ^ SHORT_SIGN


def fabs(a: int) -> int:
    return a & SHORT_LARGEST


def dneg(a: int) -> int:
    return a ^ LONG_SIGN


def dabs(a: int) -> int:
    return a & LONG_LARGEST
