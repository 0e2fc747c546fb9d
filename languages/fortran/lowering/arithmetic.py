"""Operators and library functions on values that are already IR expressions."""

from collections.abc import Sequence
from typing import NamedTuple

from ir.builder import Builder, apply, binary, negation
from ir.nodes import Choose, Const, Expr, Operator
from languages.fortran.lowering.complex_numbers import ComplexArithmetic
from languages.fortran.lowering.reals import RealArithmetic
from languages.fortran.target import Target
from languages.fortran.types import Type, common_type
from runtime.numbers import Function

_RELATIONS: dict[str, Operator] = {
    ".LT.": "<",
    ".LE.": "<=",
    ".EQ.": "==",
    ".NE.": "!=",
    ".GT.": ">",
    ".GE.": ">=",
}


class Value(NamedTuple):
    type: Type
    parts: tuple[Expr, ...]
    bits: int = 0
    """How many signed bits an integer needs, or 1 for a logical that is exactly 0 or 1.
    0 stands for a word.

    Sums and products are left to outgrow a word, and are wrapped only when the difference shows.
    """


def truth(value: Value) -> Expr:
    return value.parts[0] if value.bits == 1 else binary("!=", value.parts[0], 0)


def whole(number: int, text: str = "") -> Value:
    return Value(Type.INTEGER_4, (Const(number, text),), max(number, ~number, 1).bit_length() + 1)


def _logical(condition: Expr) -> Value:
    return Value(Type.LOGICAL_4, (condition,), 1)


class Arithmetic:
    def __init__(self, builder: Builder, target: Target) -> None:
        self._target = target
        self._integers = integers = target.machine.integers
        assert integers.wrap
        self._wrap = integers.wrap
        self.word_bits = integers.layout.width
        short, long = target.reals[Type.REAL_4], target.reals[Type.REAL_8]
        self._reals = [RealArithmetic(builder, each, long) for each in (short, long)]

    def reals(self, type_: Type) -> RealArithmetic:
        return self._reals[type_.is_long]

    def exact(self, value: Value) -> Expr:
        """An integer as the machine would hold it, or any other value of one word."""
        return apply(self._wrap, value.parts[0]) if value.bits > self.word_bits else value.parts[0]

    def convert(self, value: Value, type_: Type) -> Value:
        if value.type is type_:
            return value
        operation = self._target.conversion(value.type, type_)
        parts = value.parts[: type_.parts]
        if operation:
            parts = (self.exact(value), *parts[1:])
            parts = tuple(
                Const(operation(each.value), _converted_text(each, type_))
                if isinstance(each, Const)
                else apply(operation, each)
                for each in parts
            )
        return Value(type_, (*parts, Const(0))[: type_.parts], 0 if operation else value.bits)

    def combine(self, operator: str, a: Value, b: Value) -> Value:
        if operator in _RELATIONS:
            return _logical(self.compare(_RELATIONS[operator], a, b))
        type_ = common_type(a.type, b.type)
        if type_.is_integer:
            return self._integer(operator, a, b)
        real = self.reals(type_)
        if operator == "**" and b.type.is_integer:
            return Value(type_, (real.integer_power(a.parts[0], self.exact(b)),))
        if type_.is_real:
            return Value(type_, (real.combine(operator, *self._words(type_, a, b)),))
        x, y = (
            self.convert(each, type_ if each.type.is_complex else type_.part) for each in (a, b)
        )
        return Value(type_, ComplexArithmetic(real).combine(operator, x.parts, y.parts))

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
            return binary(relation, self.exact(a), self.exact(b))
        real = self.reals(type_)
        if type_.is_real:
            return real.compare(relation, *self._words(type_, a, b))
        pairs = zip(self.convert(a, type_).parts, self.convert(b, type_).parts, strict=True)
        first, second = (real.compare(relation, *pair) for pair in pairs)
        return binary("&" if relation == "==" else "|", first, second)

    def sign_of_difference(self, a: Value, b: Value) -> Expr:
        type_ = common_type(a.type, b.type)
        if type_.is_integer:
            return self.exact(self._integer("-", a, b))
        if quick := self._target.reals[type_].difference_sign:
            return apply(quick, *self._words(type_, a, b))
        return self.sign_of(self.combine("-", a, b))

    def sign_of(self, a: Value) -> Expr:
        if a.type.is_integer:
            return self.exact(a)
        return apply(self._target.reals[a.type].compare, a.parts[0], 0)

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
            excess = Choose(self.compare(">", a, b), self.exact(self.combine("-", a, b)), Const(0))
            result = Value(type_, (excess,))
        elif action == "cmplx":
            result = Value(type_, (first.parts[0], arguments[1].parts[0]))
        elif first.type.is_complex:
            result = Value(
                type_, ComplexArithmetic(self.reals(type_)).function(action, first.parts)
            )
        elif action == "neg" and first.type.is_integer:
            result = self._integer("-", whole(0), first)
        else:
            result = Value(type_, (self._call(action, first.type, [*map(self.exact, arguments)]),))
        return self.convert(result, type_)

    def held(self, value: Value) -> Value:
        """The value in a form that can be used twice."""
        return value._replace(parts=tuple(map(self.reals(value.type).held, value.parts)))

    def _call(self, action: str, type_: Type, words: Sequence[Expr]) -> Expr:
        integers, real = self._integers, self.reals(type_)
        if not isinstance(action, Function):
            signed = real.neg if action == "neg" else real.abs
            return apply(integers.absolute, *words) if type_.is_integer else signed(*words)
        if type_.is_integer:
            return apply(integers.functions[action], *words)
        return real.call(action, *words)

    def _words(self, type_: Type, a: Value, b: Value) -> tuple[Expr, Expr]:
        return self.convert(a, type_).parts[0], self.convert(b, type_).parts[0]

    def _extreme(self, relation: Operator, arguments: Sequence[Value]) -> Value:
        best = arguments[0]
        for other in arguments[1:]:
            a, b = (self.held(Value(each.type, (self.exact(each),))) for each in (best, other))
            best = Value(a.type, (Choose(self.compare(relation, b, a), *b.parts, *a.parts),))
        return best

    def _integer(self, sign: str, a: Value, b: Value) -> Value:
        integers, word = self._integers, self.word_bits
        if sign == "**" and b.parts[0] == Const(2):
            a = b = self.held(a)
            sign = "*"
        if sign in ("/", "**"):
            operation = integers.divide if sign == "/" else integers.functions[Function.POWER]
            return Value(Type.INTEGER_4, (apply(operation, self.exact(a), self.exact(b)),))
        sizes = a.bits or word, b.bits or word
        bits = sum(sizes) if sign == "*" else max(sizes) + 1
        if bits > 64:
            x, y = (Value(each.type, (self.exact(each),), min(each.bits, word)) for each in (a, b))
            return self._integer(sign, x, y)
        operator: Operator = "*" if sign == "*" else "+" if sign == "+" else "-"
        result = binary(operator, a.parts[0], b.parts[0])
        if isinstance(result, Const):
            return whole(self._wrap(result.value))
        return Value(Type.INTEGER_4, (result,), bits)


def _converted_text(constant: Const, type_: Type) -> str:
    return "" if type_.is_integer else constant.text or f"{constant.value}."
