"""What FORTRAN IV does with one word, beyond the 704's operations."""

from runtime.conditions import DIVIDE_CHECK
from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT, chop, fdiv, fmul, fsub
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.memory import Cell
from runtime.primitives import signal

WORD = Cell("word", 8, True)
"""Holds a machine word, or a binary64 number under IEEE arithmetic. Addresses count bytes."""


def remainder(a: int, b: int) -> int:
    if not b & MAGNITUDE:
        signal(DIVIDE_CHECK, a)
        return a
    return a & SIGN | (a & MAGNITUDE) % (b & MAGNITUDE)


def with_sign(a: int, b: int) -> int:
    return a & MAGNITUDE | b & SIGN


def ffloat(integer: int) -> int:
    return chop(integer & SIGN, POINT_AT_RIGHT, integer & MAGNITUDE)


def whole_part(fraction: int, places: int) -> int:
    """The low 35 bits of a fraction's whole part, when `places` of it lie after the point."""
    if places >= 0:
        return fraction >> min(places, 63) & MAGNITUDE
    shift = min(-places, 35)
    return (fraction & MAGNITUDE >> shift) << shift


def ffix(a: int) -> int:
    return a & SIGN | whole_part(a & FRACTION, POINT_AT_RIGHT - (a >> 27 & 0o377))


def ftrunc(a: int) -> int:
    return a if a >> 27 & 0o377 >= POINT_AT_RIGHT else ffloat(ffix(a))


def fmod(a: int, b: int) -> int:
    return fsub(a, fmul(ftrunc(fdiv(a, b)), b))
