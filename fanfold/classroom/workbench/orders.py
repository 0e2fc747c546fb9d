"""What the page and a job say to each other. Both ends are this package."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal, NamedTuple, get_args

from fanfold.results import UsageError
from interp.stepping import Motion
from languages import LanguageName
from runtime.cards import Card
from runtime.system import Arithmetic

Mode = Literal["check", "run", "step"]
State = Literal["running", "paused", "asking", "ended"]
Action = Literal["step", "over", "out", "continue", "answer", "breakpoints", "stop"]
LONGEST_ANSWER = 1000
LARGEST_REQUEST = 2 << 20


@dataclass(frozen=True)
class Limits:
    seconds: float = 60
    """Of running. Waiting at a breakpoint or for an answer does not count."""
    memory: int = 2048
    """MiB of address space."""
    output: int = 1_000_000
    """Characters."""


class File(NamedTuple):
    name: str
    text: str


def text_of(cards: Iterable[Card]) -> str:
    return "".join(card.text + "\n" for card in cards)


@dataclass(frozen=True, kw_only=True)
class Order:
    deck: str
    mode: Mode = "run"
    name: str = "deck"
    others: tuple[File, ...] = ()
    """The job's further files."""
    data: str = ""
    language: LanguageName | None = None
    dialect: str | None = None
    arithmetic: Arithmetic = "period"
    breakpoints: frozenset[int] = frozenset()
    """Serial numbers of cards."""
    answers: Sequence[str | None] = ()
    """What was typed to the job that this one repeats. Breakpoints wait until the last is taken."""
    pause_at: int = 0
    """It runs unseen as far as this statement, counted from the start of the job."""
    motion: Motion | None = None
    """If given, it goes on so from that statement, and does not pause there."""
    printout: File | None = None
    """What the output is compared with."""
    entry: str | None = None
    """The catalogue's entry that the deck began as. The run is held to its figures."""
    original: bool = False
    stages: bool = False
    """Whether the page shows the translation."""

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Order":
        choices = {
            "mode": get_args(Mode),
            "language": (*get_args(LanguageName), None),
            "arithmetic": get_args(Arithmetic),
            "motion": (*get_args(Motion), None),
            "original": (False, True),
            "stages": (False, True),
        }
        try:
            fields: dict[str, Any] = given | {
                "breakpoints": _card_numbers(given.get("breakpoints", [])),
                "answers": _answers(given.get("answers", [])),
                "others": tuple(File(**each) for each in given.get("others", ())),
                "printout": File(**given["printout"]) if given.get("printout") else None,
            }
            order = cls(**fields)
        except TypeError as error:
            raise UsageError("that is not an order for a job") from error
        texts = [order.data, order.entry or "", order.dialect or "", *(order.printout or ())]
        if not all(isinstance(text, str) for text in chain(texts, *order.files)):
            raise UsageError("a deck, its name and its data must be text")
        if not isinstance(order.pause_at, int):
            raise UsageError("statements are counted in whole numbers")
        for name, allowed in choices.items():
            if getattr(order, name) not in allowed:
                raise UsageError(f"there is no such {name}")
        return order

    @property
    def files(self) -> tuple[File, ...]:
        return File(self.name, self.deck), *self.others


class Command(NamedTuple):
    action: Action
    text: str | None = None
    """The answer; None ends the input."""
    breakpoints: frozenset[int] = frozenset()

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Command":
        action: Any = given.get("action")
        if action not in get_args(Action):
            raise UsageError("there is no such action")
        return cls(action, _answer(given.get("text")), _card_numbers(given.get("breakpoints", [])))

    def suits(self, state: State) -> bool:
        """Whether a job in that state is waiting for it. If not, it came too late."""
        if self.action == "answer":
            return state == "asking"
        return state == "paused" and self.action not in ("breakpoints", "stop")

    @property
    def motion(self) -> Motion:
        return self.action if self.action in ("step", "over", "out") else "run"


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
