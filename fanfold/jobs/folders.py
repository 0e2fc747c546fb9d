"""A folder that is given in place of its files. It is searched as a loader searched a library."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from pathlib import Path

from fanfold.results import UsageError
from ir.diagnostics import Diagnostic, Position
from languages import LANGUAGES
from languages.language import Contents, Language
from runtime.cards import Card

MOST_ENTRIES = 20_000
"""Files and folders of any kind under one folder."""
_MOST_NAMED = 4

Files = Mapping[Path, Sequence[Card]]


def sources_in(folder: Path) -> tuple[Language, list[Path]]:
    """The files, at any depth, of the language that has the most. Hidden ones are passed over."""
    entries = list(islice(folder.rglob("*"), MOST_ENTRIES + 1))
    if len(entries) > MOST_ENTRIES:
        raise UsageError(f"{folder} holds more than {MOST_ENTRIES:,} files; name a smaller folder")
    shown = [
        path
        for path in sorted(entries, key=lambda path: (str(path).lower(), path))
        if not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    found = [
        (language, [p for p in shown if p.suffix.lower() in language.suffixes and p.is_file()])
        for language in LANGUAGES.values()
    ]
    language, paths = max(found, key=lambda each: len(each[1]))
    if not paths:
        suffixes = ", ".join(each.suffixes[0] for each in LANGUAGES.values())
        raise UsageError(f"{folder} is a folder, and holds no source file ({suffixes})")
    return language, paths


def needed(
    offered: Files, named: Sequence[Card], language: Language, tell: Callable[[Diagnostic], None]
) -> list[Path]:
    """A main program, unless one is `named`, and the files that hold what is called from there.

    All are taken if the language cannot tell, or if there is no main program.
    """
    if language.survey is None:
        return list(offered)
    own = language.survey(named)
    contents = {path: language.survey(cards) for path, cards in offered.items()}
    mains = sorted((path for path in offered if contents[path].has_main), key=_rank_as_main)
    if not (mains or own.has_main):
        return list(offered)
    first = [] if own.has_main else mains[:1]
    home = first[0].parent if first else Path(named[0].file).parent
    library = sorted(
        (path for path in offered if path not in mains), key=lambda path: path.parent != home
    )
    taken = _with_callees(first, own, library, contents)
    if others := [path.name for path in mains if path not in first]:
        names = ", ".join(others[:_MOST_NAMED]) + (", ..." if others[_MOST_NAMED:] else "")
        message = f"this main program is taken, and the folder's others are not: {names}"
        card = offered[first[0]][0] if first else named[0]
        tell(
            Diagnostic("note", message, Position(card, 0), "for another, name it before the folder")
        )
    return taken


def callees(offered: Files, named: Sequence[Card], language: Language) -> list[Path]:
    """The files, none of them a main program, that hold what `named` calls."""
    assert language.survey
    contents = {path: language.survey(cards) for path, cards in offered.items()}
    library = [path for path in offered if not contents[path].has_main]
    return _with_callees([], language.survey(named), library, contents)


def _rank_as_main(path: Path) -> tuple[int, bool]:
    """The uppermost, and then one that is named after its folder."""
    return len(path.parts), path.stem.lower() not in ("main", path.parent.name.lower())


def _with_callees(
    first: list[Path], own: Contents, library: Sequence[Path], contents: Mapping[Path, Contents]
) -> list[Path]:
    """Where two files define a name, the earlier in the library is taken."""
    taken = list(first)
    defined = own.defines.union(*(contents[path].defines for path in taken))
    wanted = own.wants.union(*(contents[path].wants for path in taken))
    while more := next((p for p in library if contents[p].defines & (wanted - defined)), None):
        taken.append(more)
        defined, wanted = defined | contents[more].defines, wanted | contents[more].wants
    return taken
