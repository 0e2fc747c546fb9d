"""The one node of the raised IR that stands for each routine, variable, label and text."""

from collections.abc import Sequence

from ir.raised import nodes
from ir.raised.nodes import Passing
from languages.pascal import checked
from languages.pascal.lowering.types import ROUTINE, Types
from languages.pascal.storage import Slot, Storage, offsets
from languages.pascal.target import Target


class Names:
    def __init__(self, program: checked.Program, storage: Storage, target: Target) -> None:
        self.types = Types(target)
        self.routines: dict[checked.Routine, nodes.Routine] = {}
        self.phrases: dict[str, int] = {}
        self._storage = storage
        self._variables: dict[Slot, nodes.Variable] = {}
        self._labels: dict[checked.Label, nodes.Label] = {}
        for routine in program.routines:
            self._declare(routine)

    def entry(self, routine: checked.Routine) -> nodes.Entry:
        return self.routines[routine].entries[0]

    def variable(self, slot: Slot) -> nodes.Variable:
        if slot not in self._variables:
            self._variables[slot] = self._made(slot, self._storage.address(slot))
        return self._variables[slot]

    def label(self, label: checked.Label) -> nodes.Label:
        made = nodes.Label(f"label_{label.number}", self.routines[label.owner])
        return self._labels.setdefault(label, made)

    def phrase(self, text: str) -> nodes.Phrase:
        number = self.phrases.setdefault(text, len(self.phrases))
        return nodes.Phrase(self.types.integer, number, text)

    def supposed(self, parameters: Sequence[Slot], *, has_result: bool) -> list[nodes.Variable]:
        """The parameters of a routine that is itself a parameter, as its caller takes them."""
        made = list(map(self._made, parameters, offsets(parameters, has_result=has_result)))
        for each in made:
            each.owner, each.passing = None, each.passing or Passing.VALUE
        return made

    def _declare(self, routine: checked.Routine) -> None:
        storage = self._storage
        made = self.routines[routine] = nodes.Routine(
            routine.name,
            self.routines[routine.parent] if routine.parent else None,
            is_stacked=routine in storage.stacked,
            keeps_variables=routine.parent is None,
            frame_size=storage.frame_sizes[routine],
            needs_stack=routine in storage.needing_stack,
            is_jumped_into=routine.is_jumped_into,
        )
        parameters = list(map(self.variable, routine.signature.parameters))
        for each in parameters:
            each.passing = each.passing or Passing.VALUE
        result = self.variable(routine.result) if routine.result else None
        made.entries.append(nodes.Entry(routine.name, made, parameters, result))
        made.variables += [*parameters, result] if result else parameters
        made.variables += map(self.variable, routine.variables)

    def _made(self, slot: Slot, address: int) -> nodes.Variable:
        owner = self.routines.get(slot.owner) if slot.owner else None
        if isinstance(slot, checked.Formal):
            return nodes.Variable(ROUTINE, slot.name, owner, address)
        passing = Passing.ADDRESS if slot.by_reference else None
        type = self.types[slot.type]
        return nodes.Variable(type, slot.name, owner, address, passing, is_hidden=slot.hidden)
