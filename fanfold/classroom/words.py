"""`word`: how each machine stores a number, and how its language prints it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from fanfold.classroom.bit_fields import EXACT, MachineWord, split
from fanfold.display import Displayed
from fanfold.results import UsageError
from languages import machines
from runtime.ieee import BINARY32, BINARY64
from runtime.machine import Specimen
from runtime.numbers import Integers, Reals
from runtime.primitives import double_from_bits, single_from_bits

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


_IEEE = (
    Specimen("binary32", "%.9g", BINARY32, lambda bits: f"{single_from_bits(bits):.9g}"),
    Specimen("binary64", "%.17g", BINARY64, lambda bits: f"{double_from_bits(bits):.17g}"),
)


def word(number: str | float | Decimal) -> WordResult:
    """Store a decimal constant as each machine's compiler does, and print it as its library does.

    A number with no point or exponent is shown as an integer too. Raises `UsageError` for text
    that is not a number.
    """
    text = str(number).strip().upper()
    if len(text) > _LONGEST or not _NUMBER.fullmatch(text):
        raise UsageError(f"{text[:_LONGEST]!r} is not a decimal number, such as 0.1 or -2.5E-3")
    value = Decimal(text.replace("D", "E"))
    types = [(each.title, specimen) for each in machines() for specimen in each.specimens]
    types += [("IEEE 754", specimen) for specimen in _IEEE]
    # The sort is stable, so it only puts the integers last.
    types.sort(key=lambda pair: isinstance(pair[1].numbers, Integers))
    stored = (
        _stored(value, title, specimen)
        for title, specimen in types
        if isinstance(specimen.numbers, Reals) or text.lstrip("+-").isdigit()
    )
    return WordResult(text, tuple(stored))


def _stored(value: Decimal, machine: str, specimen: Specimen) -> StoredNumber:
    title, printed_by, numbers, printed = specimen
    # The digits are taken as written: a trailing zero can change what a compiler stores.
    sign, digits, exponent = value.as_tuple()
    try:
        if isinstance(numbers, Reals):
            bits = numbers.literal(bool(sign), int("".join(map(str, digits))), int(exponent))
        else:
            bits = numbers.literal(int(value))
    except OverflowError:
        return StoredNumber(machine, title)
    fields = split(numbers.layout, bits)
    error = EXACT.subtract(fields.value, value).normalize(EXACT)
    return StoredNumber(machine, title, fields, error, printed(bits).strip(), printed_by)


def plain(value: Decimal) -> str:
    """Every digit, with an exponent only where a row of zeros would be long."""
    return f"{value:f}" if -7 < value.adjusted() < 21 else f"{value:E}"


def described(stored: StoredNumber) -> dict[str, str]:
    """The lines that the terminal and a notebook show for it, by their headings."""
    held = stored.word
    if held is None:
        return {"word": "none: the number is out of range"}
    exactly = f"off by {stored.error:+.2E}" if stored.error else "exact"
    return {
        "word": f"{held.digits} {held.radix}",
        "bits": " ".join(field.bits for field in held.fields),
        "means": held.meaning,
        "holds": f"{plain(held.value)} ({exactly})",
        "prints": f"{stored.printed} (by {stored.printed_by})",
    }
