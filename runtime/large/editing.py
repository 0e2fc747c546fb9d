"""A real as `write` gives it. The standard leaves the details open, and these are fpc's."""

import math
import re

from runtime.paslib.decimals import Digits
from runtime.primitives import double_from_bits

FULL_WIDTH = 24
_MOST_DIGITS = 17
_EXPONENT_DIGITS = 3
_NEARLY_HALF = re.compile(r"49+[89][0-9]")


def floating(word: int, width: int) -> str:
    """The width settles the number of digits."""
    value = double_from_bits(word)
    if not math.isfinite(value):
        return str(value)
    count = min(max(width - FULL_WIDTH + _MOST_DIGITS, 2), _MOST_DIGITS)
    digits = _rounded(Digits.of(value, _MOST_DIGITS), count)
    return ("-" if word < 0 else " ") + digits.floating(count - 1, _EXPONENT_DIGITS).lower()


def fixed(word: int, places: int) -> str:
    value = double_from_bits(word)
    if not math.isfinite(value):
        return str(value)
    digits = Digits.of(value, _MOST_DIGITS)
    return "-" * (word < 0) + _rounded(digits, digits.exponent + 1 + places).fixed(places)


def _rounded(digits: Digits, count: int) -> Digits:
    """What falls short of a half only in its last two digits is taken for a half."""
    if count >= 0 and _NEARLY_HALF.fullmatch(digits.text[count:].rstrip("0")):
        digits = Digits(digits.text[:count] + "5", digits.exponent)
    return digits.rounded(count)
