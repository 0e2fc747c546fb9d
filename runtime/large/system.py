"""The run-time library of ISO 7185. What the standard leaves open is as fpc has it."""

import re
import time

from runtime import conditions
from runtime.devices import Devices
from runtime.large import editing
from runtime.large.reals import REAL
from runtime.memory import Memory
from runtime.numbers import Reals
from runtime.paslib import checks, reading
from runtime.paslib.implementation import Wording
from runtime.paslib.system import Library
from runtime.system import Settings

_MAXINT = (1 << 31) - 1


class Standard(Library):
    wording = Wording(
        conditions={
            conditions.OVERFLOW: "real overflow",
            conditions.DIVIDE_CHECK: "real division by zero",
            conditions.INTEGER_RANGE: "the real number is too large for trunc or round",
            conditions.LOGARITHM_DOMAIN: "the argument of a logarithm is not above zero",
            conditions.NEGATIVE_ROOT: "the argument of sqrt is negative",
            conditions.EXPONENTIAL_RANGE: "the argument of exp is too large",
            checks.INTEGER_DIVISION: "the divisor of div is 0",
            checks.MODULUS: "the divisor of mod is {}, and must be above 0",
            checks.SUBSCRIPT: "subscript {} is outside {}..{}",
            checks.SET_MEMBER: "set member {} is outside {}..{}",
            checks.NIL_POINTER: "this pointer is nil, and leads to no variable",
        },
        no_memory="out of memory",
        no_file="cannot open a file",
        end_of_file="end of file",
    )

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._started = time.process_time()

    def clock(self) -> int:
        """The milliseconds of processor time that the run has had."""
        return min(int(1000 * (time.process_time() - self._started)), _MAXINT)

    def read_integer(self, file: int) -> int:
        negative, digits = self._number(file, reading.INTEGER, "an integer")
        magnitude = int(digits.lstrip("0")[:11] or 0)
        if magnitude > _MAXINT + negative:
            raise self._reader(file).fault("the integer before this column is beyond maxint")
        return -magnitude if negative else magnitude

    def read_real(self, file: int) -> int:
        return self._real_from(*self._number(file, reading.REAL, "a number"))

    def readln(self, file: int) -> None:
        if not self._reader(file).at_end():
            super().readln(file)

    def write_integer(self, file: int, value: int, width: int) -> None:
        self._write(file, str(value), width)

    def write_boolean(self, file: int, truth: int, width: int) -> None:
        self._write(file, self._fitted("true" if truth else "false", width), width)

    def write_char(self, file: int, code: int, width: int) -> None:
        if width:
            super().write_char(file, code, width)

    def _choose_reals(self) -> Reals:
        return REAL

    def _floating(self, word: int, width: int) -> str:
        return editing.floating(word, width)

    def _fixed(self, word: int, width: int, places: int) -> str:
        return editing.fixed(word, places) if places >= 0 else editing.floating(word, width)

    def _number(self, file: int, form: re.Pattern[str], wanted: str) -> tuple[bool, str]:
        """The blanks and line ends after the last number read as one more, a zero."""
        reader = self._reader(file)
        if not reader.find_number(reading.BLANKS, may_end=True):
            return False, "0"
        negative, text = reader.take_number(form)
        if not text:
            raise reader.fault(f"{wanted} is to be read, and '{reader.peek()}' does not begin one")
        return negative, text
