"""Writes the steps that a `Lane` has recorded as LLVM text, on vectors or on single values."""

from collections.abc import Iterable

from runtime.lanes.lane import Kind, Lane
from transpile.direct.assembly import Assembly

_CONVERSIONS = {"zext", "trunc", "sitofp", "fptosi", "bitcast"}


def given(kind: Kind, name: str) -> Lane:
    return Lane(kind, "given", value=name)


class LaneWriter:
    """Each lane is written once, so its first use must come before all the others."""

    def __init__(self, out: Assembly, count: int = 0) -> None:
        self._out = out
        self._count = count
        self._names: dict[Lane, str] = {}

    def type_of(self, kind: str) -> str:
        return f"<{self._count} x {kind}>" if self._count else kind

    def typed(self, lane: Lane) -> str:
        return f"{self.type_of(lane.kind)} {self.name(lane)}"

    def settled(self, lane: Lane) -> Lane:
        """Written here and now, which also keeps the recursion shallow."""
        return given(lane.kind, self.name(lane))

    def any_of(self, conditions: Iterable[Lane]) -> Lane:
        found = Lane("i1", "constant")
        for condition in conditions:
            found = self.settled(found | condition)
        return found

    def spread(self, kind: Kind, value: str) -> Lane:
        """One value in every lane."""
        out, vector = self._out, self.type_of(kind)
        first = out.let(f"insertelement {vector} poison, {kind} {value}, i64 0")
        zeros = f"{self.type_of('i32')} zeroinitializer"
        return given(kind, out.let(f"shufflevector {vector} {first}, {vector} poison, {zeros}"))

    def name(self, lane: Lane) -> str:
        if lane.step == "given":
            return str(lane.value)
        if lane.step == "constant":
            return f"splat ({lane.kind} {lane.value})" if self._count else str(lane.value)
        if lane not in self._names:
            self._names[lane] = self._out.let(self._instruction(lane))
        return self._names[lane]

    def _instruction(self, lane: Lane) -> str:
        step, result, first = lane.step, self.type_of(lane.kind), self.typed(lane.operands[0])
        if step in _CONVERSIONS:
            return f"{step} {first} to {result}"
        if step == "select":
            return f"select {', '.join(map(self.typed, lane.operands))}"
        if step == "ctlz":
            return f"call {result} @llvm.ctlz({first}, i1 false)"
        return f"{step} {first}, {self.name(lane.operands[1])}"
