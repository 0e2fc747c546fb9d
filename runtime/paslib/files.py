"""File variables: what each is bound to, and whether it is being read or written.

A file variable's own storage is its buffer variable. The rest is kept here, by its address.
"""

import io
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from typing import TypeVar

from runtime.cards import Card
from runtime.devices import CardReader, Devices
from runtime.faults import Fault
from runtime.host_files import close_each, save
from runtime.paslib.implementation import Filing, Wording
from runtime.paslib.names import FileName, NoFileError, locate
from runtime.paslib.reading import TextReader
from runtime.paslib.records import BLOCK, Records, blocks_for, offset_of
from runtime.paslib.words import CHARACTER_FILE, INPUT, MESSAGES, OUTPUT, TEXT_FILE

DISK_SIZE = 64 << 20
"""What the files that a run writes may hold in all, and the largest file that it may read."""
MOST_FILES = 10_000
_ROOM_TO_SEEK_IN = 1 << 20
"""Of a new file whose size is not given. RT-11 gave it half of the largest free space."""

# Outside every code page, so that each char written to a scratch file comes back as it was.
_SCRATCH_LINE_END = "\u2028"


@dataclass(slots=True)
class Writer:
    """A file being written, or a device. A record is written as text, a character to a byte."""

    write: Callable[[str], object]
    line_end: str = "\n"
    save: Callable[[], None] | None = None
    """Puts what has been written in the place of the host file, as RT-11 did on closing."""


@dataclass(slots=True)
class File:
    name: FileName | None = None
    state: TextReader | Records | Writer | None = None
    scratch: io.BytesIO | None = None
    """The content of a file without a name."""
    heading_name: str = ""
    """For a parameter of the program, the host file that stands for it if it has no other."""
    opens_itself: bool = False
    """It is a text file that is open from the start, to be read or written."""


_State = TypeVar("_State", TextReader, Records, Writer)


