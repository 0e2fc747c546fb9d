"""The two reasons for which the writing of a module is abandoned."""

from ir.raised.nodes import Routine
from runtime.cards import Card


class NotPlainError(Exception):
    """Plain Python cannot say this. Whoever knows the card and the routine fills them in."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason
        self.card: Card | None = None
        self.routine: Routine | None = None

    def at(self, routine: Routine, cards: tuple[Card, ...]) -> "NotPlainError":
        self.routine = self.routine or routine
        self.card = self.card or next(iter(cards), None)
        return self


class NeedsMachineError(NotPlainError):
    """NumPy alone cannot say this, but it can be said with fanfold's run-time."""
