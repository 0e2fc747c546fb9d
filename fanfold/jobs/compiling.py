"""Takes a deck through the right front end, in the right dialect."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fanfold.jobs.deck import Deck, require_choice
from fanfold.results import UsageError
from ir.diagnostics import Diagnostic
from languages import LANGUAGES, LanguageName
from languages.compilation import Compilation
from languages.dialect import Dialect
from languages.reading.detection import detect_dialect, detect_language
from runtime.cards import Card
from runtime.system import Arithmetic

_NO_MAIN = Diagnostic(
    "error", "there is no main program, only routines", mend="give the main program's file as well"
)


class Compiler(NamedTuple):
    """What a deck was taken for. A file that holds no cards may have neither."""

    language: LanguageName | None = None
    dialect: Dialect | None = None

    @classmethod
    def named(cls, language: LanguageName | None, dialect: str | None) -> "Compiler":
        """As far as the names tell. Raises `UsageError` if there is no such thing."""
        if language is not None:
            require_choice("language", language, LanguageName)
        if dialect is None:
            return cls(language)
        names = [language] if language else list(LANGUAGES)
        found = [cls(name, LANGUAGES[name].dialect_named(dialect.lower())) for name in names]
        found = [each for each in found if each.dialect]
        if not found:
            known = dict.fromkeys(each.name for name in names for each in LANGUAGES[name].dialects)
            whose = f"{LANGUAGES[language].title} has" if language else "there is"
            raise UsageError(f"{whose} no dialect {dialect!r}; choose from {', '.join(known)}")
        return found[0] if len(found) == 1 else cls()

    @property
    def dialect_name(self) -> str | None:
        return self.dialect.name if self.dialect else None

    @property
    def has_terminal(self) -> bool:
        return bool(self.dialect and self.dialect.has_terminal)


def compile_deck(
    deck: Deck,
    language: LanguageName | None = None,
    dialect: str | None = None,
    arithmetic: Arithmetic = "period",
    *,
    as_it_stands: bool = False,
    needs_main: bool = True,
) -> tuple[Compiler, Compilation]:
    """Cards that do not compile are tried in the layout that they seem to have, if they may be."""
    require_choice("arithmetic", arithmetic, Arithmetic)
    stated = Compiler.named(language, dialect)
    if deck.diagnostics and not deck.cards:
        return stated, Compilation(None, deck.diagnostics)
    if not any(card.text.strip() for card in deck.cards):
        name = deck.cards[0].file if deck.cards else "the deck"
        return stated, Compilation(None, (Diagnostic("error", f"{name} is empty"),))
    language = language or detect_language(deck.cards) or stated.language
    if language is None:
        raise UsageError(
            f"cannot tell which language {deck.cards[0].file} is in; name it with --language"
        )
    compiler, compilation = _compiled(deck.cards, language, dialect, arithmetic)
    if _errors(compilation) and not as_it_stands:
        from languages.proofreading.layouts import relaid

        if moved := relaid(deck.cards, LANGUAGES[language]):
            other, again = _compiled(list(moved.rows), language, dialect, arithmetic)
            if _errors(again) < _errors(compilation):
                compiler, compilation = other, moved.told(again)
    diagnostics = (*deck.diagnostics, *compilation.diagnostics)
    if needs_main and compilation.raised and not compilation.program:
        diagnostics += (_NO_MAIN,)
    return compiler, replace(compilation, diagnostics=diagnostics)


def _compiled(
    cards: Sequence[Card], language: LanguageName, dialect: str | None, arithmetic: Arithmetic
) -> tuple[Compiler, Compilation]:
    chosen, note = Compiler.named(language, dialect).dialect, None
    if chosen is None:
        chosen, note = detect_dialect(cards, LANGUAGES[language])
    compilation = LANGUAGES[language].compile_deck(cards, chosen, arithmetic)
    if note:
        compilation = replace(compilation, diagnostics=(note, *compilation.diagnostics))
    return Compiler(language, chosen), compilation


def _errors(compilation: Compilation) -> int:
    return sum(each.severity == "error" for each in compilation.diagnostics)
