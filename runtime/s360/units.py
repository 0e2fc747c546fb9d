"""What a unit number stands for: the reader, printer or punch, a tape, or a direct-access file."""

from pathlib import Path

from runtime.cards import Card
from runtime.devices import CardReader, Devices, Motion
from runtime.faults import Fault
from runtime.host_files import save
from runtime.s360 import characters
from runtime.tape import Coding, Record, Reel, Space, load

_END_OF_FILE = "/*"
_CARDS_REMEMBERED = 100_000
_MOTIONS = {"0": Motion(2), "1": Motion(parts_of_page=1), "+": Motion(0)}
_NEXT_LINE = Motion()


def text_of(record: Record) -> str:
    if isinstance(record, Card):
        return record.text
    return record if isinstance(record, str) else characters.decode(record)


def bytes_of(record: Record) -> bytes:
    return record if isinstance(record, bytes) else characters.encode(text_of(record))


class Unit:
    """A unit that refuses to transfer anything, and ignores being positioned."""

    description = "a dummy"
    width: int | None = None
    """The characters in a record, where the device sets that."""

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


class Undefined(Unit):
    """What a unit with no DD card is. A statement that uses it is skipped."""


class Reader(Unit):
    """Data cards. They were spooled to disk, so a program can go back over them."""

    description = "the card reader"
    width = 80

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
    width = 133

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number)
        self._printer = devices.printer

    def write(self, record: str | bytes) -> None:
        if isinstance(record, bytes):
            raise Fault(f"unit {self.number} is the printer, and needs a format")
        self._printer.print_record(record, _MOTIONS.get(record[:1], _NEXT_LINE), record[1:])


class Punch(Unit):
    description = "the card punch"
    width = 80

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number)
        self._outlet = devices.punch

    def write(self, record: str | bytes) -> None:
        if isinstance(record, bytes):
            raise Fault(f"unit {self.number} is the card punch, and needs a format")
        self._outlet.write(record.rstrip(" ") + "\n")


class Tape(Reel, Unit):
    """A sequential data set. Text among unformatted records is kept as EBCDIC."""

    def __init__(self, number: int, devices: Devices, space: Space) -> None:
        super().__init__(number, devices, space, Coding(_END_OF_FILE, bytes_of, bytes))


class DirectFile(Unit):
    """What DEFINE FILE sets up: numbered records of one length."""

    description = "a direct-access file"

    def __init__(self, number: int, count: int, length: int, path: Path | None) -> None:
        super().__init__(number)
        self.next_record = 1
        self._count = count
        self._length = length
        self._path = path
        stored = load(path) if path and path.exists() else b""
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
            save(self._path, [bytes(self._content)])

    def _offset(self) -> int:
        if not 1 <= self.next_record <= self._count:
            raise Fault(
                f"IHC232I unit {self.number} has no record {self.next_record}:"
                f" DEFINE FILE gave it {self._count}"
            )
        return (self.next_record - 1) * self._length
