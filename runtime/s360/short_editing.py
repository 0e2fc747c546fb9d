"""Short ways to edit the usual numbers under I, F, E and D. The rest go the full way."""

import math
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache, partial

from runtime.ibcom.formats import Field
from runtime.ibcom.services import INTEGERS, Kind
from runtime.s360.editor import Editor
from runtime.s360.floating import LONG_FRACTION, SHORT_FRACTION

Edit = Callable[[int], str]

_MOST_DIGITS = 10
"""So few that a double's own error cannot reach the last, unless that is near a tie."""
_LEAST_POWER = -80
_POWERS = [10.0**power for power in range(_LEAST_POWER, -_LEAST_POWER)]
# What a unit of the fraction is worth, by a word's first byte.
_UNITS = {
    places: [
        math.ldexp(-1 if top > 127 else 1, 4 * (top % 128 - 64) - places) for top in range(256)
    ]
    for places in (24, 56)
}


@lru_cache(maxsize=1024)
def edit_for(editor: Editor, field: Field, scale: int, kind: int) -> Edit:
    """What `editor.edit` does with words of this kind under this field."""
    in_full = partial(editor.edit, field, scale, kind)
    if type(editor).edit is not Editor.edit:
        return in_full
    if field.letter == "I" and kind in INTEGERS:
        return _integer(field.width, 8 * editor.cells[kind].size, in_full)
    if not editor.reals[4].has_nans and kind in (Kind.REAL_4, Kind.REAL_8) and not scale:
        places, mask = (24, SHORT_FRACTION) if kind == Kind.REAL_4 else (56, LONG_FRACTION)
        if field.letter == "F" and field.decimals <= _MOST_DIGITS:
            return _fixed(field, places, mask, in_full)
        if field.letter in "ED" and 0 < field.decimals <= min(_MOST_DIGITS, field.width - 7):
            return _floating(field, places, mask, in_full)
    return in_full


def _integer(width: int, bits: int, in_full: Edit) -> Edit:
    template, limit, digits = f"%{width}d", 1 << bits - 1, min(width, bits)
    lowest, highest = -min(limit, 10 ** (digits - 1) - 1), min(limit, 10**digits) - 1
    return lambda word: template % word if lowest <= word <= highest else in_full(word)


def _fixed(field: Field, places: int, mask: int, in_full: Edit) -> Edit:
    width, units, power = field.width, _UNITS[places], 10.0**field.decimals
    template, largest = f"%#{width}.{field.decimals}f", 10.0**_MOST_DIGITS

    def edit(word: int) -> str:
        value = (word & mask) * units[word >> places]
        scaled = abs(value) * power
        if 0.0 < scaled < largest and not 0.49 <= scaled % 1.0 <= 0.51:
            text = template % value
            if len(text) == width:
                return text
        return in_full(word)

    return edit


def _floating(field: Field, places: int, mask: int, in_full: Edit) -> Edit:
    width, decimals, units = field.width, field.decimals, _UNITS[places]
    least, limit, letter = 10 ** (decimals - 1), 10**decimals, "E" if places == 24 else "D"
    exponents = range(_LEAST_POWER, 1 - _LEAST_POWER)
    scales = [10.0 ** (decimals - exponent) for exponent in exponents]
    endings = [f"{letter}{exponent: 03d}" for exponent in exponents]
    positive, negative = "0.".rjust(width - decimals - 4), "-0.".rjust(width - decimals - 4)

    def edit(word: int) -> str:
        value = (word & mask) * units[word >> places]
        size = abs(value)
        decade = bisect_right(_POWERS, size)
        scaled = size * scales[decade] + 0.5
        digits = int(scaled)
        if least < digits < limit and 0.01 < scaled - digits < 0.99:
            return f"{negative if value < 0.0 else positive}{digits}{endings[decade]}"
        return in_full(word)

    return edit
