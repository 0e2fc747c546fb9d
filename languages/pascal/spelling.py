"""What a misspelt or misread word may have been."""

from collections.abc import Iterator
from string import ascii_uppercase, digits

from languages.proofreading.spelling import rereadings

_SHORTEST_MISTYPED = 3
_LONGEST_GUESSED = 40
_SMALL_LOOKALIKES = ("ce", "co", "ao", "aq", "bh", "ft", "gq", "g9", "il", "lt", "nr", "nu", "vy")


def misreadings(word: str) -> Iterator[str]:
    """In capitals: first the look-alikes, then the words that are one slip of the hand away."""
    if len(word) > _LONGEST_GUESSED:
        return
    capitals = word.upper()
    for spelling in dict.fromkeys((word, capitals)):
        yield from (other.upper() for _, other in rereadings(str(spelling)))
    for index, glyph in enumerate(word):
        for other in (pair.replace(glyph, "") for pair in _SMALL_LOOKALIKES if glyph in pair):
            yield capitals[:index] + other.upper() + capitals[index + 1 :]
    if len(word) < _SHORTEST_MISTYPED:
        return
    for index in range(len(word) + 1):
        before, after = capitals[:index], capitals[index:]
        yield before + after[1:2] + after[:1] + after[2:]
        for letter in ascii_uppercase + digits:
            yield before + letter + after[1:]
            yield before + letter + after
        if len(word) > _SHORTEST_MISTYPED:
            yield before + after[1:]
