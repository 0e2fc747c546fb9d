"""`fanfold check`."""

import json
from typing import Any

import click

from fanfold.cli import options
from fanfold.cli.console import show_diagnostic
from fanfold.jobs import api
from fanfold.jobs.deck import SourceFile
from fanfold.jobs.messages import diagnostic_as_json
from fanfold.results import Status

_EXAMPLES = """\b
Examples:
  fanfold check scanned.mad
  fanfold check main.f subs.f --json
"""


@click.command("check", epilog=_EXAMPLES)
@options.decks
@options.compiler
@options.library
@options.encoding
@options.as_json
def command(paths: list[SourceFile], as_json: bool, **choices: Any) -> Status:
    """Proof-read a deck without running it.

    Lists every fault, and what looks like damage from scanning or typing. Warnings alone leave the
    exit status 0.
    """
    result = api.check(paths, **choices)
    if as_json:
        diagnostics = list(map(diagnostic_as_json, result.diagnostics))
        document = {
            "ok": result.ok,
            "language": result.language,
            "dialect": result.dialect,
            "diagnostics": diagnostics,
        }
        click.echo(json.dumps(document, indent=2))
    else:
        for diagnostic in result.diagnostics:
            show_diagnostic(diagnostic)
    return result.status
