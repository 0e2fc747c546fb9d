"""What the names of a program unit stand for."""

import math
from enum import Enum
from typing import NamedTuple

from ir.diagnostics import Position
from languages.fortran.syntax import Name, Statement
from languages.fortran.types import Type


class Role(Enum):
    VARIABLE = "a variable"
    PROCEDURE = "a subprogram"
    STATEMENT_FUNCTION = "a statement function"
    NAMELIST = "a NAMELIST group"


class Mention(NamedTuple):
    """Where a name is written. Finding the column is put off until it is needed."""

    statement: Statement
    name: Name

    @property
    def position(self) -> Position:
        return self.statement.position(self.name)


class Symbol:
    def __init__(self, name: str, type_: Type, scope: str) -> None:
        self.name = name
        self.type = type_
        self.scope = scope
        self.role = Role.VARIABLE
        self.bounds: tuple[int | Symbol, ...] = ()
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
        return self.by_location or (self.is_dummy and bool(self.bounds))

    @property
    def extents(self) -> list[int]:
        """The bounds, with 1 for an adjustable one."""
        return [bound if isinstance(bound, int) else 1 for bound in self.bounds]

    @property
    def elements(self) -> int:
        return math.prod(self.extents)
