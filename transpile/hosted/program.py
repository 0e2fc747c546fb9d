"""What a module of plain Python declares itself with: its types, records, verbs and routines."""

import importlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from math import prod
from types import CodeType
from typing import Any, Literal, TypeVar

from runtime.cards import Card
from runtime.heap import Plan
from runtime.job import Image, Job
from runtime.machine import Machine
from runtime.memory import Cell
from runtime.numbers import Function, Operation
from runtime.system import Arithmetic
from transpile.hosted.complex_numbers import Complex
from transpile.hosted.contract import END_OF_ROUTINES, GAP, digest_of_text
from transpile.hosted.counting import do
from transpile.hosted.entries import Entry, Routines
from transpile.hosted.library import Library, MachineFunction, MachineOperation, text_words
from transpile.hosted.numbers import Real, Scalar, SignedMagnitude
from transpile.hosted.places import Array, Elements, Limits, Place, Record, Shape
from transpile.hosted.running import Runner
from transpile.hosted.services import Services, Verb
from transpile.hosted.sets import SetOf
from transpile.hosted.storage import Storage

_STACK_BYTES = 4 << 20
_BOX = 64

_Function = TypeVar("_Function", bound=Callable[..., Any])


@cache
def _operation(path: str) -> Operation:
    module, _, name = path.rpartition(".")
    found: Operation = getattr(importlib.import_module(module), name)
    return found


