"""PRINT RESULTS: values under their own names."""

from collections.abc import Callable
from enum import IntEnum
from itertools import groupby

from runtime.ibm704.editing import edit
from runtime.ibm704.formats import Term
from runtime.ibm704.names import Name, addresses
from runtime.ibm704.reals import Converter
from runtime.ibm704.transfers import Transfer
from runtime.ibm704.words import Mode
from runtime.memory import View

NAMELESS = "..."
ITEMS_PER_LINE = 4
VALUES_PER_LINE = 8


class Style(IntEnum):
    BY_MODE = 0
    OCTAL = 1
    BCD = 2


class Results(Transfer):
    """The paper moves as it did under CTSS, since Michigan's spacing is not known."""

    def __init__(
        self, style: int, storage: View, converter: Converter, write: Callable[[str], None]
    ) -> None:
        self._style = style
        self._storage = storage
        self._converter = converter
        self._write = write
        self._items: list[str] = []

    def value(self, mode: int, word: int, heading: str = NAMELESS) -> None:
        self._items.append(f"{heading:>16} ={self._edit(mode, word, in_block=False)}")
        if len(self._items) == ITEMS_PER_LINE:
            self.finish()

    def variable(self, name: Name, address: int) -> None:
        self.value(name.mode, self._storage[address], self._heading(name, address))

    def block(self, name: Name, first: int, last: int) -> None:
        self.finish()
        ends = f"{self._heading(name, first)}...{self._heading(name, last)}"
        self._write("")
        self._write("-" + " " * 19 + (ends if name.text != NAMELESS else NAMELESS))
        block = addresses(first, last)
        for _, row in groupby(block, lambda each: name.subscripts(self._storage, each)[:-1]):
            values = [self._edit(name.mode, self._storage[each], in_block=True) for each in row]
            for start in range(0, len(values), VALUES_PER_LINE):
                control = " " if start else "0"
                self._write(control + "".join(values[start : start + VALUES_PER_LINE]))

    def finish(self) -> None:
        if self._items:
            self._write("-" + ",".join(self._items))
            self._items = []

    def _heading(self, name: Name, address: int) -> str:
        if name.text == NAMELESS or (address == name.address and not name.is_array):
            return name.text
        subscripts = name.subscripts(self._storage, address) if address != name.address else (0,)
        return f"{name.text}({','.join(map(str, subscripts))})"

    def _edit(self, mode: int, word: int, *, in_block: bool) -> str:
        width = 16 if in_block else 14
        if self._style == Style.BCD:
            field = Term("C", 0, width=width, prefixes="R")
        elif self._style == Style.OCTAL or mode > Mode.BOOLEAN:
            field = Term("K", 0, width=width)
        elif mode == Mode.BOOLEAN:
            return edit(Term("I", 0, width=width - 1), word, self._converter) + "B"
        elif mode == Mode.INTEGER:
            field = Term("I", 0, width=width)
        elif not in_block and _is_moderate(abs(self._converter.value(word))):
            field = Term("F", 0, width=width, decimals=6)
        else:
            field = Term("E", 0, width=width, decimals=6, scale=1)
        return edit(field, word, self._converter)


def _is_moderate(magnitude: float) -> bool:
    # The limit is the machine's .01, which is a little less than a hundredth.
    return magnitude == 0 or 0.00999999989 <= magnitude < 10000
