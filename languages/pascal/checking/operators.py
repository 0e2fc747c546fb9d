"""Which operands each operator takes, and what it gives."""

from collections.abc import Callable, Mapping

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.constants import negated
from languages.pascal.checking.scopes import Context
from languages.pascal.types import (
    BOOLEAN,
    CHAR,
    Ordinal,
    Real,
    Set,
    Type,
    compatible,
    is_integer,
    is_number,
    is_ordinal,
    is_scalar,
    is_string,
    is_unsigned,
)

_ARITHMETIC = ("+", "-", "*", "/")
_RELATIONS = ("=", "<>", "<", "<=", ">", ">=")
_FOLDED: Mapping[str, Callable[..., int]] = {
    "+": int.__add__,
    "-": int.__sub__,
    "*": int.__mul__,
    "div": lambda a, b: int(a / b),
    "sqr": lambda a: a * a,
    "negate": int.__neg__,
    "ord": int,
}
_DEEPEST_FOLDED = 12


def floated(context: Context, number: checked.Expression) -> checked.Expression:
    if isinstance(number.type, Real):
        return number
    if isinstance(number, checked.Constant) and not number.name:
        word = context.target.reals.from_integer(number.word)
        return checked.Constant(context.real, word, f"{number.word}.0")
    return checked.Operation(context.real, (number,), "float")


def padded(context: Context, value: checked.Expression, type: Type) -> checked.Expression:
    """Where the dialect allows it, a constant is filled with blanks to the length of a string."""
    if not (context.target.dialect.has_common_extensions and is_string(type)):
        return value
    if isinstance(value, checked.Constant) and value.type is CHAR:
        text = bytes([value.word]).decode(context.target.code_page).strip("\0")
        return checked.String(type, text.ljust(type.size))
    if isinstance(value, checked.String) and len(value.text) < type.size:
        return checked.String(type, value.text.ljust(type.size))
    return value


def prefixed(context: Context, operator: Token, operand: checked.Expression) -> checked.Expression:
    name, type = operator.lower(), operand.type
    if name == "not":
        for host in (BOOLEAN, context.integer):
            if is_ordinal(type, host):
                return checked.Operation(host, (operand,), name)
    elif is_number(type):
        if name == "-" and isinstance(operand, checked.Constant):
            return negated(context, operand)
        result = type if isinstance(type, Real) else context.integer
        return operand if name == "+" else checked.Operation(result, (operand,), "negate")
    raise context.findings.fault(f"{name} cannot be applied to {type.name}", operator)


def binary(
    context: Context, operator: Token, left: checked.Expression, right: checked.Expression
) -> checked.Expression:
    name = operator.lower()
    if (
        is_number(left.type)
        and is_number(right.type)
        and name in _ARITHMETIC + _RELATIONS
        and (name == "/" or context.real in (left.type, right.type))
    ):
        left, right = floated(context, left), floated(context, right)
    if name in _RELATIONS:
        left, right = padded(context, left, right.type), padded(context, right, left.type)
    result = _result(name, left.type, right.type)
    if result is None:
        message = f"{name} cannot be applied to {left.type.name} and {right.type.name}"
        raise context.findings.fault(message, operator, _advice(name, left.type, right.type))
    if name != "in" and (is_unsigned(left.type) or is_unsigned(right.type)):
        return _unsigned(context, name, result, left, right)
    if name == "mod" and (mask := _mask(context, right)) and _known(context, left) is None:
        return checked.Operation(result, (left, mask), "mask")
    if name == "*" and is_integer(result):
        return _product(context, left, right)
    return checked.Operation(result, (left, right), name)


def _product(
    context: Context, left: checked.Expression, right: checked.Expression
) -> checked.Expression:
    """A library that checks for overflow is not called for constants, nor where a shift will do."""
    known = [value for each in (left, right) if (value := _known(context, each)) is not None]
    in_line = len(known) == 2 or any(value > 0 and value.bit_count() == 1 for value in known)
    is_checked = context.target.implementation.multiply and not in_line
    return checked.Operation(context.integer, (left, right), "product" if is_checked else "*")


def _unsigned(
    context: Context, name: str, result: Type, left: checked.Expression, right: checked.Expression
) -> checked.Expression:
    """V1.1 compares and divides without sign if either operand is of an unsigned subrange."""
    result = context.target.unsigned if is_integer(result) else result
    if name == "mod" and (mask := _mask(context, right, without_sign=True)):
        return checked.Operation(result, (left, mask), "mask")
    if name in (*_RELATIONS, "div", "mod"):
        left, right = (checked.Operation(context.integer, (n,), "unsigned") for n in (left, right))
    return checked.Operation(result, (left, right), name)


def _mask(
    context: Context, divisor: checked.Expression, *, without_sign: bool = False
) -> checked.Constant | None:
    """OMSI masks for `mod` by a constant power of two, of either sign. 32768 has wrapped."""
    value = _known(context, divisor) or 0
    value = value & context.target.unsigned.high if without_sign else abs(value)
    masks = context.target.dialect.masks_modulus and value.bit_count() == 1
    return context.number(value - 1) if masks else None


def _known(context: Context, node: checked.Expression, depth: int = _DEEPEST_FOLDED) -> int | None:
    """The value of an integer expression that the compiler works out itself."""
    if not isinstance(node, checked.Operation) or node.name not in _FOLDED or not depth:
        return node.word if isinstance(node, checked.Constant) else None
    values = [_known(context, each, depth - 1) for each in node.operands]
    if None in values or (node.name == "div" and not values[1]):
        return None
    return int(context.target.wrap(_FOLDED[node.name](*values)))


def _result(name: str, left: Type, right: Type) -> Type | None:
    if name == "in":
        fits = isinstance(right, Set) and compatible(left, right.base or left)
        return BOOLEAN if fits and isinstance(left, Ordinal) else None
    if not compatible(left, right):
        return None
    if isinstance(left, Set):
        if name in ("+", "-", "*"):
            return left if left.base else right
        return BOOLEAN if name in ("=", "<>", "<=", ">=") else None
    if name in _RELATIONS:
        return BOOLEAN if is_scalar(left) or is_string(left) else None
    if isinstance(left, Real):
        return left if name in _ARITHMETIC else None
    if is_ordinal(left, BOOLEAN):
        return BOOLEAN if name in ("and", "or") else None
    return left.host if isinstance(left, Ordinal) and is_integer(left) else None


def _advice(name: str, left: Type, right: Type) -> str | None:
    if name in ("and", "or"):
        return "put each comparison in parentheses"
    if is_string(left) and is_string(right) and name in _RELATIONS:
        return "pad the shorter string with blanks"
    return None
