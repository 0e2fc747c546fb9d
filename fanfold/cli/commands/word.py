"""`fanfold word`."""

import json
from typing import Any

import click

from fanfold.classroom.words import StoredNumber, described, plain, word
from fanfold.cli import options

_EXAMPLES = """\b
Examples:
  fanfold word 0.1
  fanfold word -2.5E-3
  fanfold word 16777217
"""


# So that a negative number is not taken for an option.
@click.command("word", epilog=_EXAMPLES, context_settings={"ignore_unknown_options": True})
@click.argument("number")
@options.as_json
def command(number: str, as_json: bool) -> None:
    """Show how each machine stores and prints a number.

    The bits of a real are its sign, its exponent and its fraction. A number with no point or
    exponent is shown as an integer too.
    """
    result = word(number)
    if as_json:
        stored = list(map(_as_json, result.stored))
        click.echo(json.dumps({"number": result.number, "stored": stored}, indent=2))
    else:
        click.echo("\n\n".join(map(_as_text, result.stored)))


def _as_text(stored: StoredNumber) -> str:
    lines = (f"  {heading:<7}{text}" for heading, text in described(stored).items())
    return "\n".join([f"{stored.machine}, {stored.type}", *lines])


def _as_json(stored: StoredNumber) -> dict[str, Any]:
    split = stored.word
    return {
        "machine": stored.machine,
        "type": stored.type,
        "word": split and split.digits,
        "radix": split and split.radix,
        "fields": split and dict(split.fields),
        "value": split and plain(split.value),
        "error": None if stored.error is None else plain(stored.error),
        "printed": split and stored.printed,
        "printed_by": split and stored.printed_by,
    }
