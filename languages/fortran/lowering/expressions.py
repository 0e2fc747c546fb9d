"""Lowers the expressions of one program unit, making every conversion explicit."""

from collections.abc import Callable, Sequence

from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator
from languages.fortran import checked
from languages.fortran.lowering.checks import RunTimeChecks
from languages.fortran.lowering.names import Names
from languages.fortran.symbols import Symbol
from languages.fortran.types import Type, common_type
from runtime import numbers
from runtime.numbers import Function

_OPERATORS: dict[str, Operator | Function] = {
    "+": Operator.ADD, "-": Operator.SUBTRACT, "*": Operator.MULTIPLY, "/": Operator.DIVIDE,
    "**": Function.POWER, ".LT.": Operator.LESS, ".LE.": Operator.AT_MOST, ".EQ.": Operator.EQUAL,
    ".NE.": Operator.UNEQUAL, ".GT.": Operator.GREATER, ".GE.": Operator.AT_LEAST,
    ".AND.": Operator.AND, ".OR.": Operator.OR, "not": Operator.NOT, "neg": Operator.NEGATE,
    "abs": Operator.ABSOLUTE, "dim": Operator.EXCESS, "max": Operator.MAXIMUM,
    "min": Operator.MINIMUM, "convert": Operator.CONVERT, "imag": Operator.IMAGINARY,
    "cmplx": Operator.COMPLEX, "conjg": Operator.CONJUGATE, ".EQV.": Operator.EQUAL,
    ".NEQV.": Operator.UNEQUAL, ".XOR.": Operator.UNEQUAL,
    "widen": Operator.CONVERT, "bits": Operator.REINTERPRET, "&": Operator.BIT_AND,
    "|": Operator.BIT_OR, "^": Operator.BIT_XOR, "~": Operator.BIT_NOT,
}  # fmt: skip

Pool = dict[tuple[Type, tuple[int, ...]], nodes.Variable]
"""The constants that a subprogram may change. They lie in storage, where all their uses see it."""


