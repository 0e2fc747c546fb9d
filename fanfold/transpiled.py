"""What a module written by `fanfold transpile` imports. Such modules must work in every release.

A module's functions call operations and services that are not public and may change. So a module
records the run-time that it was written for, and carries its deck: under any other run-time, the
deck is translated afresh. Only the methods of `Module`, and those by which a `Port`
is declared, have to stay as they are.
"""

import importlib
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Literal, NoReturn

import click

from fanfold.cli import options
from fanfold.cli.connections import run_connected
from fanfold.cli.console import run_command
from fanfold.jobs import api
from fanfold.jobs.compiling import Compiler, compile_deck
from fanfold.jobs.deck import Deck, require_choice
from fanfold.jobs.execution import Engine, Execution, Setup
from fanfold.results import RunResult, Status, UsageError
from ir.diagnostics import Diagnostic
from ir.nodes import Program
from languages import LanguageName
from runtime.cards import Card
from runtime.job import Image, Job
from runtime.memory import Cell, Preset
from runtime.system import Arithmetic, Settings
from transpile.fingerprint import runtime_fingerprint
from transpile.loaded import Loaded, Region, RegionFunction

_RETRANSLATED = Diagnostic(
    "note",
    "another release of fanfold wrote this module, so its deck is translated afresh; "
    "any change made to its functions has no effect",
)
_EDITED_EARLIER = Diagnostic(
    "note",
    "another release of fanfold wrote this module; it has been changed, so it runs as it stands",
)
_BY_CARD = ("trace", "watch", "strict")


class Module:
    def __init__(
        self,
        language: LanguageName,
        arithmetic: Arithmetic,
        *,
        runtime: str,
        dialect: str | None = None,
    ) -> None:
        self._language: LanguageName = language
        self._dialect = dialect
        self._arithmetic: Arithmetic = arithmetic
        self._current = runtime == runtime_fingerprint()
        self._cells: dict[str, Cell] = {}
        self._regions: list[Region] = []
        self._presets: list[Preset] = []
        self._cards: list[Card] = []

    def cell(
        self,
        name: str,
        *,
        size: int,
        signed: bool,
        order: Literal["big", "little", "pdp"],
        unit: int,
    ) -> None:
        self._cells[name] = Cell(name, size, signed, order, unit)

    def operation(self, module: str, name: str) -> Any:
        return getattr(importlib.import_module(module), name) if self._current else None

    def region(self, *labels: int) -> Callable[[RegionFunction], RegionFunction]:
        def register(function: RegionFunction) -> RegionFunction:
            self._regions.append(Region(function.__name__, labels, lambda: function))
            return function

        return register

    def preset(self, cell: str, address: int, values: Sequence[int], *, repeat: int = 1) -> None:
        self._presets.append(Preset(self._cells[cell], address, tuple(values), repeat))

    def cards(self, file: str, cards: Sequence[tuple[int, str]]) -> None:
        for number, text in cards:
            self._cards.append(Card(file, number, text, len(self._cards) + 1))

    def load(
        self,
        *,
        system: tuple[str, str],
        storage_size: int,
        start: int,
        settings: Settings,
        data: Sequence[tuple[str, int, str, int]],
    ) -> None:
        presets, cards = tuple(self._presets), tuple(self._cards)
        self._image = Image(self.operation(*system), settings, storage_size, presets, cards)
        self._loaded = Loaded(self._regions, self._cells, start)
        self._data = [Card(*card) for card in data]

    def run(
        self,
        *,
        engine: Engine = "auto",
        on_compile: Callable[[str], None] | None = None,
        **connections: Any,
    ) -> RunResult:
        """Run the program. Takes the options of `fanfold.run` for data, devices and limits."""
        require_choice("engine", engine, Engine)
        compiler = Compiler.named(self._language, self._dialect)
        if self._current and engine != "interp":
            return Execution(Setup(**connections), compiler, self._compiled).run_transpiled(
                self._image, self._data, self._loaded, engine, on_compile
            )
        notes = () if self._current else (_RETRANSLATED,)
        options = {"engine": engine, "on_compile": on_compile, **connections}
        return _run_deck(self._cards, compiler, self._arithmetic, notes, options)

    def _compiled(self) -> Program | None:
        """Only a fault's calls and a result's variables need the deck compiled."""
        deck = Deck(tuple(self._cards))
        return compile_deck(deck, self._language, self._dialect, self._arithmetic)[1].program

    def main(self) -> NoReturn:
        _as_command(self.run)


