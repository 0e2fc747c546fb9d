"""The slips that people make most, and what other languages and other Pascals allow."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from lark import Token

from languages.pascal.repair.changes import Change, beside, touch
from languages.pascal.scanner import Scanner

# The scanner has made `or` of `!`.
_MEANT = {
    "=": ":=", ":=": "=", ":": ":=", ",": ";", "(": "[", ")": "]", "otherwise": "else",
    ": =": ":=", "< =": "<=", "> =": ">=", "< >": "<>", ". .": "..", "= <": "<=", "= >": ">=",
    "> <": "<>", "= =": "=", "or =": "<>", "go to": "goto", "elseif": "else if", "elsif": "else if",
}  # fmt: skip
_RELATIONS = ("=", "<>", "<", "<=", ">", ">=")
_ARITHMETIC = ("+", "-", "*", "/", "div", "mod")
_OPERANDS = ("NAME", "INTEGER", "REAL")
_BESIDE_A_STRING = re.compile(r"(?<=[(,=])|(?=[),;:])|$")
_LONGEST_CONSTRUCT = 100
_LONGEST_COMMENT = 500
_LONGEST_REQUOTED = 300


class Habits:
    def __init__(self, tokens: Sequence[Token], scanner: Scanner, lines: Sequence[str]) -> None:
        self._tokens = tokens
        self._scanner = scanner
        self._lines = lines

    def changes(self, near: range) -> Iterator[Change]:
        """`near` runs back from the token at which the parse has stopped."""
        yield from self._lost_quote(near[0])
        yield from self._unopened_comment(near[0])
        for index in near:
            yield from self._respellings(index)
            yield from self._words(index)
            yield from self._symbols(index)

    def _spelt(self, index: int, count: int = 1) -> str:
        return " ".join(self._tokens[index : index + count]).lower() if index >= 0 else ""

    def _kind(self, index: int) -> str:
        return self._tokens[min(index, len(self._tokens) - 1)].type

    def _rewritten(
        self, start: int, end: int, text: str, message: str | None, mend: str | None
    ) -> Change:
        first = self._tokens[start]
        tokens = [beside(first, each.type, each.value) for each in self._scanner.tokens(text, 0)]
        return Change(start, end, tokens, mend, first, message)

    def _respellings(self, index: int) -> Iterator[Change]:
        for count in (2, 1):
            if meant := _MEANT.get(self._spelt(index, count)):
                first, last = self._tokens[index], self._tokens[index + count - 1]
                if first.line == last.line and first.column and last.end_column:
                    text = self._lines[first.line or 0][first.column - 1 : last.end_column - 1]
                    message = f"'{text}' is not a symbol of Pascal" if count > 1 else None
                    mend = f"change '{text}' to '{meant}'"
                    yield self._rewritten(index, index + count, meant, message, mend)

    def _words(self, index: int) -> Iterator[Change]:
        token = self._tokens[index]
        if token.type == "STRAY" and token[0].isalpha() and "_" in token:
            message, mend = "a name cannot contain '_'", f"write {token.replace('_', '')}"
            yield Change(
                index, index + 1, [beside(token, "NAME", token.value)], mend, token, message
            )
        elif token.type == "STRAY" and token[0] == '"' and len(token) > 1:
            string, message = f"'{token[1:-1]}'", "a string stands between single quotes"
            yield self._rewritten(index, index + 1, string, message, f"write {string}")

    def _symbols(self, index: int) -> Iterator[Change]:
        token, pair, following = self._tokens[index], self._spelt(index, 2), self._kind(index + 1)
        if pair == "; else":
            yield self._rewritten(index, index + 1, "", None, "remove ';'")
        elif pair == "( )":
            yield self._rewritten(index, index + 2, "", "a list cannot be empty", "remove '()'")
        elif pair == "* *" or (token == "^" and following in ("INTEGER", "REAL")):
            message, mend = "Pascal has no power operator", "use sqr(x), or exp(y * ln(x))"
            yield self._rewritten(index, index + 1 + (token == "*"), "*", message, mend)
        elif pair == "/ /":
            end = index + len(self._along(index, 1, token.line))
            yield self._rewritten(index, end, "", "// does not open a comment", "use { and }")
        elif token == "." and following in _OPERANDS[1:] and touch(token, self._tokens[index + 1]):
            number = f"0.{self._tokens[index + 1]}"
            message = "a number must begin with a digit"
            yield self._rewritten(index, index + 2, number, message, f"write {number}")

    def constructs(self, error: int) -> Iterator[Change]:
        """Those that cannot be mistaken, and so need not carry the parse far to be believed."""
        token, before = self._spelt(error), self._spelt(error - 1)
        if token == ":" and self._spelt(error - 5, 2) == "array [":
            start = error - 5 - (self._spelt(error - 6) == "packed")
            if after := self._unbracketed(start, 1, (";", ")")):
                message = "conformant arrays (ISO 7185 level 1) are not supported"
                name = beside(self._tokens[start], "NAME", "")
                mend = "define an array type with fixed bounds"
                yield Change(start, after, [name], mend, self._tokens[start], message)
        elif token == ".." and self._spelt(error + 2) in (":", ","):
            message = "a case label cannot be a range"
            yield self._rewritten(error, error + 1, ",", message, "list the values")
        elif token in _ARITHMETIC and self._spelt(error - 2) in ("=", "..", "["):
            end = error
            while self._spelt(end) in _ARITHMETIC and self._kind(end + 1) in _OPERANDS:
                end += 2
            message = "a constant cannot be an expression"
            yield self._rewritten(error, end, "", message, "write its value")
        elif token in _RELATIONS and self._spelt(error - 2) in ("and", "or"):
            message = f"{self._spelt(error - 2)} binds more tightly than a comparison"
            yield self._rewritten(
                error, error + 1, "+", message, "put each comparison in parentheses"
            )
        elif (before, token) == (")", ":=") and (left := self._unbracketed(error - 2, -1, ["("])):
            change = self._rewritten(left, error, "[]", "a subscript stands in brackets", None)
            tokens = [change.tokens[0], *self._tokens[left + 1 : error - 1], change.tokens[1]]
            yield change._replace(tokens=tokens, mend="use [ ] for ( )")

    def _unbracketed(self, start: int, step: int, wanted: Sequence[str]) -> int | None:
        """The index of the nearest of some symbols that is not in brackets opened on the way."""
        depth = 0
        for index in range(start, max(start + step * _LONGEST_CONSTRUCT, 0), step):
            token = self._spelt(index)
            if not depth and token in wanted:
                return index
            depth += (token in ("(", "[")) - (token in (")", "]"))
        return None

    def _along(self, start: int, step: int, line: int | None) -> list[int]:
        """The indexes of a card's tokens, from one of them on or back."""
        indexes = range(start, len(self._tokens) - 1 if step > 0 else -1, step)
        return list(takewhile(lambda index: self._tokens[index].line == line, indexes))

    def _unopened_comment(self, error: int) -> Iterator[Change]:
        for index in range(max(error - 1, 0), min(error + _LONGEST_COMMENT, len(self._tokens))):
            if self._tokens[index] == ":=":
                return
            if self._tokens[index] == "}" or self._spelt(index, 2) in ("* )", "* /"):
                end = index + 1 + (self._tokens[index] == "*")
                message = "this looks like a comment that has lost its opening"
                for start in self._along(error, -1, self._tokens[error].line)[:_LONGEST_CONSTRUCT]:
                    yield Change(start, end, [], "insert '{'", self._tokens[start], message)
                return

    def _lost_quote(self, error: int) -> Iterator[Change]:
        """A card with an odd number of quotes, with one more wherever a string may begin or end."""
        line = self._tokens[error].line or 0
        rest = self._along(error, 1, line)
        if not rest or self._kind(rest[-1]) != "OPEN_STRING":
            return
        if len(self._lines[line].rstrip()) > _LONGEST_REQUOTED:
            return
        start, culprit = self._along(error, -1, line)[-1], self._tokens[rest[-1]]
        at, text = (self._tokens[start].column or 1) - 1, self._lines[line].rstrip()
        for place in reversed([each.start() for each in _BESIDE_A_STRING.finditer(text, at)]):
            read = self._scanner.tokens(f"{text[:place]}'{text[place:]}", line, at)
            tokens = [each for each in read if each.type != "OPEN_COMMENT"]
            message = "this string is not closed on its card"
            yield Change(start, rest[-1] + 1, tokens, "put back a quote", culprit, message)
