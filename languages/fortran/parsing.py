"""Parses the text of one statement."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, UnexpectedInput, UnexpectedToken

from languages.fortran import syntax
from languages.fortran.building import TreeBuilder
from languages.fortran.extensions import Extension
from languages.fortran.squeezing import PLACEHOLDER, ParseError, Squeezed, squeeze
from languages.grammar import load_parser
from languages.proofreading.rereading import unmatched_parenthesis
from runtime.ibcom.formats import FormatError, scan_format

_FORMAT = re.compile(r" *F *O *R *M *A *T *(?=[(%])", re.IGNORECASE)
_FORMAT_ELEMENT = re.compile(r"\([-+*/,A-Z0-9$() ]*\) *=", re.IGNORECASE)
_FUNCTION = re.compile(
    r"((INTEGER|REAL|DOUBLEPRECISION|(DOUBLE)?COMPLEX|LOGICAL|CHARACTER)(\*[0-9]+|\*\([^()]*\))?)?"
    r"FUNCTION[A-Z$][^(,]*\((?![0-9])"
)
_PUNCTUATION = re.compile(r"[(),=]")
_EXPECTED = {
    "COMMA": "a comma",
    "LPAR": "(",
    "RPAR": ")",
    "EQUALS": "=",
    "SLASH": "/",
    "LABEL": "a label",
    "NAME": "a name",
    "LETTER": "a letter",
    "$END": "the end of the statement",
}


class Parsed(NamedTuple):
    squeezed: Squeezed
    body: syntax.Body


@cache
def _parser() -> Lark:
    starts = ("assignment", "do", "condition", "function", "statement", "f_card")
    return load_parser(Path(__file__).with_name("grammar.lark"), starts)


@lru_cache(maxsize=1 << 14)
def parse(punched: str, bcd: bool) -> Parsed:
    """Raises `ParseError`. A deck is parsed again in another dialect, or with a library."""
    if keyword := _FORMAT.match(punched):
        try:
            return _format(punched, keyword.end())
        except ParseError:
            if not _FORMAT_ELEMENT.match(punched, keyword.end()):
                raise
    squeezed = squeeze(punched, bcd)
    text = squeezed.text
    close = _closing_parenthesis(text) if text.startswith("IF(") else 0
    if not (close and text[close : close + 1].replace("$", "A").isalpha()):
        return Parsed(squeezed, _part(squeezed, 0, len(text)))
    condition = _part(squeezed, 0, close, "condition")
    if text[close:] in ("THEN", "THENDO"):
        extension = Extension.STRUCTURED if text.endswith("DO") else Extension.BLOCK_IF
        squeezed.extensions[extension] = squeezed.origin(close)
        return Parsed(squeezed, syntax.Block("IF", (condition,)))
    body = _part(squeezed, close, len(text))
    ends = isinstance(body, syntax.Simple) and body.keyword == "END"
    ends |= isinstance(body, syntax.Block) and body.keyword not in ("EXIT", "CYCLE", "EXECUTE")
    if ends or isinstance(body, syntax.Do) or not isinstance(body, syntax.Executable):
        raise ParseError("this statement cannot follow a logical IF", squeezed.origin(close))
    return Parsed(squeezed, syntax.LogicalIf(condition, body))


def parse_f_card(punched: str) -> Parsed:
    """FORTRAN II's list of the subprograms that are passed as arguments."""
    squeezed = squeeze(punched, bcd=False)
    return Parsed(squeezed, _part(squeezed, 0, len(squeezed.text), "f_card"))


def _format(punched: str, start: int) -> Parsed:
    squeezed = Squeezed("FORMAT", punched)
    try:
        end = start + scan_format(punched[start:]).length
    except FormatError as error:
        try:
            end = start + scan_format(punched[start:], later=True).length
        except FormatError:
            raise ParseError(error.message, start + error.offset) from None
        squeezed.extensions[Extension.FORMAT_CODES] = start + error.offset
    if rest := punched[end:].lstrip():
        if not rest.startswith("!"):
            raise ParseError("the format has ended before this", len(punched) - len(rest))
        squeezed.extensions[Extension.SPELLINGS] = len(punched) - len(rest)
    return Parsed(squeezed, syntax.Format(punched[start:end]))


def _closing_parenthesis(text: str) -> int:
    """The offset after the parenthesis that closes the first, or 0."""
    depth = 0
    for mark in _PUNCTUATION.finditer(text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if depth == 0:
            return mark.end()
    return 0


def _start_rule(text: str) -> str:
    """An equals sign outside parentheses marks an assignment, or with a comma after it, a DO."""
    if "=" not in text:
        return "function" if _FUNCTION.match(text) else "statement"
    depth, assigns = 0, False
    for mark in _PUNCTUATION.findall(text):
        depth += (mark == "(") - (mark == ")")
        if depth == 0 and mark == "=":
            if not text.startswith("DO"):
                return "assignment"
            assigns = True
        elif depth == 0 and mark == "," and assigns:
            return "do"
    return "assignment" if assigns else "statement"


def _part(squeezed: Squeezed, start: int, end: int, rule: str | None = None) -> Any:
    text = squeezed.text[start:end]
    try:
        tree = _parser().parse(text, start=rule or _start_rule(text))
    except UnexpectedInput as error:
        raise _explained(error, squeezed, start, end) from None
    return TreeBuilder(squeezed, start).build(tree)


def _explained(error: UnexpectedInput, squeezed: Squeezed, start: int, end: int) -> ParseError:
    text = squeezed.text
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = end if at_end else start + (error.pos_in_stream or 0)
    found = text[offset : offset + 1]
    if found and not (found.isascii() and (found.isalnum() or found in "$+-*/=(),.'\"&")):
        return ParseError(f"{found} is not a character of FORTRAN", squeezed.origin(offset))
    if unmatched := unmatched_parenthesis(text):
        return ParseError(unmatched[1], squeezed.origin(unmatched[0]))
    if offset == start:
        return ParseError("this is not a FORTRAN IV statement", squeezed.origin(offset))
    expected = set(getattr(error, "expected", None) or getattr(error, "allowed", ()))
    wanted = " or ".join(word for name, word in _EXPECTED.items() if name in expected)
    if "INTEGER" in expected:
        wanted = "an operand" if "NAME" in expected else "a constant"
    elif "TIMES" in expected:
        wanted = "an operator"
    found = "a literal" if found == PLACEHOLDER else found
    message = "the statement ends too soon" if at_end else f"{found} cannot stand here"
    return ParseError(message + f": {wanted} was expected" * bool(wanted), squeezed.origin(offset))
