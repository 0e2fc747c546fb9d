"""The one node of the raised IR that stands for each routine, variable, label and text."""

from collections.abc import Sequence

from ir.raised import nodes
from ir.raised.nodes import Passing
from languages.pascal import checked
from languages.pascal.lowering.types import ROUTINE, Types
from languages.pascal.storage import MACHINE_MEMORY, Slot, Storage, offsets
from languages.pascal.target import Target


class Names:
    def __init__(self, program: checked.Program, storage: Storage, target: Target) -> None:
        self.types = Types(target)
        self.routines: dict[checked.Routine, nodes.Routine] = {}
        self.phrases: dict[str, int] = {}
        self._storage = storage
        self._variables: dict[Slot, nodes.Variable] = {}
        self._labels: dict[checked.Label, nodes.Label] = {}
        self._memory = nodes.Area(None, 0, MACHINE_MEMORY)
        self._is_program = program.has_main
        self._top = program.routines[0]
        for routine in program.routines:
            if routine in program.modules:
                self._overlay(routine)
            else:
                self._declare(routine)

    def entry(self, routine: checked.Routine) -> nodes.Entry:
        return self.routines[routine.definition or routine].entries[0]

    def variable(self, slot: Slot) -> nodes.Variable:
        if slot not in self._variables:
            self._variables[slot] = self._made(slot, self._storage.address(slot))
        return self._variables[slot]

    def label(self, label: checked.Label) -> nodes.Label:
        made = nodes.Label(
            "exit" if label.number is None else f"label_{label.number}", self.routines[label.owner]
        )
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
            frame_size=storage.frame_sizes.get(routine, 0),
            needs_stack=routine in storage.needing_stack,
            is_jumped_into=routine.is_jumped_into,
        )
        parameters = list(map(self.variable, routine.signature.parameters))
        for each in parameters:
            each.passing = each.passing or Passing.VALUE
        result = self.variable(routine.result) if routine.result else None
        if routine.parent or self._is_program:
            made.entries.append(nodes.Entry(routine.name, made, parameters, result))
        made.variables += [*parameters, result] if result else parameters
        for variable in routine.variables:
            # One that has an origin is in no frame, and lasts from one call to the next.
            owner = made if variable.origin is None else self.routines[self._top]
            owner.variables.append(self.variable(variable))

    def _overlay(self, module: checked.Routine) -> None:
        """A module's variables are the main program's. They are the same ones where they can be."""
        top = self.routines[module] = self.routines[self._top]
        known = {(each.address, each.type): each for each in top.variables}
        span = self._storage.globals
        area = nodes.Area(None, span.start, len(span))
        for variable in module.variables:
            made = self.variable(variable)
            if same := known.get((made.address, made.type)):
                self._variables[variable] = same
                continue
            end = made.address + made.type.size
            for each in top.variables if made.address in span else ():
                if each.address < end and made.address < each.address + each.type.size:
                    each.area = made.area = each.area or area
            top.variables.append(made)

    def _made(self, slot: Slot, address: int) -> nodes.Variable:
        owner = self.routines.get(slot.owner) if slot.owner else None
        if isinstance(slot, checked.Formal):
            return nodes.Variable(ROUTINE, slot.name, owner, address)
        passing = Passing.ADDRESS if slot.by_reference else None
        type = self.types[slot.type]
        if slot.origin is not None:
            return nodes.Variable(
                type, slot.name, self.routines[self._top], address, area=self._memory
            )
        return nodes.Variable(type, slot.name, owner, address, passing, is_hidden=slot.hidden)
