"""What each routine may read and change, and so how its arguments must be passed.

Python has no scalar by address. A routine returns the scalars that it may assign, which is the same
unless it can reach one by another name too. Such a parameter is *boxed*: a vector of one element.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ir.raised import nodes, types
from ir.raised.nodes import Call, Entry, Expression, Passing, Routine, Statement, Variable
from ir.raised.walking import variable_of, walk
from transpile.plain.refusals import NotPlainError

HEAP = Variable(types.NOTHING, "heap", None, 0)
DEVICES = Variable(types.NOTHING, "devices", None, 0)


def is_value(type_: types.Type) -> bool:
    """Whether Python holds the thing itself, and not a reference to it."""
    return isinstance(type_, types.Scalar | types.Complex | types.Set | types.RoutineType)


def root_of(place: Expression) -> Variable | None:
    """The variable in which a place lies."""
    while isinstance(place, nodes.Element | nodes.Selection):
        place = place.array if isinstance(place, nodes.Element) else place.record
    if isinstance(place, nodes.Referent):
        return root_of(place.source) if isinstance(place.source.type, types.File) else HEAP
    return variable_of(place)


def named_in(roots: Sequence[Expression | Statement]) -> set[Variable]:
    found = (each for each in walk(roots) if isinstance(each, Variable | nodes.Referent))
    return {root for each in found if (root := root_of(each))}


def span_of(variable: Variable, unit: int) -> range:
    """The addresses that it takes."""
    type_, length = variable.type, max(variable.type.size // unit, 1)
    downward = isinstance(type_, types.Array) and (type_.dimensions[0].stride or 0) < 0
    first = variable.address - (length - 1) * downward
    return range(first, first + length)


@dataclass(eq=False)
class Linkage:
    """What routines have in common that can stand for one another as an argument."""

    entries: list[Entry] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    returned: set[int] = field(default_factory=set)
    """Which arguments come back, by position."""
    is_passed: bool = False

    @property
    def has_exits(self) -> bool:
        return any(each.routine.has_exits for each in self.entries)


class Survey:
    def __init__(self, program: nodes.Program, routines: Sequence[Routine]) -> None:
        self.program = program
        self.routines = [each for each in routines if each.entries]
        self.nodes = {each: [*walk(each.body)] for each in self.routines}
        self.calls = {r: [n for n in self.nodes[r] if isinstance(n, Call)] for r in self.routines}
        self.boxed: set[Variable] = set()
        self.copied: set[Variable] = set()
        """Arrays and records that are passed by value, and of which the copy can be seen."""
        self.reads: dict[Routine, set[Variable]] = {each: set() for each in self.routines}
        self.writes: dict[Routine, set[Variable]] = {each: set() for each in self.routines}
        self._linkages: dict[Entry | Variable, Linkage] = {}
        self._leads_to: defaultdict[Variable, set[Variable]] = defaultdict(set)
        self._sharers = _sharers(program)
        everything = (each for routine in program.routines for each in routine.variables)
        self._exposed = {each for each in everything if each.is_exposed}
        self._kept_by_system = self._exposed & {
            root_of(operand.place)
            for each in self._all()
            if isinstance(each, nodes.Perform) and isinstance(each.action, nodes.Service)
            for operand in each.action.operands
            if isinstance(operand, nodes.Address)
        }
        self._link()
        self._follow_references()
        self._spread_effects()
        self._choose_passing()

    def linkage(self, callee: Entry | Expression) -> Linkage:
        if not isinstance(callee, Entry | Variable):
            raise NotPlainError("a routine is called through a value that was stored")
        if callee not in self._linkages:
            self._linkages[callee] = Linkage([callee] if isinstance(callee, Entry) else [])
        return self._linkages[callee]

    def entries_of(self, call: Call) -> Sequence[Entry]:
        if isinstance(call.callee, Entry):
            return [call.callee]
        return self.linkage(call.callee).entries if isinstance(call.callee, Variable) else ()

    def written_by(self, parts: Iterable[Expression | Statement]) -> set[Variable]:
        """For nodes that have been walked already."""
        return {root for part in parts for each in self._stores(part) if (root := root_of(each))}

    def read_by(self, call: Call) -> set[Variable]:
        """Besides its arguments."""
        routines = [entry.routine for entry in self.entries_of(call)]
        return {v for r in routines for v in self.reads.get(r, ()) if _outlives(v, r)}

    def clash(self, some: Iterable[Variable], others: Iterable[Variable]) -> bool:
        """Whether one of each may be the same storage."""
        return not self._reached(some).isdisjoint(self._reached(others))

    def acts(self, call: Call) -> bool:
        """Whether a call does more than give a value."""
        routines = [entry.routine for entry in self.entries_of(call)]
        if not routines or self.linkage(call.callee).returned:
            return True
        return any(not _is_scratch(v, r) for r in routines for v in self.writes.get(r, ()))

    def _all(self) -> Iterator[Expression | Statement]:
        return (each for parts in self.nodes.values() for each in parts)

    def _all_calls(self) -> Iterator[Call]:
        calls = (each for some in self.calls.values() for each in some)
        return (each for each in calls if isinstance(each.callee, Entry | Variable))

    def _pairs(self, call: Call) -> Iterator[tuple[Expression, Variable]]:
        for entry in list(self.entries_of(call)):
            yield from zip(call.arguments, entry.parameters, strict=False)

    # Routines as arguments.

    def _link(self) -> None:
        changed = True
        while changed:
            changed = False
            for call in self._all_calls():
                for argument, parameter in self._pairs(call):
                    given = argument.entry if isinstance(argument, nodes.RoutineValue) else argument
                    is_routine = isinstance(given, Entry) or isinstance(
                        given.type, types.RoutineType
                    )
                    if is_routine and isinstance(given, Entry | Variable):
                        changed |= self._merge(self.linkage(given), self.linkage(parameter))
        for call in self._all_calls():
            self.linkage(call.callee).calls.append(call)
        for linkage in set(self._linkages.values()):
            if not linkage.entries and linkage.calls:
                linkage.returned = self._guessed(linkage.calls)

    def _merge(self, kept: Linkage, other: Linkage) -> bool:
        kept.is_passed = True
        if kept is other:
            return False
        kept.entries += other.entries
        self._linkages = {k: kept if v is other else v for k, v in self._linkages.items()}
        return True

    def _guessed(self, calls: Sequence[Call]) -> set[int]:
        """What a subroutine that the file lacks returns: variables that count or bound nothing."""
        if any(call.type is not types.NOTHING for call in calls):
            return set()
        loops = [each for each in self._all() if isinstance(each, nodes.For)]
        counting = named_in([part for f in loops for part in (f.variable, f.first, f.last, f.step)])
        counting |= {v for r in self.routines for each in r.variables for v in bounds_of(each)}

        def may_be_assigned(argument: Expression) -> bool:
            is_scalar = isinstance(argument.type, types.Scalar | types.Complex)
            return isinstance(argument, Variable) and is_scalar and argument not in counting

        columns = zip(*(call.arguments for call in calls), strict=False)
        return {n for n, column in enumerate(columns) if all(map(may_be_assigned, column))}

    # What a reference may lead to.

    def _follow_references(self) -> None:
        bound = [
            (each.place, each.variable) for each in self._all() if isinstance(each, nodes.Bind)
        ]
        passed = [pair for call in self._all_calls() for pair in self._pairs(call)]
        flows = [
            (root, name)
            for place, name in (*bound, *passed)
            if (name.passing is Passing.ADDRESS or not is_value(name.type))
            and (root := root_of(place))
        ]
        changed = True
        while changed:
            before = sum(map(len, self._leads_to.values()))
            for root, name in flows:
                self._leads_to[name] |= {root, *self._leads_to[root]}
            changed = before != sum(map(len, self._leads_to.values()))

    def _reached(self, variables: Iterable[Variable]) -> set[Variable]:
        found = set(variables)
        for each in [*found]:
            if each in self.boxed or not is_value(each.type):
                found |= self._leads_to.get(each, set())
        return found.union(*(self._sharers.get(each, ()) for each in found))

    # Effects.

    def _stores(self, node: Expression | Statement) -> Iterator[Expression]:
        match node:
            case nodes.Assign(target=place) | nodes.For(variable=place):
                yield place
            case nodes.ForEach():
                yield node.variable
            case nodes.Item() if node.request.type is not types.NOTHING:
                yield node.subject
            case nodes.Transfer(reading=True):
                if not node.items:
                    yield from self._exposed
                requests = (
                    each.request for each in walk(node.items) if isinstance(each, nodes.Item)
                )
                yield from (place for each in requests for place in _addressed(each))
            case nodes.Perform(action=nodes.Service() as service):
                yield from _addressed(service)
            case nodes.Service():
                yield from (DEVICES, *self._kept_by_system)
                yield from _addressed(node) if node.type is not types.NOTHING else ()
            case nodes.New() | nodes.Dispose():
                yield HEAP
            case nodes.Stop() | nodes.Escape():
                yield DEVICES
            case Call():
                yield from self._stored_by_call(node)

    def _stored_by_call(self, call: Call) -> Iterator[Expression]:
        entries = self.entries_of(call)
        if not entries:
            returned = (
                self.linkage(call.callee).returned if isinstance(call.callee, Variable) else ()
            )
            yield DEVICES
            for number, argument in enumerate(call.arguments):
                if number in returned or isinstance(argument.type, types.Array):
                    yield argument
        for entry in entries:
            written = self.writes.get(entry.routine, set())
            yield from (each for each in written if _outlives(each, entry.routine))
            if any(not _is_scratch(v, entry.routine) and not v.passing for v in written):
                yield DEVICES
            for argument, parameter in zip(call.arguments, entry.parameters, strict=False):
                if parameter in written and parameter.passing is not Passing.VALUE:
                    yield argument

    def _spread_effects(self) -> None:
        own = {}
        for routine, parts in self.nodes.items():
            self.reads[routine] = named_in(routine.body)
            self.writes[routine] = self.written_by(parts)
            own[routine] = [each for each in parts if isinstance(each, nodes.Bind)]
        changed = True
        while changed:
            changed = False
            for routine, calls in self.calls.items():
                reads, writes = self.reads[routine], self.writes[routine]
                before = len(reads) + len(writes)
                reads.update(*map(self.read_by, calls))
                writes |= self.written_by(calls)
                bound = (root_of(each.place) for each in own[routine] if each.variable in writes)
                writes.update([root for root in bound if root])
                changed |= before != len(reads) + len(writes)

    # Passing.

    def _choose_passing(self) -> None:
        changed = True
        while changed:
            before = len(self.boxed)
            for call in self._all_calls():
                for entry in self.entries_of(call):
                    self._mind_aliases(call, entry)
            for linkage in set(self._linkages.values()):
                for column in zip(*(each.parameters for each in linkage.entries), strict=False):
                    if self.boxed.intersection(column):
                        self.boxed.update(column)
            changed = before != len(self.boxed)
        for routine in self.routines:
            for entry in routine.entries:
                self.linkage(entry).returned.update(
                    number
                    for number, each in enumerate(entry.parameters)
                    if each in self.writes[routine] and each.passing is not Passing.VALUE
                    if is_value(each.type) and each not in self.boxed
                )

    def _mind_aliases(self, call: Call, entry: Entry) -> None:
        routine = entry.routine
        written, read = self.writes.get(routine, set()), self.read_by(call)
        pairs = [(root_of(a), p) for a, p in zip(call.arguments, entry.parameters, strict=False)]
        for number, (root, parameter) in enumerate(pairs):
            whole = not is_value(parameter.type)
            if whole and parameter.passing is Passing.VALUE and parameter in written:
                self.copied.add(parameter)
            if root is None or (parameter.passing is Passing.VALUE) != whole:
                continue
            # A copy is not reached again until the routine returns.
            shared = [
                (r, p)
                for r, p in pairs
                if r and p is not parameter and p.passing is Passing.ADDRESS
            ]
            changed = {v for v in written if _outlives(v, routine)}
            changed |= {r for r, p in shared if p in written}
            if parameter.passing is Passing.COPIED:
                changed |= {r for r, p in pairs if r and p is not parameter and p in written}
                if self.clash([root], changed):
                    self.linkage(entry).returned.add(number)
            elif self.clash([root], changed) or (
                parameter in written and self.clash([root], read | {r for r, _ in shared})
            ):
                (self.copied if whole else self.boxed).add(parameter)


def bounds_of(variable: Variable) -> set[Variable]:
    """The variables in an adjustable array's bounds."""
    dimensions = variable.type.dimensions if isinstance(variable.type, types.Array) else ()
    return named_in([each.upper for each in dimensions if not isinstance(each.upper, int)])


