"""IBM's services as gfortran has them, and OPEN and CLOSE."""

from collections.abc import Callable
from pathlib import Path

from runtime.devices import Devices
from runtime.faults import Fault
from runtime.ibcom.services import END, ERR, OPEN_OPTIONS
from runtime.memory import Memory
from runtime.paslib.names import NoFileError, locate
from runtime.s360 import units
from runtime.s360.editor import Editor
from runtime.s360.integers import ZERO_TO_INTEGER_POWER
from runtime.s360.system import System360
from runtime.system import Settings
from runtime.unix32.editor import REALS, LaterEditor
from runtime.unix32.units import ErrorStream, RecordFile, Screen, SequentialFile

_CHOICES = {
    "STATUS": ("OLD", "NEW", "UNKNOWN", "SCRATCH", "REPLACE", "KEEP", "DELETE"),
    "ACCESS": ("SEQUENTIAL", "DIRECT", "APPEND"),
    "FORM": ("FORMATTED", "UNFORMATTED"),
    "BLANK": ("NULL", "ZERO"),
    "POSITION": ("ASIS", "REWIND", "APPEND"),
    "ACTION": ("READ", "WRITE", "READWRITE"),
}


class Unix(System360):
    """One more setting: whether the program's formats have `carriage_control`."""

    last_unit = (1 << 31) - 1

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._options: dict[str, str] = {}
        self._ended: dict[int, bool] = {}

    def _new_editor(self) -> Editor:
        return LaterEditor(REALS)

    def condition(self, code: int, operand: int) -> None:
        """IEEE's reals signal nothing, so this is an integer's zero divisor, or zero to a power."""
        is_power = code == ZERO_TO_INTEGER_POWER
        raise Fault(
            "zero is raised to a negative power" if is_power else "an integer is divided by zero"
        )

    def file_option(self, option: int, address: int, length: int) -> None:
        """For the OPEN or CLOSE that follows."""
        text = self._decode(self._characters(address, length)).strip()
        self._options[OPEN_OPTIONS[option]] = (
            text if OPEN_OPTIONS[option] == "FILE" else text.upper()
        )

    def open_file(self, unit: int, record_length: int, catches: int) -> None:
        try:
            self._open(unit, record_length, self._taken_options())
        except (Fault, NoFileError) as error:
            if not catches:
                raise Fault(str(error)) from error
            self._status = ERR

    def close_file(self, unit: int) -> None:
        self._close(unit, delete=self._taken_options().get("STATUS") == "DELETE")

    def met_end_of_file(self, unit: int) -> int:
        """Control Data's EOF, which forgets once it has told."""
        return int(self._ended.pop(unit, False))

    def _attempt(self, step: Callable[[], None]) -> int:
        unit, status = self._unit.number, super()._attempt(step)
        self._ended[unit] = status == END
        return status

    def find(self, unit: int, record: int) -> None:
        if isinstance(file := self._units.get(unit), RecordFile):
            file.seek(record)
        else:
            super().find(unit, record)

    def _taken_options(self) -> dict[str, str]:
        options, self._options, self._status = self._options, {}, 0
        for name, value in options.items():
            if name in _CHOICES and value not in _CHOICES[name]:
                raise Fault(f"{name}='{value}' is none of {', '.join(_CHOICES[name])}")
        return options

    def _open(self, number: int, record_length: int, options: dict[str, str]) -> None:
        """What the user has bound the unit to outranks the name that the program gives."""
        is_direct = options.get("ACCESS") == "DIRECT"
        if not 0 <= number <= self.last_unit or (is_direct and record_length < 1):
            raise Fault("OPEN needs a unit that is not negative, and RECL= for direct access")
        status = options.get("STATUS", "UNKNOWN")
        is_new_unit = "FILE" in options or is_direct or status == "SCRATCH"
        if is_new_unit and number not in self.devices.roles:
            self._close(number, delete=False)
            path = self.devices.units.get(number) or self._path(options.get("FILE"), status)
            is_new = status in ("NEW", "REPLACE") or not (path and path.exists())
            if is_direct:
                is_text = options.get("FORM") == "FORMATTED"
                self._units[number] = RecordFile(
                    number, self._space, path, record_length, is_new=is_new, is_text=is_text
                )
            else:
                file = SequentialFile(number, self.devices, self._space, path, is_new=is_new)
                if "APPEND" in (options.get("ACCESS"), options.get("POSITION")):
                    file.wind_to_end()
                self._units[number] = file
        self._connected(number).blanks_are_zeros = options.get("BLANK") == "ZERO"

    def _path(self, name: str | None, status: str) -> Path | None:
        if name is None or status == "SCRATCH":
            return None
        path = locate(self.devices.folder, name)
        if path.name.upper() != Path(name).name.upper() and self.devices.folder:
            # Another case may do, but not another extension.
            path = (self.devices.folder / name).resolve()
        if status == "OLD" and not path.exists():
            raise Fault(f"there is no file {name}, which OPEN says is OLD")
        if status == "NEW" and path.exists():
            raise Fault(f"there is a file {name} already, and OPEN says that it is NEW")
        return path

    def _close(self, number: int, *, delete: bool) -> None:
        unit = self._units.pop(number, None)
        if delete and isinstance(unit, SequentialFile | RecordFile) and (path := unit.path):
            unit.path = None
            try:
                if number not in self.devices.units:
                    path.unlink(missing_ok=True)
            except OSError as error:
                raise Fault(f"cannot delete {path.name}: {error.strerror}") from error
        if isinstance(unit, SequentialFile | RecordFile):
            unit.close()
        elif unit:
            # Its records must outlast CLOSE, as those of a file with a default name would.
            if isinstance(unit, units.Tape):
                unit.rewind()
            self._units[number] = unit

    def _connect(self, number: int) -> units.Unit:
        if number == 0 and number not in self.devices.units:
            return ErrorStream(number, self.devices)
        unit = super()._connect(number)
        if isinstance(unit, units.LinePrinter):
            return Screen(number, self.devices, has_control=self.settings["carriage_control"])
        return unit
