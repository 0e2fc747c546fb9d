"""Parts a deck of several files into what OMSI's compiler was given at one time.

One unit is the main program and the others are modules. A file that is neither holds declarations,
and is read as one with the file after it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lark import Token

from languages.pascal.scanner import Scan, Scanner, source_lines
from runtime.cards import Card

DIRECTIVES = ("external", "extern", "fortran")
"""Each stands for the block of a routine that is defined elsewhere."""
_MAY_LINK = re.compile(r"extern|fortran|\$(?:[A-Z][+-], *\$?)*E\+", re.IGNORECASE)
_DECLARING = ("label", "const", "type", "var", "procedure", "function")


class Unit(NamedTuple):
    """Its cards are counted from 0 through the whole deck."""

    start: int
    end: int
    is_module: bool = False
    own_start: int = 0
    """That of its last file. Before it come files of declarations."""


class _File(NamedTuple):
    start: int
    end: int
    has_body: bool
    exports: bool
    """`{$E+}` is on at its end."""
    imports: bool
    declares: bool


def units_of(files: Sequence[Sequence[Card]]) -> list[Unit]:
    """The main program is the first, if there is one."""
    count = sum(map(len, files))
    whole = [Unit(0, count)]
    if not any(_MAY_LINK.search(card.text) for file in files for card in file):
        return whole
    described, start = [], 0
    for file in files:
        described.append(_described(file, start))
        start += len(file)
    bodies = [each for each in described if each.has_body]
    main = next((each for each in bodies if not each.exports), bodies[0] if bodies else None)
    if not any(each.imports if main else each.exports for each in described):
        return whole
    units, start, is_after_main = [], 0, False
    for each in described:
        is_last = each is described[-1]
        is_routines = is_after_main and each.declares and (is_last or not _any_exports(described))
        if each is main or each.exports or is_routines or (each.has_body and is_after_main):
            units.append(Unit(start, each.end, each is not main, each.start))
            start = each.end
        is_after_main |= each is main
    if start < count and not main:
        units.append(Unit(start, count, False, start))
    return sorted(units, key=lambda unit: unit.is_module)


def _any_exports(files: Sequence[_File]) -> bool:
    return any(each.exports for each in files)


def _described(file: Sequence[Card], start: int) -> _File:
    scan = rough_scan(file)
    words = [token.lower() for token in scan.tokens]
    switches = [each for each in scan.switches if each in ("E+", "E-")]
    return _File(
        start,
        start + len(file),
        has_body=words[-2:] == ["end", "."],
        exports=switches[-1:] == ["E+"],
        imports=any(a == ";" and b in DIRECTIVES for a, b in pairwise(words)),
        declares=bool(words) and words[0] in _DECLARING,
    )


def rough_scan(cards: Sequence[Card]) -> Scan:
    """As far as `end.`, and with no grammar: a keyword is a name, and every symbol is a stray."""
    scan = Scanner({}).scan(source_lines(cards), closing=False, long_strings=True)
    before = Token("", "")
    for index, token in enumerate(scan.tokens):
        if token == "." and before.lower() == "end":
            switches = [each for each in scan.switches if (each.line or 0) <= (token.line or 0)]
            return scan._replace(tokens=scan.tokens[: index + 1], switches=switches)
        before = token
    return scan
