"""FORTRAN II's reals and doubles. A double's value is FORTRAN IV's; only its words are turned."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from runtime.ibm704 import decimals
from runtime.ibm704.reals import from_binary64
from runtime.ibm7090 import reals
from runtime.ibm7090.complex_numbers import complex_base
from runtime.ibm7090.doubles import high, join, low, to_integer
from runtime.ibm7090.two import library, words
from runtime.ibm7090.two.words import INTEGER, held, written
from runtime.ibm7090.words import with_sign
from runtime.numbers import Function, Halves, Operation, Reals, Step, Word


def join_words(first: int, second: int) -> int:
    return join(written(first), written(second))


def high_word(a: int) -> int:
    return held(high(a))


def low_word(a: int) -> int:
    return held(low(a))


def fix_double(a: int) -> int:
    return to_integer(a) & INTEGER


def fix_binary64(a: int) -> int:
    return from_binary64(a) & INTEGER


def is_complex_base(real: int, imaginary: int, exponent: int) -> int:
    return complex_base(written(real), written(imaginary), exponent)


def _from_decimal(negative: bool, digits: int, exponent: int) -> int:
    return held(decimals.from_decimal("compiler", negative, digits, exponent))


def _by_parts(operation: Operation, step: Step, *operands: Word) -> tuple[Word, Word]:
    """The complex routines are assumed to be FORTRAN IV's."""
    parts = [step(written, each) for each in operands]
    return step(held, step(operation, *parts, 0)), step(held, step(operation, *parts, 1))


_SINGLE = replace(
    reals.SINGLE,
    layout=words.LAYOUT._replace(exponent_bits=8),
    literal=_from_decimal,
    read=_from_decimal,
    add=words.add,
    subtract=words.subtract,
    multiply=words.multiply,
    divide=words.divide,
    compare=words.compare,
    from_integer=words.from_integer,
    to_integer=words.to_integer,
    functions={
        Function.TRUNC: words.trunc,
        Function.MOD: words.mod,
        Function.SIGN: with_sign,
        Function.POWER: library.power,
        Function.INTEGER_POWER: library.integer_power,
        Function.COMPLEX_BASE: is_complex_base,
        Function.SQRT: library.sqrt,
        Function.HYPOT: library.hypot,
        Function.EXP: library.exp,
        Function.LOG: library.log,
        Function.SIN: library.sin,
        Function.COS: library.cos,
        Function.ATAN: library.atan,
    },
    complex_routines={
        function: partial(_by_parts, part) for function, part in reals.COMPLEX_PARTS.items()
    },
    widen=written,
    narrow=high_word,
)

PERIOD: Mapping[int, Reals] = {
    4: _SINGLE,
    8: replace(reals.DOUBLE, to_integer=fix_double, halves=Halves(join_words, high_word, low_word)),
}
IEEE: Mapping[int, Reals] = {
    size: replace(each, to_integer=fix_binary64) for size, each in reals.IEEE.items()
}
