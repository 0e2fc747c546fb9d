"""Finds the rows and columns of fixed-pitch print, on paper that need not lie flat."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from fanfold.scanning.ink import GLYPH_HEIGHT, boxes_of_marks
from fanfold.scanning.scan import CELL_WIDTH
from fanfold.scanning.shapes import BASELINE, CAPITAL_HEIGHT, HEIGHT, RIM, Array

# Powers of x and y. They describe what is left of skew, a camera's perspective, and gentle curl.
_ROW_TERMS = ((1, 0), (2, 0), (3, 0), (4, 0), (1, 1), (2, 1), (1, 2))
_COLUMN_TERMS = ((1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3), (1, 1), (2, 1), (1, 2))
_SPAN = 1000
_FEWEST_GLYPHS = 4
_MOST_GLYPHS = 15_000
_MOST_CELLS = 60_000
_LEAST_REGULARITY = 0.5
_ROWS_BEYOND = 3


@dataclass
class Warp:
    """By how many pixels the paper's bending has moved each point, one way."""

    terms: tuple[tuple[int, int], ...]
    centre: tuple[float, float]
    weights: Array

    def basis(self, x: Array, y: Array) -> Array:
        x, y = (x - self.centre[0]) / _SPAN, (y - self.centre[1]) / _SPAN
        return np.stack([x**i * y**j for i, j in self.terms], axis=-1)

    def __call__(self, x: Array, y: Array) -> Array:
        moved: Array = self.basis(x, y) @ self.weights
        return moved

    def fit(self, x: Array, y: Array, pairs: Array, apart: Array) -> None:
        """So that the first of each pair is moved by `apart` more than the second."""
        basis = self.basis(x, y)
        design = basis[pairs[:, 0]] - basis[pairs[:, 1]]
        stiffness = np.diag([0.002 if sum(powers) == 1 else 0.02 for powers in self.terms])
        for _ in range(4):
            trust = 1 / (1 + (design @ self.weights - apart) ** 2 / 2)
            weighted = design.T * trust
            self.weights = np.linalg.solve(weighted @ design + stiffness, weighted @ apart)


@dataclass(frozen=True)
class Grid:
    """Its measures are those of the paper laid flat."""

    across: Warp
    down: Warp
    pitch: float
    capital_height: float
    baselines: Array
    lefts: Array
    """Where each cell of each row begins, and where the last ends."""

    def strips(self, image: Array, paper: float = 0) -> Array:
        """Each row, straightened and brought to the size of the standard cell."""
        edges = np.arange(self.lefts.shape[1]) * CELL_WIDTH
        along = np.arange(edges[-1] + 2 * RIM) + 0.5 - RIM
        flat_x = self.lefts
        flat_y = np.broadcast_to(self.baselines[:, None], flat_x.shape)
        x, y = flat_x, flat_y
        for _ in range(4):
            x, y = flat_x + self.across(x, y), flat_y + self.down(x, y)
        rise = (np.arange(HEIGHT) + 0.5 - BASELINE) * self.capital_height / CAPITAL_HEIGHT
        strips = np.empty((len(x), HEIGHT, len(along)), image.dtype)
        for strip, *known in zip(strips, y, x, strict=True):
            ys, xs = (np.interp(along, edges, each) - 0.5 for each in known)
            places = np.broadcast_arrays(ys + rise[:, None], xs)
            ndimage.map_coordinates(image, places, strip, order=1, cval=paper)
        return strips


