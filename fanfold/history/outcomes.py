"""What a replay finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from fanfold.comparison.outcomes import Counts, DiffResult
from fanfold.display import Displayed
from fanfold.history.checks import CheckedResult, NotRunError, checked
from fanfold.history.expressions import Array
from fanfold.history.plots import Plot, Plotter
from fanfold.history.readings import Readings
from fanfold.jobs.deck import Deck
from fanfold.results import RunResult, Status
from originals.entries import Entry, Job, Program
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
        if any(check.holds is False for check in self.checks):
            return "check fails"
        if self.comparison:
            return "matched"
        return "checked" if any(check.holds for check in self.checks) else "run only"

    @property
    def status(self) -> Status:
        if self.outcome in ("differs", "check fails"):
            return Status.FIGURES_DIFFER
        return self.run.status if self.run else Status.DONE

    def plots(self) -> tuple[Plot, ...]:
        """The curves and fields of the manifest. Empty unless the run came to its end."""
        if not (self.program and self.run and self.run.ok):
            return ()
        plotter = Plotter(self.computed, self._historical)
        return tuple(map(plotter.plot, self.program.plots))

    def computed(self, name: str) -> Array:
        """The figures of a group in the manifest's patterns."""
        readings, group = self._group(name)
        return readings.computed(group)

    def _historical(self, name: str) -> Array:
        readings, group = self._group(name)
        return readings.historical(group)

    def _group(self, name: str) -> tuple[Readings, str]:
        entry, _, group = name.rpartition(".")
        if entry and entry not in self.readings:
            raise NotRunError(f"it needs a run of {entry} too")
        return self.readings[entry or self.entry.name], group


def readings_of(replayed: ReplayedEntry) -> Readings:
    return Readings(
        replayed.run.output if replayed.run else "",
        replayed.program.patterns if replayed.program else (),
        replayed.comparison.figures if replayed.comparison else (),
    )


def with_checks(replayed: ReplayedEntry, readings: Mapping[str, Readings]) -> ReplayedEntry:
    replayed = replace(replayed, readings=readings)
    if not (replayed.program and replayed.run and replayed.run.ok):
        return replayed
    checks = [check for check in replayed.program.checks if check.job in (None, replayed.job)]
    return replace(replayed, checks=tuple(checked(check, replayed.computed) for check in checks))


@dataclass(frozen=True)
class ReplayResult(Displayed):
    entries: tuple[ReplayedEntry, ...]
    arithmetic: Arithmetic
    documents: Path | None
    """The folder that was searched for the documents."""
    warnings: tuple[str, ...] = ()
    """Each names a document that was wanted and is missing or different."""
    document_differs: bool = False
    """Whether the folder that the caller named holds only a different scan of one."""

    @property
    def counts(self) -> Counts:
        comparisons = (each.comparison for each in self.entries if each.comparison)
        return Counts.of(figure for comparison in comparisons for figure in comparison.figures)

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
