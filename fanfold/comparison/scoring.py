"""How strongly a printed figure and a computed one suggest that they belong together.

An equal pair gains more the more digits it has. A pair one digit apart gains nearly as much, so
that a damaged figure stays in its place and does not go looking for its like elsewhere.
"""

import re
from collections.abc import Sequence
from copy import copy
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from fanfold.comparison.figures import Figure
from fanfold.comparison.numerals import numeral
from fanfold.comparison.symbols import kind_of, name_of

Integers = NDArray[np.int64]
Spelling = tuple[float, float, int, int, int, int]

NEVER = -(10**9)
_PAIR, _DIGIT, _SAME_VALUE, _SAME_EDGE, _SAME_LABEL = 10, 2, 1, 1, 12
_UNEQUAL, _CHANGED_DIGIT, _NO_DECIMALS, _UNRELATED = 2, 4, 12, -1
# Digits either side of the point that are compared, as the hexadecimal digits of one word.
_PLACES = 7
_NIBBLES = np.uint64(0x1111_1111_1111_1111)
_PARTS = re.compile(r"(-?)([0-9?]*)\.?([0-9?]*)(?:E([-+?])([0-9?]{1,3}))?")
_LOST_POINT = re.compile(r"^(-?\?*[0-9]*)\?(?=[0-9?]{2})")
_AS_MASK = str.maketrans("0123456789?", "FFFFFFFFFF0")
_LARGEST = 1e150
_NUMBER, _STARS, _TRUTH = 0, 1, 2
_KINDS = {"number": _NUMBER, "stars": _STARS, "truth": _TRUTH, "special": _STARS, "hexadecimal": 3}
# For unequal figures of which one is a symbol: of one kind, or asterisks in a number's place.
_SAME_KIND, _OVERFLOWED = 6, 3
_SPELLING = np.dtype(
    [
        ("value", float),
        ("unit", float),
        ("word", np.uint64),
        ("mask", np.uint64),
        ("digits", int),
        ("kind", int),
    ]
)


class Side:
    """One side's figures as arrays. Each spelling is analysed once, and kept in `known`."""

    def __init__(
        self,
        figures: Sequence[Figure],
        texts: Sequence[str],
        labels: Sequence[str],
        heading: Sequence[bool],
        repeated: Sequence[bool],
        known: dict[str, Spelling],
    ) -> None:
        seen: dict[str, int] = {}
        self.spelling = np.array([seen.setdefault(text, len(seen)) for text in texts], np.int64)
        known.update((text, _spelt(text)) for text in seen if text not in known)
        self.spellings = np.array([known[text] for text in seen], _SPELLING)
        self.label = np.array([crc32(label.encode()) for label in labels], np.int64)
        """0 for a figure that has none."""
        self.heading = np.array(heading, bool)
        self.loose = np.array([figure.loose for figure in figures], bool)
        self.optional = self.heading | self.loose | np.array(repeated, bool)
        """Whether the other side need not have it."""
        self._rows = np.array([figure.row for figure in figures], np.int64)
        self.starts_line = _line_starts(self._rows)
        """One longer than the figures: the end counts as the start of a line."""

    def in_order(self, order: Integers) -> "Side":
        other = copy(self)
        other.spelling, other.label = self.spelling[order], self.label[order]
        other.heading, other.loose = self.heading[order], self.loose[order]
        other.optional, other._rows = self.optional[order], self._rows[order]
        other.starts_line = _line_starts(other._rows)
        return other

    def __len__(self) -> int:
        return len(self.spelling)

    @property
    def values(self) -> NDArray[np.float64]:
        return self.spellings["value"][self.spelling]

    @property
    def units(self) -> NDArray[np.float64]:
        return self.spellings["unit"][self.spelling]


def _line_starts(rows: Integers) -> NDArray[np.bool_]:
    starts: NDArray[np.bool_] = np.diff(rows, prepend=-1, append=-2) != 0
    return starts


def _spelt(text: str) -> Spelling:
    """A symbol is given a value of its own, which no number is likely to have."""
    parts = None if "?" in text else _PARTS.fullmatch(text)
    if not parts and (kind := kind_of(text)) != "number":
        code = crc32(name_of(text).encode())
        return code * 1e120, 0.0, code, 2**64 - 1, min(len(name_of(text)), _PLACES), _KINDS[kind]
    if not parts:
        text = numeral(text).repaired
        if "?" in text and "." not in text:
            text = _LOST_POINT.sub(r"\1.", text)
        parts = _PARTS.fullmatch(text)
    if not parts or not (parts[2] or parts[3]):
        return np.nan, 0.0, 0, 2**64 - 1, 0, _NUMBER
    sign, whole, fraction, exponent_sign, exponent = parts.groups("")
    first = "1" if sign else "?" if whole[:1] == "?" else "0"
    shown = (
        f"{first}{exponent[-1:] or 0}{whole[-_PLACES:]:0>{_PLACES}}{fraction[:_PLACES]:?<{_PLACES}}"
    )
    word = int(shown.replace("?", "0"), 16)
    mask = int(shown.translate(_AS_MASK), 16)
    digits = min(len((whole.lstrip("0") + fraction).replace("?", "")) or 1, _PLACES)
    if "?" in text:
        return np.nan, 0.0, word, mask, digits, _NUMBER
    unit = 10.0 ** max(-150, min(int(exponent_sign + exponent or 0) - len(fraction), 150))
    return max(-_LARGEST, min(float(text), _LARGEST)), unit, word, mask, digits, _NUMBER