def find_grid(ink: Array) -> Grid | None:
    """None unless the marks keep to a fixed pitch."""
    boxes = boxes_of_marks(ink)
    heights = (boxes[:, 3] - boxes[:, 1]) / GLYPH_HEIGHT
    left, top, right, foot = boxes[(heights > 0.6) & (heights < 1.75)].T
    if not _FEWEST_GLYPHS <= len(left) <= _MOST_GLYPHS:
        return None
    down = _bend_of_rows((left + right) / 2, (top + foot) / 2, foot - top)
    flat_foot = foot - down((left + right) / 2, foot)
    x, y = _centres(left, right, foot)
    flat_y = y - down(x, y)
    pitch = _pitch(x, flat_y)
    across = _bend_of_columns(x, y, pitch)
    phases = np.exp(2j * np.pi * (x - across(x, y)) / pitch)
    lines = _lines(flat_foot)
    if not lines:
        return None
    capital_height = _capital_height(lines, flat_foot, foot - top)
    baselines = _rows(lines, capital_height, pitch)
    in_row = np.abs(flat_y - baselines[:, None]) < 0.45 * capital_height
    sums, counts = in_row @ phases, in_row.sum(axis=1)
    if np.abs(sums).sum() - np.sqrt(counts).sum() / 2 < _LEAST_REGULARITY * len(x):
        return None
    flat_x = x - across(x, y)
    edge = np.angle(phases.sum()) / (2 * np.pi) - 0.5
    first = edge + np.floor(max(flat_x.min() / pitch - 12, -1) - edge)
    columns = int(min(flat_x.max() / pitch + 80, ink.shape[1] / pitch + 2) - first)
    if columns * len(baselines) > _MOST_CELLS:
        return None
    lefts = first + np.arange(columns + 1)
    slips = _slips(flat_x / pitch - 0.5 - first, in_row, columns + 1)
    return Grid(across, down, pitch, capital_height, baselines, (lefts + slips) * pitch)


def _slips(places: Array, in_row: Array, columns: int) -> Array:
    """By how much of a column the print has left the grid: a whole row, or a stretch at a fold.

    It takes several glyphs to show a slip, since some are not in the middle of their cells.
    """
    phases = np.exp(2j * np.pi * places)
    slips = np.empty((len(in_row), columns))
    for slip, chosen in zip(slips, in_row, strict=True):
        whole = np.angle(phases[chosen].sum() + 4)
        nearness = np.exp(-((np.arange(columns)[:, None] - places[chosen]) ** 2) / 18)
        slip[:] = whole + np.angle(nearness @ phases[chosen] * np.exp(-1j * whole) + 0.7)
    return slips / (2 * np.pi)


