"""FORTRAN IV's reals and doubles, in the machine's arithmetic and as binary64."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from runtime import ieee
from runtime.ibm704 import floating
from runtime.ibm704.reals import from_binary64, to_binary64
from runtime.ibm704.words import signed
from runtime.ibm7090 import complex_numbers, decimals, double_library, doubles, library, words
from runtime.ieee import dpowi
from runtime.numbers import Function, Halves, Layout, Operation, Reals


def same(value: int) -> int:
    return value


def first_of(first: int, second: int) -> int:
    return first


def nothing_of(value: int) -> int:
    return 0


def integer_power(base: int, exponent: int) -> int:
    return dpowi(base, signed(exponent))


COMPLEX_PARTS: Mapping[Function, Operation] = {
    Function.QUOTIENT: complex_numbers.quotient_part,
    Function.SQRT: complex_numbers.sqrt_part,
    Function.EXP: complex_numbers.exp_part,
    Function.LOG: complex_numbers.log_part,
    Function.SIN: complex_numbers.sin_part,
    Function.COS: complex_numbers.cos_part,
}

SINGLE = Reals(
    cell=words.WORD,
    layout=Layout(36, "octal", 8),
    literal=partial(decimals.from_decimal, 27),
    read=partial(decimals.from_decimal, 27),
    add=floating.fadd,
    subtract=floating.fsub,
    multiply=floating.fmul,
    divide=floating.fdiv,
    negate=floating.fneg,
    absolute=floating.fabs,
    compare=floating.fcompare,
    from_integer=words.ffloat,
    to_integer=words.ffix,
    functions={
        Function.TRUNC: words.ftrunc,
        Function.MOD: words.fmod,
        Function.SIGN: words.with_sign,
        Function.POWER: library.power,
        Function.INTEGER_POWER: library.integer_power,
        Function.COMPLEX_BASE: complex_numbers.complex_base,
        Function.SQRT: library.sqrt,
        Function.HYPOT: complex_numbers.hypot,
        Function.EXP: library.exp,
        Function.LOG: library.log,
        Function.LOG10: library.log10,
        Function.SIN: library.sin,
        Function.COS: library.cos,
        Function.ATAN: library.atan,
        Function.ATAN2: library.atan2,
        Function.SINH: library.sinh,
        Function.COSH: library.cosh,
        Function.TANH: library.tanh,
    },
    complex_routines={
        function: partial(complex_numbers.by_parts, part)
        for function, part in COMPLEX_PARTS.items()
    },
    widen=doubles.high,
    narrow=doubles.high,
)

DOUBLE = Reals(
    cell=words.WORD,
    layout=Layout(36, "octal", 8, tail=27),
    literal=partial(decimals.from_decimal, 54),
    read=partial(decimals.from_decimal, 54),
    add=doubles.add,
    subtract=doubles.subtract,
    multiply=doubles.multiply,
    divide=doubles.divide,
    negate=doubles.negate,
    absolute=doubles.absolute,
    compare=doubles.compare,
    from_integer=doubles.from_integer,
    to_integer=doubles.to_integer,
    functions={
        Function.TRUNC: doubles.trunc,
        Function.MOD: doubles.mod,
        Function.SIGN: doubles.with_sign,
        Function.POWER: double_library.power,
        Function.INTEGER_POWER: double_library.integer_power,
        Function.SQRT: double_library.sqrt,
        Function.EXP: double_library.exp,
        Function.LOG: double_library.log,
        Function.LOG10: double_library.log10,
        Function.SIN: double_library.sin,
        Function.COS: double_library.cos,
        Function.TAN: double_library.tan,
        Function.COTAN: double_library.cotan,
        Function.ARSIN: double_library.arsin,
        Function.ARCOS: double_library.arcos,
        Function.ATAN: double_library.atan,
        Function.ATAN2: double_library.atan2,
        Function.SINH: double_library.sinh,
        Function.COSH: double_library.cosh,
        Function.TANH: double_library.tanh,
        Function.ERF: double_library.erf,
        Function.ERFC: double_library.erfc,
        Function.GAMMA: double_library.gamma,
        Function.LOG_GAMMA: double_library.log_gamma,
    },
    halves=Halves(doubles.join, doubles.high, doubles.low),
)

DOUBLE_94 = replace(
    DOUBLE,
    add=doubles.add_94,
    subtract=doubles.subtract_94,
    multiply=doubles.multiply_94,
    divide=doubles.divide_94,
)

# Binary32 would hold fewer bits than the machine did. A double keeps its two words of storage.
_BINARY64 = replace(
    ieee.BINARY64,
    cell=words.WORD,
    from_integer=to_binary64,
    to_integer=from_binary64,
    functions={**ieee.BINARY64.functions, Function.INTEGER_POWER: integer_power},
)
IEEE: Mapping[int, Reals] = {
    4: replace(_BINARY64, widen=same, narrow=same),
    8: replace(_BINARY64, halves=Halves(first_of, same, nothing_of)),
}
