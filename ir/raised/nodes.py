"""The expressions, statements and routines of the raised IR. docs/ir.md explains them.

Languages differ by the data in these nodes. Whatever reads them never asks for the language.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import field
from enum import Enum
from typing import Literal, NamedTuple, Protocol, TypeAlias

from ir import nodes as flat
from ir.builder import Builder
from ir.raised import types
from ir.raised.types import Expression as Expression
from ir.raised.types import node
from runtime import numbers
from runtime.cards import Card
from runtime.heap import Plan
from runtime.machine import Machine
from runtime.memory import Cell
from runtime.numbers import Function
from runtime.system import Arithmetic, Settings

# Places: the expressions that have an address.


@node
class Place(Expression):
    pass


class Passing(Enum):
    VALUE = "copied in"
    COPIED = "copied in, and back again on return"
    ADDRESS = "reached through its address"


@node
class Area:
    """Storage that several variables may name: a COMMON block, or an EQUIVALENCE group."""

    name: str | None
    """Empty for blank COMMON; None if it is not COMMON."""
    address: int
    size: int


@node
class Variable(Place):
    """Each use of a variable is this same object."""

    name: str
    owner: Routine | None
    address: int
    """An offset in the frame, if the owner is stacked."""
    passing: Passing | None = None
    """For a parameter, or for what `Bind` sets. With ADDRESS, `address` holds the address."""
    area: Area | None = None
    is_hidden: bool = False
    """The compiler made it, and the author does not know it."""
    is_changed: bool = True
    """False promises that neither its routine nor any that it calls stores into it by name."""
    is_exposed: bool = False
    """The system knows its address, as for NAMELIST, and may use it in any service."""


@node
class Text(Place):
    """A constant array: a string, a Hollerith argument or a format."""

    words: tuple[int, ...]
    """Its cells, from the first element on."""
    text: str
    name: str = field(default="", kw_only=True)
    """That of the constant, if the author gave it one."""


class Bounds(Enum):
    """What a subscript outside its bounds does."""

    IGNORED = "it reaches whatever lies there, and a strict run warns"
    UNSIGNED = "the same, but its sign is dropped first"
    CHECKED = "it is a fault, raised by `Program.check_subscript`"


@node
class Element(Place):
    array: Place
    subscripts: tuple[Expression, ...]
    """One for each dimension."""
    bounds: Bounds = Bounds.IGNORED

    def __post_init__(self) -> None:
        self.calls = self.array.calls or _any_calls(self.subscripts)


@node
class Selection(Place):
    record: Place
    field: types.Field

    def __post_init__(self) -> None:
        self.calls = self.record.calls


@node
class Referent(Place):
    """What a pointer points to, or the buffer of a file."""

    source: Expression

    def __post_init__(self) -> None:
        self.calls = self.source.calls


# Values.


@node
class Constant(Expression):
    word: int
    text: str = ""
    """The author's spelling, where the word alone would tell a reader nothing."""
    name: str = field(default="", kw_only=True)
    """If the author defined it as a constant. Routines may each have their own of one name."""


@node
class Phrase(Constant):
    """The number by which the system knows a string. Its text is the string itself."""


@node
class Code(Constant):
    """A number that means something to the system. Its text is a name, such as FORMAT_10."""

    scope: str = ""
    """The routine, where each has its own code of this name."""


