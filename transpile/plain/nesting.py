"""Turns a graph of jumps into if, while, for, break and continue.

Nodes are nested by their dominators, in the order of the source. A jump that must pass over code,
or leave two loops, sets a flag; a short node is copied wherever that saves one.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from transpile.plain.graph import (
    Flag,
    Node,
    SetFlag,
    join_runs,
    negated,
    reach,
    sources_of,
    untangle,
)
from transpile.plain.tree import BREAK, CONTINUE, END, If, Loop, Tree, tidy

_LONGEST_TAIL = 3
_MOST_TRIALS = 200

_Jumps = dict[Node, list[SetFlag]]
"""Those still under way, by target. A flag's settings are needed only once it is tested."""
_Part = tuple[Tree, _Jumps]


class Nested(NamedTuple):
    tree: Tree
    flags: int
    entry_variables: int


def nest(first: Node) -> Nested:
    start = Node(-1, to=[first])
    join_runs(start)
    entry_variables = untangle(start)
    best, trials = _Nester(start), iter(range(_MOST_TRIALS))
    while best.flags and (better := _with_a_tail_copied(start, best, trials)):
        best = better
    return Nested(tidy(best.tree), len(best.flags), entry_variables)


def _with_a_tail_copied(start: Node, best: "_Nester", trials: Iterable[int]) -> "_Nester | None":
    sources = sources_of(start)
    short = [
        node
        for node in sorted(best.passed_over, key=lambda each: (each.weight, each.order))
        if node.weight <= _LONGEST_TAIL and node not in best.loops
        if not any(each.counted for each in node.to)
    ]
    for node, _ in zip(short, trials, strict=False):
        before = {source: source.to for source in sources[node]}
        for source in before:
            source.to = [replace(node, to=[*node.to]) if n is node else n for n in source.to]
        trial = _Nester(start)
        if len(trial.flags) < len(best.flags):
            return trial
        for source, to in before.items():
            source.to = to
    return None


@dataclass
class _Scope:
    """The innermost loop: the labels ahead in its body, and the jumps that have left it."""

    head: Node | None
    labels: set[Node] = field(default_factory=set)
    exits: _Jumps = field(default_factory=dict)


def _back_edges(start: Node) -> set[tuple[Node, Node]]:
    back, path, seen = set(), {start: iter(start.to)}, {start}
    while path:
        node = next(reversed(path))
        target = next(path[node], None)
        if target is None:
            del path[node]
        elif target in path:
            back.add((node, target))
        elif target not in seen:
            seen.add(target)
            path[target] = iter(target.to)
    return back


