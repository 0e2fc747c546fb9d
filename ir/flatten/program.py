"""Flattens a whole program."""

from ir import nodes as flat
from ir.flatten.code import Code
from ir.flatten.direct_linkage import DirectLinkage
from ir.flatten.stack_linkage import StackLinkage
from ir.flatten.statements import Statements
from ir.flatten.static_linkage import StaticLinkage
from ir.flatten.symbols import symbols_of
from ir.flatten.values import Values
from ir.raised import nodes, types

_LINKAGES = {"static": StaticLinkage, "direct": DirectLinkage, "stack": StackLinkage}


def flatten(program: nodes.Program) -> flat.Program:
    """The program must have a main routine. Raises `SourceError` if storage runs out."""
    assert program.main
    code = Code(program)
    statements = Statements(code, _LINKAGES[program.linkage])
    values = statements.values
    for routine in program.routines:
        if routine.entries and routine not in statements.defined:
            code.routine = routine
            statements.body(routine.body)
            code.end_routine(routine.name)
    for initial in program.initials:
        _preset(initial, values)
    values.finish()
    symbols = symbols_of(values)
    return code.finish(
        start=code.label(program.main),
        system=program.machine.system,
        settings={"arithmetic": program.arithmetic, **program.settings},
        storage_size=code.storage_size,
        cards=program.cards,
        symbols=symbols,
    )


def _preset(initial: nodes.Initial, values: Values) -> None:
    variable, first, given, repeat = initial
    type_ = variable.type
    strides = (
        [each.stride or 0 for each in type_.dimensions] if isinstance(type_, types.Array) else []
    )
    stride = min(strides, key=abs, default=0)
    words = []
    for word in given:
        entry = word if isinstance(word, int) else values.word(word)
        assert isinstance(entry, int | flat.Entry)
        words.append(entry if isinstance(entry, int) else entry.value)
    if reals := types.reals_of(type_):
        words = [cell for word in words for cell in reals.stored(word)]
    values.code.fill(type_, variable.address + first * stride, words, repeat)
