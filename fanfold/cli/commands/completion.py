"""`fanfold completion`."""

import click
from click.shell_completion import get_completion_class

from fanfold.cli.completion import VARIABLE

_EXAMPLES = """\b
Put the line for your shell in its start-up file:
  eval "$(fanfold completion bash)"      ~/.bashrc
  eval "$(fanfold completion zsh)"       ~/.zshrc
  fanfold completion fish | source       ~/.config/fish/config.fish
"""


@click.command("completion", epilog=_EXAMPLES)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print a script that makes Tab complete fanfold's words."""
    completer = get_completion_class(shell)
    assert completer
    click.echo(completer(context.find_root().command, {}, "fanfold", VARIABLE).source())