class _Nester:
    def __init__(self, start: Node) -> None:
        self.flags: set[Node] = set()
        self.passed_over: dict[Node, None] = {}
        self._placed: set[Node] = set()
        nodes, sources, back = reach([start]), sources_of(start), _back_edges(start)
        self._ways = {n: [s for s in sources[n] if (s, n) not in back] for n in nodes}
        self._rank: dict[Node, int] = {}
        self._below: defaultdict[Node, list[Node]] = defaultdict(list)
        self._find_dominators(start, back)
        self.loops = {node: {node} for node in nodes if node.counted}
        for node, head in back:
            body = reach([node], nodes.keys() - {head}, sources.__getitem__)
            self.loops.setdefault(head, {head}).update(body)
        self.tree = self._subtree(start, _Scope(None))[0]

    def _find_dominators(self, start: Node, back: set[tuple[Node, Node]]) -> None:
        waiting = {node: len(ways) for node, ways in self._ways.items()}
        above: dict[Node, Node] = {}
        ready = [(0, 0, 0, start)]
        while ready:
            node = heapq.heappop(ready)[-1]
            self._rank[node] = len(self._rank)
            if ways := set(self._ways[node]):
                while len(ways) > 1:
                    ways.remove(last := max(ways, key=self._rank.__getitem__))
                    ways.add(above[last])
                above[node] = ways.pop()
                self._below[above[node]].append(node)
            for side, target in enumerate(node.to):
                waiting[target] -= (node, target) not in back
                if (node, target) not in back and not waiting[target]:
                    heapq.heappush(ready, (target.order, len(self._rank), side, target))

    def _is_join(self, node: Node) -> bool:
        return len(self._ways[node]) > 1 and not node.is_return

    def _subtree(self, node: Node, scope: _Scope) -> _Part:
        if node not in self.loops:
            return self._branches(node, scope)
        self._placed.add(node)
        return self._sequence(lambda: self._loop(node, scope), self._after(node), scope)

    def _after(self, head: Node) -> set[Node]:
        """What follows a loop. Its other exits are written inside it, ahead of their `break`."""
        body = self.loops[head]
        exits = {t for node in body for t in node.to if t not in body and not t.is_return}
        owned = {n for each in body for n in self._below[each]} - body - self._placed
        joins = {node for node in owned if self._is_join(node)}
        leads = {}
        for node in sorted(exits & owned - joins, key=self._rank.__getitem__):
            under = reach([node], ways=self._below.__getitem__)
            leads[node] = {t for n in under for t in n.to if t not in under and not t.is_return}

        def cost(chosen: Node | None) -> tuple[int, bool, int]:
            ends = {end for n in exits if n is not chosen for end in leads.get(n, {n})}
            usual = head.counted and chosen is head.to[1]
            # What follows a `while` stands after it even if nothing else could go there.
            count = max(len(ends | {chosen} - {None}), not head.counted)
            return count, not usual, -self._rank[chosen] if chosen else 1

        best = min([None, *leads], key=cost)
        return joins | {best} if best else joins

    def _loop(self, head: Node, outer: _Scope) -> _Part:
        scope = _Scope(head)
        if head.counted:
            body, going = self._go(head.to[0], scope)
            otherwise, ended = self._go(head.to[1], outer)
        else:
            (body, going), otherwise, ended = self._branches(head, scope), [], {}
        self._leave(body, going, head, scope)
        loop = Loop(head.test if head.counted else None, body, otherwise, head.counted)
        return [loop], _merged(scope.exits, ended)

    def _branches(self, node: Node, scope: _Scope) -> _Part:
        def first() -> _Part:
            if not node.to:
                return [*node.code, END], {}
            parts = [self._go(target, scope) for target in node.to]
            arms = [code for code, _ in parts]
            rest = arms[0] if node.test is None else [If(node.test, arms[0], arms[1])]
            return [*node.code, *rest], _merged(*[going for _, going in parts])

        joins = [n for n in self._below[node] if self._is_join(n) and n not in self._placed]
        return self._sequence(first, joins, scope)

    def _go(self, target: Node, scope: _Scope) -> _Part:
        if target.is_return:
            return [*target.code, END], {}
        if target is scope.head:
            return [CONTINUE], {}
        if target not in self._placed:
            return self._subtree(target, scope)
        mark = SetFlag(Flag(target), True, needed=False)
        if target in scope.labels:
            return [mark], {target: [mark]}
        scope.exits.setdefault(target, []).append(mark)
        return [mark, BREAK], {}

    def _sequence(self, first: Callable[[], _Part], after: Iterable[Node], scope: _Scope) -> _Part:
        labels = sorted(after, key=self._rank.__getitem__)
        self._placed.update(labels)
        scope.labels.update(labels)
        code, going = first()
        for label in labels:
            self._leave(code, going, label, scope)
            others = [target for target in going if target is not label]
            guard: Any = None
            if others:
                self.passed_over[label] = None
                guard = self._tested(code, going, others[0] if len(others) == 1 else label)
                guard = negated(guard) if len(others) == 1 else guard
            del going[label]
            part, onward = self._subtree(label, scope)
            code += [If(guard, part, [])] if guard else part
            going = _merged(going, onward)
        return code, going

    def _leave(self, code: Tree, going: _Jumps, label: Node, scope: _Scope) -> None:
        """Finish those jumps that go on from an inner loop to the next turn, or out of this one."""
        for target in [t for t in going if t is not label and t not in scope.labels]:
            jump = CONTINUE if target is scope.head else BREAK
            flag = self._tested(code, going, target) if len(going) > 1 else None
            code.append(If(flag, [jump], []) if flag else jump)
            marks = going.pop(target)
            if jump is BREAK:
                scope.exits.setdefault(target, []).extend(marks)

    def _tested(self, code: Tree, going: _Jumps, target: Node) -> Flag:
        for mark in going[target]:
            mark.needed = bool(mark.value)
        code.insert(0, reset := SetFlag(Flag(target), False))
        going[target].append(reset)
        self.flags.add(target)
        self.passed_over[target] = None
        return Flag(target)


def _merged(*jumps: _Jumps) -> _Jumps:
    merged: _Jumps = {}
    for each in jumps:
        for target, marks in each.items():
            merged[target] = merged.get(target, []) + marks
    return merged
