"""How the PDP-11's values lie in storage. Addresses count bytes."""

from runtime.memory import Cell

WORD = Cell("word", 2, signed=True)
POINTER = Cell("pointer", 2, signed=False)
"""It counts the heap's granules, so 16 bits reach a megabyte."""
REAL = Cell("real", 4, signed=False, order="pdp")
