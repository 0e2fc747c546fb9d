"""The units that gfortran's world has and IBM's lacked: a terminal, and files opened by name."""

from pathlib import Path

from runtime.devices import Devices, Motion
from runtime.faults import Fault
from runtime.host_files import save
from runtime.s360 import units
from runtime.tape import Record, Space, load
from runtime.unix32.editor import encode


class Screen(units.LinePrinter):
    """Column 1 is printed, unless the program has carriage control and this is one."""

    def __init__(self, number: int, devices: Devices, *, has_control: bool) -> None:
        super().__init__(number, devices)
        self._controls = tuple(" 01+") if has_control else ()

    def write(self, record: str | bytes) -> None:
        if isinstance(record, bytes) or record.startswith(self._controls):
            super().write(record)
        else:
            self._printer.print_record(record, Motion(), record)

    def prompt(self, text: str) -> None:
        is_control = text.startswith(self._controls) and not self._printer.keeps_control
        self._printer.outlet.write(text[is_control:])


class ErrorStream(units.Unit):
    description = "the stream for errors"

    def __init__(self, number: int, devices: Devices) -> None:
        super().__init__(number)
        self._tell = devices.operator

    def write(self, record: str | bytes) -> None:
        self._tell(units.text_of(record).strip())


class SequentialFile(units.Tape):
    """With no path it is scratch."""

    description = "a file"

    def __init__(
        self, number: int, devices: Devices, space: Space, path: Path | None, *, is_new: bool
    ) -> None:
        super().__init__(number, devices, space, units.DataSet())
        self.path = path
        if is_new or not path:
            self.take_over([])
            self._changed = True

    def wind_to_end(self) -> None:
        while self.read() is not None:
            pass
        self.backspace()

    def close(self) -> None:
        self._was_read = True
        super().close()
        self.rewind()
        self.end_file()


class RecordFile(units.Unit):
    """Numbered records of one length, which lie end to end."""

    description = "a direct-access file"

    def __init__(
        self,
        number: int,
        space: Space,
        path: Path | None,
        length: int,
        *,
        is_new: bool,
        is_text: bool,
    ) -> None:
        super().__init__(number)
        self.path = path
        self._space, self._length, self._is_text = space, length, is_text
        self._content = bytearray(load(path) if path and not is_new else b"")
        space.take(len(self._content))
        self._offset, self._changed = 0, is_new

    def seek(self, record: int) -> None:
        if record < 1:
            raise Fault(f"unit {self.number} has no record {record}")
        self._offset = (record - 1) * self._length

    def read(self) -> Record | None:
        start, self._offset = self._offset, self._offset + self._length
        content = bytes(self._content[start : self._offset])
        return (content.decode("latin-1") if self._is_text else content) or None

    def write(self, record: str | bytes) -> None:
        content = record if isinstance(record, bytes) else encode(record.rstrip(" "))
        if len(content) > self._length:
            raise Fault(f"{len(content)} bytes do not fit the records of unit {self.number}")
        start, self._offset = self._offset, self._offset + self._length
        growth = max(self._offset - len(self._content), 0)
        self._space.take(growth)
        self._content += bytes(growth)
        self._content[start : self._offset] = content.ljust(
            self._length, b" " if self._is_text else b"\0"
        )
        self._changed = True

    def close(self) -> None:
        self._space.take(-len(self._content))
        if self._changed and self.path:
            save(self.path, [bytes(self._content)])
