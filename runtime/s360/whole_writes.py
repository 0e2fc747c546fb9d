"""A formatted WRITE whose records are laid out once, so that each use only edits its items."""

from collections.abc import Sequence
from typing import NamedTuple

from runtime.ibcom.formats import Field, Format, codes
from runtime.s360.short_editing import Edit, edit_for
from runtime.s360.transfers import Environment, FormattedWrite
from runtime.s360.units import Unit

# Characters for private use, which no item can be edited into.
NEW_RECORD, _FIRST_MARK = "\ue000", 0xE001


class Stencil(NamedTuple):
    template: str
    """For the % operator, with `NEW_RECORD` between records."""
    editors: tuple[Edit, ...]


class _Irregular(Exception):  # noqa: N818 - not an error
    """The statement warns, or what it writes does not lie in fixed columns."""


class _Rehearsal(FormattedWrite):
    """Writes to nowhere, and fills each field with a mark of its own."""

    def stencil(self, kinds: Sequence[int]) -> Stencil:
        self._records: list[str] = []
        marks, editors = [], []
        for number, kind in enumerate(kinds):
            field = self._advance() or self._revert()
            if not (field and field.width) or self._shows_plus:
                raise _Irregular
            marks.append(chr(_FIRST_MARK + number) * field.width)
            editors.append(edit_for(self._editor, field, self._scale, kind))
            self._place(marks[-1])
        self._list_has_ended = True
        self._advance()
        self._new_record()
        text = NEW_RECORD.join(self._records).replace("%", "%%")
        # T can put one field before another, or over it.
        found = "".join(each for each in text if each > NEW_RECORD)
        breaks = text.count(NEW_RECORD) + 1
        if self._keeps_line_open or found != "".join(marks) or breaks != len(self._records):
            raise _Irregular
        for mark in marks:
            if mark not in text:
                raise _Irregular
            text = text.replace(mark, "%s")
        return Stencil(text, tuple(editors))

    def _new_record(self) -> None:
        self._records.append(self._record)
        self._record, self._column = "", 0

    def _overflow(self, text: str) -> None:
        raise _Irregular


def stencil_for(
    unit: Unit, format_: Format, kinds: Sequence[int], environment: Environment
) -> Stencil | None:
    """None if the statement must be carried out item by item."""
    if kinds and not any(isinstance(code, Field) for code in codes(format_.reversion)):
        return None
    try:
        return _Rehearsal(unit, format_, environment).stencil(kinds)
    except _Irregular:
        return None
