"""Which operands each operator takes, and what it gives."""

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.constants import negated
from languages.pascal.checking.scopes import Context
from languages.pascal.types import (
    BOOLEAN,
    INTEGER,
    UNSIGNED,
    Ordinal,
    Real,
    Set,
    Type,
    compatible,
    is_number,
    is_ordinal,
    is_scalar,
    is_string,
    is_unsigned,
)

_ARITHMETIC = ("+", "-", "*", "/")
_RELATIONS = ("=", "<>", "<", "<=", ">", ">=")


def floated(context: Context, number: checked.Expression) -> checked.Expression:
    if isinstance(number.type, Real):
        return number
    if isinstance(number, checked.Constant):
        word = context.reals.from_integer(number.word)
        return checked.Constant(context.real, word, f"{number.word}.0")
    return checked.Operation(context.real, (number,), "float")


def prefixed(context: Context, operator: Token, operand: checked.Expression) -> checked.Expression:
    name, type = operator.lower(), operand.type
    if name == "not":
        for host in (BOOLEAN, INTEGER):
            if is_ordinal(type, host):
                return checked.Operation(host, (operand,), name)
    elif is_number(type):
        if name == "-" and isinstance(operand, checked.Constant):
            return negated(context, operand)
        result = type if isinstance(type, Real) else INTEGER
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
    result = _result(name, left.type, right.type)
    if result is None:
        message = f"{name} cannot be applied to {left.type.name} and {right.type.name}"
        raise context.findings.fault(message, operator, _advice(name, left.type, right.type))
    if name != "in" and (is_unsigned(left.type) or is_unsigned(right.type)):
        return _unsigned(name, result, left, right)
    return checked.Operation(result, (left, right), name)


def _unsigned(name: str, result: Type, *operands: checked.Expression) -> checked.Expression:
    """V1.1 compares and divides without sign if either operand is of an unsigned subrange."""
    if name in (*_RELATIONS, "div", "mod"):
        operands = tuple(checked.Operation(INTEGER, (each,), "unsigned") for each in operands)
    return checked.Operation(UNSIGNED if result is INTEGER else result, operands, name)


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
    return INTEGER if is_ordinal(left, INTEGER) else None


def _advice(name: str, left: Type, right: Type) -> str | None:
    if name in ("and", "or"):
        return "put each comparison in parentheses"
    if is_string(left) and is_string(right) and name in _RELATIONS:
        return "pad the shorter string with blanks"
    return None
