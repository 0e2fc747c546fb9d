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
from languages.proofreading.forms import FixedForm
from languages.proofreading.rows import Row
from languages.proofreading.spelling import (
    likelier_spelling,
    misreading_cost,
    worn_lookalikes,
    worn_rereadings,
)
from languages.reading.columns import LAST_COLUMN

_BUDGET = 120_000
"""Cards checked in trials."""
_DEAREST = 4
"""Two glyphs that are often mistaken, or one that is worn."""
_LARGE_MAJORITY = 4
_WORD = re.compile(r"[A-Za-z0-9]+")
_TEXT = r"'[^']*'|\$[^$]*\$|[0-9]H.*"


class Meaning:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._budget = _BUDGET
        self._is_scan = False
        self._tried: set[tuple[Row, str, int, str]] = set()
        self._diagnostics = draft.compile().diagnostics
        self._unparsed: set[Row] = set()
        """Every reading of these has been weighed already, where `check` takes the first."""
        if isinstance(form := draft.form, FixedForm):
            faulty = (each for each in draft.statements() if not form.parses(each.text))
            self._unparsed.update(row for each in faulty for row in each.rows)

    def mend(self, *, is_scan: bool) -> bool:
        """Gives whether anything was mended. Warnings are acted on only in a scan."""
        self._is_scan = is_scan
        self._tried.clear()
        mended = False
        while any(
            self._mends(each) for each in self._diagnostics if is_scan or each.severity == "error"
        ):
            mended = True
        return mended

    def _mends(self, diagnostic: Diagnostic) -> bool:
        row, edit = self._draft.row_of(diagnostic), edit_of(diagnostic)
        if not (row and edit) or self._budget < 0:
            return False
        if diagnostic.severity == "note" and edit.old.isdecimal():
            # It offers the less likely of two readings of a label.
            return False
        attempt = (row, row.text, edit.column, edit.new)
        if attempt in self._tried or (row in self._unparsed and not self._is_label(edit)):
            return False
        self._tried.add(attempt)
        is_called = row.text[edit.column - 1 + len(edit.old) :].lstrip().startswith("(")
        for trial, old, new in self._trials(row, edit, diagnostic.severity == "error" or is_called):
            self._budget -= len(self._draft.rows)
            after = self._draft.compile(trial).diagnostics
            if _is_better(self._diagnostics, after, diagnostic):
                for each, text in trial.items():
                    each.rewrite(text, f"{old} is read as {new}, since {diagnostic.message}")
                self._diagnostics = after
                return True
        return False

    def _is_label(self, edit: Edit) -> bool:
        form = self._draft.form
        return isinstance(form, FixedForm) and edit.column <= form.mark_column

    def _trials(self, row: Row, edit: Edit, is_error: bool) -> Iterator[tuple[Trial, str, str]]:
        """`is_error` says that the old name cannot be run as it is."""
        old, new = (text.replace(" ", "").removesuffix(".") or "." for text in edit[2:])
        unit = self._draft.units.get(row, ())
        if len(old) != len(new):
            short, long = sorted((old, new), key=len)
            if _is_name(long) and long[:-1] == short and _is_read_twice(long, unit):
                yield _renamed(unit, long, short), long, short
            elif is_error and self._is_scan and _is_name(short):
                yield from self._outvoted(short, long)
            return
        if not _looks_alike(old, new) or self._has_rival(row, old, new):
            return
        if old.isdecimal() and any(
            each.mend == f"read {new} as {old}" for each in self._diagnostics
        ):
            # Either the label or the reference may be the misread one.
            return
        if not (_is_name(old) and _is_name(new)):
            yield {row: edit.applied()}, old, new
        else:
            counts = _words(self._draft.units)
            spellings = {each: counts[each.upper()] for each in (old, new)}
            # A keyword, or a name of the library, need not stand anywhere else.
            vouched = not all(spellings.values()) or (is_error and spellings[new] > spellings[old])
            likelier = (
                new if vouched else likelier_spelling(spellings) or _of_a_series(old, new, counts)
            )
            if likelier == old and spellings[new] == 1:
                yield _renamed(self._draft.units, new, old), new, old
            if likelier != new:
                return
            yield {row: edit.applied()}, old, new
        # A fault in a name is told once, however often the name stands.
        everywhere = (
            _renamed(unit, old, new) if _is_name(old) or re.fullmatch("0[0-9]+", old) else {}
        )
        if everywhere and everywhere != {row: edit.applied()}:
            yield everywhere, old, new

    def _outvoted(self, *names: str) -> Iterator[tuple[Trial, str, str]]:
        """A scanner drops and adds letters too, but only a large majority can show it."""
        counts = _words(self._draft.units)
        rare, usual = sorted(names, key=lambda name: counts[name.upper()])
        if counts[rare.upper()] == 1 and counts[usual.upper()] >= _LARGE_MAJORITY:
            trial = _renamed(self._draft.units, rare, usual)
            if all(len(row.text) < LAST_COLUMN for row in trial):
                yield trial, rare, usual

    def _has_rival(self, row: Row, old: str, new: str) -> bool:
        if not (_is_name(old) or _is_name(new)):
            return False
        words = _words(self._draft.units.get(row, ())).keys() - {new.upper()}
        rivals = (each for each in worn_rereadings(old) if each.upper() in words and _is_name(each))
        return any(misreading_cost(old, each) <= misreading_cost(old, new) for each in rivals)


def _is_name(word: str) -> bool:
    return bool(_WORD.fullmatch(word)) and word[0].isalpha()


def _is_read_twice(word: str, rows: Iterable[Row]) -> bool:
    """Whether its last glyph is everywhere a second reading of the one after it, as in AC[I]."""
    following = [each for row in rows for each in re.findall(rf"\b{word}\b(.?)", row.text)]
    return all(each and each in worn_lookalikes(word[-1]) for each in following)


def _of_a_series(old: str, new: str, words: Iterable[str]) -> str | None:
    """X1 rather than XI, where there is an X2."""
    numbered = [each for each in (old, new) if each[-1].isdigit()]
    if len(numbered) != 1 or old[:-1] != new[:-1]:
        return None
    others = (word for word in words if word[-1].isdigit() and word != numbered[0].upper())
    return numbered[0] if any(word[:-1] == old[:-1].upper() for word in others) else None


def _looks_alike(old: str, new: str) -> bool:
    cost = misreading_cost(old, new)
    if old.isdecimal() and old[0] == "0" and new.isdecimal():
        # Few programmers punched a label with a leading zero.
        return misreading_cost(old, new, 1) == 1
    if _is_name(old) and (len(old) == 1 or new.isdecimal()):
        # Too many names are one glyph from a short one.
        return new.isdecimal() and cost == len(old)
    return cost <= _DEAREST


def _words(rows: Iterable[Row]) -> Counter[str]:
    """Outside strings."""
    texts = (re.sub(_TEXT, " ", row.text) for row in rows)
    return Counter(word.upper() for text in texts for word in _WORD.findall(text))


def _renamed(rows: Iterable[Row], old: str, new: str) -> Trial:
    name = re.compile(rf"{_TEXT}|(?<![A-Za-z0-9]){old}(?![A-Za-z0-9])")
    texts = {
        row: name.sub(lambda found: new if found[0] == old else found[0], row.text) for row in rows
    }
    return {row: text for row, text in texts.items() if text != row.text}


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
