"""What `mend` gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fanfold.comparison.outcomes import DiffResult
from fanfold.results import CheckResult
from runtime.cards import Card


class Change(NamedTuple):
    """What became of one line of the input."""

    line: Card
    card: Card | None
    """In the mended deck; None if the line was left out."""
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class MendResult(CheckResult):
    """Its diagnostics are the doubts that remain, on the cards of the mended deck."""

    text: str = field(default="", repr=False)
    changes: tuple[Change, ...] = field(default=(), repr=False)
    origins: Mapping[Card, Card] = field(default_factory=dict, repr=False)
    """For each card of the deck, the line of the input that it came from."""
    strips: Mapping[Card, bytes] = field(default_factory=dict, repr=False)
    """For each card that was read from a page image, its line there as a PNG."""
    comparison: DiffResult | None = None
    """With the printout, if one was given."""

    def page(self) -> str:
        """An HTML page that sets each doubtful card beside its line of the scan."""
        from fanfold.mending.page import doubts_page

        return doubts_page(self.diagnostics, self.changes, self.origins, self.strips)
