"""Lowers routines and their statements."""

from collections.abc import Sequence

from ir import nodes
from ir.builder import Builder, binary
from ir.diagnostics import Position, SourceError
from ir.nodes import Const, Expr, Label, Load, Operator
from languages.pascal import checked
from languages.pascal.lowering.activation import CURRENT_FRAME, Activation
from languages.pascal.lowering.values import Values
from languages.pascal.lowering.watching import watchable
from languages.pascal.storage import FRAME, RETURN, STACK_LIMIT, Storage
from languages.pascal.types import has_files
from runtime.cards import Card
from runtime.machine import Machine
from runtime.memory import LARGEST_STORAGE
from runtime.pdp11.words import LINK, QUAD
from runtime.system import Arithmetic

_LONGEST_CHAIN = 8
"""A `case` with more labels than this is searched by halves."""


def lower(
    program: checked.Program, machine: Machine, arithmetic: Arithmetic, cards: Sequence[Card]
) -> nodes.Program:
    """Raises `SourceError` if the variables do not fit in storage."""
    builder, reals = Builder(), machine.reals(4, arithmetic)
    storage = Storage(program, builder, reals.cell)
    entries = {routine: Label(f"enter_{routine.name}") for routine in program.routines}
    labels: dict[checked.Label, Label] = {}
    texts: dict[str, int] = {}
    largest_frame = 0
    for frame in storage.frames.values():
        activation = Activation(frame, storage, builder)
        values = Values(activation, reals, entries, texts)
        _Body(activation, values, labels).routine(entries[frame.routine])
        builder.end_routine(frame.routine.name, watchable(activation))
        if frame.stacked:
            largest_frame = max(largest_frame, activation.largest_extent)
    if largest_frame:
        storage.add_stack(largest_frame)
    main = program.routines[0]
    if storage.size > LARGEST_STORAGE:
        message = f"the program's variables need more than {LARGEST_STORAGE >> 20} MB of storage"
        raise SourceError(message, Position(main.first[0], 0))
    settings = {
        "arithmetic": arithmetic,
        "texts": list(texts),
        "heap": storage.heap.value,
        "first_granule": storage.first_granule,
    }
    return builder.finish(
        start=entries[main],
        system=machine.system,
        settings=settings,
        storage_size=storage.size,
        cards=cards,
    )


