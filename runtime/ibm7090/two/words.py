"""FORTRAN II's words. An integer has 17 bits, and lies in the decrement, 18 places from the right.

Every word is held turned so that the decrement is at the right. An integer is then its own number,
as a subscript or a count must be, and text and masks keep all their bits. Each operation on reals
turns its operands back.
"""

from runtime.ibm704.floating import FRACTION, fadd, fcompare, fdiv, fmul
from runtime.ibm704.words import MAGNITUDE, SIGN, iabs, iadd, idiv, imul, ipower, signed
from runtime.ibm7090.conditions import QUOTIENT_OVERFLOW
from runtime.ibm7090.words import ffix, ffloat, ftrunc, remainder, with_sign
from runtime.numbers import Function, Integers, Layout
from runtime.primitives import inline, signal

LARGEST = 0o377777
INTEGER = SIGN | LARGEST
LAYOUT = Layout(36, "octal", turn=18)


@inline
def held(word: int) -> int:
    return word & SIGN | (word & 0o777777) << 17 | word >> 18 & LARGEST


@inline
def written(word: int) -> int:
    return word & SIGN | (word & LARGEST) << 18 | word >> 17 & 0o777777


def add_integers(a: int, b: int) -> int:
    """Of whole words, which is how programs compared text."""
    if not (a | b) & ~INTEGER:
        return iadd(a, b) & INTEGER
    return held(iadd(written(a), written(b)))


def subtract_integers(a: int, b: int) -> int:
    return add_integers(a, b ^ SIGN)


def multiply_integers(a: int, b: int) -> int:
    return imul(a, b) & INTEGER


def divide_integers(a: int, b: int) -> int:
    return idiv(a & INTEGER, b & INTEGER)


def remainder_of_integers(a: int, b: int) -> int:
    return remainder(a & INTEGER, b & INTEGER)


def power_of_integers(a: int, b: int) -> int:
    return ipower(a & INTEGER, b & INTEGER) & INTEGER


def add(a: int, b: int) -> int:
    return held(fadd(written(a), written(b)))


def subtract(a: int, b: int) -> int:
    return add(a, b ^ SIGN)


def multiply(a: int, b: int) -> int:
    return held(fmul(written(a), written(b)))


def divide(a: int, b: int) -> int:
    """A quotient that overflows has an indicator of its own."""
    x, y = written(a), written(b)
    above, below = x & FRACTION, y & FRACTION
    excess = (x >> 27 & 0o377) - (y >> 27 & 0o377) + int(above >= below)
    if excess > 127 and 0 < above < 2 * below:
        signal(QUOTIENT_OVERFLOW, 0)
        return (a ^ b) & SIGN | MAGNITUDE
    return held(fdiv(x, y))


def compare(a: int, b: int) -> int:
    return fcompare(written(a), written(b))


def from_integer(integer: int) -> int:
    return held(ffloat(integer & INTEGER))


def to_integer(a: int) -> int:
    return ffix(written(a)) & INTEGER


def trunc(a: int) -> int:
    return held(ftrunc(written(a)))


def mod(a: int, b: int) -> int:
    return subtract(a, multiply(trunc(divide(a, b)), b))


INTEGERS = Integers(
    layout=LAYOUT,
    add=add_integers,
    subtract=subtract_integers,
    multiply=multiply_integers,
    divide=divide_integers,
    absolute=iabs,
    signed=signed,
    functions={
        Function.POWER: power_of_integers,
        Function.MOD: remainder_of_integers,
        Function.REMAINDER: remainder_of_integers,
        Function.SIGN: with_sign,
    },
)
