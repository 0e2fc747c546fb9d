"""System/360 floating point in lanes. A characteristic out of range shows in the sign bit."""

from collections.abc import Mapping

from runtime.lanes.lane import Lane, Outcome, Recipe
from runtime.numbers import Operation
from runtime.s360 import floating, integers
from runtime.s360.floating import (
    BIAS,
    LONG_FRACTION,
    LONG_LARGEST,
    LONG_SIGN,
    SHORT_FRACTION,
    SHORT_LARGEST,
)

_SHORT_SIGN = -1 << 31
_SHORT_HEAD, _LONG_HEAD = SHORT_LARGEST - SHORT_FRACTION, LONG_LARGEST - LONG_FRACTION
_SHORT_NORMAL, _LONG_NORMAL = 1 << 20, 1 << 52
"""The least fractions that are normalised."""


def _sum(a: Lane, b: Lane) -> Outcome:
    """Of either length."""
    width = int(a.kind[1:])
    places, sign = width - 8, -1 << width - 1
    fraction, most = (1 << places) - 1, width - 4
    x, y = a & ~sign, b & ~sign
    larger, smaller = x.at_least(y), x.at_most(y)
    gap = ((larger | fraction) - smaller >> places - 2 & 0x1FC).at_most(most)
    addend = (smaller & fraction) << 4 >> gap
    total = ((larger & fraction) << 4) + (a ^ b < 0).choose(-addend, addend)
    spare = total.leading_zeros() & most
    head = (larger & ~fraction) + (1 << places) - (spare << places - 2)
    word = (x >= y).choose(a, b) & sign | head | total << spare >> 8
    return _unless(total.equals(0), word, head | total)


def _unless(is_zero: Lane, word: Lane, below_zero_if_wrong: Lane) -> Outcome:
    return is_zero.choose(0, word), ~is_zero & (below_zero_if_wrong < 0)


def _short_product(a: Lane, b: Lane) -> Outcome:
    x, y = a & SHORT_FRACTION, b & SHORT_FRACTION
    product = (x.to("i64") * y.to("i64") >> 20).to("i32")
    is_low = product < 1 << 24
    fraction = is_low.choose(product, product >> 4)
    head = (a & _SHORT_HEAD) + (b & _SHORT_HEAD) - (is_low.to("i32") + BIAS << 24)
    word = (a ^ b) & _SHORT_SIGN | head | fraction
    return _unless(x.at_most(y).equals(0), word, head | fraction - _SHORT_NORMAL)


def _short_quotient(a: Lane, b: Lane) -> Outcome:
    x, y = a & SHORT_FRACTION, (b & SHORT_FRACTION).at_least(_SHORT_NORMAL)
    carries = x >= y
    scaled = carries.choose(x, x << 4)
    # The estimate is right, or one too large.
    estimate = (scaled.to("float") / y.to("float") * float(1 << 20)).to("i32")
    fraction = estimate - ((scaled << 20) - estimate * y >> 31)
    head = (a & _SHORT_HEAD) - (b & _SHORT_HEAD) + (carries.to("i32") + BIAS << 24)
    word = (a ^ b) & _SHORT_SIGN | head | fraction
    wrong = ~x.equals(0) & (head | fraction - _SHORT_NORMAL < 0)
    return x.equals(0).choose(0, word), wrong | (b & SHORT_FRACTION < _SHORT_NORMAL)


def _long_product(a: Lane, b: Lane) -> Outcome:
    half = (1 << 28) - 1
    a_high, a_low, b_high, b_low = a >> 28 & half, a & half, b >> 28 & half, b & half
    middle = a_high * b_low + a_low * b_high + (a_low * b_low >> 28)
    product = (a_high * b_high << 4) + (middle >> 24)
    is_low = product < 1 << 56
    fraction = is_low.choose(product, product >> 4)
    head = (a & _LONG_HEAD) + (b & _LONG_HEAD) - (is_low.to("i64") + BIAS << 56)
    is_zero = (a & LONG_FRACTION).equals(0) | (b & LONG_FRACTION).equals(0)
    return _unless(is_zero, (a ^ b) & LONG_SIGN | head | fraction, head | fraction - _LONG_NORMAL)


def _long_quotient(a: Lane, b: Lane) -> Outcome:
    x, y = a & LONG_FRACTION, (b & LONG_FRACTION).at_least(_LONG_NORMAL)
    carries = x >= y
    scaled, reciprocal = carries.choose(x, x << 4), y.to("double").like(1.0) / y.to("double")
    # The first estimate is low by less than 64, and the second is within one.
    first = (scaled.to("double") * reciprocal * float(1 << 52)).to("i64") - 32
    remainder = (scaled << 52) - first * y
    second = (remainder.to("double") * reciprocal).to("i64")
    remainder -= second * y
    fraction = first + second + (remainder >= y).to("i64") - (remainder >> 63)
    head = (a & _LONG_HEAD) - (b & _LONG_HEAD) + (carries.to("i64") + BIAS << 56)
    word = (a ^ b) & LONG_SIGN | head | fraction
    wrong = ~x.equals(0) & (head | x - _LONG_NORMAL < 0)
    return x.equals(0).choose(0, word), wrong | (b & LONG_FRACTION < _LONG_NORMAL)


RECIPES: Mapping[Operation, Recipe] = {
    floating.fadd: _sum,
    floating.fsub: lambda a, b: _sum(a, b ^ _SHORT_SIGN),
    floating.fmul: _short_product,
    floating.fdiv: _short_quotient,
    integers.fneg: lambda a: (a ^ _SHORT_SIGN, None),
    integers.fabs: lambda a: (a & SHORT_LARGEST, None),
    floating.dadd: _sum,
    floating.dsub: lambda a, b: _sum(a, b ^ LONG_SIGN),
    floating.dmul: _long_product,
    floating.ddiv: _long_quotient,
    integers.dneg: lambda a: (a ^ LONG_SIGN, None),
    integers.dabs: lambda a: (a & LONG_LARGEST, None),
    floating.widen: lambda a: (a.to("i64") << 32, None),
    floating.narrow: lambda a: ((a >> 32).to("i32"), None),
}
