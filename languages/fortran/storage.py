"""Gives every variable its address. IBM laid out COMMON and EQUIVALENCE to the byte."""

from collections import defaultdict
from collections.abc import Iterator

from ir.diagnostics import SourceError
from ir.raised.nodes import Area
from languages.fortran.checked import Overlay, Program, Unit
from languages.fortran.dialects import FortranDialect
from languages.fortran.symbols import Role, Symbol
from languages.fortran.target import Target
from languages.fortran.types import Type
from languages.proofreading.findings import Findings
from runtime.memory import LARGEST_STORAGE

MARGIN = 1024
"""Spare bytes before and after the variables, where a subscript just out of range does no harm."""


class Storage:
    def __init__(self) -> None:
        self.size = MARGIN
        self.areas: dict[Symbol, Area] = {}

    def reserve(self, size: int, owner: Symbol | None = None) -> int:
        """The address of so many new bytes, on a boundary that suits them."""
        boundary = min(size & -size or 1, 8)
        address = self.size + -self.size % boundary
        self.size = address + size
        if self.size > LARGEST_STORAGE:
            position = owner.mentions[0].position if owner else None
            message = f"the program needs more than the {LARGEST_STORAGE >> 20} MB of storage"
            raise SourceError(message, position)
        return address


def lay_out(program: Program, target: Target, findings: Findings) -> Storage:
    """Raises `SourceError` if storage runs out."""
    storage, aligns = Storage(), program.dialect.aligns_common
    areas: dict[object, list[tuple[Symbol, int]]] = defaultdict(list)
    for unit in program.units:
        for area, symbol, offset in _Overlays(unit, target, program.dialect, findings).places():
            areas[area].append((symbol, offset))
    for key, members in areas.items():
        largest = max(members, key=lambda member: _size(member[0], target))[0]
        size = max(offset + _size(symbol, target) for symbol, offset in members)
        # The spare bytes also take a double that a subprogram stores into a REAL argument.
        start = storage.reserve(size + -size % 8 if aligns else size, largest)
        area = Area(key if isinstance(key, str) else None, start, size)
        for symbol, offset in members:
            symbol.address = start + offset
            if isinstance(key, str) or len(members) > 1:
                storage.areas[symbol] = area
    storage.reserve(MARGIN)
    for unit in program.units:
        for symbol in unit.unnamed:
            symbol.address = storage.reserve(target.sizes[symbol.type] * symbol.width)
        for symbol in unit.symbols.values():
            if symbol.by_address:
                symbol.address = storage.reserve(target.machine.word.size)
    return storage


def _size(symbol: Symbol, target: Target) -> int:
    if symbol.role is Role.PROCEDURE:
        return target.machine.word.size
    own_result = symbol.is_result and not symbol.is_shared
    return (
        symbol.elements
        * symbol.width
        * target.sizes[Type.COMPLEX_16 if own_result else symbol.type]
    )


class _Overlays:
    """One unit's variables, in sets whose members lie at fixed distances from one another."""

    def __init__(
        self, unit: Unit, target: Target, dialect: FortranDialect, findings: Findings
    ) -> None:
        self._unit = unit
        self._sizes = target.sizes
        self._sets: dict[Symbol, dict[Symbol, int]] = {}
        self._blocks: dict[int, Symbol] = {}
        """The first member of the COMMON block in each set that has one, by the set's identity."""
        if not dialect.equivalence_orders_common:
            self._lay_blocks(target, dialect.aligns_common)
        results = [Overlay(each.result, 0, each.heading) for each in unit.entries if each.result]
        for first, *others in filter(None, [*unit.overlays, results]):
            for other in others:
                with findings.recovering():
                    self._join(first, other)
        if dialect.equivalence_orders_common:
            self._lay_blocks(target, dialect.aligns_common)

    def _lay_blocks(self, target: Target, aligns: bool) -> None:
        """The sets that have been joined already go first, each whole."""
        for members in self._unit.blocks.values():
            offsets: dict[Symbol, int] = {}
            end, block = 0, members[0].block
            for symbol in [*(each for each in self._sets if each.block == block), *members]:
                if symbol in offsets:
                    continue
                joined = self._sets.get(symbol, {symbol: 0})
                end += -end % target.cells[symbol.type].size if aligns else 0
                start = end - min(joined.values())
                offsets.update((each, start + offset) for each, offset in joined.items())
                end = max(offsets[each] + _size(each, target) for each in joined)
            self._sets.update(dict.fromkeys(offsets, offsets))
            self._blocks[id(offsets)] = members[0]

    def places(self) -> Iterator[tuple[object, Symbol, int]]:
        """Each variable that has storage, with its area (a block's name, or any key) and offset."""
        origins: dict[int, int] = {}
        for symbol in self._unit.symbols.values():
            if symbol.by_address or not (symbol.role is Role.VARIABLE or symbol.is_dummy):
                continue
            offsets = self._sets.get(symbol)
            if offsets is None:
                yield symbol, symbol, 0
                continue
            if id(offsets) not in origins:
                origins[id(offsets)] = min(offsets.values())
            head = self._blocks.get(id(offsets))
            area = head.block if head else next(iter(offsets))
            yield area, symbol, offsets[symbol] - origins[id(offsets)]

    def _join(self, first: Overlay, other: Overlay) -> None:
        def error(message: str) -> SourceError:
            return SourceError(message, other.mention.position)

        kept = self._sets.setdefault(first.symbol, {first.symbol: 0})
        moved = self._sets.setdefault(other.symbol, {other.symbol: 0})
        here, there = (
            each.element * each.symbol.width * self._sizes[each.symbol.type]
            for each in (first, other)
        )
        shift = kept[first.symbol] + here - moved[other.symbol] - there
        if kept is moved:
            if shift:
                raise error(f"{other.symbol.name} already lies elsewhere")
            return
        if id(kept) in self._blocks and id(moved) in self._blocks:
            raise error("EQUIVALENCE cannot join two COMMON blocks")
        if id(kept) not in self._blocks and (id(moved) in self._blocks or len(moved) > len(kept)):
            kept, moved, shift = moved, kept, -shift
        if id(kept) in self._blocks and min(moved.values()) + shift < 0:
            raise error("this would reach back before the start of the COMMON block")
        for symbol, offset in moved.items():
            kept[symbol] = offset + shift
            self._sets[symbol] = kept
