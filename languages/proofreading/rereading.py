"""Trial readings of a statement that does not parse."""

from collections.abc import Callable
from typing import Generic, TypeVar

_BUDGET = 400_000
"""Characters parsed in a whole deck's trials, so that a hopeless deck is refused quickly."""
_COST_OF_A_TRIAL = 10

Reading = TypeVar("Reading")
Parsed = TypeVar("Parsed")


class Trials(Generic[Reading, Parsed]):
    def __init__(self, parse: Callable[[Reading], Parsed], refusal: type[Exception]) -> None:
        self._parse = parse
        self._refusal = refusal
        self._budget = _BUDGET

    @property
    def exhausted(self) -> bool:
        return self._budget <= 0

    def parse(self, reading: Reading, text: str) -> Parsed | None:
        """None if the reading does not parse, or the budget cannot pay for its text."""
        self._budget -= len(text.strip()) + _COST_OF_A_TRIAL
        try:
            return None if self.exhausted else self._parse(reading)
        except self._refusal:
            return None


def unmatched_parenthesis(code: str) -> tuple[int, str] | None:
    """Its offset, and the complaint."""
    opened = []
    for offset, character in enumerate(code):
        if character == "(":
            opened.append(offset)
        elif character == ")" and not opened:
            return offset, "this parenthesis was never opened"
        elif character == ")":
            opened.pop()
    return (opened[-1], "this parenthesis is never closed") if opened else None
