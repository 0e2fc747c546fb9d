"""Gives each statement of the source its `Origin`, with the comments that stand before it."""

from collections import deque
from collections.abc import Iterable, Sequence

from ir.raised.nodes import Origin
from runtime.cards import Card


class Origins:
    def __init__(self, comments: Iterable[tuple[int, str]]) -> None:
        """Each line of comment comes with the serial number of its card, in the deck's order."""
        self._comments = deque(comments)

    def comments_to(self, card: Card) -> tuple[str, ...]:
        """Those on this card or before it that have not been given out yet."""
        taken = []
        while self._comments and self._comments[0][0] <= card.serial:
            taken.append(self._comments.popleft()[1])
        return tuple(taken)

    def of(self, cards: Sequence[Card], *, resumed: bool = False) -> Origin:
        return Origin(tuple(cards), resumed, () if resumed else self.comments_to(cards[-1]))
