"""`fanfold list`."""

import json
import textwrap
from typing import Any

import click

from fanfold.cli import options
from fanfold.cli.tables import format_table
from fanfold.comparison.printout import Printout
from fanfold.history.entries import YEAR_KEY, catalogue, citation, entry_as_json, year_shown
from fanfold.jobs.messages import counted
from languages import LANGUAGES
from originals.entries import Entry

_EXAMPLES = """\b
Examples:
  fanfold list
  fanfold list ladle
"""
_HEADINGS = ("program", "year", "language", "grade", "bundled", ">figures", "title")
_KEY = """\
The original listings are not bundled: `fanfold restore DIR` makes them from your scans.
"ours" is our own program for the problem. A companion is ours, for a system that had no listing."""


@click.command("list", epilog=_EXAMPLES)
@click.argument("names", metavar="[NAME...]", nargs=-1)
@options.as_json
def command(names: tuple[str, ...], as_json: bool) -> None:
    """Show the catalogue, or all about the named programs."""
    entries = catalogue(names)
    if as_json:
        click.echo(json.dumps({"entries": [_as_json(entry) for entry in entries]}, indent=2))
    elif names:
        click.echo("\n\n".join(map(_described, entries)))
    else:
        click.echo(f"{format_table(_HEADINGS, map(_row, entries))}\n\n{_KEY}\n{YEAR_KEY}")


def _figures(entry: Entry) -> int:
    return len(Printout.read(entry.printout).figures) if entry.printout else 0


def _misses(entry: Entry) -> list[tuple[str, str]]:
    """What either program is known to miss, and why."""
    programs = filter(None, (entry.listing, entry.ours))
    checks = (check for program in programs for check in program.checks if check.miss)
    return list(dict.fromkeys((check.what, check.miss) for check in checks))


def _our_program(entry: Entry) -> str | None:
    return str(entry.folder / entry.ours.file) if entry.ours else None


def _row(entry: Entry) -> tuple[str, ...]:
    return (
        entry.name,
        year_shown(entry),
        LANGUAGES[entry.language].title,
        entry.grade,
        "ours" if entry.ours else "-",
        str(_figures(entry) or "-"),
        entry.title,
    )


def _described(entry: Entry) -> str:
    authors = " and ".join(entry.authors)
    origin = f"By {authors}, {entry.grade}" if entry.listing else f"Ours, after {authors}"
    paragraphs = [
        f"{origin}. {LANGUAGES[entry.language].title} on the {entry.machine}.",
        f"Source: {citation(entry)}, {entry.section}.",
        entry.summary,
        *entry.notes,
        f"The printout has {counted(_figures(entry), 'figure')}." if entry.printout else "",
        *(f"Fitted to the printout: {choice}." for choice in entry.fitted),
        *(f"A known miss: {what}. Cause: {cause}." for what, cause in _misses(entry)),
    ]
    lines = [
        textwrap.fill(text, 100, initial_indent="  ", subsequent_indent="    ")
        for text in paragraphs
        if text
    ]
    if entry.ours:
        lines.append(f"  Our program: {_our_program(entry)}")
    return "\n".join([f"{entry.name}: {entry.title}", *lines])


def _as_json(entry: Entry) -> dict[str, Any]:
    return entry_as_json(entry) | {
        "citation": citation(entry),
        "section": entry.section,
        "summary": entry.summary,
        "notes": entry.notes,
        "known_misses": [{"what": what, "cause": cause} for what, cause in _misses(entry)],
        "figures": _figures(entry),
        "our_program": _our_program(entry),
    }
