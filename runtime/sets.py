"""Operations on a window of a set: 64 consecutive members, the lowest in bit 0."""

WINDOW = 64


def members(first: int, last: int, start: int) -> int:
    """The part of `[first..last]` that is in the window from `start`."""
    low, beyond = max(first - start, 0), last - start + 1
    if low >= beyond or low >= WINDOW:
        return 0
    return -1 << low if beyond >= WINDOW else -1 << low ^ -1 << beyond


def holds(window: int, place: int) -> int:
    return window >> place & 1 if 0 <= place < WINDOW else 0


def straddle(lower: int, upper: int, shift: int) -> int:
    """The window that begins `shift` members, 1 to 63, into the lower of two neighbours."""
    sign = 1 << shift - 1
    top = (upper & ~(-1 << shift) ^ sign) - sign
    return lower >> shift & ~(-1 << WINDOW - shift) | top << WINDOW - shift
