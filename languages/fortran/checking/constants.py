"""Constants as words of the chosen arithmetic."""

import re
from operator import neg

from languages.fortran import checked, syntax
from languages.fortran.syntax import Statement
from languages.fortran.target import Target
from languages.fortran.types import Type, common_type

_NUMBER = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:([ED])([-+]?[0-9]+))?")


class Constants:
    def __init__(self, target: Target, digits_of_double: int | None) -> None:
        self.target = target
        self._digits_of_double = digits_of_double

    def typed(
        self, node: syntax.Constant, statement: Statement, *, long: bool = False
    ) -> checked.Constant:
        """A number or a truth value. Text standing alone is taken for an integer."""
        text = node.text
        if node.form == "TRUTH":
            return checked.Constant(Type.LOGICAL_4, (int(text == ".TRUE."),), text)
        if node.form == "TEXT":
            return self.text_as(Type.INTEGER_4, node, statement)
        if node.form == "INTEGER":
            integers = self.target.machine.integers
            # A decrement, which is the part of a word above its turn, holds a shorter integer.
            largest = (1 << integers.layout.width - integers.layout.turn - 1) - 1
            if not -largest - (not integers.signed) <= int(text) <= largest:
                raise statement.error(f"an integer is at most {largest}", node)
            is_minus_zero = integers.signed and text[0] == "-" and not int(text)
            sign = 1 << integers.layout.width - 1
            return integer(sign if is_minus_zero else integers.literal(int(text)))
        parts = text.strip("()").split(",")
        long = long or "D" in text
        if self._digits_of_double and node.form == "REAL":
            digits = text.partition("E")[0].replace(".", "").lstrip("+-0")
            long = long or len(digits) >= self._digits_of_double
        try:
            words = tuple(self._word(part, Type.REAL_8 if long else Type.REAL_4) for part in parts)
        except OverflowError:
            raise statement.error(f"{text} is too large for a real number", node) from None
        if node.form == "COMPLEX":
            return checked.Constant(Type.COMPLEX_16 if long else Type.COMPLEX_8, words, text)
        return checked.Constant(Type.REAL_8 if long else Type.REAL_4, words, text)

    def text_as(self, type_: Type, node: syntax.Constant, statement: Statement) -> checked.Constant:
        """Text in an expression has the type of what it meets."""
        room = self.target.characters_in(type_)
        if len(node.text.rstrip(" ")) > room:
            raise statement.error(f"{type_} holds only {room} characters", node)
        words = self.target.text_words(node.text[:room], type_)
        return checked.Constant(type_, words, f"'{node.text}'")

    def folded(self, value: checked.Expression) -> checked.Constant | None:
        """A PARAMETER's value, if the four operations and conversions are all that it needs."""
        match value:
            case checked.Constant():
                return value
            case checked.Function(type_, "convert" | "neg" as action, (operand,)):
                if inner := self.folded(operand):
                    words = self.target.converted(inner.words, inner.type, type_)
                    if action == "neg":
                        negate = neg if type_.is_integer else self.target.reals[type_].negate
                        words = tuple(map(negate, words))
                    return checked.Constant(type_, words, "")
            case checked.Chain(type_, (first, *others), signs) if type_.is_real:
                total = self.folded(first)
                for sign, other in zip(signs, map(self.folded, others), strict=True):
                    total = total and other and self._real_operation(sign, total, other)
                return total
        return None

    def _real_operation(
        self, sign: str, a: checked.Constant, b: checked.Constant
    ) -> checked.Constant | None:
        type_ = common_type(a.type, b.type)
        if not type_.is_real or sign == "**":
            return None
        reals = self.target.reals[type_]
        operation = {"+": reals.add, "-": reals.subtract, "*": reals.multiply}.get(
            sign, reals.divide
        )
        words = (self.target.converted(each.words, each.type, type_)[0] for each in (a, b))
        return checked.Constant(type_, (operation(*words),), "") if reals.has_nans else None

    def _word(self, text: str, type_: Type) -> int:
        found = _NUMBER.fullmatch(text)
        assert found
        sign, whole, fraction, _, exponent = found.groups()
        power = int(exponent or 0) - len(fraction)
        return self.target.reals[type_].literal(sign == "-", int(whole + fraction), power)


def integer(value: int) -> checked.Constant:
    return checked.Constant(Type.INTEGER_4, (value,), "")


def whole_number(node: syntax.Item, known: dict[str, int] | None = None) -> int | None:
    """The value of an expression of integer constants and known names, or None if it is not one."""
    match node:
        case syntax.Constant("INTEGER", text):
            return int(text)
        case syntax.Name(text):
            return (known or {}).get(text)
        case syntax.Unary("+" | "-" | "(" as sign, operand):
            value = whole_number(operand, known)
            return -value if value and sign == "-" else value
        case syntax.Chain(operands, operators):
            total = whole_number(operands[0], known)
            for (operator, _), operand in zip(operators, operands[1:], strict=True):
                value = whole_number(operand, known)
                if total is None or value is None or (abs(total) | abs(value)) >> 32:
                    return None
                total = _operate(operator, total, value)
            return total
        case syntax.Reference(
            syntax.Name("MAX" | "MAX0" | "MIN" | "MIN0" as name), [_, *_] as given
        ):
            values = [each for one in given if (each := whole_number(one, known)) is not None]
            return (max if "MAX" in name else min)(values) if len(values) == len(given) else None
    return None


def _operate(operator: str, a: int, b: int) -> int | None:
    if operator == "/" and b:
        return abs(a) // abs(b) * (-1 if a * b < 0 else 1)
    if operator == "**" and 0 <= b < 64:
        return int(a**b)
    return {"+": a + b, "-": a - b, "*": a * b}.get(operator)
