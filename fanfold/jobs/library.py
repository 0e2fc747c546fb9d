"""Folders of source from which a deck's missing routines are taken."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from fanfold.jobs.deck import Deck, PathName, read_file
from fanfold.results import UsageError
from ir.diagnostics import SourceError
from languages.language import Language, Member
from runtime.cards import Card

Folders: TypeAlias = PathName | Sequence[PathName]

MOST_FILES = 5000
_PLAIN_SUFFIXES = ("", ".txt", ".src", ".ssp")


class Library:
    """The first folder that has a routine supplies it; within one, the file named after it."""

    def __init__(self, folders: Folders, language: Language) -> None:
        given = [folders] if isinstance(folders, str | os.PathLike) else folders
        self._folders = [Path(each) for each in given]
        self._language = language
        for folder in self._folders:
            if not folder.is_dir():
                raise UsageError(f"the library {folder} is not a folder")
            if not (language.members_of or language.survey):
                raise UsageError(f"a {language.title} deck cannot take routines from a library")

    def beside(self, deck: Deck) -> Deck:
        """With whole files of the library, where a language tells its wants before it compiles."""
        if self._folders and not self._language.members_of:
            return deck.with_callees(self._folders, self._language)
        return deck

    def cards_for(self, names: Iterable[str], deck: Sequence[Card]) -> list[Card]:
        """Those that the deck has not had yet, numbered to follow it."""
        found = [self._members[name] for name in names if name in self._members]
        had = {card[:2] for card in deck} if found else set()
        new = dict.fromkeys(card for each in found for card in each.cards if card[:2] not in had)
        return [card._replace(serial=n) for n, card in enumerate(new, deck[-1].serial + 1)]

    @cached_property
    def _members(self) -> dict[str, Member]:
        members: dict[str, Member] = {}
        for folder in reversed(self._folders):
            found = [
                (name == path.stem.upper(), name, member)
                for path in reversed(self._files(folder))
                for member in self._members_in(path)
                for name in member.names
            ]
            members.update(each[1:] for each in sorted(found, key=lambda each: each[0]))
        return members

    def _files(self, folder: Path) -> list[Path]:
        suffixes, files = (*self._language.suffixes, *_PLAIN_SUFFIXES), []
        for parent, inner, names in os.walk(folder):
            inner[:] = [each for each in inner if not each.startswith(".")]
            files += [Path(parent, each) for each in names if Path(each).suffix.lower() in suffixes]
            if len(files) > MOST_FILES:
                raise UsageError(f"the library {folder} has more than {MOST_FILES:,} files")
        return sorted(filter(Path.is_file, files))

    def _members_in(self, path: Path) -> list[Member]:
        """A file that is not text is no part of the library."""
        assert self._language.members_of
        with suppress(SourceError):
            return self._language.members_of(read_file(path))
        return []
