"""Calls where each routine has one frame at a fixed address, and none is recursive.

A parameter that is copied in and out is copied by the caller, which knows most addresses outright
and can leave out a copy back that could change nothing.

A routine that is passed as an argument is reached through a stub. Its caller leaves the arguments'
addresses in a list that all such calls share, and the stub makes an ordinary call.
"""

from collections.abc import Callable, Sequence

from ir import nodes as flat
from ir.builder import binary
from ir.flatten.code import Code
from ir.flatten.integers import Value
from ir.flatten.values import Values
from ir.nodes import Expr, Load
from ir.raised import nodes, types
from ir.raised.nodes import Entry, Expression, Passing, Place, Routine, Variable
from ir.raised.walking import variable_of

_LARGEST = 16
"""The bytes of the largest scalar, which a callee may take any argument for."""


class StaticLinkage(Values):
    def __init__(self, code: Code, run: Callable[[nodes.Body], None]) -> None:
        super().__init__(code, run)
        self._stubs: dict[Entry, tuple[flat.Label, nodes.Origin]] = {}

    def slot(self, variable: Variable) -> Expr:
        """A library routine needs no stub: it takes its arguments from the list itself."""
        if variable.owner and variable.owner.is_library:
            (entry,) = variable.owner.entries
            if variable is entry.result:
                return self._shared_result()
            if variable in entry.parameters:
                return self._list_cell(entry.parameters.index(variable))
        return super().slot(variable)

    def return_cell(self, routine: Routine | None) -> Expr:
        owner = None if routine and routine.is_library else routine
        return self.code.cell((owner, "return"), f"{owner.name if owner else 'stub'}_return")

    def routine_value(self, entry: Entry) -> Value:
        code, label = self.code, self.code.label(entry)
        if not entry.routine.is_library:
            label, _ = self._stubs.setdefault(
                entry, (flat.Label(f"{entry.name}_stub"), code.origin)
            )
        return Value(types.NOTHING, (code.entry(label),))

    def enter(self, entry: Entry) -> None:
        code, given = self.code, set(entry.parameters)
        adjustable = [
            variable
            for variable in entry.routine.variables
            if (bounds := _adjustable_bounds(variable))
            and not given.isdisjoint([variable, *bounds])
        ]
        past = flat.Label(f"past_{entry.name}")
        if passed_over := adjustable and entry is not entry.routine.entries[0]:
            code.jump(past)
        code.place(code.label(entry))
        for array in adjustable:
            self.set_strides(array)
        if passed_over:
            code.place(past)

    def leave(self, statement: nodes.Return) -> None:
        code, routine = self.code, self.code.routine
        if statement.value:
            assert routine.entries[0].result
            self.assign(routine.entries[0].result, statement.value)
        if routine.has_exits:
            number = self.word(statement.exit) if statement.exit else 0
            code.store(code.link, self._exit_cell(routine), number)
        code.jump_to(Load(code.link, self.return_cell(routine)))

    def call(self, call: nodes.Call) -> Expression:
        code, callee = self.code, call.callee
        if isinstance(callee, Entry):
            self._call_entry(callee, call.arguments)
            result = self._result(callee, call.type)
        else:
            for number, argument in enumerate(call.arguments):
                code.store(code.link, self._list_cell(number), self._address_of(argument))
            name = callee.name if isinstance(callee, Variable) else "call"
            target = Load(code.link, self.address(callee)) if isinstance(callee, Place) else None
            self._transfer(None, name, target or self.word(callee))
            result = self._at(self._shared_result(), self.in_register(call.type))
        routine = callee.routine if isinstance(callee, Entry) else None
        if call.exits and (routine is None or routine.has_exits):
            number_taken = code.let(Load(code.link, self._exit_cell(routine)))
            for number, label in enumerate(call.exits, 1):
                code.jump_if(binary("==", number_taken, number), code.label(label))
        if result.type.size > call.type.size > 0:
            narrowed = self.temporary("narrowed", call.type)
            self.assign(narrowed, result)
            return narrowed
        return result

    def finish(self) -> None:
        code = self.code
        for entry, (label, origin) in self._stubs.items():
            code.routine = Routine(label.name)
            code.begin(nodes.Origin(origin.cards, resumed=True))
            code.place(label)
            back = self.return_cell(code.routine)
            code.store(code.link, back, Load(code.link, self.return_cell(None)))
            listed = [
                self._at(self._list_cell(number), each.type, Passing.ADDRESS)
                for number, each in enumerate(entry.parameters)
            ]
            self._call_entry(entry, listed)
            taken = (
                Load(code.link, self._exit_cell(entry.routine)) if entry.routine.has_exits else 0
            )
            code.store(code.link, self._exit_cell(None), taken)
            if entry.result:
                shared = self._at(self._shared_result(), self.in_register(entry.result.type))
                self.assign(shared, self._result(entry, entry.result.type))
            code.jump_to(Load(code.link, back))
            code.end_routine(label.name)

    def _call_entry(self, entry: Entry, arguments: Sequence[Expression]) -> None:
        code = self.code
        pairs = list(zip(arguments, entry.parameters, strict=False))
        copies_back: list[tuple[Variable, Expr]] = []
        for argument, parameter in pairs:
            type_ = parameter.type
            if parameter.passing is Passing.ADDRESS:
                code.store(code.link, self.slot(parameter), self._address_of(argument))
            elif isinstance(argument, Place) and _copy_back_shows(argument, parameter, pairs):
                address = self.address(argument)
                if not _is_fixed(argument):
                    name = f"{parameter.name}_address"
                    kept = code.cell((parameter, "address"), name, entry.routine.name)
                    code.store(code.link, kept, address)
                    address = Load(code.link, kept)
                copies_back.append((parameter, address))
                self.store(self.slot(parameter), self.load(type_, address))
            elif argument.type is type_ and not isinstance(argument, Place):
                self.assign(parameter, argument)
            else:
                # The argument's first bytes, whatever its type.
                self.store(self.slot(parameter), self.load(type_, self._address_of(argument)))
        self._transfer(entry.routine, entry.name, code.label(entry))
        for parameter, address in copies_back:
            self.store(address, self.load(parameter.type, self.slot(parameter)))

    def _transfer(self, routine: Routine | None, name: str, target: flat.Label | Expr) -> None:
        code = self.code
        back = code.return_point(name, routine)
        code.store(code.link, self.return_cell(routine), code.entry(back))
        if isinstance(target, flat.Label):
            code.jump(target)
        else:
            code.jump_to(target)
        code.place(back)

    def _address_of(self, argument: Expression) -> Expr:
        if isinstance(argument, Place):
            return self.address(argument)
        address = flat.Symbol("argument", self.code.allocate(_LARGEST))
        self.store(address, self.value(argument)._replace(type=argument.type))
        return address

    def _result(self, entry: Entry, wanted: types.Type) -> Variable:
        """As if from a register: a halfword is extended, and a real is taken at either length."""
        result = entry.result or self._at(self._shared_result(), wanted)
        extends = type(result.type) is type(wanted) in (types.Integer, types.Boolean)
        type_ = result.type if extends else wanted
        return Variable(type_, result.name, result.owner, result.address, is_hidden=True)

    def _at(self, cell: flat.Symbol, type_: types.Type, passing: Passing | None = None) -> Variable:
        name = cell.name.removesuffix("_address")
        return Variable(type_, name, None, cell.value, passing, is_hidden=True)

    def _exit_cell(self, routine: Routine | None) -> Expr:
        """Where a return leaves its exit: the routine's own cell, or the one that stubs use."""
        return self.code.cell((routine, "exit"), "return_number", routine.name if routine else "")

    def _shared_result(self) -> flat.Symbol:
        return self.code.cell("result", "stub_result", size=_LARGEST)

    def _list_cell(self, number: int) -> flat.Symbol:
        return self.code.cell(("list", number), f"argument_{number + 1}_address")


def _adjustable_bounds(variable: Variable) -> list[Expression]:
    dimensions = variable.type.dimensions if isinstance(variable.type, types.Array) else ()
    return [each.upper for each in dimensions if not isinstance(each.upper, int)]


def _is_fixed(place: Place) -> bool:
    """Whether its address is known before the program runs."""
    if isinstance(place, nodes.Element):
        constant = all(isinstance(each, nodes.Constant) for each in place.subscripts)
        return constant and _is_fixed(place.array)
    return isinstance(place, Variable) and place.passing is not Passing.ADDRESS


def _copy_back_shows(
    argument: Place, parameter: Variable, pairs: Sequence[tuple[Expression, Variable]]
) -> bool:
    """Whether the parameter may change during the call, or the argument may by another name."""
    variable = variable_of(argument)
    if parameter.passing is not Passing.COPIED or not variable:
        return False
    if isinstance(variable.type, types.RoutineType):
        return False
    if parameter.is_changed or variable.area or variable.is_exposed:
        return True
    if variable.passing is Passing.ADDRESS or (parameter.owner and parameter.owner.entries[1:]):
        return True
    return any(its.is_changed and variable_of(other) is variable for other, its in pairs)
