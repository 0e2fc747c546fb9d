"""WATFIV's checks. Each names what it checks by a number, in the system's `checked` setting."""

from runtime.primitives import signal

UNSET, SUBSCRIPT = 1001, 1002
"""The conditions. A subscript's operand has its value in the lower half."""
UNSET_BYTE = 0x80
"""Storage is filled with this at the start."""


def defined(word: int, unset: int, name: int) -> int:
    if word == unset:
        signal(UNSET, name)
    return word


def within(subscript: int, upper: int, name: int) -> int:
    if subscript < 1 or subscript > upper:
        signal(SUBSCRIPT, name << 32 | subscript & 0xFFFFFFFF)
    return subscript
