"""FORTRAN IV's types, each a family and a length, as written after a star."""

from enum import Enum

from runtime.ibcom.services import Kind


class Type(Enum):
    INTEGER_2 = "INTEGER", 2, Kind.INTEGER_2
    INTEGER_4 = "INTEGER", 4, Kind.INTEGER_4
    REAL_4 = "REAL", 4, Kind.REAL_4
    REAL_8 = "REAL", 8, Kind.REAL_8
    COMPLEX_8 = "COMPLEX", 8, Kind.REAL_4
    COMPLEX_16 = "COMPLEX", 16, Kind.REAL_8
    LOGICAL_1 = "LOGICAL", 1, Kind.LOGICAL_1
    LOGICAL_4 = "LOGICAL", 4, Kind.LOGICAL_4
    CHARACTER = "CHARACTER", 1, Kind.LOGICAL_1
    """One character. A variable's own length is its symbol's."""

    def __init__(self, family: str, length: int, kind: Kind) -> None:
        self.family = family
        self.length = length
        self.kind = kind
        self.parts = 2 if family == "COMPLEX" else 1
        self.is_integer = family == "INTEGER"
        self.is_real = family == "REAL"
        self.is_complex = family == "COMPLEX"
        self.is_logical = family == "LOGICAL"
        self.is_character = family == "CHARACTER"
        self.is_number = not (self.is_logical or self.is_character)
        self.is_long = kind == Kind.REAL_8

    def __str__(self) -> str:
        return self.family if self.is_character else f"{self.family}*{self.length}"

    @property
    def part(self) -> "Type":
        """The real type of this one's precision."""
        return Type.REAL_8 if self.is_long else Type.REAL_4

    @property
    def in_register(self) -> "Type":
        """Halfwords and bytes are worked on as full words."""
        return Type.INTEGER_4 if self.is_integer else Type.LOGICAL_4 if self.is_logical else self


_STANDARD = {
    "INTEGER": Type.INTEGER_4,
    "REAL": Type.REAL_4,
    "DOUBLEPRECISION": Type.REAL_8,
    "COMPLEX": Type.COMPLEX_8,
    "DOUBLECOMPLEX": Type.COMPLEX_16,
    "LOGICAL": Type.LOGICAL_4,
    "CHARACTER": Type.CHARACTER,
}


def type_named(family: str, length: int | None) -> Type | None:
    if length is None:
        return _STANDARD[family]
    return next((each for each in Type if (each.family, each.length) == (family, length)), None)


def common_type(a: Type, b: Type) -> Type:
    """The type in which one operation on two numbers is done."""
    long = a.is_long or b.is_long
    if a.is_complex or b.is_complex:
        return Type.COMPLEX_16 if long else Type.COMPLEX_8
    if a.is_real or b.is_real:
        return Type.REAL_8 if long else Type.REAL_4
    return Type.INTEGER_4