class Files:
    def __init__(
        self, devices: Devices, wording: Wording, filing: Filing, terminal: Callable[[str], object]
    ) -> None:
        self._devices = devices
        self._wording = wording
        self._filing = filing
        self._outlets = {
            "TT": terminal,
            "LP": devices.printer.outlet.write,
            "PC": devices.punch.write,
            "NL": lambda text: None,
        }
        self._terminal = TextReader(devices.reader, "the terminal", wording)
        self._room = DISK_SIZE
        self._written: dict[Path, int] = {}
        self._flushed: dict[int, Callable[[], None]] = {}
        self._not_kept: set[str] = set()
        self._files = {
            INPUT: File(FileName("TT", ""), self._terminal),
            OUTPUT: File(FileName("TT", ""), Writer(terminal)),
            MESSAGES: File(None, Writer(self._tell_operator)),
        }
        self._message: list[str] = []

    def __getitem__(self, address: int) -> File:
        if address not in self._files:
            self._refuse_too_many(len(self._files))
            self._files[address] = File()
        return self._files[address]

    def opened(self, address: int, kind: type[_State]) -> _State:
        file = self._files.get(address)
        if file and file.opens_itself and not isinstance(file.state, kind):
            if kind is Writer and not file.scratch:
                self.rewrite(address, TEXT_FILE)
            elif kind is TextReader and not file.state:
                self.reset(address, TEXT_FILE)
        if file and isinstance(file.state, kind):
            return file.state
        verb, opener = ("written", "rewrite") if kind is Writer else ("read", "reset")
        raise Fault(f"the file cannot be {verb}: it has not been opened with {opener}")

    def state(self, address: int) -> TextReader | Records | Writer | None:
        """For `eof` and the buffer variable, which do not tell which way a file is to be used."""
        file = self[address]
        if file.opens_itself and not file.state and self._exists(file.heading_name):
            self.reset(address, TEXT_FILE)
        return file.state

    def reset(self, address: int, record_size: int) -> int:
        """Open for reading, and give the length in blocks."""
        self.close(address)
        file = self[address]
        name = file.name
        if name is None and file.scratch:
            file.state = self._scratch_reader(file.scratch.getvalue(), record_size)
            return blocks_for(file.scratch.tell())
        if name is None and not file.heading_name:
            reason = "the file has not been written, nor named as in reset(f, 'NAME')"
            raise self._wording.cannot_open(reason)
        if name is None or name.device not in self._outlets:
            return self._read_host_file(file, name or FileName("", file.heading_name), record_size)
        if name.device == "NL":
            file.state = self._scratch_reader(b"", record_size)
        elif name.device == "TT" and record_size <= 0:
            file.state = self._terminal
        else:
            raise self._wording.cannot_open(f"{name.device}: cannot be read as this kind of file")
        return 0

    def rewrite(self, address: int, record_size: int) -> None:
        self.close(address)
        file = self[address]
        self._drop_scratch(file)
        if file.name is None:
            scratch = file.scratch = io.BytesIO()
            keep = partial(self._keep, file.heading_name, scratch, record_size)
            write = self._metered(scratch, record_size)
            file.state = Writer(write, _SCRATCH_LINE_END, keep if file.heading_name else None)
        elif file.name.device in self._outlets:
            file.state = Writer(self._outlets[file.name.device])
        elif self._can_seek(file.name, record_size):
            file.state = self._new_records(file.name, record_size)
        else:
            file.state = self._host_writer(file.name.file, record_size)

    def flush(self, address: int) -> None:
        """A host file is saved only if the program goes on to read one, or when it is closed."""
        state = self[address].state
        if isinstance(state, Writer | Records) and state.save:
            self._flushed[address] = state.save
        self._devices.flush()

    def close(self, address: int) -> None:
        file = self[address]
        state, file.state = file.state, None
        self._flushed.pop(address, None)
        if isinstance(state, Writer | Records) and state.save:
            state.save()

    def release(self, start: int, end: int) -> None:
        """Forget the files whose variables lie in storage that is being given up."""
        near = range(start, end) if end - start < len(self._files) else tuple(self._files)
        for address in near:
            if start <= address < end and address in self._files:
                self.close(address)
                self._drop_scratch(self._files.pop(address))

    def close_all(self) -> None:
        close_each(partial(self.close, address) for address in self._files)

    def _tell_operator(self, text: str) -> None:
        if text == "\n":
            self._devices.operator("".join(self._message))
            self._message.clear()
        else:
            self._message.append(text)

    def _locate(self, name: str) -> Path:
        try:
            return locate(self._devices.folder, name)
        except NoFileError as error:
            raise self._wording.cannot_open(str(error)) from error

    def _exists(self, name: str) -> bool:
        try:
            return self._locate(name).exists()
        except Fault:
            return False

    def _can_seek(self, name: FileName, record_size: int) -> bool:
        return name.is_for_seeking and self._filing.is_blocked and record_size > 0

    def _read_host_file(self, file: File, name: FileName, record_size: int) -> int:
        while self._flushed:
            self._flushed.popitem()[1]()
        path = self._locate(name.file)
        try:
            size = path.stat().st_size
            if size > DISK_SIZE:
                raise self._wording.cannot_open(f"{name.file} is larger than {DISK_SIZE >> 20} MB")
            if record_size > 0:
                # A heading's file is kept as it was written, with nothing to fill its blocks.
                is_blocked = self._filing.is_blocked and name is file.name
                file.state = Records(bytearray(path.read_bytes()), record_size, is_blocked)
                if self._can_seek(name, record_size):
                    self._let_seek(file.state, path)
            else:
                lines = CardReader(self._lines(path, name.file))
                file.state = TextReader(lines, name.file, self._wording, on_disk=True)
        except OSError as error:
            raise self._wording.cannot_open(f"{name.file}: {error.strerror}") from error
        return blocks_for(size)

    def _lines(self, path: Path, name: str) -> Iterable[Card]:
        """What this run wrote comes back as it was, with no guess at its encoding."""
        if path in self._written:
            return _split(path.read_text("utf-8", "replace"), "\n", name)
        return self._devices.read_cards(path)

    def _writable(self, name: str) -> Path:
        path = self._locate(name)
        self._refuse_too_many(len(self._written))
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise self._wording.cannot_open(f"{name}: Permission denied")
        self._room += self._written.pop(path, 0)
        return path

    def _host_writer(self, name: str, record_size: int) -> Writer:
        path, content = self._writable(name), io.BytesIO()
        write = self._metered(content, record_size)
        numbers = count()

        def write_blocked(record: str) -> None:
            write("\0" * (offset_of(next(numbers), record_size) - content.tell()) + record)

        def replace() -> None:
            is_filled = record_size > 0 and self._filing.ends_on_block
            save(path, [content.getvalue(), bytes(-content.tell() % BLOCK * is_filled)])
            self._written[path] = content.tell()

        is_blocked = record_size > 0 and self._filing.is_blocked
        return Writer(write_blocked if is_blocked else write, save=replace)

    def _new_records(self, name: FileName, record_size: int) -> Records:
        path, room = self._writable(name.file), name.blocks * BLOCK or _ROOM_TO_SEEK_IN
        self._use_room(room)
        self._written[path] = room
        records = Records(bytearray(), record_size, True, room, current=0, at_end=True)
        records.is_changed = True
        self._let_seek(records, path)
        return records

    @staticmethod
    def _let_seek(records: Records, path: Path) -> None:
        records.can_seek = True
        records.save = lambda: save(path, [bytes(records.content)]) if records.is_changed else None

    def _keep(self, name: str, scratch: io.BytesIO, record_size: int) -> None:
        """A parameter of the program outlasts the run, if the run may write files."""
        content = scratch.getvalue()
        if record_size <= 0:
            content = content.replace(_SCRATCH_LINE_END.encode(), b"\n")
        try:
            path = self._locate(name)
            save(path, [content])
            self._written.setdefault(path, 0)
        except Fault as fault:
            if name not in self._not_kept:
                self._not_kept.add(name)
                reason = fault.message.removeprefix(f"{self._wording.no_file}: ")
                self._devices.operator(f"what is written to {name} is not kept: {reason}")

    def _metered(self, stream: io.BytesIO, record_size: int) -> Callable[[str], None]:
        encoding = "latin-1" if record_size > 0 else "utf-8"

        def write(text: str) -> None:
            content = text.encode(encoding, "replace")
            self._use_room(len(content))
            stream.write(content)

        return write

    def _use_room(self, size: int) -> None:
        self._room -= size
        if self._room < 0:
            raise self._wording.cannot_open(f"a run's files may hold {DISK_SIZE >> 20} MB in all")

    def _drop_scratch(self, file: File) -> None:
        if file.scratch:
            self._room += file.scratch.tell()
            file.scratch = None

    def _refuse_too_many(self, files: int) -> None:
        if files >= MOST_FILES:
            raise self._wording.cannot_open(f"a run may have {MOST_FILES} files")

    def _scratch_reader(self, content: bytes, record_size: int) -> TextReader | Records:
        if record_size > 0:
            return Records(bytearray(content), record_size)
        text = content.decode("utf-8", "replace")
        unended = text.count(_SCRATCH_LINE_END) + 1 if record_size == CHARACTER_FILE else 0
        lines = CardReader(_split(text, _SCRATCH_LINE_END, "the file"))
        return TextReader(lines, "the file", self._wording, unended_line=unended)


def _split(text: str, line_end: str, name: str) -> Iterator[Card]:
    start = number = 0
    while start < len(text):
        end = text.find(line_end, start)
        end = len(text) if end < 0 else end
        number += 1
        yield Card(name, number, text[start:end])
        start = end + 1
