"""What the server and a job's process say to each other. Both ends are this package."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from fanfold.results import UsageError
from languages import LanguageName
from runtime.system import Arithmetic

Mode = Literal["check", "run", "step"]
State = Literal["running", "paused", "asking", "ended"]
LONGEST_ANSWER = 1000


@dataclass(frozen=True)
class Limits:
    seconds: float = 60
    """Of running. Waiting at a breakpoint or for an answer does not count."""
    memory: int = 2048
    """MiB of address space."""
    output: int = 1_000_000
    """Characters."""


@dataclass(frozen=True, kw_only=True)
class Order:
    deck: str
    mode: Mode = "run"
    name: str = "deck"
    data: str = ""
    language: LanguageName | None = None
    arithmetic: Arithmetic = "period"
    breakpoints: frozenset[int] = frozenset()
    answers: Sequence[str | None] = ()
    """What was typed to the job that this one repeats. Breakpoints wait until the last is taken."""
    entry: str | None = None
    """The catalogue's entry that the deck began as. The run is held to its figures."""
    original: bool = False

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Order":
        choices = {
            "mode": get_args(Mode),
            "language": (*get_args(LanguageName), None),
            "arithmetic": get_args(Arithmetic),
            "original": (False, True),
        }
        fields: dict[str, Any] = given | {
            "breakpoints": _card_numbers(given.get("breakpoints", [])),
            "answers": _answers(given.get("answers", [])),
        }
        try:
            order = cls(**fields)
        except TypeError as error:
            raise UsageError("that is not an order for a job") from error
        texts = order.deck, order.name, order.data, order.entry or ""
        if not all(isinstance(text, str) for text in texts):
            raise UsageError("a deck, its name and its data must be text")
        for name, allowed in choices.items():
            if getattr(order, name) not in allowed:
                raise UsageError(f"there is no such {name}")
        return order


class Command(NamedTuple):
    action: Literal["step", "continue", "answer", "breakpoints", "stop"]
    text: str | None = None
    """The answer; None ends the input."""
    breakpoints: frozenset[int] = frozenset()

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Command":
        action, text = given.get("action"), given.get("text")
        if action not in ("step", "continue", "answer", "breakpoints", "stop"):
            raise UsageError("there is no such action")
        return cls(action, _answer(text), _card_numbers(given.get("breakpoints", [])))


class Event(NamedTuple):
    """From the job. Any name but those that change the paper replaces that part of the view."""

    name: str
    value: Any


def _answer(text: object) -> str | None:
    if text is None or (isinstance(text, str) and len(text) <= LONGEST_ANSWER):
        return text
    raise UsageError(f"an answer is a line of {LONGEST_ANSWER:,} characters at most")


def _answers(given: object) -> list[str | None]:
    if not isinstance(given, list):
        raise UsageError("answers are a list of lines")
    return list(map(_answer, given))


def _card_numbers(given: object) -> frozenset[int]:
    if not (isinstance(given, list) and all(isinstance(each, int) for each in given)):
        raise UsageError("breakpoints are a list of card numbers")
    return frozenset(given)
