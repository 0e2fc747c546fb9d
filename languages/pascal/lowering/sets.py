"""Set expressions, worked out one window of 64 members at a time and never built in storage."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from ir.builder import Builder, apply, binary, negation
from ir.nodes import Choose, Const, Evaluate, Expr, Load, Operator
from languages.pascal import checked
from languages.pascal.lowering.watching import name_of
from languages.pascal.types import INTEGER, Set
from runtime.pdp11 import sets
from runtime.pdp11.sets import WINDOW
from runtime.pdp11.words import BYTE, QUAD

_Range: TypeAlias = tuple[Expr, Expr]
_USUAL_INTEGERS = (0, 255)


class _Stored(NamedTuple):
    address: Expr
    type: Set
    name: str


class _Listed(NamedTuple):
    ranges: Sequence[_Range]
    type: Set


class _Combined(NamedTuple):
    first: "Prepared"
    steps: "Sequence[tuple[str, Prepared]]"


Prepared: TypeAlias = _Stored | _Listed | _Combined
"""A set expression whose members and addresses have been evaluated."""


def _unchained(node: checked.Expression) -> tuple[checked.Expression, list[checked.Operation]]:
    steps = []
    while isinstance(node, checked.Operation):
        steps.append(node)
        node = node.operands[0]
    return node, steps[::-1]


def leaves(node: checked.Expression) -> Iterator[checked.Expression]:
    """The members and the set variables in a set expression, from left to right."""
    first, steps = _unchained(node)
    yield from first.operands if isinstance(first, checked.SetConstructor) else (first,)
    for step in steps:
        yield from leaves(step.operands[1])


class Sets:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder

    def prepare(self, node: checked.Expression, values: Iterator[Expr]) -> Prepared:
        """`values` gives what each of the expression's `leaves` came to."""
        first, steps = _unchained(node)
        assert isinstance(first.type, Set)
        prepared: Prepared
        if isinstance(first, checked.SetConstructor):
            ranges = []
            for is_range in first.ranges:
                low = self._builder.let(next(values))
                ranges.append((low, self._builder.let(next(values)) if is_range else low))
            prepared = _Listed(ranges, first.type)
        else:
            prepared = _Stored(self._builder.let(next(values)), first.type, name_of(first))
        if not steps:
            return prepared
        return _Combined(prepared, [(s.name, self.prepare(s.operands[1], values)) for s in steps])

    def store(self, address: Expr, type: Set, value: Prepared) -> None:
        address = self._builder.let(address)
        self._check(_joined_ranges(value), type.low, type.high)
        for number in range(type.windows):
            window = self._window(value, type.low + number * WINDOW)
            self._builder.store(QUAD, binary("+", address, number * QUAD.size), window)

    def change_member(
        self, address: Expr, type: Set, name: str, operator: str, member: Expr
    ) -> None:
        """`s := s + [member]` or `s - [member]`, without going through all of a large set."""
        let = self._builder.let
        member = let(member)
        if operator == "+":
            self._check([(member, member)], type.low, type.high)
        place = let(binary("&", binary("-", member, type.low), 0xFFFF))
        inside = let(binary("<", place, type.windows * WINDOW))
        byte = let(binary("+", address, binary("*", binary(">>", place, 3), inside)))
        bit = binary("*", apply(sets.members, place, place, binary("&", place, ~7)), inside)
        self._builder.store(BYTE, byte, _combine(operator, Load(BYTE, byte, name), bit))

    def relation(self, name: str, left: Prepared, right: Prepared) -> Expr:
        if name == ">=":
            left, right = right, left
        extents = [*_extents(left), *_extents(right)] or [(0, 0)]
        low, high = min(each[0] for each in extents), max(each[1] for each in extents)
        starts = range(low, high + 1, WINDOW)
        self._check([*_joined_ranges(left), *_joined_ranges(right)], low, starts[-1] + WINDOW - 1)
        pairs = ((self._window(left, start), self._window(right, start)) for start in starts)
        differences = (
            binary("^", a, b) if name in ("=", "<>") else _combine("-", a, b) for a, b in pairs
        )
        return binary("!=" if name == "<>" else "==", self._any(differences), 0)

    def contains(self, value: Prepared, member: Expr) -> Expr:
        member = self._builder.let(member)
        match value:
            case _Stored(address, type, name):
                place = binary("-", member, type.low)
                if type.windows == 1:
                    return apply(sets.holds, Load(QUAD, address, name), place)
                place = self._builder.let(binary("&", place, 0xFFFF))
                byte = Load(BYTE, binary("+", address, binary(">>", place, 3)), name)
                bit = apply(sets.holds, byte, binary("&", place, 7))
                inside = binary("<", place, type.windows * WINDOW)
                return bit if inside == Const(1) else Choose(inside, bit, Const(0))
            case _Listed(ranges):
                return self._any(self._tests(ranges, member))
        result = self.contains(value.first, member)
        for sign, operand in value.steps:
            other = self.contains(operand, member)
            other = negation(other) if sign == "-" else other
            result = self._builder.shallow(binary("|" if sign == "+" else "&", result, other))
        return result

    def _tests(self, ranges: Sequence[_Range], member: Expr) -> Iterator[Expr]:
        """Constant members are tested by a mask where that takes fewer tests."""
        known, unknown = _parted(ranges)
        if known:
            starts = range(min(known)[0], max(high for _, high in known) + 1, WINDOW)
            if len(starts) < len(known):
                ranges = unknown
                for start in starts:
                    yield apply(sets.holds, _mask(known, start), binary("-", member, start))
        for low, high in ranges:
            if low is high:
                yield binary("==", member, low)
            else:
                yield binary("&", binary(">=", member, low), binary("<=", member, high))

    def _window(self, value: Prepared, start: int) -> Expr:
        match value:
            case _Stored(address, type, name):
                number, shift = divmod(start - type.low, WINDOW)
                lower, upper = (
                    Load(QUAD, binary("+", address, each * QUAD.size), name)
                    if 0 <= each < type.windows
                    else Const(0)
                    for each in (number, number + 1)
                )
                beyond = isinstance(lower, Const) and isinstance(upper, Const)
                return lower if beyond or not shift else apply(sets.straddle, lower, upper, shift)
            case _Listed(ranges):
                known, unknown = _parted(ranges)
                parts = [apply(sets.members, low, high, start) for low, high in unknown]
                return self._any([*parts, Const(_mask(known, start))])
        result = self._window(value.first, start)
        for sign, operand in value.steps:
            result = self._builder.shallow(_combine(sign, result, self._window(operand, start)))
        return result

    def _any(self, values: Iterable[Expr]) -> Expr:
        result: Expr = Const(0)
        for value in values:
            result = value if result == Const(0) else binary("|", result, value)
            result = self._builder.shallow(result)
        return result

    def _check(self, ranges: Sequence[_Range], low: int, high: int) -> None:
        known, unknown = _parted(ranges)
        outside = [(first, last) for first, last in known if first < low or last > high]
        for bounds in (*outside, *unknown):
            self._builder.emit(Evaluate(apply(sets.check_members, *bounds, low, high)))


