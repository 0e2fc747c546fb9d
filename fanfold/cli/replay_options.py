"""The options and the progress bar that `replay` and `report` share."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

_NAMES_SHOWN = 3


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


documents = click.option(
    "--documents", metavar="DIR", help="The folder that holds the scanned documents."
)
ours = click.option(
    "--ours", is_flag=True, help="Run our own programs, even if the listings are at hand."
)
full = click.option("--full", is_flag=True, help="Run the whole of a job that has a short form.")
jobs = click.option(
    "-j",
    "--jobs",
    metavar="N",
    type=click.IntRange(min=1),
    default=_cores,
    help="Run this many of the catalogue's programs at once.  [default: one for each core]",
)


@contextmanager
def progress_shown() -> Iterator[Callable[[Sequence[str], int], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(20),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}"),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as display:
        task = display.add_task("", total=None)

        def show(waiting: Sequence[str], total: int) -> None:
            names = ", ".join(list(dict.fromkeys(waiting))[:_NAMES_SHOWN])
            display.update(task, description=names, completed=total - len(waiting), total=total)

        yield show
