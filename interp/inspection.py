"""What a debugger shows when a program stops: the calls in progress, their variables, the heap.

A snapshot is plain data, which can be pickled or written as JSON. Its size is bounded.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from interp.data import Datum, Reader, is_leaf, is_string
from interp.strict import TrackedMemory
from ir.nodes import Scope, Symbols
from ir.raised import types
from ir.unwinding import Activation
from runtime.cards import Card
from runtime.job import Job
from runtime.numbers import Layout

MOST_FRAMES = 30
MOST_VARIABLES = 300
"""Of one routine."""
MOST_PARTS = 500
"""Of one variable, at all depths."""
MOST_NODES = 100
_MOST_IN_ALL = 20_000
_LONGEST_STRING = 500


class Shown(NamedTuple):
    """A variable, a part of one, or a node of the heap."""

    name: str
    """In full: `A(1,3)`, `spot.x`, `#2.next`."""
    type: str
    text: str
    """The value; empty for an array or a record, and `UNSET` for what was never given one."""
    changed: bool = False
    """Since the last snapshot."""
    word: int = 0
    layout: Layout | None = None
    """How `word` is divided; None if the value is not one word."""
    is_number: bool = False
    points_to: str | None = None
    """The name of a node of the heap."""
    parts: tuple["Shown", ...] = ()
    left_out: int = 0
    """The parts that come after those."""
    block: str | None = None
    """The COMMON block of a variable; empty for blank COMMON."""
    is_parameter: bool = False


UNSET = "not set"


class Frame(NamedTuple):
    routine: str
    card: int
    """The number of the card that it has got to, and its place in the deck."""
    serial: int
    variables: tuple[Shown, ...]
    left_out: int


class Snapshot(NamedTuple):
    frames: tuple[Frame, ...]
    """The innermost first, and the main program last."""
    frames_left_out: int
    """Those that come before the last."""
    heap: tuple[Shown, ...]
    """What the variables' pointers lead to, the nearest first."""
    more_heap: bool


class Describer(Reader):
    """Writes values as their language does."""

    def __init__(self, symbols: Symbols, job: Job) -> None:
        super().__init__(symbols, job.memory)
        self._show = job.system.show
        self._node_names: dict[int, str] = {}

    def node_name(self, node: Datum) -> str:
        """The nodes of the heap are numbered in the order in which they are first seen."""
        return self._node_names.setdefault(node.address, f"#{len(self._node_names) + 1}")

    def is_set(self, datum: Datum) -> bool:
        """Only tracked memory can tell that it is not."""
        return not isinstance(self.memory, TrackedMemory) or self.memory.is_set(*self.span(datum))

    def text(self, leaf: Datum) -> str:
        type_ = leaf.type
        if is_string(type_):
            codes = (self.word(each) for each in islice(self.parts(leaf), _LONGEST_STRING))
            glyphs = "".join(each if each.isprintable() else "?" for each in self.characters(codes))
            return "'" + glyphs.replace("'", "''") + "'" + "..." * (self.count(leaf) > len(glyphs))
        match type_:
            case types.Complex():
                return "({}, {})".format(*map(self.text, self.halves(leaf)))
            case types.Set():
                return f"[{', '.join(self._ranges(type_.base, self.members(leaf)))}]"
            case types.Pointer():
                node = self.referent(leaf)
                return f"^{self.node_name(node)}" if node else "stray" if self.word(leaf) else "nil"
            case types.Enumeration() | types.Character():
                return self.ordinal(type_, self.word(leaf))
            case types.Scalar():
                return self._show(types.kind_of(type_), self.word(leaf))
        return "a file" if isinstance(type_, types.File) else "a routine"

    def _ranges(self, base: types.Type | None, members: Sequence[int]) -> Iterator[str]:
        for _, run in groupby(enumerate(members), lambda each: each[1] - each[0]):
            names = [self.ordinal(base, member) for _, member in run]
            yield from [f"{names[0]}..{names[-1]}"] if len(names) > 2 else names


