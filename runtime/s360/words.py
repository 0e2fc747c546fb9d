"""How System/360 values lie in storage: big-endian, addressed by the byte."""

from runtime.memory import Cell

BYTE = Cell("byte", 1, signed=False, order="big")
HALF = Cell("half", 2, signed=True, order="big")
WORD = Cell("word", 4, signed=True, order="big")
SHORT = Cell("real", 4, signed=False, order="big")
LONG = Cell("double", 8, signed=True, order="big")


CELLS = (HALF, WORD, SHORT, LONG, BYTE, WORD, SHORT, LONG)
"""Indexed by `Kind`."""


def to_bytes(word: int, size: int) -> bytes:
    return (word & (1 << 8 * size) - 1).to_bytes(size, "big")


def signed(word: int, size: int) -> int:
    """The low `size` bytes of a word as a two's complement integer."""
    half = 1 << 8 * size - 1
    return (word + half) % (2 * half) - half