def _addressed(service: nodes.Service) -> Iterator[Expression]:
    return (each.place for each in service.operands if isinstance(each, nodes.Address))


def _outlives(variable: Variable, routine: Routine) -> bool:
    """Whether a caller of the routine can see the variable too."""
    return variable.owner is not routine or variable.area is not None or variable.is_exposed


def _is_scratch(variable: Variable, routine: Routine) -> bool:
    """Whether a store into it can have no effect beyond the call."""
    if _outlives(variable, routine) or variable.passing in (Passing.ADDRESS, Passing.COPIED):
        return False
    is_result = any(variable is entry.result for entry in routine.entries)
    return is_result or variable.is_hidden or bool(variable.passing) or not routine.keeps_variables


def _sharers(program: nodes.Program) -> dict[Variable, set[Variable]]:
    """For each variable in COMMON or an EQUIVALENCE, all that overlap it."""
    by_span: defaultdict[range, set[Variable]] = defaultdict(set)
    for routine in program.routines:
        for variable in routine.variables:
            if variable.area:
                by_span[span_of(variable, program.machine.word.unit)].add(variable)
    sharers: dict[Variable, set[Variable]] = {}
    for span, variables in by_span.items():
        near = (v for s, v in by_span.items() if s.start < span.stop and span.start < s.stop)
        sharers |= dict.fromkeys(variables, set().union(*near))
    return sharers
