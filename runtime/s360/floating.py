"""System/360 hexadecimal floating point: AE, SE, ME, DE, CE and their long forms.

A number is a sign, a characteristic c of 7 bits and a fraction f of 6 (short) or 14 (long) hex
digits, worth 0.f * 16**(c - 64). A short word is unsigned; a long word is a signed 64-bit integer.
Results are truncated, and a sum keeps one guard digit. Operands need not be normalised.

An interruption is signalled with what the register held, as a long word. The operation then gives
the FORTRAN library's standard fix-up.

Each operation takes a short way when its operands are normalised and its result is in range, and
otherwise leaves the work to a rare one that does it in full.
"""

from runtime.primitives import (
    bit_length,
    fraction_quotient,
    high_product,
    inline,
    low_product,
    quotient,
    rare,
    signal,
)

# IBM's message numbers.
OVERFLOW = 207
UNDERFLOW = 208
DIVIDE_CHECK = 209

BIAS = 0x40
CHARACTERISTIC = 0x7F

SHORT_SIGN = 0x80000000
SHORT_LARGEST = 0x7FFFFFFF
SHORT_FRACTION = 0xFFFFFF
SHORT_FIRST_DIGIT = 0xF00000
_SHORT_WORD = 0xFFFFFFFF
_SHORT_HEAD = 0xFF000000
_CLEAR_OF_UNDERFLOW = 0x78000000

LONG_SIGN = -0x8000000000000000
LONG_LARGEST = 0x7FFFFFFFFFFFFFFF
LONG_FRACTION = 0xFFFFFFFFFFFFFF
LONG_FIRST_DIGIT = 0xF0000000000000


def hex_digits(magnitude: int) -> int:
    return bit_length(magnitude) + 3 >> 2


def widen(a: int) -> int:
    """Short to long: the low half is zero."""
    return (a ^ SHORT_SIGN) - SHORT_SIGN << 32


def narrow(a: int) -> int:
    """Long to short: the low half is dropped."""
    return a >> 32 & 0xFFFFFFFF


@rare
def _out_of_range(sign: int, characteristic: int, fraction: int) -> int:
    """Interrupt for a long result. The characteristic in the register has wrapped."""
    register = sign | (characteristic & CHARACTERISTIC) << 56 | fraction
    if characteristic < 0:
        signal(UNDERFLOW, register)
        return 0
    signal(OVERFLOW, register)
    return sign | LONG_LARGEST


def _pack_short(sign: int, characteristic: int, fraction: int) -> int:
    if characteristic & ~CHARACTERISTIC:
        return narrow(_out_of_range(widen(sign), characteristic, fraction << 32))
    return sign | characteristic << 24 | fraction


def _pack_long(sign: int, characteristic: int, fraction: int) -> int:
    if characteristic & ~CHARACTERISTIC:
        return _out_of_range(sign, characteristic, fraction)
    return sign | characteristic << 56 | fraction


def _aligned_short(a: int, characteristic: int) -> int:
    """The signed fraction, with a guard digit, shifted to a characteristic no less than its own."""
    gap = characteristic - (a >> 24 & CHARACTERISTIC)
    fraction = (a & SHORT_FRACTION) << 4 >> min(4 * gap, 28)
    return -fraction if a & SHORT_SIGN else fraction


def _aligned_long(a: int, characteristic: int) -> int:
    gap = characteristic - (a >> 56 & CHARACTERISTIC)
    fraction = (a & LONG_FRACTION) << 4 >> min(4 * gap, 60)
    return -fraction if a < 0 else fraction


@rare
def _fadd_in_full(a: int, b: int) -> int:
    characteristic = max(a & SHORT_LARGEST, b & SHORT_LARGEST) >> 24
    total = _aligned_short(a, characteristic) + _aligned_short(b, characteristic)
    if total == 0:
        return 0
    digits = hex_digits(abs(total))
    fraction = abs(total) << 32 - 4 * digits >> 8
    return _pack_short(SHORT_SIGN if total < 0 else 0, characteristic + digits - 7, fraction)


