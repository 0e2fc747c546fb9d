"""Subprogram linkage.

IBM's subprograms copied scalar arguments in on entry and back on RETURN, and reached arrays through
their addresses. Here the caller does that copying, since it knows most addresses outright and can
leave out a copy back that could change nothing.

A subprogram that is passed as an argument is reached through a stub. Its caller leaves the
arguments' addresses in a list that all such calls share, and the stub makes an ordinary call.
"""

from collections.abc import Sequence

from ir import nodes
from ir.nodes import Expr, Label, Load
from languages.fortran import checked
from languages.fortran.checked import Procedure, Program, Unit
from languages.fortran.checking import library
from languages.fortran.lowering.arithmetic import Value
from languages.fortran.lowering.values import Values
from languages.fortran.symbols import Role, Symbol
from languages.fortran.types import Type


class Linkage:
    def __init__(self, values: Values, program: Program) -> None:
        self._values = values
        self._builder = values.builder
        self._word, self._largest = values.word, values.sizes[Type.COMPLEX_16]
        self._program = program
        self._labels: dict[Procedure, Label] = {}
        self._stubs = {name: Label(f"{name}_stub") for name in program.passed}

    def label(self, procedure: Procedure) -> Label:
        return self._labels.setdefault(procedure, Label(procedure.name))

    def leave(self, owner: Unit | Procedure) -> None:
        self._builder.jump_to(Load(self._word, self._return_cell(owner)))

    def selector_cell(self, unit: Unit | None) -> Expr:
        """Where RETURN i leaves i: a subroutine's own cell, or for None the one that stubs use."""
        return self._values.cell((unit, "selector"), "return_number", unit.name if unit else "")

    def call(self, call: checked.Call) -> Expr | None:
        """Returns the number of the alternate return taken, if the callee has such."""
        if isinstance(call.callee, Symbol):
            return self._call_dummy(call.callee, call)
        callee = call.callee
        self._call_known(callee, call.arguments)
        if call.result and callee.result:
            self._values.assign(call.result, self._result(callee.result, call.result.type))
        if callee.unit and callee.unit.has_alternate_returns:
            return Load(self._word, self.selector_cell(callee.unit))
        return None

    def emit_stubs(self) -> None:
        builder = self._builder
        for name, where in self._program.passed.items():
            builder.statement(where.statement.source.cards, resumed=True)
            builder.place(self._stubs[name])
            back = self._values.cell(None, "stub_return", name)
            builder.store(self._word, back, Load(self._word, self._return_cell(None)))
            if name in self._program.procedures:
                self._call_from_stub(self._program.procedures[name])
            elif function := library.functions().get(name):
                arguments = [self._listed(n, function.argument) for n in range(function.arity or 2)]
                value = self._values.value(
                    checked.Function(function.result, function.action, (*arguments,))
                )
                self._values.store(function.result.in_register, self._shared_result(), value)
            else:
                builder.halt()
            builder.jump_to(Load(self._word, back))
            builder.end_routine(f"{name}_stub")

    def _call_from_stub(self, callee: Procedure) -> None:
        listed = tuple(self._listed(n, dummy.type) for n, dummy in enumerate(callee.dummies))
        selector = self.call(checked.Call(callee, listed))
        self._builder.store(self._word, self.selector_cell(None), selector or 0)
        if callee.result:
            type_ = callee.result.type.in_register
            self._values.store(type_, self._shared_result(), self._result(callee.result, type_))

    def _call_known(self, callee: Procedure, arguments: Sequence[checked.Argument]) -> None:
        values, builder = self._values, self._builder
        pairs = [
            (self._pooled(each), dummy)
            for each, dummy in zip(arguments, callee.dummies, strict=False)
        ]
        copies_back: list[tuple[Symbol, Expr]] = []
        for argument, dummy in pairs:
            type_ = _passed_as(dummy)
            if dummy.by_address:
                builder.store(self._word, values.pointer(dummy), self._address(argument))
            elif isinstance(argument, checked.Variable) and _copy_back_shows(
                argument, dummy, callee, pairs
            ):
                address = values.address(argument)
                if not _is_fixed(argument):
                    builder.store(self._word, values.pointer(dummy), address)
                    address = Load(self._word, values.pointer(dummy))
                copies_back.append((dummy, address))
                values.store(type_, values.origin(dummy), values.load(type_, address))
            else:
                values.store(type_, values.origin(dummy), self._copy_in(argument, type_))
        self._transfer(self._return_cell(callee.unit or callee), callee.name, self.label(callee))
        for dummy, address in copies_back:
            values.store(dummy.type, address, values.load(dummy.type, values.origin(dummy)))

    def _call_dummy(self, dummy: Symbol, call: checked.Call) -> Expr:
        values = self._values
        for number, argument in enumerate(call.arguments):
            self._builder.store(self._word, self._list_cell(number), self._address(argument))
        self._transfer(self._return_cell(None), dummy.name, Load(self._word, values.origin(dummy)))
        if call.result:
            type_ = call.result.type.in_register
            values.assign(call.result, values.load(type_, self._shared_result()))
        return Load(self._word, self.selector_cell(None))

    def _transfer(self, return_cell: Expr, name: str, target: Label | Expr) -> None:
        builder, back = self._builder, Label(f"after_{name}")
        builder.store(self._word, return_cell, builder.entry(back))
        if isinstance(target, Label):
            builder.jump(target)
        else:
            builder.jump_to(target)
        builder.place(back)

    def _pooled(self, argument: checked.Argument) -> checked.Argument:
        return (
            isinstance(argument, checked.Constant) and self._values.pooled(argument)
        ) or argument

    def _copy_in(self, argument: checked.Argument, type_: Type) -> Value:
        """The argument's first bytes, whatever its type: nothing is converted."""
        if (
            isinstance(argument, checked.Constant | checked.Chain | checked.Function)
            and argument.type is type_
        ):
            return self._values.value(argument)
        return self._values.load(type_, self._address(argument))

    def _address(self, argument: checked.Argument) -> Expr:
        values = self._values
        if isinstance(argument, checked.Variable):
            return values.address(argument)
        if isinstance(argument, checked.Literal):
            return values.literal(argument.text)
        address = values.cell(None, "argument", size=self._largest)
        if isinstance(argument, checked.ProcedureName):
            self._builder.store(
                self._word, address, self._builder.entry(self._stubs[argument.name])
            )
        else:
            values.store(argument.type, address, values.value(argument))
        return address

    def _result(self, result: Symbol, wanted: Type) -> Value:
        """As if from a register: a halfword is extended, and a real is taken at either length."""
        type_ = result.type if result.type.in_register is wanted.in_register else wanted
        return self._values.load(type_, self._values.origin(result))

    def _return_cell(self, owner: Unit | Procedure | None) -> Expr:
        return self._values.cell((owner, "return"), f"{owner.name if owner else 'stub'}_return")

    def _shared_result(self) -> Expr:
        return self._values.cell("result", "stub_result", size=self._largest)

    def _list_cell(self, number: int) -> nodes.Symbol:
        return self._values.cell(("list", number), f"argument_{number + 1}_address")

    def _listed(self, number: int, type_: Type) -> checked.Variable:
        """What the shared list's nth address points to."""
        symbol = Symbol(f"argument_{number + 1}", type_, "")
        symbol.by_location = symbol.is_temporary = True
        symbol.pointer = self._list_cell(number).value
        return checked.Variable(type_, symbol)


def _passed_as(dummy: Symbol) -> Type:
    return Type.INTEGER_4 if dummy.role is Role.PROCEDURE else dummy.type


def _is_fixed(variable: checked.Variable) -> bool:
    """Whether its address is known before the program runs."""
    constant = all(isinstance(each, checked.Constant) for each in variable.subscripts)
    return constant and not variable.symbol.by_address


def _copy_back_shows(
    argument: checked.Variable,
    dummy: Symbol,
    callee: Procedure,
    pairs: Sequence[tuple[checked.Argument, Symbol]],
) -> bool:
    """Whether the dummy may change during the call, or the argument may by another name."""
    symbol = argument.symbol
    if dummy.role is Role.PROCEDURE or symbol.role is Role.PROCEDURE:
        return False
    if dummy.is_changed or symbol.is_shared or symbol.by_address:
        return True
    if callee.unit and len(callee.unit.entries) > 1:
        return True
    return any(
        isinstance(other, checked.Variable) and other.symbol is symbol and its_dummy.is_changed
        for other, its_dummy in pairs
    )
