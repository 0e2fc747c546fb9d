"""`fanfold run`."""

import sys
from typing import Any

import click

from fanfold.cli import diff_options, options
from fanfold.cli.connections import run_connected
from fanfold.jobs import api
from fanfold.jobs.deck import SourceFile
from fanfold.results import RunResult, Status

_EXAMPLES = """\b
Examples:
  fanfold run furnace.mad
  fanfold run main.f subs.f --data cards.txt --unit 9=table.dat
  fanfold run slab.pas --printer slab.lst
  fanfold run ladle.mad --arithmetic ieee --expect printout.txt
  fanfold run loop.f --trace --watch SUM --max-steps 100
"""


@click.command("run", epilog=_EXAMPLES)
@options.decks
@options.compiler
@options.library
@options.engine
@options.arithmetic
@options.devices
@click.option("--strict", is_flag=True, help="Warn of unset storage and of stray subscripts.")
@click.option("--trace", is_flag=True, help="Show each card on standard error as it is executed.")
@click.option("--watch", metavar="NAME", multiple=True, help="Show a variable's every change.")
@click.option("--expect", metavar="PRINTOUT", help="Compare the output with this, as `diff` does.")
@diff_options.tolerance
@diff_options.text
@diff_options.show_all
def command(
    paths: list[SourceFile],
    trace: bool,
    expect: str | None,
    tolerance: str | None,
    text: bool,
    limit: int | None,
    **choices: Any,
) -> Status:
    """Run a deck.

    Data come from the deck's own cards, else from --data, else from standard input. Printer, punch
    and terminal go to standard output. The report of --expect goes to standard error, and names
    the card that printed each differing figure.
    """
    if expect is None:
        if tolerance is not None or text or limit is None:
            raise click.UsageError("--tolerance, --text and --all go with --expect")
        return _run(paths, trace, choices).status
    # Imported here, since a plain run must not wait for numpy.
    from fanfold.cli.diff_text import format_diff
    from fanfold.comparison.comparing import as_expected, diff

    printout = as_expected(expect, tolerance=tolerance, text=text, encoding=choices["encoding"])
    result = _run(paths, trace, choices, expect)
    if result.status in (Status.DOES_NOT_COMPILE, Status.INTERRUPTED):
        return result.status
    comparison = diff(result, printout, tolerance=tolerance, text=text)
    click.echo(format_diff(comparison, limit), err=True)
    return comparison.status if result.ok else result.status


def _run(
    paths: list[SourceFile], trace: bool, choices: dict[str, Any], expect: str | None = None
) -> RunResult:
    def run(**connections: Any) -> RunResult:
        # Standard error is looked up only now, when it may have been joined to the paper.
        sink = sys.stderr if trace else None
        return api.run(paths, trace=sink, record=expect is not None, **connections)

    return run_connected(run, paths, [expect], **choices)
