"""The routines of SLIP and CTSS that only rearrange the bits of a word.

A cell's first word has a left link in bits 3-17, an ID in 18-20, and a right link in 21-35.
"""

from runtime.ibm704.words import ALL_BITS, MAGNITUDE, SIGN
from runtime.primitives import bit_length, high_product, quotient

LINK = 0o77777
BLANK = 0o60
BLANKS = 0o606060606060


def lnkl(word: int) -> int:
    return word >> 18 & LINK


def lnkr(word: int) -> int:
    return word & LINK


def cell_id(word: int) -> int:
    return word >> 15 & 7


def setdir(kind: int, left: int, right: int, word: int) -> int:
    """A negative argument leaves its field alone."""
    if not kind & SIGN:
        word = word & ~(7 << 15) | (kind & 7) << 15
    if not left & SIGN:
        word = word & ~(LINK << 18) | (left & LINK) << 18
    return word if right & SIGN else word & ~LINK | right & LINK


def bits_after(place: int) -> int:
    """To the right of a character, which is counted from 1 to 6."""
    return 6 * (6 - min(max(place & LINK, 1), 6))


def kgetin(place: int, word: int) -> int:
    return word >> bits_after(place) & 0o77


def kgetbl(place: int, word: int) -> int:
    return BLANKS & ~0o77 | kgetin(place, word)


def kputbl(place: int, character: int, word: int) -> int:
    shift = bits_after(place)
    return word & ALL_BITS & ~(0o77 << shift) | (character & 0o77) << shift


def shinbl(count: int, bits: int, word: int) -> int:
    places = min(count & LINK, 36)
    return (word & ALL_BITS >> places) << places | bits & (1 << places) - 1


def lanorm(word: int) -> int:
    word &= ALL_BITS
    while word >> 30 == BLANK and word != BLANKS:
        word = shinbl(6, BLANK, word)
    return word


def bits_below(mask: int) -> int:
    return max(bit_length(mask & -mask & ALL_BITS) - 1, 0)


def sqout(mask: int, word: int) -> int:
    """The field under the mask, moved to the right."""
    return (word & mask & ALL_BITS) >> bits_below(mask)


def sqin(mask: int, field: int, word: int) -> int:
    shift = bits_below(mask)
    return word & ~mask & ALL_BITS | (field & ALL_BITS >> shift) << shift & mask


def mid_square(word: int, count: int) -> int:
    """HASH: so many bits, 15 at most, from the middle of the square's 70."""
    bits, magnitude = min(count & LINK, 15), word & MAGNITUDE
    top = high_product(magnitude << 28, magnitude << 8)
    return top >> 7 - (bits >> 1) & (1 << bits) - 1


def delbc(word: int) -> int:
    """The left half of the word, as six decimal digits."""
    number, digits = word >> 18 & 0o777777, 0
    for shift in range(0, 36, 6):
        rest = quotient(number, 10)
        digits |= number - 10 * rest << shift
        number = rest
    return digits
