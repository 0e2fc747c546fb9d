"""Takes out of an expression the calls that Python could not make in its midst."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace

from ir.raised import nodes, types
from ir.raised.nodes import Call, Expression, Operation, Operator, Passing, Place, Variable
from ir.raised.sequencing import CONNECTIVES, Sequencer
from ir.raised.walking import walk
from transpile.plain import steps
from transpile.plain.refusals import NotPlainError
from transpile.plain.survey import Survey, is_value, named_in


class Calls(Sequencer):
    def __init__(self, survey: Survey, routine: nodes.Routine, integer: types.Type) -> None:
        super().__init__(survey.program.evaluation)
        self.survey, self.routine, self.integer = survey, routine, integer
        self.at = nodes.Origin(())
        self.temporaries: list[Variable] = []
        self.last_call: steps.Invoke | None = None

    @abstractmethod
    def add(self, step: steps.Step) -> None: ...

    @abstractmethod
    def take_exits(self, number: Variable, labels: Sequence[nodes.Label]) -> None: ...

    def temporary(self, name: str, type_: types.Type) -> Variable:
        self.temporaries.append(Variable(type_, name, self.routine, -1, is_hidden=True))
        return self.temporaries[-1]

    def ready(self, value: Expression) -> Expression:
        return value if self.can_stay([value]) else self.settled(value)

    def can_stay(self, parts: Sequence[Expression], *, may_act: bool = True) -> bool:
        """Whether Python, going from the left, does what the machine did."""
        if not any(part.calls for part in parts):
            return True
        found = [*walk(parts)]
        if any(isinstance(each, nodes.After | nodes.Escape) for each in found):
            return False
        calls = [each for each in found if isinstance(each, Call)]
        if not all(map(self._only_gives_a_value, calls)):
            return False
        acting = [each for each in calls if self.survey.acts(each)]
        if acting and not (may_act and self._in_pythons_order(parts, found, len(calls))):
            return False
        for call in acting:
            own = set(map(id, walk(call.arguments)))
            others = [each for each in found if isinstance(each, Variable | nodes.Referent)]
            beside = named_in(
                [each for each in others if id(each) not in own or found.count(each) > 1]
            )
            if self.survey.clash(self.survey.written_by([call]), beside):
                return False
        return True

    def _in_pythons_order(
        self, parts: Sequence[Expression], found: Sequence[object], calls: int
    ) -> bool:
        if calls > 1 and (self.evaluation.right_to_left or len(parts) > 1):
            return False
        joined = (n for n in found if isinstance(n, Operation) and n.operator in CONNECTIVES)
        passed_over = (
            self.evaluation.connectives == "as needed" and not self.evaluation.right_to_left
        )
        return passed_over or not any(each.calls for each in joined)

    def _only_gives_a_value(self, call: Call) -> bool:
        linkage = self.survey.linkage(call.callee)
        if linkage.returned or linkage.has_exits or call.exits:
            return False
        for entry in self.survey.entries_of(call):
            written = self.survey.writes.get(entry.routine, ())
            if any(self._may_be_lifted(each, entry.routine) for each in written):
                return False
            if any(map(self._needs_storage, call.arguments, entry.parameters)):
                return False
        return True

    def _may_be_lifted(self, variable: Variable, callee: nodes.Routine) -> bool:
        main, owner = self.survey.program.main, variable.owner
        is_outer = owner not in (None, callee, main and main.routine)
        return is_outer and is_value(variable.type) and not (variable.area or variable.is_exposed)

    def _needs_storage(self, argument: Expression, parameter: Variable) -> bool:
        by_address = parameter in self.survey.boxed or not is_value(parameter.type)
        return by_address and not isinstance(argument, Place)

    # The steps of a `Sequencer`.

    def make_call(self, call: Call | nodes.Escape | Operation) -> Expression:
        if isinstance(call, nodes.Escape):
            raise NotPlainError(f"{call.reason} needs the machine's own linkage")
        if isinstance(call, Operation):
            return call
        linkage, arguments = self.survey.linkage(call.callee), list(call.arguments)
        entries = self.survey.entries_of(call)
        for number, parameter in enumerate(entries[0].parameters if entries else ()):
            if number < len(arguments) and self._needs_storage(arguments[number], parameter):
                arguments[number] = self.keep_value(arguments[number], "argument")
        changed = self.survey.written_by([call])
        returned: list[Place | None] = []
        for number in sorted(linkage.returned):
            given = arguments[number] if number < len(arguments) else None
            if isinstance(given, nodes.Element | nodes.Selection | nodes.Referent):
                moves = self.survey.clash(changed, named_in(_deciding(given)))
                given = arguments[number] = self.keep_place(given) if moves else given
            is_variable = isinstance(given, Place) and not isinstance(given, nodes.Text)
            returned.append(given if is_variable and isinstance(given, Place) else None)
        name = call.callee.name if isinstance(call.callee, nodes.Entry | Variable) else "call"
        result = None if call.type is types.NOTHING else self.temporary(f"{name}_value", call.type)
        taken = self.temporary("exit_taken", self.integer) if linkage.has_exits else None
        made = replace(call, arguments=tuple(arguments))
        self.last_call = steps.Invoke(self.at, made, result, returned, taken)
        self.add(self.last_call)
        if taken and call.exits:
            self.take_exits(taken, call.exits)
        elif call.exits and not linkage.entries:
            raise NotPlainError("a routine that the file lacks is given a label to return to")
        return result or nodes.Constant(self.integer, 0)

    def keep_value(self, value: Expression, name: str = "held") -> Variable:
        if isinstance(value, Variable) and value in self.temporaries and name == "held":
            return value
        temporary = self.temporary(name, value.type)
        self.add(steps.Store(self.at, temporary, value))
        return temporary

    def keep_place(self, place: Place) -> Place:
        """Its subscripts and pointers are worked out now."""

        def held(value: Expression) -> Expression:
            return value if isinstance(value, nodes.Constant) else self.keep_value(value)

        match place:
            case nodes.Element():
                array = self.keep_place(place.array)
                return replace(place, array=array, subscripts=(*map(held, place.subscripts),))
            case nodes.Selection():
                return replace(place, record=self.keep_place(place.record))
            case nodes.Referent() if isinstance(place.source.type, types.Pointer):
                return replace(place, source=held(place.source))
        return place

    def connect(
        self, operator: Operator, first: Expression, second: Callable[[], Expression]
    ) -> Expression:
        answer = self.keep_value(first, "answer")
        is_open = (
            answer if operator is Operator.AND else Operation(answer.type, Operator.NOT, (answer,))
        )
        self.only_if(is_open, lambda: self.add(steps.Store(self.at, answer, second())))
        return answer

    @abstractmethod
    def only_if(self, condition: Expression, write: Callable[[], None]) -> None: ...


def _deciding(place: Expression) -> list[Expression]:
    """The values that say where a place is."""
    match place:
        case nodes.Element():
            return [*_deciding(place.array), *place.subscripts]
        case nodes.Selection():
            return _deciding(place.record)
        case nodes.Referent():
            return [place.source]
    return []


def is_reference(variable: Variable, survey: Survey) -> bool:
    """Whether its name is bound to storage that belongs to another."""
    if is_value(variable.type):
        return variable in survey.boxed
    return variable.passing is Passing.ADDRESS or (
        variable.passing is not None and variable not in survey.copied
    )
