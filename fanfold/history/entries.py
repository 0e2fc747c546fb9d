"""`catalogue`: the typed counterpart of `fanfold list`."""

import difflib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from fanfold.results import UsageError
from originals.documents import load_documents
from originals.entries import FOLDER, CatalogueError, Entry, entry_names, load_entries, load_entry

YEAR_KEY = "A year in brackets is that of the document from which we wrote a companion."


def catalogue(names: str | Sequence[str] = ()) -> tuple[Entry, ...]:
    """The named entries, or all: the originals by year, then the companions.

    Raises `UsageError` for a name that is not in the catalogue.
    """
    wanted = [names] if isinstance(names, str) else names
    with catalogue_faults():
        if not wanted:
            return load_entries(FOLDER)
        return tuple(load_entry(FOLDER / name) for name in dict.fromkeys(map(_known, wanted)))


def _known(name: str) -> str:
    names = entry_names(FOLDER)
    if name.lower() in names:
        return name.lower()
    alike = difflib.get_close_matches(name.lower(), names, n=1)
    advice = f"did you mean {alike[0]}?" if alike else "`fanfold list` shows what there is"
    raise UsageError(f"there is no {name} in the catalogue; {advice}")


@contextmanager
def catalogue_faults() -> Iterator[None]:
    """Someone who is adding an entry gets a plain message for a fault in its files."""
    try:
        yield
    except CatalogueError as error:
        raise UsageError(str(error)) from error


def citation(entry: Entry) -> str:
    return load_documents()[entry.document].citation


def year_shown(entry: Entry) -> str:
    """A companion has the year of its document, which need not be that of its machine."""
    return str(entry.year) if entry.listing else f"({entry.year})"


def entry_as_json(entry: Entry) -> dict[str, Any]:
    return {
        "name": entry.name,
        "title": entry.title,
        "authors": entry.authors,
        "year": entry.year,
        "machine": entry.machine,
        "language": entry.language,
        "grade": entry.grade,
        "fitted": entry.fitted,
    }
