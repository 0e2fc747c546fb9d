"""The records in which one Pascal implementation differs from another."""

from collections.abc import Mapping
from typing import NamedTuple

from runtime.faults import Fault
from runtime.machine import Machine
from runtime.memory import Cell
from runtime.numbers import Operation


class Implementation(NamedTuple):
    """What the compiler must know of a machine and its library."""

    machine: Machine
    pointer: Cell
    heap_granules: int
    least_stack: int
    check_subscript: Operation
    """Takes a subscript and its bounds, and gives the number of elements before it."""
    integer_width: int
    """The field of `write` where none is given."""
    boolean_width: int
    real_width: int
    check_pointer: Operation | None = None
    multiply: Operation | None = None
    """For signed integers, if a product that overflows does not simply wrap."""
    square: Operation | None = None


class Wording(NamedTuple):
    """A library's messages."""

    conditions: Mapping[int, str]
    """Each may show the operand and its two bounds."""
    no_memory: str
    no_file: str
    end_of_file: str

    def out_of_memory(self, reason: str) -> Fault:
        return Fault(f"{self.no_memory}: {reason}")

    def cannot_open(self, reason: str) -> Fault:
        return Fault(f"{self.no_file}: {reason}")

    def past_the_end(self, name: str) -> Fault:
        return Fault(f"{self.end_of_file}: there is no more to read from {name}")


class Filing(NamedTuple):
    """How a library keeps named files of records."""

    ends_on_block: bool = False
    """RT-11 knows a file's length only in blocks, so the last is filled with zeros."""
    is_blocked: bool = False
    """No record crosses the end of a block."""
