"""What a glyph's neighbours say of it, whatever the language.

The figures are natural logarithms of odds, fitted to rendered pages.
"""

from functools import cache
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from fanfold.scanning.shapes import BLANK, GLYPHS, Array

_NEIGHBOURS = (
    (ascii_uppercase, ascii_uppercase, 0.3),
    (ascii_uppercase, digits, -1.2),
    (ascii_uppercase, ascii_lowercase, -0.3),
    (ascii_lowercase, ascii_lowercase, 0.6),
    (ascii_lowercase, ascii_uppercase, -1.2),
    (ascii_lowercase, digits, -1.8),
    (digits, digits, 1.0),
    (digits, ascii_uppercase, -1.5),
    (digits, ascii_lowercase, -2.5),
    (digits, "E", 0.0),
    ("E", "+-", 1.0),
    (digits, ".", 0.7),
    (".", digits, 0.9),
    (" ", " ", 0.5),
)
_RARE = '!"#%&?@\\^_`|~'
_RARE_AMONG_CAPITALS = ascii_lowercase + "{}_"
_IN_WORDS = ascii_lowercase + ascii_uppercase + digits + "'"
_REACH = 3


def among(glyphs: str) -> Array:
    return np.array([each in glyphs for each in GLYPHS])


def usual_odds(names: Array) -> Array:
    """A page that is nearly all capitals came from a printer that had nothing else."""
    small = among("abdefghmnrt")[names].sum()
    capitals_only = small < 0.06 * among(ascii_uppercase)[names].sum()
    odds: Array = -3.0 * among(_RARE) - 6.0 * capitals_only * among(_RARE_AMONG_CAPITALS)
    return odds - 6.0 * among("`")


@cache
def _pair_odds() -> Array:
    odds = np.zeros((len(GLYPHS), len(GLYPHS)))
    for first, second, weight in _NEIGHBOURS:
        odds[np.ix_(among(first), among(second))] = weight
    return np.exp(odds)


def from_neighbours(shares: Array, rows: Array, columns: Array) -> Array:
    """Digits go with digits, and letters with their own case. The cells are in reading order."""
    blank = np.eye(len(GLYPHS))[BLANK]
    joined = ((np.diff(rows) == 0) & (np.diff(columns) == 1))[:, None]
    before = np.vstack([blank, np.where(joined, shares[:-1], blank)])
    after = np.vstack([np.where(joined, shares[1:], blank), blank])
    odds: Array = np.log(before @ _pair_odds()) + np.log(after @ _pair_odds().T)
    # Nobody names a variable O or l, so a ring or a stroke that stands alone is a digit.
    alone = (1 - before @ among(_IN_WORDS)) * (1 - after @ among(_IN_WORDS))
    odds += np.log(1 - 0.95 * alone)[:, None] * among("Ool")
    return odds


def from_repeats(names: Array, rows: Array, columns: Array) -> Array:
    """A listing repeats its words: what stands between the same neighbours elsewhere is likely."""
    page = np.full((rows.max() + 1, columns.max() + 2 * _REACH + 1), BLANK, np.uint8)
    page[rows, columns + _REACH] = names
    odds = np.zeros((len(names), len(GLYPHS)))
    for before in range(_REACH + 1):
        steps = [step for step in range(-before, _REACH - before + 1) if step]
        around = page[rows[:, None], columns[:, None] + _REACH + steps]
        settings = np.unique(around @ len(GLYPHS) ** np.arange(_REACH), return_inverse=True)[1]
        counts = np.zeros((settings.max() + 1, len(GLYPHS)))
        np.add.at(counts, (settings, names), 1)
        alike = counts[settings]
        sizes = alike.sum(axis=1, keepdims=True)
        alike[np.arange(len(names)), names] -= 1
        odds += alike / sizes * ((around == BLANK).sum(axis=1, keepdims=True) < 2)
    return odds
