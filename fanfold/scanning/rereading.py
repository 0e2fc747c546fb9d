"""Tries the other readings of doubtful glyphs, and keeps those that `check` prefers."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fanfold.jobs.api import check
from fanfold.jobs.deck import Deck
from fanfold.scanning.scan import Rereading
from fanfold.scanning.transcript import Cell, Page, rows_of, texts
from languages import LanguageName
from languages.reading.detection import detect_language

LayOut = Callable[[Sequence[str]], Sequence[str]]

_ERROR = 4
_PENALTIES = {"error": _ERROR, "warning": 1, "note": 0}
_CARDS_CHECKED = 30_000
"""In all the trials of whole clusters, so that a long listing gets fewer."""
_MOST_TRIALS = 60
_ROUNDS = 6
_DEAREST_FOR_A_CLUSTER = 11.0
_DEAREST_FOR_AN_ERROR = 6.0
_DEAREST_FOR_A_WARNING = 2.5


class _Place(NamedTuple):
    line: int
    column: int
    cell: Cell


_Changes = list[tuple[_Place, str]]


def language_of(pages: Sequence[Page], lay_out: LayOut | None) -> LanguageName | None:
    return detect_language(_deck(pages, None).cards) or detect_language(_deck(pages, lay_out).cards)


def reread(
    pages: Sequence[Page], language: LanguageName, dialect: str | None, lay_out: LayOut | None
) -> tuple[Rereading, ...]:
    """Changes the pages' cells, and tells which."""
    reader = _Rereader(pages, language, dialect, lay_out)
    reader.try_clusters()
    reader.try_cells()
    return tuple(sorted(each for each in reader.log.values() if each.was != each.now))


def _deck(pages: Sequence[Page], lay_out: LayOut | None) -> Deck:
    lines = texts(pages)
    return Deck.from_text("".join(line + "\n" for line in (lay_out(lines) if lay_out else lines)))


def _is_affordable(glyph: str, cost: float, dearest: float) -> bool:
    """Leaving a glyph out quiets many an error that lies elsewhere, so it must be likely."""
    return cost < (_DEAREST_FOR_A_WARNING if glyph == " " else dearest)


class _Rereader:
    def __init__(
        self,
        pages: Sequence[Page],
        language: LanguageName,
        dialect: str | None,
        lay_out: LayOut | None,
    ) -> None:
        self._pages, self._lay_out = pages, lay_out
        self._language, self._dialect = language, dialect
        self._lines: list[list[_Place]] = []
        self._clusters: dict[tuple[int, int], list[_Place]] = defaultdict(list)
        for line, (page, row) in enumerate(rows_of(pages)):
            places = [_Place(line, cell.column - page.margin, cell) for cell in row.cells]
            self._lines.append([place for place in places if place.column >= 0])
            for place in self._lines[-1]:
                self._clusters[id(page), place.cell.cluster].append(place)
        self._faults = self._faults_with([])
        self.log: dict[Cell, Rereading] = {}

    def try_clusters(self) -> None:
        """A cluster that is named wrongly spoils most of the cards that it is on."""
        trials = sorted(self._cluster_trials(), key=lambda trial: trial[0])
        for _, changes in trials[: min(_MOST_TRIALS, 1 + _CARDS_CHECKED // len(self._lines))]:
            if any(self._faults[place.line] >= _ERROR for place, _ in changes):
                faults = self._faults_with(changes)
                # Gains elsewhere do not count: a parser that gives up has less to say.
                lines = {place.line for place, _ in changes}
                cured = sum(faults[line] < _ERROR <= self._faults[line] for line in lines)
                if cured >= 2 and self._is_better(faults):
                    reason = f"the {len(changes)} glyphs of this shape draw fewer errors so"
                    self._keep(changes, faults, reason)

    def _cluster_trials(self) -> Iterator[tuple[float, _Changes]]:
        for places in self._clusters.values():
            lines = {place.line for place in places}
            spoilt = sum(self._faults[line] >= _ERROR for line in lines)
            if spoilt < max(2, len(lines) / 4):
                continue
            for glyph in sorted({each for place in places for each in place.cell.odds}):
                cost = sum(min(place.cell.cost(glyph), 20) for place in places) / len(places)
                changes = [(place, glyph) for place in places if place.cell.glyph != glyph]
                if len(changes) > 1 and _is_affordable(glyph, cost, _DEAREST_FOR_A_CLUSTER):
                    yield cost - 4 * spoilt / len(lines), changes

    def try_cells(self) -> None:
        """One cell of every faulty card at a time, since a check costs the same for one or all."""
        tried: set[tuple[Cell, str]] = set()
        for _ in range(_ROUNDS):
            lines = sorted(self._faults)
            changes = [each for line in lines for each in self._untried(line, tried)[:1]]
            if not changes:
                return
            for place, glyph in changes:
                tried |= {(place.cell, glyph), (place.cell, place.cell.glyph)}
            faults = self._faults_with(changes)
            helpful = [
                each for each in changes if faults[each[0].line] < self._faults[each[0].line]
            ]
            if helpful and self._is_better(faults := self._faults_with(helpful)):
                self._keep(helpful, faults, "the glyph is doubtful, and the card is sounder so")

    def _untried(self, line: int, tried: set[tuple[Cell, str]]) -> _Changes:
        has_error = self._faults[line] >= _ERROR
        dearest = _DEAREST_FOR_AN_ERROR if has_error else _DEAREST_FOR_A_WARNING
        changes = [
            (place, glyph)
            for place in self._lines[line]
            for glyph in place.cell.odds
            if glyph != place.cell.glyph
            and _is_affordable(glyph, place.cell.cost(glyph), dearest)
            and (place.cell, glyph) not in tried
        ]
        return sorted(changes, key=lambda change: change[0].cell.cost(change[1]))

    def _is_better(self, faults: Counter[int]) -> bool:
        """Fewer faults are not enough: a stray quote hides the rest of its card."""
        spoilt = [line for line in faults if faults[line] >= _ERROR > self._faults[line]]
        return faults.total() < self._faults.total() and not spoilt

    def _faults_with(self, changes: _Changes) -> Counter[int]:
        """Each line's worst fault."""
        before = [place.cell.glyph for place, _ in changes]
        for place, glyph in changes:
            place.cell.glyph = glyph
        deck = _deck(self._pages, self._lay_out)
        for (place, _), glyph in zip(changes, before, strict=True):
            place.cell.glyph = glyph
        faults: Counter[int] = Counter()
        for each in check(deck, language=self._language, dialect=self._dialect).diagnostics:
            if each.position and (line := each.position.card.number - 1) < len(self._lines):
                faults[line] = max(faults[line], _PENALTIES[each.severity])
        return +faults

    def _keep(self, changes: _Changes, faults: Counter[int], reason: str) -> None:
        self._faults = faults
        for (line, column, cell), glyph in changes:
            was = self.log[cell].was if cell in self.log else cell.glyph
            self.log[cell] = Rereading(line, column, was, glyph, reason)
            cell.odds.setdefault(glyph, min(cell.odds.values()))
            cell.glyph = glyph
