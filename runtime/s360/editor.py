"""How a library turns items into text and back. Transfers know their machine only through this."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal

from runtime.ibcom.checks import UNSET_BYTE
from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.memory import Cell
from runtime.s360 import characters
from runtime.s360.editing import edit
from runtime.s360.fields import convert
from runtime.s360.reals import RealTypes
from runtime.s360.words import CELLS


class Editor:
    """IBM's."""

    cells: ClassVar[Sequence[Cell]] = CELLS
    """By `Kind`."""
    order: ClassVar[Literal["big", "little"]] = "big"
    is_later: ClassVar[bool] = False
    """Formats have FORTRAN 77's codes and rules."""
    line_width: ClassVar[int | None] = 132
    """Of output that has no format."""
    free_fields: ClassVar[Mapping[int, Field]] = {
        Kind.INTEGER_2: Field("I", 6),
        Kind.INTEGER_4: Field("I", 11),
        Kind.REAL_4: Field("G", 15, 8),
        Kind.REAL_8: Field("G", 23, 16),
        Kind.LOGICAL_1: Field("L", 1),
        Kind.LOGICAL_4: Field("L", 1),
    }

    def __init__(self, reals: RealTypes) -> None:
        self.reals = reals

    def encode(self, text: str) -> bytes:
        return characters.encode(text)

    def decode(self, content: bytes) -> str:
        return characters.decode(content)

    def to_bytes(self, word: int, size: int) -> bytes:
        return (word & (1 << 8 * size) - 1).to_bytes(size, self.order)

    def edit(self, field: Field, scale: int, kind: int, word: int) -> str:
        return edit(field, scale, kind, word, self.reals)

    def convert(self, text: str, field: Field, scale: int, kind: int) -> bytes:
        """The bytes to be stored. Raises `FieldError`."""
        return convert(text, field, scale, kind, self.reals)

    def free(self, kind: int, word: int) -> str:
        """An item that has no format."""
        return self.edit(self.free_fields[kind], 0, kind, word)

    def free_pair(self, kind: int, real: int, imaginary: int) -> str:
        text = f"({self.free(kind, real).strip()},{self.free(kind, imaginary).strip()})"
        return text.rjust(2 * self.free_fields[kind].width + 3)


class WaterlooEditor(Editor):
    """WATFIV's. With the blank before each item, its fields are I12, E16.7, D28.16 and L8."""

    free_fields: ClassVar[Mapping[int, Field]] = {
        Kind.INTEGER_2: Field("I", 11),
        Kind.INTEGER_4: Field("I", 11),
        Kind.REAL_4: Field("E", 15, 7),
        Kind.REAL_8: Field("D", 27, 16),
        Kind.LOGICAL_1: Field("L", 7),
        Kind.LOGICAL_4: Field("L", 7),
    }

    def decode(self, content: bytes) -> str:
        return super().decode(content.replace(bytes([UNSET_BYTE]), self.encode("U")))

    def edit(self, field: Field, scale: int, kind: int, word: int) -> str:
        """What has no value yet is printed as U's."""
        if set(self.to_bytes(word, self.cells[kind].size)) == {UNSET_BYTE}:
            return ("U" * max(field.width - 1, 1)).rjust(field.width)
        return super().edit(field, scale, kind, word)
