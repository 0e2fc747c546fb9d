"""What a deck is compiled for: a dialect's machine and library, and the types that follow."""

import importlib

from languages.pascal.dialects import PascalDialect
from languages.pascal.types import Ordinal, Pointer, Real
from runtime.paslib.implementation import Implementation
from runtime.paslib.system import CODE_PAGE
from runtime.system import Arithmetic


class Target:
    def __init__(self, dialect: PascalDialect, arithmetic: Arithmetic) -> None:
        module = importlib.import_module(dialect.implementation)
        self.implementation: Implementation = module.IMPLEMENTATION
        self.dialect = dialect
        self.arithmetic: Arithmetic = arithmetic
        self.machine = machine = self.implementation.machine
        self.code_page = CODE_PAGE
        self.real_size = 4
        self.reals = machine.reals(self.real_size, arithmetic)
        self.pointer = self.implementation.pointer
        assert machine.integers.wrap
        self.wrap = machine.integers.wrap
        maxint, size = (1 << machine.integers.layout.width - 1) - 1, machine.word.size
        self.integer = Ordinal("integer", -maxint - 1, maxint, size, is_integer=True)
        self.unsigned = Ordinal("integer", 0, 2 * maxint + 1, size, self.integer)
        self.real = Real(self.reals.cell.size)
        self.nil = Pointer("nil", self.pointer.size, is_nil=True)

    def encode(self, text: str) -> bytes:
        return text.encode(self.code_page, "replace")
