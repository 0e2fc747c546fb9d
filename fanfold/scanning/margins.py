"""Finds column 1 on each page, which may have nothing printed in it."""

import re
from collections.abc import Sequence

from fanfold.scanning.transcript import Page
from languages.language import CardForm


def set_margins(pages: Sequence[Page], form: CardForm | None) -> None:
    """Cards are set so that their statements begin in one column, and other text as it lay."""
    firsts = {name: first - 1 for name, first, _ in form.fields} if form else {}
    if form is None or "statement" not in firsts:
        margin = min(cell.column for page in pages for cell in page.printed)
        for page in pages:
            page.margin = margin
        return
    for page in pages:
        page.margin = _column_one(page, form, firsts["statement"])
    # Statement numbers and headings may stand to the left of the cards. Dirt does not count.
    overhang = max(
        (
            page.margin - cell.column
            for page in pages
            for cell in page.printed
            if cell.glyph.isalnum()
        ),
        default=0,
    )
    for page in pages:
        page.margin -= max(overhang, 0)


def _column_one(page: Page, form: CardForm, statement: int) -> int:
    start = min(cell.column for cell in page.printed) - statement
    lines = [text for row in page.rows if (text := row.text(start))]
    fits = [
        sum(_fit(line[:cut], line[cut:], form, statement) for line in lines)
        for cut in range(max(map(len, lines)))
    ]
    return start + fits.index(max(fits))


def _fit(outside: str, card: str, form: CardForm, statement: int) -> float:
    """How well a line does as a card, if it is cut so."""
    label, mark, body = card[: statement - 1], card[statement - 1 : statement], card[statement:]
    if any(map(str.isalpha, outside)):
        return -1
    if re.match(form.remark, card) or re.match(form.control, card):
        # A statement may begin with the remark's letter, but seldom with that letter alone.
        return 1.2 if re.match(r"\s*(\w(\W|$)|\W)", card) else 0.3
    if len(label.split()) > 1 or (label[-1:].strip() and mark.strip() and not label[-1].isdigit()):
        return -1
    if mark != " " or not body[:1].isalpha():
        return 0
    return 1.1 if label[:1].strip() or label.strip().isdigit() else 1
