"""Diagnostics as text and as JSON."""

from typing import Any

from ir.diagnostics import Diagnostic, Position
from languages.proofreading.edits import edit_of

_WIDEST_EXCERPT = 132
_RULER = "".join(f"....+....{tens % 10}" for tens in range(1, 11))


def printable(text: str) -> str:
    """Text from a deck, made safe for a terminal without moving any column."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def format_diagnostic(diagnostic: Diagnostic) -> str:
    """File, card and column; then the card under a column ruler, with a caret; then the mend."""
    position = diagnostic.position
    lines = [f"{_place(position)}{diagnostic.severity}: {diagnostic.message}"]
    if position:
        lines += _excerpt(position)
    if diagnostic.mend:
        lines.append(f"    mend: {diagnostic.mend}")
    return "\n".join(map(printable, lines))


def diagnostic_as_json(diagnostic: Diagnostic) -> dict[str, Any]:
    position, edit = diagnostic.position, edit_of(diagnostic)
    return {
        "severity": diagnostic.severity,
        "message": diagnostic.message,
        "file": position.card.file if position else None,
        "card": position.card.number if position else None,
        "column": position.column or None if position else None,
        "width": position.width if position and position.column else None,
        "text": position.card.text if position else None,
        "mend": diagnostic.mend,
        "edit": edit and {"column": edit.column, "old": edit.old, "new": edit.new},
    }


def _place(position: Position | None) -> str:
    if position is None:
        return ""
    column = f", column {position.column}" if position.column else ""
    return f"{position.card.file}: card {position.card.number}{column}: "


def _excerpt(position: Position) -> list[str]:
    card, column, width = position
    # A very long line is shown from the hundred nearest the fault, so that the ruler still fits.
    skipped = (column - 1) // 100 * 100 if column > _WIDEST_EXCERPT else 0
    text = card.text[skipped : skipped + _WIDEST_EXCERPT].rstrip()
    if not column:
        return [f"    {text}"]
    carets = (" " * (column - skipped - 1) + "^" * max(width, 1))[:_WIDEST_EXCERPT]
    ruler = (_RULER * 2)[: max(72, len(text), len(carets))]
    return [f"    {ruler}", f"    {text}", f"    {carets}"]
