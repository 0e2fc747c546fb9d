"""Constants as words of the chosen arithmetic."""

import re

from languages.fortran import checked, syntax
from languages.fortran.syntax import Statement
from languages.fortran.types import Type
from runtime.s360 import characters
from runtime.s360.decimals import reals_of
from runtime.system import Arithmetic

_NUMBER = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:([ED])([-+]?[0-9]+))?")
_MOST_SHORT_DIGITS = 7


class Constants:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._reals = reals_of(arithmetic)
        self._digits_lengthen = arithmetic == "period"

    def typed(self, node: syntax.Constant, statement: Statement) -> checked.Constant:
        """A number or a truth value. Text standing alone is taken for an integer."""
        text = node.text
        if node.form == "TRUTH":
            return checked.Constant(Type.LOGICAL_4, (int(text == ".TRUE."),), text)
        if node.form == "TEXT":
            return text_as(Type.INTEGER_4, node, statement)
        if node.form == "INTEGER":
            if not -(1 << 31) <= int(text) < 1 << 31:
                raise statement.error("an integer is at most 2147483647", node)
            return integer(int(text))
        parts = text.strip("()").split(",")
        long = any(self._is_long(part) for part in parts)
        try:
            words = tuple(self._word(part, 8 if long else 4) for part in parts)
        except OverflowError:
            raise statement.error(f"{text} is too large for a real number", node) from None
        if node.form == "COMPLEX":
            return checked.Constant(Type.COMPLEX_16 if long else Type.COMPLEX_8, words, text)
        return checked.Constant(Type.REAL_8 if long else Type.REAL_4, words, text)

    def _is_long(self, text: str) -> bool:
        if "D" in text or "E" in text:
            return "D" in text
        digits = text.replace(".", "").lstrip("+-0")
        return self._digits_lengthen and len(digits) > _MOST_SHORT_DIGITS

    def _word(self, text: str, size: int) -> int:
        found = _NUMBER.fullmatch(text)
        assert found
        sign, whole, fraction, _, exponent = found.groups()
        power = int(exponent or 0) - len(fraction)
        return self._reals.word(sign == "-", int(whole + fraction), power, size)


def integer(value: int) -> checked.Constant:
    return checked.Constant(Type.INTEGER_4, (value,), "")


def words_of(content: bytes, type_: Type) -> tuple[int, ...]:
    """Bytes as the cells of a type would load them."""
    size, signed = type_.cell.size, type_.cell.signed
    starts = range(0, len(content), size)
    return tuple(int.from_bytes(content[at : at + size], "big", signed=signed) for at in starts)


def text_as(type_: Type, node: syntax.Constant, statement: Statement) -> checked.Constant:
    """Text in an expression has the type of what it meets."""
    if len(node.text.rstrip(" ")) > type_.size:
        raise statement.error(f"{type_} holds only {type_.size} characters", node)
    content = characters.encode(node.text.ljust(type_.size))[: type_.size]
    return checked.Constant(type_, words_of(content, type_), f"'{node.text}'")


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
                if total is None or value is None or abs(total) >> 32:
                    return None
                total = {"+": total + value, "-": total - value, "*": total * value}.get(operator)
            return total
    return None
