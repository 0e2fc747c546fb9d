"""Integer operations on 32-bit words. Sums and products wrap without a trap."""

from runtime.conditions import INTEGER_RANGE
from runtime.paslib.checks import INTEGER_DIVISION, MODULUS, SUBSCRIPT, out_of_bounds
from runtime.primitives import double_from_bits, quotient, signal


def wrap(value: int) -> int:
    """The low 32 bits, as a signed number."""
    return (value & 0xFFFFFFFF ^ 0x80000000) - 0x80000000


def iabs(value: int) -> int:
    return wrap(abs(value))


def div(dividend: int, divisor: int) -> int:
    if divisor == 0:
        signal(INTEGER_DIVISION, 0)
        return 0
    magnitude = quotient(abs(dividend), abs(divisor))
    return wrap(magnitude) if dividend ^ divisor >= 0 else -magnitude


def mod(dividend: int, divisor: int) -> int:
    """As ISO 7185 has it: the divisor is above zero, and the result is never negative."""
    if divisor <= 0:
        signal(MODULUS, divisor)
        return 0
    rest = abs(dividend) - quotient(abs(dividend), divisor) * divisor
    return divisor - rest if dividend < 0 and rest else rest


def index(subscript: int, low: int, high: int) -> int:
    """How many elements come before this one. The subscript need not have been wrapped."""
    offset = (subscript & 0xFFFFFFFF) - low & 0xFFFFFFFF
    if offset > high - low:
        return out_of_bounds(SUBSCRIPT, wrap(subscript), low, high)
    return offset


def _whole(value: float) -> int:
    if not -2147483649.0 < value < 2147483648.0:
        signal(INTEGER_RANGE, 0)
        return 0
    return int(value)


def trunc(x: int) -> int:
    return _whole(double_from_bits(x))


def nearest(x: int) -> int:
    """A half goes away from zero."""
    value = double_from_bits(x)
    whole = _whole(value)
    return _whole(float(whole + int(2.0 * (value - whole))))
