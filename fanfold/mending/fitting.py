"""Misread glyphs that only the printout gives away. Each reading is run, on a budget of steps."""

import re
import time
from collections.abc import Iterator, Sequence
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fanfold.comparison.comparing import diff
from fanfold.comparison.outcomes import DiffResult
from fanfold.comparison.printout import Printout
from fanfold.jobs.api import run
from fanfold.mending.draft import Draft
from fanfold.results import RunResult, Status
from ir.diagnostics import Diagnostic, Position
from languages.proofreading.forms import FixedForm
from languages.proofreading.rows import Kind, Row
from languages.proofreading.spelling import lookalikes, worn_lookalikes
from languages.reading.columns import LAST_COLUMN

_STEPS = (2_000, 20_000, 200_000, 2_000_000)
"""A trial may take five times the least of these that the deck itself needs."""
_MOST_INTERPRETED = 100_000
_MOST_NAMED = 5
# Typists' slips rather than scanners', but nothing else can find them.
_SIGNS = {"+": "-*", "-": "+", "*": "/+", "/": "*"}
_WORD = re.compile(r"[A-Z0-9]+")
_NUMBER = re.compile(r"[0-9]+([ED][0-9]*)?|[ED][0-9]*")


class _Reading(NamedTuple):
    row: Row
    at: int
    glyph: str

    @property
    def text(self) -> str:
        return self.row.text[: self.at] + self.glyph + self.row.text[self.at + 1 :]

    def __str__(self) -> str:
        return f"the {self.row.text[self.at]} in column {self.at + 1} as {self.glyph}"


class Fit(NamedTuple):
    comparison: DiffResult
    """Of the deck as it is left."""
    doubts: list[Diagnostic]


