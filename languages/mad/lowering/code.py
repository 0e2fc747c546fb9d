"""The program being built: what all the parts of lowering share."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

from ir import nodes
from ir.builder import Builder, service
from ir.nodes import Expr, Label, Load
from languages.mad import syntax
from languages.mad.checked import Definition, Scope, Symbol, Unit
from languages.mad.library import CATCHERS
from runtime.ibm704.words import WORD
from runtime.numbers import Reals


def load(address: Expr) -> Expr:
    return Load(WORD, address)


class Code(Builder):
    def __init__(self, units: Sequence[Unit], free: int, reals: Reals) -> None:
        super().__init__()
        self.free = free
        """The lowest address not yet taken."""
        self.scope = Scope(units[0], None)
        self.current = units[0].statements[0]
        self.catches_faults = any(CATCHERS.keys() & unit.symbols.keys() for unit in units)
        self.reals = reals
        self._cells: dict[Hashable, nodes.Symbol] = {}
        self._labels: dict[Hashable, Label] = {}
        self._labels_in_storage: set[Symbol] = set()
        self._temporaries = 0

    def begin(self, statement: syntax.Statement, scope: Scope, *, resumed: bool = False) -> None:
        self.current, self.scope = statement, scope
        self.statement(statement.source.cards, resumed=resumed)

    # Words above the program's own variables.

    def cell(self, name: str, owner: Definition | None = None) -> nodes.Symbol:
        """The word of this name, which belongs to a function or to the whole job."""
        if (name, owner) not in self._cells:
            self._cells[name, owner] = nodes.Symbol(name, self.free, owner.name if owner else "")
            self.free += 1
        return self._cells[name, owner]

    def temporary(self) -> nodes.Symbol:
        """A word for one place in the program alone, so that no call can disturb it."""
        self._temporaries += 1
        return self.cell(f"temp_{self._temporaries}")

    def stored(self, value: Expr) -> nodes.Symbol:
        """The address of a temporary that now holds the value."""
        temporary = self.temporary()
        self.set(temporary, value)
        return temporary

    def kept(self, value: Expr) -> Expr:
        """The value as it is now, in a form that outlives labels and calls."""
        match value:
            case nodes.Const() | nodes.Symbol() | nodes.Entry():
                return value
            case nodes.Binary(_, nodes.Symbol(), nodes.Const()):
                return value
        return load(self.stored(value))

    def literal(self, words: Sequence[int]) -> nodes.Symbol:
        """The address of a vector of constants."""
        self.free += len(words) - 1
        first = self.temporary()
        self.preset_vector(first.value, words)
        return first

    def set(self, address: Expr, value: Expr | int) -> None:
        self.store(WORD, address, value)

    def preset_vector(self, address: int, words: Sequence[int], repeat: int = 1) -> None:
        self.preset(WORD, address - len(words) * repeat + 1, reversed(words), repeat)

    # The program's names.

    def argument_cell(self, dummy: Symbol) -> nodes.Symbol:
        return self.cell(f"{dummy.name.rstrip('.')}_address", dummy.dummy_of)

    def vector_cell(self, dummy: Symbol) -> nodes.Symbol:
        return self.cell(f"{dummy.name.rstrip('.')}_dimensions", dummy.dummy_of)

    def origin(self, symbol: Symbol) -> Expr:
        """The address of element 0."""
        if symbol.dummy_of:
            return load(self.argument_cell(symbol))
        if symbol.labels and symbol not in self._labels_in_storage:
            # Only now, since a label with an entry number is dearer to pass than one without.
            self._labels_in_storage.add(symbol)
            for subscript in symbol.labels:
                entry = self.entry(self.label(symbol, subscript))
                self.preset_vector(symbol.address - subscript * symbol.element_words, [entry.value])
        return nodes.Symbol(symbol.name, symbol.address, self.scope.unit.name)

    def label(self, symbol: Symbol, subscript: int) -> Label:
        name = f"{symbol.name}_{subscript}" if subscript else symbol.name
        return self._labels.setdefault((symbol, subscript), Label(name))

    def entry_label(self, function: Definition, name: str) -> Label:
        return self._labels.setdefault((function, name), Label(f"enter_{name.rstrip('.')}"))

    def new_label(self, purpose: str) -> Label:
        return Label(f"{purpose}_{self.current.source.cards[0].number}")

    @contextmanager
    def only_if(self, condition: Expr) -> Iterator[None]:
        skip = self.new_label("skip")
        self.jump_unless(condition, skip)
        yield
        self.place(skip)

    def transfer(self, name: str, *arguments: Expr | int) -> None:
        """Ask for a service that may answer with the label given to SETEOF or its like."""
        if not self.catches_faults:
            self.request(name, *arguments)
            return
        label = self.let(service(name, *arguments))
        with self.only_if(label):
            self.jump_to(label)
