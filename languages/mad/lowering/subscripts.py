"""Elements of vectors, and the dimension vectors that make one subscript of several."""

from collections.abc import Sequence
from typing import NamedTuple

from ir.builder import FIRST_ENTRY
from ir.raised import nodes, types
from ir.raised.nodes import Bounds, Constant, Expression, Operation, Operator, Variable
from languages.mad.lowering.values import INTEGER, integer, plus, relation, taken_as
from runtime.ibm704 import words


def element(array: Variable, *subscripts: Expression, keep_sign: bool = False) -> nodes.Element:
    """A negative subscript loses its sign, except in an input or output list."""
    assert isinstance(array.type, types.Array)
    bounds = Bounds.IGNORED if keep_sign else Bounds.UNSIGNED
    return nodes.Element(array.type.element, array, subscripts, bounds)


def address_of(place: nodes.Place) -> nodes.Address:
    return nodes.Address(INTEGER, place)


class Vector(NamedTuple):
    """A dimension vector, which begins at some element of an array."""

    array: Variable
    start: Expression

    def at(self, place: int) -> nodes.Element:
        return element(self.array, plus(self.start, place))

    @property
    def whole(self) -> nodes.Place:
        """As it is passed."""
        return (
            self.array if isinstance(self.start, Constant) and not self.start.word else self.at(0)
        )

    def checked(self) -> "Vector":
        """A parameter, whose use is a fault if the call gave no vector."""
        start = nodes.Primitive(INTEGER, words.start_of_vector, (address_of(self.array),))
        return self._replace(start=start)

    @property
    def names_function(self) -> Expression:
        return relation(".GE.", taken_as(self.at(0), INTEGER), integer(FIRST_ENTRY))

    def past_function(self) -> "Vector":
        """Where its numbers begin, which is after any storage function."""
        shift = taken_as(self.names_function, INTEGER)
        return self._replace(start=Operation(INTEGER, Operator.ADD, (self.start, shift)))


def row_major(vector: Vector, subscripts: Sequence[Expression]) -> Expression:
    offset = subscripts[0]
    for place, subscript in enumerate(subscripts[1:], 2):
        first = vector.at(1) if place == len(subscripts) else integer(1)
        operands = first, vector.at(place), offset, subscript
        offset = nodes.Primitive(INTEGER, words.matrix_offset, operands)
    return offset
