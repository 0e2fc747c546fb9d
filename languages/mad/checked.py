"""What is known of a job's compilations, their functions and their names."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

from ir.diagnostics import Position
from ir.raised.nodes import Area
from languages.mad import library, syntax
from languages.mad.garbled import may_declare, possible_names
from languages.mad.syntax import Statement
from runtime.ibm704.words import Mode


class Use(NamedTuple):
    statement: Statement
    node: syntax.Variable | syntax.Function
    role: syntax.Role

    @property
    def position(self) -> Position:
        return self.statement.position(self.node)


class Element(NamedTuple):
    symbol: "Symbol"
    offset: int = 0
    """In words."""


class Symbol:
    """A variable, a label, a dummy, or (with its point) a function."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.mode: Mode | None = None
        """None leaves it to the normal mode."""
        self.last: int | None = None
        """The highest subscript reserved; None if nothing dimensions it."""
        self.element_words = 1
        """2 in a mode of double storage."""
        self.dimension_vector: Element | None = None
        self.labels: dict[int, Statement] = {}
        self.presets: list[Preset] = []
        self.dummy_of: Definition | None = None
        self.is_shared = False
        """In PROGRAM COMMON, ERASABLE or EQUIVALENCE."""
        self.is_format_variable = False
        self.uses: list[Use] = []
        """Declarations included."""
        self.address = 0
        self.area: Area | None = None

    def reserve(self, last: int) -> None:
        self.last = max(self.last or 0, last)

    @property
    def size(self) -> int:
        """In words."""
        return ((self.last or 0) + 1) * self.element_words

    @property
    def is_compiler_made(self) -> bool:
        return "_" in self.name

    # These three are asked for only when all the uses are in.

    @cached_property
    def real_uses(self) -> list[Use]:
        return [use for use in self.uses if use.role != "declared"]

    @cached_property
    def is_changed(self) -> bool:
        """Whether a statement gives it a value by name."""
        return any(use.role in ("set", "input") for use in self.uses)

    @cached_property
    def elements(self) -> list[syntax.Variable]:
        """The uses that have subscripts."""
        nodes = (use.node for use in self.real_uses)
        return [each for each in nodes if isinstance(each, syntax.Variable) and each.subscripts]

    @property
    def has_subscript_function(self) -> bool:
        vector = self.dimension_vector
        return isinstance(vector and vector.symbol.preset_at(vector.offset), syntax.Function)

    def preset_at(self, offset: int) -> syntax.Node | None:
        for preset in reversed(self.presets):
            if 0 <= offset - preset.offset < len(preset.values) * preset.repeat:
                return preset.values[(offset - preset.offset) % len(preset.values)]
        return None


class Preset(NamedTuple):
    offset: int
    values: tuple[syntax.Node, ...]
    """A word each: constants, labels and function names."""
    statement: Statement
    repeat: int = 1


class Definition:
    """An internal or external function, with all its entries."""

    def __init__(self, head: Statement, *, external: bool) -> None:
        self.head = head
        self.external = external
        self.dummies: dict[str, Symbol] = {}
        self.entries: list[str] = []
        self.has_error_return = False
        self.values: list[syntax.Node] = []
        """The expressions that it returns."""
        self.value_modes: set[Mode] = set()
        """Of what it returns, zeros aside: they are the same in every mode."""

    @property
    def name(self) -> str:
        return self.entries[0].rstrip(".") if self.entries else "function"


