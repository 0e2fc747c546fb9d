"""What the names of a program unit stand for."""

import math
from enum import Enum
from typing import NamedTuple

from ir.diagnostics import Position
from languages.fortran.syntax import Expression, Name, Statement
from languages.fortran.types import Type


class Role(Enum):
    VARIABLE = "a variable"
    PROCEDURE = "a subprogram"
    STATEMENT_FUNCTION = "a statement function"
    NAMELIST = "a NAMELIST group"
    CONSTANT = "a PARAMETER"


class Mention(NamedTuple):
    """Where a name is written. Finding the column is put off until it is needed."""

    statement: Statement
    name: Name

    @property
    def position(self) -> Position:
        return self.statement.position(self.name)


class Formula:
    """A bound of a dummy array that is neither a constant nor a variable."""

    def __init__(self, statement: Statement, node: Expression) -> None:
        self.statement = statement
        self.node = node


class Symbol:
    def __init__(self, name: str, type_: Type, scope: str) -> None:
        self.name = name
        self.type = type_
        self.scope = scope
        self.role = Role.VARIABLE
        self.bounds: tuple[int | Symbol | Formula, ...] = ()
        self.lowers: tuple[int | Formula, ...] = ()
        self.length: int | Symbol = 1
        """In characters. A dummy's may be that which its caller passes."""
        self.passed_length: Symbol | None = None
        self.members: tuple[Symbol, ...] = ()
        """Of a NAMELIST group."""
        self.block: str | None = None
        self.is_typed = False
        self.is_external = False
        self.is_dummy = False
        self.is_result = False
        self.by_location = False
        self.is_shared = False
        """Whether COMMON or EQUIVALENCE gives other names to its storage."""
        self.is_temporary = False
        self.is_paired = False
        """Whether D or I cards take it for two words, which its last bound then counts."""
        self.counts = False
        """Whether it is the variable of a DO."""

        self.mentions: list[Mention] = []
        self.first_use: Mention | None = None
        self.is_given = False
        """Whether anything might give it a value."""
        self.is_changed = False
        """Whether running its own unit might store into it."""

        self.address = 0
        """Set by layout. For a dummy that goes by address, it is where that is kept."""

    @property
    def by_address(self) -> bool:
        is_large = self.is_dummy and (bool(self.bounds) or self.type.is_character)
        return (self.by_location or is_large) and self.role is not Role.PROCEDURE

    @property
    def extents(self) -> list[int]:
        """With 1 for an adjustable one."""
        return [
            upper - lower + 1 if isinstance(upper, int) and isinstance(lower, int) else 1
            for lower, upper in zip(self.lowers, self.bounds, strict=True)
        ]

    @property
    def width(self) -> int:
        """The characters in an element, or 1 if it has no fixed number."""
        return self.length if isinstance(self.length, int) else 1

    @property
    def elements(self) -> int:
        return math.prod(self.extents)
