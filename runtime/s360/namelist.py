"""NAMELIST input and output: ` &GROUP A=1.5,K(2)=3,L=2*7,&END`."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runtime.ibcom.formats import Field
from runtime.ibcom.services import INTEGERS, LOGICALS
from runtime.memory import Memory
from runtime.s360.conditions import UNKNOWN_NAME
from runtime.s360.editor import Editor
from runtime.s360.fields import FieldError
from runtime.s360.transfers import BadRecord, Source
from runtime.s360.words import CELLS

_LINE_WIDTH = 132
_NUMBER = r"[-+]?[0-9.]+(?:[ED][-+ ]?[0-9]+|[-+][0-9]+)?"
_TOKEN = rf"""(?ix)
    (?P<end>[&$]END|[&$]\s*$)
  | (?P<name>[A-Z$][A-Z0-9$]*) \s* (?:\((?P<subscripts>[-+0-9,\s]{{1,80}})\))? \s* =
  | (?:(?P<repeat>[0-9]{{1,9}})\*)?
    (?: '(?P<quoted>(?:[^']|'')*)'
      | (?P<count>[0-9]{{1,4}})H
      | \(\s*(?P<real>{_NUMBER})\s*,\s*(?P<imaginary>{_NUMBER})\s*\)
      | (?P<plain>(?:{_NUMBER}(?:\ +(?=,))?|\.?[TF][A-Z]*\.?)(?=[\s,&$/]|$)) )
"""


class Member(NamedTuple):
    name: str
    kind: int
    parts: int
    """2 for a complex item, otherwise 1."""
    address: int
    extents: Sequence[int]

    @property
    def element_size(self) -> int:
        return self.parts * CELLS[self.kind].size

    @property
    def end(self) -> int:
        return self.address + self.element_size * math.prod(self.extents)


def group_records(
    name: str, members: Sequence[Member], memory: Memory, editor: Editor, width: int | None
) -> Iterator[str]:
    """What a WRITE of the group writes, on a unit whose records may have a `width`."""
    yield f" &{name}"
    record, room = " ", min(width or _LINE_WIDTH, _LINE_WIDTH)
    for member in members:
        for text in _pieces(member, memory, editor):
            if len(record) + len(text) > room:
                yield record
                record = " "
            record += text
    yield record.removesuffix(",")
    yield " &END"


def _pieces(member: Member, memory: Memory, editor: Editor) -> Iterator[str]:
    """A record may end after any of them."""
    yield f"{member.name}="
    cell = editor.cells[member.kind]
    view = memory.view(cell)
    for address in range(member.address, member.end, member.element_size):
        if member.parts == 2:
            yield editor.free_pair(member.kind, view[address], view[address + cell.size]) + ","
        else:
            yield editor.free(member.kind, view[address]) + ","


class GroupReader:
    """One READ of a group."""

    def __init__(
        self, name: str, members: Sequence[Member], source: Source, memory: Memory
    ) -> None:
        self._name = name
        self._members = {member.name: member for member in members}
        self._source = source
        self._memory = memory
        self._editor = source.environment.editor
        self._member: Member | None = None
        self._address = 0

    def read(self) -> None:
        """Records are passed over up to the one that begins with the group's name."""
        heading = re.compile(rf"(?i).?\s*[&$]{re.escape(self._name)}(?![A-Z0-9$])")
        while not (found := heading.match(text := self._source.next_text())):
            pass
        offset = found.end()
        while self._read_record(text, offset):
            text, offset = self._source.next_text(), 0

    def _read_record(self, text: str, offset: int) -> bool:
        """Whether the group goes on."""
        pattern = re.compile(_TOKEN)
        while offset < len(text):
            if text[offset] in " ,":
                offset += 1
                continue
            if text[offset] == "/" and self._editor.is_later:
                return False
            token = pattern.match(text, offset)
            if token is None:
                message = f"IHC224I this is not an item or a value of NAMELIST {self._name}"
                raise self._source.fault(message, offset, 1)
            if token["end"]:
                return False
            offset = token.end()
            if token["name"]:
                if self._passes_over(token):
                    return False
                self._select(token)
            elif token["count"]:
                offset += int(token["count"])
                self._store(token, text[token.end() : offset].ljust(int(token["count"])))
            else:
                self._store(token, token["quoted"] and token["quoted"].replace("''", "'"))
        return True

    def _passes_over(self, token: re.Match[str]) -> bool:
        """The fix-up for a name that is not in the group is to read no more of it."""
        name, fix_ups = token["name"].upper(), self._source.environment.fix_ups
        if name in self._members or not fix_ups:
            return False
        message = f"{name} is not in NAMELIST {self._name}, so the rest of the group is not read"
        self._source.warn(message, token.start(), len(name), "unknown name")
        fix_ups.report(UNKNOWN_NAME, text=name, record=token.string)
        return True

    def _select(self, token: re.Match[str]) -> None:
        name = token["name"].upper()
        self._member = member = self._members.get(name)
        if member is None:
            raise self._fault(f"IHC222I {name} is not in NAMELIST {self._name}", token)
        try:
            subscripts = [int(each) for each in (token["subscripts"] or "1").split(",")]
        except ValueError:
            subscripts = []
        index = sum((n - 1) * math.prod(member.extents[:at]) for at, n in enumerate(subscripts))
        self._address = member.address + index * member.element_size
        counted = len(subscripts) in (1, len(member.extents) or 1)
        if not (counted and member.address <= self._address < member.end):
            raise self._fault(f"IHC224I {name} has no such element", token)

    def _store(self, token: re.Match[str], literal: str | None) -> None:
        member = self._member
        if member is None:
            raise self._fault("IHC223I a value comes before any name", token)
        if literal is None:
            content = self._constant(token, member)
        else:
            elements = max(-(-len(literal) // member.element_size), 1)
            content = self._editor.encode(literal.ljust(elements * member.element_size))
        repeat = int(token["repeat"] or 1)
        if self._address + repeat * len(content) > member.end:
            raise self._fault(f"IHC224I there are more values than {member.name} holds", token)
        self._memory.write(self._address, content * repeat)
        self._address += repeat * len(content)

    def _constant(self, token: re.Match[str], member: Member) -> bytes:
        texts = [token["plain"], "0"] if token["plain"] else [token["real"], token["imaginary"]]
        logical = member.kind in LOGICALS
        if logical != texts[0].lstrip(".")[:1].isalpha() or (token["real"] and member.parts == 1):
            raise self._fault(f"IHC215I this value is not of the type of {member.name}", token)
        if self._editor.is_later:
            texts = [text.rstrip() for text in texts]
        field = Field("L" if logical else "I" if member.kind in INTEGERS else "F", 0)
        try:
            parts = (self._editor.convert(text, field, 0, member.kind) for text in texts)
            return b"".join(parts)[: member.element_size]
        except FieldError as error:
            raise self._fault(f"IHC215I the value for {member.name} {error}", token) from None

    def _fault(self, message: str, token: re.Match[str]) -> BadRecord:
        return self._source.fault(message, token.start(), len(token[0]))
