"""Lowers a whole checked program, and tells the run-time system what it needs to know."""

from collections.abc import Iterator, Sequence
from typing import Literal

from ir.raised import nodes, types
from ir.raised.nodes import Entry, Passing, Routine, Variable
from ir.raised.origins import Origins
from languages.fortran import checked
from languages.fortran.cards import is_statement_card
from languages.fortran.checking import library
from languages.fortran.lowering.checks import RunTimeChecks
from languages.fortran.lowering.expressions import Expressions, Pool
from languages.fortran.lowering.names import Names
from languages.fortran.lowering.statements import UnitLowering
from languages.fortran.symbols import Role, Symbol
from languages.fortran.types import Type
from runtime.cards import Card
from runtime.system import Settings

_CONNECTIVES: dict[str, Literal["both", "calls", "as needed"]] = {
    "calls first": "calls",
    "all": "both",
    "as needed": "as needed",
}


def lower(
    program: checked.Program,
    names: Names,
    checks: RunTimeChecks | None,
    settings: Settings,
    source: Sequence[Card],
    cards: Sequence[Card],
) -> nodes.Program:
    """`source` is the part of the deck's `cards` that was compiled."""
    origins, initials = (
        Origins(_comments(source)),
        list(checks.fillings() if checks else _unset(names)),
    )
    passed = {
        name: names.entries[program.procedures[name]]
        if name in program.procedures
        else _library_entry(name, nodes.Origin((*where.statement.source.cards,), True), names)
        for name, where in program.passed.items()
    }
    routines, main = [], None
    for unit in program.units:
        routine, pool = names.routines[unit], _pool(unit, names)
        expressions = Expressions(names, unit.name, pool, passed.__getitem__, checks)
        names.shape(unit, Expressions(names, unit.name, {}, passed.__getitem__).value)
        initials += [
            nodes.Initial(names.variables[symbol], element * symbol.width, words, repeat)
            for symbol, element, words, repeat in unit.initials
        ]
        initials += [nodes.Initial(variable, 0, words) for (_, words), variable in pool.items()]
        if unit.keyword != "BLOCKDATA":
            UnitLowering(unit, names, expressions).lower(origins)
        routines += [routine, *(names.entries[each].routine for each in unit.functions.values())]
        main = routine.entries[0] if unit.keyword == "PROGRAM" else main
    tables = {
        "formats": program.formats,
        "messages": program.messages,
        "missing": list(program.missing),
        "namelists": [[each.name, [*map(_member, each.members)]] for each in program.namelists],
    }
    return nodes.Program(
        machine=names.target.machine,
        arithmetic=names.target.arithmetic,
        link=names.target.machine.word,
        evaluation=nodes.Evaluation("results", _CONNECTIVES[names.dialect.logical_operands]),
        routines=[
            *routines,
            *(each.routine for each in passed.values() if each.routine.is_library),
        ],
        main=main,
        cards=cards,
        settings={**settings, **tables, **({"checked": list(checks.subjects)} if checks else {})},
        storage_size=names.storage.size,
        initials=initials,
    )


def _comments(source: Sequence[Card]) -> Iterator[tuple[int, str]]:
    for card in source:
        if card.text[:1].strip() and not is_statement_card(card.text):
            yield card.serial, card.text[1:72].rstrip()


def _unset(names: Names) -> Iterator[nodes.Initial]:
    """What the loader left in storage, where that is not zero."""
    word, target = names.dialect.unset_word, names.target
    for symbol, variable in names.variables.items() if word and target.arithmetic != "ieee" else ():
        if symbol.role is Role.VARIABLE and not (symbol.is_dummy or symbol.is_temporary):
            halves = target.reals[symbol.type].halves if symbol.type.is_long else None
            words = (halves.join(word, word) if halves else word,) * symbol.type.parts
            yield nodes.Initial(variable, 0, words, symbol.elements)


def _pool(unit: checked.Unit, names: Names) -> Pool:
    pool = {}
    for type_, words in sorted(unit.changed_constants, key=str):
        symbol = Symbol("constant", type_, unit.name)
        symbol.address = names.storage.reserve(names.target.sizes[Type.COMPLEX_16])
        symbol.is_temporary = True
        pool[type_, words] = names.declare(symbol, names.routines[unit])
    return pool


def _library_entry(name: str, at: nodes.Origin, names: Names) -> Entry:
    """What is passed as an argument and is not the deck's: a function, EXIT, or what is missing."""
    routine = Routine(name, is_library=True)
    entry, last = Entry(name, routine), nodes.Statement(at)
    if function := library.functions().get(name):
        given, gives = names.type(function.argument), function.result.in_register
        arguments = "XY"[: function.arity or 2]
        entry.parameters = [
            Variable(given, each, routine, 0, Passing.ADDRESS) for each in arguments
        ]
        entry.result = Variable(names.type(gives), name, routine, 0)
        routine.variables += [*entry.parameters, entry.result]
        expressions = Expressions(names, name, {}, lambda _: entry)
        last = nodes.Return(at, expressions.function(gives, function.action, entry.parameters))
    elif name != "EXIT":
        last = nodes.Perform(at, names.call_of_missing(name, types.NOTHING))
    routine.entries.append(entry)
    routine.body += [nodes.Enter(at, entry), last, *[nodes.Stop(at)] * (not function)]
    return entry


def _member(symbol: Symbol) -> list[object]:
    """The fields of a `namelist.Member`."""
    return [symbol.name, int(symbol.type.kind), symbol.type.parts, symbol.address, symbol.extents]
