"""The two kinds of real number that a program can be given: the machine's, and binary64."""

from collections.abc import Mapping
from dataclasses import replace

from runtime import ieee
from runtime.conditions import INTEGER_RANGE
from runtime.numbers import Function, Layout, Reals
from runtime.pdp11 import decimals, floating, library
from runtime.pdp11.integers import MAXINT
from runtime.pdp11.words import REAL
from runtime.primitives import double_from_bits, signal
from runtime.system import Arithmetic


def _integer(value: float) -> int:
    if not abs(value) < 32768.0:
        signal(INTEGER_RANGE, 0)
        return MAXINT
    return int(value)


def dtrunc(x: int) -> int:
    return _integer(double_from_bits(x))


def dround(x: int) -> int:
    value = double_from_bits(x)
    whole = _integer(value)
    return _integer(float(whole + int(2.0 * (value - whole))))


_PERIOD = Reals(
    cell=REAL,
    layout=Layout(32, "octal", 8, style="hidden bit"),
    literal=decimals.literal,
    read=decimals.read,
    add=floating.fadd,
    subtract=floating.fsub,
    multiply=floating.fmul,
    divide=floating.fdiv,
    negate=library.fneg,
    absolute=library.fabs,
    compare=floating.fcompare,
    from_integer=library.ffloat,
    to_integer=library.ftrunc,
    functions={
        Function.SQUARE: library.fsqr,
        Function.ROUND: library.fround,
        Function.SQRT: library.fsqrt,
        Function.EXP: library.fexp,
        Function.EXP10: library.fexp10,
        Function.LOG: library.fln,
        Function.LOG10: library.flog,
        Function.SIN: library.fsin,
        Function.COS: library.fcos,
        Function.ATAN: library.farctan,
    },
)

_IEEE = replace(
    ieee.TRAPPING_BINARY64,
    to_integer=dtrunc,
    functions={**ieee.TRAPPING_BINARY64.functions, Function.ROUND: dround},
)

# Binary64 stands in for the 56 bits of V1.2's double precision.
REALS: Mapping[Arithmetic, Mapping[int, Reals]] = {
    "period": {4: _PERIOD, 8: _IEEE},
    "ieee": {4: _IEEE, 8: _IEEE},
}
