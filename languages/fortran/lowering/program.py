"""Lowers a whole checked program, and tells the run-time system what it needs to know."""

from collections.abc import Sequence

from ir import nodes
from ir.builder import Builder
from languages.fortran import checked
from languages.fortran.lowering.actions import UnitLowering
from languages.fortran.lowering.calls import Linkage
from languages.fortran.lowering.values import Values
from languages.fortran.storage import Storage
from languages.fortran.symbols import Symbol
from languages.fortran.target import Target
from runtime.cards import Card
from runtime.system import Settings


def lower(
    program: checked.Program,
    storage: Storage,
    target: Target,
    settings: Settings,
    cards: Sequence[Card],
) -> nodes.Program:
    builder, start = Builder(), nodes.Label("start")
    values = Values(builder, target, storage)
    linkage = Linkage(values, program)
    for unit in program.units:
        for symbol, element, words, repeat in unit.initials:
            address = symbol.address + element * target.sizes[symbol.type]
            builder.preset(target.cells[symbol.type], address, words, repeat)
        if unit.keyword != "BLOCKDATA":
            UnitLowering(unit, values, linkage).lower(start if unit.keyword == "PROGRAM" else None)
    linkage.emit_stubs()
    tables = {
        "formats": program.formats,
        "messages": program.messages,
        "namelists": [[each.name, [*map(_member, each.members)]] for each in program.namelists],
    }
    return builder.finish(
        start=start,
        system=target.machine.system,
        settings={**settings, **tables},
        storage_size=storage.size,
        cards=cards,
    )


def _member(symbol: Symbol) -> list[object]:
    """The fields of a `namelist.Member`."""
    return [symbol.name, int(symbol.type.kind), symbol.type.parts, symbol.address, symbol.extents]
