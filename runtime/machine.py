"""A machine as the rest of fanfold sees it. Each one's `machine.py` holds its record."""

import importlib
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from runtime.memory import Cell
from runtime.numbers import Integers, Layout, Reals
from runtime.system import Arithmetic, System


class Specimen(NamedTuple):
    """A type of number as `fanfold word` shows it."""

    title: str
    printed_by: str
    """The format or statement."""
    numbers: Reals | Integers
    printed: Callable[[int], str] = str


class Machine(NamedTuple):
    """A `size` is as FORTRAN writes it after a star, whatever the machine's word may be.

    So 4 is a full word or single precision, and 8 double precision.
    """

    name: str
    """Its folder in `runtime`."""
    title: str
    system: type[System]
    word: Cell
    """Holds a full-word integer, or an address."""
    cells: Mapping[int, Cell]
    """For integers and truth values, by size."""
    integers: Integers
    real_types: Mapping[Arithmetic, Mapping[int, Reals]]
    encode: Callable[[str], bytes]
    """Text in the machine's code, a byte for each character."""
    specimens: tuple[Specimen, ...]
    character_bits: int = 8

    @property
    def radix(self) -> Literal["octal", "hex"]:
        return self.integers.layout.radix

    def reals(self, size: int, arithmetic: Arithmetic) -> Reals:
        return self.real_types[arithmetic][size]

    def layout(self, kind: str, cell: Cell, arithmetic: Arithmetic) -> Layout:
        """Of a value in a cell. `kind` is that of its `ir.Variable`."""
        if kind in ("real", "double"):
            return self.reals(8 if kind == "double" else 4, arithmetic).layout
        return self.integers.layout._replace(width=self._bits_in(cell))

    def characters_in(self, cell: Cell) -> int:
        return self._bits_in(cell) // self.character_bits

    def words_of(self, codes: bytes, cell: Cell) -> tuple[int, ...]:
        """Whole cells of encoded text as they would be loaded, the first character highest."""
        count, words = self.characters_in(cell), []
        sign = cell.signed << 8 * cell.size - 1
        for start in range(0, len(codes), count):
            word = 0
            for code in codes[start : start + count]:
                word = word << self.character_bits | code
            words.append(self.integers.layout.held((word ^ sign) - sign))
        return tuple(words)

    def _bits_in(self, cell: Cell) -> int:
        return self.integers.layout.width * cell.size // self.word.size


def load_machine(name: str, record: str = "MACHINE") -> Machine:
    """Imported by name, so that a job pays for loading its own machine only."""
    machine: Machine = getattr(importlib.import_module(f"runtime.{name}.machine"), record)
    return machine