@inline
def _carried(total: int, larger: int, smaller: int) -> int:
    """`total` is `larger` plus the aligned fraction of `smaller`, which has the same sign."""
    if total <= larger | SHORT_FRACTION:
        return total if total & SHORT_FIRST_DIGIT else _fadd_in_full(larger, smaller)
    # The carry has raised the characteristic. If that has overflowed, it has changed the sign.
    if (total ^ larger) & SHORT_SIGN:
        return _fadd_in_full(larger, smaller)
    return total & _SHORT_HEAD | 0x100000 | (total & SHORT_FRACTION) >> 4


@inline
def _aligned_sum(larger: int, smaller: int) -> int:
    gap = (larger >> 24) - (smaller >> 24)
    if gap >= 6:
        return larger if larger & SHORT_FIRST_DIGIT else _fadd_in_full(larger, smaller)
    return _carried(larger + ((smaller & SHORT_FRACTION) >> 4 * gap), larger, smaller)


@inline
def _sum(a: int, b: int) -> int:
    """Of two numbers with the same sign. The guard digit cannot matter."""
    if a ^ b <= SHORT_FRACTION:
        return _carried(a + (b & SHORT_FRACTION), a, b)
    return _aligned_sum(a, b) if a > b else _aligned_sum(b, a)


@inline
def _ordered_difference(larger: int, smaller: int) -> int:
    head = larger & _SHORT_HEAD
    if smaller >= head:
        guarded = larger - smaller << 4
    else:
        gap = (larger >> 24) - (smaller >> 24)
        if gap > 6:
            return (
                larger
                if larger & SHORT_FIRST_DIGIT
                else _fadd_in_full(larger, smaller ^ SHORT_SIGN)
            )
        guarded = ((larger & SHORT_FRACTION) << 4) - ((smaller & SHORT_FRACTION) << 4 >> 4 * gap)
    if guarded > SHORT_FRACTION:
        return head | guarded >> 4
    if guarded <= 0 or not larger & _CLEAR_OF_UNDERFLOW:
        return _fadd_in_full(larger, smaller ^ SHORT_SIGN)
    spare = 28 - bit_length(guarded) & 0x1C
    return head - (spare << 22) | guarded << spare >> 4


@inline
def _difference(a: int, b: int) -> int:
    """Of two numbers with the same sign."""
    if a > b:
        return _ordered_difference(a, b)
    return 0 if a == b else _ordered_difference(b ^ SHORT_SIGN, a ^ SHORT_SIGN)


def fadd(a: int, b: int) -> int:
    return _difference(a, b ^ SHORT_SIGN) if (a ^ b) & SHORT_SIGN else _sum(a, b)


def fsub(a: int, b: int) -> int:
    return _sum(a, b ^ SHORT_SIGN) if (a ^ b) & SHORT_SIGN else _difference(a, b)


@rare
def _fmul_in_full(a: int, b: int) -> int:
    product = (a & SHORT_FRACTION) * (b & SHORT_FRACTION)
    spare = 12 - hex_digits(product)
    characteristic = (a >> 24 & CHARACTERISTIC) + (b >> 24 & CHARACTERISTIC) - BIAS - spare
    # The register holds the whole product, as a message about it shows.
    return narrow(_pack_long(widen(a ^ b) & LONG_SIGN, characteristic, product << 4 * spare + 8))


def fmul(a: int, b: int) -> int:
    x, y = a & SHORT_FRACTION, b & SHORT_FRACTION
    product = x * y
    head = a - x + b - y - (BIAS << 24)
    if product >> 44:
        result = head + (product >> 24) & _SHORT_WORD
    elif product >> 40:
        result = head - (1 << 24) + (product >> 20) & _SHORT_WORD
    else:
        return _fmul_in_full(a, b) if product else 0
    # The signs have been added with the characteristics, and one out of range spoils their sum.
    return _fmul_in_full(a, b) if (result ^ a ^ b) & SHORT_SIGN else result


