"""The job's routines, variables and labels, each made when it is first asked for."""

from collections.abc import Sequence
from functools import partial

from ir.raised import nodes, types
from ir.raised.nodes import Entry, Passing, Routine, Variable
from languages.mad import syntax
from languages.mad.checked import Definition, Symbol, Unit
from languages.mad.lowering import subscripts
from languages.mad.lowering.arguments import Arguments
from languages.mad.lowering.subscripts import Vector
from languages.mad.lowering.values import INTEGER, LABEL, Modes, integer, vector_type
from runtime.ibm704 import words
from runtime.ibm704.words import WORD

_VECTOR = vector_type(INTEGER, None)
NO_VECTOR = Variable(_VECTOR, "no_dimensions", None, 0, is_hidden=True)
"""Goes with an argument that has no dimension vector. Its address, 0, tells it."""


class Variables:
    def __init__(self, units: Sequence[Unit], free: int, modes: Modes) -> None:
        self.free = free
        """The lowest address not yet taken."""
        self.arguments = Arguments(units)
        self.initials: list[nodes.Initial] = []
        self.routines: dict[Unit | Definition, Routine] = {}
        self._modes = modes
        self._units = {
            symbol: unit for unit in units for symbol in (*unit.symbols.values(), *unit.all_dummies)
        }
        self._variables: dict[Symbol, Variable] = {}
        self._vectors: dict[Symbol, Variable] = {}
        self._labels: dict[tuple[Symbol, int], nodes.Label] = {}
        self._entries: dict[tuple[Definition, str], Entry] = {}
        self.error_labels: dict[Definition, Variable] = {}
        for unit in units:
            self._declare(unit)

    def _declare(self, unit: Unit) -> None:
        host = self.routines[unit] = self.routines[unit.definition or unit] = Routine(unit.name)
        for function in unit.functions:
            self.routines.setdefault(function, Routine(function.name, host))
            self._declare_entries(function, unit)
        for statement, scope in zip(unit.statements, unit.scopes, strict=True):
            if tag := statement.tag:
                inside = scope.function and scope.function.head is not statement
                name = f"{tag.name}_{tag.subscript}" if tag.subscript else tag.name
                label = nodes.Label(name, self.routines[(inside and scope.function) or unit])
                self._labels[unit.symbol(tag.name), tag.subscript] = label

    def _declare_entries(self, function: Definition, unit: Unit) -> None:
        """After a dummy comes its dimension vector, if it needs one; last, the label for errors."""
        routine, parameters = self.routines[function], []
        for dummy in function.dummies.values():
            parameters.append(self[dummy])
            if self.takes_vector(dummy):
                self._vectors[dummy] = self.vector_parameter(dummy.name.rstrip("."), routine)
                parameters.append(self._vectors[dummy])
        if function.has_error_return:
            self.error_labels[function] = self.hidden("on_error", LABEL, routine, Passing.ADDRESS)
            parameters.append(self.error_labels[function])
        modes, result = function.value_modes, None
        if function.values:
            mode = next(iter(modes)) if len(modes) == 1 else unit.mode_of(function.entries[0])
            result = self.hidden("result", self._modes[mode], routine)
        for name in function.entries:
            self._entries[function, name] = Entry(name.rstrip("."), routine, parameters, result)
            routine.entries.append(self._entries[function, name])

    def takes_vector(self, dummy: Symbol) -> bool:
        """All functions that are passed take their arguments in the same way."""
        arguments = self.arguments
        passed = arguments.passes_vectors and dummy.dummy_of in arguments.passed
        return passed or arguments.takes_vector(dummy)

    def entry(self, function: Definition, name: str) -> Entry:
        return self._entries[function, name]

    def label(self, symbol: Symbol, subscript: int) -> nodes.Label:
        return self._labels[symbol, subscript]

    def named(
        self, name: str, type_: types.Type, owner: Routine | None, passing: Passing | None = None
    ) -> Variable:
        """A new word, above the program's own."""
        variable = Variable(type_, name, owner, self.free, passing)
        self.free += 1
        if owner:
            owner.variables.append(variable)
        return variable

    def hidden(
        self, name: str, type_: types.Type, owner: Routine | None, passing: Passing | None = None
    ) -> Variable:
        variable = self.named(name, type_, owner, passing)
        variable.is_hidden = True
        return variable

    def vector_parameter(self, array: str, owner: Routine) -> Variable:
        return self.hidden(f"{array}_dimensions", _VECTOR, owner, Passing.ADDRESS)

    def __getitem__(self, symbol: Symbol) -> Variable:
        if symbol not in self._variables:
            self._variables[symbol] = self._new(symbol)
        return self._variables[symbol]

    def _new(self, symbol: Symbol) -> Variable:
        unit, name = self._units[symbol], symbol.name.rstrip(".")
        mode = unit.mode_of(name) if name == symbol.name else words.Mode.FUNCTION_NAME
        type_, owner = self._modes[mode], self.routines[symbol.dummy_of or unit]
        if symbol in self.arguments.arrays:
            known = symbol.last is not None and not symbol.dummy_of
            type_ = self._matrix(symbol, type_) or vector_type(
                type_, symbol.size if known else None
            )
        if symbol.dummy_of:
            return self.named(name, type_, owner, Passing.ADDRESS)
        variable = Variable(type_, name, owner, symbol.address, area=symbol.area)
        variable.is_hidden = symbol.is_compiler_made or bool(symbol.labels)
        owner.variables.append(variable)
        # Only now, since a label with an entry number is dearer to pass than one without.
        for subscript in symbol.labels:
            word = nodes.LabelValue(LABEL, self.label(symbol, subscript))
            self.initials.append(nodes.Initial(variable, subscript * symbol.element_words, (word,)))
        return variable

    def vector_of(self, array: Symbol) -> Vector:
        if array.dimension_vector:
            symbol, offset = array.dimension_vector
            return Vector(self[symbol], integer(offset))
        return Vector(self._vectors.get(array, NO_VECTOR), integer(0))

    def required_vector_of(self, array: Symbol) -> Vector:
        vector = self.vector_of(array)
        given = array.dummy_of and array not in self.arguments.shapeless
        return vector if given or array.dimension_vector else vector.checked()

    def _matrix(self, array: Symbol, element: types.Type) -> types.Array | None:
        """Its type, if no statement changes its shape, or gives it another number of subscripts."""
        numbers = self._fixed_numbers(array)
        counts = {len(each.subscripts) for each in array.elements}
        if not numbers or counts != {len(numbers)} or array in self.arguments.walked:
            return None
        skipped, *extents = numbers
        dimensions, stride = [], 1
        for extent in reversed(extents):
            dimensions.append(types.Dimension(1, extent, -stride))
            stride *= extent
        if skipped not in (0, 1) or min(extents) < 1 or array.size - skipped < stride:
            return None
        dimensions.append(types.Dimension(1, (array.size - skipped) // stride, -stride))
        linear = partial(subscripts.row_major, self.vector_of(array))
        size = array.size * WORD.size
        return types.Array("matrix", size, element, tuple(reversed(dimensions)), skipped, linear)

    def _fixed_numbers(self, array: Symbol) -> list[int] | None:
        """Those of a dimension vector that only presets fill, after its count."""
        unit = self._units[array]
        if not (array.dimension_vector and array.elements) or array.dummy_of or unit.double_modes:
            return None
        vector, offset = array.dimension_vector
        stores = (use for use in vector.real_uses if use.role != "used")
        if any(not isinstance(use.statement.body, syntax.VectorValues) for use in stores):
            return None
        if vector.is_shared or (unit.reads_data and not vector.is_compiler_made):
            return None
        sharers = [each for each in unit.variables if each.dimension_vector == (vector, offset)]
        if any(len(each.elements) < len(each.real_uses) for each in sharers):
            return None
        count = len(array.elements[0].subscripts)
        presets = [vector.preset_at(offset + place) for place in range(count + 1)]
        numbers = [
            n for each in presets if each and (n := syntax.integer_constant(each)) is not None
        ]
        return numbers[1:] if len(numbers) == count + 1 > 2 else None
