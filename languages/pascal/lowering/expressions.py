"""Raises expressions."""

from ir.raised import nodes
from ir.raised import types as raised
from ir.raised.nodes import Expression, Operator
from languages.pascal import checked
from languages.pascal.lowering.names import Names
from languages.pascal.target import Target
from languages.pascal.types import is_integer, is_scalar
from runtime.numbers import Function

_OPERATORS: dict[str, Operator | Function] = {
    "+": Operator.ADD, "-": Operator.SUBTRACT, "*": Operator.MULTIPLY, "/": Operator.DIVIDE,
    "div": Operator.DIVIDE, "mod": Function.MOD, "negate": Operator.NEGATE,
    "abs": Operator.ABSOLUTE, "=": Operator.EQUAL, "<>": Operator.UNEQUAL, "<": Operator.LESS,
    "<=": Operator.AT_MOST, ">": Operator.GREATER, ">=": Operator.AT_LEAST, "in": Operator.IN,
    "not": Operator.NOT, "and": Operator.AND, "or": Operator.OR, "float": Operator.CONVERT,
    "trunc": Operator.CONVERT, "ord": Operator.CONVERT, "chr": Operator.CONVERT,
    "sqr": Function.SQUARE, "round": Function.ROUND, "sqrt": Function.SQRT, "ln": Function.LOG,
    "log": Function.LOG10, "exp": Function.EXP, "exp10": Function.EXP10, "sin": Function.SIN,
    "cos": Function.COS, "arctan": Function.ATAN,
}  # fmt: skip
_ON_BITS = {"not": Operator.BIT_NOT, "and": Operator.BIT_AND, "or": Operator.BIT_OR}


class Expressions:
    def __init__(self, names: Names, target: Target) -> None:
        self._names = names
        self._types = names.types
        self._target = target
        self._strings: dict[tuple[str, str], nodes.Text] = {}

    def integer(self, value: int) -> nodes.Constant:
        return nodes.Constant(self._types.integer, value)

    def value(self, node: checked.Expression) -> Expression:
        if isinstance(node, checked.Access | checked.String):
            return self.place(node)
        type = self._types[node.type]
        match node:
            case checked.Constant():
                return nodes.Constant(type, node.word, node.text, name=node.name)
            case checked.Operation():
                return self._operation(node)
            case checked.Call():
                return self.call(node, type)
            case checked.Service():
                return self.service(node, type)
            case checked.SetConstructor():
                return nodes.Members(type, tuple(map(self.value, node.operands)), node.ranges)
            case checked.Address():
                place = self.place(node.of)
                return nodes.Escape(type, "the address of a variable", lambda f: f.address(place))
            case checked.HeapService(request=request):
                service = self.service(request, type)
                return nodes.Escape(type, request.name, lambda flat: flat.word(service))
            case checked.New():
                return nodes.New(type)
            case checked.Closure(routine=checked.Routine() as routine):
                return nodes.RoutineValue(raised.NOTHING, self._names.entry(routine))
            case checked.Closure(routine=checked.Formal() as formal):
                return self._names.variable(formal)
        assert isinstance(node, checked.Text)
        return self._names.phrase(node.text)

    def place(self, node: checked.Access | checked.String) -> nodes.Place:
        type = self._types[node.type]
        match node:
            case checked.Whole():
                return self._names.variable(node.variable)
            case checked.Element():
                bounds = nodes.Bounds.CHECKED if node.checked else nodes.Bounds.IGNORED
                array = self.place(node.array)
                return nodes.Element(type, array, (self.value(node.subscript),), bounds)
            case checked.Selection(record=record):
                field = self._types.field(record.type, node.field)
                return nodes.Selection(type, self.place(record), field)
            case checked.Referent():
                return nodes.Referent(type, self.value(node.source))
        assert isinstance(node, checked.String)
        made = nodes.Text(type, tuple(self._target.encode(node.text)), node.text, name=node.name)
        return self._strings.setdefault((node.text, node.name), made)

    def call(self, call: checked.Call, type: raised.Type) -> Expression:
        arguments, routine = tuple(map(self.value, call.operands)), call.routine
        if isinstance(routine, checked.Routine) and routine.refusal:
            return self.refusal(routine, type)
        if isinstance(routine, checked.Routine):
            return nodes.Call(type, self._names.entry(routine), arguments)
        parameters = self._names.supposed(call.parameters, has_result=type is not raised.NOTHING)
        return nodes.Call(type, self._names.variable(routine), arguments, parameters=parameters)

    def refusal(self, routine: checked.Routine, type: raised.Type) -> nodes.Service:
        return nodes.Service(type, "refuse", (self._names.phrase(routine.refusal),))

    def service(self, node: checked.Service, type: raised.Type) -> nodes.Service:
        return nodes.Service(type, node.name, tuple(map(self._handed_over, node.operands)))

    def _handed_over(self, node: checked.Expression) -> Expression:
        if isinstance(node, checked.Access | checked.String) and not is_scalar(node.type):
            return nodes.Address(self._types.integer, self.place(node))
        return self.value(node)

    def _operation(self, last: checked.Operation) -> Expression:
        """A long sum nests to the left, so that side is followed by a loop."""
        chain = []
        node: checked.Expression = last
        while isinstance(node, checked.Operation):
            chain.append(node)
            node = node.operands[0]
        value = self.value(node)
        for step in reversed(chain):
            value = self._step(step, (value, *map(self.value, step.operands[1:])))
        return value

    def _step(self, node: checked.Operation, operands: tuple[Expression, ...]) -> Expression:
        name, type, first = node.name, self._types[node.type], operands[0]
        match name:
            case "succ" | "pred":
                operator = Operator.ADD if name == "succ" else Operator.SUBTRACT
                return nodes.Operation(type, operator, (first, self.integer(1)))
            case "odd":
                bit = self._masked(first, 1)
                return nodes.Operation(type, Operator.UNEQUAL, (bit, self.integer(0)))
            case "unsigned":
                return self._masked(first, self._target.unsigned.high)
            case "mask":
                assert isinstance(operands[1], nodes.Constant)
                return self._masked(first, operands[1].word)
            case "product" | "square":
                library = self._target.implementation
                operation = library.multiply if name == "product" else library.square
                assert operation
                return nodes.Primitive(type, operation, operands)
        on_bits = name in _ON_BITS and is_integer(node.type)
        return nodes.Operation(type, _ON_BITS[name] if on_bits else _OPERATORS[name], operands)

    def _masked(self, value: Expression, mask: int) -> Expression:
        return nodes.Operation(self._types.integer, Operator.BIT_AND, (value, self.integer(mask)))
