"""Finds the listings in a user's folder, by their content."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from originals.documents import Document, Scan, fingerprint, glyphs, load_documents, read_scan
from originals.emendations import NotInScanError, restore_cards, telling_marks
from originals.entries import CatalogueError, Entry

# A scan is under 200 kB, or four times that in UTF-32.
_LARGEST_SCAN = 2_000_000
_DEEPEST_FOLDER = 2
# A file is tried for a listing if it has this many of its longer lines. Chance gives one or two.
_LEAST_LINES = 5


@dataclass(frozen=True)
class Shelf:
    """What one folder holds of the listings."""

    folder: Path
    scans: Mapping[str, Scan]
    """By entry, the scan from which its listing can be restored."""
    different: frozenset[str]
    """The documents of which there is only a copy that lacks some listing."""
    problems: Mapping[str, str]
    """For each document that is missing or lacks a listing, a message that names it."""


def search(folder: Path, entries: Sequence[Entry]) -> Shelf:
    """Look through a folder, and two levels below it, for the entries' listings."""
    listed: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry.listing:
            listed[entry.document].append(entry)
    documents = load_documents()
    copies = _copies(folder, {documents[name]: each for name, each in listed.items()})
    scans: dict[str, Scan] = {}
    problems: dict[str, str] = {}
    for name, wanted in listed.items():
        found, lacking = _listings(documents[name], wanted, copies[name])
        scans |= found
        if not copies[name]:
            problems[name] = f"missing from {folder}: {documents[name].citation}"
        elif lacking:
            problems[name] = (
                f"{copies[name][0].path} differs from the scan that the catalogue knows of "
                f"{documents[name].citation}, and does not give {', '.join(lacking)}; "
                "`fanfold mend` makes a deck from another scan"
            )
    return Shelf(folder, scans, frozenset(name for name in problems if copies[name]), problems)


def _copies(folder: Path, wanted: Mapping[Document, Sequence[Entry]]) -> dict[str, list[Scan]]:
    """By document: the known scan alone, or else the files that resemble it, longest first."""
    copies: dict[str, list[Scan]] = {document.name: [] for document in wanted}
    sought = dict(wanted)
    marks: dict[Document, set[int]] = {}
    for scan in _files(folder):
        named = [document for document in sought if glyphs(document.phrase) in scan.glyphs]
        if known := next((each for each in named if fingerprint(scan.lines) == each.sha256), None):
            copies[known.name] = [scan]
            del sought[known]
            if not sought:
                break
            continue
        for document, entries in sought.items():
            if document not in marks:
                marks[document] = {mark for entry in entries for mark in telling_marks(entry)}
            if document in named or len(marks[document] & scan.line_marks) >= _LEAST_LINES:
                copies[document.name].append(scan)
    return {name: sorted(each, key=lambda scan: -len(scan.glyphs)) for name, each in copies.items()}


def _listings(
    document: Document, entries: Sequence[Entry], copies: Sequence[Scan]
) -> tuple[dict[str, Scan], list[str]]:
    """The copy that gives each listing, and words for those that none gives."""
    if len(copies) == 1 and fingerprint(copies[0].lines) == document.sha256:
        return {entry.name: copies[0] for entry in entries}, []
    found: dict[str, Scan] = {}
    lacking: dict[str, str] = {}
    for entry in entries:
        for scan in copies:
            try:
                restore_cards(entry, scan)
            except NotInScanError as error:
                lacking.setdefault(entry.name, f"{entry.name} (card {error.card})")
            except CatalogueError:
                lacking.setdefault(entry.name, entry.name)
            else:
                found[entry.name] = scan
                break
    return found, [words for name, words in lacking.items() if name not in found]


def _files(folder: Path) -> Iterator[Scan]:
    for parent, folders, files in os.walk(folder):
        deep = len(Path(parent).relative_to(folder).parts) >= _DEEPEST_FOLDER
        folders[:] = [] if deep else sorted(name for name in folders if not name.startswith("."))
        for path in (Path(parent, name) for name in sorted(files)):
            try:
                if path.is_file() and path.stat().st_size <= _LARGEST_SCAN:
                    yield read_scan(path)
            except OSError:
                # If it was one of the documents, that document is reported as missing.
                continue
