"""`fanfold run`."""

import sys
from pathlib import Path
from typing import Any

import click

from fanfold.cli import diff_options, options
from fanfold.cli.connections import run_connected
from fanfold.cli.console import tell
from fanfold.cli.entries import entry_job
from fanfold.jobs import api
from fanfold.jobs.deck import SourceFile
from fanfold.jobs.files import refuse_to_overwrite
from fanfold.results import RunResult, Status, UsageError

_EXAMPLES = """\b
Examples:
  fanfold run furnace.mad
  fanfold run ladle --pdf ladle.pdf
  fanfold run main.f subs.f --data cards.txt --unit 9=table.dat
  fanfold run slab.pas --printer slab.lst
  fanfold run ladle.mad --arithmetic ieee --expect printout.txt
  fanfold run loop.f --trace --watch SUM --max-steps 100
"""


@click.command("run", epilog=_EXAMPLES)
@options.deck_or_entry
@options.compiler
@options.library
@options.engine
@options.arithmetic
@options.devices
@click.option("--pdf", metavar="FILE", help="Write the printout as a PDF of fanfold paper as well.")
@click.option("--strict", is_flag=True, help="Warn of unset storage and of stray subscripts.")
@click.option("--trace", is_flag=True, help="Show each card on standard error as it is executed.")
@click.option("--watch", metavar="NAME", multiple=True, help="Show a variable's every change.")
@click.option("--expect", metavar="PRINTOUT", help="Compare the output with this, as `diff` does.")
@diff_options.tolerance
@diff_options.text
@diff_options.show_all
def command(
    paths: list[SourceFile],
    expect: str | None,
    tolerance: str | None,
    text: bool,
    limit: int | None,
    **choices: Any,
) -> Status:
    """Run a deck, or the entry of the catalogue that has that name.

    Data come from the deck's own cards, else from --data, else from standard input. Printer, punch
    and terminal go to standard output. The report of --expect goes to standard error, and names
    the card that printed each differing figure.
    """
    if expect is None:
        if tolerance is not None or text or limit is None:
            raise click.UsageError("--tolerance, --text and --all go with --expect")
        return _run(paths, None, **choices).status
    # Imported here, since a plain run must not wait for numpy.
    from fanfold.cli.diff_text import format_diff
    from fanfold.cli.pages import announce_page
    from fanfold.comparison.comparing import as_expected, diff
    from fanfold.comparison.printout import Printout

    given = Printout.read(expect, choices["encoding"], on_page=announce_page)
    printout = as_expected(given, tolerance=tolerance, text=text)
    result = _run(paths, expect, **choices)
    if result.status in (Status.DOES_NOT_COMPILE, Status.INTERRUPTED):
        return result.status
    comparison = diff(result, printout, tolerance=tolerance, text=text)
    click.echo(format_diff(comparison, limit), err=True)
    return comparison.status if result.ok else result.status


def _run(
    paths: list[SourceFile], expect: str | None, trace: bool, pdf: str | None, **choices: Any
) -> RunResult:
    if pdf is not None:
        if pdf == "-" or Path(pdf).is_dir() or not Path(pdf).parent.is_dir():
            raise UsageError(f"{pdf} does not name a file in a folder that exists")
        refuse_to_overwrite(pdf, [*paths, expect, choices["data"], *choices["units"].values()])
    if entry := entry_job(paths, choices["data"]):
        tell(f"fanfold: note: {entry.note}")

    def run(**connections: Any) -> RunResult:
        if entry:
            connections["language"] = connections["language"] or entry.language
            if choices["data"] is None:
                connections["input"] = entry.input
        # Standard error is looked up only now, when it may have been joined to the paper.
        sink = sys.stderr if trace else None
        record = expect is not None or pdf is not None
        return api.run(entry.deck if entry else paths, trace=sink, record=record, **connections)

    result = run_connected(run, paths, [expect], **choices)
    if pdf is not None and result.status != Status.DOES_NOT_COMPILE:
        _write_pdf(result, pdf)
    return result


def _write_pdf(result: RunResult, path: str) -> None:
    from fanfold.classroom.pdf import pdf

    if lacking := pdf(result, path).lacking:
        tell(f"fanfold: warning: the PDF's type lacks {lacking[:20]}, and prints ? for each")
