"""Operators and library functions, on values that are flat expressions already."""

from collections.abc import Mapping, Sequence
from functools import cache, partial

from ir import nodes as flat
from ir.builder import apply, binary, negation
from ir.flatten.code import Code
from ir.flatten.complex_numbers import ComplexArithmetic
from ir.flatten.integers import TwosComplement, Value
from ir.flatten.reals import RealArithmetic
from ir.flatten.sign_and_magnitude import SignAndMagnitude
from ir.nodes import Choose, Const, Expr
from ir.raised import types
from ir.raised.nodes import Operator
from ir.raised.types import Complex, Real
from runtime.numbers import Function, Operation

RELATIONS: Mapping[Operator | Function, flat.Operator] = {
    Operator.EQUAL: "==",
    Operator.UNEQUAL: "!=",
    Operator.LESS: "<",
    Operator.AT_MOST: "<=",
    Operator.GREATER: ">",
    Operator.AT_LEAST: ">=",
}


def truth(value: Value) -> Expr:
    """0 or 1."""
    word, type_ = value.parts[0], value.type
    mask = type_.true_bits if isinstance(type_, types.Boolean) else -1
    if value.bits == 1 or mask == 1:
        return word
    return binary("!=", word if mask == -1 else binary("&", word, mask), 0)


def _real_in(type_: types.Type) -> Real | None:
    return type_.part if isinstance(type_, Complex) else type_ if isinstance(type_, Real) else None


def conversion(source: types.Type, target: types.Type) -> Operation | None:
    """What turns one word of the source into one of the target; None if it stays the same."""
    given, wanted = _real_in(source), _real_in(target)
    if given and wanted and given.is_double != wanted.is_double:
        return given.reals.widen if wanted.is_double else wanted.reals.narrow
    if given and not wanted:
        return given.reals.to_integer
    return wanted.reals.from_integer if wanted and not given else None


class Arithmetic:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._reals = cache(partial(RealArithmetic, code))
        wraps = code.program.machine.integers.wrap
        self.integers = TwosComplement(code) if wraps else SignAndMagnitude(code)
        self.exact = self.integers.exact

    def reals(self, type_: types.Type) -> RealArithmetic:
        real = _real_in(type_)
        assert real
        return self._reals(real.reals)

    def call(self, type_: types.Type, operator: Operator | Function, *operands: Value) -> Value:
        first = operands[0]
        if operator in RELATIONS:
            return Value(type_, (self.compare(RELATIONS[operator], *operands),), 1)
        match operator:
            case Operator.CONVERT:
                return self.convert(first, type_)
            case Operator.REINTERPRET:
                return Value(type_, (self.exact(first),))
            case Operator.NOT:
                return Value(type_, (negation(truth(first)),), 1)
            case Operator.MAXIMUM | Operator.MINIMUM:
                return self._extreme(">" if operator is Operator.MAXIMUM else "<", operands)
            case Operator.EXCESS:
                a, b = map(self.held, operands)
                excess = self.exact(self.call(type_, Operator.SUBTRACT, a, b))
                return Value(type_, (Choose(self.compare(">", a, b), excess, Const(0)),))
            case Operator.COMPLEX:
                return Value(type_, (first.parts[0], operands[1].parts[0]))
        if isinstance(type_, Complex) or isinstance(first.type, Complex):
            numbers = ComplexArithmetic(self.reals(type_))
            return Value(type_, numbers.call(operator, *(each.parts for each in operands)))
        if not isinstance(first.type, Real):
            return self.integers.call(type_, operator, *operands)
        real, words = self._reals(first.type.reals), map(self.exact, operands)
        if operator is Function.POWER and not isinstance(operands[1].type, Real):
            return Value(type_, (real.integer_power(*words),))
        return Value(type_, (real.call(operator, *words),))

    def from_right(self, type_: types.Type, operator: Operator | Function, *pair: Value) -> Value:
        """A sum or a difference, in which the left operand is added to the right one."""
        a, b = pair
        b = self.call(type_, Operator.NEGATE, b) if operator is Operator.SUBTRACT else b
        return self.call(type_, Operator.ADD, b, a)

    def convert(self, value: Value, type_: types.Type) -> Value:
        if value.type is type_:
            return value
        if isinstance(type_, types.Character) and isinstance(value.type, types.Integer):
            return Value(type_, (binary("&", value.parts[0], 0xFF),))
        count = 2 if isinstance(type_, Complex) else 1
        parts = value.parts[:count]
        if operation := conversion(value.type, type_):
            parts = tuple(
                Const(operation(each.value), _converted_text(each, type_))
                if isinstance(each, Const)
                else apply(operation, each)
                for each in (self.exact(value), *parts[1:])
            )
        return Value(type_, (*parts, Const(0))[:count], 0 if operation else value.bits)

    def compare(self, relation: flat.Operator, a: Value, b: Value) -> Expr:
        if isinstance(a.type, types.Boolean) and a.type.true_bits != 1:
            return binary(relation, truth(a), truth(b))
        if not _real_in(a.type):
            return self.integers.compare(relation, a, b)
        real = self.reals(a.type)
        first, *second = (
            real.compare(relation, *pair) for pair in zip(a.parts, b.parts, strict=True)
        )
        return binary("&" if relation == "==" else "|", first, *second) if second else first

    def sign_of(self, a: Value, less: Value | None = None) -> Expr:
        """A host integer with the sign of a number, or of a difference."""
        if less and isinstance(a.type, Real) and a.type.reals.difference_sign:
            return apply(a.type.reals.difference_sign, *a.parts, *less.parts)
        a = self.call(a.type, Operator.SUBTRACT, a, less) if less else a
        if isinstance(a.type, Real):
            return apply(a.type.reals.compare, *a.parts, 0)
        is_magnitude = isinstance(self.integers, SignAndMagnitude)
        return self.integers.subscript(a) if is_magnitude else self.exact(a)

    def held(self, value: Value) -> Value:
        """The value in a form that can be used twice."""
        return value._replace(parts=tuple(map(self._code.held, value.parts)))

    def _extreme(self, relation: flat.Operator, operands: Sequence[Value]) -> Value:
        best = operands[0]
        for other in operands[1:]:
            a, b = (self.held(Value(each.type, (self.exact(each),))) for each in (best, other))
            best = Value(a.type, (Choose(self.compare(relation, b, a), *b.parts, *a.parts),))
        return best


def _converted_text(constant: Const, type_: types.Type) -> str:
    return (constant.text or f"{constant.value}.") if _real_in(type_) else ""
