"""Answers a shell that asks what may come next on a command line."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

import click
from click.shell_completion import CompletionItem, shell_complete

from languages import LANGUAGES
from originals.entries import entry_names

VARIABLE = "_FANFOLD_COMPLETE"
_PATH = re.compile(r"FILE|DIR|OUT|DECK")


class _Text(click.types.StringParamType):
    """Our commands take paths as plain text, to word the complaints themselves."""

    def __init__(self, names: Callable[[], Iterable[str]], *, takes_path: bool) -> None:
        self._names, self._takes_path = names, takes_path

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        """A shell cannot offer both names and files. A file wins, as it does in the command."""
        found = [CompletionItem(name) for name in self._names() if name.startswith(incomplete)]
        if self._takes_path and (not found or _begins_a_file(incomplete)):
            return [CompletionItem(incomplete, type="file")]
        return found


def _begins_a_file(start: str) -> bool:
    return any(each.name.startswith(start) for each in Path().iterdir())


def _dialect_names() -> Iterable[str]:
    return {each.name: None for language in LANGUAGES.values() for each in language.dialects}


class _Completing(click.Group):
    def __init__(self, group: click.Group) -> None:
        super().__init__(group.name, params=group.params, context_settings=group.context_settings)
        self._group = group

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self._group.list_commands(ctx)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command = self._group.get_command(ctx, cmd_name)
        for param in command.params if command else ():
            if param.type is click.STRING:
                param.type = _type_of(param)
        return command


def _type_of(param: click.Parameter) -> _Text:
    """It goes by what the help calls the value."""
    shown = param.metavar or param.human_readable_name
    takes_path = bool(_PATH.search(shown))
    if param.name == "dialect":
        return _Text(_dialect_names, takes_path=False)
    is_entry = isinstance(param, click.Argument) and "NAME" in shown
    return _Text(entry_names if is_entry else tuple, takes_path=takes_path)


def complete(group: click.Group, instruction: str) -> int:
    """Gives the exit status."""
    return shell_complete(_Completing(group), {}, "fanfold", VARIABLE, instruction)