def scores(printed: Side, rows: slice, computed: Side, columns: slice) -> Integers:
    """The gain for pairing each printed figure in `rows` with each computed one in `columns`."""
    theirs, their_places = np.unique(printed.spelling[rows], return_inverse=True)
    ours, our_places = np.unique(computed.spelling[columns], return_inverse=True)
    by_spelling, equal = _likeness(printed.spellings[theirs][:, None], computed.spellings[ours])
    gains: Integers = by_spelling[their_places][:, our_places]
    for edge in (slice(None, -1), slice(1, None)):
        at_edge = printed.starts_line[edge][rows, None] & computed.starts_line[edge][columns]
        gains += _SAME_EDGE * at_edge
    labels = printed.label[rows, None]
    same_label = (labels == computed.label[columns]) & (labels != 0) if labels.any() else False
    gains += _SAME_LABEL * same_label
    # What the paper may have added is no rival to a figure on a lost line.
    for row in np.flatnonzero(printed.optional[rows]):
        at, same = rows.start + row, equal[their_places[row], our_places]
        if printed.heading[at]:
            label = printed.label[at]
            related = computed.heading[columns] | (
                (computed.label[columns] == label) & (label != 0)
            )
        elif printed.loose[at]:
            related = same | _in_place_of(printed, at, computed, columns)
        else:
            related = same | (printed.label[at] == computed.label[columns])
        gains[row] = np.where(related, gains[row], np.where(same, 0, NEVER))
    if (loose := np.flatnonzero(computed.loose[columns])).size:
        # Nor does a printed number go to a name or a rule of the output.
        numbers = printed.spellings["kind"][printed.spelling[rows], None] == _NUMBER
        names = computed.spellings["kind"][computed.spelling[columns][loose]] != _STARS
        unlabelled = ~np.broadcast_to(same_label, gains.shape)[:, loose]
        gains[:, loose] = np.where(numbers & names & unlabelled, NEVER, gains[:, loose])
    return gains


def _in_place_of(printed: Side, at: int, computed: Side, columns: slice) -> NDArray[np.bool_]:
    """Which computed figures a symbol that may be only text could stand for."""
    kind, label = printed.spellings["kind"][printed.spelling[at]], printed.label[at]
    kinds = computed.spellings["kind"][computed.spelling[columns]]
    labelled_alike = computed.label[columns] == label
    sure = ~computed.loose[columns] & (kind != _NUMBER)
    found: NDArray[np.bool_] = (kinds == kind) & (sure | labelled_alike)
    if kind == _STARS:
        # A line of nothing else is a rule, unless the output has a figure alone there too.
        alone = computed.starts_line[:-1][columns] & computed.starts_line[1:][columns]
        found |= labelled_alike & (alone | (not printed.starts_line[at : at + 2].all()))
    return found


def _likeness(
    theirs: NDArray[np.void], ours: NDArray[np.void]
) -> tuple[Integers, NDArray[np.bool_]]:
    unlike = (theirs["word"] ^ ours["word"]) & theirs["mask"]
    unlike |= unlike >> np.uint64(2)
    unlike |= unlike >> np.uint64(1)
    # The last nibble is left out of the sum, which could not hold 16.
    flags = (unlike & _NIBBLES) >> np.uint64(4)
    changed = ((flags * _NIBBLES) >> np.uint64(60)).astype(np.int64)
    changed += (unlike & np.uint64(1)).astype(np.int64)
    apart = np.abs(theirs["value"] - ours["value"])
    equal = np.where(np.isnan(apart), changed == 0, apart <= theirs["unit"] * 0.500001)
    # 199.999 and 200.001 differ in every digit, and are close all the same.
    changed[apart < theirs["unit"] * 9.5] = 1
    # A count or a subscript is no likely partner for a figure with decimals, whatever its value.
    unlikely = (ours["unit"] == 1) & (theirs["unit"] > 0) & (theirs["unit"] < 1)
    worth = _PAIR + _DIGIT * theirs["digits"] - _NO_DECIMALS * unlikely
    near = np.maximum(worth - _UNEQUAL - _CHANGED_DIGIT * np.maximum(changed, 1), _UNRELATED)
    if theirs["kind"].any() or ours["kind"].any():
        stars = (theirs["kind"] == _STARS) | (ours["kind"] == _STARS)
        unlike_symbols = np.where(theirs["kind"] == ours["kind"], _SAME_KIND, _OVERFLOWED * stars)
        near = np.where(theirs["kind"] | ours["kind"], unlike_symbols, near)
    return np.where(equal, worth + _SAME_VALUE * (apart == 0), near), equal
