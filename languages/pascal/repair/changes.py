"""A change to a deck's tokens, and what is said of it."""

from collections.abc import Sequence
from typing import NamedTuple

from lark import Token

DESCRIPTIONS = {"NAME": "a name", "INTEGER": "a whole number", "$END": "the end of the deck"}
_LONGEST_QUOTED = 40


class Change(NamedTuple):
    """Put `tokens` in place of those from `start` up to `end`."""

    start: int
    end: int
    tokens: Sequence[Token]
    mend: str | None
    culprit: Token | None = None
    message: str | None = None


def touch(left: Token, right: Token) -> bool:
    return bool(left and right) and (left.line, left.end_column) == (right.line, right.column)


def beside(token: Token, kind: str, value: str, *, after: bool = False) -> Token:
    """A new token at the place of another, or just after it."""
    column = token.end_column if after else token.column
    return Token(kind, value, None, token.line, column, token.line, token.end_column)


def describe(token: Token) -> str:
    if not token:
        return DESCRIPTIONS[token.type]
    text = token if len(token) < _LONGEST_QUOTED else token[: _LONGEST_QUOTED - 4] + "..."
    return str(text) if token.type == "STRING" else f"'{text}'"
