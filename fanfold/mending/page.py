"""The page of doubts: each doubtful card beside its line of the scan."""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence

import jinja2

from ir.diagnostics import Diagnostic
from runtime.cards import Card


def doubts_page(
    doubts: Sequence[Diagnostic],
    changes: Iterable[tuple[Card, Card | None, Sequence[str]]],
    origins: Mapping[Card, Card],
    strips: Mapping[Card, bytes],
) -> str:
    by_card: dict[Card, list[Diagnostic]] = {}
    for doubt in doubts:
        if doubt.position:
            by_card.setdefault(doubt.position.card, []).append(doubt)
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fanfold.mending"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("doubts.html").render(
        cards=[(card, _marked(card, found), found) for card, found in by_card.items()],
        others=[doubt for doubt in doubts if not doubt.position],
        changes=list(changes),
        origins=origins,
        strips={card: b64encode(strip).decode() for card, strip in strips.items()},
    )


def _marked(card: Card, doubts: Sequence[Diagnostic]) -> list[tuple[str, bool]]:
    """Each character, and whether a doubt points at it."""
    places = (each.position for each in doubts if each.position and each.position.column)
    columns = {place.column + more for place in places for more in range(place.width)}
    return [(glyph, column in columns) for column, glyph in enumerate(card.text, 1)]
