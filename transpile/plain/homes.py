"""Where each variable lives: in a local of Python, or in a record that stands for storage."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ir.raised import nodes, types
from ir.raised.nodes import Entry, Passing, Routine, Variable
from ir.raised.walking import walk
from transpile.plain import steps
from transpile.plain.calls import is_reference
from transpile.plain.flow import Flow
from transpile.plain.liveness import Liveness, parts_of
from transpile.plain.refusals import NotPlainError
from transpile.plain.survey import Survey, bounds_of, is_value


class Homes:
    def __init__(self, survey: Survey, flows: Sequence[Flow]) -> None:
        self._survey = survey
        self._main = survey.program.main and survey.program.main.routine
        self.live = {flow.entry: Liveness(flow.start) for flow in flows}
        self.used: defaultdict[Routine, set[Variable]] = defaultdict(set)
        for entry, liveness in self.live.items():
            effects = liveness.effects.values()
            self.used[entry.routine].update(*(each.uses | each.sets for each in effects))
            self.used[entry.routine].update(entry.parameters, filter(None, [entry.result]))
        for used in self.used.values():
            used.update(*[bounds_of(each) for each in used])
        self.stored = {v for used in self.used.values() for v in used if self._must_be_stored(v)}
        self.stored.update(self._addressed())
        self.saved: set[Variable] = set()
        """Locals that a routine takes from storage as it begins, and puts back as it returns."""
        self.lifted: dict[Routine, list[Variable]] = {each: [] for each in survey.routines}
        """The outer routines' variables that each is given as further arguments."""
        self._solve()
        self._share()
        self._save()
        self._solve()
        for liveness in self.live.values():
            for step, live in liveness.after_each():
                if isinstance(step, steps.EndCount):
                    variable = step.counter.loop.variable
                    in_storage = variable in self.stored or variable in survey.boxed
                    step.counter.is_read_after = variable in live or in_storage

    def is_static(self, variable: Variable) -> bool:
        return variable in self.stored and not (variable.owner and variable.owner.is_stacked)

    def lifted_back(self, routine: Routine) -> list[Variable]:
        written = self._survey.writes[routine]
        return [each for each in self.lifted[routine] if each in written and self.is_local(each)]

    def is_local(self, variable: Variable) -> bool:
        """Whether it is a plain scalar of Python's."""
        in_storage = variable in self.stored or variable in self._survey.boxed
        return is_value(variable.type) and not in_storage

    def saved_by(self, entry: Entry) -> list[Variable]:
        own = (each for each in self.saved if each.owner is entry.routine)
        return sorted(own, key=lambda each: (each.name, each.address))

    def returned_by(self, entry: Entry) -> list[Variable]:
        positions = sorted(self._survey.linkage(entry).returned)
        return [entry.parameters[each] for each in positions if each < len(entry.parameters)]

    def _must_be_stored(self, variable: Variable) -> bool:
        if is_reference(variable, self._survey):
            return False
        entries = variable.owner.entries if variable.owner else ()
        if not entries:
            return True
        results = {each.result for each in entries}
        shares_result = variable in results and len(results) > 1
        return bool(variable.area or variable.is_exposed or shares_result) or not is_value(
            variable.type
        )

    def _addressed(self) -> Iterator[Variable]:
        """The scalars that the system, or a routine, reaches through their addresses."""
        survey = self._survey
        for liveness in self.live.values():
            for step in liveness.effects:
                found = [*walk([each for each in parts_of(step)[0] if each])]
                places: list[nodes.Expression] = [
                    n.place for n in found if isinstance(n, nodes.Address)
                ]
                places += (
                    argument
                    for call in found
                    if isinstance(call, nodes.Call)
                    for entry in survey.entries_of(call)
                    for argument, parameter in zip(call.arguments, entry.parameters, strict=False)
                    if parameter in survey.boxed or not is_value(parameter.type)
                )
                yield from (
                    v for v in places if isinstance(v, Variable) and not is_reference(v, survey)
                )

    def _solve(self) -> None:
        for entry, liveness in self.live.items():
            liveness.solve(partial(self._unnamed_uses, entry, liveness))

    def _unnamed_uses(self, entry: Entry, liveness: Liveness, step: object) -> set[Variable]:
        callees = (
            e for call in liveness.effects[step].calls for e in self._survey.entries_of(call)
        )
        uses = {variable for each in callees for variable in self.lifted.get(each.routine, ())}
        if isinstance(step, steps.Leave):
            uses.update(self.returned_by(entry), self.lifted_back(entry.routine))
            uses.update(self.saved_by(entry))
            uses.update([entry.result] if entry.result and not step.value else ())
        return uses

    def _share(self) -> None:
        """An outer variable is stored or lifted, unless no value passes in it between routines."""
        survey = self._survey
        outer = {
            v for routine, used in self.used.items() for v in used if v.owner not in (routine, None)
        }
        shared = {v for v in outer if v.passing or not self.is_local(v)}
        for entry, liveness in self.live.items():
            if entry.routine is not self._main:
                shared |= outer & liveness.at_entry
            shared |= outer & {entry.result}
            for step, live in liveness.after_each():
                uses, sets, calls = liveness.effects.get(step) or (set(), set(), [])
                shared |= outer & (live - sets | uses) & survey.written_by(calls)
        self.stored |= {v for v in shared if v.owner is self._main and not is_reference(v, survey)}
        self._lift(shared)

    def _lift(self, shared: set[Variable]) -> None:
        for routine in self._survey.routines:
            reached = self._survey.reads[routine] | self.used[routine]
            self.lifted[routine] = sorted(
                (
                    each
                    for each in shared & reached
                    if each.owner in [*_enclosing(routine)] and not self.is_static(each)
                ),
                key=lambda each: (each.name, each.address),
            )
            for entry in routine.entries:
                if self.lifted[routine] and self._survey.linkage(entry).is_passed:
                    reason = "a routine that uses its host's variables is passed as an argument"
                    raise NotPlainError(reason).at(routine, routine.body[0].at.cards)

    def _save(self) -> None:
        """A variable that a call may find as the last call left it must outlive both."""
        self._solve()
        for entry, liveness in self.live.items():
            routine = entry.routine
            if routine is self._main or routine.is_stacked:
                continue
            found = liveness.at_entry - {*entry.parameters, *self.lifted[routine]}
            for each in found - self.stored:
                if each.passing is Passing.ADDRESS or isinstance(each.type, types.RoutineType):
                    reason = f"{entry.name} uses an argument of another entry, {each.name}"
                    raise NotPlainError(reason).at(routine, routine.body[0].at.cards)
                if each.address >= 0 and (each.passing or each in self._survey.writes[routine]):
                    self.saved.add(each)


def _enclosing(routine: Routine) -> Iterator[Routine]:
    while routine.parent:
        routine = routine.parent
        yield routine
