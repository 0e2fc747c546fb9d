"""The control cards of the 7090's systems: IBSYS, the FORTRAN II monitor and Michigan's."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ir.diagnostics import Position
from languages.dialect import Feature
from languages.proofreading.findings import Findings
from runtime.cards import Card

# In upper case and without blanks, as a dialect's `control_cards` are.
IBJOB_CARDS = r"\$(EXECUTEIBJOB|IBJOB|IBFTC|COMPILEFORTRAN)"
FORTRAN_II_CARDS = r"\$EXECUTEFORTRAN"

_OWN_CARD = re.compile(f"{IBJOB_CARDS}|{FORTRAN_II_CARDS}")
# An emulator's deck has a tilde for the end-of-file card.
_ENDS_JOB = re.compile(r"\$(JOB|IBSYS|STOP|EOF|ENDFILE|EXECUTE)\b|~\s*$")
_OTHER_LANGUAGE = re.compile(r"\$(IBMAP|IBLDR|IBCBC|ASSEMBLE|COMPILEMAD)|\*(FAP|MAD|BINARY)$")
_MONITOR_CARD = re.compile(r"\*(XEQ|LIST8?|LABEL|PACK|FORTRAN|CARDS(ROW|COLUMN)|SYMBOLTABLE)$")
_CHAIN = re.compile(r"\*CHAIN\([0-9]+,\w+\)$")
_OPTION_94 = re.compile(r"\$IBFTC.*[ ,]M94\b")
# A lone B, D or I in column 1 may be a misread digit, but not before these.
_MODE_CARD = re.compile(r"B[0-9 ]{4} .*=.*\b[0-7]{7,12}\b|[DI] {5,}DIMENSION")


class Dealt(NamedTuple):
    source: list[Card]
    data: list[Card]
    is_for_7094: bool


def _squeezed(card: Card) -> str:
    return "".join(card.text[:72].upper().split())


def find_ibftc_card(cards: Sequence[Card]) -> Feature | None:
    """A listing often lacks the first cards of its job, and keeps those between subprograms."""
    found = next((card for card in cards if card.text.startswith("$IBFTC")), None)
    return Feature("the $IBFTC card", Position(found, 0)) if found else None


def find_fortran_ii_card(cards: Sequence[Card]) -> Feature | None:
    for card in cards:
        if card.text.startswith("*") and _squeezed(card) == "*XEQ":
            return Feature("the FORTRAN II monitor's cards", Position(card, 0))
        if _MODE_CARD.match(card.text):
            return Feature("FORTRAN II's B, D and I cards", Position(card, 0))
    return None


def monitor_jobs(cards: Sequence[Card]) -> list[list[Card]]:
    """Each job, with any other file's cards that are in no job. None if this is another system."""
    if not any(card.text.startswith("$") and _OWN_CARD.match(_squeezed(card)) for card in cards):
        return []
    shared: list[Card] = []
    jobs: list[list[Card]] = []
    for _, file in groupby(cards, key=lambda card: card.file):
        pile = shared
        for card in file:
            if re.match(r"\$JOB\b", card.text, re.IGNORECASE):
                jobs.append(pile := [])
            pile.append(card)
    jobs = [
        job for job in jobs if any(card.text.strip() and card.text[0] not in "$~" for card in job)
    ]
    if len(jobs) < 2:
        return [list(cards)]
    return [sorted([*shared, *job], key=lambda card: card.serial) for job in jobs]


def deal(cards: Sequence[Card], findings: Findings) -> Dealt:
    source: list[Card] = []
    data: list[Card] = []
    for _, file in groupby(cards, key=lambda card: card.file):
        pile = source
        for card in file:
            text = _squeezed(card) if card.text.startswith(("$", "*")) else ""
            ends = _ENDS_JOB.match(card.text.upper())
            if pile is data and not ends and (data or text != "$DATA"):
                data.append(card)
            elif text == "*DATA" or text.startswith(("$DATA", "$ENTRY")):
                # The 7040's IBSYS had its data after $ENTRY, with no $DATA.
                pile = data
            elif other := _OTHER_LANGUAGE.match(text):
                message = f"this {other[0]} deck is not FORTRAN, and cannot be run with it"
                findings.error(message, Position(card, 0), "put a FORTRAN subprogram in its place")
                pile = []
            elif _CHAIN.match(text):
                findings.error("a CHAIN job is not provided", Position(card, 0))
            elif ends or text.startswith("$"):
                pile = [] if ends and pile is data else source if _OWN_CARD.match(text) else pile
            elif not _MONITOR_CARD.match(text):
                pile.append(card)
    return Dealt(source, data, any(_OPTION_94.match(card.text.upper()) for card in cards))
