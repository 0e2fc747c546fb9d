"""Puts the cards of included files in their places, and tells where each given file begins."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from ir.diagnostics import Position, SourceError
from languages.pascal.scanner import INCLUDE, Scanner
from languages.reading.files import MOST_CARDS, read_cards
from runtime.cards import Card
from runtime.paslib.names import NoFileError, locate

_DEEPEST = 50
_FOR_A_PREPROCESSOR = re.compile(r"#(?:define|undef|if|ifdef|ifndef|else|endif)\b")


def files_of(cards: Sequence[Card]) -> list[list[Card]]:
    """Each file that was given, with all that it includes, and with new serial numbers.

    Cards that have been through this come out as they are. Raises `SourceError`.
    """
    files, serial = [], 0
    for given in _given_files(cards):
        files.append(file := list[Card]())
        is_expanded = any(card.file != given[0].file for card in given)
        for card in given if is_expanded else _expanded(given, [given[0].file]):
            serial += 1
            file.append(card if card.serial == serial else card._replace(serial=serial))
            if serial > MOST_CARDS:
                message = f"with what it includes, the deck has more than {MOST_CARDS:,} cards"
                raise SourceError(message, Position(card, 1))
    return files


def _given_files(cards: Sequence[Card]) -> list[list[Card]]:
    """The same file may be given twice running."""
    files: list[list[Card]] = []
    own = before = None
    included: set[str] = set()
    for card in cards:
        if before and card.file != before.file and _is_included_by(before, card):
            included.add(card.file)
        if own is None or card.file not in included:
            if own is None or card.file != own.file or card.number <= own.number:
                files.append([])
                included.clear()
            own = card
        files[-1].append(before := card)
    return files


def _is_included_by(line: Card, card: Card) -> bool:
    found = INCLUDE.match(line.text)
    return found is not None and Path(card.file).name.upper() == Path(found["name"]).name.upper()


def _expanded(cards: Sequence[Card], open_files: list[str]) -> Iterator[Card]:
    lines = _directive_lines(cards)
    for is_directive, run in groupby(enumerate(cards), lambda each: each[0] in lines):
        for _, card in run:
            yield card
            if is_directive:
                included = _read(card, open_files)
                names = [included[0].file] if included else []
                yield from _expanded(included, open_files + names)


def _directive_lines(cards: Sequence[Card]) -> set[int]:
    """One that stands in a comment, or after the program, is none."""
    texts = [card.text for card in cards]
    marked = {
        line
        for line, text in enumerate(texts)
        if text[:1] in ("#", "%") and (INCLUDE.match(text) or _FOR_A_PREPROCESSOR.match(text))
    }
    if not marked:
        return marked
    texts = ["#" if line in marked else text for line, text in enumerate(texts)]
    seen, before = set(), ""
    for token in Scanner({}).scan(texts, closing=False).tokens:
        if (before, token) == ("end", "."):
            break
        seen.add(token.line)
        before = token.lower()
    return marked & seen


def _read(card: Card, open_files: list[str]) -> list[Card]:
    found = INCLUDE.match(card.text)
    if not found:
        message = f"{card.text.split()[0]} is for the C preprocessor; only #include is taken"
        raise SourceError(message, Position(card, 1), "put the file through cpp -P first")
    name = found["name"]
    position = Position(card, found.start("name") + 1, len(name))
    try:
        path = _locate(name, card, Path(open_files[0]))
        if len(open_files) > _DEEPEST or any(map(path.samefile, open_files)):
            raise NoFileError("it would include itself")
        return read_cards(path)
    except NoFileError as error:
        raise SourceError(f"cannot include {name}: {error}", position) from error
    except OSError as error:
        raise SourceError(f"cannot include {name}: {error.strerror}", position) from error


def _locate(name: str, card: Card, deck: Path) -> Path:
    """Beside the file that names it, or else beside the deck; and never outside the deck's folder.

    A deck that was given as text has no folder, even if a file happens to bear its name.
    """
    source, folder = Path(card.file), deck.parent
    if not source.is_file() or name.encode() not in source.read_bytes().replace(b"\0", b""):
        raise NoFileError("the deck was not read from a file, so it has no folder")
    near = source.parent.resolve() / name
    for each in (near, folder.resolve() / name):
        if folder.resolve() not in each.resolve().parents:
            raise NoFileError("it is outside the deck's own folder")
        if each.parent.is_dir() and (path := locate(folder, str(each))).exists():
            return folder / path.relative_to(folder.resolve())
    raise NoFileError("there is no such file in the deck's folder")
