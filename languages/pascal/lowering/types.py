"""Pascal's types as those of the raised IR. A subrange becomes the type that it is part of."""

from ir.raised import types as raised
from languages.pascal import types
from languages.pascal.target import Target
from runtime.paslib.words import BYTE, LINK, SMALL

ROUTINE = raised.RoutineType("routine", 2 * LINK.size)


class Types:
    def __init__(self, target: Target) -> None:
        self._word = word = target.machine.word
        self._pointer = target.pointer
        self.integer = raised.Integer("integer", word.size, word)
        self.boolean = raised.Boolean("boolean", 1, SMALL, true_bits=1)
        reals, is_double = target.reals, target.real_size == 8
        self._raised: dict[object, raised.Type] = {
            target.integer: self.integer,
            target.real: raised.Real("real", reals.cell.size, reals.cell, reals, is_double),
            types.BOOLEAN: self.boolean,
            types.CHAR: raised.Character("char", 1, BYTE),
        }
        self._fields: dict[types.Field, raised.Field] = {}
        self._pointers: list[tuple[raised.Pointer, types.Type]] = []
        self._depth = 0

    def __getitem__(self, type: types.Type) -> raised.Type:
        type = type.host if isinstance(type, types.Ordinal) else type
        if type not in self._raised:
            self._depth += 1
            self._raised[type] = self._made(type)
            # Last, and by a loop, since a chain of pointers may be long or come back on itself.
            while self._depth == 1 and self._pointers:
                pointer, target = self._pointers.pop()
                pointer.target = self[target]
            self._depth -= 1
        return self._raised[type]

    def field(self, record: types.Type, field: types.Field) -> raised.Field:
        self[record]
        return self._fields[field]

    def _made(self, type: types.Type) -> raised.Type:
        match type:
            case types.Ordinal(name=name, size=size):
                cell = self._word if size > 1 else BYTE if type.high > 127 else SMALL
                return raised.Enumeration(name, size, cell, type.names)
            case types.Pointer():
                pointer = raised.Pointer(type.name, type.size, self._pointer)
                if type.target:
                    self._pointers.append((pointer, type.target))
                return pointer
            case types.Array(index=index):
                return self._array(type, self[index], self[type.element])
            case types.Record():
                fields = [self._field(each) for each in type.fields.values() if each]
                return raised.Record(type.name, type.size, fields)
            case types.Set(base=base):
                return raised.Set(type.name, type.size, self[base] if base else None, type.low)
        assert isinstance(type, types.File)
        return raised.File(type.name, type.size, self[type.component], type.is_text)

    def _field(self, field: types.Field) -> raised.Field:
        variant = (self._fields[field.variant[0]], field.variant[1]) if field.variant else None
        self._fields[field] = raised.Field(str(field.name), self[field.type], field.offset, variant)
        return self._fields[field]

    def _array(self, type: types.Array, index: raised.Type, element: raised.Type) -> raised.Type:
        """Arrays of the same bounds and elements are one type, as they are to OMSI."""
        low, high = type.index.low, type.index.high
        named = None if index is self.integer else index
        dimension = raised.Dimension(low, high, element.size, named)
        array = raised.Array(type.name, type.size, element, (dimension,))
        return self._raised.setdefault((low, high, index, element), array)
