"""The syntax tree. `at` is an offset into the statement's text, which has no blanks."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from ir.diagnostics import Position
from languages.mad.cards import Source
from runtime.ibm704.characters import encode
from runtime.ibm704.results import Style
from runtime.ibm704.words import Mode, signed


class Constant(NamedTuple):
    at: int
    text: str
    word: int
    mode: Mode


class String(NamedTuple):
    at: int
    text: str


class Variable(NamedTuple):
    """A label is one too."""

    at: int
    name: str
    subscripts: tuple["Node", ...] = ()


class Function(NamedTuple):
    at: int
    name: str
    """With its point."""


class Call(NamedTuple):
    at: int
    function: Function | Variable
    arguments: tuple["Node", ...]


class Unary(NamedTuple):
    at: int
    operator: str
    operand: "Node"


class Step(NamedTuple):
    at: int
    operator: str
    operand: "Node"


class Chain(NamedTuple):
    """Operators of one precedence, which group from the left."""

    at: int
    first: "Node"
    steps: tuple[Step, ...]


class Block(NamedTuple):
    at: int
    first: "Node"
    last: "Node"


class Assignment(NamedTuple):
    at: int
    target: Variable
    value: "Node"


class Loop(NamedTuple):
    """`(I = 1, 1, I.G.N, body)`, as a statement or in a list. In THROUGH it has no body."""

    at: int
    start: Assignment
    step: "Node"
    until: "Node"
    body: tuple["Node", ...] = ()


class Accumulation(NamedTuple):
    """`(S = 0, I = 1, 1, I.G.N, S + I)`. The loop's body is all assignments."""

    at: int
    variable: Variable
    start: Assignment | None
    """None in `(S, I = 1, ...)`, which takes S as it is."""
    loop: Loop


class Pair(NamedTuple):
    """The two words of an element that VECTOR VALUES gives a variable of double storage."""

    at: int
    first: "Node"
    second: "Node"


Node: TypeAlias = (
    Constant | String | Variable | Function | Call | Unary | Chain
    | Block | Assignment | Loop | Accumulation | Pair
)  # fmt: skip


class Command(NamedTuple):
    """A statement that is a keyword alone, named as its terminal is."""

    keyword: str


class Transfer(NamedTuple):
    target: Node


class Whenever(NamedTuple):
    condition: Node
    then: "Body"


class Branch(NamedTuple):
    """WHENEVER, OR_WHENEVER, OTHERWISE or END_OF_CONDITIONAL."""

    keyword: str
    condition: Node | None


class Through(NamedTuple):
    end: Variable
    loop: Loop


class ThroughValues(NamedTuple):
    end: Variable
    assignments: tuple[Assignment, ...]


class FunctionHead(NamedTuple):
    external: bool
    entry: Function | None
    dummies: tuple[Variable | Function, ...]
    value: Node | None
    """Of a function that is defined in this one statement."""


class Entry(NamedTuple):
    function: Function


class Return(NamedTuple):
    value: Node | None


class Pause(NamedTuple):
    number: int


class SetList(NamedTuple):
    vector: Variable
    limit: Node | None


class Pushdown(NamedTuple):
    saving: bool
    items: tuple[Node, ...]


class InputOutput(NamedTuple):
    service: str
    reading: bool
    tape: Node | None
    format: Node | None
    items: tuple[Node, ...]


class TapeMotion(NamedTuple):
    service: str | None
    """None for a density, which changes nothing here."""
    tape: Node
    at_load_point: Variable | None


class ReadData(NamedTuple):
    service: str


class PrintResults(NamedTuple):
    style: Style
    items: tuple[Node, ...]


class PrintComment(NamedTuple):
    text: String


class Declare(NamedTuple):
    keyword: str
    mode: Mode | None
    names: tuple[Variable | Function, ...]
    """Subscripts here are dimensions. Names dimensioned together have the very same ones."""


class NormalMode(NamedTuple):
    mode: Mode


class VectorValues(NamedTuple):
    first: Variable
    last: Variable | None
    values: tuple[Node, ...]


class Equivalence(NamedTuple):
    groups: tuple[tuple[Variable, ...], ...]


class SymbolTable(NamedTuple):
    vector: Variable
    full: bool


class DoubleStorage(NamedTuple):
    modes: tuple[Mode, ...]


class Directive(NamedTuple):
    """A statement that is over and done with once it has been parsed."""


class Faulty(NamedTuple):
    """A statement that could not be parsed, and has been reported."""


Declaration: TypeAlias = (
    Declare | NormalMode | VectorValues | Equivalence | SymbolTable | DoubleStorage | Directive
)

Body: TypeAlias = (
    Assignment | Call | Loop | Command | Transfer | Whenever | Branch | Through | ThroughValues
    | FunctionHead | Entry | Return | Pause | SetList | Pushdown | InputOutput | TapeMotion
    | ReadData | PrintResults | PrintComment | Declaration | Faulty
)  # fmt: skip

Role: TypeAlias = Literal["used", "set", "input", "passed", "declared"]


class Mention(NamedTuple):
    node: Variable | Function
    role: Role


class Tag(NamedTuple):
    """What a label field holds. `L` is the same as `L(0)`."""

    name: str
    subscript: int = 0

    def __str__(self) -> str:
        return f"{self.name}({self.subscript})" if self.subscript else self.name


class Statement(NamedTuple):
    source: Source
    tag: Tag | None
    body: Body
    mentions: tuple[Mention, ...] = ()

    @property
    def action(self) -> Body:
        """What it does, if a condition before its comma holds."""
        return self.body.then if isinstance(self.body, Whenever) else self.body

    def position(self, node: Node | Step) -> Position:
        match node:
            case Variable() | Function():
                width = len(node.name)
            case Constant():
                width = len(node.text)
            case String():
                width = len(node.text) + 2
            case Unary() | Step():
                width = len(node.operator)
            case _:
                width = 1
        return self.source.position(node.at, width)


def walk(root: Node | Body) -> Iterator[tuple[object, int]]:
    """Everything in a tree that has parts, with its depth."""
    pending: list[tuple[tuple[object, ...], int]] = [(root, 0)]
    while pending:
        node, depth = pending.pop()
        yield node, depth
        depth += type(node) not in (tuple, Step)
        pending.extend([(part, depth) for part in node if isinstance(part, tuple)])


def integer_constant(node: Node) -> int | None:
    match node:
        case Constant(mode=Mode.INTEGER):
            return signed(node.word)
        case Unary(operator="+" | "-") if (value := integer_constant(node.operand)) is not None:
            return -value if node.operator == "-" else value
    return None


def word_of(node: Node) -> int | None:
    """Of a constant or a string of one word."""
    if isinstance(node, String):
        return encode(node.text)
    return node.word if isinstance(node, Constant) else None


def tag_of(label: Variable) -> Tag | None:
    """The label field that this refers to; None if its subscript is not one constant."""
    if not label.subscripts:
        return Tag(label.name)
    subscript = integer_constant(label.subscripts[0]) if len(label.subscripts) == 1 else None
    return None if subscript is None else Tag(label.name, subscript)
