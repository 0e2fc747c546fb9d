"""`fanfold replay`."""

import json
from typing import Any

import click

from fanfold.cli import diff_options, options
from fanfold.cli import replay_options as replaying
from fanfold.cli.console import show_diagnostic
from fanfold.cli.replay_text import format_replay, replay_as_json
from fanfold.history.replayer import replay
from fanfold.jobs.messages import printable
from fanfold.results import Status

_EXAMPLES = """\b
Examples:
  fanfold replay
  fanfold replay --documents ~/scans
  fanfold replay ladle --arithmetic ieee
  fanfold replay ingot --all
  fanfold replay casting3d --full
"""


@click.command("replay", epilog=_EXAMPLES)
@click.argument("names", metavar="[NAME...]", nargs=-1)
@replaying.documents
@replaying.ours
@replaying.full
@replaying.jobs
@options.engine
@options.arithmetic
@diff_options.show_all
@options.as_json
def command(names: tuple[str, ...], limit: int | None, as_json: bool, **choices: Any) -> Status:
    """Run the catalogue against its historical figures.

    An original's listing runs if its document is in --documents, else in FANFOLD_DOCUMENTS, else in
    the folder that `fanfold restore` was given. Otherwise our own program for the problem runs.

    --all and --full add the further runs that the documents' tables need.
    """
    with replaying.progress_shown() as on_progress:
        result = replay(names, tables=limit is None, on_progress=on_progress, **choices)
    for warning in result.warnings:
        click.echo(f"fanfold: warning: {printable(warning)}", err=True)
    if as_json:
        click.echo(json.dumps(replay_as_json(result), indent=2))
        return result.status
    for run in (each.run for each in result.entries if each.run and not each.run.ok):
        for diagnostic in run.diagnostics:
            show_diagnostic(diagnostic)
    click.echo(format_replay(result, limit))
    return result.status
