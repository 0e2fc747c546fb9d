"""Gathers the impressions of one piece of type, whose mean is clearer than any of them."""

from itertools import product

import numpy as np
from scipy import ndimage
from scipy.cluster import hierarchy

from fanfold.scanning.shapes import HEIGHT, RIM, WIDTH, Array, evenly_inked

CUT = 4.0
"""How wide a cluster may be, in distances between nearest neighbours."""
_MOST_LINKED = 3000


def means(values: Array, groups: Array) -> Array:
    """The mean of each group. The groups are numbered from 0, and none is empty."""
    members = (groups == np.arange(groups.max() + 1)[:, None]).astype(np.float32)
    sums = (members / members.sum(axis=1, keepdims=True)) @ values.reshape(len(values), -1)
    shaped: Array = sums.reshape(-1, *values.shape[1:])
    return shaped


def renumbered(groups: Array) -> Array:
    return np.unique(groups, return_inverse=True)[1]


def aligned(cells: Array, names: Array) -> tuple[Array, Array]:
    """Each cell, moved to where it best fits the mean of those with its name; and by how far."""
    names = renumbered(names)
    moved = cells
    for _ in range(2):
        models = _smooth(means(moved, names))[names] * _window()
        padded = np.pad(cells, ((0, 0), (3, 3), (3, 3)), "edge")
        fits = np.empty((len(cells), 7, 7), np.float32)
        for y, x in product(range(7), repeat=2):
            fits[:, y, x] = np.einsum(
                "nij,nij->n", padded[:, y : y + HEIGHT, x : x + WIDTH], models
            )
        # Of two places that fit alike, as they do for a dash, the nearer is taken.
        fits *= 1 - 0.002 * (np.arange(-3, 4)[:, None] ** 2 + np.arange(-3, 4) ** 2)
        down, across = _peaks(fits.max(axis=2)), _peaks(fits.max(axis=1))
        moved = _shifts(down, HEIGHT) @ cells @ _shifts(across, WIDTH).transpose(0, 2, 1)
    return moved, np.c_[down, across]


def _peaks(fits: Array) -> Array:
    """Between the pixels, by a parabola through the best and its neighbours."""
    best = fits[:, 1:-1].argmax(axis=1) + 1
    before, at, after = (fits[np.arange(len(fits)), best + step] for step in (-1, 0, 1))
    between = (after - before) / np.maximum(2 * (2 * at - before - after), 1e-6)
    peaks: Array = best - 3 + between.clip(-1, 1)
    return peaks


def _shifts(steps: Array, size: int) -> Array:
    places = np.arange(size, dtype=np.float32)
    sources = places[:, None] + steps[:, None, None].astype(np.float32)
    matrices: Array = np.maximum(1 - np.abs(sources - places), 0)
    return matrices


def _smooth(cells: Array) -> Array:
    smooth: Array = ndimage.gaussian_filter(cells, (0, 0.7, 0.7))
    return smooth


def _window() -> Array:
    """It fades out the neighbours."""
    across, down = np.ones(WIDTH, np.float32), np.ones(HEIGHT, np.float32)
    across[: RIM + 1], across[-RIM - 1 :] = (0, 0.1, 0.6), (0.6, 0.1, 0)
    down[:3], down[-4:] = (0, 0.2, 0.6), (0.7, 0.4, 0.1, 0)
    return down[:, None] * across


def outlines(cells: Array) -> Array:
    """Vectors of length 1, so that how dark an impression is does not count."""
    vectors = (_smooth(evenly_inked(cells)) * _window()).reshape(len(cells), -1)
    unit: Array = vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-6)
    return unit


def cluster(vectors: Array) -> tuple[Array, float]:
    """Each cell's cluster, and how far apart two impressions of one glyph usually are."""
    if len(vectors) < 2:
        return np.zeros(len(vectors), int), 1
    linked = vectors[:: 1 + len(vectors) // _MOST_LINKED]
    distances = np.maximum(1 - linked @ linked.T, 0)
    tree = hierarchy.linkage(distances[np.triu_indices(len(linked), 1)], "average")
    np.fill_diagonal(distances, 1)
    spread = float(np.clip(np.median(distances.min(axis=1)), 0.002, 0.06))
    groups = hierarchy.fcluster(tree, CUT * spread, "distance") - 1
    if len(linked) < len(vectors):
        groups = renumbered((vectors @ means(linked, groups).T).argmax(axis=1))
    return groups, spread
