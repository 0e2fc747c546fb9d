"""The services that FORTRAN IV calls on under IBSYS: the 360's, on other words and other traps."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import ClassVar, Literal

from runtime import conditions
from runtime.devices import Devices
from runtime.faults import Fault, Finished
from runtime.ibcom.formats import LARGEST_COUNT, Field, Format, FormatError, scan_format
from runtime.ibcom.services import UNFORMATTED, Kind
from runtime.ibm704.words import signed
from runtime.ibm7090 import conditions as own
from runtime.ibm7090 import reals, transfers
from runtime.ibm7090.editor import FourEditor, from_storage
from runtime.ibm7090.words import WORD
from runtime.memory import Memory
from runtime.s360 import namelist, units
from runtime.s360.system import READER, System360
from runtime.s360.transfers import BadRecord, EndOfFile, FormattedRead
from runtime.system import Settings

_TRAPS_PRINTED = 5
_TRAPS = {conditions.OVERFLOW: "OVERFLOW", conditions.UNDERFLOW: "UNDRFLOW"}
# The fault and its remedy. IBSYS also printed a trace of the calls, by their addresses.
_COMPLAINTS = {
    conditions.NEGATIVE_ROOT: "SQRT OF {}, WHICH IS NEGATIVE. ITS SIZE IS USED",
    conditions.LOGARITHM_DOMAIN: "ALOG OF {}, WHICH IS NEGATIVE. ITS SIZE IS USED",
    conditions.NEGATIVE_BASE: "A REAL POWER OF {}, WHICH IS NEGATIVE. ITS SIZE IS USED",
    conditions.EXPONENTIAL_RANGE: "EXP OF {}, WHICH IS ABOVE 88.029692. THE LARGEST WORD IS GIVEN",
    conditions.ARC_DOMAIN: "ARSIN OR ARCOS OF {}, WHICH IS NOT FROM -1 TO 1. ZERO IS USED",
    own.LOGARITHM_OF_ZERO: "ALOG OF ZERO. THE LARGEST NEGATIVE WORD IS GIVEN",
    own.ZERO_TO_POWER: "ZERO TO A POWER THAT IS NOT POSITIVE. ZERO IS GIVEN",
    own.ANGLE_RANGE: "SIN OR COS OF {}, WHICH IS TOO LARGE. ZERO IS GIVEN",
    own.ANGLE_OF_ORIGIN: "ATAN2 OF TWO ZEROS. ZERO IS GIVEN",
    own.GAMMA_DOMAIN: "GAMMA OR ALGAMA OF {}, WHICH IS NOT POSITIVE. THE LARGEST WORD IS GIVEN",
}
_KINDS = {"real": Kind.REAL_4, "double": Kind.REAL_8, "logical": Kind.LOGICAL_4}
# By DUMP's format number. Any other is octal.
_DUMPED = {1: Field("E", 16, 8), 2: Field("I", 14)}
_DUMPED_ACROSS = 6
_SHORT_FORMAT = 240
_OS_MESSAGE_NUMBER = re.compile(r"^IHC[0-9]+I ")


class Ibsys(System360):
    """It has the 360's settings but for those of OS/360, the Model 44 and WATFIV."""

    radix: ClassVar[Literal[8, 16]] = 8
    _editor: FourEditor

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        off = dict.fromkeys(("model_44", "under_os", "needs_dd_cards"), False)
        super().__init__(memory, devices, {**settings, **off})
        self._indicators: set[int] = set()
        self._traps = 0
        self._stored_formats: dict[int, tuple[bytes, Format]] = {}

    @staticmethod
    def scan_format(text: str) -> Format:
        return scan_format(text, later=True)

    def _new_editor(self) -> FourEditor:
        is_ieee = self.settings["arithmetic"] == "ieee"
        return FourEditor(reals.IEEE if is_ieee else {4: reals.SINGLE, 8: reals.DOUBLE})

    def condition(self, code: int, operand: int) -> None:
        self._indicators.add(code)
        if code in _TRAPS:
            self._traps += 1
            if self._traps <= _TRAPS_PRINTED:
                self._complain(f"{_TRAPS[code]} AT ..... IN AC AND MQ.")
        elif code in _COMPLAINTS:
            self._complain(_COMPLAINTS[code].format(self.show("real", operand).upper()))

    def show(self, kind: str, word: int) -> str:
        return self._editor.shown(_KINDS.get(kind, Kind.INTEGER_4), word)

    # Input and output.

    def begin_write(self, unit: int, format_: int) -> None:
        super().begin_write(unit, format_)
        if format_ == UNFORMATTED:
            self._transfer = transfers.BinaryWrite(self._unit, self._editor)

    def write_array(self, kind: int, address: int, count: int) -> None:
        transfer, step = self._transfer, transfers.words_in(kind)
        words = from_storage(self.memory.read(address, WORD.size * step * max(count, 0)))
        if isinstance(transfer, transfers.BinaryWrite):
            transfer.put_words(words)
            return
        for start in range(0, len(words), step):
            transfer.put(kind, self._editor.value(kind, words[start : start + step]))

    def write_namelist(self, unit: int, group: int) -> None:
        self._begin(unit, UNFORMATTED, 0)
        for record in transfers.group_records(*self._group(group), self.memory, self._editor):
            self._unit.write(record)

    def begin_read(self, unit: int, format_: int, catches: int) -> int:
        def begin() -> None:
            if format_ == UNFORMATTED:
                self._transfer = transfers.BinaryRead(self._unit, self._editor)
            else:
                scanned = self._scanned()
                self._transfer = transfers.FormattedRead(self._source(), scanned)

        self._begin(unit, format_, catches)
        return self._attempt(begin)

    def read_namelist(self, unit: int, group: int, catches: int) -> int:
        self._begin(unit, UNFORMATTED, catches)
        reader = transfers.GroupReader(*self._group(group), self._source(), self.memory)
        return self._attempt(reader.read)

    # The library's subroutines. A test gives 1 for on and 2 for off.

    def slite(self, light: int) -> None:
        super().slite(signed(light) and _numbered("light", light, 4))

    def slitet(self, light: int) -> int:
        return super().slitet(_numbered("light", light, 4))

    def sswtch(self, switch: int) -> int:
        _numbered("switch", switch, 6)
        return 2

    def overfl(self) -> int:
        return self._tested(conditions.OVERFLOW)

    def dvchk(self) -> int:
        return self._tested(conditions.DIVIDE_CHECK)

    def go_to_out_of_range(self, value: int) -> None:
        raise Fault(f"the computed GO TO has no label number {signed(value)}")

    def pdump(self, one_end: int, other_end: int, form: int) -> None:
        field = _DUMPED.get(form, Field("O", 14))
        first, last = sorted((one_end, other_end))
        words = from_storage(self.memory.read(first, last - first + WORD.size))
        for start in range(0, len(words), _DUMPED_ACROSS):
            row = words[start : start + _DUMPED_ACROSS]
            text = "".join(self._editor.edit(field, 0, Kind.REAL_4, word) for word in row)
            self._printer.write(f"{' ' if start else '1'}{first // WORD.size + start:05o}  {text}")

    def _tested(self, indicator: int) -> int:
        was_on = indicator in self._indicators
        self._indicators.discard(indicator)
        return 1 if was_on else 2

    def _complain(self, message: str) -> None:
        self._printer.write(f"0{message}")
        self._environment.note(message.replace(" AT .....", ""), message.partition(" OF ")[0])

    def _begin(self, unit: int, format_: int, catches: int) -> bool:
        """Plain Python gives a FORMAT's negative number as it does any integer, as a word."""
        return super()._begin(unit, signed(format_) if format_ > 0 else format_, catches)

    def _attempt(self, step: Callable[[], None]) -> int:
        try:
            return super()._attempt(step)
        except (EndOfFile, BadRecord) as fault:
            is_input = self._unit.number == READER or isinstance(self._unit, units.Reader)
            if is_input and isinstance(fault, EndOfFile):
                raise Finished from None
            fault.message = _OS_MESSAGE_NUMBER.sub("", fault.message)
            fault.args = (fault.message,)
            raise

    def _connect(self, number: int) -> units.Unit:
        if number not in self.devices.units and not 1 <= number <= self.last_unit:
            raise Fault(f"there is no unit {signed(number)}: units run from 1 to {self.last_unit}")
        return super()._connect(number)

    def _end(self) -> None:
        transfer = self._transfer
        if self._format > 0 and isinstance(transfer, FormattedRead) and transfer.replaced:
            text = self._stored_text(LARGEST_COUNT)
            for literal in transfer.replaced:
                end = literal.offset + len(literal.text)
                text = text[: literal.offset] + literal.text + text[end:]
            used = max(literal.offset + len(literal.text) for literal in transfer.replaced)
            self.memory.write(self._format, self._editor.encode(text[: used + -used % 6]))
            transfer.replaced.clear()
            self._stored_formats.clear()
        super()._end()

    def _group(self, number: int) -> tuple[str, list[namelist.Member]]:
        name, members = self.settings["namelists"][number]
        return name, [transfers.Member(*member) for member in members]

    def _scanned(self) -> Format:
        number = self._format
        if -len(self.settings["formats"]) <= number < 0:
            if number not in self._statement_formats:
                text = self.settings["formats"][-number - 1]
                self._statement_formats[number] = self.scan_format(text)
            return self._statement_formats[number]
        content, scanned = self._stored_formats.get(number, (b"", None))
        if scanned and self.memory.read(number, len(content)) == content:
            return scanned
        scanned = self._scan_storage()
        content = self.memory.read(number, -(-scanned.length // 6) * WORD.size)
        self._stored_formats[number] = content, scanned
        return scanned

    def _scan_storage(self) -> Format:
        """Most formats are short, and decoding all that might follow one is slow."""
        with suppress(FormatError):
            return self.scan_format(self._stored_text(_SHORT_FORMAT))
        text = self._stored_text(LARGEST_COUNT)
        try:
            return self.scan_format(text)
        except FormatError as error:
            shown = text[max(error.offset - 60, 0) : error.offset + 1].strip()
            raise Fault(f"in the format held in an array, at '{shown}': {error}") from None

    def _stored_text(self, length: int) -> str:
        room = len(self.memory.storage) - self._format
        return self._editor.decode(self.memory.read(self._format, min(length // 6 * 8, room)))


def _numbered(what: str, word: int, count: int) -> int:
    if not 1 <= word <= count:
        raise Fault(f"there is no sense {what} {signed(word)}")
    return word
