"""Which parts of the heap `new` has given out. The program cannot overwrite this account."""

from collections import defaultdict

from runtime.pdp11.conditions import no_memory
from runtime.pdp11.words import GRANULES


class Heap:
    """Counts in granules. Those below `first` are what a nil pointer reaches."""

    def __init__(self, first: int) -> None:
        self._first = first
        self._in_use: dict[int, int] = {}
        self._freed: defaultdict[int, list[int]] = defaultdict(list)
        self._gaps = [(first, GRANULES)]

    def allocate(self, length: int) -> int:
        freed = self._freed.get(length)
        pointer = freed.pop() if freed else self._cut(length)
        if not pointer:
            self._gather()
            pointer = self._cut(length)
        if not pointer:
            raise no_memory("the heap is full")
        self._in_use[pointer] = length
        return pointer

    def free(self, pointer: int) -> None:
        """OMSI does not check `dispose`, so a pointer that is nil or stale is let pass."""
        length = self._in_use.pop(pointer, 0)
        if length:
            self._freed[length].append(pointer)

    def _cut(self, length: int) -> int:
        """Take from the last gap, passing over those too small. Gives 0 if none is left."""
        while self._gaps:
            start, end = self._gaps.pop()
            if end - start >= length:
                self._gaps.append((start + length, end))
                return start
        return 0

    def _gather(self) -> None:
        """Join all free granules into gaps."""
        self._freed.clear()
        start = self._first
        for pointer, length in [*sorted(self._in_use.items()), (GRANULES, 0)]:
            if pointer > start:
                self._gaps.append((start, pointer))
            start = pointer + length
