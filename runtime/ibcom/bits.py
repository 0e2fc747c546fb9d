"""The bit functions of a site's library, on 32-bit words. Bit 0 is the lowest."""


def _word(bits: int) -> int:
    return ((bits & 0xFFFFFFFF) ^ 0x80000000) - 0x80000000


def shift_left(word: int, places: int) -> int:
    return _word(word << places) if 0 <= places < 32 else 0


def shift_right(word: int, places: int) -> int:
    return _word((word & 0xFFFFFFFF) >> places) if 0 <= places < 32 else 0


def shift_with_sign(word: int, places: int) -> int:
    return word >> min(max(places, 0), 31)


def shift(word: int, places: int) -> int:
    return shift_left(word, places) if places >= 0 else shift_right(word, -places)


def bit_field(word: int, first: int, count: int) -> int:
    return shift_right(word, first) & _word(shift_left(1, count) - 1)


def rotate(word: int, places: int, count: int) -> int:
    """The lowest `count` bits, leftward."""
    low = bit_field(word, 0, count)
    left = places + count if places < 0 else places
    turned = shift_left(low, left) | shift_right(low, count - left)
    return word ^ low | bit_field(turned, 0, count)


def bit_is_set(word: int, bit: int) -> int:
    return shift_right(word, bit) & 1


def set_bit(word: int, bit: int) -> int:
    return word | shift_left(1, bit)


def clear_bit(word: int, bit: int) -> int:
    return word & (shift_left(1, bit) ^ -1)
