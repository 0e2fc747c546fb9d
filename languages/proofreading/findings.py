"""Collects a deck's diagnostics, so that each fault is told once and in the order of the cards."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Generic, TypeVar

from ir.diagnostics import Diagnostic, Position, SourceError
from runtime.cards import Card

MOST_ERRORS = 500

Where = TypeVar("Where")


class AlreadyToldError(Exception):
    """Abandons a construct that depends on a fault which has its diagnostic."""


class TooManyErrors(Exception):  # noqa: N818 - reads better so
    """Abandons a deck, which is unlikely to be in this language at all."""


class Collector(ABC, Generic[Where]):
    """`Where` is whatever the front end has at hand to point at a fault."""

    def __init__(self) -> None:
        self.failed = False
        self.error_count = 0
        self._groups: dict[tuple[Diagnostic, ...], None] = {}
        self._silenced: set[Card] = set()
        self._named: set[Card] = set()
        self._suspect_glyphs: dict[Card, Diagnostic] = {}

    @abstractmethod
    def position(self, where: Where) -> Position | None: ...

    def error(
        self, message: str, where: Where, mend: str | None = None, note: Diagnostic | None = None
    ) -> None:
        self.add(Diagnostic("error", message, self.position(where), mend), note)

    def warning(
        self, message: str, where: Where, mend: str | None = None, note: Diagnostic | None = None
    ) -> None:
        self.add(Diagnostic("warning", message, self.position(where), mend), note)

    def note(self, message: str, where: Where, mend: str | None = None) -> None:
        self.add(Diagnostic("note", message, self.position(where), mend))

    def add(self, diagnostic: Diagnostic, note: Diagnostic | None = None) -> None:
        group = (diagnostic, note) if note else (diagnostic,)
        self.failed |= diagnostic.severity == "error"
        if group in self._groups or _card(diagnostic) in self._silenced:
            return
        self._groups[group] = None
        self._named.update(filter(None, map(_card, group)))
        self.error_count += diagnostic.severity == "error"
        if self.error_count == MOST_ERRORS and diagnostic.severity == "error":
            self.add(Diagnostic("note", f"checking stopped after {MOST_ERRORS} errors"))
            raise TooManyErrors

    def suspect_glyph(self, message: str, position: Position, mend: str) -> None:
        """A warning that stands for all the others on its card, and lends its mend to an error."""
        self._suspect_glyphs[position.card] = Diagnostic("warning", message, position, mend)

    def silence(self, cards: Iterable[Card]) -> None:
        """Say no more about these cards: whatever else seems wrong may follow from the first."""
        self._silenced.update(cards)

    def is_silenced(self, card: Card) -> bool:
        return card in self._silenced

    def speaks_of(self, card: Card) -> bool:
        return card in self._named

    @contextmanager
    def recovering(self) -> Iterator[None]:
        """Record a `SourceError`, and go on after the block."""
        try:
            yield
        except SourceError as error:
            self.add(error.diagnostic)

    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """In the order of the cards, each note after what it explains."""
        groups: list[tuple[Diagnostic, ...]] = []
        unexplained = dict(self._suspect_glyphs)
        for first, *notes in self._groups:
            card = _card(first)
            if card is None or card not in self._suspect_glyphs:
                groups.append((first, *notes))
            elif first.severity == "error":
                unexplained.pop(card, None)
                mend = first.mend or self._suspect_glyphs[card].mend
                groups.append((replace(first, mend=mend), *notes))
        groups += [(each,) for each in unexplained.values()]
        return tuple(each for group in sorted(groups, key=_place) for each in group)


class Findings(Collector[Position | None]):
    def position(self, where: Position | None) -> Position | None:
        return where


def _card(diagnostic: Diagnostic) -> Card | None:
    return diagnostic.position.card if diagnostic.position else None


def _place(group: tuple[Diagnostic, ...]) -> tuple[float, int]:
    position = group[0].position
    return (position.card.serial, position.column) if position else (float("inf"), 0)
