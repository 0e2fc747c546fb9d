"""The 36-bit word: integers in sign and magnitude, bit patterns and subscripts.

Integers stay like this under IEEE arithmetic, where a program may hand these operations a binary64
pattern by mistake. So each of them masks what it uses.
"""

from enum import IntEnum

from runtime.conditions import DIVIDE_CHECK
from runtime.ibm704.conditions import CHANGED_CONSTANT, LIST_EMPTY, LIST_FULL, NO_DIMENSION_VECTOR
from runtime.memory import Cell
from runtime.numbers import Function, Integers, Layout
from runtime.primitives import low_product, quotient, signal

WORD = Cell("word", 8, True, unit=8)
"""Holds a machine word, or a binary64 number under IEEE arithmetic."""

SIGN = 0o400000000000
MAGNITUDE = 0o377777777777
ALL_BITS = 0o777777777777


class Mode(IntEnum):
    """How a word is to be read, by MAD's own numbers. The last three have no operations."""

    FLOATING_POINT = 0
    INTEGER = 1
    BOOLEAN = 2
    FUNCTION_NAME = 3
    STATEMENT_LABEL = 4
    MODE_5 = 5
    MODE_6 = 6
    MODE_7 = 7

    @property
    def title(self) -> str:
        return "Boolean" if self is Mode.BOOLEAN else self.name.lower().replace("_", " ")


def signed(word: int) -> int:
    """The word as a host integer."""
    return -(word & MAGNITUDE) if word & SIGN else word & MAGNITUDE


def integer_word(value: int) -> int:
    return value & MAGNITUDE if value >= 0 else -value & MAGNITUDE | SIGN


def iadd(a: int, b: int) -> int:
    """A zero sum has the sign of `a`."""
    x, y = a & MAGNITUDE, b & MAGNITUDE
    if not (a ^ b) & SIGN:
        return a & SIGN | (x + y) & MAGNITUDE
    return a & SIGN | x - y if x >= y else b & SIGN | y - x


def isub(a: int, b: int) -> int:
    return iadd(a, b ^ SIGN)


def iabs(a: int) -> int:
    return a & MAGNITUDE


def imul(a: int, b: int) -> int:
    return (a ^ b) & SIGN | low_product(a & MAGNITUDE, b & MAGNITUDE) & MAGNITUDE


def idiv(a: int, b: int) -> int:
    if not b & MAGNITUDE:
        signal(DIVIDE_CHECK, a)
        return a
    return (a ^ b) & SIGN | quotient(a & MAGNITUDE, b & MAGNITUDE)


def ipower(base: int, exponent: int) -> int:
    """A negative exponent gives 0, even for a base of 1."""
    bits = exponent & MAGNITUDE
    if bits and (exponent & SIGN or not base & MAGNITUDE):
        return 0
    power = 1
    while bits:
        if bits & 1:
            power = imul(power, base)
        base = imul(base, base)
        bits >>= 1
    return power


def shift_left(word: int, count: int) -> int:
    places = min(count & MAGNITUDE, 36)
    return (word & ALL_BITS >> places) << places


def shift_right(word: int, count: int) -> int:
    return (word & ALL_BITS) >> min(count & MAGNITUDE, 36)


def matrix_offset(first: int, columns: int, row: int, column: int) -> int:
    """The single subscript, as a word, that stands for (row, column). `first` is that of (1, 1)."""
    if not (first | columns | row | column) >> 24:
        return integer_word(first + (row - 1) * columns + column - 1)
    return iadd(iadd(imul(isub(row, 1), columns), isub(column, 1)), first)


def symmetric_offset(first: int, columns: int, row: int, column: int) -> int:
    """Likewise, where only the upper triangle of a symmetric matrix is kept, by rows."""
    i, j = min(signed(row), signed(column)), max(signed(row), signed(column))
    rows_above = imul(integer_word(2 * signed(columns) + 2 - i), integer_word(i - 1))
    return iadd(iadd(idiv(rows_above, 2), integer_word(j - i)), first)


def start_of_vector(address: int) -> int:
    """The subscript 0, once it is sure that a dimension vector came with an argument."""
    if not address:
        signal(NO_DIMENSION_VECTOR, 0)
    return 0


def shared_constant(word: int, written: int) -> int:
    """The word that holds a constant, which a function may have changed."""
    if word != written:
        signal(CHANGED_CONSTANT, word)
    return word


def count_after_save(count: int, limit: int) -> int:
    if count & MAGNITUDE >= limit:
        signal(LIST_FULL, limit)
    return (count & MAGNITUDE) + 1


def count_after_restore(count: int) -> int:
    if not count & MAGNITUDE:
        signal(LIST_EMPTY, 0)
    return (count & MAGNITUDE) - 1


INTEGERS = Integers(
    layout=Layout(36, "octal"),
    add=iadd,
    subtract=isub,
    multiply=imul,
    divide=idiv,
    absolute=iabs,
    signed=signed,
    functions={Function.POWER: ipower},
)
