"""What a run comes to beside a printout: an exercise's, the user's own, or the catalogue's."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from fanfold.classroom.exhibit.figures import FigureTable
from fanfold.classroom.exhibit.paper import marks_of
from fanfold.classroom.workbench.orders import Event, File, Order
from fanfold.comparison.comparing import diff, has_numpy
from fanfold.comparison.outcomes import ChangedLines, DiffResult
from fanfold.comparison.page import has_figures
from fanfold.comparison.printout import Printout
from fanfold.history.entries import catalogue
from fanfold.jobs.messages import counted
from fanfold.results import RunResult, UsageError

Grade = Literal["same", "near", "apart"]


class Verdict(NamedTuple):
    name: str
    grade: Grade
    words: str
    table: FigureTable | None = None
    changes: Sequence[ChangedLines] = ()
    problem: bool = False
    """Whether the two could not be compared."""


def findings(order: Order, run: RunResult) -> Iterator[Event]:
    """A printout that was given takes the place of the catalogue's."""
    try:
        if order.printout:
            yield from _against(order.printout, run)
        elif order.entry and run.ok:
            yield from _of_entry(order.entry, order, run)
    except UsageError as error:
        yield Event("verdict", Verdict("", "apart", f"Not compared: {error}.", problem=True))


def _against(given: File, run: RunResult) -> Iterator[Event]:
    name, printout = given.name, Printout.from_text(given.text, given.name)
    lines = () if printout.is_table else diff(run, printout, text=True).changes or ()
    changes = [
        each for each in lines if any(text.strip() for _, text in each.printed + each.computed)
    ]
    figures = None
    if (changes or printout.is_table) and has_figures(printout):
        figures = diff(run, printout)
        yield Event("marks", marks_of(run.output, figures))
    grade, words = _graded(name, changes, figures)
    if not run.ok and grade != "apart":
        grade, words = "apart", f"✗ The job printed what {name} has, but did not run to its end."
    table = FigureTable.of(figures) if figures else None
    verdict = Verdict(name, grade, words, table, changes)
    yield Event("verdict", verdict)
    yield Event("comparison", verdict)


def _graded(
    name: str, changes: Sequence[ChangedLines], figures: DiffResult | None
) -> tuple[Grade, str]:
    unlike = f"✗ The output does not match {name}"
    if figures is None:
        if changes:
            return "apart", f"{unlike}: the text differs in {counted(len(changes), 'place')}."
        return "same", f"✓ The output matches {name}."
    count = counted(figures.counts.figures, "figure")
    if not figures.ok:
        return "apart", f"{unlike}: {len(figures.differences):,} of {count} wrong or missing."
    if figures.uncompared:
        rest = f"the output has {counted(figures.uncompared, 'figure')} more"
    else:
        rest = "the wording or the layout is not the same" if changes else "it has no text"
    return "near", f"≈ The figures of {name} are there ({count}), but {rest}."


def _of_entry(name: str, order: Order, run: RunResult) -> Iterator[Event]:
    """The historical figures, checks and plots, for a deck that began as an entry's."""
    (entry,) = catalogue(name)
    comparison = diff(run, entry.printout) if entry.printout else None
    if comparison:
        yield Event("marks", marks_of(run.output, comparison))
    table = FigureTable.of(comparison) if comparison else None
    if not has_numpy():
        yield Event("figures", (entry, table, None, order.arithmetic))
        return
    from fanfold.classroom.exhibit.exhibits import Charts
    from fanfold.history.outcomes import ReplayedEntry, readings_of, with_checks

    ran = ReplayedEntry(
        entry,
        "original" if order.original else "ours",
        "short" if entry.has_short_job else "full",
        run=run,
        comparison=comparison,
    )
    ran = with_checks(ran, {entry.name: readings_of(ran)})
    yield Event("figures", (entry, table, ran.checks, order.arithmetic))
    yield Event("plots", Charts.of(ran))
