"""File variables: what each is bound to, and whether it is being read or written.

A file variable's own storage is its buffer variable. The rest is kept here, by its address.
"""

import io
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO, TypeVar

from runtime.cards import Card
from runtime.devices import CardReader, Devices, Outlet
from runtime.faults import Fault
from runtime.host_files import close_each, save
from runtime.pdp11.conditions import no_file
from runtime.pdp11.names import FileName, locate
from runtime.pdp11.reading import TextReader
from runtime.pdp11.words import CHARACTER_FILE, INPUT, OUTPUT

BLOCK = 512
DISK_SIZE = 64 << 20
"""What the files that a run writes may hold in all, and the largest file that it may read."""
MOST_FILES = 10_000

# Outside Latin-1, so that every char written to a scratch file comes back as it was.
_SCRATCH_LINE_END = "\u2028"


@dataclass(slots=True)
class Writer:
    """A file being written, or a device."""

    write: Callable[[str], object]
    line_end: str = "\n"
    save: Callable[[], None] | None = None
    """Puts what has been written in the place of the host file, as RT-11 did on closing."""


class RecordReader:
    def __init__(self, content: bytes, size: int) -> None:
        self._records = (content[at : at + size] for at in range(0, len(content) - size + 1, size))
        self.at_end = False

    def take(self) -> bytes:
        record = next(self._records, b"")
        self.at_end = not record
        return record


@dataclass(slots=True)
class File:
    name: FileName | None = None
    state: TextReader | RecordReader | Writer | None = None
    scratch: io.BytesIO | None = None
    """The content of a file without a name."""
    heading_name: str = ""
    """For a parameter of the program, the host file that is read if there is no other."""
    was_reset: bool = False


_State = TypeVar("_State", TextReader, RecordReader, Writer)


