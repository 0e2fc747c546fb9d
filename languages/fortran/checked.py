"""The checked program: typed expressions, and statements as lists of actions."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from languages.fortran.extensions import Extension
from languages.fortran.symbols import Formula, Mention, Symbol
from languages.fortran.syntax import Statement
from languages.fortran.types import Type
from languages.fortran.uses import Uses
from runtime.numbers import Operation


class Constant(NamedTuple):
    type: Type
    words: tuple[int, ...]
    text: str


class Variable(NamedTuple):
    """With no subscripts, a scalar; in a list of arguments or items, also a whole array."""

    type: Type
    symbol: Symbol
    subscripts: tuple["Expression", ...] = ()

    @property
    def is_array(self) -> bool:
        return bool(self.symbol.bounds) and not self.subscripts


class Chain(NamedTuple):
    """Arithmetic or logical operations, done from the left, each in its own operands' type."""

    type: Type
    operands: tuple["Expression", ...]
    operators: tuple[str, ...]


class Function(NamedTuple):
    """What is done in line: a library function, a sign, .NOT., or a conversion to `type`."""

    type: Type
    action: str | Operation
    arguments: tuple["Expression", ...]


class Invocation(NamedTuple):
    """The value of one of the program's own functions."""

    type: Type
    call: "Call"


class Answer(NamedTuple):
    """What a service of the machine's `System` gives."""

    type: Type
    request: "Request"


class After(NamedTuple):
    """A value that needs actions first."""

    type: Type
    actions: "list[Action]"
    value: "Expression"


class Text(NamedTuple):
    """Characters in storage. `start` is evaluated before `length`, and may have them put there."""

    type: Type
    base: "Variable | Literal"
    start: "Expression"
    length: "Expression"


Expression: TypeAlias = Constant | Variable | Chain | Function | Invocation | Answer | After | Text


def is_long_by_digits(value: Expression) -> bool:
    """Whether a value is REAL*8 only for a constant like 3.14159265, which few meant to be so."""
    if isinstance(value, Constant):
        return value.type.is_long and "D" not in value.text
    if not isinstance(value, Chain | Function) or not value.type.is_long:
        return False
    operands = value.operands if isinstance(value, Chain) else value.arguments
    long = [each for each in operands if each.type.is_long]
    plain = isinstance(value, Chain) or value.action in ("neg", "widen")
    return plain and all(map(is_long_by_digits, long))


class Literal(NamedTuple):
    """Text as an argument."""

    text: str


class ProcedureName(NamedTuple):
    """A subprogram or library function as an argument."""

    name: str


Argument: TypeAlias = Expression | Literal | ProcedureName


class Procedure:
    """Something that can be called: a subprogram, one of its entries, or a statement function."""

    def __init__(
        self, heading: Mention, dummies: list[Symbol], result: Symbol | None, unit: "Unit | None"
    ) -> None:
        self.name = heading.name.text
        self.heading = heading
        self.dummies = dummies
        self.result = result
        self.unit = unit
        """None for a statement function."""
        self.hidden: list[Symbol] = []
        """After the dummies: the lengths of CHARACTER ones, then a CHARACTER result's place."""
        self.value: Expression | None = None
        """That of a statement function."""


class Assignment(NamedTuple):
    target: Variable | Text
    """Text only of one character."""
    value: Expression


class Assign(NamedTuple):
    label: int
    target: Variable


class GoTo(NamedTuple):
    label: int


class Mark(NamedTuple):
    """A label of the compiler's own."""

    label: int


class ComputedGoTo(NamedTuple):
    labels: Sequence[int]
    selector: Expression


class AssignedGoTo(NamedTuple):
    variable: Variable


class ArithmeticIf(NamedTuple):
    value: Expression
    labels: tuple[int, ...]


class Conditional(NamedTuple):
    condition: Expression
    actions: list["Action"]


class Loop(NamedTuple):
    """Begins a DO or an implied DO, whose range goes on to an `EndBlock`."""

    variable: Variable
    first: Expression
    last: Expression
    step: Expression


class BeginWhile(NamedTuple):
    condition: Expression


class BeginBranch(NamedTuple):
    condition: Expression | None
    """None for ELSE."""
    follows: bool = False
    """It ends the branch before, and belongs to the same IF."""


class EndBlock(NamedTuple):
    """Of a loop or of the last branch."""


class Break(NamedTuple):
    pass


class Call(NamedTuple):
    callee: Procedure | Symbol
    """A symbol is a dummy that stands for a subprogram, or else one that is missing."""
    arguments: tuple[Argument, ...]
    result: Type | None = None
    labels: tuple[int, ...] = ()
    hidden: tuple[Expression, ...] = ()
    """For the callee's `hidden`."""


class Enter(NamedTuple):
    procedure: Procedure


class Return(NamedTuple):
    selector: Expression | None


class Stop(NamedTuple):
    pass


class Address(NamedTuple):
    variable: Variable | Literal | Text


