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
from runtime.paslib.words import INPUT, LINK, OUTPUT

_FIRST_ADDRESS = 16
_LARGEST_RESULT = 8
_NIL_GRANULES = 4096

Slot = checked.Variable | checked.Formal


class Storage:
    def __init__(self, program: checked.Program, target: Target) -> None:
        self.size = _FIRST_ADDRESS
        self.needing_stack, self.stacked = _find_recursion(program.routines)
        self.frame_sizes: dict[checked.Routine, int] = {}
        self._addresses: dict[Slot, int] = {}
        for routine in program.routines:
            self._lay_out(routine)
        self.heap = None
        if program.largest_referent is not None:
            self.heap = self._plan_heap(program.largest_referent, target)

    def address(self, slot: Slot) -> int:
        """The offset in its frame, if its routine is stacked."""
        if slot.owner is None:
            return INPUT if slot.name == "input" else OUTPUT
        return self._addresses[slot]

    def _allocate(self, size: int) -> int:
        address = self.size
        self.size += size + -size % GRANULE
        return address

    def _lay_out(self, routine: checked.Routine) -> None:
        slots = [*routine.signature.parameters, *routine.variables]
        *starts, end = offsets(slots, has_result=routine.result is not None)
        base = 0 if routine in self.stacked else self._allocate(end)
        self.frame_sizes[routine] = end
        self._addresses.update((slot, base + at) for slot, at in zip(slots, starts, strict=True))
        if routine.result:
            self._addresses[routine.result] = base + FRAME_HEADER

    def _plan_heap(self, largest: int, target: Target) -> Plan:
        """Nil and stray pointers are not checked, so whatever they reach must be in the heap."""
        granules = target.implementation.heap_granules
        first = min(largest // GRANULE + 1, _NIL_GRANULES)
        address = self._allocate(GRANULE * granules + largest)
        plan = Plan(address, GRANULE, first, granules - first, self.size, granules_for(largest))
        self._allocate(plan.account_size)
        return plan


def offsets(slots: Iterable[Slot], *, has_result: bool) -> Iterator[int]:
    """The offset of each parameter or variable in its frame, and last the offset after them."""
    offset = FRAME_HEADER + _LARGEST_RESULT * has_result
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
