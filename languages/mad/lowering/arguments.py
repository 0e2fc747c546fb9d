"""What the calls of a job tell of its dummies, which MAD does not declare."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from languages.mad import library, slip, syntax
from languages.mad.checked import Definition, Scope, Symbol, Unit
from languages.mad.syntax import Node, Variable
from runtime.ibm704.words import Mode


class _Binding(NamedTuple):
    dummy: Symbol
    argument: Node
    scope: Scope

    @property
    def symbol(self) -> Symbol | None:
        given = self.argument
        return self.scope.symbol(given.name) if isinstance(given, Variable) else None

    @property
    def whole(self) -> Symbol | None:
        """The name, if it is given with no subscript, and so brings its dimension vector."""
        bare = isinstance(self.argument, Variable) and not self.argument.subscripts
        return self.symbol if bare else None


def first_word(argument: Node) -> Node:
    """A function is given the start of a block."""
    return argument.first if isinstance(argument, syntax.Block) else argument


class Arguments:
    """A call through a function name value is taken to reach every function that is passed."""

    def __init__(self, units: Sequence[Unit]) -> None:
        self.passed: set[Definition | str] = set()
        """The functions whose names are used as values."""
        self.arrays: set[Symbol] = set()
        self.walked: set[Symbol] = set()
        """The arrays that a block takes word by word, other than for input and output."""
        self.shaped: set[Symbol] = set()
        """The names whose dimension vector is used."""
        self.shapeless: set[Symbol] = set()
        """The dummies that some call gives no dimension vector."""
        self.changed: set[Symbol] = set()
        self.passes_labels = False
        """Whether a call through a value may end with a label for errors."""
        self._bindings: list[_Binding] = []
        calls = [each for unit in units for each in self._survey(unit)]
        for call, scope in calls:
            self._bind(call, scope)
        while self._spread():
            pass
        functions = [each for each in self.passed if isinstance(each, Definition)]
        self.passes_labels |= any(each.has_error_return for each in functions)
        self.passes_vectors = not self.passed.isdisjoint(library.STORAGE_FUNCTIONS) or any(
            self.takes_vector(dummy) for each in functions for dummy in each.dummies.values()
        )
        """Whether a call through a value gives a dimension vector after each argument."""
        self.changed_constants = {
            (scope.unit, word)
            for dummy, argument, scope in self._bindings
            if dummy in self.changed and (word := syntax.word_of(argument)) is not None
        }

    def takes_vector(self, dummy: Symbol) -> bool:
        return bool(dummy.dummy_of) and dummy in self.shaped and not dummy.dimension_vector

    def _survey(self, unit: Unit) -> Iterator[tuple[syntax.Call, Scope]]:
        for statement, scope in zip(unit.statements, unit.scopes, strict=True):
            names = [node for node, role in statement.mentions if role != "declared"]
            functions = [each for each in names if isinstance(each, syntax.Function)]
            if functions or ")." in statement.source.text:
                parts = (part for part, _ in syntax.walk(statement.body))
                calls = [part for part in parts if isinstance(part, syntax.Call)]
                yield from ((call, scope) for call in calls)
                for function in set(functions) - {call.function for call in calls}:
                    callee = scope.callee(function.name)
                    if isinstance(callee, Definition | str):
                        self.passed.add(callee)
            match statement.action:
                case syntax.InputOutput(format=Variable(name=name)) | syntax.SetList(
                    Variable(name=name)
                ):
                    self.arrays.add(scope.symbol(name))
                case syntax.Pushdown(_, items):
                    self._walk_through(items, scope)
        for symbol in {*unit.symbols.values(), *unit.all_dummies}:
            counts = {len(each.subscripts) for each in symbol.elements}
            if counts or symbol.size > 1:
                self.arrays.add(symbol)
            if counts - {1}:
                self.shaped.add(symbol)
            if symbol.dimension_vector:
                self.arrays.add(symbol.dimension_vector.symbol)
            if symbol.is_changed:
                self.changed.add(symbol)

    def _walk_through(self, items: Sequence[Node], scope: Scope) -> None:
        for item in items:
            if isinstance(item, syntax.Loop):
                self._walk_through(item.body, scope)
            elif isinstance(item, syntax.Block) and isinstance(item.first, Variable):
                self.arrays.add(scope.symbol(item.first.name))
                self.walked.add(scope.symbol(item.first.name))

    def _bind(self, call: syntax.Call, scope: Scope) -> None:
        function, given = call.function, [*map(first_word, call.arguments)]
        callee = None if isinstance(function, Variable) else scope.callee(function.name)
        reached = self.passed
        if callee in ("ZERO.", "SPRAY."):
            self._walk_through(call.arguments, scope)
        if isinstance(callee, Definition | str):
            reached = {callee}
        elif given and isinstance(last := given[-1], Variable):
            self.passes_labels |= scope.unit.mode_of(last.name) == Mode.STATEMENT_LABEL
        for each in reached:
            dummies = (
                each.dummies.values() if isinstance(each, Definition) else self._of(each, given)
            )
            self._bindings += map(_Binding, dummies, given, [scope] * len(given))

    def _of(self, name: str, given: Sequence[Node]) -> Iterator[Symbol]:
        """Stand-ins for the dummies of a routine of the library."""
        for place in range(len(given)):
            dummy = Symbol(name)
            if name in (*library.STORAGE_FUNCTIONS, "SETDIM.") and not place:
                self.shaped.add(dummy)
            if place in library.signature(name).arrays:
                self.arrays.add(dummy)
            if name in ("ZERO.", "SPRAY.") and place >= (name == "SPRAY."):
                self.changed.add(dummy)
            if name in slip.STORING and place == slip.ARGUMENT_COUNTS[name] - 1:
                self.changed.add(dummy)
            yield dummy

    def _spread(self) -> bool:
        """Carries what is known one call further. Gives whether anything was learnt."""
        facts = (self.arrays, self.shaped, self.shapeless, self.changed)
        before = sum(map(len, facts))
        for binding in self._bindings:
            dummy, whole = binding.dummy, binding.whole
            if dummy in self.changed and (symbol := binding.symbol):
                self.changed.add(symbol)
            if whole and whole.dummy_of and dummy in self.arrays:
                self.arrays.add(whole)
            if whole and dummy in self.shaped and not dummy.dimension_vector:
                self.shaped.add(whole)
            inherits = whole and whole.dummy_of and whole not in self.shapeless
            if not (inherits or (whole and whole.dimension_vector)):
                self.shapeless.add(dummy)
        return sum(map(len, facts)) > before
