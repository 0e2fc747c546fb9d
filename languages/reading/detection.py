"""Tells a deck's language and dialect.

The language goes by control cards, else content, else the file's suffix. Each card that has a shape
found in only one language votes for that language, so damage to a few cards does not change the
outcome. The dialect goes by control cards, else by a feature that the default lacks.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import PurePath

from ir.diagnostics import Diagnostic
from languages import LANGUAGES, LanguageName
from languages.dialect import Dialect, Feature
from languages.language import Language, Signs
from languages.reading.columns import without_sequence_field
from runtime.cards import Card

_CARDS_EXAMINED = 2000
_COLUMNS_EXAMINED = 500
_CARDS_OF_JOB_CONTROL = 20


def detect_language(cards: Sequence[Card]) -> LanguageName | None:
    """None if nothing points to one language."""
    lines = list(islice(_lines(cards), _CARDS_EXAMINED))
    return (
        _by_control_cards(_control_cards(cards))
        or _by_statements(lines)
        or _by_suffix(cards)
        or _most_votes(lambda signs: signs.leanings, "\n".join(lines), re.MULTILINE)
    )


def detect_dialect(cards: Sequence[Card], language: Language) -> tuple[Dialect, Diagnostic | None]:
    """With a note if a feature chose it, since then the deck does not say so itself."""
    for line in _control_cards(cards):
        for dialect in language.dialects:
            if re.match(dialect.control_cards, line):
                return dialect, None
    for dialect in language.dialects:
        if feature := dialect.find_feature(cards):
            return dialect, feature_note(language, dialect, feature)
    return language.dialects[0], None


def feature_note(language: Language, dialect: Dialect, feature: Feature) -> Diagnostic:
    message = (
        f"{language.dialects[0].name} does not have {feature.name}, so the deck is read as dialect "
        f"{dialect.name} ({dialect.title}); --dialect chooses another"
    )
    return Diagnostic("note", message, feature.position)


def _lines(cards: Sequence[Card]) -> Iterator[str]:
    written = (card.text[:_COLUMNS_EXAMINED] for card in cards if card.text.strip())
    # FORTRAN H's listing has a word before each statement's number.
    return (re.sub("^.? *ISN +(?=[0-9])", "", without_sequence_field(t.upper())) for t in written)


def _squeezed(line: str) -> str:
    return "".join(line.split())


def _control_cards(cards: Sequence[Card]) -> list[str]:
    lines = map(_squeezed, islice(_lines(cards), _CARDS_OF_JOB_CONTROL))
    return [line for line in lines if line.startswith(("$", "/", "*"))]


def _by_control_cards(lines: list[str]) -> LanguageName | None:
    for line in lines:
        for name, language in LANGUAGES.items():
            of_dialects = (each.control_cards for each in language.dialects)
            if re.match("|".join([language.signs.control_cards, *of_dialects]), line):
                return name
    return None


def _by_statements(lines: list[str]) -> LanguageName | None:
    remark = re.compile("|".join(language.signs.remark for language in LANGUAGES.values()))
    statements = "\n".join(_squeezed(line) for line in lines if not remark.match(line))
    flags = re.MULTILINE | re.VERBOSE | re.ASCII
    return _most_votes(lambda signs: signs.statements, statements, flags)


def _most_votes(pattern: Callable[[Signs], str], text: str, flags: int) -> LanguageName | None:
    votes = {
        name: len(re.findall(pattern(language.signs), text, flags))
        for name, language in LANGUAGES.items()
    }
    first, second, *_ = sorted(votes, key=votes.__getitem__, reverse=True)
    return first if votes[first] > votes[second] else None


def _by_suffix(cards: Sequence[Card]) -> LanguageName | None:
    """Every suffix counts, last first, since Windows makes `deck.mad` into `deck.mad.txt`."""
    for file in dict.fromkeys(card.file for card in cards):
        for suffix in reversed(PurePath(file.lower()).suffixes):
            for name, language in LANGUAGES.items():
                if suffix in language.suffixes:
                    return name
    return None
