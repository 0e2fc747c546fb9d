"""`python -m bench [GROUP...]` prints the table of docs/speed.md."""

import platform
import sys
import tempfile
from pathlib import Path

import click

from bench import compilers, emulators, ports, scaling
from bench.measuring import Bench, Row, UnavailableError, WrongOutputError

_GROUPS = {
    "arithmetic": emulators.arithmetic,
    "casting": compilers.casting,
    "furnace": compilers.furnace,
    "targets": compilers.targeted,
    "branchy": compilers.branchy,
    "workloads": compilers.workloads,
    "routines": ports.routines,
    "programs": ports.programs,
    "growth": scaling.growth,
    "auto": scaling.automatic,
}


def _line(row: Row) -> str:
    target = row.target + ("" if row.met else ": MISSED")
    return "| " + " | ".join([*row[:5], f"{row.megabytes:.0f} MB", target]) + " |"


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(list(_GROUPS)))
@click.option("--repeats", default=3, show_default=True, help="Timed runs; the best counts.")
def main(groups: tuple[str, ...], repeats: int) -> None:
    """Measure fanfold beside its peers. Exits 1 if an output is wrong or a target is missed."""
    click.echo(f"Python {platform.python_version()} on {platform.machine()}\n")
    click.echo("| work | beside | fanfold | the other | ratio | peak memory | target |")
    click.echo("|---" * 7 + "|")
    well = True
    with tempfile.TemporaryDirectory() as folder:
        for name in groups or _GROUPS:
            try:
                for row in _GROUPS[name](Bench(Path(folder), repeats)):
                    click.echo(_line(row))
                    well &= row.met
            except UnavailableError as error:
                click.echo(f"{name} is left out: {error}", err=True)
            except WrongOutputError as error:
                click.echo(f"{name} failed: {error}", err=True)
                well = False
    sys.exit(0 if well else 1)


if __name__ == "__main__":
    main()
