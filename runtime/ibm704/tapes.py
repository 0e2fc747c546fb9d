"""Tapes as MAD sees them: BCD records, and binary records of words."""

import struct
from collections.abc import Iterator

from runtime.cards import Card
from runtime.devices import Devices
from runtime.faults import Fault
from runtime.host_files import close_each
from runtime.tape import Coding, Record, Reel, Space

CAPACITY = 16_000_000
"""Words in one record."""
LAST_TAPE = 999

# In an image each record begins with its mode and the form's version.
_BCD, _BINARY = b"BCD1", b"BIN1"


class EndOfFile(Fault):
    """A program can catch this with SETEOF."""


def _pack(record: Record) -> bytes:
    if isinstance(record, bytes):
        return _BINARY + record
    return _BCD + (record if isinstance(record, str) else record.text).encode()


def _unpack(block: bytes) -> Record:
    mode, content = block[:4], block[4:]
    if mode != _BCD and (mode != _BINARY or len(content) % 8):
        raise ValueError
    return content.decode() if mode == _BCD else content


# BCD has no tilde, so no record can be taken for this mark, as one of /* could.
_CODING = Coding("~eof", _pack, _unpack)


class Tape(Reel):
    def write_text(self, text: str) -> None:
        self.write(text.rstrip(" "))

    def write_words(self, words: list[int]) -> None:
        self.write(struct.pack(f">{len(words)}q", *words))

    def read_text(self) -> Card:
        if isinstance(record := self._next(), bytes):
            raise Fault(f"this record of tape {self.number} is binary, not BCD")
        name = str(self.path or f"tape {self.number}")
        return record if isinstance(record, Card) else Card(name, self.position, record)

    def read_words(self) -> Iterator[int]:
        if not isinstance(record := self._next(), bytes):
            raise Fault(f"this record of tape {self.number} is BCD, not binary")
        return iter(struct.unpack(f">{len(record) // 8}q", record))

    def backspace_record(self) -> bool:
        """Gives whether the tape was at its load point already."""
        at_load_point = not self.position
        self.backspace()
        return at_load_point

    def _next(self) -> Record:
        if (record := self.read()) is None:
            what = "there is nothing more to read" if self.ran_out else "end of file"
            raise EndOfFile(f"{what} on tape {self.number}")
        return record


class _DiskFile(Tape):
    """A tape that is not bound to a host file is the file of its number, in the job's folder."""

    def read(self) -> Record | None:
        if not (self._changed or self._was_read or (self.path and self.path.exists())):
            raise Fault(
                f"tape {self.number} is the file {self.path}, and there is none; "
                f"name its folder with --files, or the file with --unit {self.number}=FILE"
            )
        return super().read()

    def close(self) -> None:
        super().close()
        if self._changed:
            self._devices.operator(f"tape {self.number} is kept as the file {self.path}")


class TapeRack(dict[int, Tape]):
    def __init__(self, devices: Devices, *, on_disk: bool) -> None:
        self._devices, self._space = devices, Space()
        self._folder = devices.folder if on_disk else None

    def __missing__(self, number: int) -> Tape:
        if not 0 <= number <= LAST_TAPE:
            raise Fault(f"there is no tape {number}; they go from 0 to {LAST_TAPE}")
        folder = None if number in self._devices.units else self._folder
        tape = (_DiskFile if folder else Tape)(number, self._devices, self._space, _CODING)
        if folder:
            tape.path = folder / f"tape.{number}"
        return self.setdefault(number, tape)

    def close(self) -> None:
        close_each(tape.close for tape in self.values())
