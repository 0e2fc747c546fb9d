"""Which integer results must be cut to the machine's word, and which integers can be Python's.

Cutting every sum would be exact and unreadable. A product always is; a sum is unless its terms
count or subscript something, or it is a small step in a full word that never holds a large number.
"""

from collections.abc import Iterator

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Operation, Operator, Variable
from ir.raised.walking import walk
from runtime.numbers import Function
from transpile.plain import steps
from transpile.plain.liveness import Liveness, parts_of
from transpile.plain.survey import Survey, bounds_of, root_of

_SUMS = (Operator.ADD, Operator.SUBTRACT, Operator.NEGATE)
_PRODUCTS = (Operator.MULTIPLY, Function.SQUARE, Function.POWER)


def _terms(value: Expression) -> Iterator[Expression]:
    pending = [value]
    while pending:
        each = pending.pop()
        if isinstance(each, Operation) and each.operator in _SUMS:
            pending += each.operands
        else:
            yield each


def _is_product(value: Expression) -> bool:
    return isinstance(value, Operation) and value.operator in _PRODUCTS


def _factors(value: Expression) -> Iterator[Expression]:
    for term in _terms(value):
        if isinstance(term, Operation) and term.operator is Operator.MULTIPLY:
            yield from (each for operand in term.operands for each in _factors(operand))
        else:
            yield term


class Overflows:
    def __init__(self, survey: Survey, hosted: bool) -> None:
        self._hosted = hosted
        layout = survey.program.machine.integers.layout
        self._width = layout.width - layout.turn
        parts = [each for some in survey.nodes.values() for each in some]
        counted = [s for each in parts if isinstance(each, nodes.Element) for s in each.subscripts]
        loops = (each for each in parts if isinstance(each, nodes.For))
        counted += (each for f in loops for each in (f.variable, f.first, f.last, f.step))
        self._counts = {
            each for value in counted for each in _factors(value) if isinstance(each, Variable)
        }
        self._counts.update(*(bounds_of(v) for r in survey.routines for v in r.variables))
        presets = survey.program.initials
        self._large: set[Variable | None] = {
            p.variable for p in presets if any(map(self._is_large, p.words))
        }
        flows = [
            (root_of(each.target), each.value) for each in parts if isinstance(each, nodes.Assign)
        ]
        flows += ((each.variable, each.last) for each in parts if isinstance(each, nodes.For))
        flows += (
            (parameter, argument)
            for call in parts
            if isinstance(call, nodes.Call)
            for entry in survey.entries_of(call)
            for argument, parameter in zip(call.arguments, entry.parameters, strict=False)
        )
        flows = [
            (target, value) for target, value in flows if isinstance(value.type, types.Integer)
        ]
        while more := {t for t, v in flows if t not in self._large and self.may_be_large(v, t)}:
            self._large |= more

    def _is_large(self, word: object) -> bool:
        return isinstance(word, int) and abs(word) >= 1 << self._width - 4

    def may_be_large(self, value: Expression, target: Variable | None = None) -> bool:
        if target not in self._counts and any(map(_is_product, _terms(value))):
            return True
        return any(
            self._is_large(each.word)
            if isinstance(each, Constant)
            else root_of(each) in self._large - {None}
            for each in _factors(value)
        )

    def may_overflow(self, value: Expression, target: Expression | None = None) -> bool:
        if isinstance(value, Operation) and value.operator is Operator.ABSOLUTE:
            return self.may_be_large(value.operands[0])
        if not (isinstance(value, Operation) and value.operator in (*_SUMS, *_PRODUCTS)):
            return False
        terms = [each for each in _terms(value) if not isinstance(each, Constant)]
        factors = [each for each in _factors(value) if not isinstance(each, Constant)]
        only_counts = all(each in self._counts for each in factors)
        if any(map(_is_product, terms)):
            return self._hosted or not (target in self._counts and only_counts)
        if self.may_be_large(value):
            return True
        if only_counts or (target in self._counts and not self._hosted):
            return False
        return len(terms) > 1 or self._width < 32


def host_counters(
    liveness: Liveness, candidates: set[Variable], signed: object, loops_only: bool
) -> set[Variable]:
    """Of a machine with a -0: the integers that only count, from a start that has no sign."""
    assert callable(signed)

    def counts(value: Expression) -> bool:
        if isinstance(value, Operation) and value.operator is Operator.ADD:
            return all(map(counts, value.operands)) and isinstance(value.operands[1], Constant)
        if isinstance(value, Constant):
            return not value.text and 0 <= value.word == signed(value.word) < 1 << 20
        return value in found

    def starts_unsigned(loop: nodes.For) -> bool:
        parts = walk([loop.first])
        return not any(
            (isinstance(each, Constant) and signed(each.word) != each.word)
            or (isinstance(each, Operation) and each.operator is Operator.NEGATE)
            for each in parts
        )

    found, before = set(candidates), 0
    while before != len(found):
        before = len(found)
        for step in liveness.effects:
            if isinstance(step, steps.CountStep):
                is_counting = starts_unsigned(step.counter.loop)
            else:
                is_counting = (
                    not loops_only and isinstance(step, steps.Store) and counts(step.value)
                )
            if not is_counting:
                found.difference_update(parts_of(step)[1])
    return found
