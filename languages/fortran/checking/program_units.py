"""Groups statements into program units."""

from collections.abc import Sequence

from ir.diagnostics import Diagnostic
from languages.fortran.checked import Unit
from languages.fortran.syntax import Broken, Heading, Statement
from languages.proofreading.findings import Findings


def group_units(statements: Sequence[Statement], findings: Findings) -> list[Unit]:
    groups: list[list[Statement]] = []
    for statement in statements:
        body = statement.body
        begins = isinstance(body, Heading) and body.keyword != "ENTRY"
        if begins and groups:
            _require_end(groups[-1], statement, findings)
        if begins or not groups or groups[-1][-1].is_end:
            groups.append([])
        groups[-1].append(statement)
    if groups:
        _require_end(groups[-1], None, findings)
    units = [_unit(group) for group in groups]
    _require_one_main(units, findings)
    return units


def _require_end(group: list[Statement], following: Statement | None, findings: Findings) -> None:
    last = group[-1]
    if last.is_end or isinstance(last.body, Broken):
        return
    if following:
        findings.error("the program unit before this has no END", following.position())
    else:
        findings.error("the deck ends here without an END", last.position(), "add an END card")


def _unit(statements: list[Statement]) -> Unit:
    first = statements[0].body
    if isinstance(first, Heading) and first.keyword != "ENTRY":
        unit = Unit(first.keyword, first.name.text, statements)
    else:
        unit = Unit("PROGRAM", "MAIN", statements)
    broken = (each.body.text for each in statements if isinstance(each.body, Broken))
    unit.damage = "\n".join(broken)
    return unit


def _require_one_main(units: list[Unit], findings: Findings) -> None:
    mains = [unit for unit in units if unit.keyword == "PROGRAM"]
    if not units:
        findings.error("the deck has no main program", None)
    # A unit whose first card is unreadable may have been a subprogram.
    certain = [
        unit.statements[0] for unit in mains if not isinstance(unit.statements[0].body, Broken)
    ]
    for first in certain[1:]:
        note = Diagnostic("note", "the first begins here", certain[0].position())
        findings.error("a second main program begins here", first.position(), note=note)
