"""What front ends use to put a program together."""

from collections.abc import Callable, Iterable, Sequence

from ir import nodes
from ir.nodes import Binary, Const, Entry, Expr, Instruction, Label, Operator, Temp
from ir.semantics import OPERATORS, OPPOSITES, depth
from runtime.cards import Card
from runtime.job import Image
from runtime.memory import Cell, Preset
from runtime.system import Settings, System

# Far from the small numbers that a stray variable is likely to hold.
FIRST_ENTRY = 0o20001


def binary(operator: Operator, left: Expr | int, right: Expr | int) -> Expr:
    """A `Binary` node, with constants folded."""
    left = Const(left) if isinstance(left, int) else left
    right = Const(right) if isinstance(right, int) else right
    match operator, left, right:
        case _, Const(a), Const(b):
            return Const(int(OPERATORS[operator](a, b)))
        case ("+" | "-" | "|" | "<<" | ">>", _, Const(0)) | ("*", _, Const(1)):
            return left
        case ("+", Const(0), _) | ("*", Const(1), _):
            return right
        case "+" | "-", _, Const(b) if b < 0:
            return Binary("-" if operator == "+" else "+", left, Const(-b))
    return Binary(operator, left, right)


def negation(condition: Expr) -> Expr:
    """1 if the condition is zero, otherwise 0."""
    if isinstance(condition, Binary) and condition.operator in OPPOSITES:
        return Binary(OPPOSITES[condition.operator], condition.left, condition.right)
    return binary("==", condition, 0)


def apply(operation: Callable[..., int], *arguments: Expr | int) -> Expr:
    return nodes.Apply(operation, _expressions(arguments))


def service(name: str, *arguments: Expr | int) -> Expr:
    return nodes.Service(name, _expressions(arguments))


def _expressions(arguments: Iterable[Expr | int]) -> tuple[Expr, ...]:
    return tuple(Const(each) if isinstance(each, int) else each for each in arguments)


class Builder:
    """Collects routines, one at a time, and what storage holds at the start."""

    def __init__(self) -> None:
        self._routines: list[nodes.Routine] = []
        self._body: list[Instruction] = []
        self._entries: dict[Label, Entry] = {}
        self._presets: list[Preset] = []
        self._temps = 0
        self.kernels: dict[Label, nodes.Kernel] = {}
        self.scope: nodes.Scope | None = None

    def emit(self, instruction: Instruction) -> None:
        self._body.append(instruction)

    def statement(self, cards: Sequence[Card], *, resumed: bool = False) -> None:
        """Begin a statement. Place its label after this, so that a jump there has its card."""
        self._temps = 0
        self.emit(nodes.Statement(tuple(cards), resumed, self.scope))

    def place(self, label: Label) -> None:
        self.emit(nodes.Place(label))

    def let(self, value: Expr) -> Expr:
        """Evaluate now. The result may be used until the next label or statement."""
        if isinstance(value, Const | nodes.Symbol | Entry | Temp):
            return value
        self._temps += 1
        temp = Temp(self._temps)
        self.emit(nodes.Let(temp, value))
        return temp

    def shallow(self, value: Expr) -> Expr:
        """The value itself, or a temporary if it is nested too deeply to build further on."""
        return self.let(value) if depth(value) > nodes.DEEPEST_EXPRESSION // 2 else value

    def store(self, cell: Cell, address: Expr, value: Expr | int) -> None:
        self.emit(nodes.Store(cell, address, Const(value) if isinstance(value, int) else value))

    def request(self, name: str, *arguments: Expr | int) -> None:
        """Call a service and drop its result."""
        self.emit(nodes.Evaluate(service(name, *arguments)))

    def jump(self, label: Label) -> None:
        self.emit(nodes.Jump(label))

    def jump_if(self, condition: Expr, label: Label) -> None:
        self.emit(nodes.JumpIf(condition, label))

    def jump_unless(self, condition: Expr, label: Label) -> None:
        self.jump_if(negation(condition), label)

    def jump_to(self, entry: Expr) -> None:
        self.emit(nodes.JumpTo(entry))

    def halt(self) -> None:
        self.emit(nodes.Halt())

    def entry(self, label: Label) -> Entry:
        """The label as a value, for a return point, a label variable or a routine parameter."""
        if label not in self._entries:
            self._entries[label] = Entry(label, FIRST_ENTRY + len(self._entries))
        return self._entries[label]

    def preset(self, cell: Cell, address: int, values: Iterable[int], repeat: int = 1) -> None:
        """Fill cells at ascending addresses before the program starts. Later presets win."""
        self._presets.append(Preset(cell, address, tuple(values), repeat))

    def end_routine(self, name: str) -> None:
        """Make a routine of all that was emitted since the last one."""
        self._routines.append(nodes.Routine(name, tuple(self._body)))
        self._body = []

    def finish(
        self,
        *,
        start: Label,
        system: type[System],
        settings: Settings,
        storage_size: int,
        cards: Sequence[Card],
        symbols: nodes.Symbols | None = None,
    ) -> nodes.Program:
        """`storage_size` counts bytes; `cards` is the whole deck that the front end was given."""
        image = Image(system, settings, storage_size, tuple(self._presets), tuple(cards))
        entries = {entry.value: label for label, entry in self._entries.items()}
        return nodes.Program(image, tuple(self._routines), start, entries, symbols, self.kernels)
