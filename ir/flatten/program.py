"""Flattens a whole program."""

from collections.abc import Iterator

from ir import nodes as flat
from ir.flatten.code import Code
from ir.flatten.direct_linkage import DirectLinkage
from ir.flatten.stack_linkage import StackLinkage
from ir.flatten.statements import Statements
from ir.flatten.static_linkage import StaticLinkage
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
            code.end_routine(routine.name, _watchable(routine, values))
    for initial in program.initials:
        _preset(initial, values)
    values.finish()
    return code.finish(
        start=code.label(program.main),
        system=program.machine.system,
        settings={"arithmetic": program.arithmetic, **program.settings},
        storage_size=code.storage_size,
        cards=program.cards,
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
    values.code.fill(type_, variable.address + first * stride, words, repeat)


def _watchable(routine: nodes.Routine, values: Values) -> Iterator[flat.Variable]:
    for variable in routine.variables:
        type_ = variable.type
        element = type_.element if isinstance(type_, types.Array) else type_
        scalar = element.part if isinstance(element, types.Complex) else element
        if isinstance(scalar, types.Scalar) and not variable.is_hidden:
            cell, address = scalar.cell, values.address(variable)
            count = type_.size // cell.size
            first = type_.dimensions[0].lower if isinstance(type_, types.Array) else 1
            kind = types.kind_of(scalar)
            yield flat.Variable(variable.name, kind, cell, address, count, cell.size, first)
