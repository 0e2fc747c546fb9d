"""Weighs all that is known of each cell: its shape, its cluster, tesseract and its neighbours."""

import numpy as np

from fanfold.scanning import clusters, context
from fanfold.scanning.dirt import odds_of_dirt, odds_of_print
from fanfold.scanning.shapes import BLANK, GLYPHS, RIM, Array, evenly_inked, likelihoods, log_shares

# How much each witness counts, fitted to rendered pages.
_OWN_SHAPE = 0.4
_TESSERACT = 3.0
_CLUSTER_SETTING = 2.0
_REPEATS = 1.5
_KIN = 0.25
_MOST_FELLOWS = 500


def name_cells(cells: Array, seen: Array, rows: Array, columns: Array) -> tuple[Array, Array]:
    """The logarithm of each glyph's probability in each cell, and each cell's cluster.

    `seen` is tesseract's opinion. The cells are in reading order.
    """
    own = likelihoods(cells)
    usual = context.usual_odds(own.argmax(axis=1))
    cells, strays = clusters.aligned(cells, (own + usual).argmax(axis=1))
    own = (own + likelihoods(cells)) / 2
    printed = odds_of_print(cells)
    own[:, BLANK] -= printed
    outlines = clusters.outlines(cells)
    groups, spread = clusters.cluster(outlines)
    sizes = np.bincount(groups)[:, None]
    votes = (seen[:, None] == np.arange(len(GLYPHS))).astype(np.float32)
    looks = (likelihoods(clusters.means(cells, groups)) + clusters.means(own, groups)) / 2
    looks += usual + _TESSERACT * clusters.means(votes, groups) * sizes / (sizes + 1)
    looks[:, BLANK] -= clusters.means(printed, groups) / 2
    kinship = _kinship(outlines, groups, spread)
    odds = log_shares(looks[groups])
    for _ in range(3):
        setting = context.from_neighbours(np.exp(odds), rows, columns)
        weight = np.minimum(sizes - 1, _CLUSTER_SETTING * np.log(sizes))
        named = np.exp(log_shares(looks + weight * clusters.means(setting, groups)))
        repeats = context.from_repeats(odds.argmax(axis=1), rows, columns)
        odds = np.log(kinship @ named + 1e-6) + _OWN_SHAPE * (own + usual)
        odds = log_shares(odds + setting + _REPEATS * repeats)
    dirt = odds_of_dirt(cells, strays, odds.argmax(axis=1), rows, columns)
    odds[:, BLANK] = np.maximum(odds[:, BLANK], odds.max(axis=1) + dirt)
    return log_shares(_tempered(odds, cells, outlines, spread)), groups


def _tempered(odds: Array, cells: Array, outlines: Array, spread: float) -> Array:
    """A blot or a broken glyph is a doubt, even if only one reading comes near it."""
    names = odds.argmax(axis=1)
    weights = evenly_inked(cells)[:, :, RIM:-RIM].sum(axis=(1, 2))
    strange = weights > 1.35 * np.percentile(weights, 97)
    for name in np.flatnonzero(np.bincount(names) >= 5):
        fellows = outlines[names == name]
        likeness = np.partition(fellows @ fellows[:_MOST_FELLOWS].T, -2, axis=1)[:, -2]
        usual = max(spread, 1 - np.median(likeness))
        strange[names == name] |= (1 - likeness > max(0.05, 5 * usual)) & (name != BLANK)
    lead = odds.max(axis=1) - np.partition(odds, -2, axis=1)[:, -2]
    tempered: Array = odds * np.where(strange, 3 / np.maximum(lead, 3), 1)[:, None]
    return tempered


def _kinship(outlines: Array, groups: Array, spread: float) -> Array:
    """How likely each cell is to belong to each cluster."""
    sizes = np.bincount(groups)
    centres = clusters.means(outlines, groups)
    distances = (1 + (centres**2).sum(axis=1)) / 2 - outlines @ centres.T
    # A cell is not evidence for its own cluster. One that is alone stands at a fixed distance.
    own, size = (np.arange(len(groups)), groups), sizes[groups]
    without = distances[own] * (size / np.maximum(size - 1, 1)) ** 2
    distances[own] = np.where(size > 1, without, clusters.CUT * spread)
    scale = _KIN * np.maximum(distances.min(axis=1, keepdims=True), spread / 2)
    return np.exp(log_shares(np.log(sizes) - distances / scale))
