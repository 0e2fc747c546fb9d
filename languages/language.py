"""A language as the rest of fanfold sees it. Each one's folder holds its record."""

import importlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import NamedTuple

from languages.compilation import Compilation
from languages.dialect import Dialect
from runtime.cards import Card
from runtime.system import Arithmetic

CardField = tuple[str, int, int]
"""A name, and the first and last column."""


class CardForm(NamedTuple):
    """The pages' script uses the patterns too, so they keep to JavaScript's syntax."""

    fields: tuple[CardField, ...]
    """Of a statement card."""
    remark_fields: tuple[CardField, ...] = ()
    remark: str = "(?!)"
    control: str = "(?!)"
    from_026: str = "(?!)"
    """A control card which says that the older keypunch made the deck."""


class Signs(NamedTuple):
    """Patterns by which a language is told. They see cards in upper case, one to a line."""

    statements: str
    """Verbose. Shapes that no other language has, with blanks and remarks taken out."""
    leanings: str
    """Shapes that only lean this way, and so count for less than the file's suffix."""
    remark: str = "(?!)"
    """A card whose words prove nothing."""
    control_cards: str = "(?!)"
    """Those that name the language but none of its dialects, without blanks."""


class Contents(NamedTuple):
    """What a file of source holds, by the names that other files would use."""

    has_main: bool
    defines: frozenset[str]
    wants: frozenset[str]


class Run(NamedTuple):
    """The cards of one run in a stream of jobs, and the dialect if their form tells it."""

    cards: Sequence[Card]
    dialect: Dialect | None = None


class Member(NamedTuple):
    """A routine of a library, with the names of all its entries."""

    names: tuple[str, ...]
    cards: tuple[Card, ...]


@dataclass(frozen=True, kw_only=True)
class Language:
    name: str
    """Its folder in `languages`."""
    title: str
    suffixes: tuple[str, ...]
    signs: Signs
    card_form: CardForm
    dialects: tuple[Dialect, ...]
    """The first is the default. Where several fit a deck, the earliest is taken."""
    survey: Callable[[Sequence[Card]], Contents] | None = None
    """Lets a job take from a folder only the files that it needs."""

    def dialect_named(self, name: str) -> Dialect | None:
        return next((each for each in self.dialects if each.name == name), None)

    def compile_deck(
        self, cards: Sequence[Card], dialect: Dialect, arithmetic: Arithmetic
    ) -> Compilation:
        compilation: Compilation = self._front_end.compile_deck(cards, dialect, arithmetic)
        return compilation

    def split_stream(self, cards: Sequence[Card]) -> list[Run]:
        split = getattr(self._front_end, "split_stream", None)
        return split(cards) if split else [Run(cards)]

    @property
    def members_of(self) -> Callable[[Sequence[Card]], list[Member]] | None:
        """Finds the routines in a file of a library, if the language can have one."""
        return getattr(self._front_end, "members_of", None)

    @property
    def _front_end(self) -> ModuleType:
        # Imported by name, so that a job pays for loading one front end only.
        return importlib.import_module(f"languages.{self.name}.compiler")
