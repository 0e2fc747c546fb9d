"""Runs a job as machine code. A piece gets quick code when first entered, and better once hot."""

from array import array
from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple, NoReturn

import llvmlite.binding as llvm

from ir.nodes import Label, Program
from runtime.job import FUEL, STEPS_BETWEEN_FLUSHES, Job, stray_transfer
from transpile.cache import read_entry, trim_cache, write_entry
from transpile.direct.assembly import WORK, Link, Method, Pointer
from transpile.direct.layout import Layout, Piece
from transpile.direct.library import Library
from transpile.direct.writer import FUNCTION, Written, write
from transpile.interrupts import keeping_interrupts
from transpile.native import building, support
from transpile.native.host import processor
from transpile.native.loader import Loader
from transpile.native.request import MachineCode, key_of

_HOT = 100_000
"""How often a piece's instructions must have run, on average, for it to be optimised."""
_OVERHEAD = 150
"""What optimising the smallest piece costs, counted in instructions."""
_SECONDS_BETWEEN_REVIEWS = 0.004
_LARGEST_COPIED_OPERATION = 10_000
"""In bytes of bitcode. Arithmetic is smaller, and most of a function library is larger."""


class _Quick(NamedTuple):
    """A piece that runs as quick code."""

    links: "array[int]"
    mark: str
    """The key of an empty entry in the cache, which tells a later run that the piece was hot."""


class DirectEngine:
    @keeping_interrupts()
    def __init__(
        self, program: Program, library: Library, job: Job, on_compile: Callable[[str], None] | None
    ) -> None:
        self._layout = Layout(program)
        self._library = library
        self._job = job
        self._on_compile = on_compile
        self._labels = {number: label for label, number in self._layout.numbers.items()}
        self._loader = Loader(job, [0, *self._labels])
        self._loaded: set[Piece] = set()
        self._quick: dict[Piece, _Quick] = {}
        self._kept: list[object] = []
        """What machine code has pointers to."""
        self._cache_grew = False
        self._loader.link(self._cached(key_of("serve", processor()), _build_serve))

    def run(self, label: Label) -> NoReturn:
        """From the start or a counted label, until `Finished` or `Fault` is raised."""
        job, layout, number = self._job, self._layout, self._layout.numbers[label]
        job.on_poll, job.steps_between_polls = None, STEPS_BETWEEN_FLUSHES
        next_review = 0.0
        try:
            while number in self._labels:
                label = self._labels[number]
                if job.registers[FUEL] < 0:
                    job.refuel(number, layout.serials[label])
                    # The step is counted again when the label is entered.
                    job.registers[FUEL] += 1
                if layout.homes[label] not in self._loaded:
                    self._load(layout.homes[label])
                if perf_counter() >= next_review:
                    self._review()
                    next_review = perf_counter() + _SECONDS_BETWEEN_REVIEWS
                number = self._loader.run(number)
            raise stray_transfer()
        finally:
            if self._cache_grew:
                trim_cache()

    @keeping_interrupts()
    def _load(self, piece: Piece) -> None:
        self._loaded.add(piece)
        written, key = self._write(piece, hot=False)
        mark = key_of("was hot", key)
        if read_entry(mark) is not None:
            better, its_key = self._write(piece, hot=True)
            if stored := read_entry(its_key):
                self._install(piece, better, MachineCode.from_bytes(stored))
                return
        code = self._cached(key, lambda: self._build(written, key, hot=False))
        self._quick[piece] = _Quick(self._install(piece, written, code), mark)

    def _review(self) -> None:
        for piece, quick in list(self._quick.items()):
            if quick.links[WORK] >= _HOT * (len(piece.lines) + _OVERHEAD):
                self._optimise(piece)

    @keeping_interrupts()
    def _optimise(self, piece: Piece) -> None:
        written, key = self._write(piece, hot=True)

        def build() -> MachineCode:
            if self._on_compile:
                self._on_compile(piece.name)
            return self._build(written, key, hot=True)

        self._install(piece, written, self._cached(key, build))
        write_entry(self._quick.pop(piece).mark, b"")

    def _write(self, piece: Piece, *, hot: bool) -> tuple[Written, str]:
        written = write(self._layout, piece, self._job, hot=hot)
        return written, key_of(hot, processor(), written.text)

    def _cached(self, key: str, build: Callable[[], MachineCode]) -> MachineCode:
        if stored := read_entry(key):
            return MachineCode.from_bytes(stored)
        code = build()
        write_entry(key, code.to_bytes())
        self._cache_grew = True
        return code

    def _build(self, written: Written, key: str, *, hot: bool) -> MachineCode:
        module, symbol = building.parsed(written.text), f"piece_{key}"
        module.get_function(FUNCTION).name = symbol
        if hot:
            bitcodes = (self._library[operation].bitcode for operation in written.operations)
            small = (each for each in bitcodes if len(each) <= _LARGEST_COPIED_OPERATION)
            building.link(module, map(llvm.parse_bitcode, small))
            # Level 2 takes half as long again, for code that runs no faster.
            building.optimise(module, symbol, level=1)
        return building.machine_code(module, symbol, quickly=not hot)

    def _install(self, piece: Piece, written: Written, code: MachineCode) -> "array[int]":
        for operation in written.operations:
            self._loader.link(self._library[operation].code)
        function, links = self._loader.link(code), array("q", map(self._resolve, written.links))
        self._kept.append(links)
        for door, label in enumerate(piece.doors):
            self._loader.route(self._layout.numbers[label], function, door, links.buffer_info()[0])
        return links

    def _resolve(self, link: Link) -> int:
        if isinstance(link, Pointer):
            return self._loader.storage_address + link.offset
        if isinstance(link, Method):
            self._kept.append(getattr(self._job if link.of_job else self._job.system, link.name))
            return id(self._kept[-1])
        return link


def _build_serve() -> MachineCode:
    module = building.with_support([llvm.parse_assembly(support.SERVE)])
    building.optimise(module, "fanfold_serve")
    return building.machine_code(module, "fanfold_serve")
