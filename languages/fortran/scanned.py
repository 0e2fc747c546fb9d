"""What FORTRAN's cards look like when they have lost their columns."""

import re
from collections.abc import Iterator
from functools import lru_cache

from languages.fortran import syntax
from languages.fortran.checking.library import functions
from languages.fortran.parsing import parse
from languages.fortran.squeezing import ParseError
from languages.proofreading.forms import FixedForm, LoneLabelHints, Verdict

_DECLARATIONS = (
    "DIMENSION", "COMMON", "EQUIVALENCE", "EXTERNAL", "IMPLICIT", "INTEGER", "REAL", "LOGICAL",
    "COMPLEX", "DOUBLEPRECISION", "CHARACTER", "DATA", "NAMELIST", "SUBROUTINE", "FUNCTION",
    "BLOCKDATA", "PROGRAM", "ENTRY",
)  # fmt: skip
_ACTIONS = (
    "ASSIGN", "BACKSPACE", "CALL", "CONTINUE", "DEFINEFILE", "END", "FIND(", "FORMAT(", "GOTO",
    "IF(", "PAUSE", "PRINT", "PUNCH", "READ", "RETURN", "REWIND", "STOP", "WRITE",
)  # fmt: skip
_CONTROL = r"//|/[*&]|\$(JOB|COMPILE|ENTRY|DATA|STOP|IB[A-Z]+|EXECUTE)\b|\* +(XEQ|DATA) *$"


def _is_open(text: str) -> bool:
    counts = re.finditer(r"(?<![\w.])([0-9]{1,3})H", text)
    overrun = any(each.end() + int(each[1]) > len(text) for each in counts)
    return overrun or text.count("'") % 2 == 1


def names_in(node: object) -> Iterator[str]:
    if isinstance(node, syntax.Name) and node.text.isalnum() and node.text not in functions():
        yield node.text
    elif isinstance(node, tuple):
        for part in node:
            yield from names_in(part)


@lru_cache(maxsize=4096)
def _judge(text: str) -> Verdict:
    try:
        return Verdict(None, tuple(names_in(parse(text, False).body)))
    except ParseError as error:
        return Verdict(error.offset)


FORM = FixedForm(
    mark_column=6,
    marks="123456789*+&$#",
    remark_column=1,
    remark_letters="C*",
    remark=re.compile(r"C$|C(?! *[=(])\W|\*{2}"),
    label=re.compile(r"(?=.*[0-9])[0-9OILSBZ]{1,5}"),
    literal=re.compile(r"'|[0-9]H"),
    keywords=(*_DECLARATIONS, *_ACTIONS),
    other_openings=re.compile(r"[A-Z$][\w$]*(\([^=]*\))?="),
    end=re.compile("END"),
    hints=LoneLabelHints(
        declaration=re.compile(f"({'|'.join(_DECLARATIONS)})[^=]*$|END$"),
        jump=re.compile(r"GOTO[0-9]+$|IF\(.*\)[0-9]+,[0-9]+,[0-9]+$|RETURN$|STOP$"),
        restart=re.compile(r"READ|(\w+)=\1[-+]1"),
        loop=re.compile(r"DO([0-9]+),?([A-Z]\w*)=.*,"),
    ),
    control_card=lambda line: line if re.match(_CONTROL, line.upper()) else None,
    data_card=re.compile(r"\$(ENTRY|DATA)|\*DATA|//(GO?|LKED)\.\w+DD|//.*LNKEDT"),
    is_open=_is_open,
    judge=_judge,
)
