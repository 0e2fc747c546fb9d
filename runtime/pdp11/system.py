"""The services of the OMSI Pascal-1 run-time library. A `file` is a file variable's address."""

import re
import time

from runtime.conditions import OVERFLOW
from runtime.devices import Devices
from runtime.faults import Fault
from runtime.memory import Memory
from runtime.pdp11 import conditions, reading
from runtime.pdp11.characters import decode, encode
from runtime.pdp11.decimals import split_decimal
from runtime.pdp11.editing import edit, edit_binary64
from runtime.pdp11.files import Files, RecordReader, Writer
from runtime.pdp11.heap import Heap
from runtime.pdp11.integers import wrap
from runtime.pdp11.names import parse_name
from runtime.pdp11.reading import TextReader
from runtime.pdp11.reals import REALS
from runtime.pdp11.words import BYTE, GRANULE
from runtime.system import Settings, System

_INTEGER_WIDTH = 13
_BOOLEAN_WIDTH = 6
_MOST_NOTES = 10


class Omsi(System):
    """Settings: `arithmetic`; `texts` to be written; the `heap`'s address and `first_granule`."""

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._reals = REALS[settings["arithmetic"]][4]
        self._edit = edit_binary64 if settings["arithmetic"] == "ieee" else edit
        self._texts: list[str] = settings["texts"]
        self._heap = Heap(settings["first_granule"])
        self._files = Files(devices)
        self._bytes = memory.view(BYTE)
        self._noted: set[str] = set()

    def condition(self, code: int, operand: int) -> None:
        raise conditions.fault(code, operand)

    def show(self, kind: str, word: int) -> str:
        match kind:
            case "real":
                return self._edit(word, -1).strip()
            case "logical":
                return "TRUE" if word else "FALSE"
            case "character":
                return f"'{chr(word)}'" if chr(word).isprintable() else f"chr({word})"
        return str(word)

    def close(self) -> None:
        self._files.close_all()

    def new(self, granules: int) -> int:
        pointer = self._heap.allocate(granules)
        self.memory.forget(self.settings["heap"] + pointer * GRANULE, granules * GRANULE)
        return pointer

    def dispose(self, pointer: int) -> None:
        self._heap.free(pointer)

    def stack_overflow(self) -> None:
        raise conditions.no_memory("the stack is full; the recursion may be endless")

    def compare(self, left: int, right: int, length: int) -> int:
        """The order of two strings, as -1, 0 or 1."""
        a, b = self.memory.read(left, length), self.memory.read(right, length)
        return (a > b) - (a < b)

    def hours(self) -> int:
        """The time of day, as a real."""
        now = time.time()
        seconds = (now + time.localtime(now).tm_gmtoff) % 86400
        return self._reals.literal(False, int(seconds / 3600 * 10**9), -9)

    def program_parameter(self, file: int, text: int) -> None:
        self._files[file].heading_name = self._texts[text]

    def name_file(self, file: int, name: int, length: int, extension: int, letters: int) -> None:
        self._files.close(file)
        self._files[file].name = parse_name(
            self._string(name, length), self._string(extension, letters)
        )

    def reset(self, file: int, record_size: int) -> int:
        """Gives the file's length in blocks."""
        blocks = self._files.reset(file, record_size)
        if record_size > 0:
            self.get_record(file)
        return blocks

    def try_reset(self, file: int, record_size: int) -> int:
        try:
            return self.reset(file, record_size)
        except Fault:
            return -1

    def rewrite(self, file: int, record_size: int) -> None:
        self._files.rewrite(file, record_size)

    def try_rewrite(self, file: int, record_size: int, blocks_wanted: int) -> int:
        try:
            self.rewrite(file, record_size)
        except Fault:
            return -1
        return max(blocks_wanted, 0)

    def flush_file(self, file: int) -> None:
        self._files.flush(file)

    def close_file(self, file: int) -> None:
        self._files.close(file)

    def release_files(self, address: int, size: int) -> None:
        self._files.release(address, address + size)

    def eof(self, file: int) -> int:
        state = self._files[file].state
        if isinstance(state, TextReader):
            return int(state.at_end())
        return int(state.at_end) if isinstance(state, RecordReader) else 1

    def eoln(self, file: int) -> int:
        return int(self._files.opened(file, TextReader).at_line_end())

    def text_buffer(self, file: int) -> int:
        """Bring the buffer variable up to date, and give its address."""
        state = self._files[file].state
        if isinstance(state, TextReader) and not state.shown:
            self.memory.write(file, encode(state.peek()))
            state.shown = True
        return file

    def get_record(self, file: int) -> None:
        records = self._files.opened(file, RecordReader)
        if records.at_end:
            name = self._files[file].name
            raise conditions.end_of_file(name.file if name else "the file")
        self.memory.write(file, records.take())

    def put(self, file: int, size: int) -> None:
        self._write(file, self._string(file, size))

    def read_char(self, file: int) -> int:
        reader = self._files.opened(file, TextReader)
        shown = reader.shown
        character = reader.take()
        return self._bytes[file] if shown else encode(character)[0]

    def read_string(self, file: int, address: int, length: int) -> None:
        text = self._files.opened(file, TextReader).take_text(length)
        self.memory.write(address, encode(text.ljust(length)))

    def read_integer(self, file: int) -> int:
        negative, digits = self._read_number(file, reading.INTEGER, "Bad integer")
        # 10**16 is a multiple of 2**16, so no earlier digit changes the word.
        magnitude = int(digits[-16:])
        return wrap(-magnitude if negative else magnitude)

    def read_real(self, file: int) -> int:
        negative, text = self._read_number(file, reading.REAL, "Bad flt input")
        try:
            return self._reals.read(negative, *split_decimal(text))
        except OverflowError:
            raise conditions.fault(OVERFLOW, 0) from None

    def readln(self, file: int) -> None:
        self._files.opened(file, TextReader).skip_line()

    def write_text(self, file: int, number: int, width: int) -> None:
        self._write(file, self._texts[number].rjust(width))

    def write_string(self, file: int, address: int, length: int, width: int) -> None:
        self._write(file, self._string(address, length).rjust(width))

    def write_char(self, file: int, code: int, width: int) -> None:
        self._write(file, chr(code & 0xFF).rjust(width))

    def write_boolean(self, file: int, truth: int, width: int) -> None:
        self._write(file, ("TRUE" if truth else "FALSE").rjust(max(width, _BOOLEAN_WIDTH)))

    def write_integer(self, file: int, value: int, width: int) -> None:
        if width < 0:
            self._write(file, f"{value & 0xFFFF:o}B".rjust(-width))
        else:
            self._write(file, str(value).rjust(width or _INTEGER_WIDTH))

    def write_real(self, file: int, word: int, width: int, places: int) -> None:
        self._write(file, self._edit(word, places).rjust(width))

    def writeln(self, file: int) -> None:
        writer = self._files.opened(file, Writer)
        writer.write(writer.line_end)

    def page(self, file: int) -> None:
        self._write(file, "\f")

    def _write(self, file: int, text: str) -> None:
        self._files.opened(file, Writer).write(text)

    def _string(self, address: int, length: int) -> str:
        return decode(self.memory.read(address, length))

    def _read_number(self, file: int, form: re.Pattern[str], complaint: str) -> tuple[bool, str]:
        """A bad number is complained of at the terminal, left unread, and taken as zero."""
        reader = self._files.opened(file, TextReader)
        negative, text = reader.take_number(form)
        if not text:
            self.devices.terminal.write(complaint)
            place = reader.place()
            if place not in self._noted and len(self._noted) < _MOST_NOTES:
                self._noted.add(place)
                self.devices.operator(f"{complaint} at {place}; it is read as 0")
        return negative, text or "0"
