"""Reads one page: which way up it is, which cells hold glyphs, and what they are."""

import io
from string import ascii_letters, digits
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

from fanfold.scanning import tesseract
from fanfold.scanning.context import among
from fanfold.scanning.grid import Grid, find_grid
from fanfold.scanning.ink import INKED, Sheet, level_sheets
from fanfold.scanning.naming import name_cells
from fanfold.scanning.scan import CELL_WIDTH
from fanfold.scanning.shapes import BASELINE, BLANK, GLYPHS, HEIGHT, RIM, WIDTH, Array, likelihoods
from fanfold.scanning.transcript import Cell, Row

# Print that is upside down reaches about 0.8.
_PLAINLY_LEGIBLE = 0.92
_BARELY_LEGIBLE = 0.5
_READINGS_KEPT = 5
# These look like no glyph when they are turned over, so they tell which way up a page is.
_UPRIGHT = among("ABCDEFGJKLPQRTUVY23457aefghkmrty")
_ALPHANUMERIC = among(ascii_letters + digits)
_UNLIKE_DIRT = (_ALPHANUMERIC | among("$*+={}")) & ~among("0Oo")


class _Attempt(NamedTuple):
    sheet: Sheet
    grid: Grid
    strips: Array
    odds: Array
    """By row, column and glyph, from shapes alone."""
    within: Array
    legibility: float


def read_page(picture: Image.Image) -> list[Row]:
    """No rows, if it holds no legible fixed-pitch print."""
    best = None
    for sheet in level_sheets(picture):
        attempt = _attempt(sheet)
        if attempt and attempt.legibility > (best.legibility if best else _BARELY_LEGIBLE):
            best = attempt
            if best.legibility > _PLAINLY_LEGIBLE:
                break
    return _read(best) if best else []


def _cells(strips: Array) -> Array:
    """By row and column."""
    windows = np.lib.stride_tricks.sliding_window_view(strips, (HEIGHT, WIDTH), axis=(1, 2))
    return windows[:, 0, ::CELL_WIDTH]


def _attempt(sheet: Sheet) -> _Attempt | None:
    grid = find_grid(sheet.ink)
    if grid is None:
        return None
    strips = grid.strips(sheet.ink)
    cells = _cells(strips)
    marked = (cells[:, :, 3:-3, RIM + 2 : -RIM - 2] > 0.75 * INKED).sum(axis=(2, 3)) >= 3
    odds = np.full((*marked.shape, len(GLYPHS)), -30, np.float32)
    odds[..., BLANK] = 0
    odds[marked] = likelihoods(cells[marked])
    large = (cells[:, :, 5:BASELINE, RIM:-RIM] > INKED).sum(axis=(2, 3)) > 35
    within = _within_margins(odds, large)
    shares = np.exp(odds[large & within])
    if not len(shares):
        return None
    sureness = np.delete(shares, BLANK, axis=1).max(axis=1).mean()
    upright = min(1, (shares[:, _UPRIGHT].sum(axis=1).mean() + 0.1) / 0.45)
    return _Attempt(sheet, grid, strips, odds, within, float(sureness * upright**0.5))


def _within_margins(odds: Array, large: Array) -> Array:
    """Which cells may hold print, and not tractor holes, perforations or the paper's edge."""
    names, sure = odds.argmax(axis=2), odds.max(axis=2) > np.log(0.7)
    printed = names != BLANK
    plain, marks = (_UNLIKE_DIRT[names] & sure).sum(axis=0), (printed | large).sum(axis=0)
    in_words = np.exp(odds[..., _ALPHANUMERIC]).sum(axis=2) > 0.9
    pairs = ndimage.binary_opening(in_words, np.ones((1, 2))).sum(axis=0)
    blocks = [each for (each,) in ndimage.find_objects(ndimage.label(printed.any(axis=0))[0])]
    kept = [
        each
        for each in blocks
        if plain[each].sum() > 0.3 * marks[each].sum() or pairs[each].sum() > marks[each].sum() / 3
    ]
    within = np.zeros(names.shape, bool)
    if kept:
        within[:, kept[0].start : kept[-1].stop] = True
    # The longest line may end in signs alone.
    near = ndimage.maximum_filter1d(printed & sure | in_words, 3, axis=1)
    within |= ndimage.binary_propagation(within & printed, np.ones((1, 3)), near)
    return within


def _read(attempt: _Attempt) -> list[Row]:
    sheet, grid, strips, odds, within, _ = attempt
    inked = (odds.argmax(axis=2) != BLANK) & within
    rows, columns = np.nonzero((odds[..., BLANK] < np.log(0.98)) & within)
    seen = tesseract.opinions(strips, inked)[rows, columns]
    named, groups = name_cells(_cells(strips)[rows, columns], seen, rows, columns)
    indent = round(float(np.median(grid.lefts[:, 0])) / grid.pitch)
    read = [Row([], _stored(strip, indent)) for strip in grid.strips(sheet.grey, 255)]
    for row, column, each, group in zip(rows, columns, named, groups, strict=True):
        likeliest = {GLYPHS[i]: float(each[i]) for i in np.argsort(-each)[:_READINGS_KEPT]}
        cell = Cell(int(column) + indent, next(iter(likeliest)), likeliest, int(group))
        read[row].cells.append(cell)
    printed = rows[named.argmax(axis=1) != BLANK]
    return read[printed[0] : printed[-1] + 1] if len(printed) else []


def _stored(strip: Array, indent: int) -> bytes:
    """In sixteen greys, which keeps a long listing small."""
    whole = Image.new("L", (strip.shape[1] + indent * CELL_WIDTH, HEIGHT), 255)
    whole.paste(Image.fromarray(strip // 16 * 17), (indent * CELL_WIDTH - RIM, 0))
    whole.save(stored := io.BytesIO(), "PNG", compress_level=1)
    return stored.getvalue()
