"""Decides, once for a file, what its commas mean and whether column 1 is carriage control.

The other file is the witness. Each decision needs evidence that a wrong figure cannot give.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Literal

from fanfold.comparison.figures import figures_in
from fanfold.comparison.headings import is_page_heading
from fanfold.comparison.numerals import numeral

Comma = Literal["separator", "point", "thousands"]

DECIMAL_COMMA = re.compile(
    r"(?<![0-9.])(?<![0-9],)(?:[0-9]{1,3}(?:\.[0-9]{3})++|[0-9]++|(?<![^\s;=\"+-])),[0-9]++(?![.,][0-9])"
)
THOUSANDS = re.compile(
    r"(?<![0-9.])(?<![0-9],)[1-9][0-9]{0,2}(?:,[0-9]{3})++(?![0-9])(?:\.[0-9]*+)?"
)
SUBSCRIPTS = re.compile(r"(?<=\w) ?[(\[][0-9, ]++[)\]]")

_CONTROLS = frozenset(" 01+-24689")
_SURE_CONTROL = re.compile(r"[01+](?:\s|$|[^\W\d])|0[0-9-]|-[^\W\d]")
_NUMBER = re.compile(r"[0-9]*\.[0-9]+|[0-9]+")
_POINTED = re.compile(r"\.[0-9]")
_SAMPLE = 200


def has_carriage_column(lines: Sequence[str], other: Sequence[str]) -> bool:
    """Whether every line begins with a control, and the other file's lines begin after it.

    A `1` or a `-` that touches a figure may be part of it, and is no evidence.
    """
    if not all(line[0] in _CONTROLS or is_page_heading(line) for line in lines if line.strip()):
        return False
    marked = [line for line in lines if line[:1].strip() and not is_page_heading(line)]
    sure = list(islice(filter(_SURE_CONTROL.match, marked), _SAMPLE))
    if not sure:
        return False
    beginnings = set(map(_beginning, other))
    as_text = sum(
        _beginning(line) in beginnings and not re.match("0[0-9]", line) for line in marked[:_SAMPLE]
    )
    as_control = sum(_beginning(line[1:]) in beginnings for line in sure if line[1:].strip())
    # A new page at the very top, before the line with which the other file opens.
    opening, theirs = (list(islice(filter(str.strip, each), 2)) for each in (lines, other))
    if opening[0].rstrip() == "1" and opening[1:] and theirs:
        as_control += _beginning(opening[1][1:]) == _beginning(theirs[0])
    # A column of small whole numbers that the other file lacks has other digits than 0 and 1.
    others = sum(line[0] in "24689" for line in marked)
    return as_control > 4 * (as_text + others)


def _beginning(line: str) -> tuple[object, ...]:
    """The first two figures, roughly, and any word before them."""
    first = list(islice(figures_in(line), 2))
    words = line[: first[0].start] if first else line
    values = (numeral(figure.text).value for figure in first)
    return "".join(words.upper().split()), *(value and f"{value:.2e}" for value in values)


def meaning_of_commas(text: str, other: str) -> Comma:
    """Each comma between digits votes for the reading that the other file bears out."""
    if not re.search(",[0-9]", text):
        return "separator"
    text = SUBSCRIPTS.sub(" ", text)
    numbers = _NUMBER.findall(other)
    values = {float(number) for number in numbers}
    neighbours = set(pairwise(numbers))
    votes = Counter[Comma]()
    for found in islice(THOUSANDS.finditer(text), _SAMPLE):
        votes["thousands"] += float(found[0].replace(",", "")) in values
    decimal = DECIMAL_COMMA.findall(text)
    for each in decimal[:_SAMPLE]:
        whole, _, fraction = each.replace(".", "").partition(",")
        if (whole, fraction) in neighbours:
            votes["separator"] += 1
        else:
            votes["point"] += float(f"{whole}.{fraction}") in values
    pointed = len(_POINTED.findall(DECIMAL_COMMA.sub(" ", text)))
    if pointed > len(decimal):
        del votes["point"]
    elif decimal and not +votes and _POINTED.search(other):
        # A rounded copy, or a wrong one: commas here where the other file has points.
        return "point"
    return max(+votes, key=votes.__getitem__, default="separator")
