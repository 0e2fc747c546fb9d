"""Which names a statement that did not parse may hold."""

import re
from collections.abc import Iterable

from languages.mad.cards import Source

LONGEST_NAME = 6

WORD = re.compile(r"[A-Z][A-Z0-9]*")
_EXECUTABLE = re.compile(
    r"[A-Z][A-Z0-9]{0,5}[=(.]|(OR)?WHENEVER|THROUGH|TRANSFER|EXECUTE|PRINT|READ|[WO]'R|T'[HO]|P'T"
)


def possible_names(sources: Iterable[Source]) -> set[str]:
    """Blanks mean nothing, so a name may also be the tail of a keyword's run of letters."""
    names = set()
    for source in sources:
        names.update(WORD.findall(f"{source.label_field} {source.columns}"))
        for word in WORD.findall(source.text):
            glued = len(word) > LONGEST_NAME and word[-LONGEST_NAME:] in source.columns
            names.update([word[-n:] for n in range(1, LONGEST_NAME + 1)] if glued else [word])
    return names


def may_declare(source: Source) -> bool:
    return source.damaged or not _EXECUTABLE.match(source.text)
