"""A program's variables as Python values."""

import math
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from interp.data import Datum, Reader, is_by_rows, is_string
from ir.nodes import Program, Symbol
from ir.raised import types
from ir.unwinding import scope_at
from runtime.cards import Card
from runtime.memory import Memory

_NUMBERS = {types.Integer: int, types.Real: float, types.Complex: complex, types.Boolean: bool}


def getters(program: Program, memory: Memory, card: Card | None) -> dict[str, Callable[[], Any]]:
    """For the main program's variables by name, and for another routine's as `ROUTINE.NAME`.

    Those are the ones that last, and those of the calls that were in progress at the card.
    """
    assert program.symbols
    reader, scopes = Reader(program.symbols, memory), program.symbols.scopes
    active = list(reader.activations(scope_at(program, card), card)) if card else []
    frames = {scopes[0]: 0} | {each.scope: each.frame for each in reversed(active)}
    found: dict[str, Callable[[], Any]] = {}
    for scope in scopes:
        prefix = "" if scope is scopes[0] else scope.name.rstrip(".") + "."
        for variable in scope.variables:
            alive = scope in frames or (scope.lasts and isinstance(variable.address, Symbol))
            if alive and (datum := reader.variable(variable, frames.get(scope, 0))):
                found[prefix + variable.name] = partial(_python_value, reader, datum)
    return found


def _python_value(reader: Reader, datum: Datum) -> Any:
    return _Converter(reader).convert(datum)


class _Converter:
    """Records that pointers lead to are filled in later, so that lists may be long or circular."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._nodes: dict[int, Any] = {}
        self._unfilled: deque[tuple[dict[str, Any], Datum]] = deque()

    def convert(self, datum: Datum) -> Any:
        value = self._value(datum)
        while self._unfilled:
            record, node = self._unfilled.popleft()
            record.update(self._value(node))
        return value

    def _value(self, datum: Datum) -> Any:
        reader, type_ = self._reader, datum.type
        match type_:
            case types.Array() if is_string(type_):
                return reader.characters(map(reader.word, reader.parts(datum)))
            case types.Array():
                return self._array(datum, type_)
            case types.Record():
                fields = reader.fields(datum._replace(name=""))
                return {each.name.removeprefix("."): self._value(each) for each in fields}
            case types.Complex():
                return complex(*map(self._value, reader.halves(datum)))
            case types.Set():
                return {self._scalar(type_.base, each) for each in reader.members(datum)}
            case types.Pointer():
                return self._referent(reader.referent(datum._replace(name="")))
            case types.Scalar():
                return self._scalar(type_, reader.word(datum))
        return None

    def _scalar(self, type_: types.Type | None, word: int) -> Any:
        match type_:
            case types.Real():
                exact = type_.reals.layout.exact(word)
                if isinstance(exact, str):
                    return float(exact)
                return math.copysign(math.ldexp(*exact[1:]), -1 if exact[0] else 1)
            case types.Boolean():
                return bool(word & type_.true_bits)
            case types.Character():
                return self._reader.characters([word])
            case types.Enumeration():
                return self._reader.ordinal(type_, word)
        return self._reader.integer(word) if isinstance(type_, types.Integer) else word

    def _referent(self, node: Datum | None) -> Any:
        if node and node.address not in self._nodes:
            record: dict[str, Any] = {}
            self._nodes[node.address] = record
            if isinstance(node.type, types.Record):
                self._unfilled.append((record, node))
            else:
                self._nodes[node.address] = self._value(node)
        return self._nodes[node.address] if node else None

    def _array(self, array: Datum, type_: types.Array) -> Any:
        # Imported here, since a run that gives no arrays to Python should not wait for it.
        import numpy as np

        inner = type_.element
        while isinstance(inner, types.Array) and not is_string(inner):
            inner = inner.element
        elements = self._reader.elements(array, type_.skipped, math.prod(array.extents))
        values = [*map(self._value, elements)]
        if type(inner) not in _NUMBERS:
            return values
        shape = (*array.extents, *np.shape(values[0] if values else 0))
        order: Literal["C", "F"] = "C" if is_by_rows(type_) or len(array.extents) == 1 else "F"
        return np.array(values, _NUMBERS[type(inner)]).reshape(shape, order=order)
