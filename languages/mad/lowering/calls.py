"""Lowers calls. Arguments are addresses, and a bare array's name brings its dimension vector."""

from collections.abc import Sequence
from dataclasses import replace

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Entry, Expression, Passing
from languages.mad import library, syntax
from languages.mad.checked import Definition, Symbol, Unit
from languages.mad.lowering.library_calls import Argument
from languages.mad.lowering.slip_calls import SlipCalls
from languages.mad.lowering.subscripts import Vector, element
from languages.mad.lowering.values import FUNCTION, INTEGER, LABEL, Modes, integer, taken_as
from languages.mad.lowering.variables import Variables
from languages.mad.syntax import Variable
from runtime.ibm704.characters import encode

_NO_LABEL = Constant(LABEL, 0)


class Calls(SlipCalls):
    def __init__(self, units: Sequence[Unit], variables: Variables, modes: Modes) -> None:
        super().__init__(units, variables, modes)
        self.outside: dict[str, Entry] = {}
        """The routines that are passed, and are not the deck's own."""

    def call(self, call: syntax.Call, type_: types.Type | None = None) -> Expression:
        function = call.function
        type_ = type_ or self.modes[self.scope.unit.mode_of(function.name.rstrip(".") + ".")]
        callee = None if isinstance(function, Variable) else self.scope.callee(function.name)
        if isinstance(callee, Definition):
            entry = self.variables.entry(callee, function.name)
            arrays = self.variables.arguments.arrays
            scalars = {n for n, each in enumerate(callee.dummies.values()) if each not in arrays}
            arguments = [
                self.argument(a, whole=n not in scalars) for n, a in enumerate(call.arguments)
            ]
            return nodes.Call(type_, entry, self._for_dummies(callee, entry, arguments))
        if isinstance(function, syntax.Function) and not isinstance(callee, Symbol):
            with self.writing() as body:
                if callee:
                    value = taken_as(self.library_call(callee, call.arguments), type_)
                else:
                    given = [self.argument(each).value for each in call.arguments]
                    value = taken_as(self._missing(function.name, given), type_)
            return nodes.After(type_, body, value) if body else value
        arguments = [self.argument(each) for each in call.arguments]
        return self._through(self.value(function), arguments, type_)

    def function_value(self, name: str) -> Expression:
        callee = self.scope.callee(name)
        if isinstance(callee, Symbol):
            variable = self.variables[callee]
            is_array = isinstance(variable.type, types.Array)
            return taken_as(element(variable, integer(0)) if is_array else variable, FUNCTION)
        if isinstance(callee, Definition):
            return nodes.RoutineValue(FUNCTION, self.variables.entry(callee, name))
        return nodes.RoutineValue(FUNCTION, self._passed(name))

    def call_back(self, name: str, *arguments: Expression) -> None:
        function = self.scope.unit.externals.get(name)
        if function is None:
            self._missing(name, ())
        else:
            entry = self.variables.entry(function, name)
            operands = self._for_dummies(function, entry, [*map(Argument, arguments)])
            self.evaluate(nodes.Call(INTEGER, entry, operands))

    def _missing(self, name: str, arguments: Sequence[Expression]) -> Expression:
        for argument in reversed(arguments):
            self.evaluate(argument)
        self.request("missing_routine", Constant(INTEGER, encode(name[:-1]), f"${name[:-1]}$"))
        return integer(0)

    def storage_function(self, array: Symbol, subscripts: Sequence[Expression]) -> Expression:
        vector = self.variables.required_vector_of(array)
        arguments = [Argument(self.variables[array], vector), *map(Argument, subscripts)]
        return self._through(taken_as(vector.at(0), FUNCTION), arguments, INTEGER)

    def _for_dummies(
        self, function: Definition, entry: Entry, given: Sequence[Argument]
    ) -> tuple[Expression, ...]:
        operands: list[Expression] = []
        for dummy, argument in zip(function.dummies.values(), given, strict=False):
            operands.append(argument.value)
            if self.variables.takes_vector(dummy):
                operands.append(argument.vector.whole)
        extra = [each.value for each in given[len(function.dummies) :]]
        if function.has_error_return:
            # Dummies that are given nothing stay as they are.
            operands += [replace(each, owner=None) for each in entry.parameters[len(operands) : -1]]
            operands.append(extra.pop() if extra else _NO_LABEL)
        return (*operands, *extra)

    def _through(
        self, function: Expression, arguments: Sequence[Argument], type_: types.Type
    ) -> Expression:
        """A call through a value. A last 0 is the label for errors, unless one comes before it."""
        job = self.variables.arguments
        operands = [
            operand
            for each in arguments
            for operand in ((each.value, each.vector.whole) if job.passes_vectors else [each.value])
        ]
        return nodes.Call(type_, function, (*operands, *[_NO_LABEL] * job.passes_labels))

    def _passed(self, name: str) -> Entry:
        """A routine that does what a call of the library would do in line."""
        if name in self.outside:
            return self.outside[name]
        variables, job, signature = (
            self.variables,
            self.variables.arguments,
            library.signature(name),
        )
        routine = nodes.Routine(name.rstrip("."), is_library=True)
        entry = self.outside[name] = Entry(routine.name, routine)
        routine.entries.append(entry)
        parameters, arguments = [], []
        catches = name in library.FUNCTIONS and job.passes_labels
        for number, mode in enumerate(signature.modes[: signature.fewest + catches], 1):
            type_ = INTEGER if mode is None else self.modes[mode]
            parameters.append(variables.named(f"X{number}", type_, routine, Passing.ADDRESS))
            arguments.append(Argument(parameters[-1]))
            if job.passes_vectors:
                parameters.append(variables.vector_parameter(f"X{number}", routine))
                arguments[-1] = arguments[-1]._replace(vector=Vector(parameters[-1], integer(0)))
        outer = self.at, self.routine
        self.at, self.routine = nodes.Origin(self.at.cards, resumed=True), routine
        with self.writing(routine.body) as body:
            body.append(nodes.Enter(self.at, entry))
            known = name in self.scope.unit.library
            value = self.apply(name, arguments) if known else self._missing(name, ())
            body.append(nodes.Return(self.at, value))
        self.at, self.routine = outer
        entry.parameters, entry.result = parameters, variables.named("result", value.type, routine)
        return entry
