"""`fanfold site`."""

import shlex
from typing import Any

import click

from fanfold.classroom.site.building import site
from fanfold.jobs.messages import counted, printable

_EXAMPLES = """\b
Examples:
  fanfold site -o public
  fanfold site week1/*.f -o public       week1/sum.out makes sum.f an exercise
  python -m http.server -d public        try it at http://localhost:8000/
"""


@click.command("site", epilog=_EXAMPLES)
@click.argument("files", metavar="[FILE...]", nargs=-1)
@click.option("-o", "--output", metavar="DIR", required=True, help="The folder to write.")
@click.option("--pyodide", metavar="DIR", help="The npm package, unpacked.  [default: fetch it]")
@click.option("--documents", metavar="DIR", help="Put in the original listings, from these scans.")
def command(files: tuple[str, ...], **choices: Any) -> None:
    """Write the workbench as static files, which run decks in the browser.

    Any web server can host them, and students install nothing. Your FILEs come first among the
    examples. Beside NAME.f, NAME.dat is its data, NAME.task says what to do, and NAME.out is the
    printout that makes it an exercise.
    """
    built = site(*files, **choices)
    folder = printable(str(built.folder))
    exercises = counted(len(built.exercises), "exercise")
    click.echo(f"Wrote {folder}: {built.size / 1e6:.1f} MB, with {exercises}.")
    if built.originals:
        listings = counted(len(built.originals), "original listing")
        click.echo(f"It holds {listings}, which belong to their authors.")
    click.echo(f"It needs a web server. To try it: python -m http.server -d {shlex.quote(folder)}")
