"""Hexadecimal floating point from decimal, for constants and for input."""

from runtime.s360.floating import BIAS, CHARACTERISTIC
from runtime.s360.words import signed

_FAR_OUT_OF_RANGE = 400


def truncated(size: int, negative: bool, digits: int, exponent: int) -> int:
    """Truncates, as FORTRAN H does. What is too small is zero."""
    magnitude = digits.bit_length() * 3 // 10 + exponent
    if digits == 0 or magnitude < -_FAR_OUT_OF_RANGE:
        return 0
    if magnitude > _FAR_OUT_OF_RANGE:
        raise OverflowError
    bits = 8 * size - 8
    # In units of the last bit of a number whose characteristic is 0.
    units = digits << 4 * BIAS + bits
    units = units * 10**exponent if exponent >= 0 else units // 10**-exponent
    characteristic = (units.bit_length() - bits + 3) // 4
    if characteristic < 0:
        return 0
    if characteristic > CHARACTERISTIC:
        raise OverflowError
    word: int = (negative << 7 | characteristic) << bits | units >> 4 * characteristic
    return signed(word, 8) if size == 8 else word
