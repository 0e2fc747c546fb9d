"""Takes a deck through the right front end, in the right dialect."""

from dataclasses import replace
from typing import NamedTuple

from fanfold.jobs.deck import Deck, require_choice
from fanfold.jobs.library import Folders, Library
from fanfold.results import UsageError
from ir.diagnostics import Diagnostic
from languages import LANGUAGES, LanguageName
from languages.compilation import Compilation
from languages.dialect import Dialect
from languages.language import Run
from languages.reading.detection import detect_dialect, detect_language, feature_note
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


Compiled = tuple[Compiler, Compilation]


def compile_deck(
    deck: Deck,
    language: LanguageName | None = None,
    dialect: str | None = None,
    arithmetic: Arithmetic = "period",
    *,
    library: Folders = (),
    as_it_stands: bool = False,
    needs_main: bool = True,
    one_run: bool = False,
) -> Compiled:
    """For whoever wants one program. Of a stream there are only the diagnostics.

    A stream is at fault if a main program is needed, or else if `one_run` is asked for.
    """
    runs = compile_stream(deck, language, dialect, arithmetic, library, as_it_stands, needs_main)
    compiler, first = runs[0]
    if len(runs) == 1:
        return compiler, first
    diagnostics = tuple(dict.fromkeys(each for _, run in runs for each in run.diagnostics))
    if needs_main or one_run:
        message = f"this deck is a stream of {len(runs)} runs, and only `run` takes more than one"
        diagnostics += (Diagnostic("error", message, mend="give one job's cards"),)
    failed = any(each.severity == "error" for each in diagnostics)
    return compiler, Compilation(None, diagnostics, raised=None if failed else first.raised)


def compile_stream(
    deck: Deck,
    language: LanguageName | None = None,
    dialect: str | None = None,
    arithmetic: Arithmetic = "period",
    library: Folders = (),
    as_it_stands: bool = False,
    needs_main: bool = True,
) -> list[Compiled]:
    """Each run that the deck asks for.

    Cards that do not compile are tried in the layout that they seem to have, if they may be.
    """
    require_choice("arithmetic", arithmetic, Arithmetic)
    stated = Compiler.named(language, dialect)
    if deck.diagnostics and not deck.cards:
        return [(stated, Compilation(None, deck.diagnostics))]
    if not any(card.text.strip() for card in deck.cards):
        name = deck.cards[0].file if deck.cards else "the deck"
        return [(stated, Compilation(None, (Diagnostic("error", f"{name} is empty"),)))]
    language = language or detect_language(deck.cards) or stated.language
    if language is None:
        raise UsageError(
            f"cannot tell which language {deck.cards[0].file} is in; name it with --language"
        )
    linker = _Linker(language, dialect, arithmetic, Library(library, LANGUAGES[language]))
    deck = linker.library.beside(deck)
    runs: list[Compiled] = []
    for run in LANGUAGES[language].split_stream(deck.cards):
        compiler, compilation = linker.linked(run) if as_it_stands else linker.in_any_layout(run)
        diagnostics = (*(() if runs else deck.diagnostics), *compilation.diagnostics)
        if needs_main and compilation.raised and not compilation.program:
            diagnostics += (_NO_MAIN,)
        runs.append((compiler, replace(compilation, diagnostics=diagnostics)))
    return runs


class _Linker(NamedTuple):
    language: LanguageName
    dialect: str | None
    arithmetic: Arithmetic
    library: Library

    def in_any_layout(self, run: Run) -> Compiled:
        compiler, compilation = self.linked(run)
        if _errors(compilation):
            from languages.proofreading.layouts import relaid

            if moved := relaid(run.cards, LANGUAGES[self.language]):
                other, again = self.linked(run._replace(cards=list(moved.rows)))
                if _errors(again) < _errors(compilation):
                    return other, moved.told(again)
        return compiler, compilation

    def linked(self, run: Run) -> Compiled:
        """What the library supplies may want more of it in turn."""
        while True:
            compiler, compilation = self._compiled(run)
            supplied = self.library.cards_for(compilation.wanted, run.cards)
            if not supplied:
                return compiler, compilation
            run = run._replace(cards=[*run.cards, *supplied])

    def _compiled(self, run: Run) -> Compiled:
        language = LANGUAGES[self.language]
        stated = Compiler.named(self.language, self.dialect).dialect or run.dialect
        chosen, note = (stated, None) if stated else detect_dialect(run.cards, language)
        compilation = language.compile_deck(run.cards, chosen, self.arithmetic)
        if compilation.better_dialect and not stated and chosen is language.dialects[0]:
            other, feature = compilation.better_dialect
            again = language.compile_deck(run.cards, other, self.arithmetic)
            if _errors(again) < _errors(compilation):
                chosen, note, compilation = other, feature_note(language, other, feature), again
        if note:
            compilation = replace(compilation, diagnostics=(note, *compilation.diagnostics))
        return Compiler(self.language, chosen), compilation


def _errors(compilation: Compilation) -> int:
    return sum(each.severity == "error" for each in compilation.diagnostics)
