"""A real as `write` gives it: with so many places, or with an exponent if that is negative."""

from runtime.pdp11 import decimals
from runtime.pdp11.floating import HIDDEN, MAGNITUDE, SIGN
from runtime.primitives import double_from_bits


def edit(word: int, places: int) -> str:
    sign = "-" if word & SIGN and word & MAGNITUDE >= HIDDEN else " "
    digits, exponent = decimals.to_digits(word & MAGNITUDE)
    if places < 0:
        text = str((digits + 5) // 10)
        exponent += len(text) > 7
        return f"{sign}{text[0]}.{text[1:7]:0<6}E{exponent:+03}"
    # At most seven digits are kept; any further places are zeros.
    kept = min(exponent + 1 + places, 7)
    unit = 10 ** (8 - kept)
    text = str((digits + unit // 2) // unit) + "0" * (exponent + 1 + places - kept)
    text = text.lstrip("0").rjust(places + 1, "0")
    return f"{sign}{text[: len(text) - places]}.{text[len(text) - places :]}"


def edit_binary64(word: int, places: int) -> str:
    value = double_from_bits(word) + 0.0
    return f"{value: .6E}" if places < 0 else f"{value: #.{places}f}"
