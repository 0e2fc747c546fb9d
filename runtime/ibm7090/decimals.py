"""Floating numbers to and from decimal, as the compilers and their format routines had them."""

from functools import cache
from typing import NamedTuple

from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT
from runtime.ibm704.words import SIGN
from runtime.ibm7090 import doubles

_FAR_OUT_OF_RANGE = 1000
# Half a unit in each decimal place, as the routines' table had it.
_HALVES = (
    0o200000000000, 0o14631463146, 0o1217270244, 0o101422335, 0o6433343, 0o517427, 0o41434, 0o3266,
    0o254, 0o21,
)  # fmt: skip


class Binary(NamedTuple):
    """A normalised magnitude, whose characteristic has no bounds."""

    characteristic: int
    fraction: int


@cache
def _power_of_ten(exponent: int, bits: int) -> Binary:
    return _nearest(1, exponent, bits)


def _nearest(digits: int, exponent: int, bits: int) -> Binary:
    above, below = digits * 10 ** max(exponent, 0), 10 ** max(-exponent, 0)
    shift = below.bit_length() + bits + 1
    scaled = (above << shift) // below
    scaled += 1 << scaled.bit_length() - bits - 1
    return Binary(128 + scaled.bit_length() - shift, scaled >> scaled.bit_length() - bits)


def from_decimal(bits: int, negative: bool, digits: int, exponent: int) -> int:
    """The nearest real (27 bits) or double (54)."""
    sign = SIGN if negative else 0
    if not digits or exponent < -_FAR_OUT_OF_RANGE:
        return sign
    characteristic, fraction = _nearest(digits, min(exponent, _FAR_OUT_OF_RANGE), bits)
    if characteristic > 0o377:
        raise OverflowError
    if characteristic < 0:
        return sign
    if bits == 27:
        return sign | characteristic << 27 | fraction
    return doubles.normalised(sign, characteristic, fraction)


def magnitude_of(value: int, bits: int) -> Binary:
    """Of a real or a double that is not zero."""
    fraction = doubles.fraction_of(value) >> 54 - bits
    spare = bits - fraction.bit_length()
    return Binary((value >> 27 & 0o377) - spare, fraction << spare)


def decade_of(x: Binary, bits: int) -> int:
    """The least power of ten, as the machine held them, that is above x."""
    decade = (x.characteristic - 129) * 30103 // 100000
    while x >= _power_of_ten(decade, bits):
        decade += 1
    return decade


def _scaled(x: Binary, decade: int, divides: bool) -> tuple[Binary, Binary]:
    """x / 10**decade, and what the instruction left in its other register."""
    characteristic, fraction = _power_of_ten(decade if divides else -decade, 27)
    if divides:
        halved = int(x.fraction >= fraction)
        ratio, rest = divmod(x.fraction << 27 - halved, fraction)
        characteristic = x.characteristic - characteristic + 128 + halved
        return Binary(characteristic, ratio), Binary(x.characteristic - 27 + halved, rest)
    product = x.fraction * fraction
    spare = 54 - product.bit_length()
    characteristic, product = x.characteristic + characteristic - 128 - spare, product << spare
    return Binary(characteristic, product >> 27), Binary(characteristic - 27, product & FRACTION)


def real_digits(x: Binary, decade: int, places: int, *, refined: bool) -> int:
    """Those of x / 10**decade, to so many places. FORTRAN IV's are `refined` by eight more bits."""
    y, rest = _scaled(x, decade, refined and decade > 0) if decade else (x, x)
    wide = y.fraction << min(y.characteristic, POINT_AT_RIGHT) >> 101 if y.characteristic > 0 else 0
    fixed = wide >> 27 << 8
    if refined and decade and y.characteristic <= 128:
        larger = max(rest.characteristic, 101)
        total = ((wide & FRACTION) << 27 >> larger - 101) + (
            rest.fraction << 27 >> larger - rest.characteristic
        )
        fixed |= total >> 46 + (total >> 54)
    scaled: int = (fixed + _HALVES[places]) * 10**places
    return scaled >> 35


def double_digits(x: Binary, decade: int, places: int) -> int:
    """Likewise. The characteristics are set aside, so that nothing can leave the range."""
    if decade:
        characteristic, fraction = _power_of_ten(abs(decade), 54)
        operation = doubles.divide if decade > 0 else doubles.multiply
        y = magnitude_of(
            operation(doubles.normalised(0, 128, x.fraction), doubles.normalised(0, 128, fraction)),
            54,
        )
        twos = 128 - characteristic if decade > 0 else characteristic - 128
        x = Binary(y.characteristic + x.characteristic - 128 + twos, y.fraction)
    fixed = x.fraction << x.characteristic >> 128 if x.characteristic > 0 else 0
    scaled: int = fixed * 10**places
    return scaled + (1 << 53) >> 54
