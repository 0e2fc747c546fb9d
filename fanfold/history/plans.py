"""Which program runs for each entry, and on what: the runs that make up a replay."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fanfold.comparison.comparing import diff
from fanfold.comparison.outcomes import DiffResult
from fanfold.comparison.printout import Printout
from fanfold.history.entries import catalogue, catalogue_faults
from fanfold.history.expressions import ExpressionError, entries_named
from fanfold.history.outcomes import ReplayedEntry
from fanfold.jobs import api
from fanfold.jobs.deck import Deck
from fanfold.jobs.execution import Engine
from fanfold.results import RunResult, Status, UsageError
from originals.emendations import RestoredCard, deck_text, restore_cards
from originals.entries import Entry, Job, Listing, Program
from originals.shelf import Shelf
from runtime.system import Arithmetic


@dataclass(frozen=True)
class Task:
    """One run. With neither `data` nor `dialect`, it is the entry's own job."""

    entry: Entry
    deck: Deck
    input: str
    arithmetic: Arithmetic
    data: str | None = None
    """The file from which a further run has its data."""
    dialect: str | None = None
    """That of a compiler whose printout the run is held to."""

    def run(self, engine: Engine) -> "Finished":
        entry = self.entry
        run = api.run(
            self.deck,
            language=entry.language,
            dialect=self.dialect,
            engine=engine,
            arithmetic=self.arithmetic,
            input=self.input,
            carriage="keep" if self.dialect else "render",
            files=None,
        )
        if run.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        if entry.printout is None or self.data or self.dialect:
            return Finished(self, run)
        name = f"{entry.name}/{entry.printout.name}"
        return Finished(self, run, diff(run, replace(Printout.read(entry.printout), name=name)))


class Finished(NamedTuple):
    task: Task
    run: RunResult
    comparison: DiffResult | None = None


@dataclass(frozen=True)
class Plan:
    entry: Entry
    program: Program
    job: Job
    cards: Sequence[RestoredCard] = ()
    """Those of the listing, if it is the program."""

    def task(self, arithmetic: Arithmetic, data: str | None = None) -> Task:
        folder, file = self.entry.folder, self.program.file
        given = (folder / data).read_text("utf-8") if data else self.entry.data(self.job)
        text = deck_text(self.cards, given) if self.cards else (folder / file).read_text("utf-8")
        deck = Deck.from_text(text, f"{self.entry.name}/{file}")
        return Task(self.entry, deck, given, arithmetic, data)

    def further_tasks(self, arithmetic: Arithmetic, *, tables: bool) -> Iterator[Task]:
        program = self.program
        # What a period compiler printed says nothing of another arithmetic.
        if isinstance(program, Listing) and program.modern and arithmetic == "period":
            yield replace(self.task(arithmetic), dialect=program.modern.dialect)
        files = [check.data for check in program.checks] + [plot.data for plot in program.plots]
        for data in dict.fromkeys(filter(None, files if tables else ())):
            yield self.task(arithmetic, data)

    def replayed(self, done: Sequence[Finished]) -> ReplayedEntry:
        (own,) = (each for each in done if not (each.task.data or each.task.dialect))
        return ReplayedEntry(
            self.entry,
            "original" if self.cards else "ours",
            self.job,
            own.task.deck,
            own.run,
            own.comparison,
            further={each.task.data: each.run for each in done if each.task.data},
            modern=next((each.run for each in done if each.task.dialect), None),
        )


def plans_for(entries: Sequence[Entry], shelf: Shelf | None, job: Job) -> dict[str, Plan]:
    """For those of the entries that can run, and for any others whose figures they need."""
    plans = {entry.name: plan for entry in entries if (plan := _plan(entry, shelf, job))}
    for name in {name for plan in plans.values() for name in _needs(plan)} - plans.keys():
        if plan := _plan(catalogue(name)[0], shelf, job):
            plans[name] = plan
    return plans


def tasks_for(
    plans: Sequence[Plan],
    judged: Sequence[Entry],
    arithmetics: Sequence[Arithmetic],
    *,
    tables: bool,
) -> list[Task]:
    """The later programs had larger machines and run longer, so they go first.

    The further runs go last, when the compile cache has their programs.
    """
    pairs = [(plan, each) for plan in reversed(plans) for each in arithmetics]
    tasks = [plan.task(arithmetic) for plan, arithmetic in pairs]
    for plan, arithmetic in pairs:
        if plan.entry in judged:
            tasks += plan.further_tasks(arithmetic, tables=tables)
    return tasks


def _plan(entry: Entry, shelf: Shelf | None, job: Job) -> Plan | None:
    job = job if entry.has_short_job else "full"
    if entry.listing and shelf and entry.name in shelf.scans:
        with catalogue_faults():
            return Plan(entry, entry.listing, job, restore_cards(entry, shelf.scans[entry.name]))
    return Plan(entry, entry.ours, job) if entry.ours else None


def _needs(plan: Plan) -> list[str]:
    expressions = [check.value for check in plan.program.checks]
    expressions += [expression for _, expression in plan.program.values]
    expressions += [curve.y for plot in plan.program.plots for curve in plot.curves]
    try:
        return [name for expression in expressions for name in entries_named(expression)]
    except ExpressionError as error:
        raise UsageError(f"the manifest of {plan.entry.name}: {error}") from error
