"""Where a READ or WRITE differs from the 360's: binary records are of words, and NAMELIST has $."""

import math
import re
import struct
from collections.abc import Iterator, Sequence

from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.ibm7090.editor import DOUBLES, FourEditor, from_storage, to_storage
from runtime.ibm7090.words import WORD
from runtime.memory import Memory
from runtime.s360 import namelist, transfers
from runtime.s360.editing import letter_for
from runtime.s360.units import Unit

_LINE_WIDTH = 132


def words_in(kind: int) -> int:
    return 2 if kind in DOUBLES else 1


class FormattedRead(transfers.FormattedRead):
    _editor: FourEditor

    def _shown(self, field: Field, kind: int, content: bytes) -> str:
        if letter_for(field, kind) == "I":
            kind = Kind.INTEGER_4
        elif kind not in DOUBLES:
            kind = Kind.REAL_4
        return self._editor.shown(kind, self._editor.value(kind, from_storage(content)))


class BinaryWrite(transfers.UnformattedWrite):
    """A word takes eight bytes, the highest first, as on MAD's tapes."""

    _editor: FourEditor

    def put(self, kind: int, word: int) -> None:
        self.put_words(self._editor.stored(kind, word))

    def put_words(self, words: Sequence[int]) -> None:
        turn = self._editor.layout.written if self._editor.turns_records else int
        self.put_text(struct.pack(f">{len(words)}q", *map(turn, words)))


class BinaryRead(transfers.Transfer):
    def __init__(self, unit: Unit, editor: FourEditor) -> None:
        record = unit.read()
        if record is None:
            raise transfers.EndOfFile(unit)
        if not isinstance(record, bytes):
            raise transfers.BadRecord(
                f"the record on unit {unit.number} is text, and needs a format"
            )
        self._unit, self._editor = unit, editor
        self._words = struct.unpack_from(f">{len(record) // WORD.size}q", record)
        self._taken = 0

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        start, self._taken = self._taken, self._taken + count * words_in(kind)
        if self._taken > len(self._words):
            raise transfers.BadRecord(
                f"the list asks for more than the {len(self._words)} words"
                f" of the record on unit {self._unit.number}"
            )
        turn = self._editor.layout.held if self._editor.turns_records else int
        yield to_storage([*map(turn, self._words[start : self._taken])])

    def finish(self) -> None:
        pass


class Member(namelist.Member):
    @property
    def element_size(self) -> int:
        return self.parts * words_in(self.kind) * WORD.size


def group_records(
    name: str, members: Sequence[namelist.Member], memory: Memory, editor: FourEditor
) -> Iterator[str]:
    """Each member begins a line."""
    yield f"1${name}"
    for member in members:
        size = words_in(member.kind) * WORD.size
        record = f"0{member.name:7}=   "
        for index in range(member.parts * math.prod(member.extents)):
            words = from_storage(memory.read(member.address + index * size, size))
            text = editor.free(member.kind, editor.value(member.kind, words))
            if member.parts == 2:
                text = f"{text})" if index % 2 else f"{'(' + text.lstrip():>{len(text)}}"
            if len(record) + len(text) >= _LINE_WIDTH:
                yield record
                record = " " * 12
            record += text + ","
        yield record
    yield "0$ END"


class GroupReader(namelist.GroupReader):
    def _read_record(self, text: str, offset: int) -> bool:
        """Column 1 is not read, nor whatever follows the closing $."""
        offset = offset or 1
        rest, end, _ = text[offset:].partition("$")
        return super()._read_record(text[:offset] + rest + end, offset)

    def _store(self, token: re.Match[str], literal: str | None) -> None:
        if literal is not None:
            raise self._fault("the 7090's NAMELIST takes no text", token)
        super()._store(token, literal)
