"""Finds the calls in progress from storage alone, and so in the same way on every engine.

A routine's return cell holds the entry number of a return point, which tells the call that was made
and the routine that made it.
"""

from collections.abc import Iterator
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ir import nodes
from ir.diagnostics import Diagnostic, Position
from ir.nodes import Expr, Program, Scope, Symbols
from ir.semantics import OPERATORS
from runtime.cards import Card
from runtime.faults import Fault
from runtime.memory import Memory

_INNERMOST, _OUTERMOST = 8, 2
"""How many calls a fault names, when there are more."""


class Activation(NamedTuple):
    scope: Scope
    card: Card
    """Where it has got to. For all but the innermost, that is a call."""
    frame: int
    """What the frame pointer holds while it runs."""


class Unwinder:
    def __init__(self, symbols: Symbols, memory: Memory) -> None:
        self.symbols = symbols
        self.memory = memory
        self.view = cache(memory.view)

    def evaluate(self, expression: Expr, frame: int = 0) -> int:
        """An address or a bound, as one activation sees it. Raises `Fault` outside storage."""
        match expression:
            case nodes.Load(_, address) if address == self.symbols.frame_pointer:
                return frame
            case nodes.Load(cell, address):
                return self.view(cell)[self.evaluate(address, frame)]
            case nodes.Binary(operator, left, right):
                return OPERATORS[operator](self.evaluate(left, frame), self.evaluate(right, frame))
            case nodes.Apply(operation, arguments):
                return operation(*(self.evaluate(each, frame) for each in arguments))
        assert isinstance(expression, nodes.Const | nodes.Symbol)
        return expression.value

    def activations(self, scope: Scope | None, card: Card) -> Iterator[Activation]:
        """From the innermost out. They end early if the program has spoilt a return point."""
        symbols, link = self.symbols, self.view(self.symbols.link)
        frame = link[self.evaluate(symbols.frame_pointer)] if symbols.frame_pointer else 0
        followed: set[int] = set()
        while scope:
            if scope.name:
                yield Activation(scope, card, frame)
            try:
                cell = self.evaluate(scope.return_cell, frame) if scope.return_cell else None
                site = None if cell is None else symbols.call_sites.get(link[cell])
            except Fault:
                return
            if cell is None or cell in followed or not site or site.callee not in (None, scope):
                return
            followed.add(cell)
            scope, card, frame = site.caller, site.card, frame - site.rise


def scope_at(program: Program, card: Card) -> Scope | None:
    """The routine that has a statement there; None if several do more than jump."""
    scopes, scope = set(), None
    for routine in program.routines:
        for each in routine.body:
            if isinstance(each, nodes.Statement):
                scope = each.scope if each.cards[0].serial == card.serial else None
            elif scope and scope.name:
                scopes.add((not isinstance(each, nodes.Jump | nodes.Place), scope))
    doing = [scope for works, scope in scopes if works] or [scope for _, scope in scopes]
    return doing[0] if len(doing) == 1 else None


def calls_leading_to(card: Card, program: Program, memory: Memory) -> list[Diagnostic]:
    """A note for each call in progress, from the innermost out. Like calls share one."""
    if not program.symbols:
        return []
    active = Unwinder(program.symbols, memory).activations(scope_at(program, card), card)
    calls = ((callee.scope.name, caller.card) for callee, caller in pairwise(active))
    runs = [(*call, sum(1 for _ in run)) for call, run in groupby(calls)]
    notes = [
        Diagnostic("note", f"{name} was called from here{_times(count)}", Position(at, 0))
        for name, at, count in _ends(runs)
    ]
    if between := sum(count for *_, count in runs[_INNERMOST:-_OUTERMOST]):
        notes.insert(_INNERMOST, Diagnostic("note", f"{between:,} more calls lie between these"))
    return notes


def _ends(runs: list[tuple[str, Card, int]]) -> list[tuple[str, Card, int]]:
    return runs[:_INNERMOST] + runs[_INNERMOST:][-_OUTERMOST:]


def _times(count: int) -> str:
    return f", {count:,} calls deep" if count > 1 else ""
