"""Doubts about whole statements: lists that do not suit their formats, and idle DO variables."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice, repeat

from ir.diagnostics import Position
from languages.fortran import syntax
from languages.fortran.checked import Unit
from languages.fortran.scanned import names_in
from languages.fortran.symbols import Role
from languages.fortran.syntax import Statement
from languages.proofreading.findings import Findings
from languages.proofreading.suspects import (
    MOST_ITEMS,
    Family,
    Item,
    check_carriage,
    check_counter,
    first_misfit,
    misfit_message,
)
from runtime.ibcom import formats

_LONGEST_RANGE = 200


def check_statements_of(unit: Unit, findings: Findings) -> None:
    texts = {
        each.source.label: each.body.text
        for each in unit.statements
        if isinstance(each.body, syntax.Format)
    }
    for index, statement in enumerate(unit.statements):
        match action_of(statement):
            case syntax.Transfer(format=syntax.Constant("INTEGER", label), items=items):
                if items and int(label) in texts and not unit.damage:
                    listed = _items(items, statement, unit)
                    if misfit := first_misfit(listed, _codes(texts[int(label)])):
                        mend = f"compare the list with format {label}"
                        findings.warning(misfit_message(*misfit), misfit[0].position, mend)
            case syntax.Format(text):
                start = statement.source.text.find(text)
                check_carriage(text, partial(_position, statement, start), findings)
            case syntax.Do(last, name):
                symbol = unit.symbols.get(name.text)
                if symbol and len(symbol.mentions) == 1:
                    used = _only_used(unit.statements, index, last.number)
                    check_counter(name.text, statement.position(name), used, findings)


def _position(statement: Statement, start: int, offset: int) -> Position:
    return statement.source.position(start + offset)


def action_of(statement: Statement) -> syntax.Body:
    body = statement.body
    action: syntax.Body = body.body if isinstance(body, syntax.LogicalIf) else body
    return action


def _codes(text: str) -> Iterator[str]:
    try:
        format_ = formats.scan_format(text)
    except formats.FormatError:
        return
    passes = chain([format_.items], repeat(format_.reversion, MOST_ITEMS))
    codes = islice(chain.from_iterable(map(formats.codes, passes)), 20 * MOST_ITEMS)
    yield from (str(code) for code in codes if isinstance(code, formats.Field))


def _items(items: Sequence[syntax.Item], statement: Statement, unit: Unit) -> Iterator[Item]:
    """As far as their number is known: an implied DO is followed for its first turn."""
    for item in items:
        if isinstance(item, syntax.ImpliedDo):
            yield from _items(item.items, statement, unit)
            return
        name = item.name if isinstance(item, syntax.Reference) else item
        symbol = unit.symbols.get(name.text) if isinstance(name, syntax.Name) else None
        if not (symbol and symbol.role is Role.VARIABLE):
            return
        if not (symbol.type.is_integer or symbol.type.is_real):
            return
        family: Family = "integer" if symbol.type.is_integer else "real"
        count = symbol.elements if name is item else 1
        yield from repeat(
            Item(symbol.name, family, statement.position(item)), min(count, MOST_ITEMS)
        )
        if name is item and (count > MOST_ITEMS or (symbol.bounds and symbol.is_dummy)):
            return


def _only_used(statements: Sequence[Statement], head: int, last: int) -> set[str]:
    """The names in a DO's range that neither it nor a loop round it sets."""
    used: set[str] = set()
    changed: set[str] = set()
    ended: set[int | None] = set()
    for statement in reversed(statements[max(head - _LONGEST_RANGE, 0) : head]):
        if isinstance(statement.body, syntax.Do) and statement.body.last.number not in ended:
            changed.add(statement.body.variable.text)
        ended.add(statement.source.label)
    for statement in statements[head + 1 : head + _LONGEST_RANGE]:
        used.update(names_in(statement.body))
        match action_of(statement):
            case syntax.Assignment(syntax.Name(name)) | syntax.Do(_, syntax.Name(name)):
                changed.add(name)
        if statement.source.label == last:
            break
    return used - changed
