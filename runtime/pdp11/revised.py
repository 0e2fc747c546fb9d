"""OMSI Pascal-1 V1.2, whose library was written anew."""

import math
from collections.abc import Mapping
from dataclasses import replace

from runtime import conditions
from runtime.faults import Fault
from runtime.numbers import Reals
from runtime.paslib import checks, reading
from runtime.paslib.decimals import Digits
from runtime.paslib.implementation import Filing, Wording
from runtime.paslib.records import Records
from runtime.pdp11 import decimals, integers, machine
from runtime.pdp11.reals import REALS
from runtime.pdp11.system import Omsi
from runtime.system import Arithmetic

_PERIOD = replace(REALS["period"][4], literal=decimals.nearest_literal, read=decimals.nearest_read)
_REALS: Mapping[Arithmetic, Mapping[int, Reals]] = {
    **REALS,
    "period": {**REALS["period"], 4: _PERIOD},
}
_BAD_REAL = "1.694766E38"
"""Negated, it is what a bad real reads as."""
_DIGITS_TO_ROUND = 40
_FATAL = "?FATAL ERROR: "


class RevisedOmsi(Omsi):
    wording = Wording(
        conditions={
            conditions.OVERFLOW: _FATAL + "FLOATING POINT OVERFLOW",
            conditions.UNDERFLOW: _FATAL + "FLOATING POINT UNDERFLOW",
            conditions.DIVIDE_CHECK: _FATAL + "DIVISION BY ZERO",
            conditions.INTEGER_RANGE: "INTEGER OVERFLOW",
            conditions.LOGARITHM_DOMAIN: _FATAL + "LOG OF ZERO OR A NEGATIVE NUMBER",
            conditions.NEGATIVE_ROOT: _FATAL + "SQUARE ROOT OF A NEGATIVE NUMBER",
            conditions.EXPONENTIAL_RANGE: _FATAL + "EXP OVERFLOW",
            checks.INTEGER_DIVISION: _FATAL + "DIVISION BY ZERO",
            checks.SUBSCRIPT: _FATAL + "SUBSCRIPT OUT OF BOUNDS: {} is outside {}..{}",
            checks.SET_MEMBER: _FATAL + "SET ELEMENT OUT OF RANGE: {} is outside {}..{}",
        },
        no_memory=_FATAL + "STACK EXCEEDED MEMORY",
        no_file="?I/O ERROR: RESET FAILURE",
        end_of_file="?I/O ERROR: END OF FILE",
    )
    filing = Filing(ends_on_block=True, is_blocked=True)

    def condition(self, code: int, operand: int) -> None:
        if code in (checks.INTEGER_OVERFLOW, conditions.INTEGER_RANGE):
            self._warn("INTEGER OVERFLOW")
        else:
            super().condition(code, operand)

    def seek(self, file: int, number: int) -> None:
        records = self._files.state(file)
        if not (isinstance(records, Records) and records.can_seek):
            raise Fault(_FATAL + "SEEK ON SEQUENTIAL FILE: its name must end in /SEEK")
        if number < 1:
            raise Fault(_FATAL + f"SEEK OUT OF RANGE: records count from 1, and this is {number}")
        self.memory.write(file, records.move_to(number - 1))

    def put_record(self, file: int, size: int) -> None:
        records = self._files.state(file)
        if not isinstance(records, Records):
            return super().put_record(file, size)
        if not records.can_seek:
            raise Fault("?I/O ERROR: PUT NOT ALLOWED: the file is open only for reading")
        if not records.has_room():
            raise Fault("?I/O ERROR: WRITE PAST EOF: a file cannot grow once it is made")
        records.replace(self.memory.read(file, size))
        return self.memory.write(file, records.move_to(records.current + 1))

    def read_integer(self, file: int) -> int:
        negative, digits = self._number(file, reading.INTEGER)
        if digits and (magnitude := int(digits.lstrip("0")[:6] or 0)) <= integers.MAXINT + negative:
            return -magnitude if negative else magnitude
        self._warn("ILLEGAL VALUE FOR INTEGER")
        self._note(file, "a bad integer", "-32768")
        return -integers.MAXINT - 1

    def read_real(self, file: int) -> int:
        negative, text = self._number(file, reading.REAL)
        if not text:
            self._warn("FLOATING POINT FORMAT ERROR")
            self._note(file, "a bad real", f"-{_BAD_REAL}")
        return self._real_from(negative or not text, text or _BAD_REAL)

    def write_integer(self, file: int, value: int, width: int) -> None:
        self._write(file, f"{value & 0xFFFF:o}" if width < 0 else str(value), abs(width))

    def write_boolean(self, file: int, truth: int, width: int) -> None:
        self._write(file, "TRUE" if truth else "FALSE", width)

    def _choose_reals(self) -> Reals:
        return _REALS[self.settings["arithmetic"]][self.settings["real_size"]]

    def _floating(self, word: int, width: int) -> str:
        return self._fixed(word, width, -6)

    def _fixed(self, word: int, width: int, places: int) -> str:
        """Exact, to 7 digits or 16. Negative places ask for an exponent."""
        exact = self._reals.layout.exact(word)
        if isinstance(exact, str):
            return exact
        negative, fraction, scale = exact
        digits = Digits.of(math.ldexp(fraction, scale), _DIGITS_TO_ROUND)
        wanted = 1 - places if places < 0 else digits.exponent + 1 + places
        digits = digits.rounded(min(wanted, 7 if self._reals.cell.size == 4 else 16))
        text = digits.floating(-places, 2) if places < 0 else digits.fixed(places)
        return "-" + text if negative and digits.text.strip("0") else text

    def _warn(self, message: str) -> None:
        self.devices.terminal.write(f"\nWARNING: {message}\n")


IMPLEMENTATION = machine.IMPLEMENTATION._replace(
    machine=machine.MACHINE._replace(system=RevisedOmsi, real_types=_REALS),
    integer_width=7,
    boolean_width=5,
    multiply=integers.product,
    square=integers.square,
)
