"""Pascal's types, and which of them go together.

Layout and alignment are OMSI's on every machine, where `packed` changes nothing.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

from lark import Token

from runtime.sets import WINDOW


@dataclass(eq=False)
class Ordinal:
    name: str
    low: int
    high: int
    size: int
    parent: "Ordinal | None" = None
    """The type that a subrange is part of."""
    is_integer: bool = False
    names: tuple[str, ...] = ()
    """Those of an enumeration's values."""

    @property
    def host(self) -> "Ordinal":
        return self.parent or self

    @property
    def count(self) -> int:
        return self.high - self.low + 1

    def spell(self, value: int) -> str:
        if self.host is CHAR:
            return f"'{chr(value)}'" if chr(value).isprintable() else f"chr({value})"
        return self.host.names[value] if self.host.names else str(value)

    def holds(self, word: int) -> bool:
        return (word - self.low) % (1 << 8 * max(self.size, 2)) < self.count


@dataclass(eq=False)
class Real:
    size: int
    name: str = "real"


@dataclass(eq=False)
class Pointer:
    name: str
    size: int
    target: "Type | None" = None
    """None for `nil`, and until a type that is named before its definition is known."""
    is_nil: bool = False


@dataclass(eq=False)
class Array:
    name: str
    index: Ordinal
    element: "Type"
    size: int = field(init=False)
    has_files: bool = field(init=False)

    def __post_init__(self) -> None:
        self.size = self.index.count * self.element.size
        self.has_files = has_files(self.element)


@dataclass(eq=False)
class Field:
    name: Token
    type: "Type"
    offset: int
    variant: "tuple[Field, frozenset[int]] | None" = None
    """The innermost tag, and its values that select this field."""


@dataclass(eq=False)
class Record:
    name: str
    fields: dict[str, Field | None] = field(default_factory=dict)
    """By name in capitals. None stands for a field whose declaration is at fault."""
    size: int = 0
    has_files: bool = False


@dataclass(eq=False)
class Set:
    name: str
    base: Ordinal | None
    """None for `[]`."""
    low: int = 0
    """The member in the first bit."""
    windows: int = 1

    @property
    def size(self) -> int:
        return self.windows * WINDOW // 8


@dataclass(eq=False)
class File:
    name: str
    component: "Type"

    @property
    def size(self) -> int:
        """That of the buffer variable. Never 0, since a file is known by its address."""
        return even(max(self.component.size, 1))

    @property
    def is_text(self) -> bool:
        """OMSI takes any file of char as a text file."""
        return self.component is CHAR


Type: TypeAlias = Ordinal | Real | Pointer | Array | Record | Set | File

BOOLEAN = Ordinal("boolean", 0, 1, 1, names=("false", "true"))
CHAR = Ordinal("char", 0, 255, 1)
TEXT = File("text", CHAR)


def even(size: int) -> int:
    return size + size % 2


def aligned(offset: int, type: Type) -> int:
    """Only a scalar of one byte may lie at an odd address."""
    return offset if isinstance(type, Ordinal) and type.size == 1 else even(offset)


def string_type(length: int, integer: Ordinal) -> Array:
    index = Ordinal("", 1, length, integer.size, integer)
    return Array(f"a string of {length} characters", index, CHAR)


def is_ordinal(type: Type, host: Ordinal) -> bool:
    return isinstance(type, Ordinal) and type.host is host


def is_integer(type: Type) -> bool:
    return isinstance(type, Ordinal) and type.host.is_integer


def is_unsigned(type: Type) -> bool:
    """A subrange that goes above `maxint`, such as 0..65535."""
    return isinstance(type, Ordinal) and type.high > type.host.high


def is_number(type: Type) -> bool:
    return isinstance(type, Real) or is_integer(type)


def is_scalar(type: Type) -> bool:
    return isinstance(type, Ordinal | Real | Pointer)


def is_string(type: Type) -> bool:
    return isinstance(type, Array) and is_ordinal(type.element, CHAR)


def has_files(type: Type) -> bool:
    return type.has_files if isinstance(type, Array | Record) else isinstance(type, File)


def interchangeable(a: Type, b: Type) -> bool:
    """Whether a variable of one type can stand for one of the other.

    OMSI compares records and enumerations by name, and everything else by structure.
    """
    seen = set()
    while a is not b and (a, b) not in seen:
        seen.add((a, b))
        match a, b:
            case Ordinal(), Ordinal():
                return a.host is b.host
            case Set(), Set():
                return compatible(a, b) and (a.low, a.windows) == (b.low, b.windows)
            case Array(), Array() if a.index.count == b.index.count:
                a, b = a.element, b.element
            case File(), File():
                a, b = a.component, b.component
            case Pointer(), Pointer():
                if a.target is None or b.target is None:
                    return True
                a, b = a.target, b.target
            case _:
                return False
    return True


def compatible(a: Type, b: Type) -> bool:
    """Whether values of the two types can be compared, or one assigned to the other."""
    if isinstance(a, Set) and isinstance(b, Set):
        return a.base is None or b.base is None or a.base.host is b.base.host
    return interchangeable(a, b)
