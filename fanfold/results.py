"""What the public functions return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from fanfold.display import Displayed
from ir.diagnostics import Diagnostic
from languages import LanguageName
from runtime.cards import Card


class Status(IntEnum):
    """The command line's exit statuses."""

    DONE = 0
    FIGURES_DIFFER = 1
    WRONG_USAGE = 2
    DOES_NOT_COMPILE = 3
    FAULT = 4
    INTERRUPTED = 130


class UsageError(Exception):
    """The request cannot be met as it stands: a file is missing, say. Exit status 2."""


class Passage(NamedTuple):
    """A piece of the output, and the first card of the statement that wrote it."""

    text: str
    card: Card | None


class Typed(NamedTuple):
    """A line of the input, and how many passages had been written when the program took it."""

    text: str
    after: int


@dataclass(frozen=True)
class CheckResult(Displayed):
    status: Status
    diagnostics: tuple[Diagnostic, ...]
    language: LanguageName | None
    dialect: str | None = field(default=None, kw_only=True)

    @property
    def ok(self) -> bool:
        return self.status == Status.DONE


@dataclass(frozen=True)
class TranspileResult(CheckResult):
    text: str = field(default="", repr=False)
    """The Python module; empty if the deck does not compile."""


@dataclass(frozen=True)
class RunResult(CheckResult):
    passages: tuple[Passage, ...] = field(default=(), repr=False)
    """All that was printed, punched or typed, unless it went to a stream unrecorded."""
    typed: tuple[Typed, ...] = ()
    """The lines of `input` that were read. They are not part of the output."""
    variables: Mapping[str, Any] = field(
        default_factory=dict, compare=False, repr=False, kw_only=True
    )
    """As the run left them. A routine's go by `ROUTINE.NAME`."""
    drawing: str = field(default="", repr=False, kw_only=True)
    """What the plotter drew, as SVG; empty if it drew nothing."""

    @property
    def output(self) -> str:
        return "".join(passage.text for passage in self.passages)