class Port:
    """What a module of plain Python declares itself to. Its other methods are `Program`'s."""

    def __init__(
        self,
        language: LanguageName,
        arithmetic: Arithmetic,
        *,
        dialect: str,
        storage: int,
        format: int,
        runtime: str,
        downward: bool = False,
        windows: int = 0,
        stack: int | None = None,
    ) -> None:
        from transpile.hosted.contract import FORMAT
        from transpile.hosted.program import Program as Declarations

        if format > FORMAT:
            raise UsageError("a later release of fanfold wrote this module")
        self._compiler, self._arithmetic = Compiler.named(language, dialect), arithmetic
        assert self._compiler.dialect
        self._current = runtime == runtime_fingerprint()
        self._lock = threading.Lock()
        machine = self._compiler.dialect.machine
        self._program = Declarations(
            machine, arithmetic, storage=storage, downward=downward, windows=windows, stack=stack
        )

    def __getattr__(self, name: str) -> Any:
        return getattr(self._program, name)

    def run(
        self,
        *,
        engine: Engine = "auto",
        on_compile: Callable[[str], None] | None = None,
        **connections: Any,
    ) -> RunResult:
        """Run the program. Takes the options of `fanfold.run` that do not go to the compiler."""
        require_choice("engine", engine, Engine)
        program, entry = self._program, self._program.main_entry
        if entry is None:
            raise UsageError("this module has no main program; fanfold.load calls its routines")
        by_card = connections.get("max_steps") is not None or any(map(connections.get, _BY_CARD))
        if by_card and program.is_edited:
            raise UsageError(
                "steps, traces and checks go by the deck, and the text has been changed"
            )
        if by_card or not (self._current or program.is_edited):
            notes = () if self._current else (_RETRANSLATED,)
            options = {"engine": engine, "on_compile": on_compile, **connections}
            return _run_deck(program.deck, self._compiler, self._arithmetic, notes, options)
        setup = Setup(
            **{name: value for name, value in connections.items() if name not in _BY_CARD}
        )
        execution = Execution(setup, self._compiler, lambda: None)
        if not self._current:
            execution.report(_EDITED_EARLIER)
        with self._lock:
            program.routines.on_compile = on_compile
            program.routines.on_failure = lambda reason: execution.report(
                Diagnostic("note", f"the program goes on uncompiled, since {reason}")
            )

            def drive(job: Job) -> None:
                program.drive(job, entry, engine)

            return execution.run(program.image(), program.own_data, drive, program.storage.memory)

    def main(self) -> NoReturn:
        _as_command(self.run)


def _run_deck(
    cards: Sequence[Card],
    compiler: Compiler,
    arithmetic: Arithmetic,
    notes: tuple[Diagnostic, ...],
    options: dict[str, Any],
) -> RunResult:
    for note in notes if options.get("on_diagnostic") else ():
        options["on_diagnostic"](note)
    language, dialect = compiler.language, compiler.dialect_name
    deck = Deck(tuple(cards))
    result = api.run(deck, language=language, dialect=dialect, arithmetic=arithmetic, **options)
    return replace(result, diagnostics=notes + result.diagnostics)


def _as_command(run: Callable[..., RunResult]) -> NoReturn:
    @click.command(
        help="Run the transpiled program, as `fanfold run` runs its deck.",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    @options.engine
    @options.devices
    def command(**choices: Any) -> Status:
        return run_connected(run, **choices).status

    run_command(command)
