"""Reads a unit's headings and specification statements into its table of names."""

import math
import string
from collections.abc import Container

from ir.diagnostics import Diagnostic
from languages.fortran import syntax
from languages.fortran.checked import Overlay, Procedure, Program, Unit
from languages.fortran.checking.constants import whole_number
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Formula, Mention, Role, Symbol
from languages.fortran.syntax import Name, Statement
from languages.fortran.types import Type, type_named
from languages.proofreading.findings import Findings
from runtime.memory import LARGEST_STORAGE

MOST_DIMENSIONS = 7

_LETTERS = string.ascii_uppercase + "$"


def implicit_type(unit: Unit, name: str) -> Type:
    return unit.implicit.get(name[0]) or (Type.INTEGER_4 if name[0] in "IJKLMN" else Type.REAL_4)


def mention(unit: Unit, statement: Statement, name: Name) -> Symbol:
    """The symbol for a name, made if this is its first appearance."""
    symbol = unit.symbols.get(name.text)
    if symbol is None:
        symbol = Symbol(name.text, implicit_type(unit, name.text), unit.name)
        symbol.length = unit.implicit_lengths.get(name.text[0], 1)
        unit.symbols[name.text] = symbol
    symbol.mentions.append(Mention(statement, name))
    return symbol


def element_number(symbol: Symbol, subscripts: list[int]) -> int:
    """Counted from 0, with the first subscript varying fastest."""
    extents = symbol.extents
    lowers = [each if isinstance(each, int) else 1 for each in symbol.lowers]
    pairs = zip(subscripts, lowers or [1], strict=False)
    return sum((each - lower) * math.prod(extents[:at]) for at, (each, lower) in enumerate(pairs))


def declare(unit: Unit, program: Program, findings: Findings) -> None:
    """Specifications hold for the whole unit wherever they stand, so they are taken by kind."""
    declarer = _Declarer(unit, program, findings)
    for kinds in (
        syntax.Parameter,
        syntax.Implicit,
        syntax.Heading,
        (syntax.Declaration, syntax.External),
        (syntax.Equivalence, syntax.Namelist),
    ):
        for statement in unit.statements:
            if isinstance(statement.body, kinds):
                declarer.take(statement)
    declarer.check_adjustable_bounds()
    declarer.pass_lengths()


