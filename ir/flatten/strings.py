"""Compares two arrays of characters, a byte to each."""

from ir.builder import Builder, binary, service
from ir.nodes import Choose, Expr, Load, Operator
from runtime.memory import Cell

# Read with the first character highest, a run of characters compares as a number.
_CHARACTERS = (
    Cell("four_chars", 4, signed=False, order="big"),
    Cell("two_chars", 2, signed=False, order="big"),
    Cell("one_char", 1, signed=False),
)
_RUNS_COMPARED_IN_LINE = 4


def compare(builder: Builder, relation: Operator, left: Expr, right: Expr, length: int) -> Expr:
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
    return binary(relation, order, 0)
