"""A replay as text and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from fanfold.cli.diff_text import (
    counts_as_json,
    differences_as_json,
    format_counts,
    format_diff,
)
from fanfold.cli.tables import format_table
from fanfold.comparison.outcomes import Counts
from fanfold.history.checks import BASES, CheckedResult
from fanfold.history.entries import YEAR_KEY, entry_as_json, year_shown
from fanfold.history.outcomes import ReplayedEntry, ReplayResult
from fanfold.jobs.messages import counted, diagnostic_as_json

_COUNTED = ("figures", "equal", "misread", "different", "missing")
_HEADINGS = ("program", "year", "machine", "ran", "grade", *(f">{n}" for n in _COUNTED), "result")
_VERDICTS = {"holds": "holds", "misses": "MISS ", "fails": "FAILS", "shown": "shown"}
_ORIGINS = {"source": "stated", "mathematics": "expected", "compiler": "printed"}
_WIDTH = 100
# A replay of more programs than this shows less of each, lest the table be lost among the rest.
_FEW_PROGRAMS = 3
_DIFFERENCES_EACH = 3


def format_replay(result: ReplayResult, limit: int | None) -> str:
    """The differences and stated results first, so that the table and totals stay in view."""
    brief = limit is not None and len(result.entries) > _FEW_PROGRAMS
    limit = _DIFFERENCES_EACH if brief else limit
    differing = [each.comparison for each in result.entries if each.outcome == "differs"]
    stated = [each for each in result.entries if not brief or each.outcome == "check fails"]
    sections = [
        *(format_diff(comparison, limit) for comparison in differing if comparison),
        *("\n".join(_checks(each)) for each in stated if each.checks),
        "\n".join(_misses(result)) if brief else "",
        format_table(_HEADINGS, map(_row, result.entries)),
        "\n".join(
            textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in _totals(result, brief)
        ),
    ]
    return "\n\n".join(filter(None, sections))


def _row(replayed: ReplayedEntry) -> list[str]:
    entry, comparison = replayed.entry, replayed.comparison
    counts = counts_as_json(comparison.counts) if comparison else {}
    return [
        entry.name,
        year_shown(entry),
        entry.machine,
        replayed.ran or "-",
        entry.grade,
        *(str(counts.get(name, "-")) for name in _COUNTED),
        _result(replayed),
    ]


def _result(replayed: ReplayedEntry) -> str:
    bases = {check.against for check in replayed.checks if check.holds}
    remarks = {
        "mathematics": replayed.outcome == "checked" and bases == {"mathematics"},
        "modern run": replayed.outcome == "checked" and bases == {"compiler"},
        "short job": replayed.job == "short",
    }
    remark = ", ".join(text for text, applies in remarks.items() if applies)
    text = f"{replayed.outcome} ({remark})" if remark else replayed.outcome
    return f"{text}, {len(replayed.misses)} missed" if replayed.misses else text


def _checks(replayed: ReplayedEntry) -> Iterator[str]:
    program = "the original listing" if replayed.ran == "original" else "our program"
    for basis, title in BASES.items():
        if checks := [check for check in replayed.checks if check.against == basis]:
            yield f"{replayed.entry.name}, by {program}; {title[0].lower()}{title[1:]}:"
            yield from map(_check, checks)


def _check(check: CheckedResult) -> str:
    origin = f"{_ORIGINS[check.against]}: {check.stated}; {check.source}"
    text = f"{check.what}: {check.computed} ({origin})"
    if check.changed:
        text += f". Input changed: {check.changed}"
    if check.miss:
        text += f". Cause: {check.miss}"
    return _hanging(f"  {_VERDICTS[check.verdict]}  ", text)


def _hanging(label: str, text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=label, subsequent_indent=" " * len(label))


def _misses(result: ReplayResult) -> Iterator[str]:
    missed = [(each.entry.name, check) for each in result.entries for check in each.misses]
    if missed:
        yield "Known misses:"
    for name, check in missed:
        yield _hanging(f"  {name:<15}", f"{check.what}. Cause: {check.miss}")


def _totals(result: ReplayResult, brief: bool) -> Iterator[str]:
    if result.counts.figures:
        yield format_counts(result.counts)
        if result.arithmetic == "ieee":
            yield _lost(result)
    if result.fitted:
        choices = "; ".join(f"{', '.join(each)} ({name})" for name, each in result.fitted.items())
        yield f"These rest on choices fitted to the printouts: {choices}."
    for basis, tally in result.tallies.items():
        yield f"{BASES[basis]}: {tally}."
    if brief and result.tallies:
        yield "A miss is known and leaves the exit status alone; --all shows every check."
    if waiting := sum(each.waiting for each in result.entries):
        yield f"Left out: {counted(waiting, 'check')} of longer runs, for --all or --full."
    ran = Counter(each.ran for each in result.entries)
    listings = counted(ran["original"], "original listing")
    yield f"Ran {listings} and {ran['ours']} of our own programs."
    if not all(each.entry.listing for each in result.entries):
        yield YEAR_KEY
    if ran[None]:
        yield f"Not run: {counted(ran[None], 'program')} for which there is only the listing."
    if any(each.entry.listing and each.ran != "original" for each in result.entries):
        yield "The listings are not bundled; `fanfold restore DIR` makes them from your scans."


def _lost(result: ReplayResult) -> str:
    comparisons = [each.comparison for each in result.entries if each.comparison]
    lost = Counter(figure.on_record for each in comparisons for figure in each.differences)
    text = f"IEEE arithmetic loses {counted(lost[False], 'legible figure')}"
    return (
        f"{text}, and the value of {counted(lost[True], 'misread')}." if lost[True] else text + "."
    )


def replay_as_json(result: ReplayResult) -> dict[str, Any]:
    return {
        "ok": result.ok,
        "arithmetic": result.arithmetic,
        "documents": result.documents and str(result.documents),
        "totals": counts_as_json(result.counts),
        "fitted": result.fitted,
        "tallies": {basis: asdict(tally) for basis, tally in result.tallies.items()},
        "warnings": result.warnings,
        "entries": list(map(_as_json, result.entries)),
    }


def _as_json(replayed: ReplayedEntry) -> dict[str, Any]:
    comparison, run = replayed.comparison, replayed.run
    return entry_as_json(replayed.entry) | {
        "ran": replayed.ran,
        "job": replayed.job,
        "dialect": run and run.dialect,
        "result": replayed.outcome,
        **counts_as_json(comparison.counts if comparison else Counts()),
        "differences": differences_as_json(comparison) if comparison else [],
        "checks": [asdict(check) | {"verdict": check.verdict} for check in replayed.checks],
        "misses": len(replayed.misses),
        "waiting": replayed.waiting,
        "diagnostics": list(map(diagnostic_as_json, run.diagnostics if run else ())),
    }
