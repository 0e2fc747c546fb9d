"""Measures what `fanfold mend` makes of sound decks after a scanner's kinds of damage."""

import random
import re
from collections import Counter
from pathlib import Path

import click

import fanfold
from languages import LANGUAGES, LanguageName
from languages.proofreading.forms import FixedForm, form_of
from tools import corpus
from tools.corpus import Sample
from tools.scan_errors import scan_errors

_LONGEST_DECK = 80


def _glyphs(line: str) -> str:
    return "".join(line[:72].split())


def _outcomes(sample: Sample, slips: int, chance: random.Random) -> list[tuple[str, str]]:
    """What became of each damaged card, and of each sound card that was changed."""
    possible = list(scan_errors(sample))
    errors = {each.row: each for each in chance.sample(possible, min(slips, len(possible)))}
    lines = [
        errors[n].damaged().lines[n] if n in errors else line for n, line in enumerate(sample.lines)
    ]
    result = fanfold.mend(fanfold.Deck.from_text("\n".join(lines)), language=sample.language)
    mended = {line.number - 1: card.text for card, line in result.origins.items()}
    outcomes = []
    for row, (sound, given) in enumerate(zip(sample.lines, lines, strict=True)):
        now = _glyphs(mended.get(row, ""))
        if row in errors:
            verdict = (
                "restored"
                if now == _glyphs(sound)
                else "left"
                if now == _glyphs(given)
                else "wrong"
            )
        else:
            verdict = "kept" if now == _glyphs(sound) else "harmed"
        outcomes.append(
            (verdict, f"{sample.name}: {given.strip()} -> {mended.get(row, '').strip()}")
        )
    return outcomes


def _survives_flush_left(sample: Sample) -> bool:
    """Whether the deck's statements come back when every card has lost its margin."""
    flush = "\n".join(re.sub(r"^(\S+) {2,}", r"\1 ", line[:72].strip()) for line in sample.lines)
    result = fanfold.mend(fanfold.Deck.from_text(flush), language=sample.language)
    return result.ok and _glyphs_of(result.text) == _glyphs_of(flush)


def _glyphs_of(text: str) -> list[str]:
    return list(filter(None, map(_glyphs, text.splitlines())))


@click.command()
@corpus.paths_argument
@corpus.language_option
@corpus.seed_option
@click.option("--decks", default=25, type=click.IntRange(1), help="Per language.  [default: 25]")
@click.option("--slips", default=4, type=click.IntRange(1), help="Per deck.  [default: 4]")
@click.option("--misses", is_flag=True, help="List the cards that were mended wrongly.")
def main(
    paths: tuple[Path, ...],
    languages: tuple[LanguageName, ...],
    seed: int,
    decks: int,
    slips: int,
    misses: bool,
) -> None:
    """Misread a few glyphs in each of some sound decks, mend them, and count the cards.

    \b
    restored  a damaged card is as it was
    left      a damaged card is unchanged
    wrong     a damaged card was changed to something else
    harmed    a sound card was changed
    margins   decks that compile again, glyph for glyph, after all cards are set flush left
    """
    for language in languages:
        chance = random.Random(seed)
        samples = [s for s in corpus.load_samples(paths, language) if len(s.lines) <= _LONGEST_DECK]
        chosen = chance.sample(samples, min(decks, len(samples)))
        outcomes = [each for sample in chosen for each in _outcomes(sample, slips, chance)]
        in_columns = chosen if isinstance(form_of(LANGUAGES[language]), FixedForm) else []
        lost = [sample.name for sample in in_columns if not _survives_flush_left(sample)]
        if misses:
            shown = (f"{kind}: {text}" for kind, text in outcomes if kind in ("wrong", "harmed"))
            click.echo("\n".join([*shown, *(f"margins: {name}" for name in lost)]))
        counts = Counter(kind for kind, _ in outcomes)
        told = ", ".join(f"{counts[k]} {k}" for k in ("restored", "left", "wrong", "harmed"))
        margins = f"; margins {len(in_columns) - len(lost)} of {len(in_columns)}"
        click.echo(f"{language}: {told}{margins if in_columns else ''}")


if __name__ == "__main__":
    main()