def _combine(name: str, left: Expr, right: Expr) -> Expr:
    operator: Operator = "|" if name == "+" else "&"
    return binary(operator, left, binary("^", right, -1) if name == "-" else right)


def _parted(ranges: Sequence[_Range]) -> tuple[list[tuple[int, int]], list[_Range]]:
    """The constant ranges that are not empty, and those not known until the run."""
    known, unknown = [], []
    for low, high in ranges:
        if not (isinstance(low, Const) and isinstance(high, Const)):
            unknown.append((low, high))
        elif low.value <= high.value:
            known.append((low.value, high.value))
    return known, unknown


def _mask(ranges: Iterable[tuple[int, int]], start: int) -> int:
    return reduce(int.__or__, (sets.members(low, high, start) for low, high in ranges), 0)


def _joined_ranges(value: Prepared) -> list[_Range]:
    """The listed members that are sure to be in the result, and so must find room."""
    if not isinstance(value, _Combined):
        return list(value.ranges) if isinstance(value, _Listed) else []
    ranges = _joined_ranges(value.first)
    for name, operand in value.steps:
        if name == "+":
            ranges += _joined_ranges(operand)
        else:
            ranges = []
    return ranges


def _extents(value: Prepared) -> Iterator[tuple[int, int]]:
    """Ranges that cover all the members that the parts of an expression can have."""
    match value:
        case _Stored(_, type):
            yield type.low, type.high
        case _Listed(ranges, type):
            known, unknown = _parted(ranges)
            yield from known
            if unknown and type.base:
                host = type.base.host
                yield _USUAL_INTEGERS if host is INTEGER else (host.low, host.high)
        case _Combined(first, steps):
            for operand in (first, *(operand for _, operand in steps)):
                yield from _extents(operand)
