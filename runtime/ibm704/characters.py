"""BCD text: six characters of six bits to a word."""

KEYPUNCH = frozenset("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ=+-*/.,()$' ")
"""The 48 characters of the period."""

# The sixteen codes that had no graphic are lent to common characters, for decks typed since.
_GRAPHICS = "0123456789#='\"><+ABCDEFGHI?.):[%-JKLMNOPQR!$*];_ /STUVWXYZ&,(@^|"
_CODES = {character: code for code, character in enumerate(_GRAPHICS)}


def first_uncodable(text: str) -> int | None:
    """The index of the first character that has no code."""
    return next((index for index, each in enumerate(text) if each not in _CODES), None)


def fold(text: str) -> str:
    """In upper case, with every character staying in its column."""
    if text.isascii():
        return text.upper()
    return "".join(each.upper() if len(each.upper()) == 1 else each for each in text)


def codes(text: str) -> bytes:
    """A character that has no code becomes a question mark."""
    return bytes(_CODES.get(character, _CODES["?"]) for character in text)


def encode(text: str) -> int:
    """Up to six characters, left-justified and filled with blanks."""
    word = 0
    for character in text.ljust(6):
        word = word << 6 | _CODES[character]
    return word


def encode_all(text: str) -> list[int]:
    return [encode(text[start : start + 6]) for start in range(0, len(text) or 1, 6)]


def decode(word: int) -> str:
    return "".join([_GRAPHICS[word >> shift & 0o77] for shift in (30, 24, 18, 12, 6, 0)])
