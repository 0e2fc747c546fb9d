"""The sound decks that the fuzzer and the proof-reading measure start from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import click

import fanfold
from fanfold.jobs.deck import read_file
from languages import LANGUAGES, LanguageName
from languages.reading.detection import detect_language

_ROOT = Path(__file__).parent.parent
_DAMAGED = _ROOT / "tests" / "cases"
"""Many decks there are damaged or odd on purpose."""
_OWN_FOLDERS = ("originals", "tests")
_DECK_SUFFIXES = {suffix for each in LANGUAGES.values() for suffix in each.suffixes}

paths_argument = click.argument(
    "paths", metavar="[FILE|FOLDER]...", nargs=-1, type=click.Path(exists=True, path_type=Path)
)
language_option = click.option(
    "--language",
    "languages",
    type=click.Choice(get_args(LanguageName)),
    multiple=True,
    default=get_args(LanguageName),
    help="Only this language. May be repeated.  [default: all]",
)
seed_option = click.option(
    "--seed", default=1, show_default=True, help="The same seed and decks give the same damage."
)


@dataclass(frozen=True)
class Sample:
    name: str
    language: LanguageName
    lines: tuple[str, ...]
    data: tuple[str, ...] = ()
    """The data file that lies beside the deck."""

    @property
    def deck(self) -> fanfold.Deck:
        return fanfold.Deck.from_text("".join(line + "\n" for line in self.lines), self.name)


def load_samples(paths: Sequence[Path], language: LanguageName) -> list[Sample]:
    """The decks in one language that compile, from `paths` or else from the project itself."""
    samples = []
    for path in _deck_files(paths or [_ROOT / folder for folder in _OWN_FOLDERS]):
        if not paths and path.is_relative_to(_DAMAGED):
            continue
        cards = fanfold.Deck.read(path).cards
        if detect_language(cards) == language:
            name = path.relative_to(_ROOT) if path.is_relative_to(_ROOT) else path
            lines = tuple(card.text for card in cards)
            samples.append(Sample(str(name), language, lines, _data_beside(path)))
    return [sample for sample in samples if fanfold.check(sample.deck, language=language).ok]


def _deck_files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            yield from sorted(p for p in path.rglob("*") if p.suffix.lower() in _DECK_SUFFIXES)
        else:
            yield path


def _data_beside(deck: Path) -> tuple[str, ...]:
    candidates = [deck.with_suffix(suffix) for suffix in (".in", ".dat", ".data")]
    candidates += [deck.with_name(name) for name in ("data-short.txt", "data.txt", "input.txt")]
    found = next((path for path in candidates if path.is_file()), None)
    return tuple(card.text for card in read_file(found)) if found else ()
