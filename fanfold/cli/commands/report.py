"""`fanfold report`."""

import sys
from typing import Any

import click

from fanfold.classroom.exhibit.reporting import report
from fanfold.classroom.exhibit.twins import MOST_STEPS
from fanfold.cli import options
from fanfold.cli import replay_options as replaying
from fanfold.cli.console import show_diagnostic
from fanfold.jobs.messages import printable
from fanfold.results import Status

_EXAMPLES = """\b
Examples:
  fanfold report ladle -o ladle.html
  fanfold report mine.f --data cards.txt --expect printout.txt -o mine.html
  fanfold report -o catalogue.html
"""


@click.command("report", epilog=_EXAMPLES)
@click.argument("subject", metavar="[NAME...|FILE...]", nargs=-1)
@click.option(
    "-o", "--output", metavar="OUT.html", help="[default: standard output, if redirected]"
)
@replaying.documents
@replaying.ours
@replaying.full
@replaying.jobs
@click.option("--data", metavar="FILE", help="Data cards, if the deck has none of its own.")
@click.option("--expect", metavar="PRINTOUT", help="The deck's historical printout.")
@options.units
@click.option("--files", metavar="DIR", help="The folder in which a Pascal program may open files.")
@click.option(
    "--max-steps",
    metavar="N",
    type=click.IntRange(min=0),
    help=f"Stop the deck after N turns of loops, calls and returns.  [default: {MOST_STEPS:,}]",
)
@options.compiler
@options.encoding
@options.engine
def command(subject: tuple[str, ...], output: str | None, **choices: Any) -> Status:
    """Show a job from punched card to printout, in one HTML file.

    The subject is a deck, or names in the catalogue, or else the whole catalogue. Each program
    runs twice: in its machine's arithmetic, and in IEEE arithmetic. The file is written even if
    the deck fails; the exit status is that of the first run.
    """
    if output is None and sys.stdout.isatty():
        raise click.UsageError("name the file to write, as in -o report.html")
    # Nobody would see the prompts, so a keyboard is not waited for.
    piped = sys.stdin.buffer if sys.stdin and not sys.stdin.isatty() else ""
    with replaying.progress_shown() as on_progress:
        result = report(subject, output, input=piped, on_progress=on_progress, **choices)
    for warning in result.warnings:
        click.echo(f"fanfold: warning: {printable(warning)}", err=True)
    for diagnostic in result.diagnostics:
        show_diagnostic(diagnostic)
    if output is None:
        click.echo(result.html.encode("utf-8", "replace"), nl=False)
    return result.status
