"""How Pascal's values lie in storage. Addresses count bytes."""

from runtime.memory import Cell

BYTE = Cell("byte", 1, signed=False)
SMALL = Cell("small", 1, signed=True)
"""A boolean or an enumeration. V1.1 extends the sign, so the first value's `pred` is -1."""
WORD = Cell("word", 2, signed=True)
POINTER = Cell("pointer", 2, signed=False)
REAL = Cell("real", 4, signed=False, order="pdp")
QUAD = Cell("quad", 8, signed=True)
"""Sixty-four members of a set, or any value that has to wait for a call to return."""
LINK = Cell("link", 4, signed=False)
"""An address or a return point. These are wider than the machine's, and no program sees them."""

INPUT, OUTPUT = 0, 2
"""The addresses of the two standard file variables."""

TEXT_FILE, CHARACTER_FILE = 0, -1
"""Given in place of a record size. A `file of char` is text whose last line need not be ended."""

GRANULE = 16
"""A pointer counts the heap in units of this many bytes, so 16 bits reach a megabyte."""
GRANULES = 1 << 16
