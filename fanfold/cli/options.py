"""Command-line options that several commands, and transpiled modules, share."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO, get_args

import click

from fanfold.cli.console import show_diagnostic, tell
from fanfold.cli.streams import standard_output, winding_up_on_sigterm
from fanfold.jobs.execution import Carriage, Engine
from fanfold.jobs.files import refuse_to_overwrite
from fanfold.results import UsageError
from languages import LanguageName
from runtime.system import Arithmetic

_STANDARD_INPUT = "/dev/stdin"

decks = click.argument(
    "paths",
    metavar="FILE...",
    nargs=-1,
    required=True,
    callback=lambda _, __, paths: tuple(_STANDARD_INPUT if p == "-" else p for p in paths),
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
        if path == "-" or Path(path).is_dir() or not Path(path).parent.is_dir():
            raise click.BadParameter(f"{path} does not name a file in a folder that exists")
    return {int(number): path for number, _equals, path in pairs}


units = click.option(
    "--unit",
    "units",
    metavar="N=FILE",
    multiple=True,
    callback=_unit_bindings,
    help="Bind a unit or tape to a host file. May be repeated.",
)
_DEVICE_OPTIONS = (
    click.option("--data", metavar="FILE", help="Data cards, if the deck has none of its own."),
    click.option("--printer", metavar="FILE", help="Send the line printer's output here."),
    click.option("--punch", metavar="FILE", help="Send punched cards here."),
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
        help="The folder in which a Pascal program may open files.  [default: the working folder]",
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
    """Add the options that `connected` takes."""
    for option in reversed(_DEVICE_OPTIONS):
        command = option(command)
    return command


@contextmanager
def connected(printer: str | None, punch: str | None, **others: Any) -> Iterator[dict[str, Any]]:
    """The device options as fields of `Setup`, with the standard streams connected."""
    given = click.get_current_context().params
    sources, bound = given.get("paths", ()), others["units"].values()
    inputs = (*sources, *bound, given.get("data"), given.get("expect"))
    for path in bound:
        refuse_to_overwrite(path, sources)
    # A file that was redirected to `-` would be read a second time, as data.
    no_input = not sys.stdin or (_STANDARD_INPUT in sources and not sys.stdin.isatty())
    with winding_up_on_sigterm(), standard_output() as output, ExitStack() as files:
        opened: dict[str, TextIO] = {}

        def stream(path: str | None) -> TextIO | None:
            if path is None or path == "-":
                return None
            refuse_to_overwrite(path, inputs)
            if os.path.realpath(path) not in opened:
                opened[os.path.realpath(path)] = files.enter_context(_opened(path))
            return opened[os.path.realpath(path)]

        yield others | {
            "data": None if others["data"] == "-" else others["data"],
            "printer": stream(printer),
            "punch": stream(punch),
            "input": "" if no_input else sys.stdin.buffer,
            "output": output,
            "on_diagnostic": show_diagnostic,
        }


def announce_compiling(region: str) -> None:
    if sys.stderr.isatty():
        tell(f"fanfold: compiling {region}")


@contextmanager
def _opened(path: str) -> Iterator[TextIO]:
    try:
        stream = Path(path).open("w", encoding="utf-8", errors="replace", newline="")  # noqa: SIM115
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from error
    try:
        yield stream
    finally:
        # The run flushed the file as it ended, and has reported any failure.
        with suppress(OSError):
            stream.close()
