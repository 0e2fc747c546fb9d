"""Operations on the integers of a machine that keeps a sign and a magnitude, and so has a -0."""

from ir import nodes as flat
from ir.builder import apply, binary
from ir.flatten.code import Code
from ir.flatten.integers import BITWISE, Value
from ir.nodes import Const, Expr
from ir.raised import types
from ir.raised.nodes import Operator
from runtime.numbers import Function, Operation


class SignAndMagnitude:
    """A value is always the machine's word. Its `bits` are set only if it has no sign."""

    def __init__(self, code: Code) -> None:
        integers = code.program.machine.integers
        assert integers.signed
        self._signed = integers.signed
        self._width = integers.layout.width
        self._sign = flat.Symbol("SIGN_BIT", 1 << self._width - 1)
        self._magnitude = flat.Symbol("MAGNITUDE", self._sign.value - 1)
        self._all_bits = flat.Symbol("ALL_BITS", (1 << self._width) - 1)
        self._operations: dict[Operator | Function, Operation | None] = {
            Operator.ADD: integers.add,
            Operator.SUBTRACT: integers.subtract,
            Operator.MULTIPLY: integers.multiply,
            Operator.DIVIDE: integers.divide,
        }
        self._operations.update(integers.functions.items())

    def constant(self, type_: types.Type, word: int, text: str = "") -> Value:
        return Value(type_, (Const(word, text),))

    def exact(self, value: Value) -> Expr:
        return value.parts[0]

    def subscript(self, value: Value) -> Expr:
        """As a host integer."""
        word = value.parts[0]
        if isinstance(word, Const):
            return Const(self._signed(word.value))
        return word if value.bits else apply(self._signed, word)

    def compare(self, relation: flat.Operator, a: Value, b: Value) -> Expr:
        word = b.parts[0]
        is_nonzero = isinstance(word, Const) and word.value & self._magnitude.value
        if relation in ("==", "!=") and is_nonzero:
            return binary(relation, a.parts[0], word)
        return binary(relation, self.subscript(a), self.subscript(b))

    def call(self, type_: types.Type, operator: Operator | Function, *operands: Value) -> Value:
        words = [each.parts[0] for each in operands]
        match operator:
            case Operator.ABSOLUTE:
                return Value(type_, (self._masked("&", words[0], self._magnitude),), self._width)
            case Operator.NEGATE:
                return Value(type_, (self._masked("^", words[0], self._sign),))
            case Operator.BIT_NOT:
                return Value(type_, (self._masked("^", words[0], self._all_bits),))
        if operator in BITWISE:
            return Value(type_, (binary(BITWISE[operator], *words),))
        operation = self._operations[operator]
        assert operation
        return Value(type_, (apply(operation, *words),))

    @staticmethod
    def _masked(operator: flat.Operator, word: Expr, mask: flat.Symbol) -> Expr:
        return binary(operator, word, mask.value if isinstance(word, Const) else mask)