class _Body:
    def __init__(
        self, activation: Activation, values: Values, labels: dict[checked.Label, Label]
    ) -> None:
        self._activation = activation
        self._builder = activation.builder
        self._values = values
        self._labels = labels
        self._loop_ends: list[Label] = []

    def routine(self, entry: Label) -> None:
        activation, builder, frame = self._activation, self._builder, self._activation.frame
        routine = frame.routine
        activation.statement(routine.first)
        builder.place(entry)
        if frame.stacked:
            room = Label("room")
            builder.jump_if(binary("<=", CURRENT_FRAME, Load(LINK, STACK_LIMIT)), room)
            builder.request("stack_overflow")
            builder.place(room)
        elif routine.is_jumped_into:
            builder.store(LINK, frame.saved_frame, CURRENT_FRAME)
        self._forget_earlier_calls()
        # A goto out of an earlier activation may have left its files behind.
        self._release_files()
        self._statements(routine.body)
        activation.statement(routine.last, resumed=True)
        self._release_files()
        if routine.parent:
            builder.jump_to(Load(LINK, activation.within(frame, frame.symbol("return", RETURN))))
        else:
            builder.halt()

    def _forget_earlier_calls(self) -> None:
        activation, frame = self._activation, self._activation.frame
        routine = frame.routine
        if routine.parent and routine.variables:
            first = frame.slots[routine.variables[0]]
            size = frame.base + frame.size - first.value
            self._builder.emit(nodes.Forget(activation.within(frame, first), size))
        if routine.result:
            result = activation.within(frame, frame.slots[routine.result])
            self._builder.emit(nodes.Forget(result, QUAD.size))

    def _release_files(self) -> None:
        routine = self._activation.frame.routine
        for variable in routine.variables if routine.parent else ():
            if has_files(variable.type) and not variable.by_reference:
                address = self._activation.slot(variable)
                self._builder.request("release_files", address, variable.type.size)

    def _statements(self, statements: checked.Statements) -> None:
        for statement in statements:
            match statement:
                case checked.Simple():
                    self._activation.statement(statement.cards)
                    for action in statement.actions:
                        self._values.perform(action)
                case checked.If():
                    self._if(statement)
                case checked.For():
                    self._for(statement)
                case checked.While():
                    self._while(statement)
                case checked.Repeat():
                    self._repeat(statement)
                case checked.Case():
                    self._case(statement)
                case checked.Mark():
                    self._activation.statement(statement.cards, resumed=True)
                    self._builder.place(self._label(statement.label))
                case checked.Goto():
                    self._goto(statement)
                case checked.Exit():
                    self._activation.statement(statement.cards)
                    self._builder.jump(self._loop_ends[-1])

    def _label(self, label: checked.Label) -> Label:
        return self._labels.setdefault(label, Label(f"label_{label.number}"))

    def _goto(self, goto: checked.Goto) -> None:
        activation = self._activation
        activation.statement(goto.cards)
        target = activation.storage.frames[goto.label.owner]
        if target is not activation.frame:
            frame = activation.base(target) if target.stacked else Load(LINK, target.saved_frame)
            self._builder.store(LINK, FRAME, frame)
        self._builder.jump(self._label(goto.label))

    def _if(self, statement: checked.If) -> None:
        builder, end = self._builder, Label("end_if")
        for branch in statement.branches:
            is_last = branch is statement.branches[-1] and not statement.otherwise
            skip = end if is_last else Label("otherwise")
            self._activation.statement(branch.cards)
            builder.jump_unless(self._values.value(branch.condition), skip)
            self._statements(branch.body)
            if not is_last:
                builder.jump(end)
                builder.place(skip)
        self._statements(statement.otherwise)
        builder.place(end)

    def _loop_body(self, body: checked.Statements, end: Label) -> None:
        self._loop_ends.append(end)
        self._statements(body)
        self._loop_ends.pop()

    def _while(self, loop: checked.While) -> None:
        builder, top, end = self._builder, Label("while"), Label("end_while")
        self._activation.statement(loop.cards)
        builder.place(top)
        builder.jump_unless(self._values.value(loop.condition), end)
        self._loop_body(loop.body, end)
        builder.jump(top)
        builder.place(end)

    def _repeat(self, loop: checked.Repeat) -> None:
        builder, top, end = self._builder, Label("repeat"), Label("end_repeat")
        self._activation.statement(loop.opening, resumed=True)
        builder.place(top)
        self._loop_body(loop.body, end)
        self._activation.statement(loop.cards)
        builder.jump_unless(self._values.value(loop.condition), top)
        builder.place(end)

    def _for(self, loop: checked.For) -> None:
        """The variable ends one past the limit. An integer wraps, so `to maxint` never ends."""
        builder, values = self._builder, self._values
        name = loop.variable.variable.name
        top, end = Label(f"for_{name}"), Label(f"end_for_{name}")
        cell = self._activation.storage.cell(loop.variable.type)
        goes_on: Operator = "<=" if loop.step > 0 else ">="
        self._activation.statement(loop.cards)
        start, limit = map(builder.let, values.operands([loop.start, loop.limit]))
        if loop.kept_limit:
            builder.store(cell, values.address(loop.kept_limit), limit)
        builder.store(cell, values.address(loop.variable), start)
        if (entered := binary(goes_on, start, limit)) != Const(1):
            builder.jump_unless(entered, end)
        builder.place(top)
        self._loop_body(loop.body, end)
        self._activation.statement(loop.cards, resumed=True)
        address = values.address(loop.variable)
        stepped = binary("+", Load(cell, address), loop.step)
        # A byte is tested before it is stored, so that a loop over all of char ends.
        stepped = builder.let(stepped) if cell.size == 1 else stepped
        builder.store(cell, address, stepped)
        current = stepped if cell.size == 1 else Load(cell, address)
        builder.jump_if(binary(goes_on, current, values.value(loop.kept_limit or loop.limit)), top)
        builder.place(end)

    def _case(self, case: checked.Case) -> None:
        builder, end = self._builder, Label("end_case")
        otherwise = Label("case_else") if case.otherwise else end
        arms = [Label(f"case_{values[0]}".replace("-", "minus_")) for values, _ in case.arms]
        targets = {
            value: arm for arm, (values, _) in zip(arms, case.arms, strict=True) for value in values
        }
        self._activation.statement(case.cards)
        keep = builder.let if len(targets) <= _LONGEST_CHAIN else self._activation.hold
        selector = keep(self._values.value(case.selector))
        self._dispatch(selector, [(value, targets[value]) for value in sorted(targets)], otherwise)
        for arm, (_, body) in zip(arms, case.arms, strict=True):
            builder.place(arm)
            self._statements(body)
            builder.jump(end)
        if case.otherwise:
            builder.place(otherwise)
            self._statements(case.otherwise)
        builder.place(end)

    def _dispatch(self, selector: Expr, targets: list[tuple[int, Label]], otherwise: Label) -> None:
        builder = self._builder
        while len(targets) > _LONGEST_CHAIN:
            half, upper = len(targets) // 2, Label("case_above")
            builder.jump_if(binary(">=", selector, targets[half][0]), upper)
            self._dispatch(selector, targets[:half], otherwise)
            builder.place(upper)
            targets = targets[half:]
        selector = builder.let(selector)
        for value, arm in targets:
            builder.jump_if(binary("==", selector, value), arm)
        builder.jump(otherwise)
