"""The text of calls, with each argument in the form that its parameter takes."""

from ir.raised import nodes, types
from ir.raised.nodes import Call, Entry, Expression, Operation, Operator, Place, Variable
from transpile.plain.expressions import Code, Expressions
from transpile.plain.refusals import NotPlainError
from transpile.plain.survey import is_value
from transpile.plain.vocabulary import innermost


def is_alike(one: types.Type, other: types.Type) -> bool:
    if isinstance(one, types.Set) or one is other:
        return isinstance(other, types.Set) or one is other
    if isinstance(one, types.Real) or isinstance(other, types.Real):
        return False
    return (
        type(one) is type(other) and one.size == other.size and not isinstance(one, types.Complex)
    )


class Arguments(Expressions):
    def call(self, call: Call) -> Code:
        callee, entries = call.callee, self.survey.entries_of(call)
        for entry in entries:
            if entry not in self.context.routines:
                raise NotPlainError(f"it calls {entry.name}, which is left out")
            if len(entry.parameters) != len(call.arguments):
                raise NotPlainError(f"{entry.name} is given the wrong number of arguments")
        forms = {tuple(map(self._argument, call.arguments, each.parameters)) for each in entries}
        if len(forms) > 1:
            raise NotPlainError("the routines that one call may reach differ in their parameters")
        texts = forms.pop() if forms else tuple(map(self._for_unknown, call.arguments))
        if isinstance(callee, Entry):
            lifted = self.homes.lifted[callee.routine]
            name, texts = self.context.routines[callee], (*texts, *map(self.holder, lifted))
        else:
            assert isinstance(callee, Variable)
            name = self._passed(callee)
        return Code(f"{name}({', '.join(texts)})")

    def value(self, node: Expression, loose: bool = False) -> Code:
        code = super().value(node, loose)
        return self.result_of(node, code) if isinstance(node, Call) else code

    def result_of(self, call: Call, code: Code) -> Code:
        """What the routine gives, as the type that its caller takes it for."""
        for entry in self.survey.entries_of(call):
            if entry.result is None:
                raise NotPlainError(f"{entry.name} has no value to give")
            given = entry.result.type
            extends = type(given) is type(call.type) in (types.Integer, types.Boolean)
            if not (extends or is_alike(given, call.type)):
                self._require_one_size(given, call.type, f"the value of {entry.name}")
                return self.reinterpreted(code, given, call.type)
        return code

    def _require_one_size(self, given: types.Type, wanted: types.Type, what: str) -> None:
        scalars = isinstance(given, types.Scalar) and isinstance(wanted, types.Scalar)
        if not scalars or given.size != wanted.size:
            raise NotPlainError(f"{what} is {given.name}, and is taken for {wanted.name}")

    def _passed(self, value: Expression) -> str:
        if isinstance(value, nodes.RoutineValue):
            if value.entry not in self.context.routines:
                raise NotPlainError(f"it passes {value.entry.name}, which is left out")
            return self.context.routines[value.entry]
        if not (isinstance(value, Variable) and value.passing and self.homes.is_local(value)):
            raise NotPlainError("a routine is kept as a value")
        return self.name(value)

    def _for_unknown(self, argument: Expression) -> str:
        is_routine = isinstance(argument.type, types.RoutineType)
        return self._passed(argument) if is_routine else self.exact(argument)

    def _argument(self, argument: Expression, parameter: Variable) -> str:
        type_ = parameter.type
        if isinstance(type_, types.RoutineType):
            return self._passed(argument)
        if parameter in self.survey.boxed or not is_value(type_):
            assert isinstance(argument, Place)
            return self._by_address(argument, parameter)
        if isinstance(argument, nodes.Text) and isinstance(argument.type, types.Array):
            argument = nodes.Constant(argument.type.element, argument.words[0], "'")
        value = self.first_of(argument)
        if not is_alike(value.type, type_):
            self._require_one_size(value.type, type_, f"the argument for {parameter.name}")
            if parameter in self.survey.writes[parameter.owner or self.entry.routine]:
                raise NotPlainError(f"the argument for {parameter.name} is of another type")
            value = Operation(type_, Operator.REINTERPRET, (value,))
        return self.exact(value)

    def first_of(self, argument: Expression) -> Expression:
        """An array that is passed for a scalar stands for its first element."""
        type_ = argument.type
        if not (isinstance(argument, Place) and isinstance(type_, types.Array)):
            return argument
        if type_.skipped:
            raise NotPlainError("a matrix is passed for a scalar")
        word = self.vocabulary.machine.word
        integer = types.Integer("integer", word.size, word)
        firsts = tuple(nodes.Constant(integer, each.lower) for each in type_.dimensions)
        return nodes.Element(type_.element, argument, firsts)

    def _by_address(self, argument: Place, parameter: Variable) -> str:
        vocabulary, given, wanted = self.vocabulary, argument.type, parameter.type
        text = self.reference(argument)
        if not isinstance(wanted, types.Array) and not is_value(wanted):
            return text
        is_matrix = isinstance(given, types.Array) and len(given.dimensions) > 1
        converts = not is_alike(innermost(given), innermost(wanted))
        if is_matrix and (converts or not vocabulary.by_columns(wanted)):
            if vocabulary.downward:
                vocabulary.require_machine("a matrix is passed as a vector")
            text = f"{vocabulary.word('flat')}({text})"
        return f"{text}.view({vocabulary.type(innermost(wanted))})" if converts else text
