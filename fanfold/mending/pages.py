"""The lines of the files that are to be mended, whether text or pictures."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from fanfold.jobs.deck import Deck, PathName, Source, as_deck
from fanfold.results import UsageError
from fanfold.scanning.reading import is_scan, read_listing
from fanfold.scanning.scan import Progress, Scan, ScannedLine
from ir.diagnostics import Diagnostic
from languages import LANGUAGES, LanguageName
from languages.proofreading.layouts import recover_layout
from languages.proofreading.rows import Row
from languages.proofreading.scans import table_rows
from languages.reading.detection import detect_language
from runtime.cards import Card


class Pages:
    def __init__(self) -> None:
        self.lines: list[Card] = []
        self.notes: list[Diagnostic] = []
        self.strips: dict[Card, bytes] = {}
        self._reasons: dict[Card, list[str]] = {}
        self._doubts: dict[Card, list[str]] = {}

    def read(
        self,
        source: Source,
        language: LanguageName | None,
        dialect: str | None,
        encoding: str | None,
        on_page: Progress | None,
    ) -> None:
        if isinstance(source, Deck):
            self._take_text(source)
            return
        files = [source] if isinstance(source, str) or not isinstance(source, Sequence) else source
        for _, group in groupby(files, lambda file: _picture(file) is None):
            run = list(group)
            if pictures := [path for path in map(_picture, run) if path]:
                lay_out = partial(_laid_out, language=language)
                scan = read_listing(
                    pictures, language=language, dialect=dialect, lay_out=lay_out, on_page=on_page
                )
                self._take_scan(scan)
            else:
                self._take_text(as_deck(run, encoding))

    def _take_text(self, deck: Deck) -> None:
        self.notes += deck.diagnostics
        for card in text_cards(deck):
            for text in table_rows(card.text):
                self.lines.append(line := card._replace(text=text, serial=len(self.lines) + 1))
                if text != card.text:
                    self._reasons[line] = ["a row of an HTML table"]

    def _take_scan(self, scan: Scan) -> None:
        first = len(self.lines)
        several = {line.file for line in scan.lines if line.page > 1}
        for (file, page), lines in groupby(scan.lines, lambda line: (line.file, line.page)):
            name = f"{file}, page {page}" if file in several else file
            for number, line in enumerate(lines, 1):
                self.lines.append(card := Card(name, number, line.text, len(self.lines) + 1))
                self.strips[card] = line.strip
                self._doubts[card] = list(_doubts(line))
        for each in scan.rereadings:
            reason = f"what looks like {each.was} is read as {each.now}: {each.reason}"
            self._reasons.setdefault(self.lines[first + each.line], []).append(reason)
        self.notes += [Diagnostic("note", note) for note in scan.notes]

    def annotate(self, rows: Sequence[Row]) -> None:
        """Give each row what was decided, and what was doubted, in reading its picture."""
        for row in {row.origin: row for row in reversed(rows)}.values():
            row.reasons[:0] = self._reasons.get(row.origin, ())
            row.doubts += self._doubts.get(row.origin, ())


def text_cards(deck: Deck) -> Sequence[Card]:
    if deck.diagnostics and not deck.cards:
        refusal = deck.diagnostics[0]
        raise UsageError(refusal.message + f"; {refusal.mend}" * bool(refusal.mend))
    return deck.cards


def _picture(file: object) -> PathName | None:
    return file if isinstance(file, str | os.PathLike) and is_scan(file) else None


def _doubts(line: ScannedLine) -> Iterator[str]:
    """By word and not by column, since the card may yet be moved."""
    for word in re.finditer(r"\S{1,16}", line.text):
        for at in sorted(line.others.keys() & range(*word.span())):
            others = " or ".join(each.strip() or "a speck" for each in line.others[at])
            within = f" of {word[0]}" * (len(word[0]) > 1)
            yield f"the {line.text[at]}{within} is not clear in the picture, and may be {others}"
    for at in (at for at in line.others if not line.text[at : at + 1].strip()):
        before = "".join(line.text[:at].split()[-1:]) or "the margin"
        others = " or ".join(line.others[at])
        yield f"a mark after {before} is taken for a speck, and may be {others}"


def _laid_out(lines: Sequence[str], language: LanguageName | None) -> list[str]:
    """One card for each line, so that the picture's doubtful glyphs can be put to `check`."""
    cards = [Card("page", number, text, number) for number, text in enumerate(lines, 1)]
    if not (language := language or detect_language(cards)):
        return list(lines)
    rows = recover_layout(cards, LANGUAGES[language], guessing=False).rows
    texts = {row.origin: row.text for row in reversed(rows)}
    return [texts[card] for card in cards]