@rare
def _fdiv_in_full(a: int, b: int) -> int:
    dividend, divisor = a & SHORT_FRACTION, b & SHORT_FRACTION
    if divisor == 0:
        signal(DIVIDE_CHECK, widen(a))
        return a
    if dividend == 0:
        return 0
    spare = 6 - hex_digits(dividend)
    fraction = quotient(dividend << 24 + 4 * spare, divisor)
    excess = hex_digits(fraction) - 6
    characteristic = (a >> 24 & CHARACTERISTIC) - (b >> 24 & CHARACTERISTIC) + BIAS - spare + excess
    return _pack_short((a ^ b) & SHORT_SIGN, characteristic, fraction >> 4 * excess)


def fdiv(a: int, b: int) -> int:
    x, y = a & SHORT_FRACTION, b & SHORT_FRACTION
    if not (x >> 20 and y >> 20):
        return _fdiv_in_full(a, b)
    fraction = fraction_quotient(x << 24, y)
    head = a - x - b + y + (BIAS << 24)
    result = (head + fraction if x < y else head + (1 << 24) + (fraction >> 4)) & _SHORT_WORD
    return _fdiv_in_full(a, b) if (result ^ a ^ b) & SHORT_SIGN else result


def _short_order(a: int) -> int:
    """An integer that sorts as a normalised number does."""
    return SHORT_SIGN - a if a & SHORT_SIGN else a


@rare
def _fcompare_in_full(a: int, b: int) -> int:
    larger = max(a & SHORT_LARGEST, b & SHORT_LARGEST)
    if larger & SHORT_FIRST_DIGIT:
        return _short_order(a) - _short_order(b)
    return _aligned_short(a, larger >> 24) - _aligned_short(b, larger >> 24)


def fcompare(a: int, b: int) -> int:
    """Negative, zero or positive as a is below, equal to or above b."""
    larger = max(a, b)
    if larger < SHORT_SIGN and larger & SHORT_FIRST_DIGIT:
        return a - b
    return _fcompare_in_full(a, b)


@rare
def _fsub_sign_in_full(a: int, b: int) -> int:
    if 6 <= max(a & SHORT_LARGEST, b & SHORT_LARGEST) >> 24 < CHARACTERISTIC:
        return _fcompare_in_full(a, b)
    return _short_order(_fadd_in_full(a, b ^ SHORT_SIGN))


def fsub_sign(a: int, b: int) -> int:
    """An integer with the sign of a - b. Only near the ends of the range is a - b worked out."""
    larger = max(a, b)
    if 6 << 24 <= larger < SHORT_SIGN and larger & SHORT_FIRST_DIGIT:
        return a - b
    return _fsub_sign_in_full(a, b)


@rare
def _dadd_in_full(a: int, b: int) -> int:
    characteristic = max(a & LONG_LARGEST, b & LONG_LARGEST) >> 56
    total = _aligned_long(a, characteristic) + _aligned_long(b, characteristic)
    if total == 0:
        return 0
    digits = hex_digits(abs(total))
    fraction = abs(total) >> 8 if digits == 16 else abs(total) << 60 - 4 * digits >> 4
    return _pack_long(total & LONG_SIGN, characteristic + digits - 15, fraction)


@inline
def _long_sum(larger: int, smaller: int, gap: int) -> int:
    """Of two numbers with the same sign, the first normalised and well within the range."""
    fraction = (larger & LONG_FRACTION) + ((smaller & LONG_FRACTION) >> 4 * gap)
    head = larger & ~LONG_FRACTION
    return head | fraction if fraction <= LONG_FRACTION else head + (1 << 56) | fraction >> 4


@inline
def _long_difference(larger: int, smaller: int, gap: int) -> int:
    guarded = ((larger & LONG_FRACTION) << 4) - ((smaller & LONG_FRACTION) << 4 >> 4 * gap)
    head = larger & ~LONG_FRACTION
    if guarded > LONG_FRACTION:
        return head | guarded >> 4
    if guarded < 0:
        head, guarded = head ^ LONG_SIGN, -guarded
    elif not guarded:
        return 0
    spare = 60 - bit_length(guarded) & 0x3C
    return head - (spare << 54) | guarded << spare >> 4


