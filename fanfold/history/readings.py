"""Takes named arrays of figures out of an output, by a manifest's patterns."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from fanfold.comparison.figures import figures_in
from fanfold.comparison.numerals import numeral
from fanfold.comparison.outcomes import ComparedFigure
from fanfold.history.expressions import Array, ExpressionError

_ONE_FIGURE = (
    r"(?:\s*+(?>(?:[-+]|(?<![0-9.]))(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[EeD][-+ ][0-9]{1,3})?))"
)
_SHORTHAND = re.compile(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]|(?P<figure>\{n\})|(?P<blank> +[*+?]?)")
_PAPER_MOVES = str.maketrans("\f\r", "\n\n")


class _Found(NamedTuple):
    offset: int
    text: str


class Readings:
    """Each method looks up a group by name, for `evaluate`."""

    def __init__(
        self, output: str, patterns: Sequence[str], compared: Sequence[ComparedFigure] = ()
    ) -> None:
        self._output, self._patterns, self._compared = output, patterns, compared
        self._computed: dict[str, Array] = {}

    def computed(self, name: str) -> Array:
        if name not in self._computed:
            self._computed[name] = self._array(name, lambda found: _number(found.text))
        return self._computed[name]

    def historical(self, name: str) -> Array:
        """The printout's figures in their place, and NaN where it has none that is legible."""

        def printed(found: _Found) -> float:
            figure = self._partners.get(found.offset)
            if figure is None:
                return np.nan
            return _number(found.text if figure.verdict == "equal" else figure.printed.text)

        return self._array(name, printed)

    def _array(self, name: str, value: Callable[[_Found], float]) -> Array:
        if name not in self._groups:
            raise ExpressionError(f"no pattern has a group called {name}")
        rows = [[value(found) for found in row] for row in self._groups[name]]
        widths = set(map(len, rows))
        if len(widths) > 1:
            raise ExpressionError(f"the matches of {name} have unequal numbers of figures")
        return np.array(rows, float).reshape(-1) if widths <= {1} else np.array(rows, float)

    @cached_property
    def _groups(self) -> dict[str, list[list[_Found]]]:
        text = self._output.translate(_PAPER_MOVES)
        groups: dict[str, list[list[_Found]]] = {}
        for pattern in map(_compiled, self._patterns):
            matches = list(pattern.finditer(text))
            for name in pattern.groupindex:
                groups[name] = [
                    [_Found(match.start(name) + each.start, each.text) for each in figures_in(part)]
                    for match in matches
                    if (part := match[name]) is not None
                ]
        return groups

    @cached_property
    def _partners(self) -> dict[int, ComparedFigure]:
        """By the computed figure's offset in the output."""
        starts = list(accumulate((len(line) + 1 for line in self._output.split("\n")), initial=0))
        return {
            starts[figure.computed.line - 1] + figure.computed.column - 1: figure
            for figure in self._compared
            if figure.computed
        }


def _compiled(pattern: str) -> re.Pattern[str]:
    def spelled_out(part: re.Match[str]) -> str:
        if part["blank"]:
            return r"\s" + (part["blank"].lstrip() or "*")
        return _ONE_FIGURE if part["figure"] else part[0]

    try:
        return re.compile(_SHORTHAND.sub(spelled_out, pattern), re.MULTILINE)
    except re.error as error:
        raise ExpressionError(f"{pattern}: {error.msg}") from error


def _number(text: str) -> float:
    value = numeral(text).value
    return np.nan if value is None else float(value)
