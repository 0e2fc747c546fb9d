"""Looks for tracebacks, hangs and disagreements between the engines by mutating sound decks."""

import itertools
import os
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random

import click

from languages import LANGUAGES, LanguageName
from tools import corpus
from tools.corpus import Sample
from tools.mutation import Mutator
from tools.probing import Caps, Case, Examination, Verdict, probe

_EXAMPLES = """\b
Examples:
  python -m tools.fuzz
  python -m tools.fuzz --language pascal --seconds 120 --seed 7
  python -m tools.fuzz restored/ --cases 2000 --seconds 600 -o findings
"""
_LINES_SHOWN = 25


def mutants(samples: Sequence[Sample], seed: int) -> Iterator[Case]:
    random = Random(seed)
    while True:
        mutant = Mutator(random, random.choice(samples), samples).mutant()
        yield Case(mutant, "ieee" if random.random() < 0.2 else "period", random.random() < 0.1)


def minimised(case: Case, still_fails: Callable[[Case], bool], seconds: float) -> Case:
    """The case with as many source and data cards taken out as can be in the time."""
    deadline = time.monotonic() + seconds
    size = max(len(case.sample.lines), len(case.sample.data))
    while size:
        before = case
        for part in ("data", "lines"):
            # From the end, since later cards depend on earlier ones.
            for start in reversed(range(0, len(getattr(case.sample, part)), size)):
                if time.monotonic() > deadline:
                    return case
                cards = getattr(case.sample, part)
                fewer = {part: cards[:start] + cards[start + size :]}
                smaller = replace(case, sample=replace(case.sample, **fewer))
                if still_fails(smaller):
                    case = smaller
        if size > 1 or case == before:
            size //= 2
    return case


class Campaign:
    """The fuzzing of one language."""

    def __init__(self, examine: Callable[[Case], Verdict]) -> None:
        self._examine = examine
        self.cases = 0
        self.compiled = 0
        self.kinds: Counter[str] = Counter()
        self._shortest: dict[str, Case] = {}

    def fuzz(self, cases: Iterator[Case], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for case in itertools.takewhile(lambda _: time.monotonic() < deadline, cases):
            compiled, kind, _ = self._examine(case)
            self.cases += 1
            self.compiled += compiled
            if kind:
                self.kinds[kind] += 1
                rivals = self._shortest.get(kind, case), case
                self._shortest[kind] = min(rivals, key=lambda each: len(each.sample.lines))

    def example(self, kind: str, seconds: float) -> tuple[Case, Verdict]:
        case = minimised(self._shortest[kind], lambda c: self._examine(c).kind == kind, seconds)
        return case, self._examine(case)


def _save(case: Case, verdict: Verdict, stem: Path, steps: int) -> str:
    """Write the deck, its data and what went wrong, and give an account of them."""
    sample = case.sample
    deck, data = stem.with_suffix(LANGUAGES[sample.language].suffixes[0]), stem.with_suffix(".dat")
    command = f"FANFOLD_DEBUG=1 fanfold run {deck} --language {sample.language} --max-steps {steps}"
    command += f" --arithmetic {case.arithmetic}" + " --strict" * case.strict + f" < {data}"
    for path, lines in ((deck, sample.lines), (data, sample.data)):
        path.write_text("".join(line + "\n" for line in lines), "utf-8")
    stem.with_suffix(".txt").write_text(f"{command}\n{verdict.detail}\n", "utf-8", "replace")
    shown = [f"| {line[:120]}" for line in sample.lines[:_LINES_SHOWN]]
    ending = [line[:160] for line in verdict.detail.splitlines()[-4:]]
    return "\n    ".join([f"from {sample.name}", command, *shown, *ending])


@click.command(epilog=_EXAMPLES)
@corpus.paths_argument
@corpus.language_option
@corpus.seed_option
@click.option("--seconds", default=60.0, show_default=True, help="Time to fuzz each language.")
@click.option("--cases", type=click.IntRange(1), help="Stop a language after this many mutants.")
@click.option("--max-steps", default=2000, show_default=True, help="The step limit of each run.")
@click.option("--hang", default=10.0, show_default=True, help="Processor seconds for one mutant.")
@click.option("--memory", default=2048, show_default=True, help="MiB for one mutant.")
@click.option("--minimise", default=10.0, show_default=True, help="Seconds to shrink each finding.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for findings.  [default: a new temporary folder]",
)
def main(
    paths: tuple[Path, ...],
    languages: tuple[LanguageName, ...],
    seed: int,
    seconds: float,
    cases: int | None,
    max_steps: int,
    hang: float,
    memory: int,
    minimise: float,
    output: Path | None,
) -> None:
    """Mutate decks, their formats and their data, and put them through `check` and `run`.

    The decks are those given, or else those under originals/ and tests/, with the data in NAME.in,
    NAME.dat or data.txt beside them. Each mutant runs in its own process and scratch folder.

    Every kind of traceback, hang, complaint of the IR verifier, or disagreement between the interp
    and auto engines is reported once, with a minimised deck. The exit status is 1 if there is any.
    """
    findings = 0
    with tempfile.TemporaryDirectory(prefix="fanfold-fuzz-") as scratch:
        os.environ["FANFOLD_CACHE"] = str(Path(scratch, "cache"))
        for language in languages:
            samples = corpus.load_samples(paths, language)
            if not samples:
                click.echo(f"{language}: no sound decks")
                continue
            # Every mutant's process inherits the parser and the modules that this loads.
            Examination(Case(samples[0]), 0, Path(scratch)).verdict()
            caps = Caps(max_steps, hang, memory)
            campaign = Campaign(partial(probe, caps=caps, scratch=Path(scratch)))
            campaign.fuzz(itertools.islice(mutants(samples, seed), cases), seconds)
            for kind, count in campaign.kinds.most_common():
                findings += 1
                output = output or Path(tempfile.mkdtemp(prefix="fanfold-findings-"))
                output.mkdir(parents=True, exist_ok=True)
                stem = output / f"{language}-{findings}"
                account = _save(*campaign.example(kind, minimise), stem, max_steps)
                click.echo(f"{kind} ({count} mutants)\n    {account}\n")
            click.echo(
                f"{language}: {campaign.cases} mutants of {len(samples)} decks, "
                f"{campaign.compiled} compiled and ran, {len(campaign.kinds)} kinds of failure"
            )
    sys.exit(1 if findings else 0)


if __name__ == "__main__":
    main()
