"""The services that FORTRAN II calls on under its monitor."""

from typing import ClassVar

from runtime.conditions import OVERFLOW
from runtime.ibm7090.conditions import QUOTIENT_OVERFLOW
from runtime.ibm7090.editor import FourEditor
from runtime.ibm7090.system import Ibsys
from runtime.ibm7090.two import reals, words
from runtime.numbers import Layout


class TwoEditor(FourEditor):
    layout: ClassVar[Layout] = words.LAYOUT
    largest_integer: ClassVar[int] = words.LARGEST
    is_revised: ClassVar[bool] = False


class FortranMonitor(Ibsys):
    def _new_editor(self) -> FourEditor:
        return TwoEditor(reals.IEEE if self.settings["arithmetic"] == "ieee" else reals.PERIOD)

    def condition(self, code: int, operand: int) -> None:
        self._indicators.add(code)

    def accumulator_overflow(self) -> int:
        return self._tested(OVERFLOW)

    def quotient_overflow(self) -> int:
        return self._tested(QUOTIENT_OVERFLOW)
