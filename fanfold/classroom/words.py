"""`word`: how each machine stores a number, and how its language prints it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from fanfold.classroom import bit_fields
from fanfold.classroom.bit_fields import EXACT, Layout, MachineWord
from fanfold.results import Displayed, UsageError
from runtime.ibcom.formats import Field
from runtime.ibm704 import words
from runtime.ibm704.decimals import PeriodReals
from runtime.ibm704.editing import edit
from runtime.ibm704.formats import Term
from runtime.pdp11 import decimals
from runtime.pdp11.editing import edit as edit_real
from runtime.s360 import editing
from runtime.s360.decimals import BinaryReals, HexadecimalReals
from runtime.s360.words import Kind

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ED][-+]?[0-9]{1,3})?")
_LONGEST = 100


@dataclass(frozen=True)
class StoredNumber:
    """A constant as one machine's compiler stores it."""

    machine: str
    type: str
    word: MachineWord | None = None
    """None if the number is out of the type's range."""
    error: Decimal | None = None
    """The stored value less the number, exactly."""
    printed: str = ""
    printed_by: str = ""
    """The format or statement that prints it so."""


@dataclass(frozen=True)
class WordResult(Displayed):
    number: str
    stored: tuple[StoredNumber, ...]


_Conversion = Callable[[Decimal], tuple[int, str]]
"""Gives the word and its printed form, or raises `OverflowError`."""


def word(number: str | float | Decimal) -> WordResult:
    """Store a decimal constant as each machine's compiler does, and print it as its library does.

    A number with no point or exponent is shown as an integer too. Raises `UsageError` for text
    that is not a number.
    """
    text = str(number).strip().upper()
    if len(text) > _LONGEST or not _NUMBER.fullmatch(text):
        raise UsageError(f"{text[:_LONGEST]!r} is not a decimal number, such as 0.1 or -2.5E-3")
    value = Decimal(text.replace("D", "E"))
    stored = [*_reals(value), *(_integers(value) if text.lstrip("+-").isdigit() else ())]
    return WordResult(text, tuple(stored))


def _reals(value: Decimal) -> Iterator[StoredNumber]:
    store = partial(_stored, value)
    short = partial(_s360, Field("E", 15, 8), Kind.REAL_4, 4)
    long = partial(_s360, Field("D", 24, 17), Kind.REAL_8, 8)
    yield store("IBM 704/709", "MAD floating point", bit_fields.IBM704_REAL, _ibm704, "E16.9")
    yield store("IBM 360/44", "FORTRAN REAL*4", bit_fields.S360_SHORT, short, "E15.8")
    yield store("IBM 360/44", "FORTRAN REAL*8", bit_fields.S360_LONG, long, "D24.17")
    yield store("PDP-11/03", "Pascal real", bit_fields.PDP11_REAL, _pdp11, "write(x)")
    yield store("IEEE 754", "binary32", bit_fields.BINARY32, partial(_ieee, 4, 9), "%.9g")
    yield store("IEEE 754", "binary64", bit_fields.BINARY64, partial(_ieee, 8, 17), "%.17g")


def _integers(value: Decimal) -> Iterator[StoredNumber]:
    store = partial(_stored, value)
    s360 = bit_fields.layout_of("fortran", "period", "integer", 4)
    pdp11 = bit_fields.layout_of("pascal", "period", "integer", 2)
    yield store("IBM 704/709", "MAD integer", bit_fields.IBM704_INTEGER, _ibm704_integer, "I12")
    yield store("IBM 360/44", "FORTRAN INTEGER", s360, partial(_complement, 32), "I11")
    yield store("PDP-11/03", "Pascal integer", pdp11, partial(_complement, 16), "write(i)")


def _stored(
    value: Decimal, machine: str, type: str, layout: Layout, convert: _Conversion, printed_by: str
) -> StoredNumber:
    try:
        bits, printed = convert(value)
    except OverflowError:
        return StoredNumber(machine, type)
    split = layout.split(bits)
    error = EXACT.subtract(split.value, value).normalize(EXACT)
    return StoredNumber(machine, type, split, error, printed.strip(), printed_by)


def _parts(value: Decimal) -> tuple[bool, int, int]:
    """Negative, digits and power of ten, as written: on the 704 a trailing zero can count."""
    sign, digits, exponent = value.as_tuple()
    return bool(sign), int("".join(map(str, digits))), int(exponent)


def _ibm704(value: Decimal) -> tuple[int, str]:
    reals = PeriodReals()
    bits = reals.from_decimal(*_parts(value), "compiler")
    return bits, edit(Term("E", 0, width=16, decimals=9), bits, reals)


def _s360(field: Field, kind: Kind, size: int, value: Decimal) -> tuple[int, str]:
    reals = HexadecimalReals()
    bits = reals.word(*_parts(value), size)
    return bits, editing.edit(field, 0, kind, bits, reals)


def _pdp11(value: Decimal) -> tuple[int, str]:
    bits = decimals.literal(*_parts(value))
    return bits, edit_real(bits, -1)


def _ieee(size: int, digits: int, value: Decimal) -> tuple[int, str]:
    bits = BinaryReals().word(*_parts(value), size)
    stored = (bit_fields.BINARY64 if size == 8 else bit_fields.BINARY32).split(bits).value
    return bits, f"{float(stored):.{digits}g}"


def _ibm704_integer(value: Decimal) -> tuple[int, str]:
    if abs(value) > words.MAGNITUDE:
        raise OverflowError
    return words.integer_word(int(value)), str(int(value))


def _complement(width: int, value: Decimal) -> tuple[int, str]:
    if not -(1 << width - 1) <= value < 1 << width - 1:
        raise OverflowError
    return int(value), str(int(value))


def plain(value: Decimal) -> str:
    """Every digit, with an exponent only where a row of zeros would be long."""
    return f"{value:f}" if -7 < value.adjusted() < 21 else f"{value:E}"


def described(stored: StoredNumber) -> dict[str, str]:
    """The lines that the terminal and a notebook show for it, by their headings."""
    split = stored.word
    if split is None:
        return {"word": "none: the number is out of range"}
    exactly = f"off by {stored.error:+.2E}" if stored.error else "exact"
    return {
        "word": f"{split.digits} {split.radix}",
        "bits": " ".join(field.bits for field in split.fields),
        "means": split.meaning,
        "holds": f"{plain(split.value)} ({exactly})",
        "prints": f"{stored.printed} (by {stored.printed_by})",
    }
