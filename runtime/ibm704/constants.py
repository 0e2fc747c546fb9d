"""MAD's numeric constants, which the compiler and READ DATA spell alike."""

import re

from runtime.ibm704.words import ALL_BITS, MAGNITUDE, SIGN, Mode
from runtime.numbers import FromDecimal

_DECIMAL = re.compile(r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:E([-+]?[0-9]+))?")
_OCTAL = re.compile(r"([0-9]+)K([0-9]{0,2})")
_LONGEST = 100


def constant_word(text: str, convert: FromDecimal, *, floating: bool = False) -> tuple[int, Mode]:
    """A constant, perhaps signed. `floating` makes a decimal integer floating.

    Raises `ValueError`, whose text says what is wrong.
    """
    if len(text) > _LONGEST:
        raise ValueError(f"a number may have {_LONGEST} characters at most")
    negative = text.startswith("-")
    sign = SIGN if negative else 0
    body = text[1:] if text.startswith(("+", "-")) else text
    if text in ("0B", "1B"):
        return int(text[0]), Mode.BOOLEAN
    if octal := _OCTAL.fullmatch(body):
        return sign ^ _octal(*octal.groups()), Mode.INTEGER
    decimal = _DECIMAL.fullmatch(body)
    if not decimal:
        raise ValueError(f"{text} is not a constant")
    whole, fraction, power = decimal.groups()
    if fraction is None and power is None and not floating:
        if int(whole) > MAGNITUDE:
            raise ValueError(f"{text} is larger than the largest integer, {MAGNITUDE}")
        return sign | int(whole), Mode.INTEGER
    fraction = fraction or ""
    digits, exponent = int(whole + fraction), int(power or 0) - len(fraction)
    try:
        return convert(negative, digits, exponent), Mode.FLOATING_POINT
    except OverflowError:
        raise ValueError(f"{text} is too large for a floating point word") from None


def _octal(digits: str, zeros: str) -> int:
    if "8" in digits or "9" in digits:
        raise ValueError("an octal constant cannot hold 8 or 9")
    word = int(digits, 8) << 3 * int(zeros or 0)
    if word > ALL_BITS:
        raise ValueError("an octal constant may have twelve digits at most")
    return word
