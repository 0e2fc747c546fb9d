"""`fanfold mend`."""

import json
import os
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from fanfold.cli import options
from fanfold.cli.console import show_diagnostic, tell
from fanfold.cli.diff_text import diff_as_json, format_counts
from fanfold.cli.pages import announce_page
from fanfold.jobs.files import refuse_to_overwrite, write_whole
from fanfold.jobs.messages import diagnostic_as_json, printable
from fanfold.mending.api import mend
from fanfold.mending.outcomes import Change, MendResult
from fanfold.results import Status
from runtime.host_files import replacing

_EXAMPLES = """\b
Examples:
  fanfold mend ocr.txt -o deck.f
  fanfold mend page1.png page2.png -o deck.mad --html doubts.html
  fanfold mend listing.pdf -o deck.f --data cards.dat --expect printout.txt
"""


@click.command("mend", epilog=_EXAMPLES)
@options.decks
@click.option("-o", "--output", metavar="DECK", required=True, help="Where the deck is written.")
@options.compiler
@click.option("--data", metavar="FILE", help="Data cards for --expect, if the deck has none.")
@click.option("--expect", metavar="PRINTOUT", help="Try look-alike readings against this printout.")
@click.option(
    "--seconds",
    metavar="N",
    type=click.FloatRange(min=0),
    default=120,
    show_default=True,
    help="The time allowed for those trials.",
)
@click.option("--html", metavar="PAGE", help="Set each doubtful card beside its line of the scan.")
@options.encoding
@options.as_json
def command(
    paths: tuple[str, ...], output: str, html: str | None, as_json: bool, **choices: Any
) -> Status:
    """Make a deck of page images, a scanner's text or a compiler's listing.

    Several files are pages in order. Every change is logged on standard output, and the doubts
    that remain go to standard error. The deck is written even if it does not compile.
    """
    if output == "-" and as_json:
        raise click.UsageError("the deck and the JSON cannot both go to standard output")
    if html and os.path.realpath(html) == os.path.realpath(output):
        raise click.UsageError("the deck and the page need a file each")
    for target in filter(None, (output, html)):
        refuse_to_overwrite(target, (*paths, choices["data"], choices["expect"]))
    name = "deck" if output == "-" else output
    result = mend(paths, name=name, on_page=announce_page, **choices)
    if output == "-":
        click.echo(result.text, nl=False)
    elif len(paths) == 1 and _is_file(paths[0]) and not (result.changes or result.strips):
        # Unchanged, down to its encoding and its line ends.
        with replacing(Path(output)) as file:
            file.write(Path(paths[0]).read_bytes())
    else:
        write_whole(output, result.text)
    if html:
        write_whole(html, result.page())
    if as_json:
        click.echo(json.dumps(_as_json(result, output), indent=2))
        return result.status
    for line in _log(result):
        (tell if output == "-" else click.echo)(printable(line))
    for diagnostic in result.diagnostics:
        show_diagnostic(diagnostic)
    tell(printable(_summary(result, name)))
    return result.status


def _is_file(source: object) -> bool:
    return isinstance(source, str) and Path(source).is_file()


def _log(result: MendResult) -> Iterator[str]:
    """Lines that have only moved, or lost a number, are told together."""

    def kind(change: Change) -> tuple[object, ...]:
        before, after = change.line.text, change.card.text if change.card else ""
        glyphs, kept = "".join(before.split()), "".join(after.split())
        is_moved = kept in glyphs if kept else not glyphs
        return change.line.file, change.reasons, None if is_moved else change

    for (file, _, shown), group in groupby(result.changes, kind):
        first, *others = group
        last = others[-1].line.number if others else None
        among = f"{len(others) + 1} of lines {first.line.number}-{last}"
        place = among if others else f"line {first.line.number}"
        yield f"{file}: {place}: {'; '.join(first.reasons)}"
        if shown:
            yield f"    was {first.line.text[:200]}"
            yield f"    now {first.card.text}" if first.card else "    now left out"


def _summary(result: MendResult, output: str) -> str:
    told = Counter(each.severity for each in result.diagnostics)
    counts = (
        (len({change.line for change in result.changes}), "line", " changed"),
        (told["error"], "error", " left"),
        (told["warning"], "doubt", ""),
    )
    parts = [f"{count} {noun}{'s' * (count != 1)}{rest}" for count, noun, rest in counts]
    figures = f"; {format_counts(result.comparison.counts)}" if result.comparison else ""
    return f"{output}: {', '.join(parts)}{figures}"


def _as_json(result: MendResult, output: str) -> dict[str, Any]:
    return {
        "ok": result.ok,
        "language": result.language,
        "dialect": result.dialect,
        "deck": output,
        "changes": [
            {
                "file": line.file,
                "line": line.number,
                "was": line.text,
                "card": card.number if card else None,
                "now": card.text if card else None,
                "reasons": reasons,
            }
            for line, card, reasons in result.changes
        ],
        "diagnostics": list(map(diagnostic_as_json, result.diagnostics)),
        "comparison": diff_as_json(result.comparison) if result.comparison else None,
    }
