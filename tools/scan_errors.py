"""The single-glyph misreadings of a deck that change its names, labels or syntax."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from tools.anatomy import Role, roles_of
from tools.corpus import Sample

Kind = Literal["name", "label", "syntax"]

# Each glyph, and what a scanner may make of it. This is not the proof-reader's own table, so that
# it is not tried only on the damage that it expects.
MISREADINGS = {
    "0": "O8", "1": "Il7", "2": "Z", "3": "8", "5": "S6", "6": "G5", "7": "1", "8": "B3",
    "B": "8", "C": "G(", "D": "O0", "E": "F", "F": "EP", "G": "6C", "H": "N", "I": "1l", "J": "I",
    "K": "X", "L": "I", "M": "N", "N": "MH", "O": "0Q", "P": "F", "Q": "O", "R": "P", "S": "$5",
    "T": "I", "U": "V", "V": "U", "Y": "V", "Z": "2",
    "a": "o", "b": "h", "c": "e", "e": "c", "g": "9", "h": "b", "i": "l1", "l": "1I", "m": "n",
    "n": "h", "o": "0", "s": "5", "t": "f", "u": "v", "v": "u", "z": "2",
    "$": "S", ".": "•,", ",": ".", "*": "•", "=": "-", "(": "C", ")": "]", ";": ":", ":": ";",
    "[": "(", "]": ")",
}  # fmt: skip

_WORD_OR_NUMBER = r"([A-Za-z][A-Za-z0-9]*)|\d+\.?[EDed]\d+|\d+[KkBb]\d*|\d+"


class ScanError(NamedTuple):
    sample: Sample
    row: int
    column: int
    """Counted from 0, like `row`."""
    glyph: str
    kind: Kind
    """Keywords count as names, and so do MAD's labels where they are used."""

    def damaged(self) -> Sample:
        lines = list(self.sample.lines)
        line = lines[self.row]
        lines[self.row] = line[: self.column] + self.glyph + line[self.column + 1 :]
        return replace(self.sample, lines=tuple(lines))


def scan_errors(sample: Sample) -> Iterator[ScanError]:
    for (row, column), role in roles_of(sample.lines, sample.language).items():
        line = sample.lines[row]
        for glyph in MISREADINGS.get(line[column], ""):
            if kind := _kind_of_change(sample, role, line, column, glyph):
                yield ScanError(sample, row, column, glyph, kind)


def _kind_of_change(sample: Sample, role: Role, line: str, column: int, glyph: str) -> Kind | None:
    """None if the program is as it was, or differs only in a value."""
    only_a_digit = line[column].isdigit() and glyph.isdigit()
    match role:
        case Role.LABEL:
            return "label"
        case Role.COUNT | Role.COMMENT_MARK:
            return "syntax"
        case Role.CONTINUATION if sample.language == "fortran":
            return "syntax" if "0" in (line[column], glyph) else None
        case Role.CODE if _in_a_word(line, column, sample.language == "mad"):
            return "name"
        case Role.CODE | Role.FORMAT | Role.CONTINUATION:
            return None if only_a_digit else "syntax"
    return None


def _in_a_word(line: str, column: int, is_mad: bool) -> bool:
    # Column 11 of a MAD card may touch the statement, and is no part of its first word.
    tokens = re.compile(_WORD_OR_NUMBER).finditer(line, 11 if is_mad else 0)
    return any(token[1] and token.start() <= column < token.end() for token in tokens)
