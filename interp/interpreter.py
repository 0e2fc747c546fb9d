"""Executes a program instruction by instruction."""

from collections.abc import Callable

from interp.evaluator import Evaluator
from ir import nodes
from ir.nodes import Instruction, Program, Routine, Statement
from ir.semantics import counted_labels
from runtime.job import CARD, Job, stray_transfer

Observer = Callable[[Statement], None]
"""Called before each statement, resumed ones too. It may block, or raise to end the run."""

_Action = Callable[[], int | None]
"""Carries out one instruction. A jump returns the index of the next."""


class Interpreter:
    def __init__(
        self, program: Program, evaluator: Evaluator, observer: Observer | None = None
    ) -> None:
        self._program = program
        self._evaluator = evaluator
        self._job: Job = evaluator.job
        self._observer = observer
        self._counted = counted_labels(program)
        self._code: list[tuple[Instruction, Statement]] = []
        self._index: dict[nodes.Label, int] = {}
        for routine in program.routines:
            self._lay_out(routine)
        self._entries = {value: self._index[label] for value, label in program.entries.items()}

    def run(self) -> None:
        """Runs until `Finished` or `Fault` is raised."""
        # Instructions are prepared when first reached: most of a large deck never is.
        actions: list[_Action | None] = [None] * len(self._code)
        serials = [statement.cards[0].serial for _, statement in self._code]
        registers = self._job.registers
        index = self._index[self._program.start]
        while True:
            action = actions[index]
            if action is None:
                action = actions[index] = self._prepare(*self._code[index])
            registers[CARD] = serials[index]
            target = action()
            index = index + 1 if target is None else target

    def _lay_out(self, routine: Routine) -> None:
        """Append a routine's code. A statement is announced after the labels at its head."""
        statement, unannounced = Statement(()), False
        for instruction in routine.body:
            if isinstance(instruction, Statement):
                if unannounced:
                    self._announce(statement)
                statement, unannounced = instruction, True
                continue
            if isinstance(instruction, nodes.Place):
                self._index[instruction.label] = len(self._code)
                if instruction.label not in self._counted:
                    continue
            elif unannounced and not isinstance(instruction, nodes.Forget):
                self._announce(statement)
                unannounced = False
            self._code.append((instruction, statement))

    def _announce(self, statement: Statement) -> None:
        if self._observer:
            self._code.append((statement, statement))

    def _prepare(self, instruction: Instruction, statement: Statement) -> _Action:
        job, prepare = self._job, self._evaluator.prepare
        match instruction:
            case Statement():
                observer = self._observer
                assert observer
                return lambda: observer(statement)
            case nodes.Place():
                serial = statement.cards[0].serial
                return lambda: job.step(0, serial)
            case nodes.Let(temp, expression):
                keep, value = self._evaluator.temps.__setitem__, prepare(expression)
                return lambda: keep(temp.number, value())
            case nodes.Store():
                return self._store(instruction)
            case nodes.Copy(to, origin, size):
                target, source = prepare(to), prepare(origin)
                return lambda: job.memory.copy(target(), source(), size)
            case nodes.Forget(expression, size):
                offset = prepare(expression)
                return lambda: job.memory.forget(offset(), size)
            case nodes.Evaluate(expression):
                return self._discard(prepare(expression))
            case nodes.Jump(label):
                index = self._index[label]
                return lambda: index
            case nodes.JumpIf(condition, label):
                index, test = self._index[label], prepare(condition)
                return lambda: index if test() else None
            case nodes.JumpTo(expression):
                entry = prepare(expression)
                return lambda: self._entry_index(entry())
            case nodes.Halt():
                return job.halt

    def _store(self, store: nodes.Store) -> _Action:
        view = self._evaluator.view(store.cell)
        value, address = map(self._evaluator.prepare, (store.value, store.address))

        def action() -> None:
            view[address()] = value()

        return action

    @staticmethod
    def _discard(value: Callable[[], int]) -> _Action:
        def action() -> None:
            value()

        return action

    def _entry_index(self, entry: int) -> int:
        if entry not in self._entries:
            raise stray_transfer()
        return self._entries[entry]