def _pairs(x: Array, y: Array, wide: float, high: float) -> Array:
    """The points that are near one another, thinned where they are many."""
    pairs = KDTree(np.c_[x / wide, y / high]).query_pairs(1, np.inf, output_type="ndarray")
    thinned: Array = pairs[:: 1 + len(pairs) // 30_000]
    return thinned


def _bend_of_rows(x: Array, y: Array, heights: Array) -> Warp:
    """Neighbours of one height are level. Each fit lets the next look further."""
    warp = Warp(_ROW_TERMS, (x.mean(), y.mean()), np.zeros(len(_ROW_TERMS)))
    for reach in (3, 8, 25):
        pairs = _pairs(x, y - warp(x, y), reach * GLYPH_HEIGHT, 0.3 * GLYPH_HEIGHT)
        pairs = pairs[np.abs(_apart(heights, pairs)) <= 1]
        warp.fit(x, y, pairs, _apart(y, pairs))
    return warp


def _apart(values: Array, pairs: Array) -> Array:
    apart: Array = values[pairs[:, 0]] - values[pairs[:, 1]]
    return apart


def _centres(left: Array, right: Array, foot: Array) -> tuple[Array, Array]:
    """Where glyphs have run together, the centres of the first and the last."""
    widths = right - left
    usual = min(float(np.percentile(widths, 40)), GLYPH_HEIGHT)
    alone = widths < 1.5 * usual
    x = [(left + right)[alone] / 2, left[~alone] + usual / 2, right[~alone] - usual / 2]
    return np.concatenate(x), np.concatenate([foot[alone], foot[~alone], foot[~alone]])


def _pitch(x: Array, y: Array) -> float:
    """The length of which the distances along a line are most nearly multiples."""
    apart = _apart(x, _pairs(x, y, 6 * GLYPH_HEIGHT, 0.3 * GLYPH_HEIGHT))[:5000]
    pitches = GLYPH_HEIGHT * np.geomspace(0.45, 2.0, 300)
    fits = np.cos(2 * np.pi * apart / pitches[:, None]).sum(axis=1)
    # Half the pitch fits nearly as well as the pitch.
    return float(pitches[np.argmax(fits * pitches**0.3)])


def _bend_of_columns(x: Array, y: Array, pitch: float) -> Warp:
    """Neighbours are a whole number of columns apart."""
    warp = Warp(_COLUMN_TERMS, (x.mean(), y.mean()), np.zeros(len(_COLUMN_TERMS)))
    for wide, high in ((2.5, 2.5), (6, 6), (16, 16)):
        pairs = _pairs(x, y, wide * pitch, high * pitch)
        columns = np.round(_apart(x - warp(x, y), pairs) / pitch)
        warp.fit(x, y, pairs, _apart(x, pairs) - columns * pitch)
    return warp


def _lines(feet: Array) -> list[tuple[float, int]]:
    """From the top, each height on which several glyphs stand, and how many do."""
    feet = np.sort(feet)
    support = np.searchsorted(feet, feet + 1.5) - np.searchsorted(feet, feet - 1.5)
    lines: list[tuple[float, int]] = []
    for index in np.argsort(-support, kind="stable"):
        if support[index] >= 3 and all(abs(feet[index] - y) > GLYPH_HEIGHT for y, _ in lines):
            standing = feet[np.abs(feet - feet[index]) < 2.2]
            lines.append((float(standing.mean()), len(standing)))
    return sorted(lines)


def _capital_height(lines: list[tuple[float, int]], feet: Array, heights: Array) -> float:
    standing = np.abs(feet[:, None] - [y for y, _ in lines]).min(axis=1) < 2.2
    heights = heights[standing]
    tall = heights[heights > 0.86 * np.percentile(heights, 88)]
    middle = np.median(tall)
    # A mark's box includes half the width of its blur.
    return float(tall[np.abs(tall - middle) <= 1.5].mean()) - 0.6


def _rows(lines: list[tuple[float, int]], capital_height: float, pitch: float) -> Array:
    """The baselines of all rows, with those that are blank or hold only a few signs."""
    found, support = np.array(lines).T
    gaps = np.diff(found)
    leading = max(pitch * 10 / 6, 1.3 * capital_height)
    if len(gaps):
        close = np.percentile(gaps, 25, method="lower")
        close = np.median(gaps[np.abs(gaps - close) < 0.12 * close])
        leading = close / max(1, round(close / leading - 0.2))
    found = _evened(found, support, leading)
    beyond = leading * np.arange(1, _ROWS_BEYOND + 1)
    between = [
        np.linspace(above, below, max(1, round((below - above) / leading)), endpoint=False)
        for above, below in pairwise(found)
    ]
    return np.concatenate([found[0] - beyond[::-1], *between, found[-1:], found[-1] + beyond])


def _evened(found: Array, support: Array, leading: float) -> Array:
    """Without the lines that are out of step while those on both sides are in step.

    Such a line was found by its brackets, its descenders or its asterisks, and not by its baseline.
    """
    kept: list[float] = []
    for index, y in enumerate(found):
        near = np.argsort(np.abs(found - y))[1:7]
        phase = (np.exp(2j * np.pi * (found[near] - y) / leading) * support[near]).sum()
        in_step = len(near) >= 3 and abs(phase) > 0.85 * support[near].sum()
        stray = np.angle(phase) / (2 * np.pi) * leading
        if in_step and abs(stray) > 1.5 and (support[index] < 8 or abs(stray) < 0.25 * leading):
            y += stray
        if not kept or y - kept[-1] > 0.6 * leading:
            kept.append(y)
    return np.array(kept)
