"""A file of anything but characters, held whole."""

from collections.abc import Callable
from dataclasses import dataclass

BLOCK = 512


def blocks_for(size: int) -> int:
    return -(-size // BLOCK)


def offset_of(number: int, size: int) -> int:
    """Of a record, counted from 0, in a file where none crosses the end of a block."""
    block, place = divmod(number, max(BLOCK // size, 1))
    return block * blocks_for(size) * BLOCK + place * size


@dataclass(slots=True)
class Records:
    """A file being read; or, if it was opened for `seek`, being read and changed."""

    content: bytearray
    size: int
    """Of a record."""
    is_blocked: bool = False
    room: int = 0
    """The bytes to which the file may grow. Those not written yet read as zeros."""
    can_seek: bool = False
    save: Callable[[], None] | None = None
    current: int = -1
    """The record in the buffer variable, counted from 0."""
    at_end: bool = False
    is_changed: bool = False

    def move_to(self, number: int) -> bytes:
        """The record, or nothing if the file ends before it."""
        self.current = number
        start = self._offset()
        self.at_end = not self.has_room()
        record = bytes(self.content[start : start + self.size])
        return b"" if self.at_end else record.ljust(self.size, b"\0")

    def has_room(self) -> bool:
        return self._offset() + self.size <= max(self.room, len(self.content))

    def replace(self, record: bytes) -> None:
        start = self._offset()
        self.content += bytes(max(blocks_for(start + self.size) * BLOCK - len(self.content), 0))
        self.content[start : start + self.size] = record
        self.is_changed = True

    def _offset(self) -> int:
        return offset_of(self.current, self.size) if self.is_blocked else self.current * self.size
