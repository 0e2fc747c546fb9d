"""Floating numbers to and from decimal, as the compiler and the format package converted them."""

import math
from typing import Literal

from runtime.ibm704 import floating
from runtime.ibm704.words import SIGN

_FAR_OUT_OF_RANGE = 1000


def from_decimal(
    by: Literal["compiler", "field", "data"], negative: bool, digits: int, exponent: int
) -> int:
    """The three routines that read decimal numbers round in different places."""
    sign = SIGN if negative else 0
    if not digits or exponent < -_FAR_OUT_OF_RANGE:
        return sign
    whole = _to_27_bits(digits, rounded=by != "field")
    power = _to_27_bits(10 ** min(abs(exponent), _FAR_OUT_OF_RANGE), rounded=True)
    if exponent >= 0:
        fraction, twos = _split(_to_27_bits(whole * power, rounded=by != "compiler"), 1)
    else:
        fraction, twos = _split(whole, power)
    characteristic = twos + floating.POINT_AT_RIGHT
    if characteristic > 0o377:
        raise OverflowError
    return sign | characteristic << 27 | fraction if characteristic >= 0 else 0


def scaled_down(magnitude: float, decade: int) -> tuple[int, int]:
    """magnitude / 10**decade as output computes it: a numerator and a denominator."""
    power = _to_27_bits(10 ** abs(decade), rounded=True)
    fraction, twos = _split(*_divided(magnitude, power, decade))
    return (fraction, 1 << -twos) if twos < 0 else (fraction << twos, 1)


def exactly_scaled_down(magnitude: float, decade: int) -> tuple[int, int]:
    return _divided(magnitude, 10 ** abs(decade), decade)


def decade_of(magnitude: float) -> int:
    """The n for which 10**(n-1) <= magnitude < 10**n, exactly."""
    logarithm = math.log10(magnitude)
    guess = round(logarithm)
    if abs(logarithm - guess) > 1e-9:
        return math.ceil(logarithm)
    numerator, denominator = exactly_scaled_down(magnitude, guess)
    return guess + (numerator >= denominator)


def _divided(magnitude: float, power: int, decade: int) -> tuple[int, int]:
    """The magnitude over the power, or times it if the decade is negative."""
    numerator, denominator = magnitude.as_integer_ratio()
    return (numerator, denominator * power) if decade >= 0 else (numerator * power, denominator)


def _to_27_bits(number: int, *, rounded: bool) -> int:
    excess = number.bit_length() - 27
    if excess <= 0:
        return number
    return (number + (rounded << excess - 1)) >> excess << excess


def _split(numerator: int, denominator: int) -> tuple[int, int]:
    """The ratio, truncated, as a fraction of 27 bits and a power of two."""
    shift = denominator.bit_length() + 27
    fraction = (numerator << shift) // denominator
    excess = fraction.bit_length() - 27
    return fraction >> excess, excess - shift