class Operator(Enum):
    """With `runtime.numbers.Function`, which has the power, the remainder and the library.

    The operands of one operation have one type, since conversions are explicit. The exceptions:
    ordinals of any size mix; an exponent may be an integer; a real may meet a complex number.
    """

    ADD = "+"
    SUBTRACT = "-"
    MULTIPLY = "*"
    """On sets, these three are union, difference and intersection."""
    DIVIDE = "/"
    """Of integers, it cuts toward zero."""
    NEGATE = "negate"
    ABSOLUTE = "abs"
    EXCESS = "dim"
    MAXIMUM = "max"
    MINIMUM = "min"
    EQUAL = "=="
    UNEQUAL = "!="
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="
    IN = "in"
    NOT = "not"
    AND = "and"
    OR = "or"
    BIT_NOT = "~"
    BIT_AND = "&"
    BIT_OR = "|"
    BIT_XOR = "^"
    SHIFT_LEFT = "<<"
    SHIFT_RIGHT = ">>"
    CONVERT = "convert"
    """To the operation's type, cutting toward zero. It makes a mere value of a place, too."""
    REINTERPRET = "reinterpret"
    """The same word, taken for the operation's type."""
    COMPLEX = "complex"
    IMAGINARY = "imaginary"
    CONJUGATE = "conjugate"


@node
class Operation(Expression):
    """A long sum nests to the left, thousands deep: follow that side with a loop."""

    operator: Operator | Function
    operands: tuple[Expression, ...]
    from_right: bool = False
    """The machine did `b + a` or `-b + a`. That shows only in the sign of a zero sum."""

    def __post_init__(self) -> None:
        self.calls = _any_calls(self.operands) or self.is_loop

    @property
    def is_loop(self) -> bool:
        """A complex number is raised to an integer power by a loop, which counts as a call."""
        return (
            self.operator is Function.POWER
            and isinstance(self.type, types.Complex)
            and isinstance(self.operands[1].type, types.Integer)
        )


@node
class Primitive(Expression):
    """An operation of the run-time on words, for what no operator says."""

    operation: numbers.Operation
    operands: tuple[Expression, ...]

    def __post_init__(self) -> None:
        self.calls = _any_calls(self.operands)


@node
class Members(Expression):
    """A set, given by its members."""

    operands: tuple[Expression, ...]
    ranges: tuple[bool, ...]
    """For each member, whether it is a range, and so takes two operands."""

    def __post_init__(self) -> None:
        self.calls = _any_calls(self.operands)


@node
class New(Expression):
    """A pointer to a new variable in the heap. Only an `Assign` has it, as its whole value."""


@node
class Service(Expression):
    """A call of a method of the job's `System`."""

    name: str
    operands: tuple[Expression, ...] = ()

    def __post_init__(self) -> None:
        self.calls = _any_calls(self.operands)


@node
class Address(Expression):
    """For a service, which may then read the place or store into it."""

    place: Place

    def __post_init__(self) -> None:
        self.calls = self.place.calls


@node
class Span(Expression):
    """The cells from one place to another, up or down. Only the subject of an `Item` is one.

    Its request has the `Address` of each end.
    """

    first: Place
    last: Place


@node
class Count(Expression):
    """How many cells an array has at present. A complex element is two."""

    array: Variable


@node
class LabelValue(Expression):
    label: Label


@node
class RoutineValue(Expression):
    entry: Entry


@node
class Call(Expression):
    """The caller may be wrong about the count and the types. Nothing is then converted."""

    callee: Entry | Expression
    arguments: tuple[Expression, ...]
    """One that is not a place is passed in storage of its own, if an address is needed."""
    exits: tuple[Label, ...] = ()
    """Where `Return` with an exit of 1, 2 and so on leads. Only a `Perform` has any."""
    parameters: Sequence[Variable] = ()
    """With the stack's linkage, what a callee that is no `Entry` is taken to have."""

    def __post_init__(self) -> None:
        self.calls = True


@node
class After(Expression):
    """Statements in the midst of an expression, and then its value."""

    body: Body
    value: Expression

    def __post_init__(self) -> None:
        self.calls = True


class Flattening(Protocol):
    """What an `Escape` is given. It may pass on any node, with calls or without."""

    @property
    def builder(self) -> Builder: ...

    def word(self, expression: Expression) -> flat.Expr: ...

    def address(self, place: Place) -> flat.Expr: ...

    def return_cell(self, routine: Routine) -> flat.Expr: ...


