"""Real words to and from exact numbers, for constants and for input and output."""

import math
from typing import Protocol

from runtime.primitives import (
    bits_from_double,
    bits_from_single,
    double_from_bits,
    single_from_bits,
)
from runtime.s360.floating import BIAS, CHARACTERISTIC
from runtime.s360.words import signed
from runtime.system import Arithmetic

Exact = tuple[bool, int, int]
"""Whether the number is negative, then m and e of its magnitude m * 2**e."""

_FAR_OUT_OF_RANGE = 400


class Reals(Protocol):
    """One arithmetic's number format. `size` is 4 or 8 bytes."""

    ties_to_even: bool
    """How a printed figure is rounded when the rest is exactly a half."""

    def exact(self, word: int, size: int) -> Exact | str:
        """The value of a word, or the name of what is no number."""

    def word(self, negative: bool, digits: int, exponent: int, size: int) -> int:
        """The word for digits * 10**exponent. Raises `OverflowError` if that is too large."""


class HexadecimalReals:
    ties_to_even = False

    def exact(self, word: int, size: int) -> Exact | str:
        bits = 8 * size - 8
        fraction = word & (1 << bits) - 1
        negative = bool(fraction and word >> bits & 0x80)
        return negative, fraction, 4 * ((word >> bits & CHARACTERISTIC) - BIAS) - bits

    def word(self, negative: bool, digits: int, exponent: int, size: int) -> int:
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


class BinaryReals:
    ties_to_even = True

    def exact(self, word: int, size: int) -> Exact | str:
        value = double_from_bits(signed(word, 8)) if size == 8 else single_from_bits(word)
        if not math.isfinite(value):
            return "NaN" if math.isnan(value) else "-Inf" if value < 0 else "Inf"
        numerator, denominator = abs(value).as_integer_ratio()
        return value < 0, numerator, 1 - denominator.bit_length()

    def word(self, negative: bool, digits: int, exponent: int, size: int) -> int:
        value = float(f"{'-' if negative else ''}{digits}e{exponent}")
        word = bits_from_double(value) if size == 8 else bits_from_single(value)
        if isinstance(self.exact(word, size), str):
            raise OverflowError
        return word


def reals_of(arithmetic: Arithmetic) -> Reals:
    return BinaryReals() if arithmetic == "ieee" else HexadecimalReals()


def truncated(size: int, negative: bool, digits: int, exponent: int) -> int:
    return HexadecimalReals().word(negative, digits, exponent, size)
