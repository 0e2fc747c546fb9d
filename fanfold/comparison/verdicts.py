"""The verdict on a printed figure and its partner."""

import math
import re
from collections.abc import Sequence

from fanfold.comparison.figures import Figure
from fanfold.comparison.hints import hint
from fanfold.comparison.numerals import Numeral, Tolerance, agrees, numeral, units_apart
from fanfold.comparison.outcomes import Verdict
from fanfold.comparison.page import Page
from fanfold.comparison.precision import Precisions
from fanfold.comparison.symbols import kind_of, name_of

Judgement = tuple[Verdict, float | None, str | None]
"""With the difference in units of the last digit printed, and a hint."""

_EQUAL: Judgement = "equal", None, None
_DETACHED = "- "
_ENDS_IN_A_WORD = re.compile(r"[^\W\d]\W?\s*$")
# So many more asterisks than the output has are another field's.
_NARROWEST_FIELD = 3


class Judge:
    def __init__(
        self, paper: Page, output: Page, partners: Sequence[int], tolerance: Tolerance | None
    ) -> None:
        self._paper, self._output, self._partners = paper, output, partners
        self._tolerance = tolerance
        self._precisions = Precisions(paper, output, partners)

    def verdict(self, at: int) -> Judgement:
        printed, computed = self._paper.figures[at], self._output.figures[self._partners[at]]
        if printed.text == computed.text:
            return _EQUAL
        if kind_of(printed.text) != "number" or kind_of(computed.text) != "number":
            return _on_symbols(printed, computed)
        theirs, ours = map(numeral, self._without_dashes(printed, computed))
        same, meant = agrees(theirs, ours), theirs.value
        if meant is not None and ours.value is not None and (same or self._tolerance):
            meant = (
                meant if meant == ours.value else self._precisions.refined(at, meant, ours.value)
            )
        if same and (meant is theirs.value or agrees(Numeral(theirs.text, meant), ours)):
            return _EQUAL
        misread = self._paper.printout.misreads.get(printed)
        if misread and agrees(numeral(misread.computed), ours):
            return "misread", None, misread.evidence
        advice = f"on record as a misread of {misread.computed}" if misread else hint(theirs, ours)
        if theirs.value is None or meant is None or ours.value is None:
            return "different", None, advice
        if same:
            advice = "its column has more digits" if theirs.value else "a zero stands for zero"
        units = float(units_apart(theirs.value, ours.value))
        passes = self._tolerance and self._tolerance.allows(meant, ours.value)
        return (
            "tolerated" if passes else "different",
            units if math.isfinite(units) else None,
            advice,
        )

    def _without_dashes(self, printed: Figure, computed: Figure) -> tuple[str, str]:
        """A detached minus is no sign if both have the dash, or if ours only follows a word."""
        theirs, ours = printed.text, computed.text
        if theirs.startswith(_DETACHED) and not ours.startswith("-"):
            dashed = self._output.lines[computed.row][: computed.start].rstrip().endswith("-")
            return theirs.removeprefix(_DETACHED) if dashed else theirs, ours
        if ours.startswith(_DETACHED) and not theirs.startswith(("-", "+")):
            before = self._output.lines[computed.row][: computed.start]
            mark = self._paper.lines[printed.row][: printed.start].rstrip()[-1:]
            punctuation = _ENDS_IN_A_WORD.search(before[-80:]) and not before.rstrip().endswith("=")
            if mark == "-" or (punctuation and mark != "+"):
                return theirs, ours.removeprefix(_DETACHED)
        return theirs, ours


def _on_symbols(printed: Figure, computed: Figure) -> Judgement:
    theirs, ours = printed.text, computed.text
    kinds = kind_of(theirs), kind_of(ours)
    if kinds == ("stars", "stars"):
        wider = len(theirs) >= len(ours) + _NARROWEST_FIELD and not printed.loose
        return ("different", None, "more fields overflowed") if wider else _EQUAL
    if "stars" in kinds:
        return "different", None, "asterisks stand for a value too wide for its field"
    if name_of(theirs) == name_of(ours):
        return _EQUAL
    # 1E5 may be a number after all.
    if "number" in kinds and "." in theirs + ours and agrees(numeral(theirs), numeral(ours)):
        return _EQUAL
    return "different", None, None
