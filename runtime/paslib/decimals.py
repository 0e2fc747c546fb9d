"""Decimal numbers as text."""

from typing import NamedTuple

# More digits than this cannot change the nearest binary64 number, and int() refuses thousands.
_DIGITS_KEPT = 800


def split_decimal(text: str) -> tuple[int, int]:
    """An unsigned decimal number as its digits and the power of ten that goes with them."""
    mantissa, _, power = text.upper().partition("E")
    whole, _, fraction = mantissa.partition(".")
    digits = (whole + fraction).lstrip("0")
    # Seven digits of exponent are out of range already.
    magnitude = int(power.lstrip("+-").lstrip("0")[:7] or 0)
    exponent = (-magnitude if "-" in power else magnitude) - len(fraction)
    return int(digits[:_DIGITS_KEPT] or 0), exponent + max(len(digits) - _DIGITS_KEPT, 0)


class Digits(NamedTuple):
    """A magnitude, with the point after the first of its digits."""

    text: str
    exponent: int

    @classmethod
    def of(cls, value: float, count: int) -> "Digits":
        mantissa, _, exponent = f"{abs(value):.{count - 1}e}".partition("e")
        return cls(mantissa.replace(".", ""), int(exponent))

    def rounded(self, count: int) -> "Digits":
        """To at most so many digits, which may be none. A half goes up."""
        if count >= len(self.text):
            return self
        kept = self.text[: max(count, 0)]
        if count < 0 or self.text[count] < "5":
            return Digits(kept, self.exponent)
        raised = str(int(kept or 0) + 1)
        return Digits(raised[: max(count, 1)], self.exponent + len(raised) - count)

    def fixed(self, places: int) -> str:
        """It has been rounded to so many places, or to fewer. With none there is no point."""
        text = ("0" * -self.exponent + self.text).ljust(max(self.exponent, 0) + 1 + places, "0")
        point = max(self.exponent, 0) + 1
        return text[:point] + ("." + text[point : point + places] if places else "")

    def floating(self, places: int, exponent_digits: int) -> str:
        fraction = self.text[1:].ljust(places, "0")
        return f"{self.text[0]}.{fraction}E{self.exponent:+0{exponent_digits + 1}}"
