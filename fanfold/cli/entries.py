"""A name in the catalogue, given to `run` in place of a deck."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from fanfold.jobs.deck import Deck, PathName, SourceFile
from fanfold.results import UsageError
from languages import LanguageName


class EntryJob(NamedTuple):
    deck: Deck
    input: str
    language: LanguageName
    note: str
    """Which program it is."""


def entry_job(paths: Sequence[SourceFile], data: PathName | None) -> EntryJob | None:
    """None if the paths are a deck's. A file or a folder wins over an entry of the same name."""
    name = paths[0]
    if len(paths) > 1 or not isinstance(name, str) or "." in name or os.path.lexists(name):
        return None
    # Imported here, since a deck of the user's own must not wait for the catalogue.
    from originals.entries import entry_names

    if name.lower() not in entry_names():
        return None
    from fanfold.history.entries import catalogue, citation
    from fanfold.history.plans import plans_for
    from fanfold.history.restoring import find_documents
    from originals.emendations import deck_text

    (entry,) = catalogue(name)
    plan = plans_for([entry], find_documents(), "short").get(entry.name)
    if plan is None:
        raise UsageError(
            f"{entry.name} has only its original listing, which is not bundled; it is in "
            f"{citation(entry)}; see `fanfold restore`"
        )
    task = plan.task("period")
    deck = task.deck
    if data is not None and plan.cards:
        # A restored deck has its data cards in it, and they would be read in place of the user's.
        deck = Deck.from_text(deck_text(plan.cards, ""), deck.cards[0].file)
    whose = "the original listing" if plan.cards else "our program, not the original listing"
    shortened = data is None and plan.job == "short"
    note = f"{entry.name} is run by {whose}" + ", on its shortened data" * shortened
    return EntryJob(deck, task.input, entry.language, note)
