"""Makes an entry's listing from the scan, card by card."""

import csv
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import NamedTuple

from originals.documents import Scan, glyphs
from originals.entries import CatalogueError, Entry, require_format

EMENDATIONS = "emendations.json"
DATA_CARDS = "data"
# A shorter stretch, such as CONTINUE or END OF PROGRAM, may be from any listing.
_TELLING_LENGTH = 18


class NotInScanError(CatalogueError):
    """A copy of the document lacks some glyphs of a listing."""

    def __init__(self, card: int) -> None:
        super().__init__(f"the scan lacks a part of card {card}")
        self.card = card


class Span(NamedTuple):
    """A stretch of a line's `glyphs` in the known scan, counted from 0 and short of `stop`."""

    line: int
    start: int
    stop: int
    mark: int | None = None
    """Without it, the stretch is looked for in its own place alone."""

    @property
    def length(self) -> int:
        return self.stop - self.start


Piece = Span | str


@dataclass(frozen=True)
class Recipe:
    """One card: its glyphs, from the scan or from us, and where its blanks go."""

    pieces: tuple[Piece, ...]
    spacing: tuple[int, ...]
    """The lengths of the card's runs of blanks and of glyphs in turn, blanks first."""

    def spaced(self, text: str) -> str:
        supply = iter(text)
        return "".join(
            "".join(islice(supply, length)) if index % 2 else " " * length
            for index, length in enumerate(self.spacing)
        )


@dataclass(frozen=True)
class RestoredCard:
    """A card of a restored deck, and where it came from."""

    number: int
    text: str
    scanned: tuple[tuple[int, str], ...] = ()
    """The scan lines that it draws on, each after its number."""
    supplied: tuple[str, ...] = ()
    """The glyphs that are not from the scan."""
    is_data: bool = False
    reason: str = ""

    @property
    def emended(self) -> bool:
        """Whether more than blanks and line ends set it apart from the scan."""
        scanned = "".join(glyphs(line) for _, line in self.scanned)
        return not self.is_data and scanned != glyphs(self.text)


class _Restorer:
    """Follows a listing through a copy in which lines may have been added, lost or changed."""

    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._lines_moved = 0

    def card(self, number: int, recipe: Recipe, reason: str) -> RestoredCard:
        text = ""
        lines: dict[int, str] = {}
        for piece in recipe.pieces:
            if isinstance(piece, str):
                text += piece
                continue
            at = self._offset(piece)
            if at is None:
                raise NotInScanError(number)
            text += self._scan.glyphs[at : at + piece.length]
            line = self._scan.line_at(at)
            lines[line] = self._scan.line(line)
        supplied = tuple(piece for piece in recipe.pieces if isinstance(piece, str))
        return RestoredCard(
            number, recipe.spaced(text), tuple(lines.items()), supplied, reason=reason
        )

    def _offset(self, span: Span) -> int | None:
        expected = self._scan.start_of(span.line + self._lines_moved) + span.start
        if span.mark is None:
            return expected
        at = self._scan.find(span.mark, span.length, expected)
        if at is not None and span.length >= _TELLING_LENGTH:
            self._lines_moved = self._scan.line_at(at) - span.line
        return at


def restore_cards(entry: Entry, scan: Scan) -> list[RestoredCard]:
    """The deck with its data cards in place, held to its checksum."""
    reasons = load_reasons(entry)
    restorer = _Restorer(scan)
    cards: list[RestoredCard] = []
    for recipe in load_recipes(entry):
        if recipe is None:
            for number, text in enumerate(entry.data().splitlines(), len(cards) + 1):
                cards.append(
                    RestoredCard(number, text, is_data=True, reason=reasons.get(number, ""))
                )
        else:
            number = len(cards) + 1
            cards.append(restorer.card(number, recipe, reasons.get(number, "")))
    if entry.listing and checksum(deck_text(cards)) != entry.listing.sha256:
        raise CatalogueError(f"the restored deck of {entry.name} does not have its checksum")
    return cards


def telling_marks(entry: Entry) -> set[int]:
    """The marks of the listing's longer stretches, most of which are whole lines of the scan."""
    if not (entry.folder / EMENDATIONS).exists():
        return set()
    pieces = (piece for recipe in load_recipes(entry) if recipe for piece in recipe.pieces)
    spans = (piece for piece in pieces if isinstance(piece, Span))
    return {span.mark for span in spans if span.mark and span.length >= _TELLING_LENGTH}


def deck_text(cards: Sequence[RestoredCard], data: str | None = None) -> str:
    """With `data` in place of the deck's own data cards, if it is given and there are any."""
    return "".join(
        data if is_data and data is not None else "".join(card.text + "\n" for card in run)
        for is_data, run in groupby(cards, lambda card: card.is_data)
    )


def checksum(deck: str) -> str:
    return hashlib.sha256(deck.encode()).hexdigest()


def load_recipes(entry: Entry) -> list[Recipe | None]:
    """One for each card in order; None stands for all the data cards."""
    path = entry.folder / EMENDATIONS
    if not path.exists():
        raise CatalogueError(f"{path} is missing")
    stored = json.loads(path.read_text("utf-8"))
    require_format(path, stored.get("format"))
    return [None if card == DATA_CARDS else _recipe(*card) for card in stored["cards"]]


def _recipe(pieces: list[list[int] | str], spacing: list[int]) -> Recipe:
    return Recipe(
        tuple(piece if isinstance(piece, str) else Span(*piece) for piece in pieces), tuple(spacing)
    )


def load_reasons(entry: Entry) -> dict[int, str]:
    """By card number."""
    path = entry.folder / "reasons.tsv"
    if not path.exists():
        return {}
    reasons: dict[int, str] = {}
    lines = path.read_text("utf-8").splitlines()
    for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
        for cards in row["cards"].split():
            first, _, last = cards.partition("-")
            for number in range(int(first), int(last or first) + 1):
                reasons[number] = f"{reasons.get(number, '')} {row['reason']}".lstrip()
    return reasons
