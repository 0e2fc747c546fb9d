"""Double precision: by the 7090's single instructions (option M90), and by the 7094's own (M94).

In storage a double is two words, the second with the same sign and a characteristic 27 less. As a
value it is one integer: the high word, above that the low word's fraction, and in the host's sign
bit whether the low word has a characteristic or is all zeros. So a real is a double as it stands.
"""

from runtime.conditions import DIVIDE_CHECK
from runtime.ibm704.floating import FRACTION, POINT_AT_RIGHT, fadd, fdiv, fmul, fsub, pack
from runtime.ibm704.words import ALL_BITS, MAGNITUDE, SIGN
from runtime.ibm7090.words import whole_part
from runtime.primitives import bit_length, quotient, signal

_HAS_LOW_WORD = -1 << 63
POINT = POINT_AT_RIGHT + 27
"""The characteristic at which the fraction of 54 bits counts units."""


def join(first: int, second: int) -> int:
    if not second:
        return first & ALL_BITS
    return _HAS_LOW_WORD | (second & FRACTION) << 36 | first & ALL_BITS


def high(a: int) -> int:
    return a & ALL_BITS


def low(a: int) -> int:
    characteristic = (a >> 27 & 0o377) - 27
    if a >= 0 or characteristic < 0:
        return 0
    return a & SIGN | characteristic << 27 | a >> 36 & FRACTION


def fraction_of(a: int) -> int:
    return (a & FRACTION) << 27 | a >> 36 & FRACTION


def _packed(sign: int, characteristic: int, fraction: int) -> int:
    first = pack(sign, characteristic, fraction >> 27)
    if characteristic < 27:
        return first
    return (
        _HAS_LOW_WORD | (FRACTION if characteristic > 0o377 else fraction & FRACTION) << 36 | first
    )


def normalised(sign: int, characteristic: int, fraction: int) -> int:
    """The double for fraction * 2**(characteristic - 182), whatever the fraction's length."""
    if not fraction:
        return sign
    excess = bit_length(fraction) - 54
    fraction = fraction >> excess if excess > 0 else fraction << -excess
    return _packed(sign, characteristic + excess, fraction)


def rounded(a: int) -> int:
    """The high word, and a unit more if the low word's first bit is set."""
    if not a >> 62 & 1:
        return a & ALL_BITS
    if a & FRACTION != FRACTION:
        return (a & ALL_BITS) + 1
    return pack(a & SIGN, (a >> 27 & 0o377) + 1, 1 << 26)


def add_94(a: int, b: int) -> int:
    """Of two reals, this is the single instruction's sum with its low word."""
    ca, cb = a >> 27 & 0o377, b >> 27 & 0o377
    larger = max(ca, cb)
    x, y = fraction_of(a) >> min(larger - ca, 54), fraction_of(b) >> min(larger - cb, 54)
    if not (a ^ b) & SIGN:
        return normalised(a & SIGN, larger, x + y)
    return normalised((a if x >= y else b) & SIGN, larger, abs(x - y))


def subtract_94(a: int, b: int) -> int:
    return add_94(a, b ^ SIGN)


def multiply_94(a: int, b: int) -> int:
    """Of two reals, this is the single instruction's product with its low word."""
    sign, x, y = (a ^ b) & SIGN, a & FRACTION, b & FRACTION
    product = x * y + (x * (b >> 36 & FRACTION) >> 27) + (y * (a >> 36 & FRACTION) >> 27)
    characteristic = (a >> 27 & 0o377) + (b >> 27 & 0o377) - 128
    if product >> 53:
        return _packed(sign, characteristic, product)
    return _packed(sign, characteristic - 1, product << 1) if product >> 26 else sign


def divide_94(a: int, b: int) -> int:
    sign, dividend, divisor = (a ^ b) & SIGN, fraction_of(a), b & FRACTION
    if a & FRACTION >= 2 * divisor:
        signal(DIVIDE_CHECK, sign)
        return sign
    halved = int(a & FRACTION >= divisor)
    first = quotient(dividend >> halved, divisor)
    rest = (dividend >> halved) - first * divisor - (first * (b >> 36 & FRACTION) >> 27)
    second = quotient(abs(rest) << 27, divisor)
    if abs(rest) >= divisor:
        second &= ~1
    characteristic = (a >> 27 & 0o377) - (b >> 27 & 0o377) + 128 + halved
    return normalised(sign, characteristic, (first << 27) + (second if rest >= 0 else -second))


def remainder_of(a: int, b: int) -> int:
    """What the single instruction leaves of a real that it has divided."""
    x, y = a & FRACTION, b & FRACTION
    halved = int(x >= y)
    characteristic = (a >> 27 & 0o377) - 27 + halved
    if not x or x >= 2 * y or characteristic < 0:
        return 0
    return a & SIGN | characteristic << 27 | (x << 27 - halved) % y


def rounded_sum(a: int, b: int) -> int:
    return rounded(add_94(a, b))


def rounded_product(a: int, b: int) -> int:
    return rounded(multiply_94(a, b))


def add(a: int, b: int) -> int:
    total = add_94(high(a), high(b))
    return add_94(fadd(fadd(low(total), low(a)), low(b)), high(total))


def subtract(a: int, b: int) -> int:
    return add(a, b ^ SIGN)


def multiply(a: int, b: int) -> int:
    product = multiply_94(high(a), high(b))
    crossed = fadd(fmul(low(b), high(a)), fmul(low(a), high(b)))
    return add_94(fadd(crossed, low(product)), high(product))


def divide(a: int, b: int) -> int:
    first = fdiv(high(a), high(b))
    if not first & FRACTION:
        return first
    rest = fadd(fsub(remainder_of(high(a), high(b)), fmul(first, low(b))), low(a))
    return add_94(fdiv(rest, high(b)), first)


def negate(a: int) -> int:
    return a ^ SIGN


def absolute(a: int) -> int:
    return a & ~SIGN


def with_sign(a: int, b: int) -> int:
    return a & ~SIGN | b & SIGN


def _ordinal(a: int) -> int:
    magnitude = (a & MAGNITUDE) << 27 | a >> 36 & FRACTION
    return -magnitude if a & SIGN else magnitude


def compare(a: int, b: int) -> int:
    return _ordinal(a) - _ordinal(b)


def from_integer(integer: int) -> int:
    return normalised(integer & SIGN, POINT, integer & MAGNITUDE)


def to_integer(a: int) -> int:
    return a & SIGN | whole_part(fraction_of(a), POINT - (a >> 27 & 0o377))


def trunc(a: int) -> int:
    places = POINT - (a >> 27 & 0o377)
    return a if places <= 0 else normalised(a & SIGN, POINT, fraction_of(a) >> min(places, 54))


def mod(a: int, b: int) -> int:
    return subtract(a, multiply(trunc(divide(a, b)), b))
