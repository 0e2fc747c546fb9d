"""`fanfold serve`."""

import contextlib
import signal
import webbrowser
from typing import Any

import click

from fanfold.classroom.workbench.orders import Limits
from fanfold.classroom.workbench.serving import USUAL_PORT, serve

_EXAMPLES = """\b
Examples:
  fanfold serve --open
  fanfold serve mine.f --port 8000 --time-limit 10
"""


@click.command("serve", epilog=_EXAMPLES, context_settings={"show_default": True})
@click.argument("files", metavar="[FILE...]", nargs=-1)
@click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    help=f"0 takes any free port.  [default: {USUAL_PORT}, if it is free]",
)
@click.option("--open", "browse", is_flag=True, help="Open the page in your browser.")
@click.option("--documents", metavar="DIR", help="The folder that holds the scanned documents.")
@click.option(
    "--time-limit", metavar="SECONDS", type=float, default=Limits.seconds, help="For each job."
)
@click.option("--memory-limit", metavar="MIB", default=Limits.memory, help="For each job.")
@click.option("--output-limit", metavar="CHARACTERS", default=Limits.output, help="For each job.")
def command(files: tuple[str, ...], browse: bool, **choices: Any) -> None:
    """Edit, run and step through decks in your browser.

    The workbench listens on this computer alone, and needs no network. Ctrl-C ends it.
    """
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt), serve(*files, **choices) as workbench:
        click.echo(f"The workbench is at {workbench.url} (Ctrl-C ends it)")
        if browse:
            webbrowser.open(workbench.url)
        workbench.wait()
