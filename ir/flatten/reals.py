"""Operations on words of one real type."""

from functools import partial

from ir import nodes as flat
from ir.builder import apply, binary
from ir.flatten.code import Code
from ir.nodes import Const, Expr
from ir.raised.nodes import Operator
from runtime.numbers import Function, Operation, Reals


class RealArithmetic:
    def __init__(self, code: Code, reals: Reals) -> None:
        self.code = code
        self.reals = reals
        self.add, self.sub = partial(apply, reals.add), partial(apply, reals.subtract)
        self.mul, self.div = partial(apply, reals.multiply), partial(apply, reals.divide)
        self.neg, self.abs = partial(apply, reals.negate), partial(apply, reals.absolute)
        self._operations: dict[object, Operation] = {
            Operator.ADD: reals.add,
            Operator.SUBTRACT: reals.subtract,
            Operator.MULTIPLY: reals.multiply,
            Operator.DIVIDE: reals.divide,
            Operator.NEGATE: reals.negate,
            Operator.ABSOLUTE: reals.absolute,
        }
        self._operations.update(reals.functions.items())

    def call(self, operator: Operator | Function, *words: Expr) -> Expr:
        reals, program = self.reals, self.code.program
        if operation := self._operations.get(operator):
            return flat.Apply(operation, words)
        if operator is Function.SQUARE:
            base = self.code.held(words[0])
            return self.mul(base, base)
        assert reals.widen and reals.narrow and isinstance(operator, Function)
        long = program.machine.reals(8, program.arithmetic).functions[operator]
        return apply(reals.narrow, apply(long, *(apply(reals.widen, word) for word in words)))

    def number(self, value: int) -> Expr:
        return Const(self.reals.from_integer(value), f"{value}.")

    def compare(self, relation: flat.Operator, a: Expr, b: Expr) -> Expr:
        if self.reals.has_nans and relation in (">", ">="):
            # A NaN compares as above, and must fail these tests too.
            return self.compare("<" if relation == ">" else "<=", b, a)
        return binary(relation, apply(self.reals.compare, a, b), 0)

    def integer_power(self, base: Expr, exponent: Expr) -> Expr:
        if isinstance(exponent, Const) and exponent.value == 2:
            return self.call(Function.SQUARE, base)
        return self.call(Function.INTEGER_POWER, base, exponent)
