"""`restore` and `explain`: from the user's copy of the documents to decks."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path

import platformdirs

from fanfold.history.entries import catalogue, catalogue_faults
from fanfold.jobs.deck import PathName
from fanfold.jobs.files import WriteError, write_whole
from fanfold.results import Status, UsageError
from originals.emendations import RestoredCard, deck_text, restore_cards
from originals.entries import Entry
from originals.shelf import Shelf, search

_SETTINGS_FORMAT = 1
_TYPED_LINES = "input.txt"
_FIGURE_FILES = ("printed.tsv", "misreads.tsv")


@dataclass(frozen=True)
class RestoredDeck:
    entry: Entry
    cards: tuple[RestoredCard, ...] = field(repr=False)
    path: Path | None = None
    """Where it was written, if it was."""

    @property
    def text(self) -> str:
        return deck_text(self.cards)


@dataclass(frozen=True)
class RestoreResult:
    documents: Path
    decks: tuple[RestoredDeck, ...]
    problems: tuple[str, ...]
    """Each names a document that is missing, or that lacks some listings. Those are left out."""
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.problems

    @property
    def status(self) -> Status:
        return Status.DONE if self.ok else Status.WRONG_USAGE


def restore(
    documents: PathName | None = None, output: PathName | None = None, *, remember: bool = True
) -> RestoreResult:
    """Rebuild the original decks from the scans in a folder, and write each to `output`/NAME/.

    The folder is remembered for `replay`, unless `remember` is false. Without `documents`, it is
    the one in FANFOLD_DOCUMENTS, or else the one remembered.
    """
    shelf = _required_shelf(documents)
    entries = [entry for entry in catalogue() if entry.name in shelf.scans]
    decks = [_restored(entry, shelf) for entry in entries]
    if output is not None:
        decks = [_written(deck, Path(output)) for deck in decks]
    warnings = _remember(shelf.folder) if remember and decks and documents is not None else ()
    return RestoreResult(shelf.folder, tuple(decks), tuple(shelf.problems.values()), warnings)


def explain(name: str, documents: PathName | None = None) -> RestoredDeck:
    """One original, each card with its scan lines and the reason for any correction."""
    (entry,) = catalogue(name)
    if entry.listing is None:
        raise UsageError(
            f"{entry.name} is a companion that we wrote, and has no listing to restore"
        )
    shelf = _required_shelf(documents)
    if entry.name not in shelf.scans:
        raise UsageError(shelf.problems[entry.document])
    return _restored(entry, shelf)


def _restored(entry: Entry, shelf: Shelf) -> RestoredDeck:
    with catalogue_faults():
        return RestoredDeck(entry, tuple(restore_cards(entry, shelf.scans[entry.name])))


def _written(deck: RestoredDeck, output: Path) -> RestoredDeck:
    entry = deck.entry
    assert entry.listing
    folder = output / entry.name
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot make the folder {folder}: {error.strerror}") from error
    write_whole(folder / entry.listing.file, deck.text)
    if entry.data() and not any(card.is_data for card in deck.cards):
        write_whole(folder / _TYPED_LINES, entry.data())
    for name in _FIGURE_FILES:
        if (entry.folder / name).exists():
            write_whole(folder / name, (entry.folder / name).read_text("utf-8"))
    return RestoredDeck(entry, deck.cards, folder / entry.listing.file)


def find_documents(documents: PathName | None = None) -> Shelf | None:
    """Search the given folder, else FANFOLD_DOCUMENTS, else the remembered one; None if none is."""
    given = documents if documents is not None else os.environ.get("FANFOLD_DOCUMENTS") or None
    if given is None:
        folder = _remembered()
        return _search(folder) if folder else None
    if not Path(given).is_dir():
        origin = " (from FANFOLD_DOCUMENTS)" if documents is None else ""
        raise UsageError(f"{os.fspath(given)}{origin} is not a folder")
    return _search(Path(given))


def _search(folder: Path) -> Shelf:
    with catalogue_faults():
        return search(folder, catalogue())


def _required_shelf(documents: PathName | None) -> Shelf:
    shelf = find_documents(documents)
    if shelf is None:
        raise UsageError("name the folder that holds the scanned documents")
    return shelf


def _settings_file() -> Path:
    return platformdirs.user_config_path("fanfold", appauthor=False) / "documents.json"


def _remembered() -> Path | None:
    """A file that is damaged, or is from a later fanfold, counts as none."""
    try:
        settings = json.loads(_settings_file().read_text("utf-8"))
        return Path(settings["folder"]) if settings["format"] == _SETTINGS_FORMAT else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _remember(folder: Path) -> tuple[str, ...]:
    """Gives a warning if it cannot."""
    path = _settings_file()
    settings = {"format": _SETTINGS_FORMAT, "folder": str(folder.resolve())}
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(settings) + "\n")
    except (OSError, UsageError, WriteError):
        return (f"cannot write {path}, so set FANFOLD_DOCUMENTS to have the folder remembered",)
    return ()
