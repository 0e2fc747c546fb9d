"""Misspelt keywords that the compiler took, since it looked at only a part of each.

It knew a keyword by its first six letters (more where two begin alike), its length and its last.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from ir.diagnostics import Position
from languages.mad.cards import Source

_LETTERS_SEEN = 6


class Slip(NamedTuple):
    mended: Source
    position: Position
    written: str
    meant: str


def slips_in(source: Source, keywords: Collection[str]) -> Iterator[Slip]:
    """A keyword may stand at the start, or after the comma of a WHENEVER."""
    text, indexes = source.text, source.indexes()
    for keyword in sorted(each for each in keywords if each[:_LETTERS_SEEN] in text):
        seen = _LETTERS_SEEN
        while seen < len(keyword) and sum(each[:seen] == keyword[:seen] for each in keywords) > 1:
            seen += 1
        unseen = len(keyword) - seen - 1
        pattern = f"(?:^|(?<=,)){keyword[:seen]}[A-Z0-9]{{{unseen}}}{keyword[-1]}"
        for found in re.finditer(pattern, text) if unseen > 0 else ():
            if found[0] != keyword and not text.count("$", 0, found.start()) % 2:
                letters = dict(zip(indexes[found.start() :], keyword, strict=False))
                columns = "".join(letters.get(n, glyph) for n, glyph in enumerate(source.columns))
                span = slice(min(letters), max(letters) + 1)
                written, meant = (
                    " ".join(each[span].split()) for each in (source.columns, columns)
                )
                position = source.position(found.start(), len(keyword))
                yield Slip(source._replace(columns=columns), position, written, meant)
