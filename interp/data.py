"""A program's variables and their parts, as they lie in storage, named as its language would."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

from ir import nodes
from ir.raised import types
from ir.unwinding import Unwinder
from runtime.faults import Fault


class Datum(NamedTuple):
    """A variable, an element, a field, or what a pointer points to."""

    name: str
    type: types.Type
    address: int
    extents: tuple[int, ...] = ()
    """Of an array, as they are at present."""


def is_string(type_: types.Type) -> bool:
    if not isinstance(type_, types.Array) or len(type_.dimensions) > 1:
        return False
    return isinstance(type_.element, types.Character)


def is_leaf(type_: types.Type) -> bool:
    """Whether it is shown as one value."""
    return is_string(type_) or not isinstance(type_, types.Array | types.Record)


class Reader(Unwinder):
    """Reading what lies outside storage raises `Fault`."""

    def variable(self, variable: nodes.Variable, frame: int = 0) -> Datum | None:
        """None for a dummy that has not been given an argument."""
        try:
            address = self.evaluate(variable.address, frame)
            uppers = [self.integer(self.evaluate(each, frame)) for each in variable.bounds]
            datum = self._datum(variable.name, variable.type, address, uppers)
            if isinstance(variable.address, nodes.Load):
                datum = self._as_passed(datum)
            self.content(datum)
        except Fault:
            return None
        return datum if address or not isinstance(variable.address, nodes.Load) else None

    def _datum(self, name: str, type_: types.Type, at: int, uppers: Sequence[int] = ()) -> Datum:
        if not isinstance(type_, types.Array):
            return Datum(name, type_, at)
        uppers = uppers or [n.upper for n in type_.dimensions if isinstance(n.upper, int)]
        pairs = zip(uppers, type_.dimensions, strict=True)
        return Datum(name, type_, at, tuple(max(upper - n.lower + 1, 0) for upper, n in pairs))

    def _as_passed(self, dummy: Datum) -> Datum:
        """A dummy array of no stated length runs to the end of the array that was passed."""
        type_ = dummy.type
        if not isinstance(type_, types.Array) or not type_.dimensions[-1].is_open:
            return dummy
        for array in self._fixed_arrays:
            ends = sorted((array.address, self._element_address(array, self.count(array))))
            if ends[0] <= dummy.address <= ends[1] and dummy.address != ends[self._step(array) > 0]:
                room = (ends[self._step(array) > 0] - dummy.address) // self._step(dummy)
                last = max(room // max(prod(dummy.extents[:-1]), 1), 1)
                return dummy._replace(extents=(*dummy.extents[:-1], last))
        return dummy

    @cached_property
    def _fixed_arrays(self) -> list[Datum]:
        return [
            self._datum(each.name, each.type, each.address.value)
            for scope in self.symbols.scopes
            for each in scope.variables
            if isinstance(each.type, types.Array) and isinstance(each.address, nodes.Symbol)
        ]

    # Parts.

    def count(self, array: Datum) -> int:
        """Of its elements. A matrix may have more in storage than its subscripts reach."""
        assert isinstance(array.type, types.Array)
        inside = prod(array.extents)
        if array.type.dimensions[-1].is_open or (array.type.dimensions[0].stride or 0) >= 0:
            return inside + array.type.skipped
        return max(array.type.size // self._unit // -self._step(array), inside)

    def element(self, array: Datum, number: int) -> Datum:
        """By its number in the order of storage, from 0."""
        type_ = array.type
        assert isinstance(type_, types.Array)
        rest, subscripts = number - type_.skipped, [str(number)]
        if 0 <= rest < prod(array.extents):
            by_rows, subscripts = is_by_rows(type_), []
            for extent, each in list(zip(array.extents, type_.dimensions, strict=True))[
                :: -1 if by_rows else 1
            ]:
                rest, index = divmod(rest, extent)
                subscripts.append(self.ordinal(each.index, each.lower + index))
            subscripts = subscripts[:: -1 if by_rows else 1]
        opening, closing = self.symbols.brackets[0], self.symbols.brackets[1]
        # An element of a row is written as one of the matrix.
        stem = array.name[:-1] + "," if array.name.endswith(closing) else array.name + opening
        name = stem + ",".join(subscripts) + closing
        return self._datum(name, type_.element, self._element_address(array, number))

    def elements(self, array: Datum, first: int, count: int) -> Iterator[Datum]:
        """A run of them, without the work of naming each."""
        assert isinstance(array.type, types.Array)
        step, start = self._step(array), self._element_address(array, first)
        name, type_, _, extents = self._datum("", array.type.element, start)
        return (Datum(name, type_, at, extents) for at in range(start, start + count * step, step))

    def fields(self, record: Datum) -> Iterator[Datum]:
        """Of the variants, only the one that the tag selects."""
        assert isinstance(record.type, types.Record)
        for field in record.type.fields:
            if self._is_present(field, record.address):
                address = record.address + field.offset
                yield self._datum(f"{record.name}.{field.name}", field.type, address)

    def _is_present(self, field: types.Field, record: int) -> bool:
        if field.variant is None:
            return True
        tag, values = field.variant
        selector = self.word(Datum("", tag.type, record + tag.offset))
        return selector in values and self._is_present(tag, record)

    def parts(self, datum: Datum) -> Iterator[Datum]:
        if isinstance(datum.type, types.Record):
            return self.fields(datum)
        count = self.count(datum) if isinstance(datum.type, types.Array) else 0
        return (self.element(datum, number) for number in range(count))

    def referent(self, pointer: Datum) -> Datum | None:
        """None for nil, and for a pointer that leads outside storage."""
        assert isinstance(pointer.type, types.Pointer)
        (origin, granule), word, target = self.symbols.heap, self.word(pointer), pointer.type.target
        address = origin + word * granule
        if not word or not target or not 0 <= address <= len(self.memory.storage) - target.size:
            return None
        return self._datum(pointer.name + "^", target, address)

    def _step(self, array: Datum) -> int:
        assert isinstance(array.type, types.Array)
        return array.type.dimensions[-is_by_rows(array.type)].stride or 1

    def _element_address(self, array: Datum, number: int) -> int:
        return array.address + number * self._step(array)

    # Contents.

    @property
    def _unit(self) -> int:
        return self.symbols.machine.word.unit

    def span(self, datum: Datum, first: int = 0, end: int | None = None) -> tuple[int, int]:
        """The offset and the number of the bytes of a datum, or of a run of an array's elements."""
        if not isinstance(datum.type, types.Array):
            return datum.address * self._unit, datum.type.size
        end = self.count(datum) if end is None else end
        lowest = min(self._element_address(datum, each) for each in (first, max(end - 1, first)))
        reach = (end - first - 1) * abs(self._step(datum)) * self._unit + datum.type.element.size
        return lowest * self._unit, reach if end > first else 0

    def content(self, datum: Datum) -> bytes:
        return self.memory.read(*self.span(datum))

    def word(self, datum: Datum) -> int:
        assert isinstance(datum.type, types.Scalar)
        view = self.view(datum.type.cell)
        if isinstance(datum.type, types.Real) and datum.type.reals.halves:
            second = datum.address + datum.type.cell.size // self._unit
            return datum.type.reals.halves.join(view[datum.address], view[second])
        return view[datum.address]

    def halves(self, number: Datum) -> tuple[Datum, Datum]:
        assert isinstance(number.type, types.Complex)
        real = number._replace(type=number.type.part)
        return real, real._replace(address=real.address + real.type.size // self._unit)

    def integer(self, word: int) -> int:
        signed = self.symbols.machine.integers.signed
        return signed(word) if signed else word

    def members(self, datum: Datum) -> list[int]:
        assert isinstance(datum.type, types.Set)
        bits = int.from_bytes(self.content(datum), "little")
        return [datum.type.low + n for n in range(bits.bit_length()) if bits >> n & 1]

    def characters(self, codes: Iterable[int]) -> str:
        return "".join(self._glyphs.get(code) or chr(code) for code in codes)

    @cached_property
    def _glyphs(self) -> dict[int, str]:
        encode = self.symbols.machine.encode
        return {encode(chr(each))[0]: chr(each) for each in reversed(range(32, 127))}

    def ordinal(self, type_: types.Type | None, value: int) -> str:
        """A subscript, a member of a set, or the value of an enumeration."""
        if isinstance(type_, types.Character):
            glyph = self.characters([value])
            return "'" + glyph.replace("'", "''") + "'" if glyph.isprintable() else f"chr({value})"
        names = ("false", "true") if isinstance(type_, types.Boolean) else ()
        known = type_.names if isinstance(type_, types.Enumeration) else names
        return known[value] if 0 <= value < len(known) else str(value)


def is_by_rows(array: types.Array) -> bool:
    first, last = array.dimensions[0].stride, array.dimensions[-1].stride
    return bool(first and last and abs(first) > abs(last))
