"""Tells which glyph a cell looks like, with a small network that tools/train_glyphs.py makes."""

from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fanfold.scanning.scan import CELL_WIDTH

Array: TypeAlias = NDArray[Any]

GLYPHS = "".join(map(chr, range(ord(" "), ord("~") + 1)))
BLANK = GLYPHS.index(" ")
WEIGHTS = Path(__file__).with_name("shapes.npz")

# A cell is cut with a rim of its neighbours, since type strays from its place.
RIM = 2
WIDTH = CELL_WIDTH + 2 * RIM
HEIGHT = 32
BASELINE = 23
CAPITAL_HEIGHT = 18

_DIRECTIONS = 8
_FAINTEST_PEAK = 0.6


def likelihoods(cells: Array) -> Array:
    """For each cell, the logarithm of each glyph's probability."""
    return log_shares(layers(features(cells), _weights())[-1])


def layers(inputs: Array, weights: list[Array]) -> list[Array]:
    """The inputs and each layer's outputs. A matrix's last row is its bias."""
    outputs = [inputs]
    for matrix in weights:
        sums = outputs[-1] @ matrix[:-1] + matrix[-1]
        outputs.append(sums if matrix is weights[-1] else np.maximum(sums, 0))
    return outputs


def log_shares(scores: Array) -> Array:
    scores = scores - scores.max(axis=-1, keepdims=True)
    shares: Array = scores - np.log(np.exp(scores).sum(axis=-1, keepdims=True))
    return shares


def evenly_inked(cells: Array) -> Array:
    peaks = cells[:, 2:-3, RIM:-RIM].max(axis=(1, 2), keepdims=True)
    inked: Array = np.minimum(cells / np.maximum(peaks, _FAINTEST_PEAK), 1).astype(np.float32)
    return inked


def features(cells: Array) -> Array:
    """How much ink, and how much edge facing each way, lies in each part of a cell."""
    cells = evenly_inked(cells)
    down, across = np.gradient(cells, axis=(1, 2))
    strength = np.hypot(down, across)
    facing = np.arctan2(down, across) * np.float32(_DIRECTIONS / (2 * np.pi))
    parts = [_pooled(cells, 16, 10)]
    for direction in range(-_DIRECTIONS // 2, _DIRECTIONS // 2):
        turn = np.abs(facing - direction)
        share = np.maximum(1 - np.minimum(turn, _DIRECTIONS - turn), 0)
        parts.append(2 * np.sqrt(_pooled(strength * share, 10, 6)))
    return np.concatenate(parts, axis=1)


def _pooled(cells: Array, rows: int, columns: int) -> Array:
    pooled: Array = _pools(HEIGHT, rows).T @ cells @ _pools(WIDTH, columns)
    return pooled.reshape(len(cells), rows * columns)


@cache
def _pools(pixels: int, count: int) -> Array:
    step = pixels / count
    distances = np.arange(pixels)[:, None] + 0.5 - (np.arange(count) + 0.5) * step
    weights = np.exp(-2.5 * (distances / step) ** 2)
    pools: Array = (weights / weights.sum(axis=0)).astype(np.float32)
    return pools


@cache
def _weights() -> list[Array]:
    with np.load(WEIGHTS) as stored:
        return [stored[name].astype(np.float32) for name in sorted(stored)]
