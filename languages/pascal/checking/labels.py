"""Matches each label's declaration, its statement and the jumps to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import constants
from languages.pascal.checking.scopes import Context
from languages.proofreading.findings import AlreadyToldError
from languages.proofreading.spelling import near_labels, near_names

_Heads = tuple[Token, ...]
"""The keywords of the `for` and `with` statements round a place, outermost first."""


@dataclass
class _Use:
    number: int
    label: checked.Label
    declared: Token
    placed: _Heads | None = None
    jumps: list[tuple[Token, _Heads]] = field(default_factory=list)


class Labels:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._findings = context.findings
        self._blocks: list[dict[int, _Use]] = []
        self._heads: _Heads = ()
        self._unknown: set[int] = set()

    @contextmanager
    def block(self) -> Iterator[None]:
        self._blocks.append({})
        yield
        for use in self._blocks.pop().values():
            self._tell_faults(use)

    @contextmanager
    def under(self, keyword: Token) -> Iterator[None]:
        """For the body of a statement whose head a jump into it would skip."""
        self._heads += (keyword,)
        try:
            yield
        finally:
            self._heads = self._heads[:-1]

    def declare(self, token: Token) -> None:
        with self._context.recovering():
            number = constants.unsigned(self._context, token)
            if number in self._blocks[-1]:
                raise self._findings.fault(f"label {token} is declared twice", token)
            self._blocks[-1][number] = _Use(
                number, checked.Label(number, self._context.routine), token
            )

    def place(self, token: Token) -> checked.Label:
        use = self._find(token)
        if use.label.owner is not self._context.routine:
            self._unknown.add(use.number)
            message = f"label {token} is not declared in this block"
            raise self._findings.fault(message, token, f"declare label {token}")
        if use.placed is not None:
            raise self._findings.fault(f"label {token} is on two statements", token)
        use.placed = self._heads
        return use.label

    def jump(self, token: Token) -> checked.Label:
        use = self._find(token)
        use.jumps.append((token, self._heads))
        if use.label.owner is not self._context.routine:
            use.label.owner.is_jumped_into = True
        return use.label

    def _find(self, token: Token) -> _Use:
        number = constants.unsigned(self._context, token)
        blocks = self._blocks[::-1]
        if use := next((block[number] for block in blocks if number in block), None):
            return use
        if number in self._unknown:
            raise AlreadyToldError
        self._unknown.add(number)
        guesses = near_labels(number)
        meant = next((block[each] for block in blocks for each in guesses if each in block), None)
        mend = f"read {token} as {meant.number}" if meant else f"declare label {token}"
        raise self._findings.fault(f"label {token} is not declared", token, mend)

    def _tell_faults(self, use: _Use) -> None:
        findings, label = self._findings, use.declared
        if use.placed is None:
            if self._may_be_misread(use):
                return
            message = f"label {label} is not on any statement"
            if use.jumps:
                findings.error(message, use.jumps[0][0])
            else:
                findings.error(message, label, f"remove {label} from the declaration")
        elif use.placed:
            head = use.placed[-1]
            for token, heads in use.jumps:
                if not any(each is head for each in heads):
                    message = f"this jumps into a {head.lower()} statement, past its head"
                    findings.warning(message, token)

    def _may_be_misread(self, use: _Use) -> bool:
        """Whether a fault that has been told may be what hides the label's statement."""
        number = use.number
        excused = self._findings.excused & {str(number), *near_names(str(number))}
        return bool(excused or self._unknown & {number, *near_labels(number)})
