"""What a figure's text stands for, and when two figures are the same."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from typing import Literal, NamedTuple

from fanfold.results import UsageError

_LETTERS_AS_DIGITS = str.maketrans("OolISBZG", "00115826")
_LEGIBLE = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]{1,3})?")
_SPACED_EXPONENT = re.compile(r"[EeDd]([-+?]?) *")
# Wide enough for any difference of two figures from a printed line to be exact.
_EXACT = Context(prec=2500)


class Numeral(NamedTuple):
    text: str
    """Without blanks or a plus sign, and with any exponent as `E+` or `E-`."""
    value: Decimal | None
    """None if the text has a `?` or a letter for a digit."""

    @property
    def repaired(self) -> str:
        """With digits for the letters that look like them. For aligning and for hints only."""
        return self.text.translate(_LETTERS_AS_DIGITS)


def numeral(text: str) -> Numeral:
    if not _LEGIBLE.fullmatch(text) or "E" in text or "+" in text:
        text = _SPACED_EXPONENT.sub(lambda match: "E" + (match[1] or "+"), text)
        text = "".join(text.split()).replace(",", ".").removeprefix("+")
    return Numeral(text, Decimal(text) if _LEGIBLE.fullmatch(text) else None)


def bare(text: str) -> str:
    """Without the zero before a point, or a point at the end, which machines differ over."""
    text = text.removesuffix(".")
    return text.replace("0.", ".", 1) if text.startswith(("0.", "-0.")) else text


def last_place(value: Decimal) -> int:
    """The power of ten of the last digit printed."""
    return int(value.as_tuple().exponent)


def padded(value: Decimal, place: int) -> Decimal:
    """With zeros down to a power of ten, unless it has digits there already."""
    if (zeros := last_place(value) - place) <= 0:
        return value
    sign, digits, _ = value.as_tuple()
    return Decimal((sign, digits + (0,) * zeros, place))


def units_apart(printed: Decimal, computed: Decimal) -> Decimal:
    """Computed less printed, in units of the last digit printed."""
    return _EXACT.scaleb(_EXACT.subtract(computed, printed), -last_place(printed))


def agrees(printed: Numeral, computed: Numeral) -> bool:
    """Whether the computed figure, at the precision printed, is the printed one."""
    if printed.text == computed.text:
        return True
    if printed.value is not None and computed.value is not None:
        # An exact half was itself rounded, from either side.
        return abs(units_apart(printed.value, computed.value)) <= Decimal("0.5")
    if printed.value is not None:
        return "?" in computed.text and _fits(computed.text, printed.value, printed.text)
    return computed.value is not None and _fits(printed.text, computed.value, computed.text)


def _fits(pattern: str, value: Decimal, text: str) -> bool:
    """A `?` stands for one digit, point or sign, or for a blank in front."""
    forms = {text, *_rounded_like(pattern, value)}
    forms |= {re.sub(r"^(-?)0\.", r"\1.", form) for form in forms}
    forms |= {re.sub(r"^(-?)\.", r"\g<1>0.", form) for form in forms}
    return any(
        len(form) <= len(pattern)
        and all(p in ("?", c) for p, c in zip(pattern, form.rjust(len(pattern)), strict=True))
        for form in forms
    )


def _rounded_like(pattern: str, value: Decimal) -> list[str]:
    """The value with as many decimals as the pattern has, wherever its point may be."""
    mantissa, letter, exponent = pattern.partition("E")
    if letter:
        if not re.fullmatch(r"[-+][0-9]{1,3}", exponent):
            return []
        value = _EXACT.scaleb(value, -int(exponent))
    point = "." if "." in mantissa else "?"
    places = {len(mantissa) - at - 1 for at, glyph in enumerate(mantissa) if glyph == point}
    # A last `?` is a digit: taken for the point, it would let `2?` pass for 1.5.
    places = places if point == "." else places - {0}
    return [
        f"{value.quantize(Decimal(1).scaleb(-decimals), rounding, _EXACT):f}"
        f"{'' if decimals else '.'}{letter}{exponent}"
        for decimals in places
        if decimals + value.adjusted() < _EXACT.prec - 1
        for rounding in (ROUND_HALF_UP, ROUND_HALF_DOWN)
    ]


@dataclass(frozen=True)
class Tolerance:
    """How far apart two figures may be and still pass."""

    amount: Decimal
    kind: Literal["absolute", "percent", "units"]

    @classmethod
    def parse(cls, given: str | float) -> "Tolerance":
        """`0.05` is absolute, `0.1%` relative, and `2u` in units of the last digit printed."""
        match = re.fullmatch(r"([0-9.]+(?:E[-+]?[0-9]+)?) *(%|U|ULPS?|UNITS?)?", str(given).upper())
        if not (match and _LEGIBLE.fullmatch(match[1])):
            raise UsageError(
                f"the tolerance {given} is not a difference (0.05), a percentage (0.1%)"
                " or a number of units in the last digit (2u)"
            )
        if not match[2]:
            return cls(Decimal(match[1]), "absolute")
        return cls(Decimal(match[1]), "percent" if match[2] == "%" else "units")

    def allows(self, printed: Decimal, computed: Decimal) -> bool:
        if self.kind == "units":
            return abs(units_apart(printed, computed)) <= self.amount + Decimal("0.5")
        allowed = self.amount * abs(printed) / 100 if self.kind == "percent" else self.amount
        return abs(computed - printed) <= allowed
