"""Operations on words of one real type."""

from ir.builder import Builder, apply, binary
from ir.nodes import Const, Expr, Load, Operator, Symbol
from languages.fortran.operations import Operations
from languages.fortran.types import Type


class RealArithmetic:
    def __init__(self, builder: Builder, operations: Operations, type_: Type) -> None:
        self._builder = builder
        self._operations = operations
        self._type = type_

    def do(self, action: str, *words: Expr) -> Expr:
        operations = self._operations
        if operation := operations.find(action, self._type):
            return apply(operation, *words)
        widened = (apply(operations.widen, word) for word in words)
        return apply(operations.narrow, apply(operations.on(action, Type.REAL_8), *widened))

    def number(self, value: int) -> Expr:
        return Const(self._operations.on("float", self._type)(value), f"{value}.")

    def compare(self, relation: Operator, a: Expr, b: Expr) -> Expr:
        if self._operations.has_nans and relation in (">", ">="):
            # A NaN compares as above, and must fail these tests too.
            return self.compare("<" if relation == ">" else "<=", b, a)
        return binary(relation, self.do("compare", a, b), 0)

    def integer_power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent == Const(2):
            base = self.held(base)
            return self.do("mul", base, base)
        return self.do("powi", base, exponent)

    def held(self, word: Expr) -> Expr:
        """The word in a form that can be used twice. Reading a scalar again costs nothing."""
        if isinstance(word, Load) and isinstance(word.address, Symbol):
            return word
        return self._builder.let(word)