class Inspector(Describer):
    """Give the job an `interp.strict.TrackedMemory`, and it tells which variables are not set."""

    def __init__(self, symbols: Symbols, job: Job) -> None:
        super().__init__(symbols, job)
        self._last_texts: dict[tuple[int, str], str] = {}
        self._texts: dict[tuple[int, str], str] = {}
        self._nodes: dict[int, Datum] = {}
        self._unvisited: deque[Datum] = deque()
        self._room = 0

    def snapshot(self, scope: Scope | None, card: Card) -> Snapshot:
        """Without a scope it shows the main program."""
        self._last_texts, self._texts = self._texts, {}
        self._nodes.clear()
        self._unvisited.clear()
        active, main = list(self.activations(scope, card)), self.symbols.scopes[0]
        if not active or active[-1].scope is not main:
            active.append(Activation(main, card, 0))
        kept = [*active[:-1][: MOST_FRAMES - 1], active[-1]]
        frames = tuple(map(self._frame, kept))
        heap: list[Shown] = []
        while self._unvisited and len(heap) < MOST_NODES:
            heap.append(self._whole(self._unvisited.popleft()))
        return Snapshot(frames, len(active) - len(kept), tuple(heap), bool(self._unvisited))

    def _frame(self, activation: Activation) -> Frame:
        scope, card, frame = activation
        shown = tuple(
            self._whole(datum)._replace(block=each.block, is_parameter=each.is_parameter)
            for each in scope.variables[:MOST_VARIABLES]
            if (datum := self.variable(each, frame))
        )
        left_out = max(len(scope.variables) - MOST_VARIABLES, 0)
        return Frame(scope.name, card.number, card.serial, shown, left_out)

    def _whole(self, datum: Datum) -> Shown:
        self._room = min(MOST_PARTS, _MOST_IN_ALL - len(self._texts))
        return self._shown(datum)

    def _shown(self, datum: Datum) -> Shown:
        name, type_ = datum.name, datum.type
        if is_leaf(type_):
            return self._leaf(datum)
        parts = []
        for part in self.parts(datum):
            if self._room <= 0:
                break
            self._room -= 1
            parts.append(self._shown(part))
        count = self.count(datum) if datum.extents else len([*self.fields(datum)])
        changed = any(each.changed for each in parts)
        title = self._title(datum)
        return Shown(name, title, "", changed, parts=tuple(parts), left_out=count - len(parts))

    def _title(self, datum: Datum) -> str:
        extents: list[int] = []
        while isinstance(datum.type, types.Array) and not is_string(datum.type):
            extents += datum.extents
            datum = self.element(datum, 0)
        return f"{' x '.join(map(str, extents))} of " * bool(extents) + datum.type.name

    def _leaf(self, leaf: Datum) -> Shown:
        type_, key, is_set = leaf.type, (leaf.address, leaf.name), self.is_set(leaf)
        has_value = not isinstance(type_, types.File)
        text = self._texts[key] = UNSET if has_value and not is_set else self.text(leaf)
        shown = Shown(leaf.name, type_.name, text, self._last_texts.get(key, text) != text)
        if is_set and isinstance(type_, types.Scalar):
            is_number = isinstance(type_, types.Real | types.Integer)
            word, layout = self.word(leaf), self._layout(type_)
            shown = shown._replace(word=word, layout=layout, is_number=is_number)
        if is_set and isinstance(type_, types.Pointer) and (node := self.referent(leaf)):
            node = node._replace(name=self.node_name(node))
            if self._nodes.setdefault(node.address, node) is node:
                self._unvisited.append(node)
            return shown._replace(points_to=node.name)
        return shown

    def _layout(self, type_: types.Scalar) -> Layout:
        if isinstance(type_, types.Real):
            return type_.reals.layout
        machine = self.symbols.machine
        layout = machine.integers.layout
        return layout._replace(width=layout.width * type_.cell.size // machine.word.size)
