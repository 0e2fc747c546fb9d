"""`dialects`: the typed counterpart of the command."""

from dataclasses import dataclass

from languages import LANGUAGES, LanguageName


@dataclass(frozen=True, kw_only=True)
class DialectInfo:
    """One compiler with its surroundings."""

    language: LanguageName
    name: str
    default: bool
    title: str
    machine: str
    known_by: str
    """What in a deck chooses it."""
    evidence: str
    """What its behaviour was checked against."""


def dialects() -> tuple[DialectInfo, ...]:
    """Every dialect, by language, each language's default first."""
    return tuple(
        DialectInfo(
            language=name,
            name=each.name,
            default=each is language.dialects[0],
            title=each.title,
            machine=each.machine.title,
            known_by=each.known_by,
            evidence=each.evidence,
        )
        for name, language in LANGUAGES.items()
        for each in language.dialects
    )
