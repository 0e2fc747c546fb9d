"""One reel: records, file marks, room, and its image in a host file.

The image of a tape that holds only text has a line for each record. In any other, a record stands
between two copies of its length. A tape's end reads as a file mark, so marks there are left out.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from runtime.cards import Card
from runtime.devices import Devices
from runtime.faults import Fault
from runtime.host_files import save

LARGEST_DATA = 256 << 20
"""Bytes on all tapes and direct-access files together."""

Record: TypeAlias = Card | str | bytes
"""A card read from outside, a record written under a format, or a binary one."""

_FILE_MARK = b"\xff\xff\xff\xff"
# Counted with each record, so that empty ones cannot fill the host's memory.
_RECORD_GAP = 64


class EndOfTape(Fault):
    pass


class Coding(NamedTuple):
    """How a machine's records are kept in an image."""

    mark_line: str
    """Stands for a file mark among lines of text."""
    pack: Callable[[Record], bytes]
    unpack: Callable[[bytes], Record]
    """Raises `ValueError` for a record that `pack` did not make."""


class Space:
    """The room left on tapes and disks."""

    def __init__(self) -> None:
        self._used = 0

    def take(self, size: int) -> None:
        if self._used + size > LARGEST_DATA:
            raise EndOfTape(f"the tapes and disk files are full: they hold {LARGEST_DATA >> 20} MB")
        self._used += size


class Reel:
    """Scratch, or a host file that is replaced at the end if changed. None is a file mark."""

    def __init__(self, number: int, devices: Devices, space: Space, coding: Coding) -> None:
        self.number = number
        self.path = devices.units.get(number)
        self.position = 0
        self._devices, self._space, self._coding = devices, space, coding
        self._records: list[Record | None] = []
        self._changed = self._was_read = False

    def take_over(self, records: list[Record | None]) -> None:
        """Start with what an earlier step wrote."""
        self._space.take(sum(map(_length, records)))
        self._records, self._was_read = records, True

    def read(self) -> Record | None:
        if not (self._changed or self._was_read):
            self._mount()
        self._was_read = True
        self.position = min(self.position, len(self._records)) + 1
        return None if self.ran_out else self._records[self.position - 1]

    @property
    def ran_out(self) -> bool:
        return self.position > len(self._records)

    def write(self, record: str | bytes | None) -> None:
        """Whatever lay further along the tape is lost."""
        self._space.take(_length(record) - sum(map(_length, self._records[self.position :])))
        self._records[self.position :] = [record]
        self.position = len(self._records)
        self._changed = True

    def end_file(self) -> None:
        self.write(None)

    def rewind(self) -> None:
        self.position = 0

    def backspace(self) -> None:
        self.position = max(self.position - 1, 0)

    def backspace_file(self) -> bool:
        """Stops just before the last file mark. Gives whether it met the load point instead."""
        while self.position:
            self.position -= 1
            if self.position == len(self._records) or self._records[self.position] is None:
                return False
        return True

    def close(self) -> None:
        if self._changed and self.path:
            save(self.path, self._image())
        elif not self._was_read and any(isinstance(each, str) for each in self._records):
            self._advise("a scratch tape, and what was written there was never read", "keep it")

    def _advise(self, state: str, gain: str) -> None:
        number = self.number
        self._devices.operator(f"unit {number} is {state}; --unit {number}=FILE would {gain}")

    def _mount(self) -> None:
        if self.path is None:
            self._advise("an empty scratch tape", "give it something to read")
            return
        try:
            # A pipe can be read only once, and is taken for text.
            records = self._unblock(load(self.path)) if self.path.is_file() else None
        except ValueError:
            raise Fault(f"{self.path} is not a tape that this machine wrote") from None
        if records is None:
            cards, mark = self._devices.read_cards(self.path), self._coding.mark_line
            records = [None if card.text.rstrip() == mark else card for card in cards]
        self._space.take(sum(map(_length, records)))
        self._records = records

    def _image(self) -> Iterator[bytes]:
        records = self._records
        while records and records[-1] is None:
            records.pop()
        binary = any(isinstance(record, bytes) for record in records)
        for record in records:
            if record is None:
                yield _FILE_MARK if binary else f"{self._coding.mark_line}\n".encode()
            elif binary:
                content = self._coding.pack(record)
                yield (length := len(content).to_bytes(4, "big")) + content + length
            else:
                yield f"{record.text if isinstance(record, Card) else record!s}\n".encode()

    def _unblock(self, content: bytes) -> list[Record | None] | None:
        """None if the image is not of this form."""
        records: list[Record | None] = []
        offset = 0
        while head := content[offset : offset + 4]:
            offset += 4
            if head == _FILE_MARK:
                records.append(None)
                continue
            end = offset + int.from_bytes(head, "big")
            if content[end : end + 4] != head:
                return None
            records.append(self._coding.unpack(content[offset:end]))
            offset = end + 4
        return records


def load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_DATA + 1)
    except OSError as error:
        raise Fault(f"cannot read {path}: {error.strerror}") from error
    if len(content) > LARGEST_DATA:
        raise Fault(f"{path} is larger than {LARGEST_DATA >> 20} MB")
    return content


def _length(record: Record | None) -> int:
    return _RECORD_GAP + len(record.text if isinstance(record, Card) else record or "")