class Unit:
    """One compilation: the main program or an external function."""

    def __init__(
        self, statements: list[Statement], externals: dict[str, Definition], library: frozenset[str]
    ) -> None:
        self.statements = statements
        self.library = library
        """The names of the dialect's routines."""
        self.externals = externals
        """The entries of all the job's external functions."""
        self.internals: dict[str, Definition] = {}
        self.definition: Definition | None = None
        self.scopes: list[Scope] = []
        """One for each statement."""
        self.symbols: dict[str, Symbol] = {}
        self.normal_mode = Mode.FLOATING_POINT
        self.common: list[Symbol] = []
        self.erasable: list[list[Symbol]] = []
        self.equivalences: list[tuple[Statement, list[Element]]] = []
        self.reads_data = False
        self.prints_results = False
        self.double_modes: set[Mode] = set()
        self.table_vector: Symbol | None = None
        """The one that SYMBOL TABLE VECTOR names."""
        self.wants_full_table = False
        faulty = [each.source for each in statements if isinstance(each.body, syntax.Faulty)]
        self.unparsed = [each.text for each in faulty]
        damaged = [each.source for each in statements if each.source.damaged]
        self.garbled_names = possible_names([*faulty, *damaged])
        """The names in statements that have drawn an error for their cards or their syntax,
        and the names that an undefined one is taken to stand for."""
        self.perhaps_declared = possible_names(filter(may_declare, faulty))
        """The names in what may have been declarations, had they parsed."""
        self.reported: set[str] = set()
        """Names that have drawn an error, and need draw no more."""
        self.top = 0
        """The highest address of its variables."""

    @property
    def name(self) -> str:
        return self.definition.name if self.definition else "main"

    def symbol(self, name: str) -> Symbol:
        if name not in self.symbols:
            self.symbols[name] = Symbol(name)
        return self.symbols[name]

    def mode_of(self, name: str) -> Mode:
        """An internal function's dummies take their modes from here too."""
        mode = self.symbols[name].mode if name in self.symbols else None
        if mode is None and name.endswith("."):
            mode = self._mode_without_point(name[:-1])
        return self.normal_mode if mode is None else mode

    def _mode_without_point(self, name: str) -> Mode | None:
        """CTSS's programs declare `BOOLEAN F` for the function `F.`, if F is nothing else."""
        bare = self.symbols.get(name)
        if not bare or bare.real_uses or bare.labels or bare.mode == Mode.FUNCTION_NAME:
            return None
        return None if name in self.dummies else bare.mode

    def element_words(self, name: str) -> int:
        return 2 if self.mode_of(name) in self.double_modes else 1

    @cached_property
    def functions(self) -> list[Definition]:
        return list(dict.fromkeys(scope.function for scope in self.scopes if scope.function))

    @property
    def all_dummies(self) -> list[Symbol]:
        return [dummy for function in self.functions for dummy in function.dummies.values()]

    @property
    def has_slip(self) -> bool:
        return self.library > library.NAMES

    @property
    def catches_faults(self) -> bool:
        return not library.CATCHERS.keys().isdisjoint(self.symbols)

    @cached_property
    def dummies(self) -> dict[str, list[Symbol]]:
        """Of all its functions, by name."""
        found: dict[str, list[Symbol]] = {}
        for dummy in self.all_dummies:
            found.setdefault(dummy.name, []).append(dummy)
        return found

    @property
    def variables(self) -> list[Symbol]:
        """The names that need storage, labels among them."""
        return [
            each for each in self.symbols.values() if not (each.name.endswith(".") or each.dummy_of)
        ]


Callee: TypeAlias = Symbol | Definition | str | None
"""A dummy or variable that holds a function, a definition, a name in the library, or nothing."""


class Scope(NamedTuple):
    unit: Unit
    function: Definition | None
    """The innermost."""

    def symbol(self, name: str) -> Symbol:
        if self.function and name in self.function.dummies:
            return self.function.dummies[name]
        return self.unit.symbol(name)

    def callee(self, name: str) -> Callee:
        symbol = self.symbol(name)
        if symbol.dummy_of:
            return symbol
        bare = name.rstrip(".")
        if self.unit.mode_of(bare) == Mode.FUNCTION_NAME and self.symbol(bare).real_uses:
            return self.symbol(bare)
        definition = self.unit.internals.get(name) or self.unit.externals.get(name)
        if definition or name in library.NAMES:
            return definition or name
        own = (self.function and self.function.dummies.get(bare)) or self.unit.symbols.get(bare)
        if own and own.dummy_of:
            return own
        return name if name in self.unit.library else None
