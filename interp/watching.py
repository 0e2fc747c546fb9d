"""Finds what has changed in the variables that are being watched."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from interp.data import Datum, is_leaf
from interp.inspection import Describer
from ir.nodes import Statement, Symbol, Symbols, Variable
from ir.raised import types
from runtime.job import Job
from runtime.memory import Memory

_MOST_FRAMES = 8
_MOST_NODES = 100
"""Of the heap, that are followed from the watched pointers."""
_PART = re.compile(r"[(\[.^]")


class Watcher(Describer):
    def __init__(self, symbols: Symbols, job: Job, watched: Sequence[str]) -> None:
        """Each is a variable, or a part such as `A(1,3)`. Raises `KeyError` for an unknown one."""
        super().__init__(symbols, job)
        self._wanted = [_plain(each) for each in watched]
        names = {_PART.split(each)[0] for each in self._wanted}
        found = {
            scope: [each for each in scope.variables if each.name.upper() in names]
            for scope in symbols.scopes
        }
        everywhere = [each for group in found.values() for each in group]
        if missing := names - {each.name.upper() for each in everywhere}:
            raise KeyError(min(missing))
        # Any routine may change a variable that lies at a fixed address.
        self._fixed = [each for each in everywhere if _is_fixed(each)]
        self._moving = {
            scope: moving
            for scope, group in found.items()
            if (moving := [each for each in group if not _is_fixed(each)])
        }
        self._before = Memory(len(job.memory.storage))

    def changes(self, statement: Statement) -> list[tuple[str, str]]:
        """The name and the value of each part that has changed since this was last asked."""
        watched = [each for each in self._variables(statement) if each]
        watched += islice(self._nodes(watched), _MOST_NODES)
        leaves = [leaf for each in watched for leaf in self._changed(each)]
        for datum in watched if leaves else ():
            self._before.write(self.span(datum)[0], self.content(datum))
        # Routines that share a variable each have their own name for it, which may be the same.
        shown = {(each.name, self.text(each)): None for each in leaves if self._is_wanted(each)}
        return list(shown)

    def _variables(self, statement: Statement) -> Iterator[Datum | None]:
        yield from map(self.variable, self._fixed)
        if self._moving:
            active = self.activations(statement.scope, statement.cards[0])
            for scope, _, frame in islice(active, _MOST_FRAMES):
                yield from (self.variable(each, frame) for each in self._moving.get(scope, ()))

    def _nodes(self, roots: Sequence[Datum]) -> Iterator[Datum]:
        """What their pointers lead to, each named by the shortest way there."""
        pending, seen = list(roots), set()
        for datum in pending:
            if isinstance(datum.type, types.Pointer):
                if (node := self.referent(datum)) and node.address not in seen:
                    seen.add(node.address)
                    pending.append(node)
                    yield node
            elif _has_pointers(datum.type):
                pending += islice(self.parts(datum), _MOST_NODES)

    def _changed(self, datum: Datum, first: int = 0, end: int | None = None) -> Iterator[Datum]:
        """An array is searched by halves."""
        span = self.span(datum, first, end)
        if self.memory.read(*span) == self._before.read(*span):
            return
        if is_leaf(datum.type):
            yield datum
        elif isinstance(datum.type, types.Record):
            for field in self.fields(datum):
                yield from self._changed(field)
        elif (end := self.count(datum) if end is None else end) - first == 1:
            yield from self._changed(self.element(datum, first))
        else:
            yield from self._changed(datum, first, (first + end) // 2)
            yield from self._changed(datum, (first + end) // 2, end)

    def _is_wanted(self, leaf: Datum) -> bool:
        name = _plain(leaf.name)
        return any(
            name == each or (name.startswith(each) and _PART.match(name, len(each)))
            for each in self._wanted
        )


def _plain(name: str) -> str:
    """In capitals and without blanks, with each subscript as if it were a field."""
    return re.sub(r"[(\[,]", ".", re.sub(r"[\s)\]]", "", name.upper()))


def _is_fixed(variable: Variable) -> bool:
    return isinstance(variable.address, Symbol)


def _has_pointers(type_: types.Type) -> bool:
    if isinstance(type_, types.Record):
        return any(_has_pointers(each.type) for each in type_.fields)
    return (
        _has_pointers(type_.element)
        if isinstance(type_, types.Array)
        else isinstance(type_, types.Pointer)
    )
