"""The operators and standard functions of ordinals, pointers, reals and strings.

An integer sum or product is left unwrapped until its high bits would matter, since a store and a
subscript drop them anyway.
"""

from collections.abc import Mapping

from ir.builder import Builder, apply, binary, negation, service
from ir.nodes import Binary, Choose, Const, Expr, Load, Operator
from languages.pascal import checked
from languages.pascal.types import BOOLEAN
from runtime.memory import Cell
from runtime.numbers import Function, Reals
from runtime.pdp11 import integers

RELATIONS: Mapping[str, Operator] = {
    "=": "==",
    "<>": "!=",
    "<": "<",
    "<=": "<=",
    ">": ">",
    ">=": ">=",
}
_EXACT_OPERATORS: Mapping[str, Operator] = {**RELATIONS, "*": "*", "and": "&", "or": "|"}
_FUNCTIONS = {
    "sqr": Function.SQUARE, "round": Function.ROUND, "sqrt": Function.SQRT, "ln": Function.LOG,
    "log": Function.LOG10, "exp": Function.EXP, "exp10": Function.EXP10, "sin": Function.SIN,
    "cos": Function.COS, "arctan": Function.ATAN,
}  # fmt: skip

# Read with the first character highest, a run of characters compares as a number.
_CHARACTERS = (
    Cell("four_chars", 4, signed=False, order="big"),
    Cell("two_chars", 2, signed=False, order="big"),
    Cell("one_char", 1, signed=False),
)
_RUNS_COMPARED_IN_LINE = 4


def exact(value: Expr) -> Expr:
    """An integer as its 16 bits have it."""
    if isinstance(value, Binary) and value.operator in ("+", "-", "*"):
        return apply(integers.wrap, value)
    return value


def _folded(value: Expr) -> Expr:
    return Const(integers.wrap(value.value)) if isinstance(value, Const) else value


def ordinal_binary(name: str, left: Expr, right: Expr) -> Expr:
    if name in ("+", "-"):
        return _folded(binary("+" if name == "+" else "-", left, right))
    if name in _EXACT_OPERATORS:
        return _folded(binary(_EXACT_OPERATORS[name], exact(left), exact(right)))
    operation = integers.div if name == "div" else integers.mod
    if isinstance(right, Const) and right.value:
        if isinstance(left, Const):
            return Const(operation(left.value, right.value))
        # V1.1 masks, which for a negative dividend is not what its division gives.
        # The divisor's sign is ignored, so 32768, which has wrapped, masks too.
        if name == "mod" and right.value.bit_count() == 1:
            return binary("&", left, abs(right.value) - 1)
    return apply(operation, exact(left), exact(right))


def ordinal_unary(builder: Builder, node: checked.Operation, operand: Expr) -> Expr:
    match node.name:
        case "negate":
            return ordinal_binary("-", Const(0), operand)
        case "not":
            return negation(operand) if node.type is BOOLEAN else binary("^", exact(operand), -1)
        case "succ" | "pred":
            return ordinal_binary("+" if node.name == "succ" else "-", operand, Const(1))
        case "odd":
            return binary("&", operand, 1)
        case "chr":
            return binary("&", operand, 0xFF)
        case "unsigned":
            return binary("&", operand, 0xFFFF)
        case "abs":
            return apply(integers.iabs, exact(operand))
        case "sqr":
            operand = builder.let(exact(operand))
            return ordinal_binary("*", operand, operand)
    assert node.name == "ord"
    return operand


def real_operation(reals: Reals, name: str, *operands: Expr) -> Expr:
    if name in RELATIONS:
        return binary(RELATIONS[name], apply(reals.compare, *operands), 0)
    if name in _FUNCTIONS:
        return apply(reals.functions[_FUNCTIONS[name]], *operands)
    operators = {"+": reals.add, "-": reals.subtract, "*": reals.multiply, "/": reals.divide}
    operators |= {"negate": reals.negate, "abs": reals.absolute, "trunc": reals.to_integer}
    return apply(operators[name], *operands)


def string_relation(builder: Builder, name: str, left: Expr, right: Expr, length: int) -> Expr:
    """The first characters are compared in line, which settles most comparisons."""
    left, right = builder.let(left), builder.let(right)
    runs: list[tuple[Expr, Expr]] = []
    offset = 0
    while offset < length and len(runs) < _RUNS_COMPARED_IN_LINE:
        cell = next(each for each in _CHARACTERS if each.size <= length - offset)
        runs.append((Load(cell, binary("+", left, offset)), Load(cell, binary("+", right, offset))))
        offset += cell.size
    order = service("compare", left, right, length) if offset < length else binary("-", *runs.pop())
    for a, b in reversed(runs):
        order = Choose(binary("!=", a, b), binary("-", a, b), order)
    return binary(RELATIONS[name], order, 0)
