"""The flat program being built: where it has got to, its labels, and its own storage."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ir import nodes as flat
from ir.builder import Builder
from ir.diagnostics import SourceError
from ir.nodes import Expr
from ir.raised import nodes, types
from runtime.memory import LARGEST_STORAGE, Cell

_Made = TypeVar("_Made")


class Code(Builder):
    def __init__(self, program: nodes.Program) -> None:
        super().__init__()
        self.program = program
        self.link = program.link
        self.unit = program.machine.word.unit
        """The bytes from one address to the next."""
        self.storage_size = program.storage_size
        self.routine = program.routines[0]
        self.origin = nodes.Origin(())
        self.scopes: dict[nodes.Routine, flat.Scope] = defaultdict(flat.Scope)
        self.call_sites: dict[int, flat.CallSite] = {}
        self._cells: dict[Hashable, flat.Symbol] = {}
        self._labels: dict[nodes.Label | nodes.Entry, flat.Label] = {}

    def begin(self, origin: nodes.Origin) -> None:
        if origin is not self.origin:
            self.origin, self.scope = origin, self.scopes[self.routine]
            self.statement(origin.cards, resumed=origin.resumed)

    def resume(self, origin: nodes.Origin) -> None:
        """Come back to a statement, as to a loop's head after its body."""
        if origin is not self.origin:
            self.origin, self.scope = origin, self.scopes[self.routine]
            self.statement(origin.cards, resumed=True)

    def label(self, place: nodes.Label | nodes.Entry) -> flat.Label:
        if place not in self._labels:
            self._labels[place] = flat.Label(place.name)
        return self._labels[place]

    def return_point(self, name: str, callee: nodes.Routine | None, rise: int = 0) -> flat.Label:
        """A new label, for the call that is being made to come back to. See `CallSite`."""
        back, scopes = flat.Label(f"after_{name}"), self.scopes
        called = scopes[callee] if callee else None
        site = flat.CallSite(scopes[self.routine], self.origin.cards[0], called, rise)
        self.call_sites[self.entry(back).value] = site
        return back

    def join(self, label: flat.Label) -> None:
        """Place a label that is not to pass for the head of the last statement, an empty one."""
        last = next(each for each in reversed(self._body) if not isinstance(each, flat.Place))
        if isinstance(last, flat.Statement) and not last.resumed:
            self.statement(last.cards, resumed=True)
        self.place(label)

    @property
    def is_reached(self) -> bool:
        """Whether control can run on to the next instruction."""
        return not isinstance(self._body[-1], flat.Jump | flat.JumpTo | flat.Halt)

    @contextmanager
    def only_if(self, condition: Expr) -> Iterator[None]:
        skip = flat.Label("skip")
        self.jump_unless(condition, skip)
        yield
        self.place(skip)

    @contextmanager
    def aside(self) -> Iterator[list[flat.Instruction]]:
        """What is emitted meanwhile goes to the list that is given, and not into the program."""
        kept = self._body, self._temps
        self._body = []
        try:
            yield self._body
        finally:
            self._body, self._temps = kept

    def guarded(self, condition: Expr, make: Callable[[], _Made]) -> tuple[Expr, _Made]:
        """The temporaries that `make` sets are evaluated only if the condition holds."""
        start = len(self._body)
        made = make()
        steps = self._body[start:]
        del self._body[start:]
        condition = self.let(condition) if steps else condition
        for step in steps:
            assert isinstance(step, flat.Let)
            self.emit(flat.Let(step.temp, flat.Choose(condition, step.value, flat.Const(0))))
        return condition, made

    def held(self, word: Expr) -> Expr:
        """The word in a form that can be used twice. Reading a scalar again costs nothing."""
        if isinstance(word, flat.Load) and isinstance(word.address, flat.Symbol):
            return word
        return self.let(word)

    def allocate(self, size: int) -> int:
        """The address of so many new bytes, on a boundary that suits them."""
        start = self.storage_size + -self.storage_size % max(min(size & -size, 8), self.unit)
        self.storage_size = start + size
        if self.storage_size > LARGEST_STORAGE:
            message = f"the program needs more than the {LARGEST_STORAGE >> 20} MB of storage"
            raise SourceError(message, None)
        return start // self.unit

    def cell(self, key: Hashable, name: str, scope: str = "", size: int = 0) -> flat.Symbol:
        """Storage of the compiler's own, the same for the same key. It holds a link by default."""
        if key not in self._cells:
            self._cells[key] = flat.Symbol(name, self.allocate(size or self.link.size), scope)
        return self._cells[key]

    def fill(self, type_: types.Type, address: int, words: Sequence[int], repeat: int = 1) -> None:
        """Preset a variable's cells, from the element at this address on."""
        descends = isinstance(type_, types.Array) and (type_.dimensions[0].stride or 0) < 0
        cell = self.cell_of(type_)
        if descends:
            address -= (len(words) * repeat - 1) * cell.size // self.unit
        self.preset(cell, address, words[::-1] if descends else words, repeat)

    def cell_of(self, type_: types.Type) -> Cell:
        """Of a scalar, of a part of a complex number, or of an array's elements."""
        if isinstance(type_, types.Scalar):
            return type_.cell
        if isinstance(type_, types.Array):
            return self.cell_of(type_.element)
        return type_.part.cell if isinstance(type_, types.Complex) else self.link