class Fitter:
    def __init__(
        self, draft: Draft, data: Sequence[Row], printout: Printout, seconds: float
    ) -> None:
        """`data` is a file of its own, so a reading there is named and never made."""
        self._draft = draft
        self._data = data
        self._printout = printout
        self._deadline = time.monotonic() + seconds
        self._steps = _STEPS[0]
        self._unfinished = False

    def fit(self) -> Fit:
        result = self._measured()
        comparison = diff(result, self._printout)
        if comparison.ok and result.ok:
            return Fit(comparison, [])
        readings = self._readings(comparison, result)
        misses = self._tried([(each,) for each in readings])
        fitting = [trial for trial, missed in misses.items() if not missed]
        before = len(comparison.differences)
        nearest = [t for t, n in misses.items() if n == min(misses.values()) and n < before]
        if not fitting and len(nearest) == 1:
            # Two slips, of which the first sets part of the printout right.
            pairs = [(*nearest[0], each) for each in readings if each.row is not nearest[0][0].row]
            fitting = [trial for trial, missed in self._tried(pairs).items() if not missed]
        if len(fitting) == 1 and not self._unfinished and not self._is_in_data(fitting[0]):
            for reading in fitting[0]:
                reading.row.rewrite(reading.text, f"reading {reading} alone fits the printout")
            return Fit(diff(self._run(()), self._printout), [])
        return Fit(
            comparison, self._doubts(fitting, nearest, min(misses.values(), default=0), result)
        )

    def _is_in_data(self, trial: Sequence[_Reading]) -> bool:
        return any(reading.row in self._data for reading in trial)

    def _measured(self) -> RunResult:
        """The deck's own run, which sets the budget. A slip may have made it loop for ever."""
        for self._steps in _STEPS:
            result = self._run(())
            if not any("--max-steps" in each.message for each in result.diagnostics[-1:]):
                self._steps *= 5
                return result
        self._steps = _STEPS[1]
        return result

    def _run(self, trial: Sequence[_Reading]) -> RunResult:
        draft, texts = self._draft, {reading.row: reading.text for reading in trial}
        with TemporaryDirectory() as folder:
            return run(
                draft.deck(texts),
                language=draft.language,
                dialect=draft.dialect,
                engine="interp" if self._steps <= _MOST_INTERPRETED else "auto",
                input="".join(texts.get(row, row.text) + "\n" for row in self._data),
                files=folder,
                max_steps=self._steps,
            )

    def _tried(self, trials: Sequence[tuple[_Reading, ...]]) -> dict[tuple[_Reading, ...], int]:
        """For each trial that runs to its end, how many figures it misses."""
        misses = {}
        known: dict[str, int] = {}
        for trial in trials:
            if time.monotonic() > self._deadline:
                self._unfinished = True
                break
            if (result := self._run(trial)).status == Status.DONE:
                if result.output not in known:
                    known[result.output] = len(diff(result, self._printout).differences)
                misses[trial] = known[result.output]
        return misses

    def _readings(self, comparison: DiffResult, result: RunResult) -> list[_Reading]:
        """Doubted cards first, then those nearest the one that printed the first wrong figure."""
        draft = self._draft
        words = {word for row in draft.units for word in _WORD.findall(row.text.upper())}
        doubted = {each.position.card.serial for each in result.diagnostics if each.position}
        printer = next((each.card.serial for each in comparison.differences if each.card), 0)
        numbered = sorted(
            enumerate(draft.rows, 1),
            key=lambda each: (not (each[0] in doubted or each[1].doubts), abs(each[0] - printer)),
        )
        rows = [row for _, row in numbered if row in draft.units or row.kind is Kind.DATA]
        return [each for row in (*rows, *self._data) for each in self._readings_of(row, words)]

    def _readings_of(self, row: Row, words: set[str]) -> Iterator[_Reading]:
        """Those that make a number, or a word that the deck has."""
        form, first, last = self._draft.form, 0, len(row.text)
        if isinstance(form, FixedForm) and row.kind is not Kind.DATA:
            first, last = form.mark_column * (row.kind is Kind.CONTINUATION), min(last, LAST_COLUMN)
        for at in range(first, last):
            glyph = row.text[at]
            others = lookalikes(glyph.upper()[0]) + lookalikes(glyph) + _SIGNS.get(glyph, "")
            others += "".join(filter(str.isdigit, worn_lookalikes(glyph))) * glyph.isdigit()
            for other in dict.fromkeys(others.upper().replace(glyph.upper(), "")):
                reading = _Reading(row, at, other.lower() if glyph.islower() else other)
                made = (each for each in _WORD.finditer(reading.text.upper()) if each.end() > at)
                word = next((each[0] for each in made if each.start() <= at), "")
                is_sign = other in ".,+-*/" and glyph in ".,+-*/="
                is_number = _NUMBER.fullmatch(word) or (glyph + other).isdigit()
                if is_sign or is_number or word in words:
                    yield reading

    def _doubts(
        self,
        fitting: Sequence[tuple[_Reading, ...]],
        nearest: Sequence[tuple[_Reading, ...]],
        missed: int,
        result: RunResult,
    ) -> list[Diagnostic]:
        if not fitting:
            message = f"with this reading, only {missed} of the printout's figures would differ"
        elif len(fitting) > 1:
            message = (
                f"this is one of {len(fitting)} readings that fit the printout, so none is made"
            )
        elif self._unfinished:
            message = "this reading fits the printout, but so may one that was not tried"
        else:
            message = "this reading alone fits the printout; the data file is left as it is"
        doubts = [
            Diagnostic("warning", message, self._position(reading), f"read {reading}")
            for trial in (fitting or nearest)[:_MOST_NAMED]
            for reading in trial
        ]
        if self._unfinished:
            message = "the time for trying readings against the printout ran out"
            doubts.append(Diagnostic("note", message, None, "allow more with --seconds"))
        elif not fitting:
            doubts.append(Diagnostic("note", "no look-alike reading fits the whole printout"))
        if result.status == Status.FAULT:
            doubts += [each for each in result.diagnostics if each.severity == "error"]
        return doubts

    def _position(self, reading: _Reading) -> Position:
        if reading.row in self._data:
            return Position(reading.row.origin, reading.at + 1)
        card = self._draft.deck().cards[self._draft.rows.index(reading.row)]
        return Position(card, reading.at + 1)
