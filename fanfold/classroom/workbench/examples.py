"""The decks that the workbench offers, and what the catalogue has to say of a run of one."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files

from fanfold.classroom.exhibit.exhibits import Charts
from fanfold.classroom.exhibit.figures import FigureTable
from fanfold.classroom.exhibit.paper import marks_of
from fanfold.classroom.workbench.orders import Event, Order
from fanfold.comparison.comparing import diff
from fanfold.history.entries import catalogue, catalogue_faults
from fanfold.history.outcomes import ReplayedEntry, readings_of, with_checks
from fanfold.results import RunResult
from languages import LANGUAGES
from originals.emendations import deck_text, restore_cards
from originals.entries import Entry
from originals.shelf import Shelf

_FIRST_DECKS = {
    "roots.mad": "A table of square roots, in MAD",
    "tenths.f": "Adding up tenths, in FORTRAN IV",
    "cooling.pas": "A dialogue about a cup of tea, in Pascal",
}


@dataclass(frozen=True)
class Example:
    group: str
    title: str
    name: str
    deck: str
    data: str = ""
    about: str = ""
    entry: str | None = None
    original: bool = False


def examples(shelf: Shelf | None) -> list[Example]:
    folder = files("fanfold.classroom.workbench") / "decks"
    found = [
        Example("First decks", title, name, (folder / name).read_text("utf-8"))
        for name, title in _FIRST_DECKS.items()
    ]
    entries = catalogue()
    for entry in entries:
        if entry.listing and shelf and entry.name in shelf.scans:
            with catalogue_faults():
                cards = restore_cards(entry, shelf.scans[entry.name])
            deck = deck_text(cards, entry.data("short"))
            found.append(_of_entry(entry, entry.listing.file, deck, original=True))
    for entry in entries:
        if entry.ours:
            deck = (entry.folder / entry.ours.file).read_text("utf-8")
            found.append(_of_entry(entry, entry.ours.file, deck, original=False))
    return found


def _of_entry(entry: Entry, file: str, deck: str, *, original: bool) -> Example:
    authors = " and ".join(entry.authors)
    whose = f"The original listing, by {authors}" if original else f"Our program, after {authors}"
    # The restored decks that were punched have their data cards in them.
    typed = LANGUAGES[entry.language].dialects[0].has_terminal
    data = "" if original and not typed else entry.data("short")
    return Example(
        "Original listings" if original else "Our programs for the catalogue",
        f"{entry.name}: {entry.title}",
        f"{entry.name}.{file.rpartition('.')[2]}",
        deck,
        data,
        f"{whose} ({entry.year}). {entry.summary}",
        entry.name,
        original,
    )


def findings(name: str, order: Order, run: RunResult) -> Iterator[Event]:
    """The historical figures, checks and plots, for a deck that began as an entry's."""
    (entry,) = catalogue(name)
    comparison = diff(run, entry.printout) if entry.printout else None
    ran = ReplayedEntry(
        entry,
        "original" if order.original else "ours",
        "short" if entry.has_short_job else "full",
        run=run,
        comparison=comparison,
    )
    ran = with_checks(ran, {entry.name: readings_of(ran)})
    if comparison:
        yield Event("marks", marks_of(run.output, comparison))
    table = FigureTable.of(comparison) if comparison else None
    yield Event("figures", (entry, table, ran.checks, order.arithmetic))
    yield Event("plots", Charts.of(ran))
