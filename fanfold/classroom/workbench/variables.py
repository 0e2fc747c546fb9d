"""A snapshot of the variables, as the page's script takes it."""

from functools import lru_cache
from typing import Any

from fanfold.classroom.bit_fields import split
from fanfold.jobs.messages import printable
from interp.inspection import UNSET, Shown, Snapshot
from runtime.numbers import Layout


def as_json(snapshot: Snapshot) -> dict[str, Any]:
    frames = [
        each._asdict() | {"variables": list(map(_shown, each.variables))}
        for each in snapshot.frames
    ]
    return snapshot._asdict() | {"frames": frames, "heap": list(map(_shown, snapshot.heap))}


def _shown(shown: Shown) -> dict[str, Any]:
    """What is empty or false is left out, since there may be thousands."""
    block = None if shown.block is None else f"COMMON /{shown.block or ' '}/"
    described = {
        "name": shown.name,
        "type": printable(shown.type),
        "text": printable(shown.text),
        "unset": shown.text == UNSET,
        "changed": shown.changed,
        "points_to": shown.points_to,
        "parts": list(map(_shown, shown.parts)),
        "left_out": shown.left_out,
        "storage": "parameter" if shown.is_parameter else block,
        "word": shown.layout and _word(shown.layout, shown.word, shown.is_number),
    }
    return {name: value for name, value in described.items() if value}


@lru_cache(4096)
def _word(layout: Layout, word: int, is_number: bool) -> dict[str, Any]:
    parts = split(layout, word)
    described: dict[str, Any] = {"digits": parts.digits, "radix": parts.radix}
    if is_number:
        described |= {"fields": parts.fields, "meaning": f"{parts.meaning} = {parts.value}"}
    return described
