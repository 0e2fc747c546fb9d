"""What MAD's cards look like when they have lost their columns."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ir.diagnostics import SourceError
from languages.mad import library, syntax
from languages.mad.cards import MARK_COLUMN, Source
from languages.mad.dialects import DIALECTS
from languages.mad.parsing import keywords, parse
from languages.proofreading.forms import FixedForm, LoneLabelHints, Verdict, squeezed
from languages.reading.columns import Line
from runtime.cards import Card
from runtime.ibm704 import formats
from runtime.ibm704.characters import fold

_REALS = DIALECTS[0].machine.reals(4, "period")
_NAME = "[A-Z][A-Z0-9]{0,5}"
# A string that is meant for a format: it ends as one, or is made of what formats are made of.
_FORMAT = r"[0-9/)].*\* *$|[FE][0-9]+[.,][0-9]|[0-9]H|, *[SIC][0-9]"


def _control_card(line: str) -> str | None:
    """Scanners make an S, a 5 or an asterisk of the dollar sign."""
    if re.match(r"[$S5*§](C[O0]MP[I1]LEMAD|DATA$)", squeezed(line[:72])):
        return "$" + line[1:]
    return line if re.match(r"\$ *(EXECUTE|(FULL *)?DUMP|PRINT|PUNCH)[A-Z ,]*$", line) else None


def _flaw(text: str) -> int | None:
    """Of a string that is meant for a format."""
    scanned = formats.scan(iter(text))
    odd = [term for term in scanned.terms if term.kind == "?"]
    if text[scanned.length :].strip(" *.") and text.lstrip()[0] != "(":
        odd.append(scanned.terms[-1])
    return odd[0].offset if odd and re.search(_FORMAT, text) else None


@lru_cache(maxsize=4096)
def _judge(text: str) -> Verdict:
    columns = fold(text) + " "
    source = Source((Line(Card("", 0, text), 0, columns),), "", columns)
    try:
        statement = parse(source, _REALS, {})
    except SourceError as error:
        position = error.diagnostic.position
        return Verdict(position.column - 1 if position else 0)
    match statement.body:
        case syntax.VectorValues(values=(syntax.String() as string, *_)):
            if (flaw := _flaw(string.text)) is not None:
                return Verdict(source.position(string.at + 1 + flaw).column - 1)
    names = (node.name for node, _ in statement.mentions if node.name not in library.NAMES)
    return Verdict(None, tuple(name.rstrip(".") for name in names))


def _guesses(text: str) -> Iterator[str]:
    """A format's S codes read as dollar signs, or its closing *$ as something else."""
    if found := re.fullmatch(r"([^$]*= *)[$>S](.*)[*#]( *)[$S5*]( *)", text):
        inside = re.sub(r"\$(?=[0-9])", "S", found[2])
        yield f"{found[1]}${inside}*{found[3]}${found[4]}"
    if found := re.fullmatch(r"( *PRINT *COMMENT *)[$S]([^$]*)[$S]( *)", text):
        yield f"{found[1]}${found[2]}${found[3]}"
    yield re.sub(r"(\. *N?E *\. *)[$S]([ \w]{1,6}?)[$S](?= *($|[.,)]))", r"\1$\2$", text)


FORM = FixedForm(
    mark_column=MARK_COLUMN,
    marks="0123456789",
    remark_column=MARK_COLUMN,
    remark_letters="R",
    remark=re.compile(r"R$|R(?! *[=(]|'| *\.\()\W"),
    label=re.compile(r"[^\W_]{1,6}(\(\w+\))?"),
    literal=re.compile(r"\$"),
    keywords=sorted(keywords() | {"INSERTFILE", "ORW'R"}),
    other_openings=re.compile(rf"{_NAME}(\([^=]*\))?=|{_NAME}\.(\(|$)|[A-Z]'[A-Z]"),
    end=re.compile("ENDOFPROGRAM|E'M"),
    hints=LoneLabelHints(
        declaration=re.compile("VECTORVALUES|DIMENSION|INTEGER|BOOLEAN|NORMALMODE|PROGRAMCOMMON"),
        jump=re.compile("TRANSFERTO|T'O|FUNCTIONRETURN"),
        restart=re.compile(r"READ|(\w+)=\1[-+]1"),
        loop=re.compile(rf"(?:THROUGH|T'H)({_NAME}),F.R(?:VALUESOF)?({_NAME})="),
    ),
    control_card=_control_card,
    data_card=re.compile(r"\$DATA"),
    is_open=lambda text: text.count("$") % 2 == 1 and not text.rstrip().endswith("*$"),
    judge=_judge,
    guesses=_guesses,
)
