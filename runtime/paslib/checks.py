"""The checks that compiled code makes, and the conditions that they signal."""

from runtime.primitives import rare, signal

INTEGER_DIVISION = 10
SUBSCRIPT = 11
SET_MEMBER = 12
BOUND = 13
"""No fault in itself. Two of them give the bounds for the condition that follows."""
NIL_POINTER = 14
MODULUS = 15
INTEGER_OVERFLOW = 16


@rare
def out_of_bounds(code: int, value: int, low: int, high: int) -> int:
    signal(BOUND, low)
    signal(BOUND, high)
    signal(code, value)
    return 0


def check_members(first: int, last: int, low: int, high: int) -> int:
    """Gives `first`, if `[first..last]` fits a set that has room for `low..high`."""
    if first <= last and (first < low or last > high):
        out_of_bounds(SET_MEMBER, first if first < low else last, low, high)
    return first


def check_pointer(pointer: int) -> int:
    if pointer == 0:
        signal(NIL_POINTER, 0)
    return pointer
