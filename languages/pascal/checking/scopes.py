"""What names stand for, and the state that all parts of the checker share."""

from bisect import bisect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

from lark import Token

from ir.diagnostics import SourceError
from languages.pascal import checked
from languages.pascal.syntax import Node, TreeFindings, place_of
from languages.pascal.target import Target
from languages.pascal.types import TEXT, Record, Type
from languages.proofreading.findings import AlreadyToldError
from languages.proofreading.spelling import near_names
from runtime.paslib.words import STANDARD_FILES

_MOST_NAMES_GUESSED = 300


@dataclass(eq=False)
class TypeName:
    type: Type


@dataclass(eq=False)
class StandardFunction:
    check: Callable[..., checked.Expression]


@dataclass(eq=False)
class StandardProcedure:
    check: Callable[..., Sequence[checked.Action]]


@dataclass(eq=False)
class ExitWord:
    pass


Meaning: TypeAlias = (
    checked.Constant
    | checked.String
    | checked.Variable
    | checked.Selection
    | checked.Routine
    | checked.Formal
    | TypeName
    | StandardFunction
    | StandardProcedure
    | ExitWord
)


@dataclass(eq=False)
class Declaration:
    token: Token | None
    """None for a standard name."""
    meaning: Meaning | None
    """None if the declaration is at fault."""


Finder: TypeAlias = Callable[[str], Declaration | None]


@dataclass(eq=False)
class Scope:
    """The names, in capitals, that a block or a `with` brings in."""

    find: Finder
    outer: "Scope | None"

    def lookup(self, key: str) -> Declaration | None:
        scope: Scope | None = self
        while scope:
            if declaration := scope.find(key):
                return declaration
            scope = scope.outer
        return None


def fields_of(record: checked.Access, type: Record) -> Finder:
    def find(key: str) -> Declaration | None:
        if field := type.fields.get(key):
            return Declaration(field.name, checked.Selection(field.type, record, field))
        return Declaration(None, None) if key in type.fields else None

    return find


@dataclass
class _Unknown:
    message: str
    uses: list[Token]
    lookalikes: dict[str, Declaration]


