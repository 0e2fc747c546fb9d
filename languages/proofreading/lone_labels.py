"""Labels that a scanner has parted from their cards.

Some scanners put such a label before its statement and some after it. The program's own shape
settles most; the rest follow the majority of those, and are listed as doubts.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from languages.proofreading.forms import FixedForm, squeezed
from languages.proofreading.margins import label_field
from languages.proofreading.rows import Kind, Row
from languages.proofreading.spelling import rereadings

Side = Literal["before", "after"]


def join_lone_labels(rows: Sequence[Row], form: FixedForm) -> None:
    kinds = (Kind.STATEMENT, Kind.CONTINUATION, Kind.LONE_LABEL)
    source = _Source([row for row in rows if row.kind in kinds], form)
    sides = {index: source.side(index) for index in source.lone}
    votes = Counter(filter(None, sides.values()))
    usual: Side = "before" if votes["before"] > votes["after"] else "after"
    for index in sorted(sides, key=lambda index: sides[index] is None):
        lone, side = source.rows[index], sides[index] or usual
        target = source.neighbour(index, side)
        if target is None or source.label(target):
            side = "after" if side == "before" else "before"
            target = source.neighbour(index, side)
        if target is None or source.label(target):
            continue
        row, label = source.rows[target], lone.text.strip()
        field = label_field(label, form, lone.indent or -1)
        row.rewrite(field + row.text[form.mark_column :], f"the label {label} stood alone")
        lone.drop(f"joined to the statement {side} it")
        if sides[index] is None:
            other = "next" if side == "before" else "last"
            row.doubts.append(f"the label {label} stood alone, and may be the {other} statement's")


class _Source:
    def __init__(self, rows: list[Row], form: FixedForm) -> None:
        self.rows = rows
        self._form = form
        self.lone = [index for index, row in enumerate(rows) if row.kind is Kind.LONE_LABEL]
        loops = (form.hints.loop.match(self._code(index)) for index in range(len(rows)))
        self._loops = {loop[1]: loop[2] for loop in loops if loop}

    def _code(self, index: int) -> str:
        return squeezed(self.rows[index].text[self._form.mark_column :])

    def label(self, index: int) -> str:
        return self.rows[index].text[: self._form.mark_column - 1].strip()

    def neighbour(self, index: int, side: Side) -> int | None:
        indexes = range(index - 1, -1, -1) if side == "before" else range(index + 1, len(self.rows))
        return next((each for each in indexes if self.rows[each].kind is Kind.STATEMENT), None)

    def side(self, index: int) -> Side | None:
        hints = self._form.hints
        before, after = self.neighbour(index, "before"), self.neighbour(index, "after")
        if before is None or after is None:
            return "after" if before is None else "before"
        if self.rows[index + 1].kind is Kind.CONTINUATION:
            return "before"
        last, following = self._code(before), self._code(after)
        if self.label(before) or hints.declaration.match(last) or hints.jump.match(last):
            return "after"
        if self.label(after) or hints.declaration.match(following) or self._is_cut_off(before):
            return "before"
        label = self.label(index)
        spellings = [label, *(other for _, other in rereadings(label))]
        variable = next((self._loops[each] for each in spellings if each in self._loops), None)
        if variable is None:
            heads = [bool(hints.restart.match(code)) for code in (last, following)]
            return None if heads[0] == heads[1] else "before" if heads[0] else "after"
        if hints.loop.match(last) or hints.loop.match(following):
            return "after" if hints.loop.match(last) else "before"
        counted = re.compile(rf"(?<![A-Z0-9]){variable}(?![A-Z0-9])")
        in_last, in_next = (counted.search(self.rows[each].text) for each in (before, after))
        return None if bool(in_last) == bool(in_next) else "after" if in_next else "before"

    def _is_cut_off(self, index: int) -> bool:
        """Whether nothing leads to a statement unless it has a label."""
        earlier = self.neighbour(index, "before")
        while earlier is not None and self._form.hints.declaration.match(self._code(earlier)):
            earlier = self.neighbour(earlier, "before")
        if earlier is None or any(earlier < each < index for each in self.lone):
            return False
        return bool(self._form.hints.jump.match(self._code(earlier)))
