"""Gives every name its address, in the order that the compiler did, since stray subscripts show it.

From the bottom up: spare words, PROGRAM COMMON, ERASABLE, and then each compilation's labels and
variables. Arrays run downward from their element 0. Linkage and temporaries lie above it all.
"""

from collections.abc import Sequence

from ir.diagnostics import SourceError
from ir.raised.nodes import Area
from languages.mad.checked import Symbol, Unit
from languages.mad.checking.declarations import MOST_WORDS
from languages.mad.syntax import Statement
from runtime.ibm704.characters import encode
from runtime.ibm704.words import WORD

SPARE_WORDS = 1024
"""The system lay below the program, so a subscript a little too large met no wall."""

Cluster = dict[Symbol, int]
"""Names that share storage, each with the offset of its element 0 from a common origin."""


def lay_out(units: Sequence[Unit]) -> int:
    """Sets the symbols' addresses, and gives the first address above them."""
    storages = [_Storage(unit) for unit in units]
    free = SPARE_WORDS
    free = _place([each.common for each in storages], free, "")
    free = _place([each.erasable for each in storages], free, "ERASABLE")
    for storage in storages:
        free = storage.place_own(free)
    if free > MOST_WORDS + SPARE_WORDS:
        largest = max((each for unit in units for each in unit.variables), key=lambda s: s.size)
        labels = (each.source.label_position() for each in largest.labels.values())
        position = largest.uses[0].position if largest.uses else next(labels, None)
        raise SourceError(f"storage is limited to {MOST_WORDS} words in all", position)
    return free


def is_used_once(symbol: Symbol, unit: Unit) -> bool:
    """Such names all share one word."""
    if unit.reads_data or unit.prints_results or symbol.last is not None:
        return False
    exempt = symbol.is_shared or symbol.labels or symbol.is_format_variable or symbol.size > 1
    return not exempt and len(symbol.real_uses) <= 1


def _place(clusters: Sequence[Cluster], free: int, name: str | None = None) -> int:
    """Lays them over one another, and gives the first address above. `name` is that of an area."""
    offsets = {symbol: offset for cluster in clusters for symbol, offset in cluster.items()}
    lowest = min(offsets.values(), default=0)
    highest = max((offset + symbol.size - 1 for symbol, offset in offsets.items()), default=0)
    area = Area(name, free, (highest - lowest + 1) * WORD.size)
    for symbol, offset in offsets.items():
        symbol.address = free + highest - offset
        symbol.area = area if name is not None or len(offsets) > 1 else None
    return free + highest - lowest + 1


def _in_a_row(symbols: Sequence[Symbol]) -> Cluster:
    cluster, offset = {}, 0
    for symbol in symbols:
        cluster[symbol] = offset
        offset += symbol.size
    return cluster


class _Storage:
    """The clusters of one compilation."""

    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self.common = _in_a_row(unit.common)
        self.erasable = {s: at for row in unit.erasable for s, at in _in_a_row(row).items()}
        self._clusters = {s: area for area in (self.common, self.erasable) for s in area}
        for statement, (first, *others) in unit.equivalences:
            for other in others:
                self._join(first.symbol, other.symbol, first.offset - other.offset, statement)

    def place_own(self, free: int) -> int:
        unit = self._unit
        lonely = []
        for symbol in sorted(unit.variables, key=_order):
            if is_used_once(symbol, unit):
                lonely.append(symbol)
            elif not symbol.address:
                free = _place([self._cluster(symbol)], free)
        unit.top = free
        free = _place([dict.fromkeys(lonely, 0)], free)
        roles = {use.role for symbol in lonely for use in symbol.real_uses}
        if roles <= {"used"} or roles <= {"set", "input"}:
            # Nothing passes through their word, so they need not be known to share it.
            for symbol in lonely:
                symbol.area = None
        return free

    def _cluster(self, symbol: Symbol) -> Cluster:
        return self._clusters.setdefault(symbol, {symbol: 0})

    def _is_area(self, cluster: Cluster) -> bool:
        return cluster is self.common or cluster is self.erasable

    def _join(self, a: Symbol, b: Symbol, distance: int, statement: Statement) -> None:
        """Makes b(0) the same word as a(distance)."""
        kept, moved = self._cluster(a), self._cluster(b)
        shift = kept[a] + distance - moved[b]
        if kept is moved and not shift:
            return
        if kept is moved or (self._is_area(kept) and self._is_area(moved)):
            message = f"{a.name} and {b.name} have their places already, and cannot share this word"
            raise SourceError(message, statement.source.position())
        if self._is_area(moved) or (len(moved) > len(kept) and not self._is_area(kept)):
            kept, moved, shift = moved, kept, -shift
        for symbol, offset in moved.items():
            kept[symbol] = offset + shift
            self._clusters[symbol] = kept


def _order(symbol: Symbol) -> tuple[int, int]:
    """Labels, then variables by their names as BCD words, then the compiler's own vectors."""
    if symbol.is_compiler_made:
        return 2, 0
    return 0 if symbol.labels else 1, encode(symbol.name)
