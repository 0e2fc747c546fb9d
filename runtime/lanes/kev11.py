"""The KEV11's floating point in lanes of 32 bits."""

from collections.abc import Mapping

from runtime.lanes.lane import Lane, Outcome, Recipe
from runtime.numbers import Operation
from runtime.pdp11 import floating, library
from runtime.pdp11.floating import BIAS, FRACTION, HIDDEN, MAGNITUDE

_SIGN = -1 << 31


def _parts(a: Lane) -> tuple[Lane, Lane]:
    return a >> 23 & 0o377, a & FRACTION | HIDDEN


def _packed(sign: Lane, exponent: Lane, fraction: Lane, is_zero: Lane) -> tuple[Lane, Lane]:
    magnitude = (exponent - 1 << 23) + fraction
    return is_zero.choose(0, sign & _SIGN | magnitude), ~is_zero & (magnitude < HIDDEN)


def _sum(a: Lane, b: Lane) -> Outcome:
    in_order = a & MAGNITUDE >= b & MAGNITUDE
    larger = in_order.choose(a, b)
    (exponent, x), (other, y) = _parts(larger), _parts(in_order.choose(b, a))
    gap, borrow = exponent - other, (a ^ b) >> 31
    # The floor of the addend, with its sign and one guard bit.
    addend = ((y << 1) - borrow >> (gap & 31)) ^ -borrow
    total = (x << 1) + ((gap > 24) | other.equals(0)).choose(0, addend)
    spare = total.leading_zeros() - 6
    is_zero = total.equals(0) | exponent.equals(0)
    return _packed(larger, exponent + 1 - spare, (total << spare) + 2 >> 2, is_zero)


def _product(a: Lane, b: Lane) -> Outcome:
    (first, x), (second, y) = _parts(a), _parts(b)
    # The microcode leaves out the bit products that weigh less than 2**16.
    product = x * (y >> 16) + (x >> 16) * (y & 0xFFFF)
    for place in range(1, 16):
        product += (y & 1 << place).equals(0).choose(0, (x & 0xFFFF) >> 16 - place)
    is_high = product < 0
    fraction = (is_high.choose(product, product << 1) >> 7) + 1 >> 1
    exponent = first + second + is_high.to("i32") - (BIAS + 1)
    return _packed(a ^ b, exponent, fraction, first.at_most(second).equals(0))


def _quotient(a: Lane, b: Lane) -> Outcome:
    (first, x), (second, y) = _parts(a), _parts(b)
    carries = x >= y
    scaled = carries.choose(x, x << 1)
    # The estimate is right, or one too large.
    fraction = (scaled.to("float") / y.to("float") * float(HIDDEN)).to("i32")
    fraction -= (scaled << 23) - fraction * y >> 31
    fraction += ((scaled << 23) - fraction * y > y >> 1 & ~0o100000).to("i32")
    exponent = first - second + carries.to("i32") + BIAS
    word, wrong = _packed(a ^ b, exponent, fraction, first.equals(0))
    return word, wrong | second.equals(0)


RECIPES: Mapping[Operation, Recipe] = {
    floating.fadd: _sum,
    floating.fsub: lambda a, b: _sum(a, b ^ _SIGN),
    floating.fmul: _product,
    floating.fdiv: _quotient,
    library.fneg: lambda a: (a.equals(0).choose(0, a ^ _SIGN), None),
    library.fabs: lambda a: (a & MAGNITUDE, None),
    library.fsqr: lambda a: _product(a, a),
}
