"""The glyphs that scanners mistake for one another, and the names that a slip may have hidden."""

from collections.abc import Container, Iterator, Mapping
from functools import cache, partial
from string import ascii_uppercase, digits

# Any glyph of a group may be misread as any other.
_LOOKALIKES = (
    "0OQD", "08", "1Il|!", "1L", "IL", "17", "S$5", "S8", "B8", "Z2", "G6", "69", "38", "35", "UV",
    "EF", "MN", "MH", "PR", "C(", "CG", "IT", "IJ", ".,", "=-", ";:", "[(", "])", "[C",
)  # fmt: skip
_COMMONEST = ("0O", "1I", "1l", "Il", "5S", "$S", "8B", "2Z", ".,", ";:")
# Worn or filled type makes these too. They are too many to raise a doubt, but may explain a fault.
_WORN = (
    "0OCUG", "06", "68", "09", "59", "56", "39", "89", "3S", "17T", "HW", "MW", "NH", "RK", "RB",
    "DB", "VY", "KX", "FP", "4A", "*#", "*+", "*X", ".*", ".-", "._", "({[", ")}]", "[E", "/7",
    "$>",
)  # fmt: skip
_BROKEN = ("CO", "UO", "FE", "IT", "PR", "FP")
"""What type looks like when it has lost a stroke, and what it was."""
ANY_SLIP = 4
"""What a glyph costs that looks nothing like the other, where a long word vouches for it."""
_NEVER = 100

# Glyphs that no keypunch had, and those that a scanner gives them for. The letters are Cyrillic
# and Greek, which scanners that know many scripts mix into Latin text.
_INTRUDERS = (
    ("•·∙●", ".*"), ("×∗✱", "*"), ("°", "0O."), ("Øø∅θΘΦ□", "0O"), ("§", "S$"), ("€", "EC"),
    ("↑", "^"), ("`", "'"), ("¹ℓ", "1I"), ("²₂", "2"), ("³₃", "3"), ("АΑΔ", "A"), ("ВΒ", "B8"),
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


def worn_lookalikes(glyph: str) -> str:
    capital = glyph.upper()[0]
    worn = "".join(group for group in _WORN if capital in group)
    return "".join(dict.fromkeys(lookalikes(glyph) + lookalikes(capital) + worn)).replace(
        capital, ""
    )


def worn_rereadings(text: str) -> list[str]:
    """Each text that differs by one glyph, misread or worn, likeliest first."""
    others = (
        text[:index] + other + text[index + 1 :]
        for index, glyph in enumerate(text)
        for other in worn_lookalikes(glyph)
    )
    return sorted(others, key=lambda other: misreading_cost(text, other))


def misreading_cost(read: str, meant: str, unlike: int = _NEVER) -> int:
    """For each glyph that differs: 1 if it is very often so misread, 2 if often, 3 if when worn."""
    pairs = zip(read, meant, strict=True)
    return sum(min(_glyph_cost(a, b), unlike) for a, b in pairs if a.upper() != b.upper())


@cache
def _glyph_cost(read: str, meant: str) -> int:
    if any({read, meant.upper()} == set(pair) for pair in _COMMONEST):
        return 1
    if meant.upper() in lookalikes(read).upper() + lookalikes(read.upper()[0]):
        return 2 if read.isascii() or meant != lookalikes(read)[:1] else 1
    if any({read, meant.lower()} == set(pair) for pair in _SMALL_LOOKALIKES):
        return 2
    return 3 if meant.upper() in worn_lookalikes(read) else _NEVER


def likelier_spelling(counts: Mapping[str, int]) -> str | None:
    """Of two spellings of one name, with how often each stands. None if either may be right."""
    (rare, few), (usual, many) = sorted(counts.items(), key=lambda each: each[1])
    if many >= 2 * few:
        return usual
    places = [at for at, pair in enumerate(zip(rare, usual, strict=False)) if len(set(pair)) > 1]
    if len(rare) != len(usual) or len(places) != 1:
        return None
    (at,) = places
    for read, meant in ((rare, usual), (usual, rare))[: 1 + (few == many)]:
        # Names have few digits but at their ends.
        stray = (
            read[at].isdigit() and meant[at].isalpha() and (few < many or read[at + 1 :].isalpha())
        )
        if stray or (many == 1 and read[at] + meant[at] in _BROKEN):
            return meant
    return None


def misread_number(name: str) -> str | None:
    """The number that a short name may be."""
    numbers = (other for _, other in rereadings(name) if other.isdecimal())
    return min(numbers, key=partial(misreading_cost, name), default=None)


def misreading_of(word: str, known: Container[str]) -> str | None:
    """The known word that this one would be but for one misread glyph."""
    found = (other for _, other in rereadings(word) if other in known)
    return min(found, key=partial(misreading_cost, word), default=None)


def near_names(name: str) -> Iterator[str]:
    """In capitals, likeliest first: the look-alikes, then those one slip of the hand away."""
    if len(name) > _LONGEST_GUESSED:
        return
    capitals = name.upper()
    worn = [other.upper() for other in worn_rereadings(str(name))]
    yield from (
        other for other in worn if len(other) == len(name) and misreading_cost(name, other) < 3
    )
    for index, glyph in enumerate(name):
        for other in (pair.replace(glyph, "") for pair in _SMALL_LOOKALIKES if glyph in pair):
            yield capitals[:index] + other.upper() + capitals[index + 1 :]
    yield from worn if sum(map(str.isalnum, name)) > 1 else ()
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


def probably_meant(name: str, known: Container[str], *, or_number: bool = False) -> str | None:
    meant = next((other for other in near_names(name) if other in known), None)
    number = misread_number(name) if or_number else None
    closer = number and meant and len(meant) == len(name) and misreading_cost(name, meant) == 1
    return meant if closer else number or meant
