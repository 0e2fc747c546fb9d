"""The raised IR's types, variables and routines for those of a checked program."""

from collections.abc import Callable
from functools import cache

from ir.raised import types
from ir.raised.nodes import Entry, Expression, Passing, Phrase, Routine, Service, Variable
from languages.fortran import checked
from languages.fortran.dialects import FortranDialect
from languages.fortran.storage import Storage
from languages.fortran.symbols import Formula, Role, Symbol
from languages.fortran.target import Target
from languages.fortran.types import Type


class Names:
    def __init__(
        self, program: checked.Program, storage: Storage, target: Target, dialect: FortranDialect
    ) -> None:
        self.storage, self.target, self.dialect = storage, target, dialect
        self.type = cache(self._new_type)
        word = target.machine.word
        self.routine_type = types.RoutineType("EXTERNAL", word.size)
        self.label_type = types.LabelType("label", word.size, word)
        self.routines: dict[checked.Unit, Routine] = {}
        self.entries: dict[checked.Procedure, Entry] = {}
        self.variables: dict[Symbol, Variable] = {}
        self._missing = {name: number for number, name in enumerate(program.missing)}
        for unit in program.units:
            self._declare_unit(unit)
        for group in program.namelists:
            for member in group.members:
                self.variables[member].is_exposed = True

    def call_of_missing(self, name: str, type_: types.Type) -> Service:
        number = Phrase(self.type(Type.INTEGER_4), self._missing[name], name)
        return Service(type_, "missing_routine", (number,))

    def _declare_unit(self, unit: checked.Unit) -> None:
        routine = self.routines[unit] = Routine(unit.name, has_exits=unit.has_alternate_returns)
        for function in unit.functions.values():
            inner = Routine(function.name, routine)
            for symbol in filter(None, [*function.dummies, function.result]):
                self.declare(symbol, inner).passing = None if symbol.is_temporary else Passing.VALUE
            self._declare_entry(function, inner)
        named = [
            each for each in unit.symbols.values() if each.role is Role.VARIABLE or each.is_dummy
        ]
        for symbol in (*named, *unit.unnamed):
            if symbol not in self.variables:
                self.declare(symbol, routine)
        passed_on = {
            argument.symbol
            for call, _ in unit.calls
            for argument in call.arguments
            if isinstance(argument, checked.Variable)
        }
        for symbol in named:
            variable = self.variables[symbol]
            if symbol.is_dummy:
                variable.passing = self._passing(symbol, symbol.is_changed or symbol in passed_on)
        for symbol in unit.unnamed:
            if symbol.is_dummy:
                self.variables[symbol].passing = Passing.VALUE
        for procedure in unit.entries:
            self._declare_entry(procedure, routine)

    def declare(self, symbol: Symbol, owner: Routine) -> Variable:
        type_ = self.routine_type if symbol.role is Role.PROCEDURE else self.type(symbol.type)
        area = self.storage.areas.get(symbol)
        variable = self.variables[symbol] = Variable(
            type_,
            symbol.name,
            owner,
            symbol.address,
            area=area,
            is_hidden=symbol.is_temporary,
            is_changed=symbol.is_changed or symbol.is_temporary,
            # The variable of a DEFINE FILE is shared with the system alone.
            is_exposed=symbol.is_shared and not area,
        )
        owner.variables.append(variable)
        return variable

    def _declare_entry(self, procedure: checked.Procedure, routine: Routine) -> None:
        parameters = [self.variables[dummy] for dummy in (*procedure.dummies, *procedure.hidden)]
        own = procedure.result
        result = self.variables[own] if own and not own.type.is_character else None
        self.entries[procedure] = Entry(procedure.name, routine, parameters, result)
        routine.entries.append(self.entries[procedure])

    def _passing(self, dummy: Symbol, assigned: bool) -> Passing:
        if dummy.by_address:
            return Passing.ADDRESS
        copied_back = dummy.role is Role.VARIABLE and (assigned or self.dialect.copies_back_all)
        return Passing.COPIED if copied_back else Passing.VALUE

    def shape(
        self, unit: checked.Unit, formula: Callable[[checked.Expression], Expression]
    ) -> None:
        """Give the unit's arrays their types. A CHARACTER variable's length is its first bound."""

        def upper(bound: int | Symbol | Formula) -> int | Expression:
            if isinstance(bound, Formula):
                return formula(unit.formulas[bound])
            return bound if isinstance(bound, int) else self.variables[bound]

        for symbol in (*unit.symbols.values(), *unit.unnamed):
            if (symbol.bounds or symbol.type.is_character) and symbol.role is Role.VARIABLE:
                self.variables[symbol].type = self._array(symbol, upper)

    def _array(
        self, symbol: Symbol, upper_of: Callable[[int | Symbol | Formula], int | Expression]
    ) -> types.Array:
        element, dimensions = self.type(symbol.type), []
        stride: int | None = element.size
        length = [(1, symbol.length)] if symbol.type.is_character else []
        for low, bound in (*length, *zip(symbol.lowers, symbol.bounds, strict=True)):
            lower, upper = low if isinstance(low, int) else 1, upper_of(bound)
            is_open = symbol.by_address and upper == lower
            dimensions.append(types.Dimension(lower, upper, stride, is_open=is_open))
            stride = stride * (upper - lower + 1) if stride and isinstance(upper, int) else None
        size = element.size * symbol.width * symbol.elements
        return types.Array(element.name, size, element, (*dimensions,))

    def _new_type(self, type_: Type) -> types.Type:
        name, size, cell = str(type_), self.target.sizes[type_], self.target.cells[type_]
        if type_.is_complex:
            part = self.type(type_.part)
            assert isinstance(part, types.Real)
            return types.Complex(name, size, part)
        if type_.is_character:
            return types.Character(name, size, cell)
        if type_.is_real:
            return types.Real(name, size, cell, self.target.reals[type_], type_.is_long)
        return (types.Integer if type_.is_integer else types.Boolean)(name, size, cell)
