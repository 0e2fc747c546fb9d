"""The parse tree, and how a diagnostic points at its nodes and tokens."""

from collections.abc import Sequence
from typing import TypeAlias

from lark import Token, Tree

from ir.diagnostics import Position, SourceError
from languages.proofreading.findings import Collector
from runtime.cards import Card

Node: TypeAlias = Tree[Token]
"""A token's `line` is the index of its card in the deck."""


def end_token(node: Node | Token, *, last: bool = False) -> Token | None:
    """The first or last token that the tree kept."""
    pending: list[Node | Token | None] = [node]
    while pending:
        part = pending.pop()
        if isinstance(part, Token):
            return part
        if part is not None:
            pending += part.children if last else reversed(part.children)
    return None


def place_of(token: Token) -> tuple[int, int]:
    return token.line or 0, token.column or 0


class TreeFindings(Collector[Node | Token]):
    def __init__(self, cards: Sequence[Card]) -> None:
        super().__init__()
        self._cards = cards
        self.excused: set[str] = set()
        """Names, in capitals, that a repair removed or made up: their declarations may be lost."""
        self.has_run_on_comment = False

    def position(self, where: Node | Token) -> Position | None:
        token = end_token(where)
        if token is None or token.line is None or token.column is None:
            return None
        width = (token.end_column or 0) - token.column
        return Position(self._cards[token.line], token.column, max(width, 1))

    def cards(self, first: Node | Token, last: Node | Token | None = None) -> tuple[Card, ...]:
        """The cards from the start of one construct to the end of another."""
        start = end_token(first)
        end = start if last is None else end_token(last, last=True)
        assert start is not None and end is not None
        return tuple(self._cards[start.line or 0 : (end.line or 0) + 1])

    def card_before(self, node: Node) -> Card | None:
        """That before the card on which a construct starts."""
        start = end_token(node)
        return self._cards[start.line - 1] if start and start.line else None

    def fault(self, message: str, node: Node | Token, mend: str | None = None) -> SourceError:
        """An error to raise."""
        return SourceError(message, self.position(node), mend)

    def damage(self, message: str, token: Token, mend: str | None = None) -> None:
        """Tell of an error in spelling or syntax. What the card seems to mean is not criticised."""
        self.error(message, token, mend)
        if position := self.position(token):
            self.silence([position.card])

    def is_damaged(self, token: Token) -> bool:
        return self.is_silenced(self._cards[token.line or 0])
