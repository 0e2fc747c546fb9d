"""Finds what in a deck the default dialect lacks, and so chooses another."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from lark import Token

from ir.diagnostics import Position, SourceError
from languages.dialect import Feature
from languages.pascal.extensions import DEFAULT_ARMS, file_marks, is_own_name
from languages.pascal.includes import files_of
from languages.pascal.scanner import Scan
from languages.pascal.units import rough_scan, units_of
from runtime.cards import Card

_LARGEST_WORD = 65535
_PROCEDURES = ("halt", "mark", "release", "flush", "message", "linelimit", "argv")
_BEFORE_A_STATEMENT = (";", ":", "begin", "then", "else", "do", "repeat")
_AFTER_A_CALLS_NAME = ("(", ";", "end", "else", "until")

# Most decks show no sign, and need not be scanned.
_SIGNS_OF_LATER_OMSI = re.compile(r"seek|X\+", re.IGNORECASE)
_SIGNS_OF_LARGE_MACHINES = re.compile(
    "|".join([r"(?<![.0-9])[0-9]{5}", r"\w_\w", r"put *[/+]", *DEFAULT_ARMS, *_PROCEDURES]),
    re.IGNORECASE,
)


def of_later_omsi(cards: Sequence[Card]) -> Feature | None:
    for unit, scan in _scans(cards, _SIGNS_OF_LATER_OMSI):
        if switch := next((each for each in scan.switches if each == "X+"), None):
            return _feature("{$X+}", switch, unit)
        if call := next(_calls(scan.tokens, ("seek",)), None):
            return _feature("seek", call, unit)
    return None


def of_large_machines(cards: Sequence[Card]) -> Feature | None:
    for unit, scan in _scans(cards, _SIGNS_OF_LARGE_MACHINES):
        for name, token in _extensions(scan.tokens):
            return _feature(name, token, unit)
    return None


def _extensions(tokens: Sequence[Token]) -> Iterator[tuple[str, Token]]:
    """A name with `_` that comes only once may be a misreading."""
    yield from ((f"'{mark}' after a file in the heading", mark) for mark in file_marks(tokens))
    joined = Counter(each.lower() for each in tokens if "_" in each and each[0].isalpha())
    for index, token in enumerate(tokens):
        word = token.lower()
        if token.type == "INTEGER" and token.isdigit() and _is_wide(token):
            yield "integers of more than 16 bits", token
        elif joined[word] > (index != 1 or tokens[0].lower() != "program") and word[-1] != "_":
            yield "'_' in names", token
        elif word in DEFAULT_ARMS and not is_own_name(tokens, word):
            yield word, token
    yield from ((call.lower(), call) for call in _calls(tokens, _PROCEDURES))


def _is_wide(digits: str) -> bool:
    """One that no dialect holds is more likely to be a real that has lost its point."""
    digits = digits.lstrip("0") or "0"
    return len(digits) <= 10 and _LARGEST_WORD < int(digits) <= 1 << 31


def _calls(tokens: Sequence[Token], names: Sequence[str]) -> Iterator[Token]:
    """Calls of those procedures that the deck does not declare."""
    names = [each for each in names if not is_own_name(tokens, each)]
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_placed = before.lower() in _BEFORE_A_STATEMENT and after.lower() in _AFTER_A_CALLS_NAME
        if is_placed and token.lower() in names:
            yield token


def _scans(cards: Sequence[Card], signs: re.Pattern[str]) -> Iterator[tuple[Sequence[Card], Scan]]:
    with suppress(SourceError):
        files = files_of(cards)
        cards = [card for file in files for card in file]
        if signs.search("\n".join(card.text for card in cards)):
            for unit in units_of(files):
                yield cards[unit.start : unit.end], rough_scan(cards[unit.start : unit.end])


def _feature(name: str, token: Token, cards: Sequence[Card]) -> Feature:
    return Feature(name, Position(cards[token.line or 0], token.column or 1, len(token)))
