"""The run-time library of OMSI Pascal-1: what its versions share, and V1.1's."""

import re
from collections.abc import Callable

from runtime import conditions
from runtime.devices import Devices
from runtime.memory import Memory
from runtime.numbers import Reals
from runtime.paslib import checks, reading
from runtime.paslib.implementation import Filing, Wording
from runtime.paslib.records import Records
from runtime.paslib.system import RUSSIAN_CODE_PAGE, Library
from runtime.pdp11.characters import ShiftingTerminal
from runtime.pdp11.editing import edit, edit_binary64
from runtime.pdp11.integers import wrap
from runtime.pdp11.reals import REALS
from runtime.system import Settings

_MOST_NOTES = 10


class Omsi(Library):
    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._noted: set[str] = set()

    def _terminal(self) -> Callable[[str], object]:
        write = self.devices.terminal.write
        return ShiftingTerminal(write).write if self._code_page == RUSSIAN_CODE_PAGE else write

    def _number(self, file: int, form: re.Pattern[str]) -> tuple[bool, str]:
        """What is no number is left unread. Blanks at the end of a disk file are no number."""
        reader = self._reader(file)
        found = reader.find_number(reading.BLANKS_AND_COMMAS, may_end=False)
        return reader.take_number(form) if found else (False, "")

    def _note(self, file: int, complaint: str, value: str) -> None:
        """The library's own complaint, at the terminal, does not say where the bad number is."""
        place = self._reader(file).place()
        if place not in self._noted and len(self._noted) < _MOST_NOTES:
            self._noted.add(place)
            self.devices.operator(f"{complaint} at {place}; it is read as {value}")


class FirstOmsi(Omsi):
    wording = Wording(
        conditions={
            conditions.OVERFLOW: "FIS error: real overflow",
            conditions.UNDERFLOW: "FIS error: real underflow",
            conditions.DIVIDE_CHECK: "FIS error: real division by zero",
            conditions.INTEGER_RANGE: (
                "INTEGER ERROR: the real number is too large for trunc or round"
            ),
            conditions.LOGARITHM_DOMAIN: "LOG OF NEGATIVE: the argument is not above zero",
            conditions.NEGATIVE_ROOT: "SQRT OF NEGATIVE",
            conditions.EXPONENTIAL_RANGE: "EXP OVERFLOW",
            checks.INTEGER_DIVISION: "DEVIDE BY ZERO: the divisor of div or mod is 0",
            checks.SUBSCRIPT: "ARRAY BOUNDS ERROR: subscript {} is outside {}..{}",
            checks.SET_MEMBER: "BAD SET EXPRESSION: member {} is outside {}..{}",
        },
        no_memory="NOT ENOUGH AVAILABLE MEMORY",
        no_file="No room on device or file not found",
        end_of_file="END OF FILE ON DEVICE",
    )
    filing = Filing(ends_on_block=True)

    def put_record(self, file: int, size: int) -> None:
        """On a file that is being read, V1.1 only steps to the next record."""
        if isinstance(self._files.state(file), Records):
            self.get_record(file)
        else:
            super().put_record(file, size)

    def read_string(self, file: int, address: int, length: int) -> None:
        word = self._reader(file).take_word()
        self.memory.write(address, self._encode(word[:length].ljust(length)))

    def read_integer(self, file: int) -> int:
        negative, digits = self._number_or_zero(file, reading.INTEGER, "Bad integer")
        # 10**16 is a multiple of 2**16, so no earlier digit changes the word.
        magnitude = int(digits[-16:])
        return wrap(-magnitude if negative else magnitude)

    def read_real(self, file: int) -> int:
        return self._real_from(*self._number_or_zero(file, reading.REAL, "Bad flt input"))

    def write_integer(self, file: int, value: int, width: int) -> None:
        text = f"{value & 0xFFFF:o}B" if width < 0 else str(value)
        self._write(file, text, abs(width) or 13)

    def write_boolean(self, file: int, truth: int, width: int) -> None:
        self._write(file, "TRUE" if truth else "FALSE", max(width, 6))

    def _choose_reals(self) -> Reals:
        return REALS[self.settings["arithmetic"]][4]

    def _fitted(self, text: str, width: int) -> str:
        return text

    def _floating(self, word: int, width: int) -> str:
        return self._fixed(word, width, -1)

    def _fixed(self, word: int, width: int, places: int) -> str:
        return (edit_binary64 if self._reals.cell.size == 8 else edit)(word, places)

    def _number_or_zero(self, file: int, form: re.Pattern[str], complaint: str) -> tuple[bool, str]:
        negative, text = self._number(file, form)
        if not text:
            self.devices.terminal.write(complaint)
            self._note(file, complaint, "0")
        return negative, text or "0"
