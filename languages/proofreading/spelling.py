"""The glyphs that scanners and typists mistake for one another."""

from collections.abc import Iterable, Iterator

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
