"""The IR: flat lists of instructions over one storage, with labels and jumps.

Every value is an integer of 64 signed bits; a real number is its machine word. Operands are
evaluated left to right. There is no call instruction: a front end stores a return label's entry
number and jumps, so each language keeps its own linkage, and nothing recurses on the host's stack.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from ir.raised.types import Type
from runtime.cards import Card
from runtime.job import Image
from runtime.machine import Machine
from runtime.memory import Cell

DEEPEST_EXPRESSION = 60
"""The builder parks deeper operands in temporaries, since CPython refuses deep nesting."""


@dataclass(frozen=True, slots=True, eq=False)
class Label:
    name: str


@dataclass(frozen=True, slots=True)
class Const:
    value: int
    text: str = ""
    """The source's spelling, where the word alone would tell a reader nothing: `2.5`, `$ABC$`."""


@dataclass(frozen=True, slots=True)
class Symbol:
    """A constant with a name: a variable's address, or its offset in a frame or record."""

    name: str
    value: int
    scope: str = ""
    """The routine that owns it. Transpiled code shows this only to tell namesakes apart."""
    is_apart: bool = field(default=False, compare=False)
    """It lies in COMMON or among the temporaries, so an edit may move it and not its neighbours."""


@dataclass(frozen=True, slots=True)
class Entry:
    """The number by which `JumpTo` reaches a label. Made by `Builder.entry`."""

    label: Label
    value: int


@dataclass(frozen=True, slots=True)
class Temp:
    """A value set by `Let`. It lives until the next `Place` or `Statement`, and no longer."""

    number: int


@dataclass(frozen=True, slots=True)
class Load:
    """The content of a cell. An address outside storage is a fault."""

    cell: Cell
    address: "Expr"
    name: str = ""
    """Set where the program itself uses a variable's value: a strict run warns if it is unset."""


Operator: TypeAlias = Literal[
    "+", "-", "*", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", ">="
]


@dataclass(frozen=True, slots=True)
class Binary:
    """Host integer arithmetic, which must not overflow. Comparisons give 0 or 1.

    A shift count is a constant from 0 to 63. A machine's own arithmetic is an `Apply`.
    """

    operator: Operator
    left: "Expr"
    right: "Expr"


@dataclass(frozen=True, slots=True)
class Apply:
    """Call an operation (see `runtime.primitives`). Compiled code calls it natively."""

    operation: Callable[..., int]
    arguments: tuple["Expr", ...]


@dataclass(frozen=True, slots=True)
class Service:
    """Call a method of the job's `System`. Compiled code calls back into Python."""

    name: str
    arguments: tuple["Expr", ...] = ()


@dataclass(frozen=True, slots=True)
class Choose:
    """Evaluate one of two expressions, the first if the condition is not zero."""

    condition: "Expr"
    then: "Expr"
    otherwise: "Expr"


@dataclass(frozen=True, slots=True)
class Within:
    """An address or a subscript. A strict run warns if it is not from `lowest` to `highest`."""

    address: "Expr"
    lowest: int
    highest: int
    name: str


Expr: TypeAlias = Const | Symbol | Entry | Temp | Load | Binary | Apply | Service | Choose | Within


class Variable(NamedTuple):
    """Tells a debugger where a variable is. No engine needs it, nor the three classes below."""

    name: str
    type: Type
    address: Expr
    """Free of side effects, and valid while its routine is active."""
    bounds: tuple[Expr, ...] = ()
    """The upper ones, if any is adjustable."""
    block: str | None = None
    """Its COMMON block."""
    is_parameter: bool = False


@dataclass(eq=False, slots=True)
class Scope:
    """A routine of the source. One with no name is the compiler's own."""

    name: str = ""
    variables: Sequence[Variable] = field(default_factory=list)
    return_cell: Expr | None = None
    """The address of its return point; None for the main program."""
    lasts: bool = True
    """Whether its variables keep their values when it returns."""


class CallSite(NamedTuple):
    caller: Scope
    card: Card
    callee: Scope | None
    """None for a call through a variable."""
    rise: int
    """How far the call moves the frame pointer."""


