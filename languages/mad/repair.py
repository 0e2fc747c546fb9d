"""Saying what is wrong with a statement that does not parse, and what it may have been."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from lark import UnexpectedInput, UnexpectedToken

from ir.diagnostics import Diagnostic, SourceError
from languages.mad import library, syntax
from languages.mad.cards import FIELD_WIDTH, Source
from languages.mad.garbled import WORD
from languages.proofreading.rereading import Trials, unmatched_parenthesis
from languages.proofreading.spelling import lookalikes
from languages.reading.columns import position_in
from runtime.ibm704.characters import KEYPUNCH

REACH = 18
"""How many characters before the place of a syntax error a misread glyph is looked for."""

_KEYWORD = re.compile(r"[A-Z0-9]{7}|[A-Z]'")


def syntax_error(source: Source, error: UnexpectedInput) -> SourceError:
    text = source.text
    ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    at = len(text) if ended else error.pos_in_stream or 0
    width, mend = 1, None
    bare = re.sub(r"\$[^$]*\$", lambda string: "0" * len(string[0]), text)
    if "$" in bare:
        at, message = bare.index("$"), "this $ begins a string that is never closed"
    elif not ended and text[at] not in KEYPUNCH:
        message = f"{text[at]} is not one of MAD's characters"
    elif (unmatched := unmatched_parenthesis(bare)) and (ended or unmatched[0] == at):
        at, message = unmatched
    elif ended:
        message = "the statement stops short"
    elif _KEYWORD.match(text, at) and (at == 0 or _follows_whenever(bare, at)):
        message = "this does not begin any MAD statement that can stand here"
        width = len(re.split(r"[^A-Z0-9']", text[at:])[0])
    elif (word := WORD.match(text, at)) and len(word[0]) > 6:
        width, message = len(word[0]), f"{word[0]} is too long for a name: six characters at most"
    else:
        message = f"{text[at]} cannot stand here"
        mend = "write .P. for a power" if text[at - 1 : at + 1] == "**" else None
    return SourceError(message, source.position(at, width), mend)


def _follows_whenever(text: str, at: int) -> bool:
    before = text[:at]
    balanced = before.count("(") == before.count(")")
    return balanced and before.startswith(("WHENEVER", "W'R")) and before.find(",") == at - 1


def _is_slip_for(word: str, keyword: str) -> bool:
    if len(word) != len(keyword):
        return False
    slips = sum(a != b for a, b in zip(word, keyword, strict=True))
    return slips == 1 or (slips == 2 and sorted(word) == sorted(keyword))


class Repairer:
    """Tries other readings of the glyphs near a fault."""

    def __init__(
        self,
        deck: Sequence[Source],
        keywords: Collection[str],
        parse: Callable[[Source], syntax.Statement],
    ) -> None:
        self._deck = deck
        self._keywords = sorted(keywords, key=lambda each: (-len(each), each))
        self._trials = Trials(parse, SourceError)

    @cached_property
    def _words(self) -> Counter[str]:
        """As they are written, with their blanks: that parts most names from their keywords."""
        lines = (f"{each.label_field} {each.columns}" for each in self._deck)
        return Counter(word for line in lines for word in WORD.findall(line))

    def is_mentioned(self, label: str) -> bool:
        return label.partition("(")[0] in self._words

    def repair(
        self, source: Source, fault: Diagnostic
    ) -> tuple[Diagnostic, syntax.Statement | None]:
        """The fault, with a mend if another reading will do; and then the statement so read."""
        if fault.mend:
            return fault, None
        foreign = sorted(set(source.columns) - KEYPUNCH)
        readings = {glyph: lookalikes(glyph)[0] for glyph in foreign if lookalikes(glyph)}
        if sum(map(source.columns.count, readings)) > 1:
            statement = self._attempt(source, source.columns.translate(str.maketrans(readings)))
            advice = ", ".join(f"each {glyph} as {reading}" for glyph, reading in readings.items())
            return replace(fault, mend=f"read {advice}"), statement
        for index, glyph in self._candidates(source, fault):
            if self._trials.exhausted:
                break
            columns = source.columns[:index] + glyph + source.columns[index + 1 :]
            statement = self._attempt(source, columns)
            if statement and self._invents_no_name(source, statement, index):
                return self._advice(source, fault, index, glyph), statement
        return self._respelled(source, fault)

    def _respelled(
        self, source: Source, fault: Diagnostic
    ) -> tuple[Diagnostic, syntax.Statement | None]:
        """Tries the keywords that differ from its start in one letter, or in the order of two."""
        text, indexes = source.text, source.indexes()
        for keyword in self._keywords:
            if self._trials.exhausted or not _is_slip_for(text[: len(keyword)], keyword):
                continue
            letters = dict(zip(indexes, keyword, strict=False))
            columns = "".join(letters.get(n, glyph) for n, glyph in enumerate(source.columns))
            if statement := self._attempt(source, columns):
                span = slice(indexes[0], indexes[len(keyword) - 1] + 1)
                wrong, right = (" ".join(each[span].split()) for each in (source.columns, columns))
                return replace(fault, mend=f"read {wrong} as {right}"), statement
        return fault, None

    def _attempt(self, source: Source, columns: str) -> syntax.Statement | None:
        return self._trials.parse(source._replace(columns=columns, damaged=True), source.text)

    def _candidates(self, source: Source, fault: Diagnostic) -> Iterator[tuple[int, str]]:
        assert fault.position
        card, column, width = fault.position
        place = source.cards.index(card) * FIELD_WIDTH + column - 12
        columns = source.columns
        filled = [index for index, glyph in enumerate(columns) if glyph != " "]
        near = [index for index in filled if index < place][-REACH:]
        near += [index for index in filled if index >= place][: max(width, 6)]
        # A false or a lost $ or ( shows only much later.
        near += [index for index in filled if columns[index] in "$S5(C" and index not in near]
        if columns.count("$") % 2:
            near = [index for index in near if "$" in columns[index] + lookalikes(columns[index])]
        for index in sorted(near, key=lambda index: abs(index - place)):
            for glyph in lookalikes(columns[index]):
                if glyph in KEYPUNCH:
                    yield index, glyph

    def _invents_no_name(self, source: Source, mended: syntax.Statement, index: int) -> bool:
        """Whether the names that the new glyph makes or ends occur elsewhere in the deck too."""
        offset = mended.source.indexes().index(index)
        own = Counter(WORD.findall(source.columns))
        touched = [
            node.name.rstrip(".")
            for node, _ in mended.mentions
            if node.at - 1 <= offset <= node.at + len(node.name) and node.name not in library.NAMES
        ]
        return all(self._words[name] > min(own[name], 1) for name in touched)

    @staticmethod
    def _advice(source: Source, fault: Diagnostic, index: int, glyph: str) -> Diagnostic:
        position, misread = position_in(source.lines, index), source.columns[index]
        mend = f"read the {misread} in column {position.column} as {glyph}"
        if fault.position and fault.position.card == position.card:
            return Diagnostic("error", fault.message, fault.position, mend)
        return Diagnostic(
            "error", f"the statement makes no sense with this {misread}", position, mend
        )
