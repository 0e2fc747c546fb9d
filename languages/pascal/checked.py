"""The checked program: every name resolved, every expression typed, every conversion explicit.

The standard procedures have become assignments and calls of the run-time system's services.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

from languages.pascal.types import Field, Type
from runtime.cards import Card

Cards: TypeAlias = tuple[Card, ...]


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    owner: "Routine | None"
    """None for `input` and `output`."""
    by_reference: bool = False
    hidden: bool = False
    """Made by the checker, to keep a loop's limit or the record of a `with`."""


@dataclass(eq=False)
class Signature:
    parameters: "list[Variable | Formal]"
    result: Type | None
    unlisted: bool = False
    """A parameter declared as Jensen and Wirth did, which says nothing of its own parameters."""


@dataclass(eq=False)
class Formal:
    """A procedure or function that is a parameter."""

    name: str
    signature: Signature
    owner: "Routine"


@dataclass(eq=False)
class Routine:
    """A procedure, a function or the main program."""

    name: str
    parent: "Routine | None"
    signature: Signature = field(default_factory=lambda: Signature([], None))
    result: Variable | None = None
    variables: list[Variable] = field(default_factory=list)
    body: "Statements" = ()
    first: Cards = ()
    last: Cards = ()
    callees: "set[Routine]" = field(default_factory=set)
    calls_formals: bool = False
    is_passed: bool = False
    is_jumped_into: bool = False
    """Whether a `goto` in an inner routine comes to one of its labels."""


@dataclass(eq=False)
class Label:
    number: int
    owner: Routine


@dataclass(eq=False)
class Expression:
    type: Type
    calls: bool = field(default=False, init=False)
    """Whether evaluating it calls one of the program's routines."""
    height: int = field(default=0, init=False)

    def _take_after(self, *parts: "Expression") -> None:
        for part in parts:
            self.calls |= part.calls
            self.height = max(self.height, part.height + 1)


@dataclass(eq=False)
class Constant(Expression):
    word: int
    text: str = ""


@dataclass(eq=False)
class String(Expression):
    text: str


@dataclass(eq=False)
class Access(Expression):
    """A variable, or a part of one."""


@dataclass(eq=False)
class Whole(Access):
    variable: Variable


@dataclass(eq=False)
class Element(Access):
    array: Access
    subscript: Expression
    checked: bool = True

    def __post_init__(self) -> None:
        self._take_after(self.array, self.subscript)


@dataclass(eq=False)
class Selection(Access):
    record: Access
    field: Field

    def __post_init__(self) -> None:
        self._take_after(self.record)


@dataclass(eq=False)
class Referent(Access):
    """What a pointer points to, or the buffer variable of a file."""

    source: Expression

    def __post_init__(self) -> None:
        self._take_after(self.source)


@dataclass(eq=False)
class Address(Expression):
    of: Access | String

    def __post_init__(self) -> None:
        self._take_after(self.of)


@dataclass(eq=False)
class Closure(Expression):
    """A routine as an argument."""

    routine: Routine | Formal


@dataclass(eq=False)
class Composite(Expression):
    operands: tuple[Expression, ...]

    def __post_init__(self) -> None:
        self._take_after(*self.operands)


@dataclass(eq=False)
class Operation(Composite):
    name: str
    """An operator, a standard function, `negate`, `float` or `unsigned`."""


@dataclass(eq=False)
class Service(Composite):
    name: str


@dataclass(eq=False)
class Text(Expression):
    """The number by which the run-time system knows a string that is only written."""

    text: str


@dataclass(eq=False)
class SetConstructor(Composite):
    ranges: tuple[bool, ...]
    """For each member, whether it takes two operands."""


@dataclass(eq=False)
class Call(Composite):
    routine: Routine | Formal
    parameters: list[Variable | Formal]

    def __post_init__(self) -> None:
        self.calls = True


@dataclass(eq=False)
class Assign:
    target: Access
    value: Expression


@dataclass(eq=False)
class Bind:
    """Make a hidden variable stand for another from now on."""

    variable: Variable
    address: Address


@dataclass(eq=False)
class Move:
    """`pack` or `unpack`: copy bytes between two arrays, once `last` is found to be in bounds."""

    target: Access
    source: Access
    size: int
    last: Access


Action: TypeAlias = Assign | Bind | Move | Call | Service


@dataclass(eq=False)
class Simple:
    cards: Cards
    actions: tuple[Action, ...]


@dataclass(eq=False)
class Mark:
    cards: Cards
    label: Label


@dataclass(eq=False)
class Goto:
    cards: Cards
    label: Label


@dataclass(eq=False)
class Exit:
    cards: Cards


@dataclass(eq=False)
class Branch:
    cards: Cards
    condition: Expression
    body: "Statements"


@dataclass(eq=False)
class If:
    branches: tuple[Branch, ...]
    otherwise: "Statements"


@dataclass(eq=False)
class Case:
    cards: Cards
    selector: Expression
    arms: "tuple[tuple[tuple[int, ...], Statements], ...]"
    otherwise: "Statements"


@dataclass(eq=False)
class While(Branch):
    pass


@dataclass(eq=False)
class Repeat(Branch):
    """`cards` are those of the `until`."""

    opening: Cards


@dataclass(eq=False)
class For:
    cards: Cards
    variable: Whole
    start: Expression
    limit: Expression
    kept_limit: Whole | None
    """Where the limit is kept, unless it is a constant."""
    step: int
    body: "Statements"


Statement: TypeAlias = Simple | Mark | Goto | Exit | If | Case | While | Repeat | For
Statements: TypeAlias = tuple[Statement, ...]


@dataclass(eq=False)
class Program:
    routines: list[Routine]
    """The main program is the first."""
    largest_referent: int | None
    """The size of the largest type that a pointer can point to; None if there is no pointer."""
