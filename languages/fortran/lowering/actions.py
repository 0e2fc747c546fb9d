"""Lowers the statements of one program unit."""

from collections.abc import Sequence

from ir import nodes
from ir.builder import binary, service
from ir.nodes import Expr, Label, Load, Operator
from languages.fortran import checked
from languages.fortran.checked import Unit
from languages.fortran.lowering.arithmetic import Value, truth, whole
from languages.fortran.lowering.calls import Linkage
from languages.fortran.lowering.values import Values
from languages.fortran.symbols import Role, Symbol
from languages.fortran.types import Type
from runtime.ibcom.services import END

# By which of the negative, zero and positive branches share a label.
_TESTS: dict[tuple[bool, ...], Operator] = {
    (True, False, False): "<",
    (True, True, False): "<=",
    (False, True, False): "==",
    (True, False, True): "!=",
    (False, False, True): ">",
    (False, True, True): ">=",
}


class UnitLowering:
    def __init__(self, unit: Unit, values: Values, linkage: Linkage) -> None:
        self._unit = unit
        self._values = values
        self._arithmetic = values.arithmetic
        self._builder = values.builder
        self._linkage = linkage
        self._labels = {number: Label(f"L{number}") for number in unit.targets}
        self._loops: dict[checked.Loop, Label] = {}
        self._following: int | None = None
        """The label of the statement that control reaches by running on."""

    def lower(self, start: Label | None) -> None:
        """`start` is placed at the head of the main program."""
        unit, builder = self._unit, self._builder
        self._values.begin_unit(unit)
        if start:
            builder.statement(unit.steps[0].statement.source.cards, resumed=True)
            builder.place(start)
        for step, following in zip(unit.steps, [*unit.steps[1:], None], strict=True):
            builder.statement(step.statement.source.cards, resumed=step.resumed)
            if step.label in self._labels:
                builder.place(self._labels[step.label])
            self._following = following.label if following else None
            self._actions(step.actions)
        for function in unit.functions.values():
            builder.statement(function.heading.statement.source.cards)
            builder.place(self._linkage.label(function))
            self._actions(function.actions)
            self._linkage.leave(function)
        named = (each for each in unit.symbols.values() if each.role is Role.VARIABLE)
        builder.end_routine(unit.name, map(self._described, named))

    def _actions(self, actions: Sequence[checked.Action]) -> None:
        for action in actions:
            self._action(action)

    def _action(self, action: checked.Action) -> None:
        values, builder = self._values, self._builder
        match action:
            case checked.Assignment(target, value):
                values.assign(target, values.value(value))
            case checked.Conditional():
                self._conditional(action)
            case checked.GoTo(label):
                self._go_to(label)
            case checked.ArithmeticIf():
                self._arithmetic_if(action)
            case checked.Request():
                self._request(action)
            case checked.BeginLoop(loop):
                self._loops[loop] = Label(loop.name)
                builder.place(self._loops[loop])
            case checked.EndLoop(loop):
                self._end_loop(loop)
            case checked.Call():
                selector = self._linkage.call(action)
                if selector and action.labels:
                    self._select(selector, action.labels)
            case checked.ComputedGoTo(labels, selector):
                self._select(values.integer(selector), labels)
            case checked.Assign(label, target):
                builder.store(
                    values.word, values.address(target), builder.entry(self._labels[label])
                )
            case checked.AssignedGoTo(variable):
                builder.jump_to(values.integer(variable))
            case checked.ComplexPower():
                self._complex_power(action)
            case checked.Enter(procedure):
                self._enter(procedure)
            case checked.Return(number):
                self._return(number)
            case checked.Stop():
                builder.halt()

    def _go_to(self, label: int) -> None:
        if label != self._following:
            self._builder.jump(self._labels[label])

    def _conditional(self, action: checked.Conditional) -> None:
        condition = truth(self._values.value(action.condition))
        match action.actions:
            case [checked.GoTo(label)]:
                self._builder.jump_if(condition, self._labels[label])
            case actions:
                skip = Label("end_if")
                self._builder.jump_unless(condition, skip)
                self._actions(actions)
                self._builder.place(skip)

    def _arithmetic_if(self, action: checked.ArithmeticIf) -> None:
        value, labels = action
        values, builder = self._values, self._builder
        if isinstance(value, checked.Chain) and value.operators[-1] == "-":
            left = values.chain(value.operands[:-1], value.operators[:-1])
            sign = self._arithmetic.sign_of_difference(left, values.value(value.operands[-1]))
        else:
            sign = self._arithmetic.sign_of(values.value(value))
        *tested, last = sorted(dict.fromkeys(labels), key=lambda each: each == self._following)
        if len(tested) != 1:
            sign = builder.let(sign)
        for label in tested:
            test = _TESTS[tuple(each == label for each in labels)]
            builder.jump_if(binary(test, sign, 0), self._labels[label])
        self._go_to(last)

    def _select(self, selector: Expr, labels: Sequence[int]) -> None:
        """A number that is out of range goes on to the next statement."""
        selector = self._builder.let(selector)
        for number, label in enumerate(labels, 1):
            if label != self._following:
                self._builder.jump_if(binary("==", selector, number), self._labels[label])

    def _end_loop(self, loop: checked.Loop) -> None:
        values, variable = self._values, loop.variable
        counted = binary("+", values.integer(variable), values.integer(loop.step))
        counted = self._builder.let(counted)
        self._builder.store(values.cells[variable.type], values.address(variable), counted)
        self._builder.jump_if(binary("<=", counted, values.integer(loop.last)), self._loops[loop])

    def _enter(self, procedure: checked.Procedure) -> None:
        builder, dummies = self._builder, procedure.dummies
        adjustable = [
            symbol
            for symbol in self._unit.adjustable
            if symbol in dummies or any(bound in dummies for bound in symbol.bounds)
        ]
        # Control that runs into an ENTRY passes over it.
        past = Label(f"past_{procedure.name}")
        passed_over = adjustable and procedure is not self._unit.entries[0]
        if passed_over:
            builder.jump(past)
        builder.place(self._linkage.label(procedure))
        for array in adjustable:
            self._values.set_strides(array)
        if passed_over:
            builder.place(past)

    def _return(self, number: checked.Expression | None) -> None:
        if self._unit.has_alternate_returns:
            selector = self._values.integer(number) if number else 0
            self._builder.store(
                self._values.word, self._linkage.selector_cell(self._unit), selector
            )
        self._linkage.leave(self._unit)

    def _request(self, request: checked.Request) -> None:
        builder = self._builder
        call = service(request.service, *map(self._operand, request.operands))
        end, err = (self._labels[label] if label else None for label in request.exits)
        if request.result:
            self._values.assign(request.result, Value(Type.INTEGER_4, (call,)))
        elif end and err:
            status = builder.let(call)
            builder.jump_if(binary("==", status, END), end)
            builder.jump_if(status, err)
        elif caught := end or err:
            builder.jump_if(call, caught)
        else:
            builder.emit(nodes.Evaluate(call))

    def _operand(self, operand: checked.Operand) -> Expr:
        values = self._values
        match operand:
            case checked.Code(name, number):
                return nodes.Symbol(name, number, self._unit.name if number < 0 else "")
            case checked.Address(variable):
                return values.address(variable)
            case checked.Count(array):
                size = values.span(array, len(array.bounds) - 1)
                return binary(">>", size, values.cells[array.type].size.bit_length() - 1)
            case checked.Part(expression, number):
                value = values.value(expression)
                return value.parts[number] if number else self._arithmetic.exact(value)
        return values.integer(operand)

    def _complex_power(self, action: checked.ComplexPower) -> None:
        """Squaring and multiplying, after taking the reciprocal for a negative exponent."""
        result, base, exponent = action
        values, builder, combine = self._values, self._builder, self._arithmetic.combine
        counter, value = values.address(exponent), values.value
        count = Load(values.word, counter)
        test, square, done = Label("power_bit"), Label("power_square"), Label("power_done")
        values.assign(result, whole(1))
        builder.jump_if(binary(">=", count, 0), test)
        values.assign(base, combine("/", whole(1), value(base)))
        builder.store(values.word, counter, binary("-", 0, count))
        builder.place(test)
        builder.jump_unless(binary("&", count, 1), square)
        values.assign(result, combine("*", value(result), value(base)))
        builder.place(square)
        builder.store(values.word, counter, binary("&", binary(">>", count, 1), 0x7FFFFFFF))
        builder.jump_unless(count, done)
        values.assign(base, combine("*", value(base), value(base)))
        builder.jump(test)
        builder.place(done)

    def _described(self, symbol: Symbol) -> nodes.Variable:
        type_, cell = symbol.type, self._values.cells[symbol.type]
        kind = "double" if type_.is_long else "real" if type_.is_complex else type_.family.lower()
        count = symbol.elements * type_.parts
        address = self._values.origin(symbol)
        return nodes.Variable(symbol.name, kind, cell, address, count, cell.size)
