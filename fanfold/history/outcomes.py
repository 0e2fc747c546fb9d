"""What a replay finds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from fanfold.comparison.outcomes import Counts, DiffResult
from fanfold.display import Displayed
from fanfold.history.checks import BASES, CheckedResult, NotRunError, Tally, checked
from fanfold.history.expressions import Array, ExpressionError, Lookup, evaluate
from fanfold.history.modern import held_to_modern_run
from fanfold.history.plots import Plot, Plotter
from fanfold.history.readings import Readings
from fanfold.jobs.deck import Deck
from fanfold.results import RunResult, Status
from originals.entries import Basis, Entry, Job, Program
from runtime.system import Arithmetic

Ran = Literal["original", "ours"]
Outcome = Literal["matched", "differs", "checked", "check fails", "run only", "failed", "not run"]


@dataclass(frozen=True)
class ReplayedEntry(Displayed):
    entry: Entry
    ran: Ran | None = None
    """None if there is only the listing, and its document was not found."""
    job: Job = "full"
    deck: Deck | None = field(default=None, repr=False)
    """The program that ran. Unless it has data cards, it was given `entry.data(job)`."""
    run: RunResult | None = field(default=None, repr=False)
    comparison: DiffResult | None = field(default=None, repr=False)
    """None if no printout survives."""
    checks: tuple[CheckedResult, ...] = ()
    readings: Mapping[str, Readings] = field(default_factory=dict, repr=False, compare=False)
    """The figures of this entry and of those that its manifest names."""
    further: Mapping[str, RunResult] = field(default_factory=dict, repr=False)
    """The runs for the document's other tables, by their files of data."""
    modern: RunResult | None = field(default=None, repr=False)
    """The listing's run under the dialect of a compiler whose printout the catalogue has."""

    @property
    def program(self) -> Program | None:
        return self.entry.listing if self.ran == "original" else self.entry.ours

    @property
    def outcome(self) -> Outcome:
        if self.run is None:
            return "not run"
        if not self.run.ok:
            return "failed"
        if self.comparison and not self.comparison.ok:
            return "differs"
        if any(check.verdict == "fails" for check in self.checks):
            return "check fails"
        if self.comparison:
            return "matched"
        return "checked" if any(check.holds for check in self.checks) else "run only"

    @property
    def misses(self) -> tuple[CheckedResult, ...]:
        """The known ones, which leave `outcome` and `status` as they are."""
        return tuple(check for check in self.checks if check.verdict == "misses")

    @property
    def waiting(self) -> int:
        """How many checks were left out, for want of the full job or of a further run."""
        checks = self.program.checks if self.program and self.run else ()
        return sum(
            check.data not in self.further if check.data else check.job == "full" != self.job
            for check in checks
        )

    @property
    def status(self) -> Status:
        if self.outcome in ("differs", "check fails"):
            return Status.FIGURES_DIFFER
        return self.run.status if self.run else Status.DONE

    def plots(self) -> tuple[Plot, ...]:
        """The curves and fields of the manifest. Empty unless the run came to its end."""
        if not (self.program and self.run and self.run.ok):
            return ()
        return tuple(
            Plotter(self.lookup(plan.data), self.lookup(plan.data, historical=True)).plot(plan)
            for plan in self.program.plots
            if plan.data is None or plan.data in self.further
        )

    def computed(self, name: str) -> Array:
        """The figures of a group in the manifest's patterns, or of one of its named values."""
        return self.lookup(None)(name)

    def lookup(self, data: str | None, *, historical: bool = False) -> Lookup:
        """For the entry's own job, or for the further run on `data`."""
        values = dict(self.program.values if self.program else ())

        def figures(name: str) -> Array:
            if name in values:
                # Taken out meanwhile, so that a value which names itself is not followed for ever.
                expression = values.pop(name)
                try:
                    return evaluate(expression, figures, self.lookup(data) if historical else None)
                finally:
                    values[name] = expression
            entry, _, group = name.rpartition(".")
            if entry and entry not in self.readings:
                raise NotRunError(f"it needs a run of {entry} too")
            if data and not self.further[data].ok:
                raise ExpressionError(f"the run on {data} did not come to its end")
            readings = self.readings[entry or data or self.entry.name]
            return readings.historical(group) if historical else readings.computed(group)

        return figures


def readings_of(replayed: ReplayedEntry) -> Readings:
    return Readings(
        replayed.run.output if replayed.run else "",
        replayed.program.patterns if replayed.program else (),
        replayed.comparison.figures if replayed.comparison else (),
    )


def with_checks(replayed: ReplayedEntry, readings: Mapping[str, Readings]) -> ReplayedEntry:
    if not (replayed.program and replayed.run and replayed.run.ok):
        return replace(replayed, readings=readings)
    patterns = replayed.program.patterns
    further = {data: Readings(run.output, patterns) for data, run in replayed.further.items()}
    replayed = replace(replayed, readings={**readings, **further})
    return replace(replayed, checks=tuple(_checks(replayed)))


def _checks(replayed: ReplayedEntry) -> Iterator[CheckedResult]:
    for check in replayed.program.checks if replayed.program else ():
        if check.job in (None, replayed.job) and check.data in (None, *replayed.further):
            yield checked(check, replayed.lookup(check.data))
    if replayed.modern:
        yield held_to_modern_run(replayed.entry, replayed.job, replayed.modern)


@dataclass(frozen=True)
class ReplayResult(Displayed):
    entries: tuple[ReplayedEntry, ...]
    arithmetic: Arithmetic
    documents: Path | None
    """The folder that was searched for the documents."""
    warnings: tuple[str, ...] = ()
    """Each names a document that was wanted and is missing, or lacks a listing."""
    document_differs: bool = False
    """Whether the folder that the caller named holds a scan that lacks a wanted listing."""

    @property
    def counts(self) -> Counts:
        comparisons = (each.comparison for each in self.entries if each.comparison)
        return Counts.of(figure for comparison in comparisons for figure in comparison.figures)

    @property
    def tallies(self) -> dict[Basis, Tally]:
        """Of the checks, by what they hold the runs to."""
        checks = [check for each in self.entries for check in each.checks]
        by_basis = {basis: [each for each in checks if each.against == basis] for basis in BASES}
        return {basis: Tally.of(each) for basis, each in by_basis.items() if each}

    @property
    def fitted(self) -> dict[str, tuple[str, ...]]:
        """By entry, the choices that were fitted to the printouts. The counts rest on them."""
        entries = (each.entry for each in self.entries if each.run)
        return {entry.name: entry.fitted for entry in entries if entry.fitted}

    @property
    def status(self) -> Status:
        least = Status.FIGURES_DIFFER if self.document_differs else Status.DONE
        return max([least, *(each.status for each in self.entries)])

    @property
    def ok(self) -> bool:
        return self.status == Status.DONE
