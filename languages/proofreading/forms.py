"""What a language tells of its cards, so that they can be put back in their columns.

Each language's `scanned.py` has one of these records as `FORM`.
"""

import importlib
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from languages.language import Language
from languages.reading.columns import LAST_COLUMN

Pattern = re.Pattern[str]


class Verdict(NamedTuple):
    """Of one statement by itself."""

    fault: int | None
    """The offset at which it stops making sense; None if it parses."""
    names: tuple[str, ...] = ()


class LoneLabelHints(NamedTuple):
    """Patterns for a statement without its blanks."""

    declaration: Pattern
    jump: Pattern
    """One that never goes on to the next statement."""
    restart: Pattern
    """One to which programs jump back: a read, or a count."""
    loop: Pattern
    """Its groups are the label that ends the loop, and the variable."""


@dataclass(frozen=True, kw_only=True)
class FreeForm:
    code: Pattern
    """What is found in many lines of a program, and in no heading or summary of a listing."""

    def is_code(self, line: str) -> bool:
        return bool(self.code.search(line))

    is_source = is_code


@dataclass(frozen=True, kw_only=True)
class FixedForm:
    """The patterns see a line in capitals, from its first character that is not a blank."""

    mark_column: int
    marks: str
    """The continuation marks that are known for such when they are out of their column."""
    remark_column: int
    remark_letters: str
    remark: Pattern
    """A remark wherever it stands."""
    label: Pattern
    """Misread or not."""
    literal: Pattern
    """The beginning of text in which blanks count."""
    keywords: Collection[str]
    """Those that begin a statement, without their blanks."""
    other_openings: Pattern
    """Of a statement without its blanks: an assignment, say."""
    end: Pattern
    """The last statement of a compilation, without its blanks."""
    hints: LoneLabelHints
    control_card: Callable[[str], str | None]
    """The card as it should be, if the line is a control card."""
    data_card: Pattern
    """A control card after which all is data, as far as the next control card."""
    is_open: Callable[[str], bool]
    """Whether a statement stops in the middle of a literal."""
    judge: Callable[[str], Verdict]
    guesses: Callable[[str], Iterable[str]] = lambda _: ()
    """Readings of a statement that change several glyphs at once, none of which would do alone."""

    @property
    def width(self) -> int:
        return LAST_COLUMN - self.mark_column

    @property
    def labels_are_numbers(self) -> bool:
        return not self.label.fullmatch("A")

    def is_code(self, line: str) -> bool:
        return not self.remark.match(line.strip().upper()) and self.parses(line)

    def is_source(self, line: str) -> bool:
        body = line.lstrip(" \t0123456789")
        return bool(self.remark.match(body.upper())) or self.parses(body)

    def begins_with_keyword(self, text: str) -> bool:
        return squeezed(text).startswith(tuple(self.keywords))

    def opens_statement(self, text: str) -> bool:
        return self.begins_with_keyword(text) or bool(self.other_openings.match(squeezed(text)))

    def parses(self, text: str) -> bool:
        return bool(text.strip()) and self.judge(text).fault is None

    def needs_more(self, text: str) -> bool:
        """Whether a statement cannot end here."""
        unclosed = text.count("(") > text.count(")") or text.rstrip().endswith(tuple(",=+-*/"))
        return (unclosed or self.is_open(text)) and not self.parses(text)


def form_of(language: Language) -> FreeForm | FixedForm:
    form: FreeForm | FixedForm = importlib.import_module(f"languages.{language.name}.scanned").FORM
    return form


def squeezed(text: str) -> str:
    return "".join(text.split()).upper()
