"""The decks that the workbench offers."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from itertools import groupby
from pathlib import Path

from fanfold.classroom.workbench.orders import File, text_of
from fanfold.history.entries import catalogue, catalogue_faults
from fanfold.jobs.deck import Deck, PathName, read_file
from fanfold.results import UsageError
from ir.diagnostics import SourceError
from languages import LANGUAGES
from originals.emendations import deck_text, restore_cards
from originals.entries import Entry
from originals.shelf import Shelf

_FIRST_DECKS = {
    "roots.mad": "A table of square roots, in MAD",
    "tenths.f": "Adding up tenths, in FORTRAN IV",
    "cooling.pas": "A dialogue about a cup of tea, in Pascal",
}
# What may lie beside a deck under the same stem, in order of preference.
DATA_SUFFIXES = (".dat", ".data", ".in")
PRINTOUT_SUFFIXES = (".out", ".expected", ".printout", ".lst", ".txt")
_TASK_SUFFIXES = (".task", ".md")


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
    others: tuple[File, ...] = ()
    printout: File | None = None
    """It makes the example an exercise."""


def own_examples(paths: Sequence[PathName]) -> list[Example]:
    """Each is a file, or a folder that is one job. What lies beside another is no deck itself."""
    given = [Path(each) for each in paths]
    suffixes = (*DATA_SUFFIXES, *PRINTOUT_SUFFIXES, *_TASK_SUFFIXES)
    stems = {each.parent / each.stem for each in given if each.suffix.lower() not in suffixes}
    decks = [
        each
        for each in given
        if each.suffix.lower() not in suffixes or each.parent / each.stem not in stems
    ]
    try:
        return list(map(_own_example, decks))
    except SourceError as error:
        raise UsageError(str(error)) from error


def _own_example(path: Path) -> Example:
    deck = Deck.read(path)
    if deck.diagnostics and not deck.cards:
        raise UsageError(deck.diagnostics[0].message)
    by_file = groupby(deck.cards, lambda card: card.file)
    found = [File(Path(name).name, text_of(cards)) for name, cards in by_file]
    first, *others = found or [File(path.name, "")]
    data, task = _beside(path, DATA_SUFFIXES), _beside(path, _TASK_SUFFIXES)
    printout = _beside(path, PRINTOUT_SUFFIXES)
    return Example(
        "Your files",
        (path.resolve().name if path.is_dir() else path.name) + " (exercise)" * bool(printout),
        *first,
        data=data.text if data else "",
        about=task.text if task else "",
        others=tuple(others),
        printout=printout,
    )


def _beside(path: Path, suffixes: Sequence[str]) -> File | None:
    for suffix in (spelt for each in suffixes for spelt in (each, each.upper())):
        other = path.parent / (path.stem + suffix)
        if other != path and other.is_file():
            return File(other.name, text_of(read_file(other)))
    return None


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
