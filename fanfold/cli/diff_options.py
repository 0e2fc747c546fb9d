"""The command-line options of a comparison, which `diff`, `replay` and `run --expect` share."""

import click

_DIFFERENCES_SHOWN = 50

tolerance = click.option(
    "--tolerance",
    metavar="AMOUNT",
    help="Let figures pass that differ by this much: 0.05, 0.1%, or 2u in the last digit.",
)
text = click.option("--text", is_flag=True, help="Compare the lines exactly, not the figures.")
show_all = click.option(
    "--all",
    "limit",
    is_flag=True,
    callback=lambda _context, _option, given: None if given else _DIFFERENCES_SHOWN,
    help="Leave nothing out of a long report.",
)
