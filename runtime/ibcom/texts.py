"""The services behind CHARACTER. A text is an address and a length."""

from collections.abc import Callable

from runtime.faults import Fault
from runtime.system import System


class TextServices(System):
    _encode: Callable[[str], bytes]

    def store_text(self, target: int, room: int, source: int, length: int) -> None:
        self.memory.write(target, self._padded(source, min(length, room), room))

    def append_text(self, target: int, room: int, used: int, source: int, length: int) -> int:
        """Gives how much of the target is then used."""
        content = self._characters(source, length)
        if used + len(content) > room:
            raise Fault(f"the texts that are joined here come to more than {room} characters")
        self.memory.write(target + used, content)
        return used + len(content)

    def compare_texts(self, first: int, length: int, second: int, other_length: int) -> int:
        longer = max(length, other_length)
        a, b = self._padded(first, length, longer), self._padded(second, other_length, longer)
        return (a > b) - (a < b)

    def find_text(self, text: int, length: int, sought: int, sought_length: int) -> int:
        return self._characters(text, length).find(self._characters(sought, sought_length)) + 1

    def trimmed_length(self, text: int, length: int) -> int:
        return len(self._characters(text, length).rstrip(self._encode(" ")))

    def _characters(self, address: int, length: int) -> bytes:
        return self.memory.read(address, max(length, 0))

    def _padded(self, address: int, length: int, width: int) -> bytes:
        return self._characters(address, length).ljust(
            min(width, len(self.memory.storage)), self._encode(" ")
        )
