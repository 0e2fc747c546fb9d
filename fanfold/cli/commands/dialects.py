"""`fanfold dialects`."""

import json
import textwrap
from dataclasses import asdict

import click

from fanfold.cli import options
from fanfold.jobs.dialects import DialectInfo, dialects
from languages import LANGUAGES

_EXAMPLES = """\b
Examples:
  fanfold dialects
  fanfold run job.f --dialect 44ps
"""


@click.command("dialects", epilog=_EXAMPLES)
@options.as_json
def command(as_json: bool) -> None:
    """List the compilers that fanfold stands for, with their evidence.

    --dialect wins, then a deck's control cards, then a feature that the default lacks.
    """
    if as_json:
        click.echo(json.dumps({"dialects": list(map(asdict, dialects()))}, indent=2))
    else:
        click.echo("\n\n".join(map(_described, dialects())))


def _described(dialect: DialectInfo) -> str:
    language = LANGUAGES[dialect.language].title + (", the default" if dialect.default else "")
    facts = {"machine": dialect.machine, "known by": dialect.known_by, "evidence": dialect.evidence}
    lines = [
        textwrap.fill(text, 100, initial_indent=f"  {name:<10}", subsequent_indent=" " * 12)
        for name, text in facts.items()
        if text
    ]
    return "\n".join([f"{dialect.name} ({language}): {dialect.title}", *lines])
