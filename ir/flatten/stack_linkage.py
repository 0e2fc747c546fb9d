"""Calls where routines nest and may be recursive.

A routine that can be active only once at a time has its variables at fixed addresses. The others
have frames on a stack, which grows upwards. A frame begins with its return point and its static
link, which is the frame of the nearest enclosing stacked routine. A routine that is passed as an
argument is stacked, and its value is its entry and its static link.
"""

from collections.abc import Callable, Sequence

from ir import nodes as flat
from ir.builder import binary
from ir.flatten.code import Code
from ir.flatten.integers import Value
from ir.flatten.values import Values
from ir.nodes import Const, Expr, Load, Symbol
from ir.raised import nodes, types
from ir.raised.nodes import FRAME_HEADER, Entry, Expression, Passing, Place, Routine, Variable
from ir.raised.types import node

_RETURN, _STATIC_LINK = Symbol("return", 0), Symbol("static_link", FRAME_HEADER // 2)
_LARGEST_STACK = 64 << 20
_FRAMES_WANTED = 1000


@node
class _Result(Expression):
    """What a function has just given."""

    word: Expr


class StackLinkage(Values):
    def __init__(self, code: Code, run: Callable[[nodes.Body], None]) -> None:
        super().__init__(code, run)
        self.frame_pointer = self._frame_cell = code.cell("frame", "frame")
        """Holds the running routine's frame if that is stacked, otherwise the free space above."""
        self._frame = Load(code.link, self._frame_cell)
        self._stack_limit = code.cell("stack limit", "stack_limit")
        self._extent = 0
        """The bytes of the running routine's frame, with the temporaries made so far."""
        self._largest_frame = 0

    def value(self, node: Expression) -> Value:
        return Value(node.type, (node.word,)) if isinstance(node, _Result) else super().value(node)

    def slot(self, variable: Variable) -> Expr:
        owner, symbol = variable.owner, super().slot(variable)
        return binary("+", self._base(owner), symbol) if owner and owner.is_stacked else symbol

    def temporary(self, name: str, type_: types.Type, passing: Passing | None = None) -> Variable:
        if not self.code.routine.is_stacked:
            return super().temporary(name, type_, passing)
        offset = self._extent
        self._extent += self.code.link.size if passing else type_.size
        self._largest_frame = max(self._largest_frame, self._extent)
        return Variable(type_, name, self.code.routine, offset, passing, is_hidden=True)

    def return_cell(self, routine: Routine) -> Expr:
        return self._header(routine, _RETURN, self._frame)

    def routine_value(self, entry: Entry) -> Value:
        outer = _outer(entry.routine)
        link = self._base(outer) if outer else Const(0)
        return Value(types.NOTHING, (self.code.entry(self.code.label(entry)), link))

    def enter(self, entry: Entry) -> None:
        code, routine = self.code, entry.routine
        code.place(code.label(entry))
        # First, so that a debugger which stops at the heading sees nothing of an earlier call.
        if not routine.keeps_variables:
            self._forget_earlier_calls(entry)
        self._extent = routine.frame_size if routine.is_stacked else 0
        self._largest_frame = max(self._largest_frame, self._extent)
        if routine.is_stacked:
            with code.only_if(binary(">", self._frame, Load(code.link, self._stack_limit))):
                code.request("stack_overflow")
        elif routine.is_jumped_into:
            code.store(code.link, self._saved_top(routine), self._frame)

    def leave(self, statement: nodes.Return) -> None:
        self.code.jump_to(Load(self.code.link, self.return_cell(self.code.routine)))

    def jump(self, label: nodes.Label) -> None:
        code, owner = self.code, label.owner
        if owner is not code.routine:
            top = self._base(owner) if owner.is_stacked else Load(code.link, self._saved_top(owner))
            code.store(code.link, self._frame_cell, top)
        super().jump(label)

    def call(self, call: nodes.Call) -> Expression:
        code, callee = self.code, call.callee
        routine = callee.routine if isinstance(callee, Entry) else None
        stacked = routine is None or routine.is_stacked
        rise = self._extent + -self._extent % 8 if routine is None or routine.needs_stack else 0
        top = binary("+", self._frame, rise)
        base = code.let(top) if stacked else Const(0)
        parameters = callee.parameters if isinstance(callee, Entry) else call.parameters
        self._pass(base, parameters, call.arguments)
        assert isinstance(callee, Entry | Variable)
        back = code.return_point(callee.name, routine, rise)
        transfer = self._link(callee, base, code.entry(back))
        if rise:
            code.store(code.link, self._frame_cell, base if stacked else top)
        code.emit(transfer)
        code.place(back)
        if rise:
            code.store(code.link, self._frame_cell, binary("-", self._frame, rise))
        if not stacked and isinstance(callee, Entry) and callee.result:
            return callee.result
        if not isinstance(call.type, types.Scalar):
            return _Result(call.type, Const(0))
        # The arguments of the next call would overwrite it.
        address = binary("+", top, Symbol("result", FRAME_HEADER))
        return _Result(call.type, code.let(Load(call.type.cell, address, callee.name)))

    def finish(self) -> None:
        code, largest = self.code, self._largest_frame
        if largest:
            room = min(max(code.program.least_stack, _FRAMES_WANTED * largest), _LARGEST_STACK)
            bottom = code.allocate(room + 2 * (largest + 8) + -(room + 2 * largest) % 8)
            code.preset(code.link, self._frame_cell.value, [bottom])
            code.preset(code.link, self._stack_limit.value, [bottom + room])

    def _pass(
        self, base: Expr, parameters: Sequence[Variable], arguments: Sequence[Expression]
    ) -> None:
        code, link = self.code, self.code.link
        for parameter, argument in zip(parameters, arguments, strict=True):
            address = binary("+", base, super().slot(parameter))
            if parameter.passing is Passing.ADDRESS:
                assert isinstance(argument, Place)
                code.store(link, address, self.address(argument))
            elif isinstance(parameter.type, types.RoutineType):
                entry, static_link = self._closure(argument)
                code.store(link, address, entry)
                code.store(link, binary("+", address, link.size), static_link)
            else:
                self.put(address, parameter.type, argument)
            if parameter.owner is None:
                end = parameter.address + max(parameter.type.size, link.size)
                self._largest_frame = max(self._largest_frame, end)

    def _link(self, callee: Entry | Variable, base: Expr, back: Expr) -> flat.Instruction:
        """Fill in the callee's return point and static link, and give the jump to it."""
        code, link = self.code, self.code.link
        if isinstance(callee, Variable):
            entry, static_link = self._closure(callee)
            code.store(link, binary("+", base, _RETURN), back)
            code.store(link, binary("+", base, _STATIC_LINK), static_link)
            return flat.JumpTo(code.let(entry))
        routine = callee.routine
        code.store(link, self._header(routine, _RETURN, base), back)
        if outer := _outer(routine):
            code.store(link, self._header(routine, _STATIC_LINK, base), self._base(outer))
        return flat.Jump(code.label(callee))

    def _closure(self, routine: Expression) -> tuple[Expr, ...]:
        if isinstance(routine, nodes.RoutineValue):
            return self.routine_value(routine.entry).parts
        assert isinstance(routine, Variable)
        link, address = self.code.link, self.slot(routine)
        return Load(link, address), Load(link, binary("+", address, link.size))

    def _base(self, wanted: Routine) -> Expr:
        """The frame, of this stacked routine or of an enclosing one, that is now in force."""
        routine: Routine | None = self.code.routine
        address: Expr = self._frame
        while routine and routine is not wanted:
            static_link = self._header(routine, _STATIC_LINK, address)
            address = self.code.shallow(Load(self.code.link, static_link))
            routine = _outer(routine)
        return address

    def _header(self, routine: Routine, part: Symbol, frame: Expr) -> Expr:
        """Where a routine keeps its return point or its static link."""
        if routine.is_stacked:
            return binary("+", frame, part)
        return self.code.cell((routine, part), f"{routine.name}_{part.name}", routine.name)

    def _saved_top(self, routine: Routine) -> Expr:
        """Where a fixed routine keeps the top of the stack, for a jump from an inner routine."""
        return self.code.cell((routine, "top"), f"{routine.name}_stack_top", routine.name)

    def _forget_earlier_calls(self, entry: Entry) -> None:
        """The variables that are neither parameters nor the result lie together."""
        given, link = {*entry.parameters, entry.result}, self.code.link
        if own := [each for each in entry.routine.variables if each not in given]:
            end = own[-1].address + (link.size if own[-1].passing else own[-1].type.size)
            self.code.emit(flat.Forget(self.slot(own[0]), end - own[0].address))
        if entry.result:
            self.code.emit(flat.Forget(self.slot(entry.result), entry.result.type.size))


def _outer(routine: Routine) -> Routine | None:
    """The nearest enclosing routine that is stacked."""
    outer = routine.parent
    while outer and not outer.is_stacked:
        outer = outer.parent
    return outer
