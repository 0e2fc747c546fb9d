"""A job's source cards."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, TypeAlias, TypeGuard, cast, get_args

from fanfold.jobs.folders import callees, needed, sources_in
from fanfold.results import UsageError
from ir.diagnostics import Diagnostic, SourceError
from languages.language import Language
from languages.reading import files
from languages.reading.decoding import choose_encoding
from runtime.cards import Card

PathName: TypeAlias = str | os.PathLike[str]
SourceFile: TypeAlias = PathName | BinaryIO


@dataclass(frozen=True)
class Deck:
    """The cards of one job, from one file or several."""

    cards: tuple[Card, ...]
    diagnostics: tuple[Diagnostic, ...] = ()
    """Why a file could not be taken as cards, or what was guessed in reading it."""

    @classmethod
    def read(cls, *paths: SourceFile, encoding: str | None = None) -> "Deck":
        """A folder gives the files that the job needs. Raises `UsageError` for one not opened."""
        told: list[Diagnostic] = []
        folders = [Path(each) for each in paths if _is_folder(each)]
        named = [each for each in paths if not _is_folder(each)]
        try:
            cards = [card for path in named for card in read_file(path, encoding, told.append)]
            if folders:
                cards += _from_folders(folders, cards, encoding, told.append)
        except SourceError as error:
            return cls((), (error.diagnostic,))
        return cls(cls._numbered(cards).cards, tuple(told))

    @classmethod
    def from_text(cls, text: str, name: str = "deck") -> "Deck":
        """`name` stands for the file in diagnostics, and its extension hints at the language."""
        try:
            return cls._numbered(files.split_cards(text, name))
        except SourceError as error:
            return cls((), (error.diagnostic,))

    def with_callees(self, folders: Sequence[Path], language: Language) -> "Deck":
        """Adds those of the folders' files that hold what it calls."""
        offered: dict[Path, list[Card]] = {}
        for path in (path for each in folders for path in sources_in(each)[1]):
            with suppress(SourceError):
                offered[path] = read_file(path)
        more = (card for path in callees(offered, self.cards, language) for card in offered[path])
        return Deck(self._numbered([*self.cards, *more]).cards, self.diagnostics)

    @classmethod
    def _numbered(cls, cards: Iterable[Card]) -> "Deck":
        return cls(tuple(Card(*card[:3], serial) for serial, card in enumerate(cards, 1)))


Source: TypeAlias = Deck | SourceFile | Sequence[SourceFile]


def is_stream(given: object) -> TypeGuard[BinaryIO]:
    """Whether it is a binary stream. A temporary file only wraps one, so its class cannot tell."""
    return hasattr(given, "readinto")


def _is_folder(given: SourceFile) -> TypeGuard[PathName]:
    return isinstance(given, str | os.PathLike) and Path(given).is_dir()


def _from_folders(
    folders: Sequence[Path], named: Sequence[Card], encoding: str | None, tell: files.Tell
) -> list[Card]:
    found = [sources_in(folder) for folder in folders]
    seen = {Path(name).resolve() for name in {card.file for card in named}}
    offered: dict[Path, list[Card]] = {}
    guesses: dict[Path, list[Diagnostic]] = {}
    for path in (path for _, paths in found for path in paths):
        if path.resolve() not in seen:
            seen.add(path.resolve())
            offered[path] = read_file(path, encoding, guesses.setdefault(path, []).append)
    taken = needed(offered, named, found[0][0], tell)
    for guess in (each for path in taken for each in guesses[path]):
        tell(guess)
    return [card for path in taken for card in offered[path]]


def read_file(
    file: SourceFile, encoding: str | None = None, tell: files.Tell = files.unheard
) -> list[Card]:
    require_encoding(encoding)
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else "standard input"
    try:
        if isinstance(file, str | os.PathLike):
            return files.read_cards(Path(file), encoding, tell)
        return files.decode_cards(file.read(files.LARGEST_FILE + 1), name, encoding, tell)
    except OSError as error:
        raise UsageError(f"cannot read {name}: {error.strerror}") from error


def require_encoding(encoding: str | None) -> None:
    try:
        choose_encoding(b"", encoding)
    except LookupError as error:
        raise UsageError(f"there is no text encoding called {encoding}") from error


def as_deck(source: Source, encoding: str | None = None) -> Deck:
    if isinstance(source, Deck):
        return source
    return Deck.read(*files_of(source), encoding=encoding)


def files_of(source: Source) -> list[SourceFile]:
    if isinstance(source, Deck):
        return []
    if isinstance(source, str | os.PathLike) or is_stream(source):
        return [source]
    return list(cast(Sequence[SourceFile], source))


def require_choice(what: str, value: str, choices: object) -> None:
    """`choices` is a `Literal` type."""
    if value not in get_args(choices):
        raise UsageError(f"{what} must be one of {', '.join(get_args(choices))}, not {value!r}")
