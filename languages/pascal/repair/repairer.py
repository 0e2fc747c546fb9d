"""Finds each syntax error, and the small change that lets the parse go furthest past it.

This is Burke and Fisher's method. Trials run on the parser's table alone and build no tree.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, product
from typing import TypeAlias

from lark import Lark, Token
from lark.parsers.lalr_analysis import Shift

from ir.diagnostics import Diagnostic
from languages.pascal.repair.changes import DESCRIPTIONS, Change, beside, describe, touch
from languages.pascal.repair.habits import Habits
from languages.pascal.repair.indentation import misplaced_ends
from languages.pascal.scanner import Scanner
from languages.pascal.syntax import TreeFindings
from languages.proofreading.spelling import near_names, rereadings

MOST_REPAIRS = 200
_HORIZON = 80
"""A change that carries the parse this many tokens past the error is as good as any."""
_CONVINCING = 3
_LOOK_BACK = 4
_LONGEST_CUT = 40
_LONGEST_REREAD = 200
_LONGEST_BODY = 5000

_LIKELIEST_MISSING = (";", ")", "]", ",", "then", "do", "of", ":", "end", "begin", "=", ":=", "(")
_CLOSERS = (";", ")", "]", "end", ".", "begin", "until", "")
_OPERATORS = (
    "PLUS", "MINUS", "TIMES", "SLASH", "DIV", "MOD", "AND", "OR", "IN",
    "EQUAL", "UNEQUAL", "LESS", "AT_MOST", "GREATER", "AT_LEAST",
)  # fmt: skip

_Stack: TypeAlias = tuple[int, "_Stack | None"]


class _Table:
    def __init__(self, parser: Lark) -> None:
        configuration = parser.parse_interactive(start="program").parser_state.parse_conf
        self._states = configuration.states
        self.start: _Stack = (configuration.start_state, None)

    def after(self, stack: _Stack, kind: str) -> _Stack | None:
        """The stack once a token has been shifted, or None if it cannot come here."""
        while step := self._states[stack[0]].get(kind):
            action, argument = step
            if action is Shift:
                return argument, stack
            for _ in argument.expansion:
                stack = stack[1] or stack
            stack = self._states[stack[0]][argument.origin.name][1], stack
        return None

    def is_complete(self, stack: _Stack) -> bool:
        return "$END" in self._states[stack[0]]


class Repairer:
    def __init__(
        self, parser: Lark, scanner: Scanner, lines: Sequence[str], findings: TreeFindings
    ) -> None:
        self._table = _Table(parser)
        self._scanner = scanner
        self._lines = lines
        self._findings = findings
        self._words = tuple(dict.fromkeys((*_LIKELIEST_MISSING, "", *scanner.terminals)))
        self._keywords_like: dict[str, list[str]] = {}
        for keyword in filter(str.isalpha, scanner.terminals):
            for guess in set(near_names(keyword)):
                self._keywords_like.setdefault(guess, []).append(keyword)
        self._tokens: list[Token] = []
        self._uses: Counter[str] = Counter()
        self._stacks = [self._table.start]
        """The parser's stack before each token that it has taken, and after the last."""
        self._settled = 0

    def repair(self, tokens: Sequence[Token]) -> list[Token] | None:
        """Tell of every error, and give tokens that parse, if such can be found."""
        last = tokens[-1] if tokens else Token("", "", None, 0, 1, 0, 1)
        self._tokens = [*tokens, beside(last, "$END", "", after=True)]
        self._uses = Counter(token.lower() for token in tokens if token.type == "NAME")
        for _ in range(MOST_REPAIRS):
            if self._advance():
                return self._tokens
            error = len(self._stacks) - 1
            change = None if self._tokens[error].type == "OPEN_COMMENT" else self._choose(error)
            self._tell(error, change)
            if change is None:
                return None
            self._tokens[change.start : change.end] = change.tokens
            del self._stacks[change.start + 1 :]
            self._settled = change.start + len(change.tokens)
        self._findings.add(Diagnostic("note", f"checking stopped after {MOST_REPAIRS} errors"))
        return None

    def _advance(self) -> bool:
        """Parse to the next error. True if the program ends first."""
        stacks = self._stacks
        while not self._table.is_complete(stacks[-1]):
            stack = self._table.after(stacks[-1], self._tokens[len(stacks) - 1].type)
            if stack is None:
                return False
            stacks.append(stack)
        return True

    def _choose(self, error: int) -> Change | None:
        near = range(error, max(error - _LOOK_BACK, self._settled) - 1, -1)
        reread = sorted(chain(*map(self._rereadings, near)), key=self._strangeness)
        habits = Habits(self._tokens, self._scanner, self._lines)
        small = chain(
            habits.changes(near),
            self._misread_keywords(error),
            (change for change in reread if self._strangeness(change) < 0),
            self._insertions(near, _LIKELIEST_MISSING[:1]),
            (change for change in reread if self._strangeness(change) == 0),
            self._by_layout(error),
            self._insertions(near, _LIKELIEST_MISSING),
            self._deletions(near),
            reread,
            self._insertions(near, self._words),
            (self._insertion(error, (word, "")) for word in (":", "=")),
            self._replacements(near),
            self._closings(error, 2),
        )
        return (
            self._best(habits.constructs(error), error, 1)
            or self._best(small, error, _CONVINCING)
            or self._best(chain(self._closings(error, 3), self._cuts(error)), error, _CONVINCING)
            or self._best(chain(self._deletions([error]), self._closings(error, 4)), error, 1)
            or self._best(self._insertions(near, self._words), error, 0)
        )

    def _best(self, changes: Iterable[Change], error: int, to_beat: int) -> Change | None:
        """The first of the changes that go furthest, counted from the error or from their end."""
        best = None
        for change in changes:
            reach = self._reach(change, max(error, change.end - 1))
            if reach > to_beat:
                best, to_beat = change, reach
                if reach >= _HORIZON:
                    break
        return best

    def _reach(self, change: Change, origin: int) -> int:
        stack: _Stack | None = self._stacks[change.start]
        for token in change.tokens:
            stack = stack and self._table.after(stack, token.type)
        if stack is None:
            return 0
        index = change.end
        while stack and index < origin + _HORIZON:
            if self._table.is_complete(stack):
                return _HORIZON if self._tokens[index].type == "$END" else index - origin
            stack = self._table.after(stack, self._tokens[index].type)
            index += bool(stack)
        return index - origin

    def _by_layout(self, error: int) -> list[Change]:
        """Trusted only if the indentation is wrong in just one place."""
        start = self._body_start(error)
        changes = list(islice(misplaced_ends(self._tokens, start, error), 2))
        return changes if len(changes) == 1 else []

    def _body_start(self, error: int) -> int:
        """A routine's body begins at the last `begin` in whose place `var` could stand."""
        for index in range(error - 1, max(error - _LONGEST_BODY, 0) - 1, -1):
            if self._tokens[index].type == "BEGIN" and self._table.after(
                self._stacks[index], "VAR"
            ):
                return index
        return error

    def _misread_keywords(self, error: int) -> Iterator[Change]:
        """A misread `end` or `repeat` passes for a name, and may be felt only much later."""
        for index in range(error, self._settled - 1, -1):
            token = self._tokens[index]
            if token.type == "NAME" and self._uses[token.lower()] == 1:
                for keyword in self._keywords_like.get(token.upper(), ()):
                    yield self._replacement(index, keyword, "read {} as {}")

    def _rereadings(self, index: int) -> Iterator[Change]:
        """Changes of one glyph in a token, which may join it to those that it touches."""
        tokens, start, end = self._tokens, index, index + 1
        token = tokens[index]
        first, last = max(self._settled, index - _LOOK_BACK), min(index + _LOOK_BACK, len(tokens))
        while start > first and touch(tokens[start - 1], tokens[start]):
            start -= 1
        while end < last and touch(tokens[end - 1], tokens[end]):
            end += 1
        left, right = (tokens[start].column or 1) - 1, (tokens[end - 1].end_column or 1) - 1
        if token.line is None or not token or right - left > _LONGEST_REREAD:
            return
        text = self._lines[token.line][left:right]
        own = range((token.column or 1) - 1 - left, (token.end_column or 1) - 1 - left)
        for at, other in rereadings(text):
            if at in own and other[at] != "!":
                other = other.lower() if self._lines[token.line].islower() else other
                culprit = Token("", text[at], None, token.line, left + at + 1)
                read = list(self._scanner.tokens(other, token.line, offset=left))
                yield self._narrowed(Change(start, end, read, None, culprit))

    def _narrowed(self, change: Change) -> Change:
        """Without the tokens that it leaves as they were, and with a mend."""
        start, end, new = change.start, change.end, list(change.tokens)
        while new and start < min(end, len(self._stacks) - 1) and new[0] == self._tokens[start]:
            start, new = start + 1, new[1:]
        while new and start < end and new[-1] == self._tokens[end - 1]:
            end, new = end - 1, new[:-1]
        mend = f"read {''.join(self._tokens[start:end])} as {''.join(new)}"
        return Change(start, end, new, mend, change.culprit)

    def _strangeness(self, change: Change) -> int:
        """How many more names it leaves that the deck has nowhere else."""

        def rare(tokens: Iterable[Token], least: int) -> int:
            return sum(each.type == "NAME" and self._uses[each.lower()] < least for each in tokens)

        return rare(change.tokens, 1) - rare(self._tokens[change.start : change.end], 2)

    def _insertions(self, near: range, words: Sequence[str]) -> Iterator[Change]:
        return (self._insertion(index, [word]) for word in words for index in near)

    def _deletions(self, near: Iterable[int]) -> Iterator[Change]:
        for index in near:
            token = self._tokens[index]
            if token.type != "$END":
                yield Change(index, index + 1, [], f"remove {describe(token)}", token)

    def _replacements(self, near: range) -> Iterator[Change]:
        for index, word in product(near, self._words):
            if self._tokens[index].type != "$END":
                change = self._replacement(index, word)
                is_guess = not word or self._is_any_operator(index, change.tokens[0])
                yield change._replace(mend=None) if is_guess else change

    def _closings(self, error: int, count: int) -> Iterator[Change]:
        """Several tokens that close what is open."""
        return (self._insertion(error, words) for words in product(_CLOSERS, repeat=count))

    def _cuts(self, error: int) -> Iterator[Change]:
        """Leave out the tokens round the error, as few as will do."""
        for length in range(2, _LONGEST_CUT):
            for start in range(error, max(error - length, self._settled) - 1, -1):
                if start + length < len(self._tokens):
                    yield Change(start, start + length, [], None)

    def _insertion(self, index: int, words: Sequence[str]) -> Change:
        """An empty word stands for a name, which the checker then passes over."""
        neighbour = self._tokens[max(index - 1, 0)]
        tokens = [beside(neighbour, self._kind(word), word, after=index > 0) for word in words]
        wanted = " ".join(map(describe, tokens))
        mend = f"insert {wanted}" if all(words) else None
        if self._is_any_operator(index, tokens[0]):
            wanted, mend = "an operator", None
        elif len(words) > 1 and not all(words):
            return Change(index, index, tokens, None)
        message = f"{wanted} is missing before {describe(self._tokens[index])}"
        return Change(index, index, tokens, mend, tokens[0], message)

    def _replacement(self, index: int, word: str, advice: str = "change {} to {}") -> Change:
        old = self._tokens[index]
        new = beside(old, self._kind(word), word)
        mend = advice.format(describe(old), describe(new))
        return Change(index, index + 1, [new], mend, old)

    def _is_any_operator(self, index: int, token: Token) -> bool:
        """Whether a token is one of many operators that would do, and so only a guess."""
        stack = self._stacks[index]
        return token.type in _OPERATORS and self._table.after(stack, "TIMES") is not None

    def _kind(self, word: str) -> str:
        return self._scanner.terminals.get(word, "NAME")

    def _tell(self, error: int, change: Change | None) -> None:
        token = self._tokens[error]
        change = change or Change(error, error, [], None)
        culprit = token if change.culprit is None else change.culprit
        message, mend = change.message or self._complaint(error), change.mend
        if token.type in ("OPEN_STRING", "OPEN_COMMENT") and not change.message:
            culprit, mend = token, None
        elif change.start < error - _LOOK_BACK and change.tokens and not change.message:
            message = f"{describe(culprit)} looks like a misread keyword"
        self._findings.damage(message, culprit, mend)
        touched = self._tokens[change.start : change.end]
        self._findings.excused.update(each.upper() for each in (*touched, *change.tokens))

    def _complaint(self, error: int) -> str:
        token = self._tokens[error]
        match token.type:
            case "OPEN_STRING":
                return "this string is not closed on its card"
            case "OPEN_COMMENT":
                return "this comment is never closed"
            case "STRAY":
                return f"{describe(token)} is not a symbol or a name of Pascal"
        words = {kind: f"'{word}'" for word, kind in self._scanner.terminals.items()}
        stack = self._stacks[error]
        expected = [
            text for kind, text in (DESCRIPTIONS | words).items() if self._table.after(stack, kind)
        ]
        if 0 < len(expected) <= 4:
            return f"expected {' or '.join(sorted(expected))}, not {describe(token)}"
        return f"{describe(token)} cannot stand here"
