"""Measures how often `fanfold check` names the card that a scanner damaged."""

import random
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, get_args

import click

import fanfold
from fanfold import Diagnostic
from languages import LanguageName
from tools import corpus
from tools.corpus import Sample
from tools.scan_errors import Kind, ScanError, scan_errors

_EXAMPLES = """\b
Examples:
  python -m tools.measure_proofreading
  python -m tools.measure_proofreading --language mad --errors 200 --misses
  python -m tools.measure_proofreading restored/ extra.pas --seed 2
"""
_ROW = "{:10}{:>7}{:>16}{:>16}{:>16}{:>16}"


class Trial(NamedTuple):
    error: ScanError
    fresh: tuple[Diagnostic, ...]
    """The diagnostics that the sound deck does not draw."""

    @property
    def on_the_card(self) -> list[Diagnostic]:
        return [each for each in self.fresh if _card_number(each) == self.error.row + 1]


def run_trials(samples: Sequence[Sample], count: int, seed: int) -> list[Trial]:
    """Check `count` damaged decks. Every possible error in the samples is as likely as any."""
    possible = [error for sample in samples for error in scan_errors(sample)]
    chosen = random.Random(seed).sample(possible, min(count, len(possible)))
    usual = {sample.name: set(map(_identity, _diagnostics(sample))) for sample in samples}
    trials = []
    for error in sorted(chosen, key=lambda error: (error.sample.name, error.row, error.column)):
        found = _diagnostics(error.damaged())
        fresh = (each for each in found if _identity(each) not in usual[error.sample.name])
        trials.append(Trial(error, tuple(fresh)))
    return trials


def _diagnostics(sample: Sample) -> tuple[Diagnostic, ...]:
    try:
        return fanfold.check(sample.deck, language=sample.language).diagnostics
    except Exception as error:
        # A crash names no card, so it counts as a miss.
        return (Diagnostic("error", f"TRACEBACK {type(error).__name__}: {error}"),)


def _card_number(diagnostic: Diagnostic) -> int | None:
    return diagnostic.position.card.number if diagnostic.position else None


def _identity(diagnostic: Diagnostic) -> tuple[int | None, str]:
    return _card_number(diagnostic), diagnostic.message


def _is_cascade(trial: Trial) -> bool:
    return sum(each.severity != "note" for each in trial.fresh) > 1


def _row(title: str, trials: Sequence[Trial]) -> str:
    hits = [trial for trial in trials if trial.on_the_card]
    counts = (
        len(hits),
        sum(not _is_cascade(trial) for trial in hits),
        sum(any(each.mend for each in trial.on_the_card) for trial in hits),
        sum(not trial.fresh for trial in trials),
    )
    return _ROW.format(title, len(trials), *(f"{n} {n / len(trials):6.1%}" for n in counts))


def _describe(trial: Trial) -> str:
    sample, row, column, glyph, kind = trial.error
    change = f"{sample.lines[row][column]} read as {glyph} ({kind})"
    lines = [
        f"{sample.name}: card {row + 1}, column {column + 1}: {change}",
        "    " + trial.error.damaged().lines[row].rstrip(),
        *(f"    card {_card_number(d)}: {d.severity}: {d.message}" for d in trial.fresh[:4]),
    ]
    return "\n".join(lines)


@click.command(epilog=_EXAMPLES)
@corpus.paths_argument
@corpus.language_option
@corpus.seed_option
@click.option("--errors", default=500, type=click.IntRange(1), help="Per language.  [default: 500]")
@click.option("--misses", is_flag=True, help="List the errors whose card was not named.")
@click.option("--cascades", is_flag=True, help="List the errors that drew several diagnostics.")
def main(
    paths: tuple[Path, ...],
    languages: tuple[LanguageName, ...],
    seed: int,
    errors: int,
    misses: bool,
    cascades: bool,
) -> None:
    """Damage sound decks one glyph at a time, and count what `check` finds.

    The decks are those given, or else those under originals/ and tests/; any that does not compile
    is left out. Only errors that change a name, keyword, label or the syntax are made: none inside
    a comment, literal or data card, and none that merely changes a number's value.

    \b
    right card   a new diagnostic names the damaged card
    and alone    and no other new error or warning comes with it
    with a mend  a diagnostic on the right card suggests a mend
    unnoticed    there is no new diagnostic at all
    """
    for language in languages:
        samples = corpus.load_samples(paths, language)
        trials = run_trials(samples, errors, seed)
        if not trials:
            click.echo(f"{language}: no sound decks\n")
            continue
        for trial in trials:
            if (misses and not trial.on_the_card) or (cascades and _is_cascade(trial)):
                click.echo(_describe(trial))
        warned = sum(bool(_diagnostics(sample)) for sample in samples)
        click.echo(f"{language}: {len(samples)} decks, of which {warned} draw warnings undamaged")
        click.echo(_ROW.format("", "errors", "right card", "and alone", "with a mend", "unnoticed"))
        for kind in get_args(Kind):
            if of_kind := [trial for trial in trials if trial.error.kind == kind]:
                click.echo(_row(kind, of_kind))
        click.echo(_row("all", trials) + "\n")


if __name__ == "__main__":
    main()
