"""What a module written by `fanfold transpile` imports. Such modules must work in every release.

A module's functions call operations and services that are not public and may change. So a module
records the run-time that it was written for, and carries its deck: under any other run-time, the
deck is translated afresh. Only the methods of `Module` have to stay as they are.
"""

import importlib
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
from fanfold.results import RunResult, Status
from ir.diagnostics import Diagnostic
from ir.nodes import Program
from languages import LanguageName
from runtime.cards import Card
from runtime.job import Image
from runtime.memory import Cell, Preset
from runtime.system import Arithmetic, Settings
from transpile.fingerprint import runtime_fingerprint
from transpile.loaded import Loaded, Region, RegionFunction

_RETRANSLATED = Diagnostic(
    "note",
    "another release of fanfold wrote this module, so its deck is translated afresh; "
    "any change made to its functions has no effect",
)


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
        setup = Setup(**connections)
        if self._current and engine != "interp":
            compiler = Compiler.named(self._language, self._dialect)
            return Execution(setup, compiler, self._compiled).run_transpiled(
                self._image, self._data, self._loaded, engine, on_compile
            )
        notes = () if self._current else (_RETRANSLATED,)
        if notes and setup.on_diagnostic:
            setup.on_diagnostic(_RETRANSLATED)
        result = api.run(
            Deck(tuple(self._cards)),
            language=self._language,
            dialect=self._dialect,
            arithmetic=self._arithmetic,
            engine=engine,
            on_compile=on_compile,
            **connections,
        )
        return replace(result, diagnostics=notes + result.diagnostics)

    def _compiled(self) -> Program | None:
        """Only a fault's calls and a result's variables need the deck compiled."""
        deck = Deck(tuple(self._cards))
        return compile_deck(deck, self._language, self._dialect, self._arithmetic)[1].program

    def main(self) -> NoReturn:
        @click.command(
            help="Run the transpiled program, as `fanfold run` runs its deck.",
            context_settings={"help_option_names": ["-h", "--help"]},
        )
        @options.engine
        @options.devices
        def command(**choices: Any) -> Status:
            return run_connected(self.run, **choices).status

        run_command(command)
