"""`report`: the typed counterpart of the command."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from fanfold.classroom.exhibit.exhibits import Exhibit, Run
from fanfold.classroom.exhibit.pages import page
from fanfold.classroom.exhibit.twins import Hopper, run_twice
from fanfold.comparison.comparing import as_expected, diff
from fanfold.comparison.printout import Printout
from fanfold.display import Displayed
from fanfold.history.entries import catalogue
from fanfold.history.outcomes import ReplayedEntry, ReplayResult
from fanfold.history.replayer import Progress, replay_in
from fanfold.jobs import api
from fanfold.jobs.deck import Deck, PathName, Source, as_deck, files_of
from fanfold.jobs.execution import Engine
from fanfold.jobs.files import refuse_to_overwrite, write_whole
from fanfold.results import RunResult, Status, UsageError
from ir.diagnostics import Diagnostic
from languages import LanguageName
from languages.reading.files import split_cards
from originals.entries import entry_names
from runtime.cards import Card


@dataclass(frozen=True)
class ReportResult(Displayed):
    status: Status
    """That of the runs in period arithmetic. There is a page whatever it is."""
    html: str = field(repr=False)
    diagnostics: tuple[Diagnostic, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return self.status == Status.DONE


def report(
    subject: Source = (),
    output: PathName | None = None,
    *,
    documents: PathName | None = None,
    ours: bool = False,
    full: bool = False,
    jobs: int = 1,
    engine: Engine = "auto",
    language: LanguageName | None = None,
    dialect: str | None = None,
    encoding: str | None = None,
    data: PathName | None = None,
    input: str | BinaryIO = "",
    expect: PathName | Printout | None = None,
    units: Mapping[int, PathName] | None = None,
    files: PathName | None = None,
    max_steps: int | None = None,
    on_progress: Progress | None = None,
) -> ReportResult:
    """Make one self-contained HTML page, and write it to `output` if that is given.

    `subject` is a deck, as for `run`; or names in the catalogue; or nothing, for all of it. Each
    program runs twice, in period and in IEEE arithmetic. `documents`, `ours`, `full`, `jobs` and
    `on_progress` are for the catalogue, as in `replay`. The rest are for a deck, as in `run`, and
    `expect` is its historical printout. Without `max_steps`, steps and output have a budget.
    """
    if output is not None:
        _refuse_output(Path(output), [*files_of(subject), data, expect, *(units or {}).values()])
    names = _catalogue_names(subject)
    if names is None:
        if documents is not None or ours or full:
            raise UsageError("--documents, --ours and --full go with names in the catalogue")
        deck = as_deck(subject, encoding)
        expected = None if expect is None else as_expected(expect, encoding=encoding)
        run = partial(
            api.run, deck, language=language, dialect=dialect, engine=engine, encoding=encoding
        )
        hopper = Hopper(data, input, encoding)
        results = run_twice(run, hopper, units or {}, files, max_steps)
        result = _of_deck(deck, hopper.read, results, expected)
        if data is not None and result.ok and not hopper.read:
            result = replace(result, warnings=(f"the program read nothing from {data}",))
    elif any((language, dialect, encoding, data, expect, units, files, max_steps is not None)):
        flags = (
            "--language, --dialect, --encoding, --data, --expect, --unit, --files and --max-steps"
        )
        raise UsageError(f"{flags} go with a deck")
    else:
        result = _of_catalogue(
            *replay_in(("period", "ieee"), names, documents, ours, engine, full, jobs, on_progress)
        )
    if output is not None:
        write_whole(output, result.html)
    return result


def _refuse_output(output: Path, inputs: Iterable[object]) -> None:
    """Before the runs, which may be long."""
    if output.is_dir() or not output.parent.is_dir():
        reason = "it is a folder" if output.is_dir() else f"there is no folder {output.parent}"
        raise UsageError(f"cannot write {output}: {reason}")
    refuse_to_overwrite(output, (each for each in inputs if isinstance(each, str | os.PathLike)))


def _catalogue_names(subject: Source) -> list[str] | None:
    """None if the subject is a deck. A file wins over an entry of the same name."""
    if isinstance(subject, Deck):
        return None
    given = files_of(subject)
    names = [
        each
        for each in given
        if isinstance(each, str)
        and not Path(each).is_file()
        and (each.lower() in entry_names() or each.replace("-", "").isalnum())
    ]
    if names and len(names) < len(given):
        catalogue(names)
        raise UsageError("give either the files of one deck, or names in the catalogue")
    return names if len(names) == len(given) else None


def _of_deck(
    deck: Deck, data: Sequence[Card], results: Sequence[RunResult], expected: Printout | None
) -> ReportResult:
    period, *ieee = (
        Run(
            each,
            diff(each, expected) if expected and each.status != Status.DOES_NOT_COMPILE else None,
        )
        for each in results
    )
    name = Path(deck.cards[0].file).name if deck.cards else "deck"
    exhibit = Exhibit(name, deck, data, period, ieee[0] if ieee else None)
    html = page("report.html", ["report.js"], exhibits=[exhibit], period=None).html
    status = period.result.status or (period.comparison or period.result).status
    return ReportResult(status, html, period.result.diagnostics)


def _of_catalogue(period: ReplayResult, ieee: ReplayResult) -> ReportResult:
    beside = {each.entry.name: each for each in ieee.entries}
    exhibits = [_exhibit(each, beside[each.entry.name]) for each in period.entries if each.run]
    indexed = period if len(period.entries) > 1 else None
    html = page("report.html", ["report.js"], exhibits=exhibits, period=indexed, ieee=ieee).html
    failed = (each.run for each in period.entries if each.run and not each.run.ok)
    diagnostics = tuple(diagnostic for run in failed for diagnostic in run.diagnostics)
    return ReportResult(period.status, html, diagnostics, period.warnings)


def _exhibit(period: ReplayedEntry, ieee: ReplayedEntry) -> Exhibit:
    assert period.deck and period.run and ieee.run
    data = split_cards(period.entry.data(period.job), "input")
    runs = Run(period.run, period.comparison), Run(ieee.run, ieee.comparison)
    return Exhibit(period.entry.name, period.deck, data, *runs, period)
