"""The types of the raised IR. Two types are the same only if they are one object.

A size counts bytes. An address, offset or stride counts the units of the machine's word.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

from runtime.memory import Cell
from runtime.numbers import Reals

_Class = TypeVar("_Class")


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def node(cls: type[_Class]) -> type[_Class]:
    """Nodes compare by identity, so they can be keys, and a long sum cannot exhaust the stack."""
    return dataclass(eq=False, repr=False, slots=True)(cls)


@node
class Type:
    name: str
    """As the language writes it, or as the author named it."""
    size: int


@node
class Expression:
    """The base of the nodes that have a value. It is here because a bound may be one."""

    type: Type
    calls: bool = field(default=False, init=False)
    """Whether evaluating it leaves the statement and comes back, so that the order shows."""


@node
class Scalar(Type):
    """A value of one cell. Used as it is, it is a word with no meaning that we know."""

    cell: Cell


@node
class Integer(Scalar):
    """Whatever its cell, it is worked on as a full word, and a store keeps the low bits."""


@node
class Character(Scalar):
    pass


@node
class Enumeration(Scalar):
    names: tuple[str, ...]
    """Those of the values from 0."""


@node
class Boolean(Scalar):
    true_bits: int = -1
    """A stored word is true if it has any of these. 1 promises that it is 0 or 1."""


@node
class Real(Scalar):
    reals: Reals
    is_double: bool = False


@node
class Pointer(Scalar):
    """0 is nil. See the program's `heap` for where the others lead."""

    target: Type | None = None


@node
class LabelType(Scalar):
    pass


@node
class RoutineType(Type):
    pass


@node
class Complex(Type):
    part: Real


@node
class Dimension:
    lower: int
    upper: int | Expression
    """An expression is an adjustable bound. The array keeps the shape that it has on entry."""
    stride: int | None
    """Negative where arrays run downward. None is the span of the dimension before this one."""
    index: Type | None = None
    """The subscripts' type, if it is not an integer."""
    is_open: bool = False
    """The upper bound is only for show, as in a dummy `A(1)`."""


@node
class Array(Type):
    """Its address is that of the element with the lowest subscripts."""

    element: Type
    dimensions: tuple[Dimension, ...]
    skipped: int = 0
    """Elements that lie before that one, and with which its address and its size begin."""
    linear: Callable[[Sequence[Expression]], Expression] | None = None
    """How the machine makes one subscript of several, if it reads the strides from storage.

    Only a stray store can make them other than those of the dimensions.
    """


@node
class Field:
    name: str
    type: Type
    offset: int
    variant: tuple[Field, frozenset[int]] | None = None
    """The innermost tag, and its values that select this field. None if no tag does."""


@node
class Record(Type):
    fields: list[Field]
    """Those of different variants overlap."""


@node
class Set(Type):
    """One bit for each member, in whole windows of 64."""

    base: Type | None
    """None for the empty set."""
    low: int
    """The member in the first bit."""


@node
class File(Type):
    """The system knows a file by its address. Its storage is its buffer, unless it is text."""

    component: Type
    is_text: bool


NOTHING = Type("nothing", 0)
"""The type of a call that has no value."""


def reals_of(type_: Type) -> Reals | None:
    """Those of a real, or of an array's elements if they are reals."""
    if isinstance(type_, Array):
        return reals_of(type_.element)
    return type_.reals if isinstance(type_, Real) else None


def kind_of(type_: Type) -> str:
    """What `System.show` and `Machine.layout` call a scalar."""
    if isinstance(type_, Real):
        return "double" if type_.is_double else "real"
    kinds = {Boolean: "logical", Character: "character", Scalar: "word", LabelType: "word"}
    return kinds.get(type(type_), "integer")
