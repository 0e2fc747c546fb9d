"""What can be told of a deck at a glance, from its cards as they lie, in any layout."""

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from ir.diagnostics import Position
from languages.dialect import Feature
from languages.language import Contents
from languages.mad import slip
from runtime.cards import Card

_REMARK = re.compile(r".{10}R(?<=\s.)|\s*R(?:[ *]|$)(?! *[=(])")
_STRING_OR_OPERATOR = re.compile(
    r"\$[^$]*\$?|\.(?:N?E|[LG]E?|AND|OR|NOT|EXOR|THEN|EQV|ABS|[PANV]|E[VX]|[LR]S)\."
)
_FUNCTION = re.compile(r"(?:[A-Z]'[A-Z]|EXECUTE|FUNCTION *RETURN|WHENEVER)?([A-Z][A-Z0-9]*) *\.")
_ON_LINE = re.compile(r"READ *ON *LINE *FORMAT")
_OWN_NAMES = re.compile(
    r"(?:ENTRYTO|E'O|NALFUNC....|I'N|FUNCTIONNAME|MODENUMBER3)([^=\n]*(?:\n[0-9][^=\n]*)*)"
)
_ENTRY = re.compile(r"(?:ENTRYTO|E'O|NALFUNC....|I'N)([A-Z][A-Z0-9]{0,5}\.)")
_INSERTION = re.compile(r"(?:INSERT *FILE|I'E) *([A-Z0-9]+)")
_EXTERNAL = re.compile(
    r"EXTERNALFUNC[^\n=]*(?:=|\n.*?(?:ENDOFFUNC|E'N)[^\n]*(?:\n(?:ENDOFPROG|E'M))?)", re.DOTALL
)


def survey(cards: Sequence[Card]) -> Contents:
    """A function is known by its name with the point, and a file to insert by its stem."""
    lines = [text for _, text in _statement_cards(cards)]
    text = _squeezed(lines)
    wants = {f"{name}." for line in lines for name in _FUNCTION.findall(line)}
    wants.update(*(slip.CALLBACKS.get(name, ()) for name in wants))
    wants.update(name for line in lines for name in _INSERTION.findall(line))
    stems = {PurePath(card.file).stem.upper() for card in cards[:1]}
    has_main = bool(re.search("ENDOFPROG|E'M", _EXTERNAL.sub("", text)))
    return Contents(has_main, frozenset((*_ENTRY.findall(text), *stems)), frozenset(wants))


def find_ctss_feature(cards: Sequence[Card]) -> Feature | None:
    """A call of a routine that the deck neither defines, nor has as a dummy or a variable."""
    lines, own = list(_statement_cards(cards)), None
    for card, line in lines:
        if found := _ON_LINE.search(line):
            return Feature("READ ON LINE FORMAT", Position(card, found.start() + 1, len(found[0])))
        for use in _FUNCTION.finditer(line):
            if (name := f"{use[1]}.") in slip.ARGUMENT_COUNTS:
                if own is None:
                    heads = _OWN_NAMES.findall(_squeezed([text for _, text in lines]))
                    own = set(re.findall("[A-Z][A-Z0-9]*", " ".join(heads)))
                if use[1] not in own:
                    return Feature(
                        f"the routine {name}", Position(card, use.start(1) + 1, len(name))
                    )
    return None


def _statement_cards(cards: Sequence[Card]) -> Iterator[tuple[Card, str]]:
    """Each with its text in upper case, and blanks for its strings and its dotted operators."""
    data_file = None
    for card in cards:
        text = card.text[:80].upper()
        data_file = card.file if text.startswith("$DATA") else data_file
        if card.file != data_file and text.strip() and not _REMARK.match(text):
            yield card, _STRING_OR_OPERATOR.sub(lambda found: " " * len(found[0]), text)


def _squeezed(lines: Sequence[str]) -> str:
    return "\n".join("".join(line.split()) for line in lines)
