"""The 704's floating point in lanes of 64 bits."""

from collections.abc import Mapping

from runtime.ibm704 import floating
from runtime.ibm704.floating import FRACTION
from runtime.ibm704.words import MAGNITUDE, SIGN
from runtime.lanes.lane import Lane, Outcome, Recipe
from runtime.numbers import Operation

_CHARACTERISTIC = MAGNITUDE - FRACTION
_BIAS = 128


def _packed(sign: Lane, magnitude: Lane, is_zero: Lane, *operands: Lane) -> tuple[Lane, Lane]:
    """A cell has room for more than 36 bits, which only the operation itself can judge."""
    a, b = operands
    wrong = is_zero.choose(0, magnitude >> 35) | (a | b) >> 36
    return sign | is_zero.choose(0, magnitude), ~wrong.equals(0)


def _sum(a: Lane, b: Lane) -> Outcome:
    first, second = a >> 27 & 0o377, b >> 27 & 0o377
    larger = first.at_least(second)
    x = (a & FRACTION) << 27 >> (larger - first).at_most(54)
    y = (b & FRACTION) << 27 >> (larger - second).at_most(54)
    total = x + ((a ^ b) & SIGN).equals(0).choose(y, -y)
    size = total.at_least(-total)
    spare = (size | 1).leading_zeros()
    magnitude = (larger + 10 - spare << 27) + (size << spare >> 37)
    return _packed((total < 0).choose(b, a) & SIGN, magnitude, total.equals(0), a, b)


def _product(a: Lane, b: Lane) -> Outcome:
    product = (a & FRACTION) * (b & FRACTION)
    head = (a & _CHARACTERISTIC) + (b & _CHARACTERISTIC) - (_BIAS << 27)
    magnitude = head + (product < 1 << 53).choose((product >> 26) - (1 << 27), product >> 27)
    return _packed((a ^ b) & SIGN, magnitude, product < 1 << 26, a, b)


def _quotient(a: Lane, b: Lane) -> Outcome:
    x, y = a & FRACTION, b & FRACTION
    checks = x >= y * 2
    ratio = checks.choose(0, x).to("i32").to("double") / y.at_least(1).to("i32").to("double")
    # The estimate is right, or one too large.
    estimate = (ratio * float(1 << 27)).to("i32").to("i64")
    fraction = estimate - ((x << 27) - estimate * y >> 63)
    head = (a & _CHARACTERISTIC) - (b & _CHARACTERISTIC) + (_BIAS << 27)
    magnitude = head + (x < y).choose(fraction, (fraction >> 1) + (1 << 27))
    word, wrong = _packed((a ^ b) & SIGN, magnitude, x.equals(0), a, b)
    return word, wrong | checks


RECIPES: Mapping[Operation, Recipe] = {
    floating.fadd: _sum,
    floating.fsub: lambda a, b: _sum(a, b ^ SIGN),
    floating.fmul: _product,
    floating.fdiv: _quotient,
    floating.fneg: lambda a: (a ^ SIGN, None),
    floating.fabs: lambda a: (a & MAGNITUDE, None),
}
