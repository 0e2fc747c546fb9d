"""Tells which language a deck is in: by its control cards, else its content, else its extension.

Each card that has a shape found in only one language votes for that language, so damage to a few
cards does not change the outcome.
"""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import PurePath
from typing import Literal

from runtime.cards import Card

Language = Literal["mad", "fortran", "pascal"]

_CARDS_EXAMINED = 2000
_COLUMNS_EXAMINED = 500
_CARDS_OF_JOB_CONTROL = 20

_EXTENSIONS: dict[Language, tuple[str, ...]] = {
    "mad": (".mad",),
    "fortran": (".f", ".for", ".ftn", ".f4", ".f66", ".f77", ".fiv", ".fort", ".fortran", ".jcl"),
    "pascal": (".pas", ".p", ".pp", ".pascal"),
}

# All patterns see cards in upper case, without blanks, one to a line.
_CONTROL_CARDS: dict[Language, str] = {
    "mad": r"\$C[O0]MP[I1L]LEMAD",
    "fortran": r"//.{0,8}EXEC(PGM=|PROC=)?(F[O0]RT|IEYFORT|IEKAA00)|\$COMPILEFORTRAN|\$IBFTC",
}
_STATEMENTS: dict[Language, str] = {
    "mad": r"""^(\w{1,6}(\(\d+\))?)??(
        (OR)?WHENEVER.*(\.[A-Z]+\.|,) | THROUGH\w+,FOR | TRANSFERTO\w{1,6}(\(.*\))?$
        | ENDOF(PROGRAM|FUNCTION|CONDITIONAL)$ | VECTORVALUES.*= | PRINTCOMMENT\$
        | (READ|PRINT|PUNCH)FORMAT[\w$] | PRINT(BCD|OCTAL)?RESULTS\w | READ(ANDPRINT)?DATA$
        | NORMALMODEIS | (EX|IN)TERNALFUNCTION | FUNCTIONRETURN | ENTRYTO\w+\.
        | PROGRAMCOMMON\w | EXECUTE\w+\. | [WO]'R.*\.[A-Z]+\. | (E'[MLN]|O'E)$ | T'H\w+,FOR | V'S.*=
        ) | ^(?=.*[^;\n]$)[^'=\n]*=[^'\n]*[A-Z]\.\(""",
    "fortran": r"""^\d+F[O0]RMAT\( | ^\d+C[O0]NTINUE$ | ^//\w*(JOB|EXEC|\.?SYSINDD) | ^\d{0,5}(
        (WRITE|READ)\(\w+,(\d+|\*)[,)]([^;\n]*[^;\n])? | (READ|PRINT|PUNCH)(\d+|\*)(,.*)?
        | DO\d+,?[A-Z]\w*=.*,.* | IF\(.*\)\d+,\d+,\d+ | IF\(.*\.(EQ|NE|LT|LE|GT|GE)\..*
        | GOTO\(.* | STOP\d* | CALL\w+\(.*\) | SUBROUTINE\w+(\(.*)? | BLOCKDATA | COMMON/.*
        | IMPLICIT[A-Z].*\) | (REAL|INTEGER|LOGICAL|COMPLEX)\*\d.* | DOUBLEPRECISION\w.*
        | DATA\w.*/ | RETURN )$""",
    "pascal": r""":= | ;$ | ^(\d+:)?(BEGIN|REPEAT)$ | END\.$ | ^PROGRAM\w+(\(.*\))?;
        | WRITELN | READLN | ^BEGIN.*END\. | ^VAR[\w,]+: | ^(VAR|CONST|TYPE)$""",
}
# Shapes that only lean one way, and so count for less than the extension.
_LEANINGS: dict[Language, str] = {
    "mad": r"^\$(C[O0]MP|EXECUTE|DATA)|^ {10}R\b|^.{10} +(END *OF|WHENEVER|THROUGH|PRINT +[A-Z]+ )",
    "fortran": r"^C[ *-]|^[ \d]{5} +(END *$|DIMENSION|CALL|GO *TO *\d|WRITE *\()|^\d*\tEND *$",
    "pascal": r"^ *(PROGRAM|PROCEDURE|BEGIN)\b|^ *(\(\*|\{ *[A-Z])",
}


def detect_language(cards: Sequence[Card]) -> Language | None:
    """None if nothing points to one language."""
    written = (card.text[:_COLUMNS_EXAMINED] for card in cards if card.text.strip())
    lines = [_without_sequence_field(text.upper()) for text in islice(written, _CARDS_EXAMINED)]
    return (
        _by_control_cards(lines[:_CARDS_OF_JOB_CONTROL])
        or _by_statements(lines)
        or _by_extension(cards)
        or _most_votes(_LEANINGS, "\n".join(lines), re.MULTILINE)
    )


def _without_sequence_field(line: str) -> str:
    field = line[72:].rstrip()
    return line[:72] if len(field) == 8 and field.replace(" ", "").isalnum() else line


def _squeezed(line: str) -> str:
    return "".join(line.split())


def _by_control_cards(lines: list[str]) -> Language | None:
    for line in lines:
        if line.lstrip().startswith(("$", "//")):
            for language, pattern in _CONTROL_CARDS.items():
                if re.match(pattern, _squeezed(line)):
                    return language
    return None


def _by_statements(lines: list[str]) -> Language | None:
    statements = "\n".join(_squeezed(line) for line in lines if not _is_remark(line))
    return _most_votes(_STATEMENTS, statements, re.MULTILINE | re.VERBOSE | re.ASCII)


def _is_remark(line: str) -> bool:
    """Whether it is a FORTRAN comment or a MAD remark, whose words prove nothing."""
    marked = line.startswith(("C ", "C\t", "C*", "C-", " " * 10 + "R "))
    return marked and not line.lstrip()[1:].lstrip().startswith(":")


def _most_votes(patterns: dict[Language, str], text: str, flags: int) -> Language | None:
    votes = {
        language: len(re.findall(pattern, text, flags)) for language, pattern in patterns.items()
    }
    first, second, *_ = sorted(votes, key=votes.__getitem__, reverse=True)
    return first if votes[first] > votes[second] else None


def _by_extension(cards: Sequence[Card]) -> Language | None:
    """Every suffix counts, last first, since Windows makes `deck.mad` into `deck.mad.txt`."""
    for file in dict.fromkeys(card.file for card in cards):
        for suffix in reversed(PurePath(file.lower()).suffixes):
            for language, extensions in _EXTENSIONS.items():
                if suffix in extensions:
                    return language
    return None
