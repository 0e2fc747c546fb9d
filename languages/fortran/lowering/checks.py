"""WATFIV's checks, as operations round each subscript and each use of a variable."""

from collections.abc import Iterator

from ir.raised import nodes
from ir.raised.nodes import Expression, Operation, Operator, Primitive
from languages.fortran.lowering.names import Names
from languages.fortran.symbols import Role, Symbol
from languages.fortran.types import Type
from runtime.ibcom.checks import UNSET_BYTE, defined, within

_NO_LIMIT = (1 << 31) - 1


class RunTimeChecks:
    def __init__(self, names: Names, of_values: bool) -> None:
        self._names = names
        self._of_values = of_values
        self._integer = names.type(Type.INTEGER_4)
        self.subjects: dict[str, int] = {}

    def fillings(self) -> Iterator[nodes.Initial]:
        """Every variable starts with a pattern that stands for no value."""
        for symbol, variable in self._names.variables.items():
            if symbol.role is Role.VARIABLE and not (symbol.by_address or symbol.is_temporary):
                words = (self._unset(symbol.type),) * symbol.type.parts
                yield nodes.Initial(variable, 0, words, symbol.elements * symbol.width)

    def value(self, place: nodes.Place, symbol: Symbol) -> Expression:
        type_ = symbol.type
        if not self._of_values or symbol.is_temporary or (type_.is_complex and place.calls):
            return place
        name = self._subject(f"an element of {symbol.name}" if symbol.bounds else symbol.name)
        part = self._names.type(type_.part) if type_.is_complex else place.type
        word = Operation(part, Operator.CONVERT, (place,)) if type_.is_complex else place
        checked = Primitive(part, defined, (word, nodes.Constant(part, self._unset(type_)), name))
        if not type_.is_complex:
            return checked
        imaginary = Operation(part, Operator.IMAGINARY, (place,))
        return Operation(place.type, Operator.COMPLEX, (checked, imaginary))

    def subscript(self, value: Expression, array: Symbol, number: int) -> Expression:
        """A dummy's last bound of 1 says nothing, nor does one that the subprogram changes."""
        bound = array.bounds[number]
        upper: Expression = nodes.Constant(self._integer, _NO_LIMIT)
        if isinstance(bound, Symbol) and not bound.is_changed:
            upper = self._names.variables[bound]
        elif isinstance(bound, int) and not (array.is_dummy and array.bounds[number:] == (1,)):
            if isinstance(value, nodes.Constant) and 1 <= value.word <= bound:
                return value
            upper = nodes.Constant(self._integer, bound)
        name = self._subject(f"subscript number {number + 1} of {array.name}")
        return Primitive(self._integer, within, (value, upper, name))

    def _subject(self, text: str) -> nodes.Constant:
        return nodes.Constant(self._integer, self.subjects.setdefault(text, len(self.subjects)))

    def _unset(self, type_: Type) -> int:
        cell = self._names.target.cells[type_]
        return self._names.target.machine.words_of(bytes([UNSET_BYTE]) * cell.size, cell)[0]