class Files:
    def __init__(self, devices: Devices) -> None:
        self._devices = devices
        self._terminal = TextReader(devices.reader, "the terminal")
        self._room = DISK_SIZE
        self._written: dict[Path, int] = {}
        self._flushed: dict[int, Callable[[], None]] = {}
        self._files = {
            INPUT: File(FileName("TT", ""), self._terminal),
            OUTPUT: File(FileName("TT", ""), Writer(devices.terminal.write)),
        }

    def __getitem__(self, address: int) -> File:
        if address not in self._files:
            _refuse_too_many(len(self._files))
            self._files[address] = File()
        return self._files[address]

    def opened(self, address: int, kind: type[_State]) -> _State:
        file = self._files.get(address)
        if file and isinstance(file.state, kind):
            return file.state
        verb, opener = ("written", "rewrite") if kind is Writer else ("read", "reset")
        raise Fault(f"the file cannot be {verb}: it has not been opened with {opener}")

    def reset(self, address: int, record_size: int) -> int:
        """Open for reading, and give the length in blocks."""
        self.close(address)
        file = self[address]
        file.was_reset = True
        if file.name is None:
            if file.scratch is None and file.heading_name:
                return self._read_host_file(file, file.heading_name, record_size)
            if file.scratch is None:
                raise no_file("the file has not been written, nor named as in reset(f, 'NAME')")
            file.state = _scratch_reader(file.scratch.getvalue(), record_size)
            return _blocks(file.scratch.tell())
        if file.name.device == "NL":
            file.state = _scratch_reader(b"", record_size)
        elif file.name.device == "TT" and record_size <= 0:
            file.state = self._terminal
        elif self._outlet(file.name):
            raise no_file(f"{file.name.device}: cannot be read as this kind of file")
        else:
            return self._read_host_file(file, file.name.file, record_size)
        return 0

    def rewrite(self, address: int, record_size: int) -> None:
        self.close(address)
        file = self[address]
        self._drop_scratch(file)
        if file.name is None:
            file.scratch = io.BytesIO()
            file.state = Writer(self._metered(file.scratch, record_size), _SCRATCH_LINE_END)
        elif outlet := self._outlet(file.name):
            file.state = Writer(outlet.write)
        elif file.name.device == "NL":
            file.state = Writer(lambda text: None)
        else:
            file.state = self._host_writer(file.name.file, record_size)

    def flush(self, address: int) -> None:
        """A host file is saved only if the program goes on to read one, or when it is closed."""
        state = self[address].state
        if isinstance(state, Writer) and state.save:
            self._flushed[address] = state.save
        self._devices.flush()

    def close(self, address: int) -> None:
        file = self[address]
        state, file.state = file.state, None
        self._flushed.pop(address, None)
        if isinstance(state, Writer) and state.save:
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
        for file in self._files.values():
            if (name := file.heading_name) and file.scratch and not file.was_reset:
                advice = f"rewrite({name}, 'NAME') would keep it"
                self._devices.operator(f"what was written to {name} is discarded; {advice}")

    def _outlet(self, name: FileName) -> Outlet | None:
        devices = self._devices
        outlets = {"TT": devices.terminal, "LP": devices.printer.outlet, "PC": devices.punch}
        return outlets.get(name.device)

    def _read_host_file(self, file: File, name: str, record_size: int) -> int:
        while self._flushed:
            self._flushed.popitem()[1]()
        path = locate(self._devices.folder, name)
        try:
            size = path.stat().st_size
            if size > DISK_SIZE:
                raise no_file(f"{name} is larger than {DISK_SIZE >> 20} MB")
            if record_size > 0:
                file.state = RecordReader(path.read_bytes(), record_size)
            else:
                file.state = TextReader(CardReader(self._lines(path, name)), name, on_disk=True)
        except OSError as error:
            raise no_file(f"{name}: {error.strerror}") from error
        return _blocks(size)

    def _lines(self, path: Path, name: str) -> Iterable[Card]:
        """What this run wrote comes back as it was, with no guess at its encoding."""
        if path in self._written:
            return _split(path.read_text("utf-8", "replace"), "\n", name)
        return self._devices.read_cards(path)

    def _host_writer(self, name: str, record_size: int) -> Writer:
        path, content = locate(self._devices.folder, name), io.BytesIO()
        _refuse_too_many(len(self._written))
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise no_file(f"{name}: Permission denied")
        self._room += self._written.pop(path, 0)

        def replace() -> None:
            # RT-11 knows a file's length only in blocks, which shows in a file of records.
            save(path, [content.getvalue(), bytes(-content.tell() % BLOCK * (record_size > 0))])
            self._written[path] = content.tell()

        return Writer(self._metered(content, record_size), save=replace)

    def _metered(self, stream: BinaryIO, record_size: int) -> Callable[[str], None]:
        encoding = "latin-1" if record_size > 0 else "utf-8"

        def write(text: str) -> None:
            content = text.encode(encoding, "replace")
            self._room -= len(content)
            if self._room < 0:
                raise no_file(f"a run's files may hold {DISK_SIZE >> 20} MB in all")
            stream.write(content)

        return write

    def _drop_scratch(self, file: File) -> None:
        if file.scratch:
            self._room += file.scratch.tell()
            file.scratch = None


def _refuse_too_many(count: int) -> None:
    if count >= MOST_FILES:
        raise no_file(f"a run may have {MOST_FILES} files")


def _blocks(size: int) -> int:
    return -(-size // BLOCK)


def _scratch_reader(content: bytes, record_size: int) -> TextReader | RecordReader:
    if record_size > 0:
        return RecordReader(content, record_size)
    text = content.decode("utf-8", "replace")
    unended = text.count(_SCRATCH_LINE_END) + 1 if record_size == CHARACTER_FILE else 0
    lines = CardReader(_split(text, _SCRATCH_LINE_END, "the file"))
    return TextReader(lines, "the file", unended_line=unended)


def _split(text: str, line_end: str, name: str) -> Iterator[Card]:
    start = number = 0
    while start < len(text):
        end = text.find(line_end, start)
        end = len(text) if end < 0 else end
        number += 1
        yield Card(name, number, text[start:end])
        start = end + 1
