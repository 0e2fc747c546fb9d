"""Connects a loaded program to the host's files and streams, and runs it."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import IO, Literal

from fanfold.jobs.compiling import Compiler
from fanfold.jobs.deck import PathName, is_stream, read_file, require_choice, require_encoding
from fanfold.jobs.variables import Described, Variables
from fanfold.results import Passage, RunResult, Status, Typed, UsageError
from ir.diagnostics import Diagnostic, Position, SourceError
from ir.unwinding import calls_leading_to
from languages.reading.files import split_cards, stream_cards
from runtime.cards import Card
from runtime.data_doubts import DataDoubt
from runtime.devices import CardReader, Devices, Outlet, Printer, TextSink
from runtime.faults import Fault
from runtime.job import Image, Job
from runtime.memory import Memory
from transpile.driver import Driver
from transpile.loaded import Loaded

Engine = Literal["auto", "interp", "numba"]
Style = Literal["plain", "machine"]
Carriage = Literal["render", "keep"]
ROLES = ("reader", "printer", "punch")
"""What a unit may be bound to in place of a file."""
Input = str | bytes | IO[bytes] | Iterable[str]


def cannot_write(error: OSError) -> str:
    return f"cannot write the output: {error.strerror or error}"


def driver_of(
    program: Loaded, engine: Engine, on_compile: Callable[[str], None] | None
) -> Callable[[Job], None]:
    return lambda job: Driver(
        program, job, compile_all=engine == "numba", on_compile=on_compile
    ).run()


@dataclass(frozen=True, kw_only=True)
class Setup:
    """How a job is connected. `fanfold.run` documents the fields."""

    data: PathName | None = None
    input: Input = ""
    encoding: str | None = None
    output: TextSink | None = None
    printer: TextSink | None = None
    punch: TextSink | None = None
    record: bool = False
    carriage: Carriage = "render"
    units: Mapping[int, PathName] = field(default_factory=dict)
    files: PathName | None = "."
    clock: datetime | None = None
    max_steps: int | None = None
    strict: bool = False
    on_diagnostic: Callable[[Diagnostic], None] | None = None


@dataclass(frozen=True)
class _Recorder:
    keep: Callable[[str], None]
    stream: TextSink | None

    def write(self, text: str) -> None:
        self.keep(text)
        if self.stream:
            self.stream.write(text)

    def flush(self) -> None:
        if self.stream:
            self.stream.flush()


class Execution:
    """From connecting the devices to the result. The runs of a stream share one."""

    def __init__(self, setup: Setup, compiler: Compiler, program: Described) -> None:
        require_choice("carriage", setup.carriage, Carriage)
        require_encoding(setup.encoding)
        self._setup = setup
        self._compiler = compiler
        self._program = program
        self._diagnostics: list[Diagnostic] = []
        self._passages: list[Passage] = []
        self._typed: list[Typed] = []
        self._job: Job | None = None
        self._connected: Devices | None = None
        self._warned: set[tuple[Card | None, str]] = set()

    def report(self, diagnostic: Diagnostic) -> None:
        self._diagnostics.append(diagnostic)
        if self._setup.on_diagnostic:
            self._setup.on_diagnostic(diagnostic)

    def result(self, status: Status) -> RunResult:
        passages, typed = tuple(self._passages), tuple(self._typed)
        language, dialect = self._compiler.language, self._compiler.dialect_name
        diagnostics = tuple(self._diagnostics)
        job = self._job
        left = Variables(self._program, job.memory, job.card) if job else {}
        drawn = self._connected and not self._connected.drawing.is_blank
        drawing = self._connected.drawing.svg() if self._connected and drawn else ""
        return RunResult(
            status,
            diagnostics,
            language,
            passages,
            typed,
            dialect=dialect,
            variables=left,
            drawing=drawing,
        )

    def open(
        self,
        image: Image,
        own_data: Sequence[Card],
        memory: Memory | None = None,
        *,
        is_last: bool = True,
    ) -> Job:
        """Connect the devices, and load the program."""
        reader = self._reader(own_data, image.cards[-1])
        self._connected = self._connected or self._devices(reader)
        devices = replace(self._connected, reader=reader, steps_follow=not is_last)
        self._job = Job(image, devices, max_steps=self._setup.max_steps, memory=memory)
        return self._job

    def run(
        self,
        image: Image,
        own_data: Sequence[Card],
        engine: Callable[[Job], None],
        memory: Memory | None = None,
    ) -> RunResult:
        return self.result(self.step(image, own_data, engine, memory))

    def step(
        self,
        image: Image,
        own_data: Sequence[Card],
        engine: Callable[[Job], None],
        memory: Memory | None = None,
        *,
        program: Described | None = None,
        is_last: bool = True,
    ) -> Status:
        """One run of a stream. `program` is its own, if that is not the first's."""
        self._program = program or self._program
        try:
            self.open(image, own_data, memory, is_last=is_last).run(engine)
        except Fault as fault:
            self._report_fault(fault)
        except SourceError as error:
            self.report(error.diagnostic)
        except OSError as error:
            self._report_fault(Fault(cannot_write(error)))
        except KeyboardInterrupt:
            self._report_fault(Fault("interrupted"))
            return Status.INTERRUPTED
        else:
            return Status.DONE
        return Status.FAULT

    def run_transpiled(
        self,
        image: Image,
        own_data: Sequence[Card],
        program: Loaded,
        engine: Engine,
        on_compile: Callable[[str], None] | None,
    ) -> RunResult:
        drive = driver_of(program, engine, on_compile)
        return self.run(image, own_data, drive, program.new_memory(image.storage_size))

    def _outlet(self, stream: TextSink | None) -> Outlet:
        sink = stream if stream and not self._setup.record else _Recorder(self._keep, stream)
        return Outlet(sink, on_screen=isinstance(stream, io.IOBase) and stream.isatty())

    def _keep(self, text: str) -> None:
        self._passages.append(Passage(text, self._job.card if self._job else None))

    def _position(self) -> Position | None:
        card = self._job.card if self._job else None
        return Position(card, 0) if card else None

    def _tell_operator(self, text: str) -> None:
        self._flush()
        self.report(Diagnostic("note", text, self._position()))

    def _doubt(self, doubt: DataDoubt) -> None:
        field = Position(doubt.card, doubt.column, doubt.width)
        warning = Diagnostic("warning", doubt.message, field, doubt.mend)
        self._warn_once(warning, doubt.kind or doubt.message)

    def _lost_character(self, character: str) -> None:
        message = f"the {character!r} in column 1 is taken for carriage control, and is not printed"
        mend = "begin the format with a blank"
        self._warn_once(Diagnostic("warning", message, self._position(), mend), "column 1")

    def _warn_once(self, warning: Diagnostic, kind: str) -> None:
        """Once of each kind for each statement."""
        key = self._job.card if self._job else None, kind
        if key not in self._warned:
            self._warned.add(key)
            self.report(warning)

    def _flush(self) -> None:
        if self._job:
            self._job.system.devices.flush()

    def _report_fault(self, fault: Fault) -> None:
        if fault.data_card is None:
            self.report(Diagnostic("error", fault.message, self._position()))
        else:
            field = Position(fault.data_card, fault.column, fault.width)
            self.report(Diagnostic("error", fault.message, field))
            self.report(Diagnostic("note", "this statement was reading it", self._position()))
        if self._job and self._job.card and (program := self._program()):
            for note in calls_leading_to(self._job.card, program, self._job.memory):
                self.report(note)

    def _devices(self, reader: CardReader) -> Devices:
        setup = self._setup
        shared = self._outlet(setup.output)
        printer = self._outlet(setup.printer) if setup.printer else shared
        punch = self._outlet(setup.punch) if setup.punch else shared
        has_roles = self._compiler.dialect and self._compiler.dialect.has_unit_roles
        roles = {n: str(each) for n, each in setup.units.items() if has_roles and each in ROLES}
        return Devices(
            reader=reader,
            printer=Printer(
                printer,
                keep_control=setup.carriage == "keep",
                on_lost_character=self._lost_character if setup.strict else None,
            ),
            punch=printer if setup.punch is setup.printer else punch,
            terminal=shared,
            operator=self._tell_operator,
            read_cards=self._read_host_file,
            doubt=self._doubt,
            units={
                number: Path(path) for number, path in setup.units.items() if number not in roles
            },
            roles=roles,
            clock=setup.clock,
            folder=None if setup.files is None else Path(setup.files),
        )

    def _reader(self, own_data: Sequence[Card], last_of_deck: Card) -> CardReader:
        data = self._setup.data
        given = None if data is None else read_file(data, self._setup.encoding, self.report)
        if not any(card.text.strip() for card in own_data) and given is not None:
            as_it_is = self._compiler.has_terminal
            return CardReader(given if as_it_is else self._minding_blank_end(given))
        if not own_data:
            return CardReader(self._typed_cards(), typed=True)
        if given is not None:
            self.report(Diagnostic("warning", f"the deck has its own data, so {data} is not read"))
        ends_the_file = own_data[-1][:2] == last_of_deck[:2]
        return CardReader(self._minding_blank_end(own_data) if ends_the_file else own_data)

    def _minding_blank_end(self, cards: Sequence[Card]) -> Iterator[Card]:
        """A file's blank last line may be a period end-of-data card, or an editor's leftover."""
        end = len(cards)
        while end and not cards[end - 1].text.strip():
            end -= 1
        yield from cards[:end]
        if cards[end:]:
            message = "this blank card after the data is read as zeros"
            mend = "remove it, unless the program expects it"
            self.report(Diagnostic("warning", message, Position(cards[end], 0), mend))
        yield from cards[end:]

    def _typed_cards(self) -> Iterator[Card]:
        for card in self._input_cards():
            if self._setup.record or self._setup.output is None:
                self._typed.append(Typed(card.text, len(self._passages)))
            yield card

    def _input_cards(self) -> Iterator[Card]:
        """Output is flushed before a wait, so that whoever types the next line sees the prompt."""
        given = self._setup.input
        lines = io.BytesIO(given) if isinstance(given, bytes) else given
        if isinstance(lines, str):
            yield from split_cards(lines, "input")
        elif is_stream(lines):
            if lines.isatty() and not self._compiler.has_terminal:
                self._tell_operator("there are no data cards, so type them; Ctrl-D ends them")
            encoding = self._setup.encoding
            yield from stream_cards(lines, "standard input", encoding, self._flush, self.report)
        else:
            may_wait = not isinstance(lines, Sequence)
            if may_wait:
                self._flush()
            for number, line in enumerate(lines, 1):
                yield Card("input", number, str(line).rstrip("\r\n"))
                if may_wait:
                    self._flush()

    def _read_host_file(self, path: Path) -> list[Card]:
        try:
            return read_file(path, self._setup.encoding, self.report)
        except (UsageError, SourceError) as error:
            raise Fault(str(error)) from error
