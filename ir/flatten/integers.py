"""Operations on integers and the other ordinals."""

from typing import NamedTuple

from ir import nodes as flat
from ir.builder import apply, binary
from ir.flatten.code import Code
from ir.nodes import Const, Expr
from ir.raised import types
from ir.raised.nodes import Operator
from runtime.numbers import Function

_IN_LINE: dict[Operator | Function, flat.Operator] = {
    Operator.ADD: "+",
    Operator.SUBTRACT: "-",
    Operator.MULTIPLY: "*",
}
BITWISE: dict[Operator | Function, flat.Operator] = {
    Operator.BIT_AND: "&",
    Operator.BIT_OR: "|",
    Operator.BIT_XOR: "^",
}


class Value(NamedTuple):
    """What an expression has come to."""

    type: types.Type
    parts: tuple[Expr, ...]
    """One word; two for a complex number; the address of what is larger."""
    bits: int = 0
    """How many signed bits an integer needs, or 1 for a truth value that is exactly 0 or 1.

    0 stands for a word.
    """


class TwosComplement:
    """Sums and products are left to outgrow a word, and are wrapped when the difference shows."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._integers = integers = code.program.machine.integers
        assert integers.wrap
        self._wrap = integers.wrap
        self._width = integers.layout.width

    def constant(self, type_: types.Type, word: int, text: str = "") -> Value:
        return Value(type_, (Const(word, text),), max(word, ~word, 1).bit_length() + 1)

    def exact(self, value: Value) -> Expr:
        """An integer as the machine would hold it, or any other value of one word."""
        word = value.parts[0]
        return apply(self._wrap, word) if value.bits > self._width else word

    def subscript(self, value: Value) -> Expr:
        """As a host integer. One bit too many can only lead further outside storage."""
        return self.exact(value) if value.bits > self._width + 1 else value.parts[0]

    def compare(self, relation: flat.Operator, a: Value, b: Value) -> Expr:
        return binary(relation, self.exact(a), self.exact(b))

    def call(self, type_: types.Type, operator: Operator | Function, *operands: Value) -> Value:
        integers, first = self._integers, operands[0]
        if operator in _IN_LINE:
            return self._in_line(type_, _IN_LINE[operator], *operands)
        if operator is Operator.NEGATE:
            return self._in_line(type_, "-", self.constant(type_, 0), first)
        if operator is Function.SQUARE or (
            operator is Function.POWER and operands[1].parts[0] == Const(2)
        ):
            first = first._replace(parts=(self._code.held(first.parts[0]),))
            return self._in_line(type_, "*", first, first)
        mask = operands[-1].parts[0] if operator is Operator.BIT_AND else None
        if isinstance(mask, Const) and mask.value >= 0:
            # A mask of all the word's bits takes it without its sign.
            return Value(type_, (binary("&", first.parts[0], mask),))
        words = [*map(self.exact, operands)]
        if operator in BITWISE:
            return Value(type_, (binary(BITWISE[operator], *words),))
        if operator is Operator.BIT_NOT:
            return Value(type_, (binary("^", words[0], -1),))
        operations = {Operator.DIVIDE: integers.divide, Operator.ABSOLUTE: integers.absolute}
        operation = (
            integers.functions[operator] if isinstance(operator, Function) else operations[operator]
        )
        match words:
            case [Const(a), Const(b)] if b > 0 and operator in (Operator.DIVIDE, Function.MOD):
                return self.constant(type_, operation(a, b))
        return Value(type_, (apply(operation, *words),))

    def _in_line(self, type_: types.Type, operator: flat.Operator, a: Value, b: Value) -> Value:
        sizes = a.bits or self._width, b.bits or self._width
        bits = sum(sizes) if operator == "*" else max(sizes) + 1
        if bits > 64:
            x, y = (Value(type_, (self.exact(n),), min(n.bits, self._width)) for n in (a, b))
            return self._in_line(type_, operator, x, y)
        result = binary(operator, a.parts[0], b.parts[0])
        if isinstance(result, Const):
            return self.constant(type_, self._wrap(result.value))
        return Value(type_, (result,), bits)
