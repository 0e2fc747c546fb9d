"""The glyphs that scanners mistake for one another, and the names that a slip may have hidden."""

from collections.abc import Container, Iterable, Iterator
from string import ascii_uppercase, digits

# Any glyph of a group may be misread as any other.
_LOOKALIKES = (
    "0OQD", "08", "1Il|!", "1L", "IL", "17", "S$5", "S8", "B8", "Z2", "G6", "69", "38", "35", "UV",
    "EF", "MN", "MH", "PR", "C(", "CG", "IT", "IJ", ".,", "=-", ";:", "[(", "])",
)  # fmt: skip

# Glyphs that no keypunch had, and those that a scanner gives them for. The letters are Cyrillic
# and Greek, which scanners that know many scripts mix into Latin text.
_INTRUDERS = (
    ("•·∙●", ".*"), ("×∗✱", "*"), ("°", "0O."), ("Øø∅θΘΦ□", "0O"), ("§", "S$"), ("€", "EC"),
    ("↑", "^"), ("`", "'"), ("¹ℓ", "1I"), ("²₂", "2"), ("³₃", "3"), ("АΑ", "A"), ("ВΒ", "B8"),
    ("С", "C"), ("ЕΕ", "E"), ("НΗ", "H"), ("ІΙι", "I1"), ("КΚ", "K"), ("МΜ", "M"), ("Ν", "N"),
    ("ОΟ", "O0"), ("РΡ", "P"), ("ТΤГΓ", "T"), ("∪", "U"), ("ХΧ", "X"), ("УΥ", "Y"), ("Ζ", "Z"),
    ("З", "3"), ("а", "a"), ("с", "c"), ("е", "e"), ("і", "i"), ("оο", "o0"), ("р", "p"),
    ("х", "x"), ("у", "y"),
)  # fmt: skip

_SMALL_LOOKALIKES = ("ce", "co", "ao", "aq", "bh", "ft", "gq", "g9", "il", "lt", "nr", "nu", "vy")
_SHORTEST_MISTYPED = 3
_LONGEST_GUESSED = 40


def lookalikes(glyph: str) -> str:
    """What a glyph may have been before it was misread, likeliest first."""
    groups = [group for group in _LOOKALIKES if glyph in group] or [
        originals for intruders, originals in _INTRUDERS if glyph in intruders
    ]
    return "".join(dict.fromkeys("".join(groups).replace(glyph, "")))


def rereadings(text: str) -> Iterator[tuple[int, str]]:
    """Each text that differs by one misread glyph, after the index of that glyph."""
    for index, glyph in enumerate(text):
        for other in lookalikes(glyph):
            yield index, text[:index] + other + text[index + 1 :]


def misreading_of(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one would be but for one misread glyph."""
    candidates = known if isinstance(known, set | frozenset | dict) else set(known)
    return next((other for _, other in rereadings(word) if other in candidates), None)


def near_names(name: str) -> Iterator[str]:
    """In capitals, likeliest first: the look-alikes, then those one slip of the hand away."""
    if len(name) > _LONGEST_GUESSED:
        return
    capitals = name.upper()
    for spelling in dict.fromkeys((str(name), capitals)):
        yield from (other.upper() for _, other in rereadings(spelling))
    for index, glyph in enumerate(name):
        for other in (pair.replace(glyph, "") for pair in _SMALL_LOOKALIKES if glyph in pair):
            yield capitals[:index] + other.upper() + capitals[index + 1 :]
    if sum(map(str.isalnum, name)) >= _SHORTEST_MISTYPED:
        slips = _mistypings(capitals, ascii_uppercase + digits)
        yield from (other for other in slips if len(other.rstrip(".")) >= _SHORTEST_MISTYPED)


def near_labels(number: int) -> list[int]:
    text = str(number)
    misread = (other for _, other in rereadings(text) if other.isdigit())
    mistyped = (other for other in _mistypings(text, digits) if len(other + text) > 2)
    return [int(other) for other in (*misread, *mistyped) if int(other) != number]


def _mistypings(word: str, alphabet: str) -> Iterator[str]:
    """A character swapped, dropped, changed or added."""
    cuts = [(word[:index], word[index:]) for index in range(len(word) + 1)]
    slips = [before + after[1:2] + after[:1] + after[2:] for before, after in cuts]
    for middles, lost in (([""], 1), (alphabet, 1), (alphabet, 0)):
        slips += [before + each + after[lost:] for before, after in cuts for each in middles]
    return (slip for slip in slips if slip != word)


def probably_meant(name: str, known: Container[str]) -> str | None:
    return next((other for other in near_names(name) if other in known), None)
