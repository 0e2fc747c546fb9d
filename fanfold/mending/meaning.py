"""Misread glyphs that names and labels give away.

`check` offers the edits. One is made only if it puts a look-alike for a glyph, if no other reading
is as likely, and if the deck then checks better.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from fanfold.mending.draft import Draft, Trial
from ir.diagnostics import Diagnostic
from languages.proofreading.edits import Edit, edit_of
from languages.proofreading.rows import Row
from languages.proofreading.spelling import (
    likelier_spelling,
    misreading_cost,
    worn_lookalikes,
    worn_rereadings,
)

_BUDGET = 120_000
"""Cards checked in trials."""
_DEAREST = 4
"""Two glyphs that are often mistaken, or one that is worn."""
_WORD = re.compile(r"[A-Za-z0-9]+")


class Meaning:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._budget = _BUDGET
        self._tried: set[tuple[Row, str, int, str]] = set()

    def mend(self, *, warnings_too: bool) -> bool:
        """Gives whether anything was mended."""
        diagnostics, mended = self._draft.compile().diagnostics, False
        while better := self._mend_one(diagnostics, warnings_too):
            diagnostics, mended = better[0], True
        return mended

    def _mend_one(
        self, diagnostics: Sequence[Diagnostic], warnings_too: bool
    ) -> tuple[tuple[Diagnostic, ...]] | None:
        """What is left to say after one more mend, if one can be made."""
        for diagnostic in diagnostics:
            row, edit = self._draft.row_of(diagnostic), edit_of(diagnostic)
            wanted = diagnostic.severity == "error" or warnings_too
            if not (row and edit and wanted) or self._budget < 0:
                continue
            if (attempt := (row, row.text, edit.column, edit.new)) in self._tried:
                continue
            self._tried.add(attempt)
            for trial in self._trials(row, edit) if self._is_safe(row, edit) else ():
                self._budget -= len(self._draft.rows)
                after = self._draft.compile(trial).diagnostics
                if _is_better(diagnostics, after, diagnostic):
                    for each, text in trial.items():
                        each.rewrite(
                            text, f"{edit.old} is read as {edit.new}: {diagnostic.message}"
                        )
                    return (after,)
        return None

    def _is_safe(self, row: Row, edit: Edit) -> bool:
        old, new = edit.old.replace(" ", ""), edit.new.replace(" ", "")
        if len(old) != len(new):
            # A scanner may read one glyph twice, in two ways.
            following = edit.card.text[edit.column - 1 + len(edit.old) :][:1]
            return old[:-1] == new and following != "" and following in worn_lookalikes(old[-1])
        cost = misreading_cost(old, new)
        if old.isdecimal() and new.isdecimal():
            # Labels: `check` has weighed the others, and few programmers punched a leading zero.
            return cost <= _DEAREST or (old[0] == "0" and misreading_cost(old, new, 1) == 1)
        old, new = old.rstrip(".") or old, new.rstrip(".") or new
        if not (_WORD.fullmatch(old) and _WORD.fullmatch(new)) or old.isdecimal():
            return cost <= _DEAREST
        if new.isdecimal() or len(old) == 1:
            return new.isdecimal() and cost <= (_DEAREST if old[0].isdigit() else len(old))
        words, counts = self._words(self._draft.units.get(row, ())), self._words(self._draft.units)
        rivals = (each for each in worn_rereadings(old.upper()) if each in words)
        if any(misreading_cost(old, each) <= cost and each != new.upper() for each in rivals):
            return False
        # A keyword, or a name of the library, need not stand anywhere else.
        spellings = {each.upper(): counts[each.upper()] for each in (old, new)}
        vouched = 0 in spellings.values() or likelier_spelling(spellings) == new.upper()
        return cost <= _DEAREST and vouched

    @staticmethod
    def _words(rows: Iterable[Row]) -> Counter[str]:
        return Counter(word.upper() for row in rows for word in _WORD.findall(row.text))

    def _trials(self, row: Row, edit: Edit) -> Iterator[Trial]:
        """The edit alone; then, since a fault in a name is told once, wherever the name stands."""
        yield {row: edit.applied()}
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*\.?", edit.old):
            return
        # Strings are passed over. A keyword or a DO's label may run into the name.
        after = "" if edit.old.endswith(".") else "(?![A-Za-z0-9])"
        name = re.compile(
            rf"'[^']*'|\$[^$]*\$|[0-9]H.*|(?<![A-Za-z0-9]){re.escape(edit.old)}{after}"
        )
        texts = {
            each: name.sub(lambda found: edit.new if found[0] == edit.old else found[0], each.text)
            for each in self._draft.units.get(row, ())
        }
        trial = {each: text for each, text in texts.items() if text != each.text}
        if trial and trial != {row: edit.applied()}:
            yield trial


def _is_better(
    before: Sequence[Diagnostic], after: Sequence[Diagnostic], cause: Diagnostic
) -> bool:
    """A mend may bring to light what its fault had hidden, but only on other cards."""
    told, left = (Counter(each.message for each in side) for side in (before, after))
    if left[cause.message] >= told[cause.message]:
        return False
    card = cause.position and cause.position.card.serial
    fresh = [each for each in after if each.severity == "error" and each.message not in told]
    here = [each for each in fresh if each.position and each.position.card.serial == card]
    return not fresh if cause.severity != "error" else all(map(edit_of, here))
