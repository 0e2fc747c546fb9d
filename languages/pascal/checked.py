"""The checked program: every name resolved, every expression typed, every conversion explicit.

The standard procedures have become assignments and calls of the run-time system's services.
"""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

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
    """Made by the checker, as to keep the record of a `with`."""
    origin: int | None = None
    """The address at which the program has placed it."""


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


class Definition(NamedTuple):
    """Of constants, types or variables. It is kept for the sake of its comments."""

    names: tuple[str, ...]
    last_card: Card


@dataclass(eq=False)
class Routine:
    """A procedure or a function; or, with no parent, the main program or a module."""

    name: str
    parent: "Routine | None"
    signature: Signature = field(default_factory=lambda: Signature([], None))
    result: Variable | None = None
    variables: list[Variable] = field(default_factory=list)
    declarations: "list[Definition | Routine]" = field(default_factory=list)
    """In the order of the deck. An inner routine is listed where its block is."""
    prologue: "tuple[Action, ...]" = ()
    body: "Statements" = ()
    epilogue: "tuple[Action, ...]" = ()
    opening: Card | None = None
    """The last card whose comments speak of the routine as a whole."""
    first: Cards = ()
    last: Cards = ()
    callees: "set[Routine]" = field(default_factory=set)
    calls_formals: bool = False
    is_passed: bool = False
    is_jumped_into: bool = False
    """Whether a `goto` in an inner routine comes to one of its labels."""
    exit: "Label | None" = None
    """At its end, if an `exit` leads there."""
    definition: "Routine | None" = None
    """That of an external routine, which is then no part of the program itself."""
    refusal: str = ""
    """Why an external routine cannot be called."""


@dataclass(eq=False)
class Label:
    number: int | None
    """None for a routine's exit."""
    owner: Routine


@dataclass(eq=False)
class Expression:
    type: Type


@dataclass(eq=False)
class Constant(Expression):
    word: int
    text: str = ""
    name: str = ""


@dataclass(eq=False)
class String(Expression):
    text: str
    name: str = ""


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


@dataclass(eq=False)
class Selection(Access):
    record: Access
    field: Field


@dataclass(eq=False)
class Referent(Access):
    """What a pointer points to, or the buffer variable of a file."""

    source: Expression


@dataclass(eq=False)
class Closure(Expression):
    """A routine as an argument."""

    routine: Routine | Formal


@dataclass(eq=False)
class Composite(Expression):
    operands: tuple[Expression, ...]


@dataclass(eq=False)
class Operation(Composite):
    name: str
    """An operator, a standard function, `negate`, `float`, `unsigned`, `mask`;
    or `product` or `square`, where the library checks for overflow."""


@dataclass(eq=False)
class Service(Composite):
    """An operand that is no scalar is passed by its address."""

    name: str


@dataclass(eq=False)
class Address(Expression):
    """`@x`."""

    of: Access


@dataclass(eq=False)
class HeapService(Expression):
    """`mark` or `release`, which know how the heap lies in storage."""

    request: Service


@dataclass(eq=False)
class New(Expression):
    pass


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


@dataclass(eq=False)
class Assign:
    target: Access
    value: Expression


@dataclass(eq=False)
class Bind:
    """Make a hidden variable stand for another from now on."""

    variable: Variable
    place: Access


@dataclass(eq=False)
class Move:
    """`pack` or `unpack`: an assignment for each value of the counter, from 0."""

    counter: Whole
    count: int
    each: Assign


@dataclass(eq=False)
class Dispose:
    pointer: Expression


@dataclass(eq=False)
class Halt:
    pass


class Item(NamedTuple):
    subject: Expression
    request: Service
    is_stored: bool = False
    """Whether the request has a value, which goes to the subject."""


@dataclass(eq=False)
class Transfer:
    """A `read` or `write` of text."""

    reading: bool
    items: tuple[Item, ...]
    end: Service | None


Action: TypeAlias = Assign | Bind | Move | Dispose | Halt | Transfer | Call | Service | HeapService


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
    step: int
    body: "Statements"


Statement: TypeAlias = Simple | Mark | Goto | Exit | If | Case | While | Repeat | For
Statements: TypeAlias = tuple[Statement, ...]


@dataclass(eq=False)
class Program:
    routines: list[Routine]
    """Each comes after its parent. The main program is the first, if there is one."""
    has_main: bool
    comments: list[tuple[int, str]]
    """Each line of them, with its card's serial number."""
    largest_referent: int | None = None
    """The size of the largest type that a pointer can point to; None if there is no pointer."""
    modules: dict[Routine, list[Variable]] = field(default_factory=dict)
    """Their variables lie over those of the first routine, after the ones listed."""
