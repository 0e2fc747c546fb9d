"""Parses a deck's statements, and works out what damaged those that do not parse.

A statement that can be mended is kept as mended, so that the rest of the deck is checked as if it
were whole. The fault is still an error.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ir.diagnostics import Position
from languages.fortran.cards import FIELD_WIDTH, Source, line_of
from languages.fortran.extensions import MAY_BE_MISREAD
from languages.fortran.parsing import Parsed, parse, parse_f_card
from languages.fortran.refusals import foreign_character, foreign_feature
from languages.fortran.squeezing import ParseError, Squeezed
from languages.fortran.syntax import Broken, Statement
from languages.fortran.uses import Uses
from languages.proofreading.findings import Findings
from languages.proofreading.rereading import Trials
from languages.proofreading.scans import Markup
from languages.proofreading.spelling import lookalikes
from languages.reading.columns import Line

_GLYPHS_TRIED = 40
_WORD = re.compile("[A-Z][A-Z0-9]*")
_LONGEST_KEYWORD = 15
_COUNT_ERRORS = sorted(range(-12, 13), key=abs)[1:]
_MISREAD_DO = r" *([D0OQ] ?[0OQD]) *[0-9]"
_HOLLERITH = r"(?<![A-Za-z0-9$.])([0-9]{1,4}) *[Hh]|(?<=[Xx])([0-9]{1,4})[Hh]"


def parse_statements(
    sources: Sequence[Source], bcd: bool, uses: Uses, findings: Findings
) -> list[Statement]:
    return _Repairer(sources, bcd, uses, findings).statements()


class _Repairer:
    def __init__(
        self, sources: Sequence[Source], bcd: bool, uses: Uses, findings: Findings
    ) -> None:
        self._uses = uses
        self._sources = sources
        self._pending = list(reversed(sources))
        self._bcd = bcd
        self._findings = findings
        self._done: list[Statement] = []
        self._trials = Trials[str, Parsed](lambda text: parse(text, bcd), ParseError)
        self._markup = Markup(findings)

    @cached_property
    def _words(self) -> Counter[str]:
        return Counter(word for source in self._sources for word in _WORD.findall(source.text))

    def statements(self) -> list[Statement]:
        while self._pending:
            source = self._pending.pop()
            try:
                parsed = (
                    parse_f_card(source.text)
                    if source.mode == "F"
                    else parse(source.text, self._bcd)
                )
            except ParseError as error:
                if not self._without_markup(source):
                    self._repair(source, error)
            else:
                if not self._is_misread(source, parsed):
                    self._take(source, parsed)
        return self._done

    def _take(self, source: Source, parsed: Parsed) -> None:
        self._done.append(Statement(source, *parsed))
        for extension, offset in parsed.squeezed.extensions.items():
            self._uses.note(extension, source.position(offset))

    def _is_misread(self, source: Source, parsed: Parsed) -> bool:
        """In a deck with no other extension, one that a glyph explains is taken for damage."""
        used = parsed.squeezed.extensions
        lacking = [each for each in used if not self._uses.has(each)]
        if not lacking or self._uses.refused or not MAY_BE_MISREAD.issuperset(lacking):
            return False
        offset = used[lacking[0]]
        error = ParseError(f"{source.text[offset]} cannot stand here", offset)
        return not self._has_extended_statement and self._repaired(source, error)

    @cached_property
    def _has_extended_statement(self) -> bool:
        for source in self._sources:
            with suppress(ParseError):
                if not MAY_BE_MISREAD.issuperset(parse(source.text, self._bcd).squeezed.extensions):
                    return True
        return False

    def _repair(self, source: Source, error: ParseError) -> None:
        code = source.text.replace(" ", "").upper()
        if foreign := foreign_feature(code):
            start = len(source.text) - len(source.text.lstrip())
            self._findings.error(foreign[0], source.position(start), foreign[1])
        elif error.mend or not self._repaired(source, error):
            mend = error.mend or foreign_character(source.text[error.offset : error.offset + 1])
            self._findings.error(error.message, source.position(error.offset), mend)
        else:
            return
        self._keep(source, Parsed(Squeezed(code, source.text), Broken(code)))

    def _without_markup(self, source: Source) -> bool:
        plain = self._markup.removed(source.text, source.position)
        if plain == source.text:
            return False
        fields = (plain[at : at + FIELD_WIDTH] for at in range(0, len(plain), FIELD_WIDTH))
        lines = [line._replace(text=text) for line, text in zip(source.lines, fields, strict=True)]
        self._pending.append(source._replace(lines=lines))
        return True

    def _repaired(self, source: Source, error: ParseError) -> bool:
        if self._trials.exhausted:
            return False
        return (
            self._relabel(source)
            or self._rejoin(source)
            or self._split(source, error)
            or self._reread(source, error)
        )

    def _keep(self, source: Source, parsed: Parsed) -> None:
        self._done.append(Statement(source, *parsed))
        self._findings.silence(source.cards)

    def _trial(self, text: str) -> Parsed | None:
        parsed = self._trials.parse(text, text)
        return parsed if parsed and all(map(self._uses.has, parsed.squeezed.extensions)) else None

    def _relabel(self, source: Source) -> bool:
        """Try a number at the head of the statement as its label."""
        line, *others = source.lines
        found = None if source.label else re.match(r" *([0-9]{1,5}) +(?=[A-Za-z$])", line.text)
        if not found:
            return False
        blanked = line._replace(text=line.text[found.end() :].rjust(FIELD_WIDTH))
        labelled = Source(int(found[1]), [blanked, *others])
        if parsed := self._trial(labelled.text):
            position = source.position(found.start(1), len(found[1]))
            message = f"label {found[1]} stands in the statement field"
            self._findings.error(message, position, "put it in columns 1 to 5")
            self._keep(labelled, parsed)
        return bool(parsed)

    def _rejoin(self, source: Source) -> bool:
        """Try this statement as the continuation of the last, or the next as that of this."""
        if self._done and self._join(self._done[-1].source, source, certain=False):
            del self._done[-2]
            return True
        following = self._pending[-1] if self._pending else None
        if following and not self._trial(following.text) and self._join(source, following, True):
            self._pending.pop()
            return True
        return False

    def _join(self, head: Source, tail: Source, certain: bool) -> bool:
        """`certain` says that the head cannot stand alone."""
        line = tail.lines[0]
        start = len(line.text) - len(line.text.lstrip())
        first = line.text[start : start + 1]
        readings: list[tuple[Line, Position]] = []
        # Two names run together would parse, and prove nothing.
        runs_together = not certain and first.isalpha() and head.text.rstrip()[-1:].isalnum()
        if tail.label and tail.label < 10 and not runs_together:
            readings.append((line, tail.label_position()))
        elif not tail.label:
            if first.isdigit() or first in "*$&X":
                without_mark = line._replace(text=line.text.replace(first, " ", 1))
                readings.append((without_mark, tail.position(start)))
            if certain or first in "+-*/,(":
                readings.append((line, Position(line.card, min(line.start, 6))))
        for reading, mark in readings:
            joined = Source(head.label, [*head.lines, reading, *tail.lines[1:]])
            if parsed := self._trial(joined.text):
                message = "this card seems to continue the last, but has no mark in column 6"
                self._findings.error(message, mark, "put the continuation mark in column 6")
                self._keep(joined, parsed)
                return True
        return False

    def _split(self, source: Source, error: ParseError) -> bool:
        """Try the continuation cards near the fault as statements that began a column early."""
        near = error.offset // FIELD_WIDTH
        for number in range(max(near - 1, 1), min(near + 2, len(source.lines))):
            card, start, _ = source.lines[number]
            head = Source(source.label, source.lines[:number])
            digits = card.text[:start].replace(" ", "")
            labelled = digits.isascii() and digits.isdigit()
            line = source.lines[number] if labelled else line_of(card, card.text, start - 1)
            tail = Source(int(digits) if labelled else None, [line, *source.lines[number + 1 :]])
            if (first := self._trial(head.text)) and (second := self._trial(tail.text)):
                self._findings.error(
                    "column 6 makes this card a continuation, but it reads as a statement",
                    Position(card, start),
                    "keep a label within columns 1 to 5, and begin the statement in column 7",
                )
                self._done.append(Statement(head, *first))
                self._keep(tail, second)
                return True
        return False

    def _reread(self, source: Source, error: ParseError) -> bool:
        text = source.text
        own = Counter(_WORD.findall(text))
        sound = {
            at
            for word in _WORD.finditer(text)
            if self._words[word[0]] > own[word[0]] + 1
            for at in range(*word.span())
        }
        for offset, old, new, message in _corrections(text, error):
            # A name that the deck often has is not broken up to make a parenthesis.
            if offset in sound and not new.isalnum():
                continue
            if parsed := self._trial(text[:offset] + new + text[offset + len(old) :]):
                position = source.position(offset, len(old))
                self._findings.error(
                    message, position, f"read {' '.join(old.split())} as {' '.join(new.split())}"
                )
                self._keep(source, parsed)
                return True
            if self._trials.exhausted:
                break
        return False


def _corrections(text: str, error: ParseError) -> Iterator[tuple[int, str, str, str]]:
    """Small changes that might mend a statement, likeliest first, each with its complaint."""
    marks = [offset for offset, character in enumerate(text) if character != " "]
    nearest = sorted(marks, key=lambda offset: abs(offset - error.offset))[:_GLYPHS_TRIED]
    if misread_do := re.match(_MISREAD_DO, text):
        # Otherwise the comma would be taken for a point, which also makes a statement.
        yield misread_do.start(1), misread_do[1], "DO", "this is not a FORTRAN IV statement"
    counts = list(re.finditer(_HOLLERITH, text[: error.offset + 6]))
    for count in reversed(counts[-2:]):
        group = count.lastindex or 1
        for length in (int(count[group]) + change for change in _COUNT_ERRORS):
            after = text[count.end() + length :].lstrip()[:1]
            if length > 0 and after and after in ",/)":
                message = f"the count {count[group]} does not fit the text after this H"
                yield count.start(group), count[group], str(length), message
    suspects = dict.fromkeys(nearest + marks[:_LONGEST_KEYWORD])
    for offset in suspects:
        for other in _readings(text[offset]):
            yield offset, text[offset], other, error.message
    # A scanner repeats itself: G0 T0, or a bullet at each end of an operator.
    for offset in suspects:
        glyph = text[offset]
        last = text.find(glyph, offset + 1) if glyph.isascii() else text.rfind(glyph)
        if last > offset and (glyph in "01l5$O" or not glyph.isascii()):
            span = text[offset : last + 1]
            for other in _readings(glyph)[:2]:
                yield offset, span, span.replace(glyph, other), error.message


def _readings(glyph: str) -> list[str]:
    others = dict.fromkeys(lookalikes(glyph) + lookalikes(glyph.upper()[0]))
    return [other for other in others if other.isascii() and not other.islower()]
