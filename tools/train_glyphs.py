"""Makes fanfold/scanning/shapes.npz, from glyphs of free fonts that it distorts and soils."""

from functools import cache
from itertools import pairwise

import click
import numpy as np
from PIL import Image, ImageDraw, ImageOps
from scipy import ndimage

from fanfold.scanning import shapes
from fanfold.scanning.scan import CELL_WIDTH
from fanfold.scanning.shapes import BASELINE, CAPITAL_HEIGHT, GLYPHS, HEIGHT, RIM, WIDTH, Array
from tools.page_rendering import font_of_pitch

# tools/measure_scans.py measures on other families than these.
FONTS = (
    "DejaVuSansMono", "DejaVuSansMono-Bold", "LiberationMono-Regular", "LiberationMono-Bold",
    "FreeMono", "FreeMonoBold", "NotoMono-Regular", "NotoSansMono-Regular", "Hack-Regular",
    "JetBrainsMono-Light", "LeagueMono-Light", "LeagueMono-NarrowRegular", "3270-Regular", "OCRA",
    "Glass_TTY_VT220", "lmmono10-regular", "lmmonolt10-regular", "Hermit-light", "Monoid-Regular",
    "FantasqueSansMono-Regular", "TerminusTTF-4.46.0", "agave-r-autohinted",
)  # fmt: skip

_HIDDEN = (256, 128)
_FINE = 2
"""Lines are drawn at this many times the size at which they are read."""
_LINE = 60
_BATCH = 256
_COMMON = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,()=+-*/$':;"
_CHOICES = np.array([GLYPHS.index(each) for each in GLYPHS + _COMMON + ".," + " " * 24])

Chance = np.random.Generator


@cache
def _type(font: str, glyph: str) -> tuple[Image.Image, Array]:
    """A glyph, and its box in pitches from the cell's left and in capitals from the baseline."""
    face, page = font_of_pitch(font, 48), Image.new("L", (144, 192))
    ImageDraw.Draw(page).text((48, 128), glyph, 255, face, anchor="ls")
    box = page.getbbox() or (48, 127, 49, 128)
    capital = -face.getbbox("H", anchor="ls")[1]
    return page.crop(box), (np.array(box) - (48, 128, 48, 128)) / (48, capital, 48, capital)


def _cast(font: str, glyph: str, size: Array, chance: Chance) -> tuple[Image.Image, Array]:
    """As a printer's type might differ from the font's."""
    if glyph == "0" and chance.random() < 0.35:
        glyph, size = "O", size * (chance.uniform(0.75, 0.95), 1)
    face, (left, top, right, foot) = _type(font, glyph)
    if glyph in "()[]/$,;Q" and chance.random() < 0.3:
        top, foot = max(top, -1.03), min(foot, 0.2 if glyph in ",;Q" else 0.03)
    if glyph in "*+-=" and chance.random() < 0.5:
        middle = chance.uniform(-0.6, -0.4)
        top, foot = middle - (foot - top) / 2, middle + (foot - top) / 2
    if glyph == "O" and chance.random() < 0.3:
        face = _squared(face)
    half = np.array([right - left, foot - top]) / 2 * size * chance.normal(1, (0.06, 0.025))
    if glyph in ".,'":
        half *= chance.uniform(0.9, 1.35)
    centre = np.array([(left + right) / 2, (top + foot) / 2 * size[1]])
    scale = np.array([CELL_WIDTH, CAPITAL_HEIGHT]) * _FINE
    width, height = np.maximum(2 * half * scale, 2).round().astype(int)
    face = face.resize((width, height), Image.Resampling.BILINEAR)
    face = ImageOps.expand(face, 2).rotate(chance.normal(0, 1.5), Image.Resampling.BILINEAR)
    return face, (centre - half) * scale - 2


