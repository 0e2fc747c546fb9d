"""`replay`: the typed counterpart of the command."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial

from fanfold.history.entries import catalogue, citation
from fanfold.history.outcomes import ReplayedEntry, ReplayResult, readings_of, with_checks
from fanfold.history.plans import Finished, Plan, Task, plans_for, tasks_for
from fanfold.history.restoring import find_documents
from fanfold.jobs.deck import PathName, require_choice
from fanfold.jobs.execution import Engine
from fanfold.results import Status, UsageError
from originals.entries import Entry
from originals.shelf import Shelf
from runtime.system import Arithmetic

Progress = Callable[[Sequence[str], int], None]


def replay(
    names: str | Sequence[str] = (),
    *,
    documents: PathName | None = None,
    ours: bool = False,
    engine: Engine = "auto",
    arithmetic: Arithmetic = "period",
    full: bool = False,
    tables: bool = False,
    jobs: int = 1,
    on_progress: Progress | None = None,
) -> ReplayResult:
    """Run the named entries, or all, against their historical figures and stated results.

    An original's listing runs if its document is in `documents`, else in FANFOLD_DOCUMENTS, else in
    the folder that `restore` remembered. Otherwise, or with `ours`, our own program runs. `tables`
    adds the further runs that a document's tables need. `full` does that too, and runs the whole of
    a job that has a short form. `on_progress` is given the names that have yet to finish, and how
    many runs there are in all.

    With `jobs` above 1 the programs run in new processes, which import the caller's main module.
    """
    require_choice("arithmetic", arithmetic, Arithmetic)
    choices = names, documents, ours, engine, full, jobs, on_progress
    return replay_in([arithmetic], *choices, tables=tables)[0]


def replay_in(
    arithmetics: Sequence[Arithmetic],
    names: str | Sequence[str],
    documents: PathName | None,
    ours: bool,
    engine: Engine,
    full: bool,
    jobs: int,
    on_progress: Progress | None,
    *,
    tables: bool = False,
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
    plans = plans_for(entries, shelf, "full" if full else "short")
    for entry in entries:
        if names and entry.name not in plans:
            raise UsageError(_needs_document(entry, shelf))
    tasks = tasks_for(list(plans.values()), entries, arithmetics, tables=tables or full)
    done = _run_all(tasks, engine, jobs, on_progress)
    lacking = dict.fromkeys(
        entry.document
        for entry in entries
        if shelf and entry.listing and entry.name not in shelf.scans
    )
    return [
        ReplayResult(
            _judged(entries, plans, [each for each in done if each.task.arithmetic == arithmetic]),
            arithmetic,
            shelf.folder if shelf else None,
            tuple(problems[document] for document in lacking),
            bool(shelf and documents is not None and shelf.different.intersection(lacking)),
        )
        for arithmetic in arithmetics
    ]


def _judged(
    entries: Sequence[Entry], plans: Mapping[str, Plan], done: Sequence[Finished]
) -> tuple[ReplayedEntry, ...]:
    replayed = {
        name: plan.replayed([each for each in done if each.task.entry.name == name])
        for name, plan in plans.items()
    }
    readings = {name: readings_of(each) for name, each in replayed.items()}
    return tuple(
        with_checks(replayed.get(entry.name, ReplayedEntry(entry)), readings) for entry in entries
    )


def _needs_document(entry: Entry, shelf: Shelf | None) -> str:
    reason = shelf.problems[entry.document] if shelf else f"it is in {citation(entry)}"
    return f"{entry.name} has only its original listing, which is not bundled; {reason}"


def _run_all(
    tasks: Sequence[Task], engine: Engine, jobs: int, on_progress: Progress | None
) -> list[Finished]:
    runner = partial(Task.run, engine=engine)
    workers = min(jobs, len(tasks))
    waiting = [task.entry.name for task in tasks]
    done: list[Finished] = []

    def report() -> None:
        if on_progress:
            on_progress(list(waiting), len(tasks))

    report()
    for each in _in_parallel(runner, tasks, workers) if workers > 1 else map(runner, tasks):
        done.append(each)
        waiting.remove(each.task.entry.name)
        report()
    return done


def _in_parallel(
    runner: Callable[[Task], Finished], tasks: Sequence[Task], workers: int
) -> Iterator[Finished]:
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