class Symbols(NamedTuple):
    machine: Machine
    link: Cell
    scopes: Sequence[Scope]
    """The main program is the first."""
    call_sites: Mapping[int, CallSite]
    """By the entry numbers of their return points."""
    brackets: str
    """Round subscripts."""
    frame_pointer: Expr | None = None
    """The address of the cell that holds the present frame's."""
    heap: tuple[int, int] = (0, 1)
    """The address at which a pointer of 0 would lead, and the addresses from one to the next."""


@dataclass(frozen=True, slots=True)
class Statement:
    """The instructions that follow come from these cards. Faults and traces name the first."""

    cards: tuple[Card, ...]
    resumed: bool = False
    """A later part of a statement, such as a loop's increment. A trace does not show it again."""
    scope: Scope | None = None


@dataclass(frozen=True, slots=True)
class Place:
    label: Label


@dataclass(frozen=True, slots=True)
class Let:
    temp: Temp
    value: Expr


@dataclass(frozen=True, slots=True)
class Store:
    """The value is evaluated before the address."""

    cell: Cell
    address: Expr
    value: Expr


@dataclass(frozen=True, slots=True)
class Copy:
    """Move `size` bytes between two byte offsets. The two runs may overlap."""

    target: Expr
    source: Expr
    size: int


@dataclass(frozen=True, slots=True)
class Forget:
    """Tells a strict run that `size` bytes are unset again. Their content stays as it is."""

    offset: Expr
    """Free of side effects, since other runs need not evaluate it."""
    size: int


@dataclass(frozen=True, slots=True)
class Evaluate:
    value: Expr


@dataclass(frozen=True, slots=True)
class Jump:
    label: Label


@dataclass(frozen=True, slots=True)
class JumpIf:
    """Jump if the condition is not zero."""

    condition: Expr
    label: Label


@dataclass(frozen=True, slots=True)
class JumpTo:
    """Jump to the label with this entry number. Any other number is a fault."""

    entry: Expr


@dataclass(frozen=True, slots=True)
class Halt:
    pass


Instruction: TypeAlias = (
    Statement | Place | Let | Store | Copy | Forget | Evaluate | Jump | JumpIf | JumpTo | Halt
)


class Stream(NamedTuple):
    """The cells that the turns of a loop use, one after another."""

    cell: Cell
    address: Expr
    """In the turn that is about to begin."""
    stride: Expr

    @property
    def moves(self) -> bool:
        return self.stride != Const(0)


class Limit(NamedTuple):
    """A number that grows by `slope` in each turn, and must stay in a range."""

    now: Expr
    slope: int
    lowest: int
    highest: int


class Fetch(NamedTuple):
    temp: Temp
    stream: Stream


class Compute(NamedTuple):
    temp: Temp
    value: Expr
    """A constant, or operations on earlier temporaries."""
    size: int


class Put(NamedTuple):
    stream: Stream
    temp: Temp


class Kernel(NamedTuple):
    """What each turn of a simple loop does, for an engine that can make many turns at once.

    It holds while the limits are kept and no turn stores into the counter or into what is watched.
    Its expressions have no side effects. An engine is free to ignore it.
    """

    counter: Stream
    step: int
    distance: Expr
    """From the counter to its last value."""
    limits: tuple[Limit, ...]
    watched: tuple[Stream, ...]
    """The scalars on which addresses and the distance depend."""
    steps: tuple[Fetch | Compute | Put, ...]
    card: Card
    """The first of its last assignment."""
    labels: tuple[Label, ...]
    """Those inside the loop, at any of which a step may be counted."""


@dataclass(frozen=True, slots=True)
class Routine:
    """Control never runs off a routine's end, but may jump to a label of any routine."""

    name: str
    body: tuple[Instruction, ...]


@dataclass(frozen=True, slots=True)
class Program:
    image: Image
    routines: tuple[Routine, ...]
    start: Label
    entries: Mapping[int, Label]
    symbols: Symbols | None = None
    kernels: Mapping[Label, Kernel] = field(default_factory=dict)
    """By the labels at which their loops' turns begin."""
