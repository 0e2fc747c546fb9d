"""Floating point words, in the machine's arithmetic and as binary64."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from runtime import ieee
from runtime.ibm704 import decimals, floating, library
from runtime.ibm704.conventions import Conventions
from runtime.ibm704.words import SIGN, WORD, signed
from runtime.ieee import dfloat, power
from runtime.numbers import FromDecimal, Function, Layout, Reals
from runtime.primitives import double_from_bits
from runtime.system import Arithmetic


def to_binary64(integer: int) -> int:
    return dfloat(signed(integer))


def from_binary64(a: int) -> int:
    """Toward zero, keeping the low 35 bits."""
    magnitude = abs(double_from_bits(a))
    whole = int(magnitude % float(SIGN)) if math.isfinite(magnitude) else 0
    return SIGN | whole if a < 0 else whole


def integer_power(base: int, exponent: int) -> int:
    return power(base, to_binary64(exponent))


_PERIOD = Reals(
    cell=WORD,
    layout=Layout(36, "octal", 8),
    literal=partial(decimals.from_decimal, "compiler"),
    read=partial(decimals.from_decimal, "field"),
    add=floating.fadd,
    subtract=floating.fsub,
    multiply=floating.fmul,
    divide=floating.fdiv,
    negate=floating.fneg,
    absolute=floating.fabs,
    compare=floating.fcompare,
    from_integer=floating.to_floating,
    to_integer=floating.to_integer,
    functions={
        Function.SQUARE: library.fsquare,
        Function.POWER: library.fpower,
        Function.INTEGER_POWER: library.fpower_integer,
        Function.SQRT: library.sqrt,
        Function.EXP: library.exp,
        Function.LOG: library.elog,
        Function.SIN: library.sin,
        Function.COS: library.cos,
        Function.TAN: library.tan,
        Function.COTAN: library.cot,
        Function.ARSIN: library.asin,
        Function.ARCOS: library.acos,
        Function.ATAN: library.atan,
        Function.TANH: library.tanh,
        Function.ERF: library.erf,
    },
    exp_limit=library.EXP_LIMIT,
)

_IEEE = replace(
    ieee.TRAPPING_BINARY64,
    cell=WORD,
    from_integer=to_binary64,
    to_integer=from_binary64,
    functions={**ieee.TRAPPING_BINARY64.functions, Function.INTEGER_POWER: integer_power},
)

REALS: Mapping[Arithmetic, Mapping[int, Reals]] = {"period": {4: _PERIOD}, "ieee": {4: _IEEE}}


class Converter(NamedTuple):
    """What the input-output library does with a floating word."""

    reals: Reals
    read_data: FromDecimal
    value: Callable[[int], float]
    from_double: Callable[[float], int]
    scaled_down: Callable[[float, int], tuple[int, int]]
    significant_digits: int
    """Of a printed fraction, from its first that is not 0. Zeros follow them."""
    show: Callable[[int], str]
    conventions: Conventions = Conventions()


CONVERTERS: Mapping[Arithmetic, Converter] = {
    "period": Converter(
        _PERIOD,
        partial(decimals.from_decimal, "data"),
        floating.to_double,
        floating.from_double,
        decimals.scaled_down,
        significant_digits=9,
        show=lambda word: f"{floating.to_double(word):.9g}",
    ),
    "ieee": Converter(
        _IEEE,
        _IEEE.read,
        ieee.finite_value,
        ieee.finite_word,
        decimals.exactly_scaled_down,
        significant_digits=17,
        show=lambda word: repr(double_from_bits(word)),
    ),
}
