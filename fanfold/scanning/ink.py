"""Parts the print from its paper, and brings it to a standard size with its lines level."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps
from scipy import ndimage

from fanfold.scanning.shapes import Array

GLYPH_HEIGHT = 18
"""Pixels in the height of the commonest mark, once a page is level."""
INKED = 0.4

_SURVEY_PIXELS = 3_000_000
_MOST_LEVEL_PIXELS = 25_000_000
_SMALLEST_GLYPH = 4
_FEWEST_MARKS = 4
_SAMPLED_PIXELS = 15_000
_RULE_LENGTH = 5 * GLYPH_HEIGHT
_TOUCHING = np.ones((3, 3), bool)


class Sheet(NamedTuple):
    grey: Array
    ink: Array
    """From 0 on paper to about 1 in a stroke."""

    def upside_down(self) -> "Sheet":
        return Sheet(self.grey[::-1, ::-1], self.ink[::-1, ::-1])


def level_sheets(picture: Image.Image) -> Iterator[Sheet]:
    """The page turned each of the four ways in which its lines might run, likeliest first."""
    picture = _dark_on_light(picture)
    reduction = max(1, round((picture.width * picture.height / _SURVEY_PIXELS) ** 0.5))
    ink = _ink(np.asarray(picture.reduce(reduction)), 31)
    # The blur joins the dots of a matrix printer.
    marks, count = ndimage.label(ndimage.gaussian_filter(ink, 0.7) > INKED, _TOUCHING)
    if count < _FEWEST_MARKS:
        return
    y, x = np.nonzero(marks)
    owners = marks[y, x] - 1
    areas = np.bincount(owners)
    usual = areas[owners] < 12 * _typical(areas, areas)
    size = _typical(areas, areas) ** 0.5
    slope = _slope_of_lines(x[usual], y[usual], size)
    for angle in (slope, slope + 90):
        height = _typical(_extents(_down(x, y, angle), owners), areas) * reduction
        pixels = picture.width * picture.height * (GLYPH_HEIGHT / height) ** 2
        if height >= _SMALLEST_GLYPH and _RULE_LENGTH**2 < pixels < _MOST_LEVEL_PIXELS:
            grey = _turned(picture, angle, GLYPH_HEIGHT / height)
            sheet = Sheet(grey, _unruled(_unruled(_ink(grey, 15).T).T))
            yield sheet
            yield sheet.upside_down()


def boxes_of_marks(ink: Array) -> Array:
    """Left, top, right and foot of each connected mark."""
    joined = ndimage.gaussian_filter1d(ink, 1.0, axis=0) > INKED
    found = ndimage.find_objects(ndimage.label(joined, _TOUCHING)[0])
    boxes = [(across.start, down.start, across.stop, down.stop) for down, across in found]
    return np.array(boxes, float).reshape(-1, 4)


def _dark_on_light(picture: Image.Image) -> Image.Image:
    """Microfilm is often a negative. Print is the lesser part of its surroundings."""
    grey = np.asarray(picture.reduce(max(1, max(picture.size) // 1200)), np.float32)
    detail = grey - ndimage.uniform_filter(grey, 25)
    is_negative = np.median(grey) < 128 and (detail**3).mean() > 0
    return ImageOps.invert(picture) if is_negative else picture


def _ink(grey: Array, window: int) -> Array:
    """Whatever is darker than its surroundings and narrower than the window.

    Shading, coloured bars and the table under the paper are all wider.
    """
    light = ndimage.gaussian_filter(grey.astype(np.float32), 0.6)
    paper = ndimage.grey_closing(ndimage.uniform_filter(light, 3), window)
    ink: Array = (paper - light) / np.maximum(paper, 0.5 * paper[::8, ::8].max() + 1)
    ink -= np.median(ink[::3, ::3])
    grain = -np.percentile(ink[::3, ::3], 16)
    ink /= _darkness_of_strokes(ink[::2, ::2], max(0.08, 5 * grain), window)
    return ink.clip(0, 1.2)


def _darkness_of_strokes(ink: Array, faintest: float, window: int) -> float:
    """The edges of the paper may be far darker than the print, but they are larger."""
    marks, count = ndimage.label(ink > faintest, _TOUCHING)
    if not count:
        return np.inf
    owners, strokes = marks[marks > 0], ink[marks > 0]
    small = np.bincount(owners)[owners] < 2 * window**2
    return float(np.percentile(strokes[small] if small.any() else strokes, 85))


def _typical(values: Array, areas: Array) -> float:
    """A median in which neither many specks nor a few blots count for much."""
    order = np.argsort(values)
    cap = np.percentile(areas, 95)
    weights = np.minimum(areas, cap)[order].cumsum()
    return float(values[order][np.searchsorted(weights, weights[-1] / 2)])


def _down(x: Array, y: Array, angle: float) -> Array:
    down: Array = y * np.cos(np.radians(angle)) - x * np.sin(np.radians(angle))
    return down


def _extents(places: Array, owners: Array) -> Array:
    least, most = np.full(owners.max() + 1, np.inf), np.full(owners.max() + 1, -np.inf)
    np.minimum.at(least, owners, places)
    np.maximum.at(most, owners, places)
    extents: Array = most - least + 1
    return extents


def _slope_of_lines(x: Array, y: Array, size: float) -> float:
    """In degrees: the angle at which the ink falls into the sharpest bands."""
    chance = np.random.default_rng(0)
    chosen = chance.integers(len(x), size=_SAMPLED_PIXELS)
    # Spread within their pixels, or the pixels' own rows would be the sharpest bands.
    x, y = (each[chosen] + chance.random(_SAMPLED_PIXELS) for each in (x, y))

    def sharpness(angle: float) -> float:
        down = _down(x, y, angle) * 4 / size
        profile = ndimage.gaussian_filter1d(np.bincount((down - down.min()).astype(int)) * 1.0, 2)
        return float((np.diff(profile, prepend=0, append=0) ** 2).sum())

    rough = float(max(np.arange(-45, 135, 0.5), key=sharpness))
    return float(max(rough + np.arange(-0.5, 0.5, 0.05), key=sharpness))


def _turned(picture: Image.Image, angle: float, scale: float) -> Array:
    size = (max(1, round(picture.width * scale)), max(1, round(picture.height * scale)))
    resized = picture.resize(size, Image.Resampling.LANCZOS)
    paper = int(np.median(np.asarray(resized)[::8, ::8]))
    return np.asarray(resized.rotate(angle, Image.Resampling.BICUBIC, True, fillcolor=paper))


def _unruled(ink: Array) -> Array:
    """Without the ruled lines, folds and edges that run across it."""
    thickened = ndimage.maximum_filter1d(ink, 3, axis=0)
    long = ndimage.grey_opening(thickened, (1, _RULE_LENGTH))
    bands, _ = ndimage.label(long > 0.2, _TOUCHING)
    ink = ink.copy()
    for number, (down, across) in enumerate(ndimage.find_objects(bands), 1):
        box = slice(max(down.start - 3, 0), down.stop + 3), across
        band = bands[box] == number
        # Blurred print also runs together, but it is nowhere even, and it leaves margins.
        darkness = ndimage.uniform_filter1d((ink[box] * band).sum(axis=0), 3)
        ripple = ndimage.morphological_gradient(darkness, 2 * GLYPH_HEIGHT)
        even = np.sum(ripple < 0.3 * darkness)
        if even > min(0.15 * len(ripple), 3 * GLYPH_HEIGHT) or len(ripple) > 0.85 * ink.shape[1]:
            rest = np.where(band, (ink[box] - 1.1 * long[box]).clip(0), ink[box])
            crossing = ndimage.grey_closing(rest, (9, 1))
            ink[box] = np.minimum(ink[box], crossing)
    return ink
