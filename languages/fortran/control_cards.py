"""Reads single control cards: those of OS, DOS, 44PS, the 1130's monitor and WATFIV."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from runtime.cards import Card

BATCH_CARD = re.compile(r"\$(JOB|COMPILE|ENTRY|DATA|STOP|IBSYS|END)\b")
"""Those of WATFOR and WATFIV, under which many student decks ran."""

Work = Literal["compile", "link", "run", "utility", "other language"]

_FIELDS = re.compile(r"//(?P<name>\S*)\s+(?P<verb>\S+)\s*(?P<operands>('[^']*'?|\S)*)")
_LINKERS = re.compile(r"LNKEDT|LINKEDT|RLNKEDT|LKED|PGM=(IEWL|HEWL|LINKEDIT)\w*")
_COMPILERS = re.compile(r"(PROC=)?\w*(F[O0]RT|FTN|WATF)\w*|PGM=(IEY|IEK|IFE|IGI|WATF)\w*")
_OTHER_LANGUAGES = re.compile(r"(ASSEMBL|ASM|COB|PL1|PLI|RPG|ALGO)\w*")
_UTILITIES = re.compile(r"(PGM=)?(IE[BH]\w+|IEFBR14|IDCAMS|IKJ\w+|ICEMAN|IERRCO00|DITTO|MAINT)")
_WORK_OF_1130: dict[str, Work] = {
    "FOR": "compile",
    "XEQ": "run",
    "DUP": "link",
    "ASM": "other language",
}


class Control(NamedTuple):
    """A card that begins with //, and those that continue it."""

    name: str
    verb: str
    operands: str

    @property
    def program(self) -> str:
        return re.split(r"[(,]", self.operands)[0]

    @property
    def is_of_1130(self) -> bool:
        return not self.name and self.verb in _WORK_OF_1130

    def work(self, has_source: bool) -> Work | None:
        """What the step that it begins does. An unknown first step is a site's own compiler."""
        if self.is_of_1130:
            return _WORK_OF_1130[self.verb]
        program = self.program
        if self.verb != "EXEC":
            return None
        if _LINKERS.fullmatch(program):
            return "link"
        if _OTHER_LANGUAGES.fullmatch(program):
            return "other language"
        if _UTILITIES.fullmatch(program):
            return "utility"
        return "compile" if _COMPILERS.fullmatch(program) or (program and not has_source) else "run"

    def keyword(self, name: str) -> str:
        """The value of an operand such as DSN=, or nothing. `name` is a pattern."""
        found = re.search(rf"(?:^|,)(?:{name})=(\([^)]*\)|'[^']*'|[^,]*)", self.operands)
        return found[1].strip("'") if found else ""

    @property
    def delimiter(self) -> str | None:
        """What ends the data after this card, if they may hold cards that begin with //."""
        if self.verb != "DD" or self.program not in ("*", "DATA"):
            return None
        return self.keyword("DLM") or ("/*" if self.program == "DATA" else None)


def control_text(card: Card) -> str:
    return card.text[:72].upper().rstrip()


def control_at(cards: Sequence[Card], at: int) -> Control | None:
    text = control_text(cards[at])
    found = None if text.startswith("//*") else _FIELDS.match(text)
    if not found:
        return None
    operands = found["operands"]
    for card in cards[at + 1 : at + 20] if operands.endswith(",") else ():
        rest = re.match(r"//\s+(\S+)", control_text(card))
        if not (rest and operands.endswith(",")):
            break
        operands += rest[1]
    return Control(found["name"], found["verb"], operands)