class _Declarer:
    def __init__(self, unit: Unit, program: Program, findings: Findings) -> None:
        self._unit = unit
        self._program = program
        self._findings = findings
        self._statement = unit.statements[0]
        self._adjustable: list[tuple[Symbol, Mention]] = []

    def take(self, statement: Statement) -> None:
        self._statement = statement
        with self._findings.recovering():
            match statement.body:
                case syntax.Parameter(definitions):
                    for name, value in definitions:
                        self._note_integer(name, value)
                case syntax.Implicit(ranges):
                    for each in ranges:
                        self._implicit(*each)
                case syntax.Heading() as heading:
                    self._heading(heading)
                case syntax.Declaration(declarators):
                    for declarator in declarators:
                        with self._findings.recovering():
                            self._declarator(declarator)
                case syntax.External(names):
                    for name in names:
                        self._give_role(name, Role.PROCEDURE).is_external = True
                case syntax.Equivalence(groups):
                    self._unit.overlays += [[*map(self._overlay, group)] for group in groups]
                case syntax.Namelist(groups):
                    for name, *members in groups:
                        self._namelist(name, members)

    def check_adjustable_bounds(self) -> None:
        for bound, where in self._adjustable:
            if bound.bounds or not bound.type.is_integer:
                self._findings.error(
                    f"the bound {bound.name} is not an integer variable", where.position
                )
            elif not (bound.is_dummy or bound.is_shared or bound.name in self._unit.damage):
                message = f"the bound {bound.name} is neither a dummy argument nor in COMMON"
                self._findings.error(message, where.position)

    def pass_lengths(self) -> None:
        """A CHARACTER function's caller also gives it a place for its value."""
        for entry in self._unit.entries:
            for dummy in entry.dummies:
                if dummy.type.is_character and dummy.role is Role.VARIABLE:
                    entry.hidden.append(self._passed_length(dummy))
            if entry.result and entry.result.type.is_character:
                if len(self._unit.entries) > 1:
                    message = "ENTRY is not provided in a CHARACTER function"
                    self._findings.error(message, entry.heading.position)
                entry.result.is_dummy = True
                entry.hidden += [entry.result, self._passed_length(entry.result)]

    def _passed_length(self, dummy: Symbol) -> Symbol:
        if dummy.passed_length is None:
            dummy.passed_length = self._unit.temporary(
                f"{dummy.name}_LENGTH", Type.INTEGER_4
            ).symbol
            dummy.passed_length.is_dummy = True
            dummy.length = dummy.length or dummy.passed_length
        return dummy.passed_length

    def _note_integer(self, name: Name, node: syntax.Expression) -> None:
        """Bounds and lengths need these before any type is known."""
        value = whole_number(node, self._unit.integers)
        if value is not None and name.text not in self._other_than_integers():
            self._unit.integers[name.text] = value

    def _other_than_integers(self) -> Container[str]:
        families: dict[str, str] = {}
        for statement in self._unit.statements:
            if isinstance(body := statement.body, syntax.Implicit):
                for type_, first, last in body.ranges:
                    letters = _LETTERS[_LETTERS.index(first.text) : _LETTERS.index(last.text) + 1]
                    families |= {f"{letter}*": type_.family for letter in letters}
            elif isinstance(body, syntax.Declaration):
                families |= {
                    each.name.text: each.type.family for each in body.declarators if each.type
                }
        assert isinstance(self._statement.body, syntax.Parameter)
        names = (name.text for name, _ in self._statement.body.definitions)
        return {
            name
            for name in names
            if (
                families.get(name)
                or families.get(f"{name[0]}*")
                or implicit_type(self._unit, name).family
            )
            != "INTEGER"
        }

    def _length(self, name: syntax.TypeName) -> int:
        """Of CHARACTER. 0 stands for an asterisk."""
        given = 1 if name.length is None or name.family != "CHARACTER" else name.length
        if isinstance(given, Name) and given.text == "*":
            return 0
        length = given if isinstance(given, int) else whole_number(given, self._unit.integers)
        if length is None or not 0 < length <= LARGEST_STORAGE:
            raise self._statement.error("a length is a positive integer constant", name)
        return length

    def _symbol(self, name: Name) -> Symbol:
        return mention(self._unit, self._statement, name)

    def _type(self, name: syntax.TypeName) -> Type:
        if name.family == "CHARACTER":
            return Type.CHARACTER
        if not isinstance(name.length, int | None):
            raise self._statement.error("only CHARACTER has a length in parentheses", name)
        type_ = type_named(name.family, name.length)
        if type_ is None:
            lengths = " or ".join(str(each) for each in Type if each.family == name.family)
            message = f"there is no type {name.family}*{name.length}"
            raise self._statement.error(message, name, f"use {lengths}" if lengths else None)
        if type_ is Type.COMPLEX_16 and not self._program.dialect.has_bytes:
            raise self._statement.error(f"this machine has no {type_}", name, "use COMPLEX")
        return type_

    def _implicit(self, type_name: syntax.TypeName, first: Name, last: Name) -> None:
        letters = _LETTERS[_LETTERS.index(first.text) : _LETTERS.index(last.text) + 1]
        if not letters:
            raise self._statement.error(f"{last.text} comes before {first.text}", last)
        self._unit.implicit.update(dict.fromkeys(letters, self._type(type_name)))
        self._unit.implicit_lengths.update(dict.fromkeys(letters, self._length(type_name) or 1))

    def _heading(self, heading: syntax.Heading) -> None:
        unit, name = self._unit, heading.name
        if unit.keyword not in ("SUBROUTINE", "FUNCTION"):
            if heading.keyword == "ENTRY" and not unit.damage:
                raise self._statement.error("only a SUBROUTINE or FUNCTION may have an ENTRY")
            return
        result = self._symbol(name) if unit.keyword == "FUNCTION" else None
        if result:
            result.is_result = True
        procedure = Procedure(Mention(self._statement, name), [], result, unit)
        unit.entries.append(procedure)
        first = self._program.procedures.setdefault(name.text, procedure)
        if first is not procedure:
            note = Diagnostic("note", "the first is here", first.heading.position)
            message = f"there is already a subprogram called {name.text}"
            self._findings.error(message, procedure.heading.position, note=note)
        for dummy in heading.dummies:
            symbol = self._symbol(dummy.name)
            if symbol in procedure.dummies or symbol is result:
                message = f"{symbol.name} stands twice in this heading"
                self._findings.error(message, self._statement.position(dummy.name))
            symbol.is_dummy = symbol.is_given = True
            symbol.by_location |= dummy.by_location or self._program.dialect.passes_addresses
            procedure.dummies.append(symbol)
        if result and heading.type:
            result.type, result.is_typed = self._type(heading.type), True
            result.length = self._length(heading.type)

    def _declarator(self, declarator: syntax.Declarator) -> None:
        name = declarator.name
        symbol = self._symbol(name)
        if declarator.bounds:
            self._dimension(symbol, declarator)
        if declarator.type:
            type_ = self._type(declarator.type)
            if symbol.is_typed and symbol.type is not type_:
                raise self._statement.error(f"{symbol.name} is already {symbol.type}", name)
            symbol.type, symbol.is_typed = type_, True
            symbol.length = self._length(declarator.type)
        if declarator.block:
            self._require_own_storage(symbol, name, "COMMON")
            if symbol.block is not None:
                raise self._statement.error(f"{symbol.name} is already in COMMON", name)
            symbol.block, symbol.is_shared = declarator.block.text, True
            if symbol.block not in self._unit.blocks:
                where = Mention(self._statement, declarator.block)
                self._program.blocks.setdefault(symbol.block, []).append(where)
            self._unit.blocks.setdefault(symbol.block, []).append(symbol)

    def _dimension(self, symbol: Symbol, declarator: syntax.Declarator) -> None:
        error, name = self._statement.error, declarator.name
        if symbol.bounds:
            raise error(f"{symbol.name} already has dimensions", name)
        if symbol.role is not Role.VARIABLE or symbol.is_result:
            raise error(f"{symbol.name} is a subprogram, and cannot be an array", name)
        # Should a bound be refused, the name is still known for an array of this rank.
        symbol.bounds = symbol.lowers = (1,) * len(declarator.bounds)
        if len(declarator.bounds) > MOST_DIMENSIONS:
            raise error(f"an array has at most {MOST_DIMENSIONS} dimensions", name)
        pairs = [self._bounds(symbol, each) for each in declarator.bounds]
        symbol.lowers, symbol.bounds = zip(*pairs, strict=True)
        if symbol.elements > LARGEST_STORAGE:
            symbol.bounds = symbol.lowers = (1,) * len(pairs)
            raise error(
                f"{symbol.name} is larger than all storage, {LARGEST_STORAGE >> 20} MB", name
            )

    def _bounds(
        self, array: Symbol, node: syntax.Expression | syntax.BothBounds
    ) -> tuple[int | Formula, int | Symbol | Formula]:
        lower: int | Formula = 1
        if isinstance(node, syntax.BothBounds):
            lower, node = self._bound(array, node.lower), node.upper
        if isinstance(node, Name) and array.is_dummy and node.text not in self._unit.integers:
            if node.text == "*":
                return lower, lower
            bound = self._symbol(node)
            bound.first_use = bound.first_use or bound.mentions[-1]
            self._adjustable.append((bound, bound.mentions[-1]))
            return lower, bound
        upper = self._bound(array, node)
        if isinstance(upper, int) and isinstance(lower, int) and upper < lower:
            raise self._statement.error(f"a bound is at least {lower}", node)
        return lower, upper

    def _bound(self, array: Symbol, node: syntax.Expression) -> int | Formula:
        value = whole_number(node, self._unit.integers)
        if value is not None:
            return value
        if array.is_dummy:
            self._program.uses.note(Extension.BOUNDS, self._statement.position(node))
            return Formula(self._statement, node)
        if array.name in self._unit.damage:
            return 1
        message = f"{array.name} is not a dummy argument, so its bounds must be constants"
        raise self._statement.error(message, node)

    def _require_own_storage(self, symbol: Symbol, name: Name, statement: str) -> None:
        if symbol.is_dummy or symbol.role is not Role.VARIABLE:
            what = "a dummy argument" if symbol.is_dummy else symbol.role.value
            raise self._statement.error(f"{symbol.name} is {what}, so not for {statement}", name)

    def _give_role(self, name: Name, role: Role) -> Symbol:
        symbol = self._symbol(name)
        if symbol.bounds or symbol.is_shared or symbol.is_result:
            raise self._statement.error(f"{symbol.name} is already a variable", name)
        symbol.role = role
        return symbol

    def _overlay(self, item: syntax.Designator) -> Overlay:
        if isinstance(item, syntax.Substring):
            raise self._statement.error("a substring in EQUIVALENCE is not provided", item)
        name = item if isinstance(item, Name) else item.name
        symbol = self._symbol(name)
        self._require_own_storage(symbol, name, "EQUIVALENCE")
        symbol.is_shared = True
        subscripts = []
        for node in () if isinstance(item, Name) else item.arguments:
            subscript = whole_number(node, self._unit.integers)
            if subscript is None or abs(subscript) > LARGEST_STORAGE:
                raise self._statement.error("a subscript here is an integer constant", node)
            subscripts.append(subscript)
        if len(subscripts) not in (0, 1, len(symbol.bounds)) and name.text not in self._unit.damage:
            message = f"{symbol.name} has {len(symbol.bounds)} dimensions"
            raise self._statement.error(message, name)
        return Overlay(symbol, element_number(symbol, subscripts), symbol.mentions[-1])

    def _namelist(self, name: Name, members: list[Name]) -> None:
        group = self._give_role(name, Role.NAMELIST)
        for each in members:
            member = self._symbol(each)
            if member.by_address or member.role is not Role.VARIABLE:
                self._require_own_storage(member, each, "NAMELIST")
            if member.type.is_character or set(member.lowers) - {1}:
                message = (
                    "NAMELIST is not provided for CHARACTER, or for an array with lower bounds"
                )
                raise self._statement.error(message, each)
            group.members += (member,)
