"""Prints pages of our own decks, damages them, and counts the cards that are read exactly."""

import random
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

import click

from fanfold.results import UsageError
from fanfold.scanning.reading import read_listing
from fanfold.scanning.scan import ScannedLine
from tools.page_rendering import Damage, render

FONTS = {
    "tuning": ("mononoki-Regular", "TlwgTypist", "FiraCode-Regular", "FreeMono", "DejaVuSansMono"),
    "unseen": ("Courier Prime", "Inconsolata", "Anonymous Pro", "PTM55F", "OCRB", "Go-Mono"),
}
"""The constants were fitted on the first. No family of the second was trained or fitted on."""

_DAMAGES: dict[str, Callable[[Damage, random.Random], Damage]] = {
    "plain": lambda plain, _: plain,
    "skew": lambda plain, chance: replace(
        plain, skew=chance.choice((-1, 1)) * chance.uniform(2, 9)
    ),
    "noise": lambda plain, _: replace(plain, noise=0.09, specks=6, uneven_ink=0.4),
    "blur": lambda plain, chance: replace(plain, blur=chance.uniform(0.006, 0.008)),
    "coarse": lambda plain, chance: replace(plain, dpi=chance.randint(100, 130)),
    "holes": lambda plain, _: replace(plain, holes=True, rules=True),
    "bars": lambda plain, _: replace(plain, holes=True, bars=True, jpeg_quality=70),
    "photo": lambda plain, chance: replace(
        plain, shading=0.55, keystone=chance.uniform(0.02, 0.07), noise=0.03, jpeg_quality=80
    ),
    "turned": lambda plain, chance: replace(plain, quarter_turns=chance.randint(1, 3)),
    "bilevel": lambda plain, _: replace(plain, bilevel=True, dpi=300, noise=0.06),
    "dense": lambda plain, _: replace(plain, lines_to_an_inch=8),
}
_DECKS = sorted((Path(__file__).parent.parent / "originals").glob("*/ours.*"))
_LINES = 50


class Trial(NamedTuple):
    deck: Path
    lines: list[str]
    font: str
    kind: str
    damage: Damage
    seed: int


def trials(fonts: tuple[str, ...], seed: int) -> Iterator[Trial]:
    """One page from anywhere in a deck. The languages, fonts and damages each come in turn."""
    chance, suffixes = random.Random(seed), sorted({deck.suffix for deck in _DECKS})
    for number in range(10**6):
        suffix = suffixes[(number + number // len(fonts)) % len(suffixes)]
        deck = chance.choice([each for each in _DECKS if each.suffix == suffix])
        lines = deck.read_text(encoding="utf-8").splitlines()
        first = chance.randrange(len(lines) - _LINES)
        kind = list(_DAMAGES)[number % len(_DAMAGES)]
        plain = Damage(dpi=chance.randint(200, 300), skew=chance.uniform(-1, 1), specks=1)
        damage, font = _DAMAGES[kind](plain, chance), fonts[number % len(fonts)]
        yield Trial(deck, lines[first : first + _LINES], font, kind, damage, chance.getrandbits(32))


def score(trial: Trial, read: list[ScannedLine], show: bool) -> Counter[str]:
    """A card is exact with every glyph in its column. A line that was never printed is a miss."""
    printed = [line.rstrip() for line in trial.lines if line.strip()]
    if trial.deck.suffix == ".pas":
        # Free form has no column 1 to find, if nothing on the page is printed in it.
        indent = min(len(line) - len(line.lstrip()) for line in printed)
        printed = [line[indent:] for line in printed]
    read = [line for line in read if line.text]
    counts = Counter(pages=1, cards=len(printed))
    matcher = SequenceMatcher(None, printed, [line.text for line in read], autojunk=False)
    for verdict, first, last, start, end in matcher.get_opcodes():
        doubted = sum(bool(line.others) for line in read[start:end])
        if verdict == "equal":
            counts.update({"exact": last - first, "exact but doubted": doubted})
            continue
        counts.update({"cards": max(0, end - start - last + first), "wrong and doubted": doubted})
        if show:
            for line in printed[first:last]:
                click.echo(f"  printed |{line}")
            for each in read[start:end]:
                click.echo(f"     read |{each.text}  {dict(each.others) or ''}")
    return counts


def _read(trial: Trial) -> list[ScannedLine]:
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder, "page.tif")
        render(trial.lines, trial.font, trial.damage, trial.seed).save(picture, compression="raw")
        try:
            return list(read_listing([picture]).lines)
        except UsageError as error:
            click.echo(f"  refused: {error}")
            return []


@click.command()
@click.option("--fonts", type=click.Choice(list(FONTS)), default="unseen", show_default=True)
@click.option("--pages", default=44, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option("--misses", is_flag=True, help="Show each card that was misread.")
def main(fonts: str, pages: int, seed: int, misses: bool) -> None:
    """Measure how many cards of a printed page are read exactly, columns included."""
    totals: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    for _, trial in zip(range(pages), trials(FONTS[fonts], seed), strict=False):
        started = time.monotonic()
        counts = score(trial, _read(trial), misses)
        click.echo(
            f"{trial.deck.parent.name}, {trial.font}, {trial.kind}: {counts['exact']} of"
            f" {counts['cards']} in {time.monotonic() - started:.0f} s"
        )
        for key in enumerate((trial.kind, trial.font, trial.deck.suffix, "all")):
            totals[key] += counts
    for (_, name), counts in sorted(totals.items()):
        share = counts["exact"] / counts["cards"]
        click.echo(f"{name:18}{counts['pages']:4} pages{counts['cards']:6} cards{share:8.1%} exact")
    click.echo(", ".join(f"{count} {what}" for what, count in totals[3, "all"].items()))


if __name__ == "__main__":
    main()
