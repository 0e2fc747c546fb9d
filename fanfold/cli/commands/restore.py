"""`fanfold restore`."""

import shutil
import sys
import textwrap
from collections.abc import Iterator

import click

from fanfold.cli.tables import format_table
from fanfold.history.entries import citation
from fanfold.history.restoring import RestoredDeck, RestoreResult, explain, restore
from fanfold.jobs.messages import counted, printable
from fanfold.results import Status
from originals.emendations import RestoredCard

_EXAMPLES = """\b
Examples:
  fanfold restore ~/scans -o decks
  fanfold restore --explain furnace
"""
_SCAN_WIDTH = 80
_SIDE_BY_SIDE_WIDTH = 200


@click.command("restore", epilog=_EXAMPLES)
@click.argument("documents", metavar="[DIR]", required=False)
@click.option("-o", "--output", metavar="OUT", help="Write each deck to OUT/NAME/.")
@click.option("--explain", "name", metavar="NAME", help="Show one deck's scan, cards and reasons.")
def command(documents: str | None, output: str | None, name: str | None) -> Status:
    """Rebuild the original decks from your copy of the documents.

    The scans in DIR are known by their content, whatever they are called. DIR is remembered, so
    that `fanfold replay` runs the original listings from then on.
    """
    if name is not None:
        if output is not None:
            raise click.UsageError("--explain writes no files, so it does not go with -o")
        click.echo(_explanation(explain(name, documents)))
        return Status.DONE
    result = restore(documents, output)
    if result.decks:
        click.echo(_summary(result))
    for severity, messages in (("warning", result.warnings), ("error", result.problems)):
        for message in messages:
            click.echo(f"fanfold: {severity}: {printable(message)}", err=True)
    return result.status


def _summary(result: RestoreResult) -> str:
    rows = (
        (
            deck.entry.name,
            deck.entry.grade,
            str(len(deck.cards)),
            str(sum(card.emended for card in deck.cards)),
            str(deck.path or "no; give -o OUT"),
        )
        for deck in result.decks
    )
    table = format_table(("program", "grade", ">cards", ">emended", "written"), rows)
    source = printable(str(result.documents))
    return f"{table}\n\nRestored {counted(len(result.decks), 'deck')} from {source}."


def _explanation(deck: RestoredDeck) -> str:
    entry = deck.entry
    title = f"{entry.name} ({entry.grade}): {citation(entry)}, {entry.section}\n"
    if sys.stdout.isatty() and shutil.get_terminal_size().columns < _SIDE_BY_SIDE_WIDTH:
        return "\n".join([title, *(line for card in deck.cards for line in _stacked(card))])
    rows = (row for card in deck.cards for row in _side_by_side(card))
    return "\n".join([title, format_table((">line", "scan", ">card", "restored", "reason"), rows)])


def _reason(card: RestoredCard) -> str:
    if card.reason or card.is_data:
        return card.reason or "A data card, kept in the catalogue."
    return "Glyphs or layout corrected." if card.emended else ""


def _scanned(card: RestoredCard) -> list[tuple[str, str]]:
    """A line far from the listing lends only a few glyphs, and may be a whole paragraph."""
    lines = ((str(number), " ".join(text.split())) for number, text in card.scanned)
    return [(n, text[:_SCAN_WIDTH] + "..." * (len(text) > _SCAN_WIDTH)) for n, text in lines]


def _side_by_side(card: RestoredCard) -> Iterator[tuple[str, ...]]:
    first, *others = _scanned(card) or [("", "")]
    yield (*first, str(card.number), card.text, _reason(card))
    yield from ((*other, "", "", "") for other in others)


def _stacked(card: RestoredCard) -> Iterator[str]:
    yield f"{card.number:>4}  {card.text}"
    if card.emended:
        yield from (printable(f"      line {number}: {text}") for number, text in _scanned(card))
    if card.emended or card.reason:
        yield textwrap.indent(textwrap.fill(_reason(card)), "      | ")
