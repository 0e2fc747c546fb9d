"""A word taken apart into its sign, exponent and fraction, for a person to read."""

from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Literal, NamedTuple

from runtime.numbers import Layout

EXACT = Context(prec=2000)
"""Holds every digit of any word: the smallest binary64 number has 1,074 decimals."""


class BitField(NamedTuple):
    name: str
    bits: str


@dataclass(frozen=True)
class MachineWord:
    """A word taken apart."""

    digits: str
    """In the radix of the machine's manuals."""
    radix: Literal["octal", "hex"]
    fields: tuple[BitField, ...]
    """A real has a sign, an exponent and a fraction."""
    meaning: str
    """What the fields stand for, as in `+0.75 * 2**1`."""
    value: Decimal
    """Exact."""


def split(layout: Layout, word: int) -> MachineWord:
    tail = word >> layout.width & (1 << layout.tail) - 1
    word, layout = layout.written(word) & (1 << layout.width) - 1, layout._replace(turn=0)
    digits, bits = _digits(layout, word), f"{word:0{layout.width}b}"
    if layout.tail:
        # The second word's sign and characteristic follow from the first's.
        digits, bits = f"{digits} ...{tail:0{layout.tail // 3}o}", f"{bits}{tail:0{layout.tail}b}"
        word |= tail << layout.width
    sign, rest = BitField("sign", bits[0]), bits[1:]
    if layout.exponent_bits:
        exponent, fraction = rest[: layout.exponent_bits], rest[layout.exponent_bits :]
        fields = [sign, BitField("exponent", exponent), BitField("fraction", fraction)]
        meaning, value = _real(layout, word, len(fraction) + (layout.style == "hidden bit"))
    elif layout.style == "complement":
        fields = [sign, BitField("two's complement", rest)]
        value = Decimal(word - (int(sign.bits) << layout.width))
        meaning = f"{int(rest, 2)} - 2**{len(rest)}" if value < 0 else f"+{value}"
    else:
        fields = [sign, BitField("magnitude", rest)]
        meaning = f"{'+-'[int(sign.bits)]}{int(rest, 2)}"
        value = Decimal(meaning)
    return MachineWord(digits, layout.radix, tuple(fields), meaning, value)


def _digits(layout: Layout, word: int) -> str:
    if layout.radix == "hex":
        return f"{word:0{layout.width // 4}X}"
    if layout.width == 32:
        return f"{word >> 16:06o} {word & 0xFFFF:06o}"
    return f"{word:0{(layout.width + 2) // 3}o}"


def _real(layout: Layout, word: int, places: int) -> tuple[str, Decimal]:
    """`places` is the number of bits after the point."""
    exact = layout.exact(word)
    if isinstance(exact, str):
        return str(Decimal(exact)), Decimal(exact)
    negative, mantissa, twos = exact
    sign = "+-"[negative]
    if not mantissa:
        return sign + "0", Decimal(sign + "0")
    fraction = EXACT.divide(mantissa, 1 << places)
    power = (twos + places) // (layout.base.bit_length() - 1)
    value = EXACT.multiply(fraction, EXACT.power(layout.base, power)).normalize(EXACT)
    meaning = f"{sign}{fraction:f} * {layout.base}**{power}"
    return meaning, value.copy_negate() if negative else value
