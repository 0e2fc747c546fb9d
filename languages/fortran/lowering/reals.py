"""Operations on words of one real type."""

from functools import partial

from ir.builder import Builder, apply, binary
from ir.nodes import Const, Expr, Load, Operator, Symbol
from runtime.numbers import Function, Reals


class RealArithmetic:
    def __init__(self, builder: Builder, reals: Reals, long: Reals) -> None:
        self._builder = builder
        self.reals = reals
        self._long = long
        self.add, self.sub = partial(apply, reals.add), partial(apply, reals.subtract)
        self.mul, self.div = partial(apply, reals.multiply), partial(apply, reals.divide)
        self.neg, self.abs = partial(apply, reals.negate), partial(apply, reals.absolute)

    def combine(self, operator: str, a: Expr, b: Expr) -> Expr:
        if operator == "**":
            return self.call(Function.POWER, a, b)
        return {"+": self.add, "-": self.sub, "*": self.mul, "/": self.div}[operator](a, b)

    def call(self, function: Function, *words: Expr) -> Expr:
        reals = self.reals
        if function in reals.functions:
            return apply(reals.functions[function], *words)
        assert reals.widen and reals.narrow
        widened = (apply(reals.widen, word) for word in words)
        return apply(reals.narrow, apply(self._long.functions[function], *widened))

    def number(self, value: int) -> Expr:
        return Const(self.reals.from_integer(value), f"{value}.")

    def compare(self, relation: Operator, a: Expr, b: Expr) -> Expr:
        if self.reals.has_nans and relation in (">", ">="):
            # A NaN compares as above, and must fail these tests too.
            return self.compare("<" if relation == ">" else "<=", b, a)
        return binary(relation, apply(self.reals.compare, a, b), 0)

    def integer_power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent == Const(2):
            base = self.held(base)
            return self.mul(base, base)
        return self.call(Function.INTEGER_POWER, base, exponent)

    def held(self, word: Expr) -> Expr:
        """The word in a form that can be used twice. Reading a scalar again costs nothing."""
        if isinstance(word, Load) and isinstance(word.address, Symbol):
            return word
        return self._builder.let(word)
