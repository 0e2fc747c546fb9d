"""Items as gfortran's library writes and reads them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from typing import ClassVar, Literal

from runtime import ieee
from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.memory import Cell
from runtime.numbers import Function, Operation
from runtime.primitives import double_from_bits, single_from_bits
from runtime.s360.editing import letter_for
from runtime.s360.editor import Editor
from runtime.s360.fields import FieldError
from runtime.s360.words import CELLS, signed
from runtime.unix32 import library

_SINGLE_FUNCTIONS: Mapping[Function, Operation] = {
    **ieee.BINARY32.functions,
    Function.ATAN: library.atan,
    Function.ATAN2: library.atan2,
    Function.SIN: library.sin,
    Function.COS: library.cos,
    Function.LOG: library.log,
}
LOW_FIRST = tuple(cell._replace(order="little") for cell in CELLS)
REALS = {
    4: replace(ieee.BINARY32, cell=LOW_FIRST[Kind.REAL_4], functions=_SINGLE_FUNCTIONS),
    8: replace(ieee.BINARY64, cell=LOW_FIRST[Kind.REAL_8]),
}

_CODE_PAGE = "latin-1"
# Unset storage prints as blanks. Tabs, line ends and the like are the program's own affair.
_PRINTABLE = b" " + bytes(range(1, 256))
_EXACT = Context(prec=2000)


def encode(text: str) -> bytes:
    return text.encode(_CODE_PAGE, "replace")


class LaterEditor(Editor):
    cells: ClassVar[Sequence[Cell]] = LOW_FIRST
    order: ClassVar[Literal["big", "little"]] = "little"
    is_later: ClassVar[bool] = True
    line_width: ClassVar[int | None] = None
    free_fields: ClassVar[Mapping[int, Field]] = {
        **Editor.free_fields,
        Kind.REAL_4: Field("G", 16, 9, 2),
        Kind.REAL_8: Field("G", 25, 17, 3),
    }

    def encode(self, text: str) -> bytes:
        return encode(text)

    def decode(self, content: bytes) -> str:
        return content.translate(_PRINTABLE).decode(_CODE_PAGE)

    def edit(self, field: Field, scale: int, kind: int, word: int) -> str:
        letter, width, size = letter_for(field, kind), field.width, CELLS[kind].size
        if letter == "A":
            text = self.decode(self.to_bytes(word, size))[: width or size]
        elif letter == "L":
            text = "T" if word else "F"
        elif letter in ("I", "Z", "O"):
            text = _integer(field, letter, word, size)
        else:
            text = _real(field, scale, _value(word, size))
        return text.rjust(width) if len(text) <= width or not width else "*" * width

    def convert(self, text: str, field: Field, scale: int, kind: int) -> bytes:
        size = CELLS[kind].size
        if field.letter == "A":
            return encode(text[-size:].ljust(size))
        if field.letter != "O":
            return super().convert(text, field, scale, kind)[::-1]
        if text.strip(" 01234567"):
            raise FieldError("is not an octal number")
        return self.to_bytes(int(text.replace(" ", "0") or "0", 8), size)

    def free(self, kind: int, word: int) -> str:
        field = self.free_fields[kind]
        if field.letter != "G":
            return super().free(kind, word)
        x = _value(word, CELLS[kind].size)
        if math.isfinite(x):
            text = _general(field, x) or _floating(
                field._replace(decimals=field.decimals - 1), 1, x
            )
        else:
            text = _no_number(x, len("Infinity") + (x < 0))
        return text.rjust(field.width)


def _value(word: int, size: int) -> float:
    return double_from_bits(signed(word, 8)) if size == 8 else single_from_bits(word & 0xFFFFFFFF)


def _integer(field: Field, letter: str, word: int, size: int) -> str:
    value = signed(word, size) if letter == "I" else word & (1 << 8 * size) - 1
    if not value and field.decimals < 0:
        return " "
    digits = format(abs(value), {"I": "d", "Z": "X", "O": "o"}[letter])
    return "-" * (value < 0) + digits.zfill(field.decimals if field.letter != "G" else 0)


def _real(field: Field, scale: int, x: float) -> str:
    if not math.isfinite(x):
        return _no_number(x, field.width)
    if field.letter == "F":
        text = f"{Decimal(x).scaleb(scale, _EXACT) if scale else x:.{field.decimals}f}"
        text += "." * (not field.decimals)
    elif field.letter == "G" and (general := _general(field, x)):
        text = general
    else:
        text = _floating(field, 1 if field.letter == "ES" else scale, x)
    if len(text) > field.width and text.lstrip("-").startswith("0.") and text.strip("-0 ") != ".":
        text = text.replace("0.", ".", 1)
    return text


def _no_number(x: float, width: int) -> str:
    if math.isnan(x):
        return "NaN"
    sign = "-" if x < 0 else "+" * (width not in (3, 8))
    return sign + ("Infinity" if width >= 8 + len(sign) else "Inf")


def _digits(x: float, count: int) -> tuple[str, int]:
    """So many digits, and the power of ten by which 0.digits is multiplied."""
    digits, exponent = f"{abs(x):.{max(count, 1) - 1}e}".replace(".", "").split("e")
    return digits, int(exponent) + 1


def _general(field: Field, x: float) -> str | None:
    """G's fixed form, if that suits the number once it is rounded."""
    power = _digits(x, field.decimals)[1]
    if not 0 <= power <= field.decimals:
        return None
    return f"{x:#.{field.decimals - power}f}" + " " * ((field.exponent or 2) + 2)


def _floating(field: Field, scale: int, x: float) -> str:
    too_wide = "*" * (field.width + 1)
    if not -field.decimals < scale < field.decimals + 2:
        return too_wide
    digits, power = _digits(x, field.decimals + min(scale, 1))
    text = f"{digits[:scale]}.{digits[scale:]}" if scale > 0 else f"0.{'0' * -scale}{digits}"
    if not x and scale > 1:
        text = text[scale - 1 :]
    power = power - scale if x else 0
    exponent = f"{power:+0{(field.exponent or 2) + 1}d}"
    if len(exponent) <= (field.exponent or 2) + 1:
        exponent = ("D" if field.letter == "D" else "E") + exponent
    elif field.exponent:
        return too_wide
    return "-" * (math.copysign(1, x) < 0) + text + exponent