class Count(NamedTuple):
    """How many words an array holds; a complex element is two."""

    symbol: Symbol


class Code(NamedTuple):
    """A number that means something to the run-time system, with a name for people."""

    name: str
    value: int


Operand: TypeAlias = Expression | Address | Count | Code


class Request(NamedTuple):
    """A call on a service of the machine's `System`."""

    service: str
    operands: tuple[Operand, ...] = ()


class Item(NamedTuple):
    subject: Expression
    request: Request


class Transfer(NamedTuple):
    reading: bool
    begin: Request
    items: list["Action"]
    end: Request | None
    exits: tuple[int | None, int | None]
    """The labels of END= and ERR=."""


Action: TypeAlias = (
    Assignment
    | Assign
    | GoTo
    | ComputedGoTo
    | AssignedGoTo
    | ArithmeticIf
    | Conditional
    | Loop
    | BeginWhile
    | BeginBranch
    | EndBlock
    | Break
    | Mark
    | Call
    | Enter
    | Return
    | Stop
    | Request
    | Item
    | Transfer
)


class Step(NamedTuple):
    statement: Statement
    actions: list[Action]
    label: int | None = None
    resumed: bool = False
    """The end of a DO's range, which belongs to the DO statement."""


class Initial(NamedTuple):
    """Initial values from one element of a variable on, `repeat` times over."""

    symbol: Symbol
    element: int
    words: tuple[int, ...]
    repeat: int


class Overlay(NamedTuple):
    """One item of an EQUIVALENCE group."""

    symbol: Symbol
    element: int
    mention: Mention


class Unit:
    """A main program, a subprogram or BLOCK DATA."""

    def __init__(self, keyword: str, name: str, statements: list[Statement]) -> None:
        self.keyword = keyword
        self.name = name
        self.statements = statements
        self.implicit: dict[str, Type] = {}
        self.implicit_lengths: dict[str, int] = {}
        self.integers: dict[str, int] = {}
        """The values of the PARAMETERs that are integers."""
        self.constants: dict[str, Expression] = {}
        """Those of all its PARAMETERs."""
        self.formulas: dict[Formula, Expression] = {}
        self.on_entry: list[Action] = []
        self.symbols: dict[str, Symbol] = {}
        self.unnamed: list[Symbol] = []
        """Temporaries, and the dummies and results of statement functions."""
        self.blocks: dict[str, list[Symbol]] = {}
        self.overlays: list[list[Overlay]] = []
        self.initials: list[Initial] = []
        self.entries: list[Procedure] = []
        self.functions: dict[str, Procedure] = {}
        self.steps: list[Step] = []
        self.calls: list[tuple[Call, Mention]] = []
        self.targets: set[int] = set()
        """The labels to which control is sent."""
        self.has_alternate_returns = False
        self.changed_constants: set[tuple[Type, tuple[int, ...]]] = set()
        self.damage = ""
        """The text of the statements that could not be read. Names there are not complained of."""
        self.unchecked: list[str] = []
        """The text of those whose checking stopped at a fault."""
        self._last_label = 99999

    def temporary(self, name: str, type_: Type) -> Variable:
        symbol = Symbol(name, type_, self.name)
        symbol.is_temporary = True
        self.unnamed.append(symbol)
        return Variable(type_, symbol)

    def new_label(self) -> int:
        """For a `Mark`."""
        self._last_label += 1
        self.targets.add(self._last_label)
        return self._last_label


class Program:
    def __init__(self, units: list[Unit], uses: Uses) -> None:
        self.units = units
        self.uses = uses
        self.dialect = uses.dialect
        self.procedures: dict[str, Procedure] = {}
        self.blocks: dict[str, list[Mention]] = {}
        self.passed: dict[str, Mention] = {}
        """The subprograms and library functions that are used as arguments."""
        self.missing: dict[str, tuple[Unit, Mention, str]] = {}
        """What is called or passed but is not in the deck: where first, and what to say of it."""
        self.supplied: set[str] = set()
        """The site's routines that it uses."""
        self.unknown: set[str] = set()
        """Names that were reported as undeclared, and those that they were taken to mean."""
        self.implied_elements = 0
        self.formats: list[str] = []
        self.messages: list[str] = []
        self.namelists: list[Symbol] = []
        self.damage = "\n".join(unit.damage for unit in units if unit.damage)
        self.has_main = any(unit.keyword == "PROGRAM" for unit in units)

    @cached_property
    def tests_for_end(self) -> bool:
        """Whether it asks Control Data's EOF after a READ, which then needs no END=."""
        if not self.uses.has(Extension.TWO_WAY_IF) or "EOF" in self.procedures:
            return False
        texts = (each.squeezed.text for unit in self.units for each in unit.statements)
        has_array = any(each.symbols["EOF"].bounds for each in self.units if "EOF" in each.symbols)
        return not has_array and any(text.startswith(("IF(EOF(", "IF(EOF,")) for text in texts)
