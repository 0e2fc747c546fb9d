"""Where the variables and the heap lie.

A routine that can be active only once at a time has its variables at fixed addresses. Only
recursive routines, and those passed as arguments, have frames on the stack.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ir.raised.nodes import FRAME_HEADER
from languages.pascal import checked
from languages.pascal.target import Target
from languages.pascal.types import aligned, even
from runtime.heap import GRANULE, Plan, granules_for
from runtime.paslib.words import LINK, STANDARD_FILES

MACHINE_MEMORY = 1 << 16
"""What `origin` names. It is set aside only for a program that has that or `@`."""
_FIRST_ADDRESS = 16
_LARGEST_RESULT = 8
_NIL_GRANULES = 4096

Slot = checked.Variable | checked.Formal


class Storage:
    def __init__(self, program: checked.Program, target: Target) -> None:
        variables = (each for routine in program.routines for each in routine.variables)
        is_placing = target.takes_addresses or any(each.origin is not None for each in variables)
        self.size = MACHINE_MEMORY if is_placing else _FIRST_ADDRESS
        self.needing_stack, self.stacked = _find_recursion(program.routines)
        self.frame_sizes: dict[checked.Routine, int] = {}
        self._addresses: dict[Slot, int] = {}
        self._lay_out_globals(program)
        for routine in program.routines:
            if routine.parent:
                self._lay_out(routine)
        self.heap = None
        if program.largest_referent is not None:
            self.heap = self._plan_heap(program.largest_referent, target)

    def address(self, slot: Slot) -> int:
        """The offset in its frame, if its routine is stacked."""
        if slot.owner is None:
            return STANDARD_FILES[slot.name]
        origin = slot.origin if isinstance(slot, checked.Variable) else None
        return self._addresses[slot] if origin is None else origin

    def _allocate(self, size: int) -> int:
        address = self.size
        self.size += size + -size % GRANULE
        return address

    def _lay_out_globals(self, program: checked.Program) -> None:
        """A module's lie over the main program's. The compiler's own are each unit's own."""
        base, tops = self.size, [each for each in program.routines if not each.parent]
        sizes = [self._place(base, [*program.modules.get(top, ()), *_named(top)]) for top in tops]
        self.globals = range(self._allocate(max(sizes)), base + max(sizes))
        for top in tops:
            hidden = [each for each in top.variables if each.hidden]
            self._allocate(self._place(self.size, hidden))

    def _place(self, base: int, slots: Sequence[Slot], *, has_result: bool = False) -> int:
        """Gives the offset after them."""
        *starts, end = offsets(slots, has_result=has_result)
        self._addresses.update((slot, base + at) for slot, at in zip(slots, starts, strict=True))
        return end

    def _lay_out(self, routine: checked.Routine) -> None:
        slots = [*routine.signature.parameters, *routine.variables]
        base = 0 if routine in self.stacked else self.size
        self.frame_sizes[routine] = self._place(base, slots, has_result=routine.result is not None)
        if routine not in self.stacked:
            self._allocate(self.frame_sizes[routine])
        if routine.result:
            self._addresses[routine.result] = base + FRAME_HEADER

    def _plan_heap(self, largest: int, target: Target) -> Plan:
        """Nil and stray pointers are not checked, so whatever they reach must be in the heap."""
        granules = target.implementation.heap_granules
        address, longest = self._allocate(GRANULE * granules + largest), granules_for(largest)
        first = min(largest // GRANULE + 1, _NIL_GRANULES)
        plan = Plan(address, GRANULE, first, granules - first, self.size, longest)
        if target.takes_addresses:
            plan = Plan(0, 1, address, granules, self.size, longest)
        self._allocate(plan.account_size)
        return plan


def _named(routine: checked.Routine) -> list[checked.Variable]:
    return [each for each in routine.variables if not each.hidden]


def offsets(slots: Iterable[Slot], *, has_result: bool) -> Iterator[int]:
    """The offset of each parameter or variable in its frame, and last the offset after them."""
    offset = FRAME_HEADER + _LARGEST_RESULT * has_result
    for slot in slots:
        if isinstance(slot, checked.Formal):
            offset, size = even(offset), 2 * LINK.size
        elif slot.origin is not None:
            size = 0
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
