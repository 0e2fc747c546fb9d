"""`replay`: the typed counterpart of the command."""

import multiprocessing
import os
import signal
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace
from functools import partial

from fanfold.comparison.comparing import diff
from fanfold.comparison.printout import Printout
from fanfold.history.entries import catalogue, catalogue_faults, citation
from fanfold.history.expressions import ExpressionError, entries_named
from fanfold.history.outcomes import ReplayedEntry, ReplayResult, readings_of, with_checks
from fanfold.history.restoring import find_documents
from fanfold.jobs import api
from fanfold.jobs.deck import Deck, PathName, require_choice
from fanfold.jobs.execution import Engine
from fanfold.results import Status, UsageError
from originals.documents import Shelf
from originals.emendations import deck_text, restore_cards
from originals.entries import Entry, Job
from runtime.system import Arithmetic

Progress = Callable[[Sequence[str], int], None]
_Task = tuple[ReplayedEntry, Arithmetic]


def replay(
    names: str | Sequence[str] = (),
    *,
    documents: PathName | None = None,
    ours: bool = False,
    engine: Engine = "auto",
    arithmetic: Arithmetic = "period",
    full: bool = False,
    jobs: int = 1,
    on_progress: Progress | None = None,
) -> ReplayResult:
    """Run the named entries, or all, against their historical figures and stated results.

    An original's listing runs if its document is in `documents`, else in FANFOLD_DOCUMENTS, else in
    the folder that `restore` remembered. Otherwise, or with `ours`, our own program runs. `full`
    runs the whole of a job that has a short form. `on_progress` is given the names that have yet
    to finish, and how many there are in all.

    With `jobs` above 1 the programs run in new processes, which import the caller's main module.
    """
    require_choice("arithmetic", arithmetic, Arithmetic)
    return replay_in([arithmetic], names, documents, ours, engine, full, jobs, on_progress)[0]


def replay_in(
    arithmetics: Sequence[Arithmetic],
    names: str | Sequence[str],
    documents: PathName | None,
    ours: bool,
    engine: Engine,
    full: bool,
    jobs: int,
    on_progress: Progress | None,
) -> list[ReplayResult]:
    """A replay in each arithmetic. They share the cores, so that none waits for another's end."""
    require_choice("engine", engine, Engine)
    if ours and documents is not None:
        raise UsageError("our own programs need no documents; ask for one or the other")
    entries = catalogue(names)
    shelf = None if ours else find_documents(documents)
    problems = shelf.problems if shelf else {}
    if shelf and documents is not None and not (shelf.scans or shelf.different):
        raise UsageError("; ".join(problems.values()))
    plans = _plans(entries, shelf, "full" if full else "short")
    for entry in entries:
        if names and plans[entry.name].deck is None:
            raise UsageError(_needs_document(entry, shelf))
    # The later programs had larger machines and run longer, so they go first.
    tasks = [(plan, each) for plan in reversed(plans.values()) if plan.deck for each in arithmetics]
    done = _run_all(tasks, engine, jobs, on_progress)
    wanted = dict.fromkeys(entry.document for entry in entries if entry.listing)
    return [
        ReplayResult(
            _judged(entries, plans | done[arithmetic]),
            arithmetic,
            shelf.folder if shelf else None,
            tuple(problems[document] for document in wanted if document in problems),
            bool(shelf and documents is not None and shelf.different.intersection(wanted)),
        )
        for arithmetic in arithmetics
    ]


def _judged(entries: Sequence[Entry], done: dict[str, ReplayedEntry]) -> tuple[ReplayedEntry, ...]:
    readings = {name: readings_of(each) for name, each in done.items()}
    return tuple(with_checks(done[entry.name], readings) for entry in entries)


def _needs_document(entry: Entry, shelf: Shelf | None) -> str:
    reason = shelf.problems[entry.document] if shelf else f"it is in {citation(entry)}"
    return f"{entry.name} has only its original listing, which is not bundled; {reason}"


def _plans(entries: Sequence[Entry], shelf: Shelf | None, job: Job) -> dict[str, ReplayedEntry]:
    """For the entries, and for any others whose figures they need."""
    plans = {entry.name: _plan(entry, shelf, job) for entry in entries}
    for name in {name for plan in plans.values() for name in _needs(plan)} - plans.keys():
        plans[name] = _plan(catalogue(name)[0], shelf, job)
    return plans


def _plan(entry: Entry, shelf: Shelf | None, job: Job) -> ReplayedEntry:
    job = job if entry.has_short_job else "full"
    if entry.listing and shelf and entry.document in shelf.scans:
        with catalogue_faults():
            text = deck_text(restore_cards(entry, shelf.scans[entry.document], job))
        deck = Deck.from_text(text, f"{entry.name}/{entry.listing.file}")
        return ReplayedEntry(entry, "original", job, deck)
    if entry.ours:
        text = (entry.folder / entry.ours.file).read_text("utf-8")
        deck = Deck.from_text(text, f"{entry.name}/{entry.ours.file}")
        return ReplayedEntry(entry, "ours", job, deck)
    return ReplayedEntry(entry)


def _needs(plan: ReplayedEntry) -> list[str]:
    if plan.program is None:
        return []
    expressions = [check.value for check in plan.program.checks]
    expressions += [curve.y for plot in plan.program.plots for curve in plot.curves]
    try:
        return [name for expression in expressions for name in entries_named(expression)]
    except ExpressionError as error:
        raise UsageError(f"the manifest of {plan.entry.name}: {error}") from error


def _run(task: _Task, engine: Engine) -> _Task:
    plan, arithmetic = task
    entry = plan.entry
    assert plan.deck
    run = api.run(
        plan.deck,
        language=entry.language,
        engine=engine,
        arithmetic=arithmetic,
        input=entry.data(plan.job),
        files=None,
    )
    if run.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    if entry.printout is None:
        return replace(plan, run=run), arithmetic
    printout = replace(Printout.read(entry.printout), name=f"{entry.name}/{entry.printout.name}")
    return replace(plan, run=run, comparison=diff(run, printout)), arithmetic


def _run_all(
    tasks: Sequence[_Task], engine: Engine, jobs: int, on_progress: Progress | None
) -> dict[Arithmetic, dict[str, ReplayedEntry]]:
    runner = partial(_run, engine=engine)
    workers = min(jobs, len(tasks))
    waiting = [plan.entry.name for plan, _ in tasks]
    done: dict[Arithmetic, dict[str, ReplayedEntry]] = defaultdict(dict)

    def report() -> None:
        if on_progress:
            on_progress(list(waiting), len(tasks))

    report()
    finished = _in_parallel(runner, tasks, workers) if workers > 1 else map(runner, tasks)
    for each, arithmetic in finished:
        done[arithmetic][each.entry.name] = each
        waiting.remove(each.entry.name)
        report()
    return done


def _in_parallel(
    runner: Callable[[_Task], _Task], tasks: Sequence[_Task], workers: int
) -> Iterator[_Task]:
    # Forking is not safe beside threads, and a progress display has one.
    context = multiprocessing.get_context("spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, context, initializer=_follow_parent) as pool:
        try:
            for future in as_completed([pool.submit(runner, task) for task in tasks]):
                yield future.result()
        except BaseException:
            # The pool would wait for every program to finish.
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    parent = multiprocessing.parent_process()
    assert parent

    def leave() -> None:
        parent.join()
        os._exit(Status.INTERRUPTED)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave, daemon=True).start()
