"""A plain program's storage, and the few steps by which its values reach storage and the host."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from runtime.faults import Fault
from runtime.heap import Plan
from runtime.machine import Machine
from runtime.memory import Cell, Memory, View, outside_storage
from runtime.numbers import Operation
from runtime.system import Arithmetic

Int = Any
"""An integer, or while compiling a symbol that has an integer's operators."""

STRAY = (
    "a stray subscript leads to a variable that plain Python keeps outside the machine's storage; "
    "transpile with --style machine"
)
OUTSIDE = outside_storage().message


class Steps(Protocol):
    def apply(self, operation: Operation, *words: Int) -> Int: ...

    def choose(self, condition: Int, then: Int, otherwise: Int) -> Int: ...

    def fail_if(self, condition: Int, message: str) -> None: ...

    def guard(self, address: Int) -> None:
        """Fail unless a subscript has led to a variable that is really there."""

    def load(self, cell: Cell, address: Int) -> Int: ...

    def store(self, cell: Cell, address: Int, word: Int) -> None: ...

    def copy(self, target: Int, source: Int, size: Int) -> None: ...

    def host(self, method: Callable[..., Any], arguments: Sequence[Any], like: Any = None) -> Any:
        """Call a method of a `Known` object in CPython. Its result has the form of `like`."""


class Known:
    """An object that compiled code knows by its number, which is the same at every import."""

    def __init__(self, storage: "Storage") -> None:
        self.storage = storage
        self.number = len(storage.known)
        storage.known.append(self)


class JournalledMemory(Memory):
    """While there is a `journal`, what the system stores is noted there, to be done again."""

    journal: list[Callable[[], None]] | None = None

    def view(self, cell: Cell) -> View:
        return _JournalledView(self, cell)

    def write(self, offset: int, content: bytes) -> None:
        super().write(offset, content)
        if self.journal is not None:
            self.journal.append(lambda: Memory.write(self, offset, content))


class _JournalledView(View):
    def __init__(self, memory: JournalledMemory, cell: Cell) -> None:
        self._memory, self._view = memory, Memory.view(memory, cell)

    def __getitem__(self, address: int) -> int:
        return self._view[address]

    def __setitem__(self, address: int, value: int) -> None:
        self._view[address] = value
        if self._memory.journal is not None:
            self._memory.journal.append(lambda: self._view.__setitem__(address, value))


class Storage:
    """As `Steps`, it takes each step at once."""

    def __init__(self, machine: Machine, arithmetic: Arithmetic, size: int, direction: int) -> None:
        self.machine, self.arithmetic = machine, arithmetic
        self.direction = direction
        """-1 where arrays run downward, otherwise 1."""
        self.windows = 0
        """How many windows a set has."""
        self.heap: Plan | None = None
        self.check_pointer: Operation | None = None
        self.check_subscript: Operation = lambda subscript, lower, upper: subscript - lower
        self.unit = machine.word.unit
        self.memory = JournalledMemory(size)
        self.holes = bytearray(size // self.unit)
        """Not zero at each address where the machine had something that we do not keep there."""
        self.known: list[Known] = []
        self.steps: Steps = self
        self.call_host: Callable[[Callable[..., Any], Sequence[Any]], Any] = _not_running
        self._views: dict[Cell, View] = {}

    def follow(self, pointer: Int) -> Int:
        """The address to which a pointer leads."""
        assert self.heap
        if self.check_pointer:
            pointer = self.steps.apply(self.check_pointer, pointer)
        address = self.heap.address + pointer * self.heap.scale
        self.steps.guard(address)
        return address

    def apply(self, operation: Operation, *words: int) -> int:
        return operation(*words)

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        return then if condition else otherwise

    def fail_if(self, condition: int, message: str) -> None:
        if condition:
            raise Fault(message)

    def guard(self, address: int) -> None:
        if not 0 <= address < len(self.holes):
            raise Fault(OUTSIDE)
        if self.holes[address]:
            raise Fault(STRAY)

    def load(self, cell: Cell, address: int) -> int:
        return (self._views.get(cell) or self._view(cell))[address]

    def store(self, cell: Cell, address: int, word: int) -> None:
        (self._views.get(cell) or self._view(cell))[address] = word

    def copy(self, target: int, source: int, size: int) -> None:
        self.memory.copy(target * self.unit, source * self.unit, size * self.unit)

    def host(self, method: Callable[..., Any], arguments: Sequence[Any], like: Any = None) -> Any:
        return self.call_host(method, arguments)

    def _view(self, cell: Cell) -> View:
        view = self._views[cell] = Memory.view(self.memory, cell)
        return view


def _not_running(method: Callable[..., Any], arguments: Sequence[Any]) -> None:
    raise RuntimeError("the machine's devices are there only during program.run()")