@node
class Escape(Expression):
    """Flat instructions, for what only one language has. No plain Python can be made of it."""

    reason: str
    """For the user: "SAVE RETURN"."""
    emit: Callable[[Flattening], flat.Expr | None]

    def __post_init__(self) -> None:
        self.calls = True


def _any_calls(operands: Sequence[Expression]) -> bool:
    for operand in operands:  # noqa: SIM110 - a generator would take thrice as long
        if operand.calls:
            return True
    return False


# Statements. A jump may enter or leave any of them.


@node
class Origin:
    """A statement of the source. The nodes that were made of it share this one object."""

    cards: tuple[Card, ...]
    resumed: bool = False
    """A later part of the statement, which a trace does not show again."""
    comments: tuple[str, ...] = ()
    """The author's, that stand before it: one for each line."""


@node
class Label:
    name: str
    owner: Routine


@node
class Statement:
    """As it is, it does nothing, and a trace shows its card."""

    at: Origin


Body: TypeAlias = Sequence[Statement]


@node
class Mark(Statement):
    label: Label


@node
class Assign(Statement):
    """The two have one type. Arrays, records and sets are copied whole."""

    target: Place
    value: Expression


@node
class Bind(Statement):
    """From now on the variable stands for the place, as in a `with`."""

    variable: Variable
    place: Place


@node
class Perform(Statement):
    """Evaluate for the effect."""

    action: Expression


@node
class Dispose(Statement):
    """Give a variable back to the heap. A pointer that is nil or stale is let pass."""

    pointer: Expression


@node
class Branch(Statement):
    """One arm of an `If`."""

    condition: Expression
    body: Body


@node
class If(Statement):
    branches: Sequence[Branch]
    otherwise: Body = ()


@node
class Case(Statement):
    selector: Expression
    arms: Sequence[tuple[tuple[int, ...], Body]]
    otherwise: Body = ()


@node
class While(Statement):
    condition: Expression
    body: Body


@node
class Repeat(Statement):
    body: Body
    end: Origin
    until: Expression


class Counting(NamedTuple):
    """How a dialect's loops count."""

    tests: Literal["last", "first", "first and last"]
    """With "last" there is always one turn. The other two differ only in the steps counted."""
    rereads: Literal["nothing", "variables", "everything"]
    """Which limits and steps are evaluated again at each turn, and so may change."""
    wraps: bool = False
    """The test is of what was stored, so a loop up to the largest integer never ends."""
    keeps_last: bool = False
    """The variable is left at the last value used, and not a step beyond."""


@node
class For(Statement):
    variable: Variable
    first: Expression
    last: Expression
    step: Expression
    body: Body
    counting: Counting
    descends: bool = False
    """The step is negative, and the loop goes on while the variable is at least `last`."""


@node
class ForEach(Statement):
    """Each value is evaluated when its turn comes."""

    variable: Place
    values: Sequence[Expression]
    body: Body


@node
class Break(Statement):
    """Leave the innermost loop."""


@node
class Jump(Statement):
    """The label may be one of an enclosing routine."""

    label: Label


@node
class SignJump(Statement):
    value: Expression
    labels: tuple[Label, Label, Label]
    """For negative, zero and positive."""
    zero_on_overflow: bool = False
    """An integer difference that overflows counts as zero."""


@node
class IndexedJump(Statement):
    """Go to the first label for 1, and so on. Any other number goes on to the next statement."""

    selector: Expression
    labels: tuple[Label, ...]


@node
class JumpTo(Statement):
    """Go to the label of a `LabelValue` that was stored. Any other word is a fault."""

    target: Expression


@node
class Item(Statement):
    """One item of a list. The request has the subject, or its `Address`, among its operands.

    A complex operand makes one request for each part. A request that has a value stores it in the
    subject.
    """

    subject: Expression
    request: Service


@node
class Transfer(Statement):
    """A whole statement of input or output."""

    reading: bool
    begin: Service | None
    items: Body
    """`Item`s, and the loops round them."""
    end: Service | None
    exits: tuple[tuple[int, Label], ...] = ()
    """Any of its requests may answer with one of these statuses, in place of 0."""
    diverts: bool = False
    """Any of its requests may answer with a label's value, in place of 0."""


