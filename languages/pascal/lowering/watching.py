"""Describes a routine's variables to tracers, debuggers and strict runs."""

from collections.abc import Iterator

from ir import nodes
from languages.pascal import checked
from languages.pascal.lowering.activation import Activation
from languages.pascal.types import BOOLEAN, CHAR, Array, File, Real, Type, is_ordinal, is_scalar


def watchable(activation: Activation) -> Iterator[nodes.Variable]:
    """The routine's own scalars and arrays of them, and those at fixed addresses that it uses."""
    frame, storage = activation.frame, activation.storage
    for slot in {**frame.slots, **activation.slots_used}:
        if not isinstance(slot, checked.Variable) or slot.hidden or slot.owner is None:
            continue
        if slot.owner is not frame.routine and storage.frames[slot.owner].stacked:
            continue
        element: Type = slot.type
        count = first = 1
        while isinstance(element, Array):
            # The elements of a matrix are numbered from 1, row after row.
            first = element.index.low if count == 1 else 1
            count *= element.index.count
            element = element.element
        if is_scalar(element):
            cell, address = storage.cell(element), activation.variable(slot)
            yield nodes.Variable(slot.name, _kind(element), cell, address, count, cell.size, first)


def name_of(node: checked.Expression) -> str:
    """What a strict run calls a variable; nothing if the program did not name it."""
    match node:
        case checked.Whole():
            return "" if node.variable.hidden else node.variable.name
        case checked.Selection():
            return str(node.field.name)
        case checked.Element():
            return name_of(node.array)
        case checked.Referent() if not isinstance(node.source.type, File):
            return name_of(node.source) + "^"
    return ""


def _kind(type: Type) -> str:
    if isinstance(type, Real):
        return "real"
    if is_ordinal(type, BOOLEAN):
        return "logical"
    return "character" if is_ordinal(type, CHAR) else "integer"
