"""Statements into syntax trees, and those into compilations."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path, PurePath

from lark import Lark, UnexpectedInput

from ir.diagnostics import SourceError
from languages.grammar import load_parser
from languages.mad import cards, syntax
from languages.mad.building import Parameters, TreeBuilder
from languages.mad.cards import Source
from languages.mad.keyword_slips import slips_in
from languages.mad.refusals import Refusals
from languages.mad.repair import Repairer, syntax_error
from languages.mad.syntax import Statement
from languages.proofreading.findings import Findings
from languages.proofreading.scans import Markup
from languages.proofreading.spelling import rereadings
from languages.reading.columns import position_in
from runtime.cards import Card
from runtime.numbers import Reals

_LABEL = re.compile(r"([A-Z][A-Z0-9]{0,5})(?:\(([0-9]+|[A-Z][A-Z0-9]*)\))?")
_INSERT = re.compile(r"(?:INSERTFILE|I'E)([A-Z0-9.]+)")
_REMARK = re.compile(r"R(?!E ?(AD|STORE|WIND)|')[^=(]*")


@cache
def _parser() -> Lark:
    return load_parser(Path(__file__).with_name("grammar.lark"), ["statement"])


@cache
def keywords() -> frozenset[str]:
    patterns = " ".join(each.pattern.value for each in _parser().terminals)
    return frozenset(re.findall("[A-Z]{7,}", patterns))


def parse(source: Source, reals: Reals, parameters: Parameters) -> Statement:
    """One statement, without its label. Raises `SourceError`."""
    text = source.text
    if not text:
        return Statement(source, None, syntax.Command("CONTINUE"))
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        raise syntax_error(source, error) from None
    builder = TreeBuilder(source, reals, parameters)
    return Statement(source, None, builder.statement(tree), builder.mentions)


def parse_job(
    sections: Sequence[list[Card]], reals: Reals, findings: Findings
) -> list[list[Statement]]:
    """The statements of each compilation. A fault is reported, and mended or left as `Faulty`."""
    sources = [list(cards.statements(section, findings)) for section in sections]
    parser = _Parser(reals, findings, [each for section in sources for each in section])
    return [
        unit for section in _with_insertions(sources, findings) for unit in parser.units(section)
    ]


def _with_insertions(sections: list[list[Source]], findings: Findings) -> Iterator[list[Source]]:
    """INSERT FILE may name any file that was given with the deck, and no other."""
    files = {PurePath(each[0].cards[0].file).stem.upper(): each for each in sections if each}
    inserted: set[int] = set()
    expanded = []
    for section in sections:
        whole: list[Source] = []
        for source in section:
            insert = _INSERT.fullmatch(source.text)
            if not insert:
                whole.append(source)
            elif files.get(insert[1], section) is section:
                mend = f"name the file {insert[1].lower()}.mad on the command line too"
                findings.error(f"there is no file {insert[1]} to insert", source.position(), mend)
            else:
                whole.extend(files[insert[1]])
                inserted.add(id(files[insert[1]]))
        expanded.append(whole)
    return (whole for whole, own in zip(expanded, sections, strict=True) if id(own) not in inserted)


class _Parser:
    def __init__(self, reals: Reals, findings: Findings, everything: list[Source]) -> None:
        self._reals = reals
        self._findings = findings
        self._parameters: Parameters = {}
        self._repairer = Repairer(everything, keywords(), self._parse)
        self._refusals = Refusals(findings)
        self._markup = Markup(findings)

    def units(self, section: list[Source]) -> Iterator[list[Statement]]:
        """A compilation ends with END OF PROGRAM, or with the end of its external function."""
        unit: list[Statement] = []
        in_internal = external = ended_function = False
        for source in section:
            statement = self._statement(source)
            # Some decks close an external function with both kinds of end.
            if not (ended_function and statement.body == syntax.Command("END_OF_PROGRAM")):
                unit.append(statement)
            ended_function = False
            if not unit:
                continue
            match statement.body:
                case syntax.FunctionHead(external=False, value=None):
                    in_internal = True
                case syntax.FunctionHead(external=True, value=None):
                    external = True
                case syntax.Command("END_OF_FUNCTION") if in_internal or not external:
                    in_internal = False
                case syntax.Command("END_OF_FUNCTION" | "END_OF_PROGRAM") | syntax.FunctionHead(
                    True
                ):
                    yield unit
                    ended_function = external
                    unit, in_internal, external = [], False, False
                    self._parameters = {}
        if unit:
            yield unit
        self._parameters = {}

    def _statement(self, source: Source) -> Statement:
        if self._refusals.refuses(source):
            return Statement(source, None, syntax.Faulty())
        tag = self._tag(source)
        try:
            statement = self._parse_with_slips(source)
        except SourceError as error:
            plain = self._markup.removed(source.columns, partial(position_in, source.lines))
            if plain != source.columns:
                return self._statement(source._replace(columns=plain, damaged=True))._replace(
                    tag=tag
                )
            if source.damaged or self._refusals.explains(source):
                return Statement(source, tag, syntax.Faulty())
            diagnostic, mended = self._repairer.repair(source, error.diagnostic)
        else:
            ignored = isinstance(statement.body, syntax.Declaration)
            return statement if ignored else statement._replace(tag=tag)
        if mended is None and _is_remark(source):
            self._findings.error(
                "this looks like a remark", source.position(), "put R in column 11"
            )
            return Statement(source, None, syntax.Directive())
        self._findings.error(diagnostic.message, diagnostic.position, diagnostic.mend)
        return (mended or Statement(source, None, syntax.Faulty()))._replace(tag=tag)

    def _parse(self, source: Source) -> Statement:
        return parse(source, self._reals, self._parameters)

    def _parse_with_slips(self, source: Source) -> Statement:
        try:
            return self._parse(source)
        except SourceError:
            for mended, position, written, meant in slips_in(source, keywords()):
                with suppress(SourceError):
                    statement = self._parse(mended)
                    message = f"{written} is taken for {meant}, as the compiler took it"
                    self._findings.warning(message, position, f"read {written} as {meant}")
                    return statement
            raise

    def _tag(self, source: Source) -> syntax.Tag | None:
        text = source.label_field.replace(" ", "")
        tag = self._read_tag(text)
        if tag or not text or source.damaged:
            return tag
        readings = [each for _, each in rereadings(text) if self._read_tag(each)]
        best = next((each for each in readings if self._repairer.is_mentioned(each)), None)
        best = best or next(iter(readings), None)
        message = f"{text} is not a label, which is a letter and up to five letters or digits"
        self._findings.error(message, source.label_position(), best and f"read it as {best}")
        return self._read_tag(best or "")

    def _read_tag(self, text: str) -> syntax.Tag | None:
        found = _LABEL.fullmatch(text)
        if not found:
            return None
        name, subscript = found[1], found[2] or "0"
        if isinstance(meaning := self._parameters.get(name), syntax.Variable):
            name = meaning.name
        if subscript.isdigit():
            return syntax.Tag(name, int(subscript))
        constant = self._parameters.get(subscript)
        value = None if constant is None else syntax.integer_constant(constant)
        return syntax.Tag(name, value) if value is not None and value >= 0 else None


def _is_remark(source: Source) -> bool:
    """Whether the R of a remark has strayed into the next column."""
    return source.label_field[9:] == "R" or bool(_REMARK.fullmatch(source.columns))
