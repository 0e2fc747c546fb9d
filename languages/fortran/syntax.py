"""Statements as they are written, before any name has a meaning.

`at` is an offset in the statement's squeezed text; `Statement.position` finds its card and column.
"""

from typing import Any, NamedTuple, TypeAlias

from ir.diagnostics import Position, SourceError
from languages.fortran.cards import Source
from languages.fortran.squeezing import Squeezed


class Name(NamedTuple):
    text: str
    at: int


class Label(NamedTuple):
    number: int
    at: int


class Constant(NamedTuple):
    form: str
    """INTEGER, REAL, COMPLEX, TRUTH, TEXT or NAME; DEVICE, a unit left unsaid; or INDICATOR."""
    text: str
    at: int


class Reference(NamedTuple):
    """An array element or a function's value."""

    name: Name
    arguments: tuple["Expression", ...]
    at: int


class Unary(NamedTuple):
    operator: str
    """A sign, .NOT., or ( for an operand in parentheses."""
    operand: "Expression"
    at: int


class Chain(NamedTuple):
    """Operands of one precedence, taken from the left. A long sum is therefore not a deep tree."""

    operands: tuple["Expression", ...]
    operators: tuple[Name, ...]
    at: int
    is_grouped: bool = False
    """Whether it stands in parentheses."""


class Substring(NamedTuple):
    parent: Name | Reference
    first: "Expression | None"
    last: "Expression | None"
    at: int


Expression: TypeAlias = Name | Constant | Reference | Unary | Chain | Substring
Designator: TypeAlias = Name | Reference | Substring


class ImpliedDo(NamedTuple):
    items: tuple["Item", ...]
    variable: Name | None
    """None for a list that is merely in parentheses."""
    limits: tuple[Expression, ...]


Item: TypeAlias = Expression | ImpliedDo


class TypeName(NamedTuple):
    family: str
    length: "int | Expression | None"
    """Only CHARACTER's may be an expression, or the name *."""
    at: int


class Dummy(NamedTuple):
    name: Name
    by_location: bool


class Heading(NamedTuple):
    keyword: str
    """PROGRAM, SUBROUTINE, FUNCTION, ENTRY or BLOCKDATA."""
    name: Name
    dummies: tuple[Dummy, ...] = ()
    """Without the asterisks, which only hold places for labels."""
    type: TypeName | None = None
    files: str = ""
    """Those on Control Data's PROGRAM card."""


class Implicit(NamedTuple):
    ranges: tuple[tuple[TypeName, Name, Name], ...]


class Value(NamedTuple):
    repeat: int | Name
    constant: Constant


class BothBounds(NamedTuple):
    lower: Expression
    upper: Expression


class Declarator(NamedTuple):
    name: Name
    bounds: tuple[Expression | BothBounds, ...] = ()
    type: TypeName | None = None
    values: tuple[Value, ...] = ()
    block: Name | None = None
    """In COMMON; blank COMMON has an empty name."""


class Declaration(NamedTuple):
    """A type statement, DIMENSION or COMMON."""

    declarators: tuple[Declarator, ...]


class Equivalence(NamedTuple):
    groups: tuple[tuple[Designator, ...], ...]


class External(NamedTuple):
    names: tuple[Name, ...]


class Parameter(NamedTuple):
    """With no definitions it stands for a statement that changes nothing here, such as SAVE."""

    definitions: tuple[tuple[Name, Expression], ...] = ()


class Data(NamedTuple):
    sets: tuple[tuple[tuple[Item, ...], tuple[Value, ...]], ...]


class Namelist(NamedTuple):
    groups: tuple[tuple[Name, ...], ...]
    """Each is the group's name, then its members."""


class File(NamedTuple):
    unit: Label
    records: Label
    size: Label
    form: Name
    variable: Name


class DefineFile(NamedTuple):
    files: tuple[File, ...]


class Format(NamedTuple):
    text: str


class Assignment(NamedTuple):
    target: Designator
    value: Expression
    others: tuple[Designator, ...] = ()
    """The targets to the left of that one."""


class Assign(NamedTuple):
    label: Label
    variable: Name


class GoTo(NamedTuple):
    label: Label


class ComputedGoTo(NamedTuple):
    labels: tuple[Label, ...]
    selector: Expression


class AssignedGoTo(NamedTuple):
    variable: Name
    labels: tuple[Label, ...]


class ArithmeticIf(NamedTuple):
    value: Expression
    labels: tuple[Label, ...]
    """If there are two, the first is for what is true or not zero."""


class LogicalIf(NamedTuple):
    condition: Expression
    body: Any
    """A `Body`."""


class Do(NamedTuple):
    last: Label
    variable: Name
    limits: tuple[Expression, ...]


class Block(NamedTuple):
    """A statement that opens, divides, leaves or closes a block."""

    keyword: str
    operands: tuple[Expression, ...] = ()
    name: Name | None = None
    last: Label | None = None


class Simple(NamedTuple):
    keyword: str
    """CONTINUE, STOP, PAUSE or END."""
    message: str | None = None


class Call(NamedTuple):
    name: Name
    arguments: tuple[Expression | Label, ...]


class Return(NamedTuple):
    selector: Expression | None


class Transfer(NamedTuple):
    reading: bool
    unit: Expression
    record: Expression | None
    format: Expression | None
    exits: dict[str, Label]
    items: tuple[Item, ...]
    status: Expression | None = None
    """IOSTAT=."""
    coded_length: Expression | None = None
    """Of ENCODE's or DECODE's records. The unit is then the storage that holds them."""


class Positioning(NamedTuple):
    keyword: str
    """REWIND, BACKSPACE, ENDFILE, FIND, OPEN or CLOSE."""
    operands: tuple[Expression, ...]
    options: tuple[tuple[str, Expression], ...] = ()
    error_exit: Label | None = None


class Broken(NamedTuple):
    """A statement that could not be read. Its fault has been reported."""

    text: str


Specification: TypeAlias = (
    Implicit | Declaration | Equivalence | External | Data | Namelist | Parameter
)
Executable: TypeAlias = (
    Assignment
    | Assign
    | GoTo
    | ComputedGoTo
    | AssignedGoTo
    | ArithmeticIf
    | LogicalIf
    | Do
    | Block
    | Simple
    | Call
    | Return
    | Transfer
    | Positioning
)
Body: TypeAlias = Heading | Specification | DefineFile | Format | Executable | Broken


class Statement(NamedTuple):
    source: Source
    squeezed: Squeezed
    body: Body

    @property
    def is_end(self) -> bool:
        return isinstance(self.body, Simple) and self.body.keyword == "END"

    def position(self, node: Expression | Label | TypeName | None = None) -> Position:
        """Of a part of the statement, or of its beginning."""
        word = node.name if isinstance(node, Reference) else node
        width = 1
        if isinstance(word, Name | Label) or (isinstance(word, Constant) and word.form != "TEXT"):
            width = max(len(str(word.number) if isinstance(word, Label) else word.text), 1)
        offset = node.at if node else 0
        first = self.squeezed.origin(offset)
        return self.source.position(first, self.squeezed.origin(offset + width - 1) - first + 1)

    def error(
        self,
        message: str,
        node: Expression | Label | TypeName | None = None,
        mend: str | None = None,
    ) -> SourceError:
        return SourceError(message, self.position(node), mend)
