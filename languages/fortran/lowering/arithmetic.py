"""Operators and library functions on values that are already IR expressions."""

from collections.abc import Sequence
from typing import NamedTuple

from ir.builder import Builder, apply, binary, negation
from ir.nodes import Choose, Const, Expr, Operator
from languages.fortran.lowering.complex_numbers import ComplexArithmetic
from languages.fortran.lowering.reals import RealArithmetic
from languages.fortran.operations import Operation, Operations
from languages.fortran.types import Type, common_type
from runtime.s360 import integers

WORD_BITS = 32

_RELATIONS: dict[str, Operator] = {
    ".LT.": "<",
    ".LE.": "<=",
    ".EQ.": "==",
    ".NE.": "!=",
    ".GT.": ">",
    ".GE.": ">=",
}
_ACTIONS = {"+": "add", "-": "sub", "*": "mul", "/": "div", "**": "pow"}
_INTEGER_OPERATIONS: dict[str, Operation] = {
    "div": integers.idiv,
    "pow": integers.ipow,
    "mod": integers.imod,
    "abs": integers.iabs,
    "sign": integers.isign,
}


class Value(NamedTuple):
    type: Type
    parts: tuple[Expr, ...]
    bits: int = WORD_BITS
    """How many signed bits an integer needs, or 1 for a logical that is exactly 0 or 1.

    Sums and products are left to outgrow a word, and are wrapped only when the difference shows.
    """


def exact(value: Value) -> Expr:
    """An integer as the machine would hold it, or any other value of one word."""
    word = value.parts[0]
    return apply(integers.wrap, word) if value.bits > WORD_BITS else word


def truth(value: Value) -> Expr:
    return value.parts[0] if value.bits == 1 else binary("!=", value.parts[0], 0)


def whole(number: int, text: str = "") -> Value:
    return Value(Type.INTEGER_4, (Const(number, text),), max(number, ~number, 1).bit_length() + 1)


def _logical(condition: Expr) -> Value:
    return Value(Type.LOGICAL_4, (condition,), 1)


