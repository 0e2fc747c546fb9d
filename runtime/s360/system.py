"""The services that a FORTRAN IV program calls on: input-output, and the library's subroutines."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial

from runtime.cards import Card
from runtime.devices import CardReader, Devices
from runtime.faults import Fault
from runtime.host_files import close_each
from runtime.ibcom import checks
from runtime.ibcom.formats import LARGEST_COUNT, Field, Format, FormatError, scan_format, scan_up_to
from runtime.ibcom.services import END, ERR, INTERNAL, LAST_UNIT, LIST_DIRECTED, UNFORMATTED, Kind
from runtime.ibcom.site import SiteLibrary
from runtime.ibcom.texts import TextServices
from runtime.memory import Memory
from runtime.s360 import lists, namelist, transfers, units
from runtime.s360.conditions import MISSING_DD, Monitor
from runtime.s360.editing import edit
from runtime.s360.editor import Editor, WaterlooEditor
from runtime.s360.floating import OVERFLOW, UNDERFLOW
from runtime.s360.reals import REALS
from runtime.s360.whole_writes import NEW_RECORD, Stencil, stencil_for
from runtime.s360.words import CELLS, signed
from runtime.shortcuts import DECLINED, DONE
from runtime.system import Settings
from runtime.tape import Space

READER, PRINTER, PUNCH = 5, 6, 7
_LAST_SUPPLIED_UNIT = 19
"""A site's procedures often held DD cards for its usual scratch units, so a job has these."""

_SHOWN = {
    "integer": (Kind.INTEGER_4, Field("I", 11)),
    "real": (Kind.REAL_4, Field("G", 14, 7)),
    "double": (Kind.REAL_8, Field("G", 23, 16)),
    "logical": (Kind.LOGICAL_4, Field("L", 1)),
}
# By DUMP's format number. 7 and 8 are complex.
_DUMPED = (
    (Kind.INTEGER_4, Field("Z", 10)),
    (Kind.LOGICAL_1, Field("L", 3)),
    (Kind.LOGICAL_4, Field("L", 3)),
    (Kind.INTEGER_2, Field("I", 8)),
    (Kind.INTEGER_4, Field("I", 12)),
    (Kind.REAL_4, Field("E", 17, 8)),
    (Kind.REAL_8, Field("D", 25, 16)),
    (Kind.REAL_4, Field("E", 17, 8)),
    (Kind.REAL_8, Field("D", 25, 16)),
    (Kind.INTEGER_4, Field("A", 4)),
)


