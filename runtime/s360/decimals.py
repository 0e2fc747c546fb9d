"""Between hexadecimal floating point and decimal, by the inexact methods of IBM's library.

Both ways work in long arithmetic. Here a magnitude is a normalised fraction of 14 digits and a
power of 16, kept apart so that nothing is signalled.
"""

from runtime.s360.floating import BIAS, CHARACTERISTIC, LONG_FRACTION
from runtime.s360.words import signed

_Magnitude = tuple[int, int]

_LARGEST_POWER = 75
_INEXACT_POWERS_OF_TEN = {
    20: 0x5156BC75E2D63100,
    30: 0x59C9F2C9CD04674F,
    40: 0x621D6329F1C35CA5,
    50: 0x6A446C3B15F99267,
    60: 0x729F4F2726179A23,
    70: 0x7B172EBAD6DDC73C,
    -1: 0x401999999999999A,
    -2: 0x3F28F5C28F5C28F6,
    -3: 0x3E4189374BC6A7F0,
    -4: 0x3D68DB8BAC710CB2,
    -5: 0x3CA7C5AC471B4784,
    -6: 0x3C10C6F7A0B5ED8D,
    -7: 0x3B1AD7F29ABCAF48,
    -8: 0x3A2AF31DC4611873,
    -9: 0x3944B82FA09B5A52,
    -20: 0x302F394219248446,
    -30: 0x2814484BFEEBC2A1,
    -40: 0x1F8B61313BBABCF9,
    -50: 0x173BDCF495A97046,
    -60: 0x0F19B604AAACA62B,
    -70: 0x06B0AF48EC79AD21,
}
# By the characteristic's top four bits.
_COARSE_SCALES = (70, 60, 50, 40, 40, 30, 20, 10, 0, -9, -20, -30, -40, -50, -60, -70)
# By the power of 16, from -7 to 8: for a first digit below 8, and for the others.
_FINE_SCALES = (
    (9, 8, 7, 6, 4, 3, 2, 0, -1, -2, -3, -4, -5, -7, -8, -9),
    (9, 8, 7, 5, 4, 3, 2, 0, -1, -2, -3, -4, -6, -7, -8, -9),
)


def _truncated(fraction: int, power: int) -> _Magnitude:
    """Normalised, whatever the fraction's length."""
    digits = fraction.bit_length() + 3 >> 2
    return fraction << 56 >> 4 * digits, power + digits - 14


def _product(a: _Magnitude, b: _Magnitude) -> _Magnitude:
    return _truncated(a[0] * b[0], a[1] + b[1] - 14)


def _quotient(a: _Magnitude, b: _Magnitude) -> _Magnitude:
    return _truncated((a[0] << 56) // b[0], a[1] - b[1])


def _unpacked(word: int) -> _Magnitude:
    return _truncated(word & LONG_FRACTION, (word >> 56 & CHARACTERISTIC) - BIAS)


_TEN_TO = {k: _truncated(10**k, 14) for k in range(11)} | {
    k: _unpacked(word) for k, word in _INEXACT_POWERS_OF_TEN.items()
}


def _scaled_by_ten(number: _Magnitude, exponent: int) -> _Magnitude:
    tens, units = divmod(abs(exponent), 10)
    scale = _product(_TEN_TO[units], _TEN_TO[10 * tens]) if tens else _TEN_TO[units]
    return _quotient(number, scale) if exponent < 0 else _product(number, scale)


def from_decimal(size: int, negative: bool, digits: int, exponent: int) -> int:
    """What is too small is zero, and a short number is the high half of the long one."""
    # A digit is taken while the number is below 2**60 and stays below 2**63.
    while digits >= 1 << 63:
        digits, exponent = digits // 10, exponent + 1
    number = _truncated(digits, 14)
    if exponent < -_LARGEST_POWER:
        number, exponent = _scaled_by_ten(number, -19), exponent + 19
        if exponent <= -_LARGEST_POWER:
            digits = 0
    word = 0
    if digits:
        if exponent > _LARGEST_POWER:
            raise OverflowError
        fraction, power = _scaled_by_ten(number, exponent)
        if power + BIAS > CHARACTERISTIC:
            raise OverflowError
        word = power + BIAS << 56 | fraction if power + BIAS >= 0 else 0
    word |= negative << 63
    return signed(word, 8) if size == 8 else word >> 32


def to_digits(word: int) -> tuple[str, int]:
    """Of a long number that is not zero: ddd and E, where its magnitude is 0.ddd * 10**E.

    These are all the digits that the library prints. The last two can be wrong.
    """
    scale = _COARSE_SCALES[word >> 59 & 0xF]
    number, exponent = _product(_unpacked(word), _TEN_TO[scale]), -scale
    while number[1]:
        scale = _FINE_SCALES[number[0] >> 55][min(max(number[1], -7), 8) + 7]
        number, exponent = _product(number, _TEN_TO[scale]), exponent - scale
    if exponent <= _LARGEST_POWER:
        number = _truncated(number[0] + 4, 0)
        if number[1]:
            number, exponent = _product(number, _TEN_TO[-1]), exponent + 1
    text = ""
    # Three bites, each of which hands its last digit on to the next.
    for scale, width in (7, 7), (5, 6), (5, 6):
        fraction, power = _product(number, _TEN_TO[scale])
        cut = fraction >> 4 * (6 - power) if power < 6 else fraction << 4 * (power - 6)
        text = text[:-1] + str(cut >> 32).zfill(width)
        number = _truncated((cut >> 32) % 10 << 32 | cut & 0xFFFFFFFF, 6)
    return (text[1:16], exponent - 1) if text[0] == "0" else (text[:16], exponent)
