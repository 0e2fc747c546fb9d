"""Command-line options that several commands, and transpiled modules, share."""

import sys
from pathlib import Path
from typing import Any, get_args

import click

from fanfold.jobs.deck import SourceFile
from fanfold.jobs.execution import ROLES, Carriage, Engine
from languages import LanguageName
from runtime.system import Arithmetic


def _sources(_: click.Context, __: click.Parameter, paths: tuple[str, ...]) -> list[SourceFile]:
    if "-" in paths and not sys.stdin:
        raise click.BadParameter("standard input is closed")
    return [sys.stdin.buffer if path == "-" else path for path in paths]


decks = click.argument("paths", metavar="FILE...", nargs=-1, required=True, callback=_sources)
deck_or_entry = click.argument(
    "paths", metavar="FILE...|NAME", nargs=-1, required=True, callback=_sources
)
_language = click.option(
    "--language",
    type=click.Choice(get_args(LanguageName), case_sensitive=False),
    help="Override what the control cards, the content or the extension say.",
)
_dialect = click.option(
    "--dialect", metavar="NAME", help="Which compiler to follow. `fanfold dialects` lists them."
)


def compiler(command: Any) -> Any:
    """Add --language and --dialect."""
    return _language(_dialect(command))


encoding = click.option(
    "--encoding", metavar="NAME", help="The files' text encoding, where it cannot be told."
)
library = click.option(
    "--library",
    metavar="DIR",
    multiple=True,
    help="Take routines that the deck lacks from this folder of source. May be repeated.",
)
arithmetic = click.option(
    "--arithmetic",
    type=click.Choice(get_args(Arithmetic)),
    default="period",
    show_default=True,
    help="The machine's own arithmetic, or what a modern compiler would compute.",
)
engine = click.option(
    "--engine",
    type=click.Choice(get_args(Engine)),
    default="auto",
    show_default=True,
    help="All print the same. auto starts at once and compiles what is hot.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")


def _unit_bindings(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[int, str]:
    pairs = [binding.partition("=") for binding in given]
    for number, _equals, path in pairs:
        if not (number.isascii() and number.isdigit() and len(number) < 10 and path):
            raise click.BadParameter("give a unit number and a file, as in 9=table.dat")
        # A unit's file is written as the job ends, which would be late to learn that it cannot be.
        is_unfit = path == "-" or Path(path).is_dir() or not Path(path).parent.is_dir()
        if is_unfit and path not in ROLES:
            raise click.BadParameter(f"{path} does not name a file in a folder that exists")
    return {int(number): path for number, _equals, path in pairs}


units = click.option(
    "--unit",
    "units",
    metavar="N=FILE",
    multiple=True,
    callback=_unit_bindings,
    help="Bind a unit or tape to a host file, or to reader, printer or punch. May be repeated.",
)
_DEVICE_OPTIONS = (
    click.option("--data", metavar="FILE", help="Data cards, if the deck has none of its own."),
    click.option("--printer", metavar="FILE", help="Send the line printer's output here."),
    click.option("--punch", metavar="FILE", help="Send punched cards here."),
    click.option("--plotter", metavar="FILE", help="Write the plotter's drawing here, as SVG."),
    click.option(
        "--carriage",
        type=click.Choice(get_args(Carriage)),
        default="render",
        show_default=True,
        help="Move the paper, or keep each record's control character.",
    ),
    units,
    click.option(
        "--files",
        metavar="DIR",
        type=click.Path(exists=True, file_okay=False),
        default=".",
        help="The folder in which a program may open files.  [default: the working folder]",
    ),
    click.option(
        "--clock",
        metavar="WHEN",
        type=click.DateTime(["%Y-%m-%d", "%Y-%m-%dT%H:%M", "%Y-%m-%dT%H:%M:%S"]),
        help="Fix the program's clock, as in 1977-06-01T09:30, so that runs can be compared.",
    ),
    click.option(
        "--max-steps",
        metavar="N",
        type=click.IntRange(min=0),
        help="Stop after N turns of loops, calls and returns.",
    ),
    encoding,
)


def devices(command: Any) -> Any:
    """Add the options that `run_connected` takes."""
    for option in reversed(_DEVICE_OPTIONS):
        command = option(command)
    return command
