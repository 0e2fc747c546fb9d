"""Write an entry's emendations.json from the scan and a corrected deck.

    python -m tools.derive_emendations originals/ladle SCAN DECK

The entry needs its manifest, with `scan_lines`, and its data.txt. Each card is taken from the
scan line most like it. What that line lacks is sought on other lines, and supplied if not found.
"""

import json
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path

import click
import numpy as np

from originals.documents import Scan, fingerprint, glyphs, mark_of, read_scan
from originals.emendations import DATA_CARDS, EMENDATIONS, Piece, Recipe, Span, checksum
from originals.entries import FORMAT, load_entry

# A shorter match is chance, unless it begins or ends the card on its own scan line.
_SHORTEST_MATCH = 2
_SHORTEST_MATCH_ELSEWHERE = 9
_LEAST_LIKENESS, _CLOSE_LIKENESS = 0.45, 0.7
# In units of likeness.
_LINE_PASSED, _SAME_LINE, _STEP_BACK = 0.005, 0.05, 0.6


class Deriver:
    """Takes the cards in order, and follows them through the scan."""

    def __init__(self, scan: Scan, first_line: int, last_line: int) -> None:
        self._lines = {number: glyphs(line) for number, line in enumerate(scan.lines, 1)}
        self._listing = [n for n in range(first_line, last_line + 1) if self._lines[n]]
        self._place = first_line

    def recipes(self, cards: Sequence[str]) -> Iterator[Recipe]:
        texts = [card.replace(" ", "") for card in cards]
        for card, text, home in zip(cards, texts, self._homes(texts), strict=True):
            runs = [len(list(run)) for _, run in groupby(card, " ".__eq__)]
            spacing = runs if card.startswith(" ") or not card else [0, *runs]
            yield Recipe(tuple(map(self._marked, self._pieces(text, home))), tuple(spacing))

    def _marked(self, piece: Piece) -> Piece:
        if isinstance(piece, str):
            return piece
        return piece._replace(mark=mark_of(self._lines[piece.line][piece.start : piece.stop]))

    def _homes(self, texts: Sequence[str]) -> list[int | None]:
        """Each card's scan line: the likeliest path through the listing, by Viterbi's method."""
        lines = [self._lines[number] for number in self._listing]
        likeness = np.array([[_likeness(line, text) for line in lines] for text in texts])
        ahead = np.subtract.outer(np.arange(len(lines)), np.arange(len(lines)))
        cost = np.select([ahead < 0, ahead == 0], [_STEP_BACK, _SAME_LINE], _LINE_PASSED * ahead)
        merit = np.zeros(len(lines))
        origins = []
        for row in np.maximum(likeness, _LEAST_LIKENESS):
            origins.append((merit - cost).argmax(axis=1))
            merit = (merit - cost).max(axis=1) + row
        homes = []
        at = int(merit.argmax())
        for row, origin in zip(likeness[::-1], origins[::-1], strict=True):
            homes.append(self._listing[at] if row[at] > _LEAST_LIKENESS else None)
            at = int(origin[at])
        return homes[::-1]

    def _pieces(self, text: str, home: int | None) -> Iterator[Piece]:
        if home is None or _likeness(self._lines[home], text) < _CLOSE_LIKENESS:
            twin = next((n for n in self._nearest() if text and self._lines[n] == text), None)
            if twin:
                yield Span(twin, 0, len(text))
                return
        if home is None:
            yield from self._sought(text)
            return
        self._place = home
        done = 0
        for start, at, size in _matcher(self._lines[home], text).get_matching_blocks():
            if size >= _SHORTEST_MATCH or (size and (at == 0 or at + size == len(text))):
                yield from self._sought(text[done:at])
                yield Span(home, start, start + size)
                done = at + size
        yield from self._sought(text[done:])

    def _sought(self, text: str) -> Iterator[Piece]:
        """A label on a line of its own, say, or a statement that a sister listing has whole."""
        for number in range(max(self._place - 2, 1), min(self._place + 2, len(self._lines)) + 1):
            if text and self._lines[number] == text:
                yield Span(number, 0, len(text))
                return
        nearest = self._nearest()
        for size in range(len(text), _SHORTEST_MATCH_ELSEWHERE - 1, -1):
            for at in range(len(text) - size + 1):
                part = text[at : at + size]
                if found := next((n for n in nearest if part in self._lines[n]), None):
                    start = self._lines[found].index(part)
                    yield from self._sought(text[:at])
                    yield Span(found, start, start + size)
                    yield from self._sought(text[at + size :])
                    return
        if text:
            yield text

    def _nearest(self) -> list[int]:
        return sorted(self._lines, key=lambda number: abs(number - self._place))


def _matcher(line: str, card: str) -> SequenceMatcher[str]:
    return SequenceMatcher(None, line, card, autojunk=False)


def _likeness(line: str, card: str) -> float:
    """From 0 to 1. A scan line may hold several cards, so holding this one counts for half."""
    matcher = _matcher(line, card)
    if not card or (matcher.quick_ratio() < _LEAST_LIKENESS and card[:8] not in line):
        return 0.0
    shared = sum(block.size for block in matcher.get_matching_blocks())
    return (matcher.ratio() + shared / len(card)) / 2


def emendations(deriver: Deriver, cards: list[str], data: list[str]) -> str:
    """The text of emendations.json, a card to a line. A Pascal source has no data in it."""
    places = range(len(cards) - len(data), -1, -1) if data else ()
    at = next((n for n in places if cards[n : n + len(data)] == data), None)
    source = cards if at is None else cards[:at] + cards[at + len(data) :]
    rows = [
        json.dumps([recipe.pieces, recipe.spacing], separators=(",", ":"))
        for recipe in deriver.recipes(source)
    ]
    if at is not None:
        rows.insert(at, json.dumps(DATA_CARDS))
    return f'{{"format": {FORMAT}, "cards": [\n' + ",\n".join(rows) + "\n]}\n"


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("scan_file", metavar="SCAN", type=click.Path(exists=True, path_type=Path))
@click.argument("deck_file", metavar="DECK", type=click.Path(exists=True, path_type=Path))
def main(folder: Path, scan_file: Path, deck_file: Path) -> None:
    entry = load_entry(folder)
    if entry.listing is None:
        raise click.ClickException(f"the manifest of {entry.name} has no [listing]")
    scan = read_scan(scan_file)
    cards = deck_file.read_text("utf-8").splitlines()
    text = emendations(Deriver(scan, *entry.listing.scan_lines), cards, entry.data().splitlines())
    (folder / EMENDATIONS).write_text(text, "utf-8")
    deck = "".join(card + "\n" for card in cards)
    click.echo(f'for [listing] in manifest.toml: sha256 = "{checksum(deck)}"')
    click.echo(f'for [{entry.document}] in documents.toml: sha256 = "{fingerprint(scan.lines)}"')


if __name__ == "__main__":
    main()
