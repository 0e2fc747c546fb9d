"""Brings a dialect's extensions within the one grammar, with no word reserved for them."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from lark import Token

from languages.pascal.scanner import Assembly
from languages.pascal.syntax import place_of

DEFAULT_ARMS = ("otherwise", "others")

_OPENERS = ("BEGIN", "SEMICOLON", "REPEAT", "THEN", "ELSE", "DO", "COLON")
_CLOSERS = ("SEMICOLON", "END", "UNTIL")
_MACRO = re.compile(r"^\s*\.MACRO\b.*?^\s*\.ENDM\b[^\n]*", re.I | re.M | re.S)
_MAKES_NO_CODE = re.compile(
    r"""\s*(?: \.(?: TITLE | IDENT | SBTTL | N?LIST | PAGE | ENABLE? | DSABL | MCALL | GLOBL
                   | RADIX | EVEN | [PC]SECT | LIBRARY )\b.* | [\w$.]+\s*==?.* | ;.* )?""",
    re.IGNORECASE | re.VERBOSE,
)


def is_own_name(tokens: Sequence[Token], word: str) -> bool:
    """Whether the deck seems to declare it. `otherwise:` and `others:` begin an arm of a case."""
    for index, token in enumerate(tokens[1:-1], 1):
        if len(token) == len(word) and token.lower() == word:
            before, after = tokens[index - 1].lower(), tokens[index + 1]
            if before in ("program", "procedure", "function", "var", "record"):
                return True
            is_arm = after == ":" and word in DEFAULT_ARMS and before == ";"
            if not is_arm and (after in (":", "=", ",", ")", ":=", "[", ".", "^") or before == "."):
                return True
            if word == "others" and not is_arm:
                return True
    return False


def with_default_arms(tokens: list[Token]) -> list[Token]:
    """`otherwise` becomes `; else`."""
    words = {token.lower() for token in tokens if token.type == "NAME"}
    arms = [each for each in DEFAULT_ARMS if each in words and not is_own_name(tokens, each)]
    found: list[Token] = []
    for token in tokens if arms else ():
        if token.type == "NAME" and token.lower() in arms:
            if found and found[-1].type != "OF":
                found.append(token.update("SEMICOLON", ";"))
            found.append(token.update("ELSE"))
        elif not (token.type == "COLON" and found and found[-1].lower() in arms):
            found.append(token)
    return found if arms else tokens


def file_marks(tokens: Sequence[Token]) -> list[Token]:
    """CDC's `/` and `+` after a file in the heading, for an interactive or a segmented one."""
    heading = list(takewhile(lambda token: token != ";", tokens))
    is_heading = bool(heading) and heading[0].lower() == "program"
    triples = zip(heading, heading[1:], heading[2:], strict=False) if is_heading else ()
    return [b for a, b, c in triples if a.type == "NAME" and b in ("/", "+") and c in (",", ")")]


def without_origins(tokens: list[Token]) -> tuple[list[Token], dict[tuple[int, int], Token]]:
    """Takes out each `origin 44B`, and gives the addresses by the places of their variables."""
    kept: list[Token] = []
    origins = {}
    for token in tokens:
        is_address = token.type in ("INTEGER", "NAME") and len(kept) > 1
        if is_address and kept[-1].lower() == "origin" and kept[-2].type == "NAME":
            kept.pop()
            origins[place_of(kept[-1])] = token
        else:
            kept.append(token)
    return kept, origins


def with_instructions(assemblies: Sequence[Assembly]) -> list[Token]:
    """The switches of those `{$C }` that hold more than directives."""
    return [
        switch
        for switch, text in assemblies
        if not all(map(_MAKES_NO_CODE.fullmatch, _MACRO.sub("", text).split("\n")))
    ]


def with_code(tokens: list[Token], switches: Sequence[Token]) -> list[Token]:
    """Puts a `CODE` before the statement at which each is reached. Control meets no other."""
    places = list(_code_places(tokens, switches))
    tokens = list(tokens)
    for index, switch, is_after in sorted(places, key=lambda each: -each[0]):
        parting = [switch.update("SEMICOLON", ";")] if is_after else []
        tokens[index:index] = [*parting, switch.update("CODE")]
    return tokens


def _code_places(
    tokens: Sequence[Token], switches: Sequence[Token]
) -> Iterator[tuple[int, Token, bool]]:
    pending = list(reversed(switches))
    blocks = brackets = start = 0
    for index, token in enumerate(tokens):
        while pending and place_of(pending[-1]) < place_of(token):
            switch, is_after = pending.pop(), index != start and token.type in _CLOSERS
            if blocks:
                yield index if is_after else start, switch, is_after
        if not pending:
            return
        blocks += token.type == "BEGIN" or (token.type == "CASE" and blocks > 0)
        blocks -= token.type == "END" and blocks > 0
        brackets += (token == "(") - (token == ")")
        if token.type in _OPENERS and not brackets:
            start = index + 1
