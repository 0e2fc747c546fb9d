"""Decides at which statements a debugger stops."""

from collections.abc import Callable
from itertools import islice
from typing import Literal

from ir.nodes import Statement
from ir.unwinding import Unwinder

Motion = Literal["step", "over", "out", "run"]


class Stepper:
    """An interpreter's observer. Another thread may set `breakpoints`, or `motion` to "step".

    To go back, run the job afresh on the same input with `passing` set to fewer statements.
    """

    def __init__(self, pause: Callable[[Statement], Motion]) -> None:
        self.motion: Motion = "run"
        self.breakpoints: frozenset[int] = frozenset()
        """Serial numbers of cards."""
        self.begun = 0
        """How many statements have been reached, with the one at which it has stopped."""
        self.passing = 0
        """It does not stop at the first so many."""
        self.unwinder: Unwinder | None = None
        """The job's, without which it cannot step over or out."""
        self._pause = pause
        self._depth = 0

    def __call__(self, statement: Statement) -> None:
        if statement.resumed:
            return
        self.begun += 1
        if self.begun > self.passing and self._stops_at(statement):
            self.motion = self._pause(statement)
            if self.motion in ("over", "out"):
                self._depth = self._depth_of(statement, None) - (self.motion == "out")

    def _stops_at(self, statement: Statement) -> bool:
        if self.motion == "step" or any(
            each.serial in self.breakpoints for each in statement.cards
        ):
            return True
        return self.motion != "run" and self._depth_of(statement, self._depth + 1) <= self._depth

    def _depth_of(self, statement: Statement, most: int | None) -> int:
        assert self.unwinder
        active = self.unwinder.activations(statement.scope, statement.cards[0])
        return sum(1 for _ in islice(active, most))
