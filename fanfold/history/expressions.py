"""The expressions of a manifest's checks and plots: a part of Python's syntax, on arrays."""

import ast
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Lookup = Callable[[str], Array]

_OPERATORS: Mapping[type[ast.AST], np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.float_power,
    ast.USub: np.negative,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
    ast.And: np.logical_and,
    ast.Or: np.logical_or,
    ast.Not: np.logical_not,
}
_FUNCTIONS: Mapping[str, Callable[..., Any]] = {
    "min": lambda values: np.min(values),
    "max": lambda values: np.max(values),
    "mean": lambda values: np.sum(values) / np.size(values),
    "sum": lambda values: np.sum(values),
    "count": np.size,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "round": np.round,
    "diff": np.diff,
    "cumsum": np.cumsum,
    "interp": np.interp,
    "arange": np.arange,
    "reshape": lambda values, *shape: np.reshape(values, shape),
    "transpose": np.transpose,
}


class ExpressionError(Exception):
    """The expression is faulty, or the output does not have the figures that it needs."""


def evaluate(expression: str, lookup: Lookup, subscripts: Lookup | None = None) -> Array:
    """`subscripts`, if given, looks up the names that stand inside square brackets."""
    try:
        with np.errstate(all="ignore"):
            return np.asarray(_value(_parsed(expression), lookup, subscripts or lookup))
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise ExpressionError(f"{expression}: {error}") from error


def entries_named(expression: str) -> Iterator[str]:
    """The other entries whose figures the expression uses."""
    for node in ast.walk(_parsed(expression)):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            yield node.value.id.replace("_", "-")


def _parsed(expression: str) -> ast.expr:
    try:
        return ast.parse(f"({expression})", mode="eval").body
    except SyntaxError as error:
        raise ExpressionError(f"{expression}: {error.msg}") from error


def _value(node: ast.expr | None, lookup: Lookup, subscripts: Lookup) -> Any:
    def value(part: ast.expr | None) -> Any:
        return _value(part, lookup, subscripts)

    match node:
        case None:
            return None
        case ast.Constant(int() | float() as number):
            return number
        case ast.Name(name):
            return lookup(name)
        case ast.Attribute(ast.Name(entry), name):
            return lookup(f"{entry.replace('_', '-')}.{name}")
        case ast.List(items):
            return np.array([value(item) for item in items])
        case ast.Tuple(items):
            return tuple(map(value, items))
        case ast.Slice(lower, upper, step):
            return slice(value(lower), value(upper), value(step))
        case ast.Subscript(array, index):
            return value(array)[_value(index, subscripts, subscripts)]
        case ast.UnaryOp(operator, operand):
            return _OPERATORS[type(operator)](value(operand))
        case ast.BinOp(left, operator, right):
            return _OPERATORS[type(operator)](value(left), value(right))
        case ast.BoolOp(operator, operands):
            return reduce(_OPERATORS[type(operator)], map(value, operands))
        case ast.Compare(first, operators, others):
            pairs = zip(operators, pairwise(map(value, [first, *others])), strict=True)
            return reduce(np.logical_and, (_OPERATORS[type(op)](*pair) for op, pair in pairs))
        case ast.Call(ast.Name(function), arguments, []) if function in _FUNCTIONS:
            return _FUNCTIONS[function](*map(value, arguments))
    raise ValueError(f"{ast.unparse(node)} is not allowed here")