class Program:
    """Nothing here looks for an operation or a service until it is used."""

    def __init__(
        self,
        machine: Machine,
        arithmetic: Arithmetic,
        *,
        storage: int,
        downward: bool,
        windows: int,
        stack: int | None,
    ) -> None:
        unit = machine.word.unit
        self._stack = range(storage + _BOX, storage + _BOX + (stack or _STACK_BYTES) // unit)
        self.storage = Storage(machine, arithmetic, self._stack.stop * unit, -1 if downward else 1)
        self.storage.windows = windows
        signed = machine.integers.signed
        self.integer = (
            SignedMagnitude(self.storage) if signed else Scalar(self.storage, machine.word)
        )
        self.system = Services(self.integer, storage)
        self.library = Library(self.integer, self._stack)
        self.library.service = self.system.request
        self.runner = Runner(self.storage)
        self.routines = Routines(self.runner, self.library)
        self.array = cache(self._array)
        self.deck: list[Card] = []
        self._formats: list[str] = []
        self._presets: list[Callable[[], None]] = []
        self._is_fresh = True

    # Types and storage.

    def real(self, size: int) -> Real:
        return Real(self.storage, self.storage.machine.reals(size, self.storage.arithmetic))

    def complex(self, part: Real) -> Complex:
        return Complex(part)

    def scalar(
        self, size: int, *, signed: bool, order: Literal["big", "little", "pdp"], true_bits: int = 0
    ) -> Scalar:
        return Scalar(self.storage, Cell("cell", size, signed, order, self.storage.unit), true_bits)

    def set(self, low: int, size: int) -> SetOf:
        return SetOf(self.storage, low, size)

    def _array(
        self, element: Shape, *extents: int, skipped: int = 0, checked_from: int | None = None
    ) -> Array:
        """By columns, or where arrays run downward by rows."""
        step = element.size * self.storage.direction
        spans = [prod(extents[:n] if step > 0 else extents[n + 1 :]) for n in range(len(extents))]
        limits = (
            None if checked_from is None else Limits(checked_from, checked_from + extents[0] - 1)
        )
        return Array(element, extents, [each * step for each in spans], skipped * step, limits)

    def record(self, size: int, /, **fields: tuple[Shape, int]) -> Record:
        """Each field has its type and its offset."""
        return Record(self.storage, size, fields)

    def stored(self, shape: Shape, address: int) -> Any:
        return shape.load(address)

    def static(self, /, **fields: tuple[Shape, int]) -> Place:
        """Each field has its type and its address."""
        return Place(self.record(0, **fields), 0)

    def data(
        self, place: Elements, values: Sequence[Any] | str, *, start: int = 0, repeat: int = 1
    ) -> None:
        """What an array holds when a run begins, from its element `start` in storage on."""
        self._presets.append(partial(self._fill, place, values, start, repeat))

    def constant(self, shape: Array, address: int, values: Sequence[int] | str) -> Elements:
        assert isinstance(shape.element, Scalar)
        length = shape.extents[0] * self.storage.machine.characters_in(shape.element.cell)
        self.data(shape.load(address), values.ljust(length) if isinstance(values, str) else values)
        return shape.load(address)

    def _fill(self, place: Elements, values: Sequence[Any] | str, start: int, repeat: int) -> None:
        kind, storage = place.element, self.storage
        if isinstance(kind, Complex):
            parts = [part for each in map(kind, values) for part in (each.real, each.imag)]
            return self._fill(place.view(kind.part), parts, 2 * start, repeat)
        assert isinstance(kind, Scalar)
        words = (
            text_words(storage, values, kind.cell)
            if isinstance(values, str)
            else [*map(kind.to_word, values)]
        )
        for number, word in enumerate([*words] * repeat, start):
            address = place.address + number * kind.size * storage.direction
            cells = kind.reals.stored(word) if isinstance(kind, Real) else (word,)
            for offset, content in enumerate(cells):
                storage.store(kind.cell, address + offset * kind.size // 2, content)

    # Functions and statements.

    def words(self, names: str) -> Any:
        found = [do if name == "do" else getattr(self.library, name) for name in names.split()]
        return found if found[1:] else found[0]

    def function(self, name: str) -> MachineFunction:
        return MachineFunction(self.integer, Function(name))

    def operation(self, path: str) -> MachineOperation:
        return MachineOperation(self.integer, partial(_operation, path))

    def format(self, text: str) -> int:
        self._formats.append(text)
        return -len(self._formats)

    def verb(
        self, begin: Sequence[str | int], leading: int, end: str | None, items: Sequence[Any]
    ) -> Verb:
        return Verb(self.system, tuple(begin), leading, end, items)

    def njit(self, function: _Function) -> _Function:
        """The routine stays as it is. All are compiled together, if a run proves long."""
        self.routines.functions[function.__name__] = function
        self.runner.scope = function.__globals__
        return function

    # The rest of the module.

    def cards(self, file: str, cards: Sequence[tuple[int, str]]) -> None:
        for number, text in cards:
            self.deck.append(Card(file, number, text, len(self.deck) + 1))

    def load(
        self,
        *,
        main: str | None,
        settings: Mapping[str, Any],
        strings: Sequence[str],
        heap: Sequence[int] | None,
        checks: Sequence[str | None],
        variables_end: int,
        holes: Sequence[int],
        lines: Sequence[int],
        digest: str,
        data: Sequence[tuple[str, int, str, int]],
    ) -> None:
        """`holes` has addresses and lengths in turn, and `lines` cards and numbers of lines."""
        self.main_entry = Entry(self.routines, main, f"{main}()") if main else None
        self.own_data = [Card(*card) for card in data]
        self._settings, self._tables, self._heap, self._checks = settings, strings, heap, checks
        self._digest = digest
        self._cards = [card for card, count in _pairs(lines) for _ in range(count)]
        for start, length in (*_pairs(holes), (variables_end, GAP)):
            self.storage.holes[start : start + length] = b"\1" * length

    @property
    def is_edited(self) -> bool:
        text = self.routines.text
        return (
            text is not None and digest_of_text(text.partition(END_OF_ROUTINES)[0]) != self._digest
        )

    def image(self) -> Image:
        """Makes storage ready for a job."""
        storage, (check_subscript, check_pointer) = self.storage, self._checks
        storage.heap = Plan(*self._heap) if self._heap else None
        storage.check_subscript = (
            _operation(check_subscript) if check_subscript else storage.check_subscript
        )
        storage.check_pointer = _operation(check_pointer) if check_pointer else None
        contents = storage.memory.storage
        if not self._is_fresh:
            contents[:] = bytes(len(contents))
        self._is_fresh = False
        for preset in self._presets:
            preset()
        cards = [] if self.is_edited else self._cards
        self.runner.card_at = lambda line: cards[line - 1] if 0 < line <= len(cards) else 0
        found = (
            text
            for each in self.routines.functions.values()
            for text in _strings(each.__code__.co_consts[1:])
        )
        self.system.strings = {text: number for number, text in enumerate(dict.fromkeys(found))}
        settings = {"arithmetic": storage.arithmetic, **self._settings}
        settings |= {table: list(self.system.strings) for table in self._tables}
        settings |= {"formats": self._formats} if self._formats else {}
        return Image(storage.machine.system, settings, len(contents), (), tuple(self.deck))

    def drive(self, job: Job, entry: Entry, engine: str, extent: int | None = None) -> float:
        self.system.job = job
        return self.runner.run(job, entry, engine, extent)


def _pairs(numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    return zip(numbers[::2], numbers[1::2], strict=True)


def _strings(constants: Sequence[object]) -> Iterator[str]:
    for each in constants:
        if isinstance(each, str):
            yield each
        elif isinstance(each, tuple | CodeType):
            yield from _strings(each if isinstance(each, tuple) else each.co_consts)
