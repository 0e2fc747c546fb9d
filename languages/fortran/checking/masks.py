"""Whole words as bits: octal constants, FORTRAN IV's Boolean functions and FORTRAN II's B cards."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checked import Expression, Function
from languages.fortran.checking.constants import integer
from languages.fortran.syntax import Statement
from languages.fortran.types import Type
from runtime.machine import Machine

FUNCTIONS = {"AND": ("&", 2), "OR": ("|", 2), "COMPL": ("~", 1), "BOOL": ("", 1)}
"""Each with its operator and its number of arguments."""
OPERATORS = {"*": "&", "+": "|"}

_DIGITS = 12


def octal(digits: str, node: syntax.Constant, statement: Statement, machine: Machine) -> int:
    if len(digits) > _DIGITS or digits.strip("01234567"):
        raise statement.error(f"an octal constant has up to {_DIGITS} digits, from 0 to 7", node)
    return machine.integers.layout.held(int(digits, 8))


def taken_as(type_: Type, value: Expression) -> Expression:
    """The same bits under another type."""
    if isinstance(value, Function) and value.action == "bits":
        value = value.arguments[0]
    return value if value.type is type_ else Function(type_, "bits", (value,))


def operation(operator: str, operands: Sequence[Expression]) -> Expression:
    """The result is REAL, whatever the operands are."""
    word, *others = (taken_as(Type.INTEGER_4, each) for each in operands)
    if operator == "~":
        word = Function(Type.INTEGER_4, operator, (word,))
    for other in others:
        word = Function(Type.INTEGER_4, operator, (word, other))
    return Function(Type.REAL_4, "bits", (word,))


def is_mask(value: Expression) -> bool:
    return isinstance(value, Function) and value.action == "bits"


def is_zero(value: Expression) -> Expression:
    """Of all 36 bits. A comparison with 0 would take the sign bit alone for zero too."""
    marked = Function(Type.INTEGER_4, "^", (taken_as(Type.INTEGER_4, value), integer(1)))
    return checked.Chain(Type.LOGICAL_4, (marked, integer(1)), (".EQ.",))
