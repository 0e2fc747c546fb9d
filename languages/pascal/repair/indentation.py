"""Finds a lost `begin` or `end` by the indentation, since the parser may miss it for pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lark import Token

from languages.pascal.repair.changes import Change, beside


@dataclass
class _Open:
    token: Token
    indent: int
    """The column at which its card begins."""
    has_body: bool = False
    """Whether something has followed it on its card, or on a card indented further."""


def misplaced_ends(tokens: Sequence[Token], start: int, error: int) -> Iterator[Change]:
    """A change for each place, in a routine's body that begins at `start`, that looks wrong."""
    opened: list[_Open] = []
    indent = 0
    for index in range(start, error + 1):
        token = tokens[index]
        is_first = index == start or token.line != tokens[index - 1].line
        if is_first and token.type != "INTEGER":
            indent = token.column or 0
            is_end = token.type in ("END", "UNTIL")
            if opened and opened[-1].has_body and indent + is_end <= opened[-1].indent:
                yield _lost_end(tokens, index, opened.pop().token)
            elif opened and token.type == "END" and indent > opened[-1].indent:
                message = "this 'end' has no 'begin'"
                yield Change(
                    index, index + 1, [], "remove it, or put back its 'begin'", token, message
                )
                continue
        if opened and (indent > opened[-1].indent or token.line == opened[-1].token.line):
            opened[-1].has_body |= opened[-1].token.type != "CASE" or is_first
        if token.type in ("BEGIN", "CASE", "REPEAT"):
            opened.append(_Open(token, indent))
        elif token.type in ("END", "UNTIL") and opened:
            opened.pop()


def _lost_end(tokens: Sequence[Token], index: int, opener: Token) -> Change:
    index -= tokens[index - 1] == ";"
    end = beside(tokens[index - 1], "END", "end", after=True)
    message = f"'end' is missing here, to judge by the indentation of its '{opener}'"
    return Change(index, index, [end], "insert 'end'", end, message)
