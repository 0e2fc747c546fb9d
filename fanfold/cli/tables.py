"""Columns of plain text, for the commands that list things."""

import io
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from fanfold.jobs.messages import printable

# Wide enough that nothing is folded: a row stays one line, for grep.
_WIDTH = 1000


def format_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A heading that begins with `>` has its column set to the right."""
    columns = (
        Column(heading.lstrip(">"), justify="right" if heading.startswith(">") else "left")
        for heading in headings
    )
    table = Table(*columns, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    text = io.StringIO()
    Console(file=text, width=_WIDTH, color_system=None, force_jupyter=False).print(table)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())
