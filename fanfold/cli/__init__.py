"""The `fanfold` command. Each module of `fanfold.cli.commands` is the subcommand of its name."""

import importlib
import os
import pkgutil
import sys

import click

from fanfold.cli import commands
from fanfold.cli.console import run_command
from fanfold.installation import __version__

_EXAMPLES = """\b
Examples:
  fanfold run furnace.mad                     from deck to paper
  fanfold check scanned.f                     proof-read a deck
  fanfold run slab.pas --expect printout.txt  compare with the printout
  fanfold replay                              reproduce the historical figures

\b
Exit status: 0 done, 1 figures differ, 2 wrong usage,
3 the deck does not compile, 4 a run-time fault or a limit.
"""


class _Commands(click.Group):
    """Imports a subcommand only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"fanfold.cli.commands.{cmd_name}").command
        return command


@click.group(
    "fanfold",
    cls=_Commands,
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="fanfold")
def group() -> None:
    """Run MAD, FORTRAN IV and Pascal decks as their machines did."""


def main() -> None:
    # The script of `fanfold completion` asks in this way.
    if instruction := os.environ.get("_FANFOLD_COMPLETE"):
        from fanfold.cli.completion import complete

        sys.exit(complete(group, instruction))
    run_command(group, "fanfold")