class System360(SiteLibrary, TextServices):
    """Settings: `arithmetic`; `formats`, `namelists`, console `messages` and `missing` routines,
    each by number; `units` and `data_sets`, as the control cards of the `job` gave them;
    `fold_case` for data; `model_44` if interruptions never end the run; `under_os` for OS/360's
    records and fix-ups; whether a unit `needs_dd_cards`; and, under WATFIV, what is `checked`.
    """

    last_unit = LAST_UNIT

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._editor = editor = self._new_editor()
        self._reals = editor.reals
        self._views = [memory.view(cell) for cell in editor.cells]
        self._words = self._views[Kind.INTEGER_4]
        self._encode, self._decode = editor.encode, editor.decode
        self._units: dict[int, units.Unit] = {}
        self._space = Space()
        self._reader = units.Reader(READER, devices.reader)
        self._printer = units.LinePrinter(PRINTER, devices)
        self._monitor = Monitor(
            self._printer.write, devices.operator, interrupts_end_run=not settings["model_44"]
        )
        self._fix_ups = self._monitor if settings["under_os"] else None
        self._environment = transfers.Environment(
            editor, devices, settings["fold_case"], self._fix_ups, set()
        )
        self._statement_formats: dict[int, Format] = {}
        self._scan_array = lru_cache(maxsize=64)(partial(_scan_array, editor))
        self._stencil = lru_cache(maxsize=1024)(self._make_stencil)
        self._associated: dict[int, tuple[int, int]] = {}
        self._lights: set[int] = set()
        self._idle = self._transfer = transfers.Transfer()
        self._unit: units.Unit = self._printer
        self._format = UNFORMATTED
        self._catches = self._status = 0
        self._internal: units.Unit | None = None
        self._suspended: list[tuple[transfers.Transfer, units.Unit, int, int]] = []

    def _new_editor(self) -> Editor:
        reals = REALS[self.settings["arithmetic"]]
        return WaterlooEditor(reals) if "checked" in self.settings else Editor(reals)

    def condition(self, code: int, operand: int) -> None:
        if code == checks.UNSET:
            raise Fault(f"the value of {self.settings['checked'][operand]} is undefined")
        if code == checks.SUBSCRIPT:
            what, value = self.settings["checked"][operand >> 32], signed(operand, 4)
            raise Fault(f"{what} has the value {value}, which is outside its bounds")
        self._monitor.report(code, operand)

    def show(self, kind: str, word: int) -> str:
        if kind == "character":
            return repr(self._decode(bytes([word & 0xFF])))
        item_kind, field = _SHOWN[kind]
        return edit(field, 0, item_kind, word, self._reals).strip().replace("E ", "E+")

    def close(self) -> None:
        try:
            if isinstance(self._transfer, transfers.FormattedWrite | lists.ListWrite):
                with suppress(Fault):
                    self._transfer.abandon()
            self._monitor.summarise()
        finally:
            close_each(unit.close for unit in self._units.values())

    # WRITE, PRINT and PUNCH.

    def begin_write(self, unit: int, format_: int) -> None:
        if not self._begin(unit, format_, 0):
            self._transfer = transfers.Skipped()
        elif format_ == UNFORMATTED:
            self._transfer = transfers.UnformattedWrite(self._unit, self._editor)
        elif format_ == LIST_DIRECTED:
            self._transfer = lists.ListWrite(self._unit, self._editor)
        else:
            self._transfer = transfers.FormattedWrite(
                self._unit, self._scanned(), self._environment
            )

    def write(self, kind: int, word: int) -> None:
        self._transfer.put(kind, word)

    def write_array(self, kind: int, address: int, count: int) -> None:
        size, transfer, view = CELLS[kind].size, self._transfer, self._views[kind]
        if isinstance(transfer, transfers.UnformattedWrite):
            transfer.put_text(self.memory.read(address, size * max(count, 0)))
            return
        for each in range(address, address + size * count, size):
            transfer.put(kind, view[each])

    def write_text(self, address: int, length: int) -> None:
        self._transfer.put_text(self._characters(address, length))

    def write_texts(self, address: int, length: int, size: int) -> None:
        for each in range(address, address + size, max(length, 1)):
            self.write_text(each, length)

    def end_write(self) -> None:
        self._transfer.finish()
        self._end()

    def shortcut(self, services: Sequence[str]) -> str | None:
        match services:
            case ["begin_write", *items, "end_write"] if set(items) <= {"write"}:
                return "whole_write"
        return None

    def whole_write(self, unit: int, format_: int, *items: int) -> int:
        """`items` are kinds and words by turns."""
        connected = self._units.get(unit)
        stencil = self._stencil(connected, format_, items[::2])
        if not (connected and stencil) or self._transfer is not self._idle:
            return DECLINED
        self._status = 0
        text = stencil.template % tuple(map(operator.call, stencil.editors, items[1::2]))
        for record in text.split(NEW_RECORD):
            connected.write(record)
        return DONE

    def _make_stencil(
        self, unit: units.Unit | None, format_: int, kinds: tuple[int, ...]
    ) -> Stencil | None:
        scanned = self._statement_formats.get(format_)
        if not (unit and scanned) or isinstance(unit, units.Undefined | units.DirectFile):
            return None
        return stencil_for(unit, scanned, kinds, self._environment)

    def write_namelist(self, unit: int, group: int) -> None:
        if self._begin(unit, UNFORMATTED, 0):
            name, members = self._group(group)
            width = self._unit.width
            for record in namelist.group_records(name, members, self.memory, self._editor, width):
                self._unit.write(record)

    # READ. Each service returns 0, or the condition that the statement catches and that ends it.

    def begin_read(self, unit: int, format_: int, catches: int) -> int:
        def begin() -> None:
            if format_ == UNFORMATTED:
                self._transfer = transfers.UnformattedRead(self._unit, self._fix_ups)
            elif format_ == LIST_DIRECTED:
                self._transfer = lists.ListRead(self._source())
            else:
                scanned = self._scanned()
                self._transfer = transfers.FormattedRead(self._source(), scanned)

        if self._begin(unit, format_, catches):
            return self._attempt(begin)
        self._transfer = transfers.Skipped()
        return 0

    def read(self, kind: int, address: int, count: int) -> int:
        def store() -> None:
            offset = address
            for content in self._transfer.get(kind, max(count, 0)):
                self.memory.write(offset, content)
                offset += len(content) or CELLS[kind].size

        return self._attempt(store)

    def read_text(self, address: int, length: int) -> int:
        length = len(self._characters(address, length))
        return self._attempt(lambda: self.memory.write(address, self._transfer.get_text(length)))

    def read_texts(self, address: int, length: int, size: int) -> int:
        elements = range(address, address + size, max(length, 1))
        return next(filter(None, (self.read_text(each, length) for each in elements)), 0)

    def end_read(self) -> int:
        status = self._attempt(self._transfer.finish)
        if not status:
            self._end()
        return status

    def io_status(self) -> int:
        """What IOSTAT= gets: -1 at an end of file, and a positive number after an error."""
        status, self._status = self._status, 0
        return {END: -1, ERR: 1}.get(status, 0)

    def internal_file(self, address: int, length: int, size: int) -> None:
        self._internal = units.Internal(self.memory, self._editor, address, length, size)

    def read_namelist(self, unit: int, group: int, catches: int) -> int:
        if not self._begin(unit, UNFORMATTED, catches):
            return 0
        reader = namelist.GroupReader(*self._group(group), self._source(), self.memory)
        return self._attempt(reader.read)

    # Tapes and direct-access files.

    def rewind(self, unit: int) -> None:
        self._connected(unit).rewind()

    def backspace(self, unit: int) -> None:
        self._connected(unit).backspace()

    def end_file(self, unit: int) -> None:
        self._connected(unit).end_file()

    def define_file(self, unit: int, count: int, length: int, kind: int, variable: int) -> None:
        """`variable` is the address of the associated variable. The first definition holds."""
        if unit not in self._associated:
            self._space.take(count * length)
            self._units[unit] = units.DirectFile(
                unit, count, length, self.devices, self._data_set(unit)
            )
            self._associated[unit] = kind, variable

    def find(self, unit: int, record: int) -> None:
        """FIND, and the first step of a direct-access READ or WRITE."""
        file = self._units.get(unit)
        if not isinstance(file, units.DirectFile):
            raise Fault(f"IHC231I unit {unit} is used by record number, and has no DEFINE FILE")
        file.seek(record)
        self._associate(file)

    # STOP, PAUSE and the library's subroutines.

    def tell_operator(self, message: int) -> None:
        self.devices.operator(self.settings["messages"][message])

    def missing_routine(self, number: int) -> int:
        raise Fault(f"{self.settings['missing'][number]} is called, and is not in the deck")

    def slite(self, light: int) -> None:
        if light == 0:
            self._lights.clear()
        else:
            self._lights.add(_sense_light(light))

    def slitet(self, light: int) -> int:
        was_on = _sense_light(light) in self._lights
        self._lights.discard(light)
        return 1 if was_on else 2

    def overfl(self) -> int:
        indicator, self._monitor.exponent_indicator = self._monitor.exponent_indicator, 0
        return {OVERFLOW: 1, UNDERFLOW: 3}.get(indicator, 2)

    def dvchk(self) -> int:
        indicator, self._monitor.divide_indicator = self._monitor.divide_indicator, False
        return 1 if indicator else 2

    def errset(self, first: int, allowed: int, printed: int, last: int) -> None:
        self._monitor.set_options(first, last, allowed, printed)

    def pdump(self, one_end: int, other_end: int, form: int) -> None:
        kind, field = _DUMPED[form if 0 <= form < len(_DUMPED) else 0]
        size, across = CELLS[kind].size, 96 // field.width
        last = max(one_end, other_end) + (size if form in (7, 8) else 0)
        addresses = range(min(one_end, other_end), last + 1, size)
        for start in range(0, len(addresses), across):
            words = (self._views[kind][each] for each in addresses[start : start + across])
            text = "".join(edit(field, 0, kind, word, self._reals) for word in words)
            self._printer.write(f"{' ' if start else '1'}{addresses[start]:06X}  {text}")

    def _begin(self, unit: int, format_: int, catches: int) -> bool:
        """Whether the statement is to be carried out."""
        if self._transfer is not self._idle:
            if unit != INTERNAL or self._suspended:
                raise Fault(
                    "IHC904I a function in an input-output list does input or output itself"
                )
            self._suspended.append((self._transfer, self._unit, self._format, self._catches))
        internal, self._internal = self._internal if unit == INTERNAL else None, None
        self._unit = internal or self._connected(unit)
        self._format, self._catches, self._status = format_, catches, 0
        return not isinstance(self._unit, units.Undefined)

    def _end(self) -> None:
        transfer, self._transfer = self._transfer, self._idle
        if isinstance(self._unit, units.DirectFile):
            self._associate(self._unit)
        if isinstance(transfer, transfers.FormattedRead) and transfer.replaced:
            self._stencil.cache_clear()
            self._scan_array.cache_clear()
            for literal in transfer.replaced if self._format > 0 else ():
                self.memory.write(self._format + literal.offset, self._encode(literal.text))
        if self._suspended:
            self._transfer, self._unit, self._format, self._catches = self._suspended.pop()

    def _attempt(self, step: Callable[[], None]) -> int:
        try:
            step()
        except (transfers.EndOfFile, transfers.BadRecord) as fault:
            status = END if isinstance(fault, transfers.EndOfFile) else ERR
            if not status & self._catches:
                if self._fix_ups and status == END:
                    self._fix_ups.report_end_of_data(self._unit.number)
                raise
            self._end()
            self._status = status
            return status
        return 0

    def _associate(self, file: units.DirectFile) -> None:
        kind, address = self._associated[file.number]
        self._views[kind][address] = file.next_record

    def _source(self) -> transfers.Source:
        return transfers.Source(self._unit, self._environment)

    def _group(self, number: int) -> tuple[str, list[namelist.Member]]:
        name, members = self.settings["namelists"][number]
        return name, [namelist.Member(*member) for member in members]

    def _scanned(self) -> Format:
        number = self._format
        if number in self._statement_formats:
            return self._statement_formats[number]
        if -len(self.settings["formats"]) <= number < 0:
            text = self.settings["formats"][-number - 1]
            self._statement_formats[number] = scan_format(text, later=self._editor.is_later)
            self._stencil.cache_clear()
            return self._statement_formats[number]
        room = len(self.memory.storage) - number
        # Most formats are short, and what lies beyond them changes from one use to the next.
        for size in (32, 128, 1024):
            with suppress(Fault):
                return self._scan_array(self.memory.read(number, min(size, room)))
        content = self.memory.read(number, min(LARGEST_COUNT, room))
        return self._scan_array(content, self._fix_ups is not None)

    def _connected(self, number: int) -> units.Unit:
        if number not in self._units:
            self._units[number] = self._connect(number)
        unit = self._units[number]
        if isinstance(unit, units.Undefined):
            self._monitor.report(MISSING_DD, number)
        return unit

    def _connect(self, number: int) -> units.Unit:
        if number in self.devices.units:
            return units.Tape(number, self.devices, self._space, units.DataSet())
        if not 1 <= number <= self.last_unit:
            raise Fault(f"IHC220I there is no unit {number}: units run from 1 to {self.last_unit}")
        usual = {READER: "reader", PRINTER: "printer", PUNCH: "punch"}.get(number)
        assigned = self.settings["units"].get(str(number), usual)
        data_set = self._data_set(number)
        if data_set.name in self.devices.data_sets:
            assigned = "tape"
        match self.devices.roles.get(number, assigned):
            case "reader":
                return self._reader
            case "reader and punch":
                return units.ReaderAndPunch(number, self.devices)
            case "printer":
                return units.LinePrinter(number, self.devices)
            case "punch":
                return units.Punch(number, self.devices)
            case "dummy":
                return units.Dummy(number)
            case None if self.settings["needs_dd_cards"] and number > _LAST_SUPPLIED_UNIT:
                return units.Undefined(number)
            case list(cards):
                return units.Reader(number, CardReader(Card(*card) for card in cards))
        return units.Tape(number, self.devices, self._space, data_set)

    def _data_set(self, number: int) -> units.DataSet:
        """Outside OS a job's work units stayed mounted from step to step."""
        given = self.settings["data_sets"].get(str(number))
        if given or self.settings["under_os"]:
            return units.DataSet(*given or ())
        return units.DataSet(f"{self.settings['job']} unit {number}")


def _scan_array(editor: Editor, content: bytes, fix_up: bool = False) -> Format:
    text = editor.decode(content)
    try:
        return scan_format(text, later=editor.is_later)
    except FormatError as error:
        if fix_up:
            return scan_up_to(text, error.offset)
        shown = text[max(error.offset - 60, 0) : error.offset + 1].strip()
        raise Fault(f"IHC211I in the format held in an array, at '{shown}': {error}") from None


def _sense_light(number: int) -> int:
    if not 1 <= number <= 4:
        raise Fault(f"IHC216I there is no sense light {number}")
    return number
