"""Set expressions, worked out one window of 64 members at a time and never built in storage."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from ir import nodes as flat
from ir.builder import apply, binary, negation
from ir.flatten.code import Code
from ir.nodes import Choose, Const, Evaluate, Expr, Load
from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator
from ir.raised.types import Set
from ir.raised.walking import name_of
from runtime import sets
from runtime.memory import Cell
from runtime.sets import WINDOW

_BYTE = Cell("byte", 1, signed=False)
_QUAD = Cell("quad", 8, signed=True)
_USUAL_MEMBERS = (0, 255)

_Range: TypeAlias = tuple[Expr, Expr]


class _Stored(NamedTuple):
    address: Expr
    type: Set
    name: str


class _Listed(NamedTuple):
    ranges: Sequence[_Range]
    type: Set


class _Combined(NamedTuple):
    first: "_Prepared"
    steps: "Sequence[tuple[Operator, _Prepared]]"


_Prepared: TypeAlias = _Stored | _Listed | _Combined
"""A set expression whose members and addresses have been evaluated."""


class Sets:
    """No expression that is given here has a call left in it."""

    def __init__(self, code: Code, word: Callable[[Expression], Expr]) -> None:
        """`word` gives a member's value, or a set variable's address."""
        self._code = code
        self._word = word
        self._unsigned = (1 << code.program.machine.integers.layout.width) - 1

    def test(self, operator: Operator, left: Expression, right: Expression) -> Expr:
        """A comparison of two sets, or IN."""
        if operator is Operator.IN:
            member = self._code.let(self._word(left))
            return self._contains(self._prepare(right), member)
        return self._relation(operator, self._prepare(left), self._prepare(right))

    def store(self, address: Expr, type: Set, node: Expression) -> None:
        address, value = self._code.let(address), self._prepare(node)
        match value:
            case _Combined(
                _Stored() as same,
                [(Operator.ADD | Operator.SUBTRACT as operator, _Listed([(member, last)]))],
            ) if same.address == address and member is last and _windows(type) > 1:
                return self._change_member(same, operator, member)
        self._check(_joined_ranges(value), type.low, _high(type))
        for number in range(_windows(type)):
            window = self._window(value, type.low + number * WINDOW)
            self._code.store(_QUAD, binary("+", address, number * _QUAD.size), window)
        return None

    def _prepare(self, node: Expression) -> _Prepared:
        steps = []
        while isinstance(node, Operation):
            assert isinstance(node.operator, Operator)
            steps.append((node.operator, node.operands[1]))
            node = node.operands[0]
        assert isinstance(node.type, Set)
        first: _Prepared
        if isinstance(node, nodes.Members):
            words, ranges = (self._code.let(self._word(each)) for each in node.operands), []
            for is_range in node.ranges:
                low = next(words)
                ranges.append((low, next(words) if is_range else low))
            first = _Listed(ranges, node.type)
        else:
            first = _Stored(self._code.let(self._word(node)), node.type, name_of(node))
        rest = [(operator, self._prepare(operand)) for operator, operand in reversed(steps)]
        return _Combined(first, rest) if rest else first

    def _change_member(self, target: _Stored, operator: Operator, member: Expr) -> None:
        """`s := s + [member]` or `s - [member]`, without going through all of a large set."""
        let, (address, type, name) = self._code.let, target
        if operator is Operator.ADD:
            self._check([(member, member)], type.low, _high(type))
        place = let(binary("&", binary("-", member, type.low), self._unsigned))
        inside = let(binary("<", place, _windows(type) * WINDOW))
        byte = let(binary("+", address, binary("*", binary(">>", place, 3), inside)))
        bit = binary("*", apply(sets.members, place, place, binary("&", place, ~7)), inside)
        self._code.store(_BYTE, byte, _combine(operator, Load(_BYTE, byte, name), bit))

    def _relation(self, operator: Operator, left: _Prepared, right: _Prepared) -> Expr:
        if operator is Operator.AT_LEAST:
            left, right = right, left
        extents = [*_extents(left), *_extents(right)] or [(0, 0)]
        low, high = min(each[0] for each in extents), max(each[1] for each in extents)
        starts = range(low, high + 1, WINDOW)
        self._check([*_joined_ranges(left), *_joined_ranges(right)], low, starts[-1] + WINDOW - 1)
        pairs = ((self._window(left, start), self._window(right, start)) for start in starts)
        if operator in (Operator.EQUAL, Operator.UNEQUAL):
            differences = (binary("^", a, b) for a, b in pairs)
        else:
            differences = (_combine(Operator.SUBTRACT, a, b) for a, b in pairs)
        return binary("!=" if operator is Operator.UNEQUAL else "==", self._any(differences), 0)

    def _contains(self, value: _Prepared, member: Expr) -> Expr:
        match value:
            case _Stored(address, type, name):
                place = binary("-", member, type.low)
                if _windows(type) == 1:
                    return apply(sets.holds, Load(_QUAD, address, name), place)
                place = self._code.let(binary("&", place, self._unsigned))
                byte = Load(_BYTE, binary("+", address, binary(">>", place, 3)), name)
                bit = apply(sets.holds, byte, binary("&", place, 7))
                inside = binary("<", place, _windows(type) * WINDOW)
                return bit if inside == Const(1) else Choose(inside, bit, Const(0))
            case _Listed(ranges):
                return self._any(self._tests(ranges, member))
        result = self._contains(value.first, member)
        for sign, operand in value.steps:
            other = self._contains(operand, member)
            other = negation(other) if sign is Operator.SUBTRACT else other
            result = self._code.shallow(binary(_joint(sign), result, other))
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

    def _window(self, value: _Prepared, start: int) -> Expr:
        match value:
            case _Stored(address, type, name):
                number, shift = divmod(start - type.low, WINDOW)
                lower, upper = (
                    Load(_QUAD, binary("+", address, each * _QUAD.size), name)
                    if 0 <= each < _windows(type)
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
            result = self._code.shallow(_combine(sign, result, self._window(operand, start)))
        return result

    def _any(self, values: Iterable[Expr]) -> Expr:
        result: Expr = Const(0)
        for value in values:
            result = value if result == Const(0) else binary("|", result, value)
            result = self._code.shallow(result)
        return result

    def _check(self, ranges: Sequence[_Range], low: int, high: int) -> None:
        known, unknown = _parted(ranges)
        outside = [(first, last) for first, last in known if first < low or last > high]
        check = self._code.program.check_members
        assert check
        for bounds in (*outside, *unknown):
            self._code.emit(Evaluate(apply(check, *bounds, low, high)))


def _windows(type: Set) -> int:
    return type.size // _QUAD.size


def _high(type: Set) -> int:
    return type.low + _windows(type) * WINDOW - 1


def _joint(operator: Operator) -> flat.Operator:
    return "|" if operator is Operator.ADD else "&"


def _combine(operator: Operator, left: Expr, right: Expr) -> Expr:
    right = binary("^", right, -1) if operator is Operator.SUBTRACT else right
    return binary(_joint(operator), left, right)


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


def _joined_ranges(value: _Prepared) -> list[_Range]:
    """The listed members that are sure to be in the result, and so must find room."""
    if not isinstance(value, _Combined):
        return list(value.ranges) if isinstance(value, _Listed) else []
    ranges = _joined_ranges(value.first)
    for operator, operand in value.steps:
        if operator is Operator.ADD:
            ranges += _joined_ranges(operand)
        else:
            ranges = []
    return ranges


def _extents(value: _Prepared) -> Iterator[tuple[int, int]]:
    """Ranges that cover all the members that the parts of an expression can have."""
    match value:
        case _Stored(_, type):
            yield type.low, _high(type)
        case _Listed(ranges, type):
            known, unknown = _parted(ranges)
            yield from known
            if unknown and isinstance(type.base, types.Enumeration):
                yield 0, len(type.base.names) - 1
            elif unknown:
                yield (0, 1) if isinstance(type.base, types.Boolean) else _USUAL_MEMBERS
        case _Combined(first, steps):
            for operand in (first, *(operand for _, operand in steps)):
                yield from _extents(operand)