class Context:
    def __init__(
        self,
        findings: TreeFindings,
        target: Target,
        switches: Sequence[Token],
        origins: Mapping[tuple[int, int], Token],
    ) -> None:
        self.findings = findings
        self._repeated: dict[str, list[Token]] = {}
        self.target = target
        self.origins = dict(origins)
        """Those that no variable has claimed yet."""
        self.is_alone = True
        """Whether no other unit can reach the outermost variables."""
        self.integer, self.real = target.integer, target.real
        self.routine = checked.Routine("main", None)
        self.standard_files = {name: checked.Variable(name, TEXT, None) for name in STANDARD_FILES}
        self.names: dict[str, Declaration] = {}
        """Those of the block being checked."""
        self.scope = Scope(self.names.get, None)
        self.first_reads: dict[checked.Variable, Token] = {}
        self.assigned: set[checked.Variable] = set()
        self.counters: list[checked.Variable] = []
        """Those of the `for` loops that are open."""
        self._used: set[tuple[int, int]] = set()
        """The places of the declarations that something refers to."""
        self._defining = ""
        self._unknown: dict[str, _Unknown] = {}
        self._bounds_switches = [each for each in switches if each in ("A+", "A-")]

    @contextmanager
    def block(self, names: dict[str, Declaration]) -> Iterator[None]:
        outer, self.names = self.names, names
        with self.seeing(names.get):
            try:
                yield
            finally:
                self.names = outer

    @contextmanager
    def seeing(self, find: Finder) -> Iterator[None]:
        outer = self.scope
        self.scope = Scope(find, outer)
        try:
            yield
        finally:
            self.scope = outer

    @contextmanager
    def defining(self, name: Token) -> Iterator[None]:
        self._defining = name.upper()
        try:
            yield
        finally:
            self._defining = ""

    @contextmanager
    def recovering(self, *nodes: Node | None) -> Iterator[None]:
        """Tell of an error and go on. `nodes` are then searched for more unknown names."""
        try:
            yield
        except SourceError as error:
            self.findings.add(error.diagnostic)
            self._sweep(nodes)
        except AlreadyToldError:
            self.findings.failed = True
            self._sweep(nodes)

    def declare(self, name: Token, meaning: Meaning | None) -> None:
        key = name.upper()
        if key in self.names and key:
            self._repeated.setdefault(key, []).append(name)
            self.findings.failed = True
            meaning = None
        self.names[key] = Declaration(name, meaning)

    def meaning(self, name: Token) -> Meaning:
        if name and name.upper() == self._defining:
            raise self.findings.fault(f"{name} is used in its own definition", name)
        declaration = self._use(name, self.scope.lookup)
        if declaration is None or declaration.meaning is None:
            raise AlreadyToldError
        return declaration.meaning

    def field(self, record: checked.Access, type: Record, name: Token) -> checked.Selection:
        declaration = self._use(name, fields_of(record, type), type)
        if declaration is None or not isinstance(declaration.meaning, checked.Selection):
            raise AlreadyToldError
        return declaration.meaning

    def hidden(self, name: str, type: Type, *, by_reference: bool = False) -> checked.Whole:
        variable = checked.Variable(name, type, self.routine, by_reference, hidden=True)
        self.routine.variables.append(variable)
        return checked.Whole(type, variable)

    def number(self, value: int) -> checked.Constant:
        return checked.Constant(self.integer, value)

    def service(
        self, name: str, *operands: checked.Expression | int, type: Type | None = None
    ) -> checked.Service:
        passed = (self.number(each) if isinstance(each, int) else each for each in operands)
        return checked.Service(type or self.integer, tuple(passed), name)

    def phrase(self, text: str) -> checked.Text:
        return checked.Text(self.integer, text)

    def assign(self, variable: checked.Variable, where: Node | Token) -> None:
        """Note that it may be given a value. OMSI lets a loop's own variable be changed."""
        self.assigned.add(variable)
        if variable in self.counters and not self.target.dialect.steps_past_limit:
            message = (
                f"{variable.name} controls a for loop, in which ISO 7185 lets nothing change it"
            )
            self.findings.warning(message, where)

    def is_used(self, declaration: Declaration) -> bool:
        return declaration.token is not None and place_of(declaration.token) in self._used

    def require_machine(self, feature: str, token: Token) -> None:
        if not self.target.dialect.reaches_machine:
            message = f"{feature} belongs to OMSI's compilers, and this dialect does not have it"
            raise self.findings.fault(message, token)

    def checks_bounds(self, token: Token) -> bool:
        """Whether subscripts are checked here, as they are unless `{$A-}` came before."""
        place = bisect(self._bounds_switches, place_of(token), key=place_of)
        return not place or self._bounds_switches[place - 1] == "A+"

    def tell_unknown_names(self) -> None:
        for key, unknown in self._unknown.items():
            unknown.uses = [use for use in unknown.uses if not self.findings.is_damaged(use)]
            if unknown.uses and key not in self.findings.excused:
                self._tell_unknown(unknown)
        for name in chain(*self._repeated.values()):
            self.findings.error(f"{name} is declared twice in this block", name)

    def _tell_unknown(self, unknown: _Unknown) -> None:
        findings, first, message = self.findings, unknown.uses[0], unknown.message
        declared = (each.token for each in unknown.lookalikes.values() if each.token)
        idle = next((token for token in declared if place_of(token) not in self._used), None)
        if twice := next((key for key in unknown.lookalikes if self._repeated.get(key)), None):
            name = self._repeated[twice].pop()
            message = f"{name} is declared twice in this block, and {first} not at all"
            findings.error(message, name, f"read {name} as {first}")
        elif idle is None:
            spellings = (each.token or key.lower() for key, each in unknown.lookalikes.items())
            meant = next(spellings, None)
            findings.error(message, first, meant and f"read {first} as {meant}")
        elif len(set(map(place_of, unknown.uses))) > 1:
            # Nothing uses the look-alike, so it is the declaration that was misread.
            message = f"{idle} is never used, and {first} is used but not declared"
            findings.error(message, idle, f"read {idle} as {first}")
        else:
            findings.error(message, first, f"read {first} as {idle}")
            findings.note(f"{idle} is declared here and never used", idle)

    def _use(self, name: Token, find: Finder, record: Record | None = None) -> Declaration | None:
        """A name that is not found is told of at the end, when all its uses are known."""
        key = name.upper()
        if not key:
            return None
        if declaration := find(key):
            if declaration.token:
                self._used.add(place_of(declaration.token))
            return declaration
        if key not in self._unknown:
            guesses = near_names(name) if len(self._unknown) < _MOST_NAMES_GUESSED else ()
            found = {guess: each for guess in guesses if (each := find(guess))}
            message = f"{record.name} has no field {name}" if record else f"{name} is not declared"
            self._unknown[key] = _Unknown(message, [], found)
        self._unknown[key].uses.append(name)
        return None

    def _sweep(self, nodes: Sequence[Node | None]) -> None:
        pending: list[Node | Token | None] = list(nodes)
        while pending:
            part = pending.pop()
            if part is not None and not isinstance(part, Token):
                if part.data in ("name", "function_call"):
                    self._use(token_at(part, 0), self.scope.lookup)
                pending += reversed(part.children)


def token_at(node: Node, index: int) -> Token:
    token = node.children[index]
    assert isinstance(token, Token)
    return token


def parts(node: Node) -> list[Any]:
    """A node's children, whose kinds the grammar fixes."""
    return node.children
