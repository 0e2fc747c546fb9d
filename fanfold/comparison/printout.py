"""One side of a comparison: a page of text, or a table of figures with their recorded misreads."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO, NamedTuple

from fanfold.comparison.figures import Figure, figures_in
from fanfold.jobs.deck import PathName, read_file
from fanfold.results import UsageError
from fanfold.scanning.reading import is_scan, read_printout
from fanfold.scanning.scan import Progress, Scan
from ir.diagnostics import SourceError
from languages.reading.files import stream_cards

_TABLE_HEADING = ["scan_line", "figures"]
_MISREADS = "misreads.tsv"
_DOUBTS_NAMED = 20


class Line(NamedTuple):
    number: int
    """In the file; for a table of figures, in the scan that they were read from."""
    text: str


class Misread(NamedTuple):
    """What the scan must have said, and how that is known."""

    computed: str
    evidence: str


@dataclass(frozen=True)
class Printout:
    """A program's output, or a transcription to compare it with."""

    name: str
    lines: tuple[Line, ...] = field(repr=False)
    figures: tuple[Figure, ...] = field(repr=False)
    misreads: Mapping[Figure, Misread] = field(default_factory=dict, repr=False)
    is_table: bool = False
    notes: tuple[str, ...] = field(default=(), repr=False)
    """What is to be known of a printout that was read from page images."""

    @classmethod
    def read(
        cls, path: PathName, encoding: str | None = None, *, on_page: Progress | None = None
    ) -> "Printout":
        """Text, page images, or a table of figures, which takes the misreads.tsv beside it.

        `on_page` is told the file, the page and the number of pages, before each image is read.
        """
        if is_scan(path):
            scan = read_printout([path], on_page=on_page)
            return replace(cls.from_text(scan.text, os.fspath(path)), notes=_notes_on(scan))
        printout = cls._of(os.fspath(path), _read_lines(path, encoding))
        if not (printout.is_table and (beside := Path(path).with_name(_MISREADS)).exists()):
            return printout
        recorded = _rows(beside, _read_lines(beside, encoding))
        return replace(printout, misreads=_placed(recorded, printout.lines, printout.figures))

    @classmethod
    def from_text(cls, text: str, name: str = "text") -> "Printout":
        """A lone carriage return overprints, and does not end the line."""
        lines = text.removesuffix("\n").split("\n") if text else []
        return cls._of(name, [Line(number, line) for number, line in enumerate(lines, 1)])

    @classmethod
    def from_stream(cls, stream: BinaryIO, encoding: str | None = None) -> "Printout":
        name = "standard input"
        try:
            cards = list(stream_cards(stream, name, encoding))
        except SourceError as error:
            raise _refusal(error) from error
        except LookupError as error:
            raise UsageError(f"there is no text encoding called {encoding}") from error
        return cls._of(name, [Line(card.number, card.text) for card in cards])

    @classmethod
    def _of(cls, name: str, lines: Sequence[Line]) -> "Printout":
        if lines and lines[0].text.split() == _TABLE_HEADING:
            rows = tuple(_rows(name, lines))
            cells = (
                Figure(token[0], row, *token.span())
                for row, line in enumerate(rows)
                for token in re.finditer(r"\S+", line.text)
            )
            return cls(name, rows, tuple(cells), is_table=True)
        figures = (each for row, line in enumerate(lines) for each in figures_in(line.text, row))
        return cls(name, tuple(lines), tuple(figures))


def _notes_on(scan: Scan) -> tuple[str, ...]:
    doubtful = [str(number) for number, line in enumerate(scan.lines, 1) if line.others]
    note = "the text was read from page images"
    if doubtful:
        rest = len(doubtful) - _DOUBTS_NAMED
        note += f", with doubtful glyphs on line{'s' * (len(doubtful) > 1)} "
        note += ", ".join(doubtful[:_DOUBTS_NAMED]) + (f" and {rest} more" if rest > 0 else "")
    return note, *(each.removeprefix(f"{scan.lines[0].file}: ") for each in scan.notes)


def _read_lines(path: PathName, encoding: str | None) -> list[Line]:
    try:
        return [Line(card.number, card.text) for card in read_file(path, encoding)]
    except SourceError as error:
        raise _refusal(error) from error


def _refusal(error: SourceError) -> UsageError:
    position, mend = error.diagnostic.position, error.diagnostic.mend
    place = f"{position.card.file}: line {position.card.number}: " if position else ""
    return UsageError(f"{place}{error}; {mend}" if mend else f"{place}{error}")


def _rows(path: PathName, lines: Sequence[Line]) -> Iterator[Line]:
    for line in lines[1:]:
        row = re.fullmatch(r"\s*([0-9]{1,9})(?:\s+(.*))?", line.text)
        if row:
            yield Line(int(row[1]), row[2] or "")
        elif line.text.strip():
            raise UsageError(f"{os.fspath(path)}: line {line.number} must begin with a scan line")


def _placed(
    recorded: Iterable[Line], rows: Sequence[Line], figures: Sequence[Figure]
) -> dict[Figure, Misread]:
    """Each record excuses one figure: the first on its scan line that reads as it says."""
    waiting: dict[tuple[int, str], list[Misread]] = {}
    for line in recorded:
        scanned, computed, evidence = [*line.text.split(None, 2), "", "", ""][:3]
        waiting.setdefault((line.number, scanned), []).append(Misread(computed, evidence))
    return {
        figure: records.pop(0)
        for figure in figures
        if (records := waiting.get((rows[figure.row].number, figure.text)))
    }
