"""Reads a unit's headings and specification statements into its table of names."""

import math
import string

from ir.diagnostics import Diagnostic
from languages.fortran import syntax
from languages.fortran.checked import Overlay, Procedure, Program, Unit
from languages.fortran.checking.constants import whole_number
from languages.fortran.symbols import Mention, Role, Symbol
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
        unit.symbols[name.text] = symbol
    symbol.mentions.append(Mention(statement, name))
    return symbol


def element_number(symbol: Symbol, subscripts: list[int]) -> int:
    """Counted from 0, with the first subscript varying fastest."""
    extents = symbol.extents
    return sum((each - 1) * math.prod(extents[:at]) for at, each in enumerate(subscripts))


def declare(unit: Unit, program: Program, findings: Findings) -> None:
    """Specifications hold for the whole unit wherever they stand, so they are taken by kind."""
    declarer = _Declarer(unit, program, findings)
    for kinds in (
        syntax.Implicit,
        syntax.Heading,
        (syntax.Declaration, syntax.External),
        (syntax.Equivalence, syntax.Namelist),
    ):
        for statement in unit.statements:
            if isinstance(statement.body, kinds):
                declarer.take(statement)
    declarer.check_adjustable_bounds()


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

    def _symbol(self, name: Name) -> Symbol:
        return mention(self._unit, self._statement, name)

    def _type(self, name: syntax.TypeName) -> Type:
        type_ = type_named(name.family, name.length)
        if type_ is None:
            lengths = " or ".join(str(each) for each in Type if each.family == name.family)
            message = f"there is no type {name.family}*{name.length}"
            raise self._statement.error(message, name, f"use {lengths}" if lengths else None)
        return type_

    def _implicit(self, type_name: syntax.TypeName, first: Name, last: Name) -> None:
        letters = _LETTERS[_LETTERS.index(first.text) : _LETTERS.index(last.text) + 1]
        if not letters:
            raise self._statement.error(f"{last.text} comes before {first.text}", last)
        self._unit.implicit.update(dict.fromkeys(letters, self._type(type_name)))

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
            symbol.by_location |= dummy.by_location
            procedure.dummies.append(symbol)
        if result and heading.type:
            result.type, result.is_typed = self._type(heading.type), True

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
        symbol.bounds = (1,) * len(declarator.bounds)
        if len(declarator.bounds) > MOST_DIMENSIONS:
            raise error(f"an array has at most {MOST_DIMENSIONS} dimensions", name)
        bounds = tuple(self._bound(symbol, bound) for bound in declarator.bounds)
        if math.prod(each for each in bounds if isinstance(each, int)) > LARGEST_STORAGE:
            raise error(
                f"{symbol.name} is larger than all storage, {LARGEST_STORAGE >> 20} MB", name
            )
        symbol.bounds = bounds
        if any(isinstance(each, Symbol) for each in bounds[:-1]):
            self._unit.adjustable.append(symbol)

    def _bound(self, array: Symbol, node: syntax.Expression) -> int | Symbol:
        if isinstance(node, Name) and array.is_dummy:
            if node.text == "*":
                return 1
            bound = self._symbol(node)
            bound.first_use = bound.first_use or bound.mentions[-1]
            self._adjustable.append((bound, bound.mentions[-1]))
            return bound
        extent = whole_number(node)
        if extent is None and array.is_dummy:
            raise self._statement.error("a bound is an integer constant or variable", node)
        if extent is None and array.name in self._unit.damage:
            return 1
        if extent is None:
            message = f"{array.name} is not a dummy argument, so its bounds must be constants"
            raise self._statement.error(message, node)
        if extent < 1:
            raise self._statement.error("a bound is at least 1", node)
        return extent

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

    def _overlay(self, item: Name | syntax.Reference) -> Overlay:
        name = item if isinstance(item, Name) else item.name
        symbol = self._symbol(name)
        self._require_own_storage(symbol, name, "EQUIVALENCE")
        symbol.is_shared = True
        subscripts = []
        for node in () if isinstance(item, Name) else item.arguments:
            subscript = whole_number(node)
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
            group.members += (member,)
