"""Cards to tokens: comments and their switches, spellings, and sequence numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from textwrap import dedent
from typing import NamedTuple

from lark import Token

from languages.reading.columns import LAST_COLUMN, has_sequence_field
from runtime.cards import Card

LINE_END = "\r\n"
"""What V1.1 puts in a string that goes on to another card."""

INCLUDE = re.compile(r"""[#%]\s*include\s*["'<](?P<name>[^"'<>]+)["'>]\s*;?""", re.IGNORECASE)
"""A line that stands for the cards of another file."""

_LEXEME = re.compile(
    r"""[\s\0\x0e\x0f\x1a]*(?:
      (?P<NAME>[A-Za-z][A-Za-z0-9]*(?:[_$][A-Za-z0-9]*)*)
    | (?P<REAL>[0-9]+(?:\.(?![.)])[0-9]*(?:[Ee][+-]?[0-9]+)?|[Ee][+-]?[0-9]+))
    | (?P<INTEGER>[0-9]+(?:[Bb](?![A-Za-z0-9]))?)
    | (?P<STRING>'(?:[^']|'')*+')
    | (?P<OPEN_STRING>'.*)
    | (?P<OPEN_COMMENT>\{|\(\*|/\*)
    | (?P<SYMBOL>:=|<>|<=|>=|\.\.|\(\.|\.\)|"[^"']{1,200}"|[^\s\0\x0e\x0f\x1a])
    | $)""",
    re.VERBOSE,
)
_COMMENT_END = re.compile(r"\}|\*\)|\*/")
_STANDARD_COMMENT_END = re.compile(r"\}|\*\)")
_CODE = re.compile(
    r":=|;\s*(?:$|\{|\(\*|/\*)|^\s*(?:const|type|var|begin)\s*$|^\s*(?:const|type|var) +\w+ *[=:,]",
    re.IGNORECASE,
)
_COMMENT_START = re.compile(r"\{|\(\*|/\*")
_STRING_END = re.compile(r"(?:[^']|'')*+'")
_SWITCHES = re.compile(r"\$(?:[A-Z][+-], *\$?)*(?:[A-Z][+-]|C(?=\s|$))", re.IGNORECASE)
_SYNONYMS = {
    "(.": "[", ".)": "]", "@": "^", "&": "and", "!": "or", "#": "<>",
    "↑": "^", "≠": "<>", "≤": "<=", "≥": ">=", "∧": "and", "∨": "or", "¬": "not",
}  # fmt: skip


class Assembly(NamedTuple):
    """A `{$C }`."""

    switch: Token
    text: str


class Scan(NamedTuple):
    tokens: list[Token]
    """Those that the grammar does not know are `STRAY`, `OPEN_STRING` and `OPEN_COMMENT`."""
    switches: list[Token]
    """From comments that begin with a dollar sign: `A-`, `X+`, `C`."""
    run_on_comments: list[Token]
    """The openers of comments that hold code and then the opener of another."""
    comments: list[tuple[int, str]]
    """Each line of those that are no switches, with the index of its card."""
    assemblies: list[Assembly]


class Scanner:
    def __init__(self, terminals: Mapping[str, str], *, is_liberal: bool = False) -> None:
        """`terminals` gives the grammar's name for each keyword and symbol.

        A scanner that `is_liberal` takes `_` and `$` in names, and lets `*/` close only `/*`.
        """
        self.terminals = terminals
        self._is_liberal = is_liberal

    def scan(self, lines: Sequence[str], *, closing: bool, long_strings: bool = False) -> Scan:
        """`closing` ends a run-on comment before its code. `long_strings` go on past their card."""
        scan = Scan([], [], [], [], [])
        line = at = 0
        while line < len(lines):
            tokens = list(self.tokens(lines[line], line, at))
            scan.tokens.extend(tokens)
            kind = tokens[-1].type if tokens else ""
            if kind == "OPEN_COMMENT":
                is_standard = self._is_liberal and tokens[-1] != "/*"
                ends = _STANDARD_COMMENT_END if is_standard else _COMMENT_END
                line, at = _pass_comment(lines, scan, ends, closing=closing)
            elif kind == "OPEN_STRING" and long_strings:
                line, at = _join_string(lines, scan)
            else:
                line, at = line + 1, 0
        self._part_points(scan.tokens)
        return scan

    def _part_points(self, tokens: list[Token]) -> None:
        """In `f(1.)` the point belongs to the number, while in `a(.1.)` it is half a bracket."""
        openers = []
        for index, token in enumerate(tokens):
            if token.value in ("(", "["):
                openers.append(token.value)
            elif token.value in (")", "]") and openers and openers.pop() == "(":
                before = tokens[index - 1]
                is_pair = token.end_column == (token.column or 0) + 2
                if is_pair and before.type == "INTEGER" and before.isdigit():
                    tokens[index - 1] = before.update("REAL")
                    tokens[index] = token.update(self.terminals.get(")", "STRAY"), ")")

    def tokens(self, text: str, line: int, at: int = 0, offset: int = 0) -> Iterator[Token]:
        """The tokens of one card from index `at`, as far as the opening of a comment."""
        for found in _LEXEME.finditer(text, at):
            kind = found.lastgroup
            if kind is None:
                return
            value = found[kind]
            end = offset + found.end() + 1
            start = end - len(value)
            if kind == "NAME":
                is_name = self._is_liberal or value.isalnum()
                kind = self.terminals.get(value.lower(), kind if is_name else "STRAY")
            elif kind == "SYMBOL":
                value = _SYNONYMS.get(value, value)
                kind = self.terminals.get(value, "STRAY")
            yield Token(kind, value, None, line, start, line, end)
            if kind == "OPEN_COMMENT":
                return


def _pass_comment(
    lines: Sequence[str], scan: Scan, ends: re.Pattern[str], *, closing: bool
) -> tuple[int, int]:
    """Take away the last token, which opens a comment, and give the line and index after it."""
    opener = scan.tokens[-1]
    first, at = opener.line or 0, (opener.end_column or 1) - 1
    switches = list(_switches(lines[first], first, at))
    scan.switches.extend(switches)
    for last in range(first, len(lines)):
        if end := ends.search(lines[last], at if last == first else 0):
            scan.tokens.pop()
            texts = [*lines[first:last], lines[last][: end.start()]]
            if switches[-1:] == ["C"]:
                code = "\n".join(texts)[(switches[-1].end_column or 1) - 1 :]
                scan.assemblies.append(Assembly(switches[-1], code))
                return last, end.end()
            if not switches:
                scan.comments.extend(_remarks([texts[0][at:], *texts[1:]], first))
            inside = [*lines[first + 1 : last], lines[last][: end.start()]] if last > first else []
            if (prose := _cards_before_code(inside)) is not None:
                scan.run_on_comments.append(opener)
                if closing:
                    return first + 1 + prose, 0
            return last, end.end()
    return len(lines), 0


def _remarks(texts: list[str], first: int) -> Iterator[tuple[int, str]]:
    """The lines of a comment that say something, less the indentation that they share."""
    lines = [texts[0].strip(), *dedent("\n".join(texts[1:])).split("\n")]
    return ((line, text.rstrip()) for line, text in enumerate(lines, first) if text.strip())


def _cards_before_code(inside: Sequence[str]) -> int | None:
    """None unless a comment holds both code and, from there on, the opener of another comment."""
    count = next((index for index, text in enumerate(inside) if _CODE.search(text)), len(inside))
    return count if any(map(_COMMENT_START.search, inside[count:])) else None


def _join_string(lines: Sequence[str], scan: Scan) -> tuple[int, int]:
    """Close the last token, an open string, and give the line and index after it."""
    opened = scan.tokens[-1]
    first = opened.line or 0
    for line in range(first + 1, len(lines)):
        if end := _STRING_END.match(lines[line]):
            text = LINE_END.join([opened, *lines[first + 1 : line], end[0]])
            scan.tokens[-1] = opened.update("STRING", text)
            return line, end.end()
    return len(lines), 0


def _switches(text: str, line: int, at: int) -> Iterator[Token]:
    found = _SWITCHES.match(text, at)
    for switch in re.finditer(r"[A-Z][+-]?", found[0].upper() if found else ""):
        start, end = (at + index + 1 for index in switch.span())
        yield Token("SWITCH", switch[0], None, line, start, line, end)


def source_lines(cards: Sequence[Card]) -> list[str]:
    """The text of each card. Where most of a file's cards are numbered in 73-80, that is cut.

    So is the order to include a file, whose cards follow it by now.
    """
    numbered: dict[str, int] = {}
    for card in cards:
        if card.text.strip():
            numbered[card.file] = numbered.get(card.file, 0) + (1 if _is_numbered(card) else -1)
    lines = [
        card.text[:LAST_COLUMN]
        if numbered.get(card.file, 0) > 0 and _is_numbered(card)
        else card.text
        for card in cards
    ]
    return [INCLUDE.sub("", text, 1) if INCLUDE.match(text) else text for text in lines]


def _is_numbered(card: Card) -> bool:
    """Pascal is not cut at column 72, so a word out there may be the program's."""
    return has_sequence_field(card.text) and card.text.rstrip()[-1].isdigit()
