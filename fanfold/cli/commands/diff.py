"""`fanfold diff`."""

import json
import sys

import click

from fanfold.cli import diff_options, options
from fanfold.cli.diff_text import diff_as_json, format_diff
from fanfold.cli.pages import announce_page
from fanfold.comparison.comparing import diff
from fanfold.comparison.printout import Printout
from fanfold.results import Status

_EXAMPLES = """\b
Examples:
  fanfold diff ladle.out typed-from-paper.txt
  fanfold run ladle.mad | fanfold diff - printed.tsv
  fanfold diff ladle.out scanned-printout.pdf
  fanfold diff modern.out period.out --tolerance 2u
  fanfold diff new.out old.out --text
"""


@click.command("diff", epilog=_EXAMPLES)
@click.argument("output")
@click.argument("printout")
@diff_options.tolerance
@diff_options.text
@diff_options.show_all
@options.encoding
@options.as_json
def command(
    output: str,
    printout: str,
    tolerance: str | None,
    text: bool,
    limit: int | None,
    encoding: str | None,
    as_json: bool,
) -> Status:
    """Compare an output with a printout, figure by figure.

    Each figure of PRINTOUT is looked for in OUTPUT, through lost lines, page headings and changed
    layout, and compared at the precision printed. Either may be - for standard input, or page
    images in a PNG, JPEG, TIFF or PDF file.
    """
    if output == printout == "-":
        raise click.UsageError("only one of the two can be standard input")
    actual, expected = (
        Printout.from_stream(sys.stdin.buffer, encoding)
        if name == "-"
        else Printout.read(name, encoding, on_page=announce_page)
        for name in (output, printout)
    )
    result = diff(actual, expected, tolerance=tolerance, text=text, encoding=encoding)
    click.echo(
        json.dumps(diff_as_json(result), indent=2) if as_json else format_diff(result, limit)
    )
    return result.status
