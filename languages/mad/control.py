"""The job: identification cards, control cards, compilations and data."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ir.diagnostics import Position
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import misreading_of
from runtime.cards import Card

_OPTIONS = ("EXECUTE", "DUMP", "FULLDUMP", "I/ODUMP", "PRINTOBJECT", "PUNCHOBJECT", "PUNCHLIBRARY")
_PLAIN_CARDS = frozenset(("$DATA", "$COMPILEMAD", *("$" + option for option in _OPTIONS)))
_OTHER_LANGUAGES = ("$COMPILE", "$ASSEMBLE", "$BINARY")
_DOLLAR_FOR_S = re.compile(r" +\$|\$[\w()]{0,8}(\t| {2,}(?<=.{11}))\S")
"""A statement, or its label, whose first letter was misread."""
_KEYWORD_CARD = re.compile(r"( {11}| *\t)\s*(([A-Z] *){7}|[A-Z]')", re.IGNORECASE)
_LAST_STATEMENT = re.compile(r".{0,10}?(ENDOFPROGRAM|ENDOFFUNCTION|E'M|E'N)")


class SplitDeck(NamedTuple):
    sections: list[list[Card]]
    """Runs of source cards. No statement and no compilation goes on from one into the next."""
    data: list[Card]


def split_job(cards: Sequence[Card], findings: Findings) -> SplitDeck:
    job = SplitDeck([], [])
    in_data = False
    for _, group in groupby(cards, lambda card: card.file):
        file = list(group)
        if in_data and not (file[0].file.lower().endswith(".mad") or _holds_source(file)):
            job.data.extend(file)
        else:
            in_data = _split_file(file, job, findings) or in_data
    return job


def _squeezed(card: Card) -> str:
    return "".join(card.text[:72].split()).upper()


def _holds_source(cards: Sequence[Card]) -> bool:
    return any(_LAST_STATEMENT.fullmatch(_squeezed(card)) for card in cards)


def _split_file(cards: list[Card], job: SplitDeck, findings: Findings) -> bool:
    """Gives whether the file ends in data."""
    section: list[Card] = []
    job.sections.append(section)
    identifying = True
    for index, card in enumerate(cards):
        control = _control_word(card, findings)
        if control == "$DATA":
            job.data.extend(cards[index + 1 :])
            return True
        if control is None:
            section.append(card)
        elif control == "$COMPILEMAD":
            if identifying and not _holds_source(section):
                section.clear()
            identifying, section = False, []
            job.sections.append(section)
        elif control.startswith(_OTHER_LANGUAGES):
            findings.error("only MAD can be compiled in a MAD job", Position(card, 1, len(control)))
            section = []
    return _take_unannounced_data(section, job, findings)


def _take_unannounced_data(section: list[Card], job: SplitDeck, findings: Findings) -> bool:
    """Cards that follow the last END, and do not look like statements, are data."""
    after = len(section)
    while after and not _holds_source(section[after - 1 : after]):
        after -= 1
    rest = section[after:]
    first = next((card for card in rest if card.text[:72].strip() and not _is_remark(card)), None)
    if not after or first is None or any(_KEYWORD_CARD.match(card.text) for card in rest):
        return False
    message = "the cards after the end of the program are taken as data"
    findings.warning(message, Position(first, 0), "put a $DATA card before them")
    job.data.extend(rest)
    del section[after:]
    return True


def _is_remark(card: Card) -> bool:
    return card.text.upper().startswith((" " * 10 + "R", "\tR"))


def _control_word(card: Card, findings: Findings) -> str | None:
    """What stands before the first comma of a control card; None for any other card."""
    if card.text[:1] in ("", " ", "\t") and not card.text.lstrip().startswith("$"):
        return None
    word = _squeezed(card).partition(",")[0].removesuffix(".")
    if word.startswith("$COMPILEMAD"):
        return "$COMPILEMAD"
    if word in _PLAIN_CARDS:
        return word
    suspect = word[1:] in ("DATA", "COMPILEMAD") or word.startswith("$")
    if suspect and (meant := misreading_of(word, _PLAIN_CARDS)):
        mend = f"read {word} as {meant}"
        findings.error("this looks like a damaged control card", Position(card, 1), mend)
        return meant
    if word.startswith(_OTHER_LANGUAGES):
        return word
    if not word.startswith("$") or _DOLLAR_FOR_S.match(card.text):
        return None
    findings.warning("this control card is not known, and is ignored", Position(card, 1))
    return word
