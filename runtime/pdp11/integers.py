"""Integer operations on 16-bit words. Sums and products wrap without a trap."""

from runtime.paslib.checks import INTEGER_DIVISION, INTEGER_OVERFLOW, SUBSCRIPT, out_of_bounds
from runtime.primitives import quotient, signal

MAXINT = 0o77777


def wrap(value: int) -> int:
    """The low 16 bits, as a signed number."""
    return (value + 0o100000 & 0o177777) - 0o100000


def iabs(value: int) -> int:
    return wrap(abs(value))


def product(a: int, b: int) -> int:
    """V1.2 warns of an overflow, and goes on with `maxint` whatever the sign."""
    if -MAXINT - 1 <= a * b <= MAXINT:
        return a * b
    signal(INTEGER_OVERFLOW, 0)
    return MAXINT


def square(a: int) -> int:
    return product(a, a)


def div(dividend: int, divisor: int) -> int:
    if divisor == 0:
        signal(INTEGER_DIVISION, 0)
        return 0
    magnitude = quotient(abs(dividend), abs(divisor))
    return wrap(magnitude) if dividend ^ divisor >= 0 else -magnitude


def mod(dividend: int, divisor: int) -> int:
    """The remainder has the sign of the dividend."""
    if divisor == 0:
        signal(INTEGER_DIVISION, 0)
        return 0
    magnitude = abs(dividend) - quotient(abs(dividend), abs(divisor)) * abs(divisor)
    return magnitude if dividend >= 0 else -magnitude


def index(subscript: int, low: int, high: int) -> int:
    """How many elements come before this one. The subscript need not have been wrapped."""
    offset = subscript - low & 0o177777
    if offset > high - low:
        return out_of_bounds(SUBSCRIPT, wrap(subscript), low, high)
    return offset
