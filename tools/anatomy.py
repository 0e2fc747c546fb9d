"""Says what each column of a sound deck is: code, a label, a literal, data or nothing.

This does not use the front ends, on purpose: it decides which damage they ought to notice.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from languages import LanguageName

Place = tuple[int, int]
"""A line and a column, counted from 0."""


class Role(Enum):
    """Comments, control cards and sequence fields have no role."""

    CODE = auto()
    LABEL = auto()
    FORMAT = auto()
    """FORTRAN's field descriptors, which unlike MAD's are not a literal."""
    COUNT = auto()
    """The number and the H before a Hollerith text."""
    CONTINUATION = auto()
    COMMENT_MARK = auto()
    LITERAL = auto()
    DATA = auto()


Roles = dict[Place, Role]

_STATEMENT_END = 72
# Each group holds statement numbers and nothing else with a digit in it.
_FORTRAN_LABEL_USES = (
    r"GOTO(\d+)$",
    r"GOTO(?:\w+,?)?\(([\d,]+)\)",
    r"^DO(\d+),?\w+=.*,",
    r"^IF\(.*\)(\d+,\d+,\d+)$",
    r"(?:^|\))(?:READ|PRINT|PUNCH|ASSIGN|AT)(\d+)(?:,|TO|$)",
    r"(?:READ|WRITE)\([^,]+,(\d+)[,)]",
    r",(?:END|ERR)=(\d+)",
    r"[(,]&(\d+)",
)
_PASCAL_ASIDES = r"(?s)(?:\{|\(\*|/\*)(.*?)(?:\}|\*\)|\*/)|'([^'\n]*)'"


def roles_of(lines: Sequence[str], language: LanguageName) -> Roles:
    return {"mad": _mad, "fortran": _fortran, "pascal": _pascal}[language](lines)


def _span(row: int, start: int, stop: int) -> list[Place]:
    return [(row, column) for column in range(start, stop)]


def _on_the_cards(roles: Roles, lines: Sequence[str]) -> Roles:
    return {(row, column): role for (row, column), role in roles.items() if lines[row][column:]}


def _mad(lines: Sequence[str]) -> Roles:
    roles: Roles = {}
    in_data = in_literal = False
    for row, line in enumerate(line.upper() for line in lines):
        if line.startswith("$"):
            in_data = in_data or line.replace(" ", "").startswith("$DATA")
        elif in_data:
            roles |= dict.fromkeys(_span(row, 0, len(line)), Role.DATA)
        elif line[10:11] == "R":
            roles[row, 10] = Role.COMMENT_MARK
        elif "\t" not in line:
            roles |= dict.fromkeys(_span(row, 0, 10), Role.LABEL)
            roles[row, 10] = Role.CONTINUATION
            in_literal = in_literal and line[10:11].isdigit()
            for column, glyph in enumerate(line[11:_STATEMENT_END], 11):
                in_literal ^= glyph == "$"
                roles[row, column] = Role.LITERAL if in_literal and glyph != "$" else Role.CODE
    return _on_the_cards(roles, lines)


def _fortran(lines: Sequence[str]) -> Roles:
    roles: Roles = {}
    statements: list[list[Place]] = []
    in_data = ended = False
    for row, line in enumerate(line.upper() for line in lines):
        if re.match(r"//|/[*&]|\$", line):
            in_data = ended and not re.search(r"EXEC +FORT|FORT\.SYSIN", line)
        elif in_data or (ended and _cannot_open_a_routine(line)):
            in_data = True
            roles |= dict.fromkeys(_span(row, 0, len(line)), Role.DATA)
        elif line.startswith(("C", "*")):
            roles[row, 0] = Role.COMMENT_MARK
        elif line.strip() and "\t" not in line:
            roles |= dict.fromkeys(_span(row, 0, 5), Role.LABEL)
            roles[row, 5] = Role.CONTINUATION
            if line[5:6] in " 0" or not statements:
                statements.append([])
            statements[-1] += _span(row, 6, _STATEMENT_END)
            ended = line[6:_STATEMENT_END].replace(" ", "") == "END"
    for places in statements:
        text = "".join(lines[row][column : column + 1].upper() or " " for row, column in places)
        roles |= zip(places, _fortran_statement(text), strict=False)
    return _on_the_cards(roles, lines)


def _cannot_open_a_routine(line: str) -> bool:
    return bool(line.strip()) and not re.match(r"C|\*|[ \d]{5}[ 0] *[A-Z]|\d*\t", line)


def _fortran_statement(text: str) -> list[Role]:
    is_format = bool(re.match(r"FORMAT\(.*\)$", text.replace(" ", "")))
    roles = [Role.FORMAT if is_format else Role.CODE] * len(text)
    for start, stop, role in _fortran_literals(text, is_format):
        roles[start:stop] = [role] * (stop - start)
    code = [at for at, glyph in enumerate(text) if roles[at] == Role.CODE and glyph != " "]
    squeezed = "".join(text[at] for at in code)
    for pattern in _FORTRAN_LABEL_USES:
        for use in re.finditer(pattern, squeezed):
            for at in code[use.start(1) : use.end(1)]:
                roles[at] = Role.LABEL if text[at].isdigit() else Role.CODE
    return roles


def _fortran_literals(text: str, is_format: bool) -> Iterator[tuple[int, int, Role]]:
    # Outside a format, digits and H are a count only where a constant may stand. In READ(8'K) the
    # quotation mark follows a unit number and opens nothing.
    opening = "" if is_format else r"(?:[(,/=.]|\d\*) *"
    literal = re.compile(rf"{opening}(\d+) *H|(?:{opening}|PAUSE *|(?<='))'([^']*)'")
    at = 0
    while found := literal.search(text, at):
        at = found.end()
        if found[1]:
            yield found.start(1), at, Role.COUNT
            yield at, (at := min(at + int(found[1]), len(text))), Role.LITERAL
        else:
            yield *found.span(2), Role.LITERAL


def _pascal(lines: Sequence[str]) -> Roles:
    text = "\n".join(lines)
    roles: list[Role | None] = [Role.CODE] * len(text)
    for aside in re.finditer(_PASCAL_ASIDES, text):
        start, stop = aside.span(aside.lastindex or 0)
        roles[start:stop] = [None if aside[2] is None else Role.LITERAL] * (stop - start)
    code = "".join(g if role == Role.CODE else " " for g, role in zip(text, roles, strict=True))
    if end := re.search(r"(?i)\bend\s*\.", code):
        code = code[: end.end()]
        del roles[end.end() :]
    declared = re.findall(r"\d+", " ".join(re.findall(r"(?i)\blabel\b([\d\s,]+);", code)))
    uses = r"(?i)\b(?:label|goto)\s+([\d\s,]+)|(?:;|\bbegin|\brepeat)\s*(\d+)\s*:"
    for use in re.finditer(uses, code):
        if use[1] or use[2] in declared:
            for at in range(*use.span(use.lastindex or 0)):
                roles[at] = Role.LABEL if text[at].isdigit() else Role.CODE
    places = (place for row, line in enumerate(lines) for place in _span(row, 0, len(line) + 1))
    found = {place: role for place, role in zip(places, roles, strict=False) if role}
    return _on_the_cards(found, lines)
