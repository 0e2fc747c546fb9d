"""A cell magic for each language, for IPython and Jupyter."""

import shlex
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import click

from fanfold.cli import options
from fanfold.jobs import api
from fanfold.jobs.deck import Deck
from fanfold.results import RunResult, UsageError
from languages import LANGUAGES, LanguageName

_END_OF_INPUT = "^D"


@click.command(add_help_option=False)
@click.option("-o", "--output", metavar="NAME", help="Keep the result in this Python variable.")
@click.option("-i", "--input", metavar="NAME", help="Take the data from this Python variable.")
@click.option("--data", metavar="FILE", help="Take the data from this file.")
@click.option("--dialect", metavar="NAME", help="Which compiler to follow.")
@options.arithmetic
@options.engine
@click.option("--max-steps", metavar="N", type=click.IntRange(min=0), help="Stop after N steps.")
@click.option("--strict", is_flag=True, help="Warn of unset storage and of stray subscripts.")
def _options() -> None:
    """Run the cell as a deck, and show its printout."""


class _Terminal:
    """Asks at the notebook's prompt, with what the program has written since the last answer."""

    def __init__(self) -> None:
        self._unseen: list[str] = []

    def write(self, text: str) -> None:
        self._unseen.append(text)

    def flush(self) -> None:
        """The paper is shown when the job ends."""

    def __iter__(self) -> Iterator[str]:
        while True:
            above, _, prompt = "".join(self._unseen).rpartition("\n")
            self._unseen.clear()
            if above:
                print(above)
            try:
                line = input(prompt)
            # A notebook that is run unattended has nobody to ask.
            except (EOFError, NotImplementedError):
                return
            if line == _END_OF_INPUT:
                return
            yield line


def register(shell: Any) -> None:
    for language in LANGUAGES:
        magic = partial(_magic, shell, language)
        magic.__doc__ = _options.get_help(click.Context(_options, info_name=f"%%{language}"))
        shell.register_magic_function(magic, "cell", language)


def _magic(shell: Any, language: LanguageName, line: str, cell: str) -> RunResult | None:
    try:
        choices = _options.make_context(f"%%{language}", shlex.split(line)).params
        name = choices.pop("output")
        result = _run(Deck.from_text(cell, "cell"), language, shell.user_ns, **choices)
    except click.ClickException as error:
        shell.show_usage_error(error.format_message())
    except (UsageError, ValueError) as error:
        shell.show_usage_error(error)
    else:
        if name:
            shell.user_ns[name] = result
        return result
    return None


def _run(
    deck: Deck, language: LanguageName, names: dict[str, Any], input: str | None, **choices: Any
) -> RunResult:
    if input is not None:
        if not isinstance(names.get(input), Iterable):
            raise UsageError(f"{input} must be a Python variable that holds text or lines")
        return api.run(deck, language=language, input=names[input], **choices)
    if not LANGUAGES[language].dialects[0].has_terminal:
        return api.run(deck, language=language, **choices)
    terminal = _Terminal()
    return api.run(deck, language=language, input=terminal, output=terminal, record=True, **choices)
