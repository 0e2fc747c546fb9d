"""A line of a scanned or listed deck, on its way to being a card again."""

from dataclasses import dataclass, field
from enum import Enum, auto

from runtime.cards import Card


class Kind(Enum):
    BLANK = auto()
    CONTROL = auto()
    REMARK = auto()
    STATEMENT = auto()
    CONTINUATION = auto()
    LONE_LABEL = auto()
    DATA = auto()
    DROPPED = auto()


@dataclass(eq=False)
class Row:
    origin: Card
    text: str
    page: int = 0
    kind: Kind = Kind.STATEMENT
    reasons: list[str] = field(default_factory=list)
    """Why the text is no longer the origin's."""
    doubts: list[str] = field(default_factory=list)
    """What had to be guessed."""
    shift: int = 0
    """How far its statement stood to the right of its place."""
    may_be_furniture: bool = False
    """It is in a compiler's listing, which gave it no number."""

    def rewrite(self, text: str, reason: str) -> None:
        if text.rstrip() != self.text.rstrip():
            self.text = text.rstrip()
            if reason not in self.reasons:
                self.reasons.append(reason)

    def drop(self, reason: str) -> None:
        self.kind, self.text, self.reasons = Kind.DROPPED, "", [reason]

    @property
    def indent(self) -> int:
        return len(self.text) - len(self.text.lstrip())
