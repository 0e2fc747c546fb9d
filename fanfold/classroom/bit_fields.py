"""How each machine divides a word into sign, exponent and fraction."""

from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Literal, NamedTuple

from languages.reading.detection import Language
from runtime.system import Arithmetic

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


@dataclass(frozen=True)
class Layout:
    width: int
    radix: Literal["octal", "hex"]
    exponent_bits: int = 0
    """Zero for an integer."""
    base: int = 2
    style: Literal["plain", "hidden bit", "ieee", "complement"] = "plain"

    def split(self, word: int) -> MachineWord:
        word &= (1 << self.width) - 1
        bits = f"{word:0{self.width}b}"
        sign, rest = BitField("sign", bits[0]), bits[1:]
        if self.exponent_bits:
            exponent, fraction = rest[: self.exponent_bits], rest[self.exponent_bits :]
            fields = [sign, BitField("exponent", exponent), BitField("fraction", fraction)]
            meaning, value = self._real("+-"[int(sign.bits)], int(exponent, 2), fraction)
        elif self.style == "complement":
            fields = [sign, BitField("two's complement", rest)]
            value = Decimal(word - (int(sign.bits) << self.width))
            meaning = f"{int(rest, 2)} - 2**{len(rest)}" if value < 0 else f"+{value}"
        else:
            fields = [sign, BitField("magnitude", rest)]
            meaning = f"{'+-'[int(sign.bits)]}{int(rest, 2)}"
            value = Decimal(meaning)
        return MachineWord(self._digits(word), self.radix, tuple(fields), meaning, value)

    def _digits(self, word: int) -> str:
        if self.radix == "hex":
            return f"{word:0{self.width // 4}X}"
        if self.width == 32:
            return f"{word >> 16:06o} {word & 0xFFFF:06o}"
        return f"{word:0{(self.width + 2) // 3}o}"

    def _real(self, sign: str, exponent: int, bits: str) -> tuple[str, Decimal]:
        bias = 1 << self.exponent_bits - 1
        fraction, power = EXACT.divide(int(bits, 2), 1 << len(bits)), exponent - bias
        if self.style == "hidden bit":
            # The first bit after the point is always 1, so it is not stored.
            fraction = EXACT.divide(EXACT.add(fraction, 1), 2) if exponent else Decimal(0)
        elif self.style == "ieee":
            if exponent == 2 * bias - 1:
                special = Decimal("NaN" if fraction else sign + "Infinity")
                return str(special), special
            fraction, power = EXACT.add(fraction, bool(exponent)), max(exponent, 1) - bias + 1
        if not fraction:
            return sign + "0", Decimal(sign + "0")
        value = EXACT.multiply(fraction, EXACT.power(self.base, power)).normalize(EXACT)
        meaning = f"{sign}{fraction:f} * {self.base}**{power}"
        return meaning, value.copy_negate() if sign == "-" else value


IBM704_REAL = Layout(36, "octal", 8)
IBM704_INTEGER = Layout(36, "octal")
S360_SHORT = Layout(32, "hex", 7, base=16)
S360_LONG = Layout(64, "hex", 7, base=16)
PDP11_REAL = Layout(32, "octal", 8, style="hidden bit")
BINARY32 = Layout(32, "hex", 8, style="ieee")
BINARY64 = Layout(64, "hex", 11, style="ieee")


def layout_of(language: Language, arithmetic: Arithmetic, kind: str, size: int) -> Layout:
    """For a value of an `ir.Variable`'s kind, in a cell of `size` bytes."""
    if kind not in ("real", "double"):
        if language == "mad":
            return IBM704_INTEGER
        return Layout(8 * size, "hex" if language == "fortran" else "octal", style="complement")
    if arithmetic == "ieee":
        return BINARY64 if size == 8 else BINARY32
    if language == "fortran":
        return S360_LONG if size == 8 else S360_SHORT
    return IBM704_REAL if language == "mad" else PDP11_REAL