def _squared(face: Image.Image) -> Image.Image:
    """Chain printers told the letter O from zero by its corners."""
    square, (width, height) = Image.new("L", face.size), face.size
    stroke = max(2, int((np.asarray(face)[height // 2] > 127).sum()) // 2)
    box = (0, 0, width - 1, height - 1)
    ImageDraw.Draw(square).rounded_rectangle(box, width // 3, outline=255, width=stroke)
    return square


def _line(chance: Chance) -> tuple[Array, Array]:
    """The cells of one line of random glyphs between two others, and what they are."""
    font = FONTS[chance.integers(len(FONTS))]
    size = chance.uniform((0.78, 0.92), (1.08, 1.08))
    page = Image.new("L", ((_LINE * CELL_WIDTH + 2 * RIM) * _FINE, HEIGHT * _FINE))
    leading, labels = chance.uniform(1.3, 2.0) * CAPITAL_HEIGHT, chance.choice(_CHOICES, _LINE)
    rows = [(0.0, labels)]
    if leading < 1.6 * CAPITAL_HEIGHT:
        rows += [(side * leading, chance.choice(_CHOICES, _LINE)) for side in (-1, 1)]
    for drop, row in rows:
        for column in np.flatnonzero(row):
            face, corner = _cast(font, GLYPHS[row[column]], size, chance)
            origin = np.array([RIM + column * CELL_WIDTH, BASELINE + drop]) + chance.normal(
                0, 0.8, 2
            )
            x, y = (origin * _FINE + corner).round().astype(int)
            page.paste(255, (x, y), face)
    _soil(page, labels, chance)
    line = _worn(np.asarray(page, np.float32) / 255, chance)
    starts = range(0, _LINE * CELL_WIDTH, CELL_WIDTH)
    return np.stack([line[:, start : start + WIDTH] for start in starts]), labels


def _soil(page: Image.Image, labels: Array, chance: Chance) -> None:
    """Specks, ruled lines, and the edges of holes, none of which is a glyph."""
    pen = ImageDraw.Draw(page)
    for _ in range(chance.integers(50)):
        pen.circle(tuple(chance.random(2) * page.size), chance.uniform(0.5, 1.9), 230)
    if chance.random() < 0.25:
        y = _FINE * chance.choice([chance.uniform(0, 4), chance.uniform(BASELINE + 1, HEIGHT)])
        dash = chance.uniform(25, 70)
        for x in np.arange(0, page.width, dash):
            pen.line((x, y, x + 0.8 * dash, y), int(chance.uniform(90, 230)), 2)
    for column in np.flatnonzero(labels == shapes.BLANK):
        left = (RIM + column * CELL_WIDTH) * _FINE
        mark = Image.new("L", (CELL_WIDTH * _FINE, page.height))
        x, y = chance.random(2) * mark.size
        if (kind := chance.random()) < 0.1:
            radius, turn = chance.uniform(22, 30), chance.uniform(0, 2 * np.pi)
            centre = (x + radius * np.cos(turn), y + radius * np.sin(turn))
            ImageDraw.Draw(mark).circle(centre, radius, None, 200, int(chance.integers(2, 6)))
        elif kind < 0.18:
            for top in range(int(y) % 28 - 28, page.height, 28):
                ImageDraw.Draw(mark).line((x, top, x, top + 16), 150, 2)
        page.paste(255, (int(left), 0), mark)


def _worn(ink: Array, chance: Chance) -> Array:
    """Spread or starved, patchy, out of focus and grainy."""
    ink = ndimage.gaussian_filter(ink, chance.uniform(0.6, 1.6))
    ink = np.clip((ink / ink.max() - chance.uniform(0.2, 0.55)) * 3 + 0.5, 0, 1) * (ink > 0.03)
    ink = ink.reshape(HEIGHT, _FINE, -1, _FINE).mean(axis=(1, 3))
    patches = ndimage.gaussian_filter(chance.standard_normal(ink.shape), chance.uniform(1, 4))
    ink *= np.clip(1 + patches / patches.std() * chance.uniform(0, 0.28), 0, 1.1)
    ink = ndimage.gaussian_filter(ink, chance.uniform(0.2, 1.3))
    grain = ndimage.gaussian_filter(chance.standard_normal(ink.shape), 0.7)
    ink = ink / np.percentile(ink[ink > 0.1], 85) + grain * chance.uniform(0, 0.2)
    worn: Array = ink.clip(0, 1.2).astype(np.float32)
    return worn


def _gradients(weights: list[Array], inputs: Array, labels: Array) -> list[Array]:
    *outputs, scores = shapes.layers(inputs, weights)
    # A little of each label is given to all glyphs, so that the network is never quite sure.
    error = np.exp(shapes.log_shares(scores)) - np.float32(0.002 / len(GLYPHS))
    error[np.arange(len(labels)), labels] -= 0.998
    gradients = []
    for matrix, output in zip(weights[::-1], outputs[::-1], strict=True):
        gradients.append(np.vstack([output.T @ error, error.sum(axis=0)]) / len(labels))
        if output is not inputs:
            error = error @ matrix[:-1].T * (output > 0)
    return gradients[::-1]


def _train(inputs: Array, labels: Array, epochs: int, chance: Chance) -> list[Array]:
    """By Adam, with weight decay and a falling rate."""
    weights = [
        (chance.standard_normal((before + 1, after)) / before**0.5).astype(np.float32)
        for before, after in pairwise((inputs.shape[1], *_HIDDEN, len(GLYPHS)))
    ]
    moments = [(np.zeros_like(each), np.zeros_like(each)) for each in weights]
    steps = epochs * len(labels) // _BATCH
    for step in range(steps):
        batch = chance.integers(len(labels), size=_BATCH)
        kept = chance.random((_BATCH, inputs.shape[1]), np.float32) > 0.1
        gradients = _gradients(weights, inputs[batch] * (kept / np.float32(0.9)), labels[batch])
        rate = 0.003 * min(step / 300, 1 - step / steps)
        for matrix, gradient, (mean, square) in zip(weights, gradients, moments, strict=True):
            # The tiny terms keep dead units clear of subnormal numbers, which are slow.
            mean += 0.1 * (gradient - mean) + 1e-16
            square += 0.01 * (gradient**2 - square) + 1e-16
            matrix -= rate * (mean / (np.sqrt(square) + 1e-6) + 0.05 * matrix)
    return weights


@click.command()
@click.option("--lines", default=3000, show_default=True, help=f"Each has {_LINE} cells.")
@click.option("--epochs", default=14, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(lines: int, epochs: int, seed: int) -> None:
    """Train the network that names glyphs, and store it in the package."""
    chance = np.random.default_rng(seed)
    drawn = (_line(chance) for _ in range(lines))
    examples = [(shapes.features(cells).astype(np.float16), labels) for cells, labels in drawn]
    inputs, labels = (np.concatenate(each) for each in zip(*examples, strict=True))
    kept_back = len(labels) // 30
    weights = _train(inputs[kept_back:], labels[kept_back:], epochs, chance)
    named = shapes.layers(inputs[:kept_back], weights)[-1].argmax(axis=1)
    click.echo(f"{np.mean(named == labels[:kept_back]):.1%} of the cells kept back are named right")
    np.savez_compressed(shapes.WEIGHTS, *(each.astype(np.float16) for each in weights))


if __name__ == "__main__":
    main()
