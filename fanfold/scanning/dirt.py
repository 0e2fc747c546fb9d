"""Tells a speck from a full stop: print is as heavy as its fellows, and stands where they do.

The figures are natural logarithms of odds, fitted to rendered pages.
"""

import numpy as np

from fanfold.scanning.shapes import BASELINE, BLANK, CAPITAL_HEIGHT, GLYPHS, RIM, Array

# The odds of dirt for a mark that touches a glyph, that is near one, and that is far from any.
_PRIORS = {".,`_": (-5, 1.5, 2.5), "'\"": (-6, -2.5, 1.5), "-*~^": (-7, -5, 0), ":;": (-10, -6, -1)}
_REACH = 3
_BEST_FIT = 3.3
"""For print against dirt, of a mark with just the usual weight and place."""


def odds_of_dirt(cells: Array, strays: Array, names: Array, rows: Array, columns: Array) -> Array:
    """Against the glyph named. The cells are aligned, and `strays` says how far each was moved."""
    gaps = _gaps(names, rows, columns)
    weights = cells[:, 2:-2, RIM + 1 : -RIM - 1].clip(0.15).sum(axis=(1, 2), dtype=float)
    weights -= 0.15 * cells[0, 2:-2, RIM + 1 : -RIM - 1].size - 0.1
    stops = weights[(names == GLYPHS.index(".")) & (gaps == 1)]
    odds = np.full(len(names), -np.inf)
    for glyph, (attached, near, far) in ((g, p) for each, p in _PRIORS.items() for g in each):
        named = names == GLYPHS.index(glyph)
        fellows = named & (gaps <= (1 if near > 0 else 2))
        if fellows.sum() >= 4:
            fit = _fit(cells, strays, named, fellows)
        else:
            fit = np.where(weights[named] < (np.median(stops) if len(stops) else 6), -3, 1)
        odds[named] = np.select([gaps == 1, gaps <= _REACH], [attached, near], far)[named] - fit
    return odds


def odds_of_print(cells: Array) -> Array:
    """Within the margins a large mark is a glyph, though it may look like the edge of a hole."""
    body = cells[:, BASELINE - CAPITAL_HEIGHT + 2 : BASELINE - 1, RIM + 2 : -RIM - 2]
    odds: Array = 8 * np.clip((body > 0.5).any(axis=2).mean(axis=1) * 4 - 2.5, 0, 1)
    return odds


def _gaps(names: Array, rows: Array, columns: Array) -> Array:
    """Columns from each cell to the nearest other glyph in its row."""
    places = rows * (columns.max() + 10 * _REACH) + columns
    printed = np.concatenate([[-np.inf], places[names != BLANK], [np.inf]])
    before = printed[np.searchsorted(printed, places) - 1]
    after = printed[np.searchsorted(printed, places, "right")]
    gaps: Array = np.minimum(places - before, after - places)
    return gaps


def _fit(cells: Array, strays: Array, named: Array, fellows: Array) -> Array:
    model = np.median(cells[fellows], axis=0)
    model[:, : RIM + 1] = model[:, -RIM - 1 :] = 0
    weights = np.log(np.einsum("nij,ij->n", cells[named], model) + 0.01)
    measures = np.c_[weights, strays[named]]
    offsets = measures - np.median(measures[fellows[named]], axis=0)
    spreads = np.maximum(1.5 * np.median(np.abs(offsets[fellows[named]]), axis=0), (0.1, 0.5, 0.5))
    # Student's law, since now and then real type is far from the usual.
    fit: Array = _BEST_FIT - 4.5 * np.log1p(((offsets / spreads) ** 2).sum(axis=1) / 6)
    return fit
