"""The codes that a compiled program and its input-output services agree on."""

from enum import IntEnum

from runtime.tape import LARGEST_DATA

LAST_UNIT = 99
LARGEST_FILE = LARGEST_DATA
"""In bytes, of a direct-access file."""
UNFORMATTED = 0
"""In place of a format. A FORMAT statement's number is negative; an array gives its address."""
LIST_DIRECTED = 1
"""Likewise. No array has this address."""
INTERNAL = -1
"""In place of a unit: the storage that `internal_file` has just named."""
END, ERR = 1, 2
"""What a READ can catch, and the status that its services then return."""


class Kind(IntEnum):
    """What an item of an input-output list is. A complex item is sent as two reals."""

    INTEGER_2 = 0
    INTEGER_4 = 1
    REAL_4 = 2
    REAL_8 = 3
    LOGICAL_1 = 4
    LOGICAL_4 = 5
    COMPLEX_8 = 6
    COMPLEX_16 = 7
    """These two mark the parts of a complex item in a list-directed transfer."""


INTEGERS = (Kind.INTEGER_2, Kind.INTEGER_4)
LOGICALS = (Kind.LOGICAL_1, Kind.LOGICAL_4)
COMPLEX_PARTS = {Kind.COMPLEX_8.value: Kind.REAL_4, Kind.COMPLEX_16.value: Kind.REAL_8}
OPEN_OPTIONS = ("FILE", "STATUS", "ACCESS", "FORM", "BLANK", "POSITION", "ACTION")
"""Those of OPEN and CLOSE that are text, by number."""
