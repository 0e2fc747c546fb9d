"""What a deck is compiled for: a dialect's machine and library, and the types that follow."""

import re

from languages.pascal.dialects import PascalDialect
from languages.pascal.types import Ordinal, Pointer, Real
from runtime.paslib.system import CODE_PAGE, RUSSIAN_CODE_PAGE
from runtime.paslib.words import LINK
from runtime.system import Arithmetic

_RUSSIAN = re.compile("[\u0410-\u044f\x0e]")
"""A letter, or the character that shifts KOI-7 to them."""


class Target:
    def __init__(
        self,
        dialect: PascalDialect,
        arithmetic: Arithmetic,
        code_page: str,
        *,
        is_double: bool,
        takes_addresses: bool,
    ) -> None:
        """If a program `takes_addresses` with `@`, its pointers must reach any byte of storage."""
        self.implementation = dialect.implementation
        self.dialect = dialect
        self.arithmetic: Arithmetic = arithmetic
        self.machine = machine = self.implementation.machine
        self.code_page = code_page
        self.real_size = 8 if is_double else 4
        self.reals = machine.reals(self.real_size, arithmetic)
        self.takes_addresses = takes_addresses
        self.pointer = LINK if takes_addresses else self.implementation.pointer
        assert machine.integers.wrap
        self.wrap = machine.integers.wrap
        maxint, size = (1 << machine.integers.layout.width - 1) - 1, machine.word.size
        self.integer = Ordinal("integer", -maxint - 1, maxint, size, is_integer=True)
        self.unsigned = Ordinal("integer", 0, 2 * maxint + 1, size, self.integer)
        self.real = Real(self.reals.cell.size)
        self.nil = Pointer("nil", self.pointer.size, is_nil=True)

    def encode(self, text: str) -> bytes:
        return text.encode(self.code_page, "replace")


def code_page_for(strings: str, remarks: str) -> str:
    """That of a `char`. A deck that has Russian in it had KOI-8, unless its strings belie that."""
    fits = strings.encode(RUSSIAN_CODE_PAGE, "replace").decode(RUSSIAN_CODE_PAGE) == strings
    return RUSSIAN_CODE_PAGE if fits and _RUSSIAN.search(strings + remarks) else CODE_PAGE
