"""Where everything lies: fixed frames, frames on the stack, the heap and the constants.

A routine that can be active only once at a time has its frame at a fixed address. Only recursive
routines, and those passed as arguments, use the stack, which grows upwards.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ir.builder import Builder
from ir.nodes import Symbol
from languages.pascal import checked
from languages.pascal.types import Ordinal, Pointer, Real, Type, aligned, even
from runtime.memory import Cell
from runtime.pdp11.characters import encode
from runtime.pdp11.words import (
    BYTE,
    GRANULE,
    GRANULES,
    INPUT,
    LINK,
    OUTPUT,
    POINTER,
    QUAD,
    SMALL,
    WORD,
)

FRAME = Symbol("frame", 4)
"""Holds the running routine's frame if that is on the stack, otherwise the free space above."""
STACK_LIMIT = Symbol("stack_limit", 8)
_FIRST_FRAME = 16

RETURN, STATIC_LINK, RESULT = 0, 4, 8
"""Offsets in a frame. The static link is the frame of the nearest enclosing stacked routine."""

_SMALLEST_STACK = 1 << 20
_LARGEST_STACK = 64 << 20
_FRAMES_WANTED = 1000
_NIL_GRANULES = 4096

Slot = checked.Variable | checked.Formal


@dataclass(eq=False)
class Frame:
    routine: checked.Routine
    stacked: bool
    needs_stack: bool
    """Whether the routine is stacked, or may come to call one that is."""
    outer: "Frame | None"
    """That of the nearest enclosing stacked routine."""
    base: int = 0
    """0 if the frame is on the stack."""
    size: int = 0
    slots: dict[Slot, Symbol] = field(default_factory=dict)

    def symbol(self, role: str, offset: int) -> Symbol:
        return Symbol(f"{self.routine.name}_{role}", self.base + offset, self.routine.name)

    @property
    def saved_frame(self) -> Symbol:
        """Where a fixed frame keeps the top of the stack for a `goto` from an inner routine."""
        return self.symbol("stack_top", self.size - LINK.size)


class Storage:
    def __init__(self, program: checked.Program, builder: Builder, real: Cell) -> None:
        self._builder = builder
        self._real = real
        self._strings: dict[str, Symbol] = {}
        self.size = _FIRST_FRAME
        self.frames: dict[checked.Routine, Frame] = {}
        needs_stack, stacked = _find_recursion(program.routines)
        for routine in program.routines:
            parent = self.frames[routine.parent] if routine.parent else None
            outer = parent if parent is None or parent.stacked else parent.outer
            frame = Frame(routine, routine in stacked, routine in needs_stack, outer)
            self.frames[routine] = self._lay_out(frame)
        self.heap = Symbol("heap", 0)
        self.first_granule = 1
        if program.largest_referent is not None:
            # Nil and stray pointers are not checked, so whatever they reach must be in the heap.
            self.first_granule = min(program.largest_referent // GRANULE + 1, _NIL_GRANULES)
            self.heap = Symbol("heap", self.allocate(GRANULE * GRANULES + program.largest_referent))

    def allocate(self, size: int) -> int:
        address = self.size
        self.size += -(-size // QUAD.size) * QUAD.size
        return address

    def string(self, text: str) -> Symbol:
        if text not in self._strings:
            address = self.allocate(len(text))
            self._builder.preset(BYTE, address, encode(text))
            self._strings[text] = Symbol(f"string_{len(self._strings) + 1}", address)
        return self._strings[text]

    def add_stack(self, largest_frame: int) -> None:
        """Call last. `largest_frame` counts what a routine keeps across its calls, too."""
        room = min(max(_SMALLEST_STACK, _FRAMES_WANTED * largest_frame), _LARGEST_STACK)
        bottom = self.allocate(room + 2 * largest_frame)
        self._builder.preset(LINK, FRAME.value, [bottom])
        self._builder.preset(LINK, STACK_LIMIT.value, [bottom + room])

    def cell(self, type: Type) -> Cell:
        if isinstance(type, Ordinal):
            return WORD if type.size == 2 else BYTE if type.host.high > 127 else SMALL
        assert isinstance(type, Real | Pointer)
        return self._real if isinstance(type, Real) else POINTER

    def symbol(self, slot: Slot) -> Symbol:
        """The address, or the offset in a stacked frame."""
        if slot.owner is None:
            return Symbol(slot.name, INPUT if slot.name == "input" else OUTPUT)
        return self.frames[slot.owner].slots[slot]

    def _lay_out(self, frame: Frame) -> Frame:
        routine = frame.routine
        frame.base = 0 if frame.stacked else self.size
        slots = [*routine.signature.parameters, *routine.variables]
        *starts, end = offsets(slots, has_result=routine.result is not None)
        scope = routine.name if routine.parent else ""
        for number, (slot, offset) in enumerate(zip(slots, starts, strict=True)):
            hidden = isinstance(slot, checked.Variable) and slot.hidden
            name = f"{slot.name}_{number}" if hidden else slot.name
            frame.slots[slot] = Symbol(name, frame.base + offset, scope)
        if routine.result:
            frame.slots[routine.result] = frame.symbol("result", RESULT)
        end += LINK.size * routine.is_jumped_into
        frame.size = -(-end // GRANULE) * GRANULE
        if not frame.stacked:
            self.allocate(frame.size)
        return frame


def offsets(slots: Iterable[Slot], *, has_result: bool) -> Iterator[int]:
    """The offset of each parameter or variable in its frame, and last the offset after them."""
    offset = RESULT + QUAD.size * has_result
    for slot in slots:
        if isinstance(slot, checked.Formal):
            offset, size = even(offset), 2 * LINK.size
        elif slot.by_reference:
            offset, size = even(offset), LINK.size
        else:
            offset, size = aligned(offset, slot.type), slot.type.size
        yield offset
        offset += size
    yield offset


def _find_recursion(
    routines: Sequence[checked.Routine],
) -> tuple[set[checked.Routine], set[checked.Routine]]:
    """The routines that may come to need the stack, and those among them that are put on it.

    Those are the ones that a cycle of calls both reaches and is reached from. A routine that is
    passed, or that calls a parameter, is taken to call itself.
    """
    callees = {
        each: each.callees | {each} if each.is_passed or each.calls_formals else each.callees
        for each in routines
    }
    callers = _reversed(callees)
    reaching = _without_ends(callees, callers)
    return reaching, reaching & _without_ends(callers, callees)


_Graph = Mapping[checked.Routine, set[checked.Routine]]


def _reversed(graph: _Graph) -> _Graph:
    reverse: dict[checked.Routine, set[checked.Routine]] = {node: set() for node in graph}
    for node, successors in graph.items():
        for successor in successors:
            reverse[successor].add(node)
    return reverse


def _without_ends(graph: _Graph, reverse: _Graph) -> set[checked.Routine]:
    """The nodes from which a path can go on for ever."""
    exits = {node: len(successors) for node, successors in graph.items()}
    ends = [node for node, count in exits.items() if not count]
    while ends:
        for predecessor in reverse[ends.pop()]:
            exits[predecessor] -= 1
            if not exits[predecessor]:
                ends.append(predecessor)
    return {node for node, count in exits.items() if count}
