"""FORTRAN's types as one machine holds them, in one arithmetic."""

from languages.fortran.types import Type
from runtime.machine import Machine
from runtime.numbers import Operation
from runtime.system import Arithmetic


class Target:
    def __init__(self, machine: Machine, arithmetic: Arithmetic) -> None:
        self.machine = machine
        self.arithmetic: Arithmetic = arithmetic
        floating = [each for each in Type if each.is_real or each.is_complex]
        self.reals = {each: machine.reals(each.part.length, arithmetic) for each in floating}
        self.cells = {each: machine.cells.get(each.length, machine.word) for each in Type}
        """Of a value, or of each of its two parts."""
        self.cells.update((each, reals.cell) for each, reals in self.reals.items())
        self.sizes = {each: cell.size for each, cell in self.cells.items()}
        self.sizes.update((each, reals.size * each.parts) for each, reals in self.reals.items())

    def conversion(self, source: Type, target: Type) -> Operation | None:
        """What turns one word of the source into one of the target; None if it is the same."""
        if not source.is_number or (source.is_integer and target.is_integer):
            return None
        if source.is_integer:
            return self.reals[target].from_integer
        if target.is_integer:
            return self.reals[source].to_integer
        if source.is_long == target.is_long:
            return None
        short = self.reals[Type.REAL_4]
        return short.widen if target.is_long else short.narrow

    def converted(self, words: tuple[int, ...], source: Type, target: Type) -> tuple[int, ...]:
        """A constant's words in another type."""
        convert = self.conversion(source, target)
        return (*(map(convert, words) if convert else words), 0)[: target.parts]

    def characters_in(self, type_: Type) -> int:
        return self.machine.characters_in(self.cells[type_]) * type_.parts

    def text_words(self, text: str, type_: Type) -> tuple[int, ...]:
        """Text that is filled with blanks to a whole number of elements."""
        each = self.characters_in(type_)
        codes = self.machine.encode(text.ljust(max(-(-len(text) // each), 1) * each))
        cell = self.cells[type_]
        if cell.order == "little" and self.machine.character_bits == 8:
            return self.machine.words_of(codes[::-1], cell)[::-1]
        return self.machine.words_of(codes, cell)
