"""`fanfold cache`."""

import json

import click

from fanfold.cli import options
from transpile.cache import cache_info, clear_cache

_EXAMPLES = """\b
Examples:
  fanfold cache
  fanfold cache clear
"""


@click.command("cache", epilog=_EXAMPLES)
@click.argument("action", type=click.Choice(["show", "clear"]), default="show")
@click.option("--clear", is_flag=True, help="The same as `fanfold cache clear`.")
@options.as_json
def command(action: str, clear: bool, as_json: bool) -> None:
    """Show or clear the compile cache. FANFOLD_CACHE moves it."""
    clear = clear or action == "clear"
    folder, entries, size = clear_cache() if clear else cache_info()
    if as_json:
        document = {"folder": str(folder), "entries": entries, "bytes": size, "cleared": clear}
        click.echo(json.dumps(document, indent=2))
    else:
        held = f"{entries} compiled region{'' if entries == 1 else 's'}, {size / 1024:.0f} KiB"
        click.echo(f"{folder}: {'removed ' if clear else ''}{held}")
