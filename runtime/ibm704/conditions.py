"""The codes that only this machine's operations give to `signal`."""

LIST_FULL = 10
"""The operand is the limit, 0 if no list has been set."""
LIST_EMPTY = 11
NO_DIMENSION_VECTOR = 12
CHANGED_CONSTANT = 13