@node
class Enter(Statement):
    """Where an entry's calls arrive. Control that runs into it passes over it."""

    entry: Entry


@node
class Return(Statement):
    value: Expression | None = None
    """Stored in the result first."""
    exit: Expression | None = None


@node
class Stop(Statement):
    pass


@node
class Define(Statement):
    """The code of an inner routine lies here, and control passes over it."""

    routine: Routine


# Routines and programs.


@node
class Entry:
    name: str
    routine: Routine
    parameters: Sequence[Variable] = ()
    result: Variable | None = None
    """The results of one routine's entries have one address."""


@node
class Routine:
    """Control never runs off the end of its body. One with no entry only declares variables."""

    name: str
    parent: Routine | None = None
    """The routine whose variables it may use too."""
    entries: list[Entry] = field(default_factory=list)
    variables: list[Variable] = field(default_factory=list)
    """All that it declares, with its parameters and results."""
    body: list[Statement] = field(default_factory=list)
    comments: tuple[str, ...] = ()
    """The author's opening ones."""
    remarks: list[tuple[tuple[str, ...], tuple[str, ...]]] = field(default_factory=list)
    """Names of constants, types or variables that it declares, and the comments on them."""
    has_exits: bool = False
    is_library: bool = False
    """Stands for a library routine that is passed as an argument, and is called in no other way."""
    is_stacked: bool = False
    """Each call has a frame of its own. This and the rest are for the stack's linkage."""
    keeps_variables: bool = True
    """They last from one call to the next. If not, they lie in the order of `variables`."""
    frame_size: int = 0
    """To the end of its variables. `FRAME_HEADER` bytes come first, and then any result."""
    needs_stack: bool = False
    """It is stacked, or may come to call a routine that is."""
    is_jumped_into: bool = False
    """An inner routine has a `Jump` to one of its labels."""


FRAME_HEADER = 8


class Initial(NamedTuple):
    """What a variable holds at the start, `repeat` times over. Later ones win."""

    variable: Variable
    first: int
    """How many elements come before, in the order of storage."""
    words: tuple[int | LabelValue | RoutineValue, ...]
    repeat: int = 1


class Evaluation(NamedTuple):
    """The order of a dialect's expressions, as far as a call can tell it."""

    keeps: Literal["values", "addresses", "results"]
    """Of the operands before a call: all; or those that were computed, and where elements lie;
    or only those that were computed. The rest are fetched after the call."""
    connectives: Literal["both", "calls", "as needed"]
    """What is evaluated of the second operand of AND and OR, when the first settles it."""
    right_to_left: bool = False


@node
class Program:
    machine: Machine
    arithmetic: Arithmetic
    link: Cell
    """Holds an address, or the value of a label."""
    evaluation: Evaluation
    routines: Sequence[Routine]
    """Each comes after its parent. Their code lies in this order, but for `Define`."""
    main: Entry | None
    """None for a file of routines."""
    cards: Sequence[Card]
    settings: Settings
    storage_size: int
    """The bytes that the variables take. The flattener's own cells go above."""
    initials: Sequence[Initial] = ()
    linkage: Literal["static", "direct", "stack"] = "static"
    """With the stack's, routines nest and may be recursive, and each has one entry.

    The direct is static, but all its arguments are addresses, and all values come back in one cell.
    """
    brackets: str = "()"
    """Round subscripts, where a debugger names an element."""
    least_stack: int = 0
    """In bytes. The stack is larger if the frames are large."""
    heap: Plan | None = None
    check_subscript: numbers.Operation | None = None
    """Takes a subscript and its bounds, and gives the number of elements before it."""
    check_members: numbers.Operation | None = None
    """Takes a range of members that is put in a set, and the range for which there is room."""
    check_pointer: numbers.Operation | None = None
    """Takes a pointer that is being followed, and gives it back."""
