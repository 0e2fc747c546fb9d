"""`fanfold transpile`."""

from typing import Any, get_args

import click

from fanfold.cli import options
from fanfold.cli.console import show_diagnostic
from fanfold.jobs import api
from fanfold.jobs.deck import SourceFile
from fanfold.jobs.execution import Style
from fanfold.jobs.files import refuse_to_overwrite, write_whole
from fanfold.results import Status

_EXAMPLES = """\b
Examples:
  fanfold transpile ladle.mad -o ladle.py && python ladle.py
  fanfold transpile solvers.f --arithmetic ieee -o solvers.py
"""


@click.command("transpile", epilog=_EXAMPLES)
@options.decks
@click.option("-o", "--output", metavar="OUT.py", default="-", help="[default: standard output]")
@options.compiler
@options.library
@options.arithmetic
@click.option(
    "--style",
    type=click.Choice(get_args(Style)),
    default="plain",
    show_default=True,
    help="A port that can be read and changed, or the machine's storage and jumps.",
)
@options.encoding
def command(paths: list[SourceFile], output: str, **choices: Any) -> Status:
    """Translate a deck into a Python module that a person can read.

    A program's module prints what `fanfold run` prints. That of a file of routines, under
    --arithmetic ieee, needs only NumPy and numba.
    """
    result = api.transpile(paths, **choices)
    for diagnostic in result.diagnostics:
        show_diagnostic(diagnostic)
    if result.ok and output != "-":
        refuse_to_overwrite(output, paths)
        write_whole(output, result.text)
    else:
        # Python reads a module as UTF-8, whatever the encoding of standard output.
        click.echo(result.text.encode(), nl=False)
    return result.status
