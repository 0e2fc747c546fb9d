"""Misread glyphs that the grammar gives away.

A statement that does not parse is tried with look-alikes near its fault, and on from each reading
that gets further. The cheapest reading that parses is taken if it has no equal, and if it makes up
no name.
"""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from fanfold.mending.draft import Draft, Statement
from languages.proofreading.forms import FixedForm, squeezed
from languages.proofreading.spelling import ANY_SLIP, misreading_cost, worn_lookalikes

_BUDGET = 1_500_000
"""Characters parsed in one deck."""
_LONGEST_STATEMENT = 800
_MOST_GLYPHS = 12
_BEAM = 3
_BEFORE, _AFTER, _HEAD = 12, 3, 10
"""How many characters are tried before the fault, from it on, and at the statement's head."""
_UNKNOWN_NAME = 2
_WORD = re.compile("[A-Z0-9]+")
_STRANGE = "{}[]#_>"
_SHORTEST_KEYWORD = 6


class _Reading(NamedTuple):
    cost: int
    text: str
    fault: int = 0


def mend_syntax(draft: Draft, form: FixedForm) -> bool:
    """Gives whether anything was mended."""
    named = {draft.row_of(each) for each in draft.compile().diagnostics}
    statements = list(draft.statements())
    search = _Search(form)
    faulty = [
        each for each in statements if named.intersection(each.rows) and not form.parses(each.text)
    ]
    mended = False
    # A statement that has been mended may vouch for a name in another.
    while faulty:
        known = {name for each in draft.statements() for name in form.judge(each.text).names}
        known.update(row.text[: form.mark_column - 1].strip() for row in draft.units)
        readings = [search.readings(each.text, known) for each in faulty]
        left = []
        for statement, found in zip(faulty, readings, strict=True):
            if len(found) == 1 and not _is_bold(statement.text, found[0]):
                _rewrite(statement, found[0], form)
            else:
                left.append(statement)
        if len(left) == len(faulty):
            for statement, found in zip(faulty, readings, strict=True):
                likely = [
                    each for each in found if len(found) == 1 or not _is_bold(statement.text, each)
                ]
                if choices := "   or   ".join(" ".join(each.split()) for each in likely[:3]):
                    statement.rows[0].doubts.append(f"this statement may be {choices}")
            break
        faulty, mended = left, True
    return mended


def _rewrite(statement: Statement, reading: str, form: FixedForm) -> None:
    for offset, (old, new) in enumerate(zip(statement.text, reading, strict=True)):
        if old != new:
            row, at = statement.rows[offset // form.width], form.mark_column + offset % form.width
            reason = f"the {old} in column {at + 1} is read as {new}, so that the statement parses"
            row.rewrite(row.text[:at] + new + row.text[at + 1 :], reason)


def _spoils_a_name(text: str, reading: str, known: Container[str]) -> bool:
    """Whether it changes a name that the deck has elsewhere, or an operator such as .G."""
    for word in _WORD.finditer(text):
        if reading[word.start() : word.end()] == word[0] or word[0] in "OI" or word[0].isdecimal():
            continue
        before, after = text[: word.start()].rstrip(), text[word.end() :].lstrip()
        is_operator = len(word[0]) == 1 and before[-1:] == "." == after[:1]
        is_fraction = re.search(r"[0-9]\.$", before) and after[:1] != "."
        if is_operator or (word[0] in known and not is_fraction):
            return True
    return False


def _is_bold(text: str, reading: str) -> bool:
    """Whether it takes a glyph of the language for another of a different kind, by wear alone."""
    return any(
        misreading_cost(old, new) > 2
        and not (old.isalnum() and new.isalnum())
        and old not in _STRANGE
        for old, new in zip(text, reading, strict=True)
        if old != new and old.isascii()
    )


class _Search:
    def __init__(self, form: FixedForm) -> None:
        self._form = form
        self._budget = _BUDGET
        self._found: dict[str, list[_Reading]] = {}

    def readings(self, text: str, known: Container[str]) -> list[str]:
        """The cheapest that parse."""
        if text not in self._found:
            starts = dict.fromkeys([text, *self._form.guesses(text)])
            self._found[text] = [r for start in starts for r in self._parsing(text, start, known)]
        costs = {
            each.text: each.cost + _UNKNOWN_NAME * len(self._unknown(each.text, known))
            for each in self._found[text]
            if self._is_plausible(text, each.text, known)
        }
        return [each for each in costs if costs[each] == min(costs.values())]

    def _unknown(self, text: str, known: Container[str]) -> set[str]:
        return {name for name in self._form.judge(text).names if name not in known}

    def _is_plausible(self, text: str, reading: str, known: Container[str]) -> bool:
        """Whether it makes up no name."""
        words = _WORD.findall(text.upper())
        return all(
            any(word.endswith(name) for word in words) for name in self._unknown(reading, known)
        )

    def _parsing(self, original: str, start: str, known: Container[str]) -> list[_Reading]:
        length = len(squeezed(original))
        fault, cost = self._form.judge(start).fault, misreading_cost(original, start, ANY_SLIP)
        if fault is None:
            return [_Reading(cost, start)]
        beam, seen, parsing = [_Reading(cost, start, fault)], {start}, list[_Reading]()
        for _ in range(min(_MOST_GLYPHS, 1 + length // 3) if length < _LONGEST_STATEMENT else 0):
            further = []
            for reading, text in ((each, t) for each in beam for t in self._next(each, original)):
                if text in seen or self._budget < 0 or _spoils_a_name(original, text, known):
                    continue
                seen.add(text)
                self._budget -= length
                fault, cost = (
                    self._form.judge(text).fault,
                    misreading_cost(original, text, ANY_SLIP),
                )
                if fault is None:
                    parsing.append(_Reading(cost, text))
                elif fault > reading.fault or (fault < reading.fault and cost == reading.cost + 1):
                    # A parser tells of some faults only when it has got past all the others.
                    further.append(_Reading(cost, text, fault))
            plausible = (each for each in parsing if self._is_plausible(original, each.text, known))
            cheapest = min((each.cost for each in plausible), default=None)
            further.sort(key=lambda each: (each.cost, -each.fault))
            beam = [each for each in further if cheapest is None or each.cost <= cheapest][:_BEAM]
        return parsing

    def _next(self, reading: _Reading, original: str) -> Iterator[str]:
        text = reading.text
        filled = [at for at, glyph in enumerate(text) if glyph != " "]
        later = [at for at in filled if at >= reading.fault]
        near = [at for at in filled if at < reading.fault][-_BEFORE:] + later[:_AFTER]
        strange = [at for at in filled if not text[at].isascii() or text[at] in _STRANGE]
        for at in dict.fromkeys([*strange[:_BEFORE], *near, *filled[:_HEAD]]):
            if text[at] == original[at]:
                for glyph in worn_lookalikes(text[at]):
                    if glyph.isascii() and not glyph.islower():
                        yield text[:at] + glyph + text[at + 1 :]
        for places in (filled, later):
            yield from self._keywords(text, places)

    def _keywords(self, text: str, places: list[int]) -> Iterator[str]:
        """A long keyword is known although any one letter in six is wrong."""
        for keyword in self._form.keywords:
            if len(places) >= len(keyword) >= _SHORTEST_KEYWORD:
                letters = dict(zip(places, keyword, strict=False))
                wrong = sum(text[at].upper() != letter for at, letter in letters.items())
                if 0 < wrong <= len(keyword) // _SHORTEST_KEYWORD:
                    yield "".join(letters.get(at, glyph) for at, glyph in enumerate(text))
