"""Which variables hold a value that may still be used, at each step of a routine."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ir.raised import nodes
from ir.raised.nodes import Expression, Variable
from ir.raised.walking import walk
from transpile.plain import steps
from transpile.plain.graph import Node, reach, sources_of
from transpile.plain.survey import bounds_of


class Effect(NamedTuple):
    uses: set[Variable]
    sets: set[Variable]
    """Those that it certainly gives a new value, whole."""
    calls: list[nodes.Call]


def parts_of(step: object) -> tuple[Sequence[Expression | None], Sequence[nodes.Place | None]]:
    """What a step or a test evaluates, and the places that it assigns."""
    match step:
        case steps.Store():
            return [step.value], [step.target]
        case steps.Invoke():
            return [step.call], [step.result, *step.returned, step.exit]
        case steps.Evaluate(value=value) | steps.Free(pointer=value) | steps.Condition(value=value):
            return [value], []
        case steps.Leave():
            return [step.value, step.exit], []
        case steps.BeginCount(counter=steps.Counter(loop=loop)):
            return [loop.first, loop.last, loop.step], []
        case steps.CountStep():
            return [], [step.counter.loop.variable]
        case steps.Request():
            targets = [steps.stored_by(each, step.transfer.reading) for each in step.items]
            operands = [
                operand
                for item, target in zip(step.items, targets, strict=True)
                for operand in item.request.operands
                if not (isinstance(operand, nodes.Address) and operand.place is target)
            ]
            return [step.begin, *operands, step.end], targets
    return [], []


def effect_of(step: object) -> Effect:
    values, targets = parts_of(step)
    sets = {each for each in targets if isinstance(each, Variable)}
    found = [
        *walk(
            [each for each in (*values, *targets) if each and (each in values or each not in sets)]
        )
    ]
    uses = {each for each in found if isinstance(each, Variable)}
    uses.update(*(bounds_of(each.array) for each in found if isinstance(each, nodes.Count)))
    return Effect(uses, sets, [each for each in found if isinstance(each, nodes.Call)])


class Liveness:
    def __init__(self, start: Node) -> None:
        self._start, self._sources = start, sources_of(start)
        self.nodes = list(reach([start]))
        self.effects = {
            step: effect_of(step) for node in self.nodes for step in (*node.code, node.test)
        }
        self._before: dict[Node, set[Variable]] = {}
        self._also: Callable[[object], set[Variable]] = lambda step: set()

    @property
    def at_entry(self) -> set[Variable]:
        return self._before[self._start]

    def solve(self, also: Callable[[object], set[Variable]]) -> None:
        """`also` gives what a step uses without naming it."""
        self._before, self._also = {node: set() for node in self.nodes}, also
        pending = dict.fromkeys(sorted(self.nodes, key=lambda node: node.order))
        while pending:
            node, _ = pending.popitem()
            *_, (_, live) = self._backward(node)
            if live != self._before[node]:
                self._before[node] = live
                # A request that has exits lies up to two tests before them.
                near = (
                    s for source in self._sources[node] for s in (source, *self._sources[source])
                )
                pending.update(dict.fromkeys(near))

    def after_each(self) -> Iterator[tuple[object, set[Variable]]]:
        """Each step and test, with what is live after it."""
        return (pair for node in self.nodes for pair in self._backward(node))

    def _backward(self, node: Node) -> Iterator[tuple[object, set[Variable]]]:
        """Ends with None, and what is live before the node."""
        live = set().union(*(self._before[each] for each in node.to))
        for step in (node.test, *reversed(node.code)):
            if step is not None:
                yield step, live
                uses, sets, _ = self.effects[step]
                live = live - sets | uses | self._also(step)
            if isinstance(step, steps.Request):
                step.kept = sets & set().union(*(self._before[each] for each in step.exits))
                live |= step.kept
        yield None, live