class Arithmetic:
    def __init__(self, builder: Builder, operations: Operations) -> None:
        self._operations = operations
        self._reals = {
            each: RealArithmetic(builder, operations, each) for each in (Type.REAL_4, Type.REAL_8)
        }

    def reals(self, type_: Type) -> RealArithmetic:
        return self._reals[type_.part]

    def convert(self, value: Value, type_: Type) -> Value:
        if value.type is type_:
            return value
        operation = self._operations.conversion(value.type, type_)
        parts = value.parts[: type_.parts]
        if operation:
            parts = (exact(value), *parts[1:])
            parts = tuple(
                Const(operation(each.value), _converted_text(each, type_))
                if isinstance(each, Const)
                else apply(operation, each)
                for each in parts
            )
        return Value(
            type_, (*parts, Const(0))[: type_.parts], WORD_BITS if operation else value.bits
        )

    def combine(self, operator: str, a: Value, b: Value) -> Value:
        if operator in _RELATIONS:
            return _logical(self.compare(_RELATIONS[operator], a, b))
        action, type_ = _ACTIONS[operator], common_type(a.type, b.type)
        if type_.is_integer:
            return self._integer(action, a, b)
        real = self.reals(type_)
        if action == "pow" and b.type.is_integer:
            return Value(type_, (real.integer_power(a.parts[0], exact(b)),))
        if type_.is_real:
            return Value(type_, (real.do(action, *self._words(type_, a, b)),))
        x, y = (
            self.convert(each, type_ if each.type.is_complex else type_.part) for each in (a, b)
        )
        return Value(type_, ComplexArithmetic(real).combine(action, x.parts, y.parts))

    def connect(self, operator: str, a: Value, b: Value, harmless: bool) -> Value:
        """.AND. or .OR. Unless the right side is `harmless`, it is evaluated only if needed."""
        left, right = truth(a), truth(b)
        if harmless:
            return _logical(binary("&" if operator == ".AND." else "|", left, right))
        if operator == ".AND.":
            return _logical(Choose(left, right, Const(0)))
        return _logical(Choose(left, Const(1), right))

    def compare(self, relation: Operator, a: Value, b: Value) -> Expr:
        type_ = common_type(a.type, b.type)
        if type_.is_integer:
            return binary(relation, exact(a), exact(b))
        real = self.reals(type_)
        if type_.is_real:
            return real.compare(relation, *self._words(type_, a, b))
        pairs = zip(self.convert(a, type_).parts, self.convert(b, type_).parts, strict=True)
        first, second = (real.compare(relation, *pair) for pair in pairs)
        return binary("&" if relation == "==" else "|", first, second)

    def sign_of_difference(self, a: Value, b: Value) -> Expr:
        type_ = common_type(a.type, b.type)
        if type_.is_integer:
            return exact(self._integer("sub", a, b))
        return self.reals(type_).do("sub_sign", *self._words(type_, a, b))

    def sign_of(self, a: Value) -> Expr:
        if a.type.is_integer:
            return exact(a)
        return self.reals(a.type).do("compare", a.parts[0], Const(0))

    def function(self, action: str, type_: Type, arguments: Sequence[Value]) -> Value:
        first = arguments[0]
        if action == "convert":
            result = first
        elif action == "not":
            result = _logical(negation(first.parts[0]))
        elif action in ("max", "min"):
            result = self._extreme(">" if action == "max" else "<", arguments)
        elif action == "dim":
            a, b = (self.held(each) for each in arguments)
            excess = Choose(self.compare(">", a, b), exact(self.combine("-", a, b)), Const(0))
            result = Value(type_, (excess,))
        elif action == "cmplx":
            result = Value(type_, (first.parts[0], arguments[1].parts[0]))
        elif first.type.is_complex:
            result = Value(
                type_, ComplexArithmetic(self.reals(type_)).function(action, first.parts)
            )
        elif first.type.is_real:
            result = Value(type_, (self.reals(type_).do(action, *map(exact, arguments)),))
        elif action == "neg":
            result = self._integer("sub", whole(0), first)
        else:
            result = Value(type_, (apply(_INTEGER_OPERATIONS[action], *map(exact, arguments)),))
        return self.convert(result, type_)

    def held(self, value: Value) -> Value:
        """The value in a form that can be used twice."""
        return value._replace(parts=tuple(map(self.reals(value.type).held, value.parts)))

    def _words(self, type_: Type, a: Value, b: Value) -> tuple[Expr, Expr]:
        return self.convert(a, type_).parts[0], self.convert(b, type_).parts[0]

    def _extreme(self, relation: Operator, arguments: Sequence[Value]) -> Value:
        best = arguments[0]
        for other in arguments[1:]:
            a, b = (self.held(Value(each.type, (exact(each),))) for each in (best, other))
            best = Value(a.type, (Choose(self.compare(relation, b, a), *b.parts, *a.parts),))
        return best

    def _integer(self, action: str, a: Value, b: Value) -> Value:
        if action == "pow" and b.parts[0] == Const(2):
            a = b = self.held(a)
            action = "mul"
        if action in _INTEGER_OPERATIONS:
            return Value(Type.INTEGER_4, (apply(_INTEGER_OPERATIONS[action], exact(a), exact(b)),))
        bits = a.bits + b.bits if action == "mul" else max(a.bits, b.bits) + 1
        if bits > 64:
            x, y = (Value(each.type, (exact(each),), min(each.bits, WORD_BITS)) for each in (a, b))
            return self._integer(action, x, y)
        operator: Operator = "*" if action == "mul" else "+" if action == "add" else "-"
        result = binary(operator, a.parts[0], b.parts[0])
        if isinstance(result, Const):
            return whole(integers.wrap(result.value))
        return Value(Type.INTEGER_4, (result,), bits)


def _converted_text(constant: Const, type_: Type) -> str:
    return "" if type_.is_integer else constant.text or f"{constant.value}."