@inline
def _ordered_dadd(larger: int, smaller: int, characteristic: int, gap: int) -> int:
    if not (larger & LONG_FIRST_DIGIT and 14 <= characteristic < CHARACTERISTIC):
        return _dadd_in_full(larger, smaller)
    if gap > 14:
        return larger
    if larger ^ smaller >= 0:
        return _long_sum(larger, smaller, gap)
    return _long_difference(larger, smaller, gap)


def dadd(a: int, b: int) -> int:
    ca, cb = a >> 56 & CHARACTERISTIC, b >> 56 & CHARACTERISTIC
    return _ordered_dadd(a, b, ca, ca - cb) if ca >= cb else _ordered_dadd(b, a, cb, cb - ca)


def dsub(a: int, b: int) -> int:
    return dadd(a, b ^ LONG_SIGN)


def _spare_digits(fraction: int) -> int:
    return 0 if fraction & LONG_FIRST_DIGIT else _leading_zero_digits(fraction)


@rare
def _leading_zero_digits(fraction: int) -> int:
    return 14 - hex_digits(fraction)


@rare
def _dmul_in_full(a: int, b: int) -> int:
    x, y = a & LONG_FRACTION, b & LONG_FRACTION
    if x == 0 or y == 0:
        return 0
    x_spare, y_spare = _spare_digits(x), _spare_digits(y)
    characteristic = (a >> 56 & CHARACTERISTIC) + (b >> 56 & CHARACTERISTIC) - BIAS
    characteristic -= x_spare + y_spare
    # The leading 15 of the product's 28 digits.
    fraction = high_product(x << 4 * x_spare + 6, y << 4 * y_spare + 6)
    if fraction >> 56:
        return _pack_long((a ^ b) & LONG_SIGN, characteristic, fraction >> 4)
    return _pack_long((a ^ b) & LONG_SIGN, characteristic - 1, fraction)


def dmul(a: int, b: int) -> int:
    fraction = high_product((a & LONG_FRACTION) << 6, (b & LONG_FRACTION) << 6)
    characteristic = (a >> 56 & CHARACTERISTIC) + (b >> 56 & CHARACTERISTIC) - BIAS
    if not (fraction >> 52 and 0 < characteristic <= CHARACTERISTIC):
        return _dmul_in_full(a, b)
    head = (a ^ b) & LONG_SIGN | characteristic << 56
    return head | fraction >> 4 if fraction >> 56 else head - (1 << 56) | fraction


def ddiv(a: int, b: int) -> int:
    x, y = a & LONG_FRACTION, b & LONG_FRACTION
    if y == 0:
        signal(DIVIDE_CHECK, a)
        return a
    if x == 0:
        return 0
    x_spare, y_spare = _spare_digits(x), _spare_digits(y)
    x, y = x << 4 * x_spare, y << 4 * y_spare
    carry = int(x >= y)
    scale = 1 << 56 - 4 * carry
    # The estimate is low by less than 64, so the remainder is whole in the products' low 63 bits.
    estimate = int(float(x) / float(y) * float(scale)) - 32
    remainder = (low_product(x, scale) & LONG_LARGEST) - (low_product(estimate, y) & LONG_LARGEST)
    fraction = estimate + fraction_quotient(remainder & LONG_LARGEST, y)
    characteristic = (a >> 56 & CHARACTERISTIC) - (b >> 56 & CHARACTERISTIC) + BIAS
    return _pack_long((a ^ b) & LONG_SIGN, characteristic - x_spare + y_spare + carry, fraction)


def dcompare(a: int, b: int) -> int:
    """Negative, zero or positive as a is below, equal to or above b."""
    characteristic = max(a & LONG_LARGEST, b & LONG_LARGEST) >> 56
    return _aligned_long(a, characteristic) - _aligned_long(b, characteristic)


def dsub_sign(a: int, b: int) -> int:
    """An integer with the sign of a - b. Only near the ends of the range is a - b worked out."""
    characteristic = max(a & LONG_LARGEST, b & LONG_LARGEST) >> 56
    if 14 <= characteristic < CHARACTERISTIC:
        return dcompare(a, b)
    return dsub(a, b)
