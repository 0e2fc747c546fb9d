"""What lies in storage in the same way on every machine. Addresses count bytes."""

from runtime.memory import Cell

BYTE = Cell("byte", 1, signed=False)
SMALL = Cell("small", 1, signed=True)
"""A boolean or an enumeration. V1.1 extends the sign, so the first value's `pred` is -1."""
LINK = Cell("link", 4, signed=False)
"""An address in storage, or a return point."""

INPUT, OUTPUT, MESSAGES = 0, 2, 4
STANDARD_FILES = {"input": INPUT, "output": OUTPUT, "messages": MESSAGES}
"""The addresses of the file variables that no program declares. The last is the operator's."""

TEXT_FILE, CHARACTER_FILE = 0, -1
"""Given in place of a record size. A `file of char` is text whose last line need not be ended."""
