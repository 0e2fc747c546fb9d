"""What a unit number stands for: the reader, printer or punch, a tape, or a direct-access file."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from runtime.cards import Card
from runtime.devices import CardReader, Devices, Motion
from runtime.faults import Fault
from runtime.s360 import characters

LARGEST_DATA = 256 << 20
"""Bytes on all tapes and direct-access files together."""

Record: TypeAlias = Card | str | bytes
"""A card read from outside, a record written under a format, or an unformatted one."""

_END_OF_FILE = "/*"
_FILE_MARK = b"\xff\xff\xff\xff"
# Counted with each record, so that empty ones cannot fill the host's memory.
_RECORD_GAP = 64
_CARDS_REMEMBERED = 100_000
_MOTIONS = {"0": Motion(2), "1": Motion(parts_of_page=1), "+": Motion(0)}
_NEXT_LINE = Motion()


def text_of(record: Record) -> str:
    if isinstance(record, Card):
        return record.text
    return record if isinstance(record, str) else characters.decode(record)


def bytes_of(record: Record) -> bytes:
    return record if isinstance(record, bytes) else characters.encode(text_of(record))


class Space:
    """The room left on tapes and disks."""

    def __init__(self) -> None:
        self._used = 0

    def take(self, size: int) -> None:
        if self._used + size > LARGEST_DATA:
            raise Fault(f"the tapes and disk files are full: they hold {LARGEST_DATA >> 20} MB")
        self._used += size


class Unit:
    """A unit that refuses to transfer anything, and ignores being positioned."""

    description = "a dummy"

    def __init__(self, number: int) -> None:
        self.number = number

    def read(self) -> Record | None:
        """The next record, or None at an end of file."""
        raise Fault(f"unit {self.number} is {self.description}, and cannot be read")

    def write(self, record: str | bytes) -> None:
        raise Fault(f"unit {self.number} is {self.description}, and cannot be written on")

    def rewind(self) -> None:
        pass

    def backspace(self) -> None:
        pass

    def end_file(self) -> None:
        pass

    def close(self) -> None:
        pass


class Dummy(Unit):
    """DD DUMMY: always at its end, and swallows what is written."""

    def read(self) -> Record | None:
        return None

    def write(self, record: str | bytes) -> None:
        pass


class Reader(Unit):
    """Data cards. They were spooled to disk, so a program can go back over them."""

    description = "the card reader"

    def __init__(self, number: int, hopper: CardReader) -> None:
        super().__init__(number)
        self._hopper = hopper
        self._read: list[Card] = []
        self._put_back: list[Card] = []
        self._forgotten = False

    def read(self) -> Record | None:
        card = self._put_back.pop() if self._put_back else self._hopper.read()
        if card is None:
            return None
        if len(self._read) == _CARDS_REMEMBERED:
            del self._read[: _CARDS_REMEMBERED // 2]
            self._forgotten = True
        self._read.append(card)
        return None if card.text.rstrip() == _END_OF_FILE else card

    def backspace(self) -> None:
        if self._read:
            self._put_back.append(self._read.pop())
        elif self._forgotten:
            raise Fault(f"the card reader cannot go back over {_CARDS_REMEMBERED:,} cards")

    def rewind(self) -> None:
        while self._read or self._forgotten:
            self.backspace()


class LinePrinter(Unit):
    description = "the printer"

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number)
        self._printer = devices.printer

    def write(self, record: str | bytes) -> None:
        if isinstance(record, bytes):
            raise Fault(f"unit {self.number} is the printer, and needs a format")
        self._printer.print_record(record, _MOTIONS.get(record[:1], _NEXT_LINE), record[1:])


class Punch(Unit):
    description = "the card punch"

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number)
        self._outlet = devices.punch

    def write(self, record: str | bytes) -> None:
        if isinstance(record, bytes):
            raise Fault(f"unit {self.number} is the card punch, and needs a format")
        self._outlet.write(record.rstrip(" ") + "\n")


class Tape(Unit):
    """A sequential data set: scratch, or a host file that is rewritten at the end if changed."""

    description = "a tape"

    def __init__(self, number: int, devices: Devices, space: Space) -> None:
        super().__init__(number)
        self._devices = devices
        self._space = space
        self._path = devices.units.get(number)
        self._records: list[Record | None] = []
        self._position = 0
        self._changed = False
        self._was_read = False

    def read(self) -> Record | None:
        if not (self._changed or self._was_read):
            self._mount()
        self._was_read = True
        self._position = min(self._position, len(self._records)) + 1
        return self._records[self._position - 1] if self._position <= len(self._records) else None

    def write(self, record: str | bytes) -> None:
        self._append(record)

    def end_file(self) -> None:
        self._append(None)

    def rewind(self) -> None:
        self._position = 0

    def backspace(self) -> None:
        self._position = max(self._position - 1, 0)

    def close(self) -> None:
        if self._changed and self._path:
            _save(self._path, self._image())
        elif not self._was_read and any(isinstance(each, str) for each in self._records):
            self._devices.operator(
                f"unit {self.number} is a scratch tape, and what was written there was never read;"
                f" --unit {self.number}=FILE would keep it"
            )

    def _append(self, record: str | bytes | None) -> None:
        """Writing in mid-tape loses what lay beyond."""
        self._space.take(_length(record) - sum(map(_length, self._records[self._position :])))
        self._records[self._position :] = [record]
        self._position = len(self._records)
        self._changed = True

    def _mount(self) -> None:
        if self._path is None:
            self._devices.operator(
                f"unit {self.number} is an empty scratch tape;"
                f" --unit {self.number}=FILE would give it something to read"
            )
            return
        # A pipe can be read only once, and is taken for text.
        records = _unblock(_load(self._path)) if self._path.is_file() else None
        if records is None:
            cards = self._devices.read_cards(self._path)
            records = [None if card.text.rstrip() == _END_OF_FILE else card for card in cards]
        self._space.take(sum(map(_length, records)))
        self._records = records

    def _image(self) -> Iterator[bytes]:
        records = self._records
        while records and records[-1] is None:
            records.pop()
        binary = any(isinstance(record, bytes) for record in records)
        for record in records:
            if not binary:
                yield (_END_OF_FILE if record is None else text_of(record)).encode() + b"\n"
            elif record is None:
                yield _FILE_MARK
            else:
                content = bytes_of(record)
                yield (length := len(content).to_bytes(4, "big")) + content + length


class DirectFile(Unit):
    """What DEFINE FILE sets up: numbered records of one length."""

    description = "a direct-access file"

    def __init__(self, number: int, count: int, length: int, path: Path | None) -> None:
        super().__init__(number)
        self.next_record = 1
        self._count = count
        self._length = length
        self._path = path
        stored = _load(path) if path and path.exists() else b""
        self._content = bytearray(stored.ljust(count * length, b"\0"))
        self._changed = False

    def seek(self, record: int) -> None:
        self.next_record = record
        self._offset()

    def read(self) -> Record | None:
        offset = self._offset()
        self.next_record += 1
        return bytes(self._content[offset : offset + self._length])

    def write(self, record: str | bytes) -> None:
        """An unformatted list runs on into the following records."""
        content, filler = bytes_of(record), b"\0"
        if isinstance(record, str):
            content, filler = content.rstrip(characters.BLANK), characters.BLANK
            if len(content) > self._length:
                raise Fault(
                    f"IHC212I a record of {len(content)} characters does not fit those of unit"
                    f" {self.number}, which hold {self._length}"
                )
        for start in range(0, max(len(content), 1), self._length):
            offset = self._offset()
            part = content[start : start + self._length].ljust(self._length, filler)
            self._content[offset : offset + self._length] = part
            self.next_record += 1
            self._changed = True

    def close(self) -> None:
        if self._changed and self._path:
            _save(self._path, [bytes(self._content)])

    def _offset(self) -> int:
        if not 1 <= self.next_record <= self._count:
            raise Fault(
                f"IHC232I unit {self.number} has no record {self.next_record}:"
                f" DEFINE FILE gave it {self._count}"
            )
        return (self.next_record - 1) * self._length


def _length(record: Record | None) -> int:
    return _RECORD_GAP + len(record.text if isinstance(record, Card) else record or "")


def _unblock(content: bytes) -> list[Record | None] | None:
    """The records of a file in which each stands between two copies of its length, else None."""
    records: list[Record | None] = []
    offset = 0
    while offset < len(content):
        head = content[offset : offset + 4]
        if head == _FILE_MARK:
            records.append(None)
            offset += 4
            continue
        end = offset + 4 + int.from_bytes(head, "big")
        if content[end : end + 4] != head:
            return None
        records.append(content[offset + 4 : end])
        offset = end + 4
    return records


def _load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_DATA + 1)
    except OSError as error:
        raise Fault(f"cannot read {path}: {error.strerror}") from error
    if len(content) > LARGEST_DATA:
        raise Fault(f"{path} is larger than {LARGEST_DATA >> 20} MB")
    return content


def _save(path: Path, parts: Iterable[bytes]) -> None:
    try:
        with path.open("wb") as file:
            file.writelines(parts)
    except OSError as error:
        raise Fault(f"cannot write {path}: {error.strerror}") from error
