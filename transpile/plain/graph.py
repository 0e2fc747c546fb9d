"""A routine as a graph of jumps, and the changes that make it fit to be nested."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

_LONGEST_WAY_IN = 12

Test = Any
"""A node's own test, a `Flag`, ("not", a), ("and", a, b), ("or", a, b) or ("is", name, number)."""


@dataclass(eq=False)
class Node:
    """Does `code`, then goes to `to[0]`, or to `to[1]` if `test` fails. With no `to` it returns."""

    order: int = 0
    name: str = ""
    code: list[Any] = field(default_factory=list)
    size: int = 0
    """Statements in `code`. Comments do not count."""
    test: Test = None
    to: list["Node"] = field(default_factory=list)
    counted: bool = False
    """A `for`, whose test is "is there another turn?". It has no code. The node before it has a
    size, and every way to it that is not a further turn comes through that node."""

    @property
    def weight(self) -> int:
        return max(self.size + (self.test is not None), 1)

    @property
    def is_return(self) -> bool:
        return not self.to and self.size <= 1


@dataclass(frozen=True)
class Flag:
    """Is set while a jump to the target is under way."""

    target: Node


@dataclass
class SetFlag:
    variable: Flag | str
    value: int
    needed: bool = True


def negated(test: Test) -> Test:
    match test:
        case ("not", inner):
            return inner
        case ("and" | "or" as word, a, b):
            return "or" if word == "and" else "and", negated(a), negated(b)
    return "not", test


def reach(
    starts: Iterable[Node],
    within: Container[Node] | None = None,
    ways: Callable[[Node], Iterable[Node]] = lambda node: node.to,
) -> dict[Node, None]:
    seen: dict[Node, None] = {}
    pending = list(starts)
    while pending:
        node = pending.pop()
        if node not in seen and (within is None or node in within):
            seen[node] = None
            pending += ways(node)
    return seen


def sources_of(start: Node) -> defaultdict[Node, list[Node]]:
    sources = defaultdict(list)
    for node in reach([start]):
        for target in node.to:
            sources[target].append(node)
    return sources


def join_runs(start: Node) -> None:
    """Join straight runs, and join tests that share a target with `and` and `or`."""
    changed = True
    while changed:
        changed, sources = False, sources_of(start)
        touched: set[Node] = set()
        for node in reach([start]):
            for side, other in enumerate(node.to):
                if node in touched or other in touched or other is node:
                    continue
                if _joined(node, side, other, len(sources[other]) == 1 and not other.counted):
                    changed = True
                    touched |= {node, other, *other.to}
                    break


def _joined(node: Node, side: int, other: Node, alone: bool) -> bool:
    if not other.code and len(other.to) == 1 and other.to[0] is not other:
        node.to[side] = other.to[0]
        other.to[0].name = other.to[0].name or other.name
    elif node.test is None and alone:
        node.code, node.size = node.code + other.code, node.size + other.size
        node.test, node.to = other.test, list(other.to)
    elif not node.counted and len(node.to) == 2 and node.to[0] is node.to[1]:
        node.test, node.to = None, [other]
    elif alone and not (node.counted or other.size) and _shares_a_target(node, side, other):
        shared = node.to[1 - side]
        first = node.test if side else negated(node.test)
        second = other.test if other.to[0] is shared else negated(other.test)
        node.code, node.test = node.code + other.code, ("or", first, second)
        node.to = [shared, other.to[other.to[0] is shared]]
    else:
        return False
    return True


def _shares_a_target(node: Node, side: int, other: Node) -> bool:
    return len(node.to) == len(other.to) == 2 and node.to[1 - side] in other.to


def untangle(start: Node) -> int:
    """Give each loop one entrance, by copying a short way in. Gives how many took a variable."""
    variables = 0
    while tangle := _tangle(reach([start]), sources_of(start)):
        if not _copy_way_in(start, *tangle):
            variables += 1
            _add_hub(start, tangle[1], f"entry_{variables}")
    return variables


def _tangle(
    among: Iterable[Node], sources: dict[Node, list[Node]]
) -> tuple[dict[Node, None], list[Node]] | None:
    """The outermost loop with several entrances, and those."""
    nodes = dict.fromkeys(among)
    while nodes:
        node = next(iter(nodes))
        # The few nodes that lead here are sought first, since those ahead are most of the routine.
        cycle = reach([node], reach([node], nodes, sources.__getitem__))
        doors = [each for each in cycle if any(way not in cycle for way in sources[each])]
        if len(doors) > 1:
            return cycle, sorted(doors, key=lambda door: door.order)
        if len(cycle) > 1 and (found := _tangle((n for n in cycle if n not in doors), sources)):
            return found
        for each in cycle:
            del nodes[each]
    return None


def _copy_way_in(start: Node, cycle: dict[Node, None], doors: list[Node]) -> bool:
    ways_in = [reach(doors, cycle.keys() - {head}) for head in doors]
    way_in = min(ways_in, key=lambda way: sum(node.weight for node in way))
    if sum(node.weight for node in way_in) > _LONGEST_WAY_IN:
        return False
    copies = {node: replace(node) for node in way_in}
    for node in [*copies.values(), *(each for each in reach([start]) if each not in cycle)]:
        node.to = [copies.get(each, each) for each in node.to]
    return True


def _add_hub(start: Node, doors: list[Node], variable: str) -> None:
    nodes, hub = reach([start]), doors[-1]
    for value, door in reversed([*enumerate(doors[:-1])]):
        hub = Node(doors[0].order, doors[0].name, test=("is", variable, value), to=[door, hub])
    for node in nodes:
        for side, door in enumerate(node.to):
            if door in doors:
                code = [SetFlag(variable, doors.index(door))]
                node.to[side] = Node(node.order, code=code, size=1, to=[hub])
