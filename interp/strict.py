"""Warnings of what period systems let pass: unset storage, and subscripts outside their array."""

from collections.abc import Callable

from interp.evaluator import Evaluator, Thunk
from ir import nodes
from ir.diagnostics import Diagnostic, Position
from runtime.job import Job
from runtime.memory import Cell, Memory, View


class TrackedMemory(Memory):
    """Storage that remembers which of its bytes have been given a value."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._given = bytearray(size)

    def view(self, cell: Cell) -> View:
        return _TrackedView(self, super().view(cell), cell)

    def write(self, offset: int, content: bytes) -> None:
        super().write(offset, content)
        self.mark_set(offset, len(content))

    def copy(self, target: int, source: int, size: int) -> None:
        given = self._given[source : source + size]
        super().copy(target, source, size)
        self._given[target : target + size] = given

    def forget(self, offset: int, size: int) -> None:
        span = slice(offset, offset + size)
        self._given[span] = bytes(len(self._given[span]))

    def mark_set(self, offset: int, size: int) -> None:
        self._given[offset : offset + size] = b"\1" * size

    def is_set(self, offset: int, size: int) -> bool:
        return any(self._given[offset : offset + size])


class _TrackedView(View):
    def __init__(self, memory: TrackedMemory, plain: View, cell: Cell) -> None:
        self._memory, self._plain, self._cell = memory, plain, cell

    def __getitem__(self, address: int) -> int:
        return self._plain[address]

    def __setitem__(self, address: int, value: int) -> None:
        self._plain[address] = value
        self._memory.mark_set(address * self._cell.unit, self._cell.size)


class StrictEvaluator(Evaluator):
    """Gives each warning once for a card."""

    def __init__(self, job: Job, memory: TrackedMemory, warn: Callable[[Diagnostic], None]) -> None:
        super().__init__(job)
        self._memory = memory
        self._unset = job.system.settings.get("unset_word")
        """What a loader left in storage, which is no value either."""
        self._report = warn
        self._reported: set[Diagnostic] = set()

    def load(self, load: nodes.Load) -> Thunk:
        if not load.name:
            return super().load(load)
        cell, view, locate = load.cell, self.view(load.cell), self.prepare(load.address)

        def checked() -> int:
            address = locate()
            value = view[address]
            if value == self._unset or not self._memory.is_set(address * cell.unit, cell.size):
                self._warn(f"{load.name} is used before it has been given a value")
            return value

        return checked

    def within(self, element: nodes.Within) -> Thunk:
        locate = self.prepare(element.address)

        def checked() -> int:
            address = locate()
            if not element.lowest <= address <= element.highest:
                self._warn(f"a subscript of {element.name} reaches outside the array")
            return address

        return checked

    def _warn(self, message: str) -> None:
        card = self.job.card
        warning = Diagnostic("warning", message, Position(card, 0) if card else None)
        if warning not in self._reported:
            self._reported.add(warning)
            self._report(warning)
