"""Items to text and back. A field is built in full, and its rightmost characters are printed."""

import math
import re
import struct
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import ClassVar

from runtime.faults import Fault
from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.ibm704 import characters
from runtime.ibm704.decimals import decade_of
from runtime.ibm704.floating import FRACTION
from runtime.ibm704.words import ALL_BITS, MAGNITUDE, SIGN
from runtime.ibm7090 import decimals
from runtime.ibm7090.words import WORD
from runtime.memory import Cell
from runtime.numbers import Layout
from runtime.primitives import double_from_bits
from runtime.s360 import fields
from runtime.s360.editing import letter_for
from runtime.s360.editor import Editor
from runtime.s360.fields import FieldError

DOUBLES = (Kind.REAL_8, Kind.COMPLEX_16)
_WHOLE_NUMBERS = {
    "I": (10, re.compile(r"([-+&]?)0*([0-9]{0,11})"), "an integer"),
    "O": (8, re.compile(r"([-+&]?)0*([0-7]{0,12})"), "an octal number"),
}


def to_storage(words: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(words)}q", *words)


def from_storage(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(content) // WORD.size}q", content)


class _Real:
    """A real as the format routines saw it."""

    def __init__(self, word: int, *, refined: bool) -> None:
        self.negative, self.is_zero = bool(word & SIGN), not word & FRACTION
        self._magnitude, self._refined = decimals.magnitude_of(word, 27), refined

    def decade(self) -> int:
        return decimals.decade_of(self._magnitude, 27)

    def digits(self, decade: int, places: int) -> int:
        """Those of the magnitude over 10**decade, to so many places."""
        return decimals.real_digits(self._magnitude, decade, places, refined=self._refined)


class _Double(_Real):
    def __init__(self, value: int) -> None:
        super().__init__(value, refined=True)
        self._magnitude = decimals.magnitude_of(value, 54)

    def decade(self) -> int:
        return decimals.decade_of(self._magnitude, 54)

    def digits(self, decade: int, places: int) -> int:
        return decimals.double_digits(self._magnitude, decade, places)


class _Binary64(_Real):
    def __init__(self, value: float) -> None:
        self.negative, self.is_zero, self._value = math.copysign(1, value) < 0, not value, value

    def decade(self) -> int:
        return decade_of(abs(self._value))

    def digits(self, decade: int, places: int) -> int:
        return round(abs(Fraction(self._value)) * Fraction(10) ** (places - decade))


class FourEditor(Editor):
    """FORTRAN IV's."""

    cells: ClassVar[Sequence[Cell]] = (WORD,) * len(Kind)
    layout: ClassVar[Layout] = Layout(36, "octal")
    largest_integer: ClassVar[int] = MAGNITUDE
    is_revised: ClassVar[bool] = True
    """It has more exact digits, mends an E field that has rounded up, and tidies a short O."""
    free_fields: ClassVar[Mapping[int, Field]] = {
        Kind.INTEGER_4: Field("I", 15),
        Kind.REAL_4: Field("E", 21, 8),
        Kind.REAL_8: Field("D", 29, 16),
        Kind.LOGICAL_4: Field("L", 6),
    }

    @property
    def turns_records(self) -> bool:
        """Tapes have words as they are written, unless some may be binary64."""
        return bool(self.layout.turn) and not self.reals[4].has_nans

    def encode(self, text: str) -> bytes:
        """Whole words, as storage holds them."""
        return to_storage([*map(self.layout.held, characters.encode_all(_punched(text)))])

    def decode(self, content: bytes) -> str:
        return "".join(characters.decode(self.layout.written(n)) for n in from_storage(content))

    def stored(self, kind: int, value: int) -> tuple[int, ...]:
        return self.reals[8].stored(value) if kind in DOUBLES else (value,)

    def value(self, kind: int, words: Sequence[int]) -> int:
        halves = self.reals[8].halves
        return halves.join(*words) if halves and kind in DOUBLES else words[0]

    def edit(self, field: Field, scale: int, kind: int, word: int) -> str:
        """The code decides how the bits are taken, whatever the item's type."""
        letter, width = letter_for(field, kind), field.width
        first = self.stored(kind, word)[0]
        if letter in "FEDG":
            text = self._real(field, scale, word if kind in DOUBLES else first, kind in DOUBLES)
        elif letter == "I":
            text = "-" * bool(first & SIGN) + str(first & self.largest_integer)
        elif letter == "A":
            text = characters.decode(self.layout.written(first))[: width or 6]
        elif letter == "L":
            text = "T" if first else "F"
        elif letter == "O":
            text = self._octal(self.layout.written(first) & ALL_BITS, width)
        else:
            raise _unknown(field)
        return text[-width:].rjust(width)

    def convert(self, text: str, field: Field, scale: int, kind: int) -> bytes:
        letter = letter_for(field, kind)
        if letter in "FEDG":
            numbers = self.reals[8 if kind in DOUBLES else 4]
            # A NAMELIST's value has no field for blanks to fill.
            text = (text if field.width else text.strip()) if text.strip() else "-"
            content = fields.convert(text, field, scale, Kind.REAL_8, {8: numbers})
            return to_storage(numbers.stored(int.from_bytes(content, signed=True)))
        if letter == "A":
            word = self.layout.held(characters.encode(_punched(text[-6:])))
        elif letter == "L":
            word = int(text.lstrip(" .")[:1] in ("T", "t"))
        elif letter in _WHOLE_NUMBERS:
            word = self._whole_number(text if field.width else text.strip(), letter)
        else:
            raise _unknown(field)
        return to_storage((word, 0) if kind in DOUBLES else (word,))

    def shown(self, kind: int, value: int) -> str:
        """For a person to read."""
        if kind not in (Kind.REAL_4, Kind.REAL_8):
            return self.free(kind, value).strip()
        exact = self.reals[8 if kind in DOUBLES else 4].layout.exact(value)
        if isinstance(exact, str):
            return exact
        digits = 16 if kind in DOUBLES or self.reals[4].has_nans else 8
        return "-" * exact[0] + f"{math.ldexp(exact[1], exact[2]):.{digits}g}"

    def _whole_number(self, text: str, letter: str) -> int:
        radix, pattern, wanted = _WHOLE_NUMBERS[letter]
        found = pattern.fullmatch(text.lstrip(" ").replace(" ", "0") or "-")
        magnitude = int(found[2] or "0", radix) if found else 0
        if not found or (letter == "I" and magnitude > self.largest_integer):
            raise FieldError(f"is not {wanted} that a word can hold (blanks count as zeros)")
        sign = SIGN if found[1] == "-" else 0
        return sign | (magnitude if letter == "I" else self.layout.held(magnitude))

    def _octal(self, word: int, width: int) -> str:
        if self.is_revised and width < 12 and not word >> 33 & 3:
            return "-" * bool(word & SIGN) + f"{word & MAGNITUDE:o}"
        return f"{word:012o}"

    def _real(self, field: Field, scale: int, value: int, is_double: bool) -> str:
        letter, places = field.letter, field.decimals
        if letter == "G" and is_double:
            letter = "D"
        number: _Real
        if self.reals[4].has_nans:
            if not math.isfinite(host := double_from_bits(value)):
                return "NaN" if math.isnan(host) else "-Inf" if host < 0 else "Inf"
            number = _Binary64(host)
        else:
            value = value if is_double else self.layout.written(value)
            number = _Double(value) if letter == "D" else _Real(value, refined=self.is_revised)
        places = places if letter == "D" else places % 10
        if number.is_zero:
            text = "0." + " " * (places + 4 * (letter != "F"))
        elif letter == "F":
            text = _pointed(number.digits(-scale, places), places)
        elif field.letter == "G" and 0 <= (decade := number.decade()) <= places:
            text = _pointed(number.digits(0, places - decade), places - decade) + "    "
        else:
            text = self._floating(number, "D" if letter == "D" else "E", places, scale)
        return "-" * number.negative + text

    def _floating(self, number: _Real, letter: str, places: int, scale: int) -> str:
        decade = number.decade() - scale
        digits = number.digits(decade, places)
        if (self.is_revised or letter == "D") and digits >= 10 ** (places + scale):
            decade += 1
            digits = number.digits(decade, places)
        below_half = not (self.is_revised or decade or scale) and number.digits(0, 9) < 5 * 10**8
        sign = "-" if decade < 0 or below_half else " "
        return f"{_pointed(digits, places)}{letter}{sign}{abs(decade):02}"


def _punched(text: str) -> str:
    """A character that no keypunch had is a question mark."""
    text = characters.fold(text)
    return "".join(each if characters.first_uncodable(each) is None else "?" for each in text)


def _pointed(digits: int, places: int) -> str:
    whole, fraction = divmod(digits, 10**places)
    return f"{whole}.{fraction:0{places}}" if places else f"{whole}."


def _unknown(field: Field) -> Fault:
    return Fault(f"{field} is not a format code of the 7090's FORTRAN")
