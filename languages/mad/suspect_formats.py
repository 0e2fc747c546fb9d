"""Doubts about formats: flaws that a run may never reach, and items that do not suit them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ir.diagnostics import Position
from languages.mad import syntax
from languages.mad.checked import Symbol, Unit
from languages.mad.syntax import Statement
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import lookalikes
from languages.proofreading.suspects import (
    MOST_ITEMS,
    Family,
    Item,
    check_carriage,
    first_misfit,
    misfit_message,
)
from runtime.faults import Fault
from runtime.ibm704 import formats
from runtime.ibm704.words import Mode

_REACH = 5
_FAMILIES: dict[Mode, Family] = {Mode.INTEGER: "integer", Mode.FLOATING_POINT: "real"}


class _Format(NamedTuple):
    statement: Statement
    string: syntax.String
    text: str

    def position(self, at: int) -> Position:
        return self.statement.source.position(self.string.at + 1 + at + self.text[:at].count("$"))


def check_formats(unit: Unit, findings: Findings) -> None:
    for statement in unit.statements:
        action = statement.action
        if not isinstance(action, syntax.InputOutput):
            continue
        format_ = None
        if isinstance(action.format, syntax.String):
            format_ = _Format(statement, action.format, formats.completed(action.format.text))
        elif isinstance(action.format, syntax.Variable) and action.format.name in unit.symbols:
            format_ = _preset(unit.symbols[action.format.name], syntax.tag_of(action.format))
        if format_ and not action.reading:
            check_carriage(format_.text, format_.position, findings)
        if format_ and _is_sound(format_, findings) and not unit.unparsed:
            _check_items(format_, list(_items(action.items, statement, unit)), findings)


def _preset(symbol: Symbol, tag: syntax.Tag | None) -> _Format | None:
    """Only a format that is one string, and that no statement changes, can be judged now."""
    if not symbol.presets or tag != syntax.Tag(symbol.name, symbol.presets[-1].offset):
        return None
    statement = symbol.presets[-1].statement
    changed = sum(use.role in ("set", "input") for use in symbol.uses) > len(symbol.presets)
    match statement.body:
        case syntax.VectorValues(values=(syntax.String() as string,)) if not changed:
            return _Format(statement, string, string.text)
    return None


def _is_sound(format_: _Format, findings: Findings) -> bool:
    text = format_.text
    scanned = formats.scan(iter(text))
    last = scanned.terms[-1]
    if last.kind == "?":
        complaint, at = last.text, last.offset
    elif text[scanned.length :].strip(" *.") and text.lstrip()[0] != "(":
        complaint, at = "this * ends it early", last.offset
    else:
        return True
    fields = [term for term in scanned.terms if term.kind == "H"]
    mend = None
    if fields and (len(scanned.terms) - scanned.terms.index(fields[-1]) <= 3):
        count = fields[-1].width
        mend = f"check the count of {count}H{fields[-1].text[:12].rstrip()}, and its blanks"
    elif reading := _sound_reading(text, at):
        at, mend = reading[0], f"read the {text[reading[0]]} as {reading[1]}"
    findings.warning(f"this format is faulty: {complaint}", format_.position(at), mend)
    return False


def _sound_reading(text: str, at: int) -> tuple[int, str] | None:
    """The index of a glyph just before a format's fault, and the lookalike that mends it."""
    for index in range(max(at - _REACH, 0), min(at + 1, len(text))):
        for glyph in lookalikes(text[index]):
            scanned = formats.scan(iter(text[:index] + glyph + text[index + 1 :]))
            if scanned.terms[-1].kind == "*":
                return index, glyph
    return None


def _check_items(format_: _Format, items: Sequence[Item], findings: Findings) -> None:
    text = format_.text
    if not (misfit := first_misfit(items, _codes(text))):
        return
    for count in re.finditer("1(?=[0-9]+ */)", text):
        at = count.start()
        if not first_misfit(items, _codes(f"{text[:at]}I{text[at + 1 :]}")):
            message = f"this skips lines, and {misfit_message(*misfit)}"
            findings.warning(message, format_.position(at), "read the 1 as I")
            return
    mend = f"compare the list with the format on card {format_.position(0).card.number}"
    findings.warning(misfit_message(*misfit), misfit[0].position, mend)


def _codes(text: str) -> Iterator[str]:
    scanned = formats.scan(iter(text))
    if any(term.variables for term in scanned.terms):
        return
    with suppress(Fault):
        for term in islice(formats.walk(scanned, lambda _: 0), 20 * MOST_ITEMS):
            if term.kind in formats.DATA_FIELDS:
                yield f"{term.kind}{term.width}" + f".{term.decimals}" * (term.kind in "FE")


def _items(nodes: Sequence[syntax.Node], statement: Statement, unit: Unit) -> Iterator[Item]:
    """As far as their number is known: of a block, only the first."""
    for node in nodes:
        first = node.first if isinstance(node, syntax.Block) else node
        if isinstance(first, syntax.Loop) or unit.double_modes:
            return
        if isinstance(first, syntax.Variable):
            yield Item(
                first.name, _FAMILIES.get(unit.mode_of(first.name)), statement.position(first)
            )
        else:
            yield Item("", None, statement.source.position())
        if first is not node:
            return
