"""What a unit number stands for: the reader, printer or punch, a tape, or a direct-access file."""

from typing import NamedTuple

from runtime.cards import Card
from runtime.devices import CardReader, Devices, Motion
from runtime.faults import Fault
from runtime.host_files import save
from runtime.ibcom.services import INTERNAL
from runtime.memory import Memory
from runtime.s360 import characters
from runtime.s360.editor import Editor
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
    blanks_are_zeros = False
    """Where the format's rules would have them mean nothing."""

    def __init__(self, number: int) -> None:
        self.number = number

    def read(self) -> Record | None:
        """The next record, or None at an end of file."""
        raise Fault(f"unit {self.number} is {self.description}, and cannot be read")

    def write(self, record: str | bytes) -> None:
        raise Fault(f"unit {self.number} is {self.description}, and cannot be written on")

    def prompt(self, text: str) -> None:
        """Write without ending the line, if the unit can."""
        self.write(text)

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


class ReaderAndPunch(Reader):
    """The 1442, which did both."""

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number, devices.reader)
        self._punch = Punch(number, devices)

    def write(self, record: str | bytes) -> None:
        self._punch.write(record)


class Internal(Unit):
    """Storage that is read or written under a format."""

    description = "an internal file"

    def __init__(
        self, memory: Memory, editor: Editor, address: int, length: int, size: int
    ) -> None:
        super().__init__(INTERNAL)
        self._memory, self._editor, self._length = memory, editor, max(length, 0)
        self._addresses = iter(range(address, address + max(size, 1), max(length, 1)))

    def read(self) -> Record | None:
        address = next(self._addresses, None)
        if address is None:
            return None
        return self._editor.decode(self._memory.read(address, self._length))

    def write(self, record: str | bytes) -> None:
        address, text = next(self._addresses, None), text_of(record).rstrip(" ")
        if address is None:
            raise Fault("the internal file has no room for another record")
        if len(text) > self._length:
            raise Fault(f"{len(text)} characters do not fit an internal record of {self._length}")
        self._memory.write(address, self._editor.encode(text.ljust(self._length)))


class DataSet(NamedTuple):
    """What a later step may know a tape or a disk file by."""

    name: str = ""
    alias: str = ""
    disposition: str = ""
    """As a DD card's DISP."""

    def records(self, devices: Devices) -> list[Record | None] | None:
        """Those that an earlier step left."""
        return None if "NEW" in self.disposition else devices.data_sets.get(self.name)

    def leave(self, devices: Devices, records: list[Record | None]) -> None:
        for name in filter(None, self[:2]):
            devices.data_sets[name] = records
            if self.disposition.strip("()").split(",")[1:2] == ["DELETE"]:
                del devices.data_sets[name]


class Tape(Reel, Unit):
    """A sequential data set. Text among unformatted records is kept as EBCDIC."""

    description = "a tape"

    def __init__(self, number: int, devices: Devices, space: Space, data_set: DataSet) -> None:
        super().__init__(number, devices, space, Coding(_END_OF_FILE, bytes_of, bytes))
        self._data_set = data_set
        if (records := data_set.records(devices)) is not None:
            self.take_over(records)
            self.position = len(records) if "MOD" in data_set.disposition else 0

    def close(self) -> None:
        self._data_set.leave(self._devices, self._records)
        if self.path or not (self._devices.steps_follow and self._data_set.alias):
            super().close()

    def _advise(self, state: str, gain: str) -> None:
        device, its_gain = ("printer", "show it") if self._records else ("reader", "read the data")
        super()._advise(state, f"{gain}, and --unit {self.number}={device} would {its_gain}")


class DirectFile(Unit):
    """What DEFINE FILE sets up: numbered records of one length."""

    description = "a direct-access file"

    def __init__(
        self, number: int, count: int, length: int, devices: Devices, data_set: DataSet
    ) -> None:
        super().__init__(number)
        self.next_record = 1
        self._count = count
        self._length = length
        self._path = path = devices.units.get(number)
        self._devices, self._data_set = devices, data_set
        passed = b"".join(map(bytes_of, filter(None, data_set.records(devices) or ())))
        stored = load(path) if path and path.exists() else passed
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
        if self._devices.steps_follow:
            self._data_set.leave(self._devices, [bytes(self._content)])
        if self._changed and self._path:
            save(self._path, [bytes(self._content)])

    def _offset(self) -> int:
        if not 1 <= self.next_record <= self._count:
            raise Fault(
                f"IHC232I unit {self.number} has no record {self.next_record}:"
                f" DEFINE FILE gave it {self._count}"
            )
        return (self.next_record - 1) * self._length
