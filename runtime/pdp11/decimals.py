"""Between F-floating words and decimal digits, by the inexact methods of OMSI's library."""

from functools import cache

from runtime.pdp11.floating import BIAS, FRACTION, HIDDEN, MAGNITUDE, fmul
from runtime.pdp11.library import ONE, ffloat, fneg

_DIGITS_GATHERED_BELOW = 1 << 24


def nearest(numerator: int, denominator: int) -> int | None:
    """The word nearest to a ratio that is not negative, or None if that is out of range."""
    if not numerator:
        return 0
    shift = 26 - numerator.bit_length() + denominator.bit_length()
    scaled = (numerator << max(shift, 0)) // (denominator << max(-shift, 0))
    extra = scaled.bit_length() - 24
    word = (BIAS + 23 + extra - shift) * HIDDEN + ((scaled >> extra - 1) + 1 >> 1)
    return word if HIDDEN <= word <= MAGNITUDE else None


@cache
def _scales() -> tuple[tuple[int, int, int], ...]:
    """For k = 32, 16 ... 1: k, 10**k and 10**-k."""
    powers = (32, 16, 8, 4, 2, 1)
    return tuple((k, nearest(10**k, 1) or 0, nearest(1, 10**k) or 0) for k in powers)


def nearest_literal(negative: bool, digits: int, exponent: int) -> int:
    """V1.2 takes the nearest word, and refuses a number that is too small too."""
    if not digits:
        return 0
    if abs(exponent + len(str(digits))) > 50:
        raise OverflowError
    word = nearest(digits * 10 ** max(exponent, 0), 10 ** max(-exponent, 0))
    if word is None:
        raise OverflowError
    return fneg(word) if negative else word


def literal(negative: bool, digits: int, exponent: int) -> int:
    """V1.1 scales a fraction of 32 bits by ten at a time, and so may end one unit low.

    The steps of the division were fitted to 2,014 of its literals, and give them all.
    """
    if not digits:
        return 0
    if abs(exponent + len(str(digits))) > 50:
        raise OverflowError
    fraction, scale = _normalised(digits, 0)
    for _ in range(exponent):
        fraction, scale = _normalised(10 * fraction, scale)
    for _ in range(-exponent):
        tenth = half = fraction >> 1
        for _ in range(8):
            tenth = (((tenth >> 3) + half) >> 1) + half
        fraction, scale = _normalised(tenth, scale - 3)
    word = nearest(fraction << max(scale, 0), 1 << max(-scale, 0))
    if word is None:
        raise OverflowError
    return fneg(word) if negative else word


def _normalised(number: int, scale: int) -> tuple[int, int]:
    """The leading 32 bits of number * 2**scale, and their own scale."""
    excess = number.bit_length() - 32
    return number >> excess if excess > 0 else number << -excess, scale + excess


def nearest_read(negative: bool, digits: int, exponent: int) -> int:
    """V1.2 reads as it converts a literal, but takes a number that is too small for zero."""
    try:
        return nearest_literal(negative, digits, exponent)
    except OverflowError:
        if exponent + len(str(digits)) > 0:
            raise
        return 0


def read(negative: bool, digits: int, exponent: int) -> int:
    """The word that `read` makes of digits times a power of ten. It may trap."""
    gathered = 0
    for digit in str(digits):
        if gathered < _DIGITS_GATHERED_BELOW:
            gathered = 10 * gathered + int(digit)
        else:
            exponent += 1
    word = ffloat(gathered)
    for k, up, down in reversed(_scales()):
        # The largest scale is applied as often as it takes, or until the number is sure to trap.
        for _ in range(min(abs(exponent) // k, 4) if k == 32 else abs(exponent) // k & 1):
            word = fmul(word, up if exponent > 0 else down)
    return fneg(word) if negative else word


def to_digits(magnitude: int) -> tuple[int, int]:
    """The eight digits that `write` rounds, as an integer, and the first one's power of ten."""
    if magnitude < HIDDEN:
        return 0, 0
    exponent = 0
    if magnitude >= ONE:
        for k, up, down in _scales():
            if magnitude >= up:
                magnitude, exponent = fmul(magnitude, down), exponent + k
    else:
        for k, up, down in _scales():
            if magnitude <= down:
                magnitude, exponent = fmul(magnitude, up), exponent - k
        if magnitude < ONE - 1:
            magnitude, exponent = fmul(magnitude, _scales()[-1][1]), exponent - 1
    digits = (magnitude & FRACTION | HIDDEN) * 10**7 >> BIAS + 24 - (magnitude >> 23)
    return digits, exponent