class Expressions:
    def __init__(
        self,
        names: Names,
        scope: str,
        pool: Pool,
        passed: Callable[[str], nodes.Entry],
        checks: RunTimeChecks | None = None,
    ) -> None:
        self._scope = scope
        self._names = names
        self._type = names.type
        self._pool = pool
        self._passed = passed
        self._checks = checks
        self.statements: Callable[[Sequence[checked.Action]], nodes.Body] = lambda actions: ()
        """Lowers actions in the midst of the statement in hand."""

    def value(self, node: checked.Expression) -> Expression:
        match node:
            case checked.Variable():
                place = self.place(node)
                return self._checks.value(place, node.symbol) if self._checks else place
            case checked.Text(base=checked.Literal(text), start=checked.Constant(words=(1,))) if (
                text
            ):
                code = self._names.target.machine.encode(text)[0]
                return nodes.Constant(self._type(node.type), code, repr(text[0]))
            case checked.Text():
                return self.place(node)
            case checked.After(type_, actions, value):
                return nodes.After(self._type(type_), self.statements(actions), self.value(value))
            case checked.Constant():
                return (self._pool and self._pool.get(node[:2])) or self.constant(node)
            case checked.Chain():
                return self._chain(node.operands, node.operators)
            case checked.Function():
                return self.function(node.type, node.action, [*map(self.value, node.arguments)])
            case checked.Invocation():
                return self.call(node.call)
            case checked.Answer():
                return self.service(node.request, self._type(node.type))

    def service(self, request: checked.Request, type_: types.Type = types.NOTHING) -> nodes.Service:
        return nodes.Service(type_, request.service, (*map(self.operand, request.operands),))

    def operand(self, operand: checked.Operand) -> Expression:
        integer = self._type(Type.INTEGER_4)
        match operand:
            case checked.Code(name, number):
                return nodes.Code(integer, number, name, self._scope * (number < 0))
            case checked.Address(variable):
                place = self._argument(variable)
                assert isinstance(place, nodes.Place)
                return nodes.Address(integer, place)
            case checked.Count(array):
                return nodes.Count(integer, self._names.variables[array])
            case checked.Variable() | checked.Text():
                return self.place(operand)
        return self.value(operand)

    def value_as(self, type_: Type, node: checked.Expression) -> Expression:
        return self._converted(self.value(node), type_)

    def constant(self, node: checked.Constant) -> Expression:
        type_, words, text = node
        if not type_.is_complex:
            return nodes.Constant(self._type(type_), words[0], text)
        texts = text.strip("()").split(",") if text.startswith("(") else [text] * 2
        parts = [
            nodes.Constant(self._type(type_.part), *each) for each in zip(words, texts, strict=True)
        ]
        return Operation(self._type(type_), Operator.COMPLEX, (*parts,))

    def place(self, node: checked.Variable | checked.Text) -> nodes.Place:
        """That of a text is its first character."""
        if isinstance(node, checked.Variable):
            variable = self._names.variables[node.symbol]
            subscripts = self._subscripts(node) if node.subscripts else ()
            return (
                nodes.Element(self._type(node.type), variable, subscripts)
                if subscripts
                else variable
            )
        character, base = self._type(node.type), node.base
        if isinstance(base, checked.Variable):
            subscripts = self._subscript(node.start), *self._subscripts(base)
            return nodes.Element(character, self._names.variables[base.symbol], subscripts)
        codes = self._names.target.text_words(base.text, node.type)
        shape = types.Array("text", len(codes), character, (types.Dimension(1, len(codes), 1),))
        text = nodes.Text(shape, codes, base.text)
        is_whole = isinstance(node.start, checked.Constant) and node.start.words == (1,)
        return text if is_whole else nodes.Element(character, text, (self._subscript(node.start),))

    def _subscripts(self, node: checked.Variable) -> tuple[Expression, ...]:
        """Those that are missing are the lowest."""
        given, symbol = [*map(self._subscript, node.subscripts)], node.symbol
        if checks := self._checks:
            given = [checks.subscript(each, symbol, number) for number, each in enumerate(given)]
        lowers = (each if isinstance(each, int) else 1 for each in symbol.lowers[len(given) :])
        return *given, *(nodes.Constant(self._type(Type.INTEGER_4), each) for each in lowers)

    def function(
        self, type_: Type, action: str | numbers.Operation, arguments: Sequence[Expression]
    ) -> Expression:
        if not isinstance(action, str):
            return nodes.Primitive(self._type(type_), action, (*arguments,))
        operator = action if isinstance(action, Function) else _OPERATORS[action]
        first = arguments[0].type
        if operator is Function.MOD and type_.is_integer:
            by_register = self._names.dialect.remainder_from_register
            operator = Function.REMAINDER if by_register else operator
        if operator in (Operator.MAXIMUM, Operator.MINIMUM):
            return self._converted(Operation(first, operator, (*arguments,)), type_)
        return Operation(self._type(type_), operator, (*arguments,))

    def call(self, call: checked.Call, exits: tuple[nodes.Label, ...] = ()) -> Expression:
        names, callee = self._names, call.callee
        type_ = self._type(call.result) if call.result else types.NOTHING
        if isinstance(callee, Symbol) and not callee.is_dummy:
            if call.result is None or call.result.is_logical:
                return names.call_of_missing(callee.name, type_)
            fault = names.call_of_missing(callee.name, self._type(Type.INTEGER_4))
            return self._converted(fault, call.result)
        called = (
            names.entries[callee]
            if isinstance(callee, checked.Procedure)
            else names.variables[callee]
        )
        return nodes.Call(
            type_, called, (*map(self._argument, (*call.arguments, *call.hidden)),), exits
        )

    def _argument(self, argument: checked.Argument) -> Expression:
        if isinstance(argument, checked.ProcedureName):
            return nodes.RoutineValue(self._names.routine_type, self._passed(argument.name))
        if isinstance(argument, checked.Variable | checked.Text):
            return self.place(argument)
        if not isinstance(argument, checked.Literal):
            return self.value(argument)
        # Text is filled with blanks to the size of the largest type, which it may be taken for.
        target, word, text = self._names.target, self._type(Type.INTEGER_4), argument.text
        has_bytes = self._names.dialect.has_bytes
        largest = target.characters_in(Type.COMPLEX_16 if has_bytes else Type.INTEGER_4)
        words = target.text_words(
            text.ljust(len(text) + -len(text) % largest or largest), Type.INTEGER_4
        )
        if not has_bytes:
            # A word of ones marks the end.
            words += ((1 << target.machine.integers.layout.width) - 1,)
        shape = types.Dimension(1, len(words), word.size)
        return nodes.Text(types.Array("text", len(words) * word.size, word, (shape,)), words, text)

    def _subscript(self, node: checked.Expression) -> Expression:
        """The compiler added up a subscript's constant part itself, so no call can change that."""
        match node:
            case checked.Constant():
                return self.constant(node)
            case checked.Chain(_, (*rest, checked.Constant() as last), (*signs, "+" | "-" as sign)):
                operands = self._chain(rest, signs), self.constant(last)
                return Operation(self._type(Type.INTEGER_4), _OPERATORS[sign], operands)
        return self.value(node)

    def _chain(self, operands: Sequence[checked.Expression], signs: Sequence[str]) -> Expression:
        value, type_ = self.value(operands[0]), operands[0].type
        for sign, operand in zip(signs, operands[1:], strict=True):
            right, relates = self.value(operand), sign.startswith(".")
            common = type_ if type_.is_logical else common_type(type_, operand.type)
            # Arithmetic takes a real beside a complex number as it is.
            widens = relates or self._names.dialect.widens_to_complex
            left_as, right_as = (
                common.part if common.is_complex and not (each.is_complex or widens) else common
                for each in (type_, operand.type)
            )
            if not (sign == "**" and operand.type.is_integer):
                value, right = self._converted(value, left_as), self._converted(right, right_as)
            type_ = Type.LOGICAL_4 if relates else common
            value = Operation(self._type(type_), _OPERATORS[sign], (value, right))
        return value

    def _converted(self, value: Expression, type_: Type) -> Expression:
        if type_.is_logical or (type_.is_integer and isinstance(value.type, types.Integer)):
            return value
        wanted = self._type(type_)
        return value if value.type is wanted else Operation(wanted, Operator.CONVERT, (value,))
