"""The services that every Pascal library has. A `file` is a file variable's address."""

import time
from abc import abstractmethod
from collections.abc import Callable
from typing import ClassVar, NoReturn

from runtime.conditions import OVERFLOW
from runtime.devices import Devices
from runtime.faults import Fault
from runtime.heap import Heap, Plan
from runtime.memory import Memory
from runtime.numbers import Reals
from runtime.paslib.checks import BOUND
from runtime.paslib.decimals import split_decimal
from runtime.paslib.files import Files, Writer
from runtime.paslib.implementation import Filing, Wording
from runtime.paslib.names import parse_name
from runtime.paslib.reading import TextReader
from runtime.paslib.records import Records
from runtime.paslib.words import BYTE
from runtime.system import Settings, System

CODE_PAGE = "latin-1"
"""That of a `char`, unless the deck is in Russian. It has the Swedish letters."""
RUSSIAN_CODE_PAGE = "koi8_r"
_WIDEST_FIELD = 1 << 16


class Library(System):
    """Settings: `arithmetic`, `real_size`, `code_page`, the `texts`, and the `heap`'s plan."""

    wording: ClassVar[Wording]
    filing: ClassVar[Filing] = Filing()

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._reals = self._choose_reals()
        self._code_page: str = settings["code_page"]
        self._glyphs = bytes(range(256)).decode(self._code_page)
        self._texts: list[str] = settings["texts"]
        self._heap = Heap(memory, Plan(*settings["heap"])) if settings["heap"] else None
        self._files = Files(devices, self.wording, self.filing, self._terminal())
        self._bytes = memory.view(BYTE)
        self._bounds = (0, 0)

    # What each library does in its own way.

    @abstractmethod
    def _choose_reals(self) -> Reals: ...

    @abstractmethod
    def _floating(self, word: int, width: int) -> str:
        """A real with an exponent. It need not fill its field."""

    @abstractmethod
    def _fixed(self, word: int, width: int, places: int) -> str: ...

    @abstractmethod
    def read_integer(self, file: int) -> int: ...

    @abstractmethod
    def read_real(self, file: int) -> int: ...

    @abstractmethod
    def write_integer(self, file: int, value: int, width: int) -> None: ...

    @abstractmethod
    def write_boolean(self, file: int, truth: int, width: int) -> None: ...

    def _fitted(self, text: str, width: int) -> str:
        """As much of a string as its field shows."""
        return text[: max(width, 0)]

    def _terminal(self) -> Callable[[str], object]:
        return self.devices.terminal.write

    # The system's own duties.

    def condition(self, code: int, operand: int) -> None:
        if code != BOUND:
            raise Fault(self.wording.conditions[code].format(operand, *self._bounds))
        self._bounds = self._bounds[1], operand

    def show(self, kind: str, word: int) -> str:
        match kind:
            case "real" | "double":
                return self._floating(word, 24).strip()
            case "logical":
                return "TRUE" if word else "FALSE"
            case "character":
                glyph = self._glyphs[word & 0xFF]
                return f"'{glyph}'" if glyph.isprintable() else f"chr({word})"
        return str(word)

    def close(self) -> None:
        self._files.close_all()

    # Storage.

    def find_room(self, granules: int) -> int:
        assert self._heap
        if pointer := self._heap.find_room(granules):
            return pointer
        raise self.wording.out_of_memory("the heap is full")

    def mark(self) -> int:
        return self._heap.mark() if self._heap else 0

    def release(self, mark: int) -> None:
        if self._heap:
            self._heap.release(mark)

    def stack_overflow(self) -> None:
        raise self.wording.out_of_memory("the stack is full; the recursion may be endless")

    def compare(self, left: int, right: int, length: int) -> int:
        """The order of two strings, as -1, 0 or 1."""
        a, b = self.memory.read(left, length), self.memory.read(right, length)
        return (a > b) - (a < b)

    # The program's surroundings.

    def refuse(self, text: int) -> NoReturn:
        """The program has come to something that cannot be run."""
        raise Fault(self._texts[text])

    def report_status(self, status: int) -> None:
        if status:
            self.devices.operator(f"the program halts with status {status}")

    def hours(self) -> int:
        """The time of day, as a real."""
        now = time.time()
        seconds = (now + time.localtime(now).tm_gmtoff) % 86400
        return self._reals.literal(False, int(seconds / 3600 * 10**9), -9)

    # Opening and closing files.

    def program_parameter(self, file: int, text: int, opens_itself: int) -> None:
        self._files[file].heading_name = self._texts[text]
        self._files[file].opens_itself = bool(opens_itself)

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
        name = self._files[file].name
        if name and not name.blocks and blocks_wanted > 0:
            self._files[file].name = name._replace(blocks=blocks_wanted)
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

    # Reading.

    def eof(self, file: int) -> int:
        state = self._files.state(file)
        if isinstance(state, TextReader):
            return int(state.at_end())
        return int(state.at_end) if isinstance(state, Records) else 1

    def eoln(self, file: int) -> int:
        return int(self._reader(file).at_line_end())

    def text_buffer(self, file: int) -> int:
        """Bring the buffer variable up to date, and give its address."""
        state = self._files.state(file)
        if isinstance(state, TextReader) and not state.shown:
            self.memory.write(file, self._encode(state.peek()))
            state.shown = True
        return file

    def get_record(self, file: int) -> None:
        records = self._files.opened(file, Records)
        if records.at_end:
            name = self._files[file].name
            raise self.wording.past_the_end(name.file if name else "the file")
        self.memory.write(file, records.move_to(records.current + 1))

    def read_char(self, file: int) -> int:
        reader = self._reader(file)
        shown = reader.shown
        character = reader.take()
        return self._bytes[file] if shown else self._encode(character)[0]

    def read_string(self, file: int, address: int, length: int) -> None:
        self.memory.write(address, self._encode(self._reader(file).take_text(length).ljust(length)))

    def readln(self, file: int) -> None:
        self._reader(file).skip_line()

    # Writing.

    def put_record(self, file: int, size: int) -> None:
        self._files.opened(file, Writer).write(self.memory.read(file, size).decode("latin-1"))

    def put_char(self, file: int) -> None:
        self._write(file, self._string(file, 1))

    def write_text(self, file: int, number: int, width: int) -> None:
        self._write(file, self._fitted(self._texts[number], width), width)

    def write_string(self, file: int, address: int, length: int, width: int) -> None:
        self._write(file, self._fitted(self._string(address, length), width), width)

    def write_char(self, file: int, code: int, width: int) -> None:
        self._write(file, self._glyphs[code & 0xFF], width)

    def write_real(self, file: int, word: int, width: int) -> None:
        self._write(file, self._floating(word, width), width)

    def write_fixed(self, file: int, word: int, width: int, places: int) -> None:
        self._write(file, self._fixed(word, width, self._within_reason(places)), width)

    def writeln(self, file: int) -> None:
        writer = self._files.opened(file, Writer)
        writer.write(writer.line_end)

    def page(self, file: int) -> None:
        self._write(file, "\f")

    def _write(self, file: int, text: str, width: int = 0) -> None:
        if width > len(text):
            text = text.rjust(self._within_reason(width))
        self._files.opened(file, Writer).write(text)

    @staticmethod
    def _within_reason(width: int) -> int:
        if abs(width) > _WIDEST_FIELD:
            raise Fault(f"a field of {width} columns is beyond the limit of {_WIDEST_FIELD}")
        return width

    def _reader(self, file: int) -> TextReader:
        return self._files.opened(file, TextReader)

    def _real_from(self, negative: bool, text: str) -> int:
        try:
            return self._reals.read(negative, *split_decimal(text))
        except OverflowError:
            raise Fault(self.wording.conditions[OVERFLOW]) from None

    def _encode(self, text: str) -> bytes:
        return text.encode(self._code_page, "replace")

    def _string(self, address: int, length: int) -> str:
        return self.memory.read(address, length).decode(self._code_page)
