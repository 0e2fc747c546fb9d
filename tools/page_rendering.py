"""Prints text on paper and scans it, with seeded damage."""

import io
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import click
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from fanfold.scanning.shapes import Array

_COLUMNS_TO_AN_INCH = 10
_MARGIN = 0.9
_DRAWN_DPI = 300


@dataclass(frozen=True)
class Damage:
    dpi: int = 200
    lines_to_an_inch: int = 6
    skew: float = 0
    """Degrees, anticlockwise."""
    quarter_turns: int = 0
    blur: float = 0.003
    """Inches."""
    noise: float = 0.02
    """Of the range from black to white."""
    specks: float = 0
    """To a square inch."""
    wobble: float = 0.002
    """Inches by which a glyph strays."""
    uneven_ink: float = 0.2
    holes: bool = False
    bars: bool = False
    rules: bool = False
    shading: float = 0
    """The share of the light that the darkest corner loses."""
    keystone: float = 0
    """The share by which the top of the page is narrower than its foot."""
    bilevel: bool = False
    jpeg_quality: int = 0


@cache
def font_file(name: str) -> Path:
    """`name` is a file's name without its suffix. Raises `LookupError` if it is not installed."""
    listed = subprocess.run(["fc-list", "-f", "%{file}\n"], capture_output=True, text=True)
    for path in sorted(map(Path, listed.stdout.splitlines())):
        if path.stem == name and path.suffix in (".ttf", ".otf"):
            return path
    raise LookupError(f"the font {name} is not installed")


def font_of_pitch(name: str, pitch: float) -> ImageFont.FreeTypeFont:
    advance = ImageFont.truetype(font_file(name), 1000).getlength("M")
    return ImageFont.truetype(font_file(name), 1000 * pitch / advance)


def render(lines: Sequence[str], font: str, damage: Damage, seed: int = 1) -> Image.Image:
    chance = np.random.default_rng(seed)
    ink = _printed(lines, font, damage, chance)
    paper = _paper(ink.size, damage, chance)
    paper.paste((25, 25, 35), mask=ink)
    return _scanned(paper, damage, chance)


def _printed(
    lines: Sequence[str], name: str, damage: Damage, chance: np.random.Generator
) -> Image.Image:
    pitch, leading = _DRAWN_DPI / _COLUMNS_TO_AN_INCH, _DRAWN_DPI / damage.lines_to_an_inch
    margin = _MARGIN * _DRAWN_DPI
    size = (max(72, *map(len, lines)) * pitch + 2 * margin, len(lines) * leading + margin)
    ink = Image.new("L", (round(size[0]), round(size[1])))
    pen, font = ImageDraw.Draw(ink), font_of_pitch(name, pitch)
    # Line printers that could do eight lines to the inch had type short enough for it.
    crowding = max(1, -1.3 * font.getbbox("H", anchor="ls")[1] / leading)
    font = font_of_pitch(name, pitch / crowding)
    for row, line in enumerate(lines):
        for column, glyph in enumerate(line):
            if glyph != " ":
                x, y = chance.normal(0, damage.wobble * _DRAWN_DPI, 2)
                place = (margin + column * pitch + x, margin / 2 + (row + 0.7) * leading + y)
                darkness = round(255 * (1 - damage.uneven_ink * chance.random()))
                pen.text(place, glyph, darkness, font, anchor="ls")
    for _ in range(round(damage.specks * size[0] * size[1] / _DRAWN_DPI**2)):
        pen.circle(tuple(chance.random(2) * size), chance.uniform(0.5, 2), 220)
    return ink


def _paper(size: tuple[int, int], damage: Damage, chance: np.random.Generator) -> Image.Image:
    paper = Image.new("RGB", size, (244, 241, 230))
    pen, (width, height), half_inch = ImageDraw.Draw(paper), size, _DRAWN_DPI // 2
    first = int(chance.integers(half_inch))
    hole = (30, 30, 30) if chance.random() < 0.5 else (255, 255, 255)
    for count, y in enumerate(range(first, height, half_inch)):
        if damage.bars and count % 2:
            pen.rectangle((half_inch, y, width - half_inch, y + half_inch), (180, 220, 185))
        if damage.rules:
            pen.line((0, y, width, y), (90, 110, 100), 2)
    for y in range(first, height, half_inch) if damage.holes else ():
        for x in (half_inch / 2, width - half_inch / 2):
            pen.circle((x, y), _DRAWN_DPI * 5 / 64, hole, (70, 70, 70), 3)
        for x, dash in ((x, dash) for x in (half_inch, width - half_inch) for dash in range(6)):
            pen.line((x, y + dash * 25, x, y + dash * 25 + 14), (140, 140, 140), 2)
    return paper


def _scanned(page: Image.Image, damage: Damage, chance: np.random.Generator) -> Image.Image:
    page = page if damage.bars else page.convert("L")
    if damage.keystone:
        page = _photographed(page, damage.keystone)
    page = page.rotate(damage.skew, Image.Resampling.BILINEAR, expand=True, fillcolor="white")
    page = page.filter(ImageFilter.GaussianBlur(damage.blur * _DRAWN_DPI))
    width, height = (round(each * damage.dpi / _DRAWN_DPI) for each in page.size)
    light = np.atleast_3d(np.asarray(page.resize((width, height), Image.Resampling.BOX), "f"))
    light = light * _lighting(width, height, damage.shading, chance)
    light += 255 * damage.noise * chance.standard_normal((height, width, 1), np.float32)
    page = Image.fromarray(light.clip(0, 255).astype(np.uint8).squeeze())
    if damage.bilevel:
        page = page.convert("L").point(lambda level: 255 * (level > 165))
    if damage.jpeg_quality:
        page.save(stored := io.BytesIO(), "JPEG", quality=damage.jpeg_quality)
        page = Image.open(stored)
    return page.rotate(90 * damage.quarter_turns, expand=True)


def _photographed(page: Image.Image, keystone: float) -> Image.Image:
    """Lying on a dark table, and seen from its foot."""
    (width, height), table = page.size, 60
    # Where the corners of the picture fall on the paper, anticlockwise from the top left.
    spread = table + width * keystone / 2
    corners = (-spread, -table, -table, height + table)
    corners_right = (width + table, height + table, width + spread, -table - height * keystone / 4)
    quad = (*corners, *corners_right)
    size = (width + 2 * table, height + 2 * table)
    return page.transform(size, Image.Transform.QUAD, quad, Image.Resampling.BILINEAR, 1, "#403830")


def _lighting(width: int, height: int, shading: float, chance: np.random.Generator) -> Array:
    lamp = chance.random(2)
    across, down = np.linspace(0, 1, width) - lamp[0], np.linspace(0, 1, height) - lamp[1]
    distance = across[None, :, None] ** 2 + down[:, None, None] ** 2
    light: Array = (1 - shading * distance / distance.max()).astype(np.float32)
    return light


@click.command()
@click.argument("text", type=click.File())
@click.argument("picture", type=click.Path(dir_okay=False))
@click.option("--font", default="FreeMonoBold", show_default=True, help="A font file's name.")
@click.option("--dpi", default=150, show_default=True)
@click.option("--noise", default=0.0, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(text: io.TextIOBase, picture: str, font: str, dpi: int, noise: float, seed: int) -> None:
    """Print TEXT on one sheet of green-bar paper, and scan it a little askew into PICTURE."""
    damage = Damage(dpi=dpi, skew=0.6, noise=noise, specks=0.5, holes=True, bars=True)
    render(text.read().splitlines(), font, damage, seed).save(picture)


if __name__ == "__main__":
    main()
