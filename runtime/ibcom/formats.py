"""Scans a FORMAT, whether a statement or text in an array."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import repeat
from typing import NamedTuple, TypeAlias

LARGEST_COUNT = 32767
"""Of a repeat, a width or a column, and so of a record."""
MOST_DECIMALS = 255
DEEPEST_GROUP = 20
MOST_CODES = 1_000_000
"""With every repeat counted, so that one pass through a format is always short."""

# An 026 keypunch's ( ) + ' read as % < & @ in EBCDIC.
_FROM_BCD = {"%": "(", "<": ")", "&": "+", "@": "'"}
# The last is Control Data's way to write text.
_LATER_CODE = re.compile(r"T *[LR]|S *[PS]?(?= *[,)/:])|B *[NZ]|E *S|[:$O]|\*[^*]*\*", re.I)
_DIGITS = re.compile(r"[0-9][0-9 ]*")


class FormatError(Exception):
    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset


class Field(NamedTuple):
    """A code that takes an item of the list."""

    letter: str
    width: int
    decimals: int = 0
    """Or the fewest digits of an integer, where -1 stands for an explicit 0."""
    exponent: int = 0
    """Its digits, if they are given."""

    def __str__(self) -> str:
        return f"{self.letter}{self.width or ''}" + (f".{self.decimals}" * (self.letter in "FEDG"))


class Control(NamedTuple):
    letter: str
    """X, T, P, the slash, or ? for the illegal character, by its code, that ended a format.

    Later formats also have TL, TR, SP, SS, BN, BZ, the colon and the dollar sign.
    """
    amount: int = 0


class Literal:
    """An H field or quoted text. Reading under it replaces the text."""

    __slots__ = ("offset", "text")

    def __init__(self, text: str, offset: int) -> None:
        self.text = text
        self.offset = offset


class Group(NamedTuple):
    repeat: int
    items: tuple["Item", ...]


Code: TypeAlias = Field | Control | Literal
Item: TypeAlias = Code | Group


class Format(NamedTuple):
    items: tuple[Item, ...]
    reversion: tuple[Item, ...]
    """What is used again when the list outlasts the format."""
    length: int
    """Of the text, up to and including the closing parenthesis."""


def codes(items: tuple[Item, ...]) -> Iterator[Code]:
    """One pass through the items, with repeats spelled out."""
    for item in items:
        if not isinstance(item, Group):
            yield item
        elif len(item.items) == 1 and not isinstance(item.items[0], Group):
            yield from repeat(item.items[0], item.repeat)
        else:
            for _ in range(item.repeat):
                yield from codes(item.items)


def scan_format(text: str, *, later: bool = False) -> Format:
    """Raises `FormatError`. Whatever follows the closing parenthesis is not looked at.

    `later` admits the codes that came after FORTRAN IV.
    """
    return (_LaterScanner if later else _Scanner)(text).format()


def scan_up_to(text: str, offset: int) -> Format:
    """As much of a format as stands before an illegal character, which then ends it."""
    illegal = Control("?", ord(text[offset : offset + 1] or " "))
    for end in range(offset, 0, -1):
        with suppress(FormatError):
            items, reversion, _ = scan_format(text[:end] + ")" * (DEEPEST_GROUP + 1))
            return Format((*items, illegal), reversion, offset)
    return Format((illegal,), (), offset)


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text = text
        self._offset = 0
        self._reversion = 0

    def format(self) -> Format:
        if self._take() != "(":
            raise self._error("a format begins with (")
        items, _ = self._group(0)
        return Format(items, items[self._reversion :], self._offset)

    def _group(self, depth: int) -> tuple[tuple[Item, ...], int]:
        """The items up to the closing parenthesis, and how many codes they come to."""
        if depth > DEEPEST_GROUP:
            raise self._error(f"groups are nested more than {DEEPEST_GROUP} deep")
        items: list[Item] = []
        total = 0
        while (next_character := self._peek()) != ")":
            if next_character == ",":
                self._take()
                continue
            negative = next_character in ("+", "-") and self._take() == "-"
            count = self._number()
            if self._peek() == "(" and not negative:
                self._take()
                inner, size = self._group(depth + 1)
                self._reversion = self._reversion if depth else len(items)
                items.append(Group(self._repeat(count), inner))
                total += self._repeat(count) * max(size, 1)
            else:
                items.append(item := self._code(count, negative))
                total += item.repeat if isinstance(item, Group) else 1
            if total > MOST_CODES:
                raise self._error(f"the repeats come to more than {MOST_CODES:,} codes")
        self._take()
        return tuple(items), total

    def _code(self, count: int | None, negative: bool) -> Item:
        letter = self._take()
        if letter == "P" and count is not None:
            if count > MOST_DECIMALS:
                raise self._error(f"a scale factor is at most {MOST_DECIMALS}")
            return Control("P", -count if negative else count)
        if negative:
            raise self._error("only a scale factor (P) may have a sign")
        if letter == "H" and count:
            return self._counted_text(count)
        if letter in ("'", '"') and count is None:
            return self._quoted_text()
        if letter == "X":
            return Control("X", 1 if count is None else count)
        if letter == "T" and count is None:
            return Control("T", self._width("T"))
        code: Code
        if letter == "/":
            code = Control("/")
        elif letter and letter in "IFEDGLAZ":
            code = self._field(letter)
        else:
            raise self._error(_complaint(letter, count))
        return code if count is None else Group(self._repeat(count), (code,))

    def _field(self, letter: str) -> Field:
        width, decimals = self._width(letter), None
        if letter in "FEDG" and self._peek() == ".":
            self._take()
            decimals = self._number()
        if decimals is None and letter in "FED":
            self._take()
            raise self._error(
                f"{letter}{width} needs a point and decimals, as in {letter}{width}.0"
            )
        if decimals and decimals > MOST_DECIMALS:
            raise self._error(f"a field has at most {MOST_DECIMALS} decimals")
        field = Field(letter, width, decimals or 0)
        if self._peek().isalpha():
            self._take()
            raise self._error(f"a comma is needed after {field}")
        return field

    def _counted_text(self, count: int) -> Literal:
        start, self._offset = self._offset, self._offset + count
        return Literal(self._text[start : self._offset], start)

    def _quoted_text(self) -> Literal:
        start, quote = self._offset, self._text[self._offset - 1]
        end = closing_quote(self._text, start, quote)
        if end < 0:
            raise self._error("this quotation is never closed")
        self._offset = end + 1
        return Literal(self._text[start:end].replace(quote * 2, quote), start)

    def _width(self, letter: str) -> int:
        width = self._number()
        if not width:
            raise self._error(f"{letter} needs a number after it that is not zero")
        return width

    def _repeat(self, count: int | None) -> int:
        if count == 0:
            raise self._error("a repeat count cannot be zero")
        return count or 1

    def _number(self) -> int | None:
        self._peek()
        found = _DIGITS.match(self._text, self._offset)
        if not found:
            return None
        self._offset += len(found[0].rstrip())
        digits = found[0].replace(" ", "")
        if len(digits) > 9 or int(digits) > LARGEST_COUNT:
            raise self._error(f"a number in a format is at most {LARGEST_COUNT}")
        return int(digits)

    def _peek(self) -> str:
        while self._text[self._offset : self._offset + 1] == " ":
            self._offset += 1
        character = self._text[self._offset : self._offset + 1].upper()[:1]
        return _FROM_BCD.get(character, character)

    def _take(self) -> str:
        character = self._peek()
        self._offset += 1
        return character

    def _error(self, message: str) -> FormatError:
        """At the character last taken."""
        offset = min(self._offset, len(self._text.rstrip())) - 1
        return FormatError(message, max(offset, 0))


class _LaterScanner(_Scanner):
    def _code(self, count: int | None, negative: bool) -> Item:
        self._peek()
        found = None if negative else _LATER_CODE.match(self._text, self._offset)
        if not found:
            return super()._code(count, negative)
        self._offset = found.end()
        letter = found[0].replace(" ", "").upper()
        if letter in ("O", "ES"):
            field = self._field(letter)
            return field if count is None else Group(self._repeat(count), (field,))
        if count is not None:
            raise self._error(f"a format code is missing after {count}")
        if letter.startswith("*"):
            return Literal(found[0][1:-1], found.start() + 1)
        if letter in ("TL", "TR"):
            return Control(letter, self._width(letter))
        return Control("SS" if letter == "S" else letter)

    def _field(self, letter: str) -> Field:
        width, decimals, exponent = self._number(), None, 0
        if not width and letter != "A" and (width is None or letter not in "IFZO"):
            raise self._error(f"{letter} needs a number after it that is not zero")
        if letter not in "AL" and self._peek() == ".":
            self._take()
            decimals = self._number()
        if decimals is None and letter in ("F", "E", "D", "ES"):
            raise self._error(f"{letter}{width} needs a point and decimals")
        if decimals is not None and letter in ("E", "G", "ES") and self._peek() == "E":
            self._take()
            exponent = self._width("E")
        if max(decimals or 0, exponent) > MOST_DECIMALS:
            raise self._error(f"a field has at most {MOST_DECIMALS} decimals")
        if decimals == 0 and letter in "IZO":
            decimals = -1
        field = Field(letter, width or 0, decimals or 0, exponent)
        if self._peek().isalpha():
            self._take()
            raise self._error(f"a comma is needed after {field}")
        return field


def closing_quote(text: str, start: int, quote: str) -> int:
    """Where the quotation whose text begins at `start` ends, or -1. A doubled quote is text."""
    end = text.find(quote, start)
    while end >= 0 and text[end + 1 : end + 2] == quote:
        end = text.find(quote, end + 2)
    return end


def _complaint(letter: str, count: int | None) -> str:
    if not letter:
        return "the format has no closing parenthesis"
    if letter in "HP":
        return f"{letter} needs a number before it"
    if count is not None and letter in ",)'\"T":
        return f"a format code is missing after {count}"
    return f"{letter} is not a format code"
