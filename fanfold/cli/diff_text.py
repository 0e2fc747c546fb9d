"""A comparison as text and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby, takewhile
from typing import Any

from fanfold.comparison.outcomes import ChangedLines, ComparedFigure, Counts, DiffResult, Place
from fanfold.jobs.messages import counted, printable

_WIDEST_EXCERPT = 132
_HEADINGS_NAMED = 10
_REWORDED_SHOWN = 5
_LINES_LISTED = 3


def format_diff(result: DiffResult, limit: int | None = None) -> str:
    """The first `limit` differences, each in its line; then the counts, which are always whole."""
    if result.changes is not None:
        found: Sequence[object] = result.changes
        lines = [line for change in result.changes[:limit] for line in _changed(change, result)]
        summary = [_changes_summary(result.changes)]
    else:
        unreached = _unreached(result) if limit is not None else ()
        found = differences = result.differences[: len(result.differences) - len(unreached)]
        lines = list(_differences(differences[:limit], result))
        summary = [
            *_end_of_output(unreached, result),
            *_reworded(result, limit and _REWORDED_SHOWN),
            format_counts(result.counts),
            *_left_out(result),
        ]
    if limit is not None and len(found) > limit:
        lines += [f"and {len(found) - limit:,} more; --all shows them", ""]
    return "\n".join(map(printable, lines + summary))


def format_counts(counts: Counts) -> str:
    tolerated = f"{counts.tolerated:,} within tolerance, " if counts.tolerated else ""
    return (
        f"{counted(counts.figures, 'figure')}: {counts.equal:,} equal, "
        f"{counted(counts.misread, 'recorded misread')}, {tolerated}"
        f"{counts.different:,} different, {counts.missing:,} missing"
    )


def _described(figure: ComparedFigure) -> str:
    if figure.computed is None:
        text = f"{figure.printed.text} is missing from the output"
    else:
        text = f"printed {figure.printed.text}, computed {figure.computed.text}"
    if figure.units is not None:
        text += f" ({figure.units:+,.10g} in the last digit)"
    return f"{text}; {figure.hint}" if figure.hint else text


def _left_out(result: DiffResult) -> Iterator[str]:
    if result.uncompared:
        yield f"Not in the printout: {counted(result.uncompared, 'figure')} of the output"
    for places, where in ((result.headings, "page"), (result.repeats, "repeated")):
        if places:
            lines = list(dict.fromkeys(str(place.line) for place in places))
            named = ", ".join(lines[:_HEADINGS_NAMED] + ["..."] * (len(lines) > _HEADINGS_NAMED))
            numbers = counted(len(places), "number")
            plural = "s" * (len(lines) > 1)
            yield f"Set aside: {numbers} in {where} headings, on line{plural} {named}"
    for name, reading in result.readings:
        yield f"In {name}, {reading}"


def _unreached(result: DiffResult) -> Sequence[ComparedFigure]:
    """The missing figures that end the printout: after a fault, or if they fill several lines."""
    rest = list(takewhile(lambda figure: figure.verdict == "missing", reversed(result.figures)))
    several = len({figure.printed.line for figure in rest}) > _LINES_LISTED
    return rest[::-1] if several or result.cut_short else ()


def _end_of_output(unreached: Sequence[ComparedFigure], result: DiffResult) -> Iterator[str]:
    if unreached:
        where = f"{'scan ' * result.from_table}line {unreached[0].printed.line}"
        cause = "the run stopped at its fault" if result.cut_short else "the output has no more"
        count = counted(len(unreached), "figure")
        yield f"{result.printout_name}: from {where} on: {count} missing; {cause}"
        yield ""


def _reworded(result: DiffResult, limit: int | None) -> Iterator[str]:
    for ((line, printed),), ((our_line, computed),) in result.reworded[:limit]:
        yield f"{result.printout_name}: line {line}: no figure differs, but the text does"
        yield f"  printout {line:>6} | {printed[:_WIDEST_EXCERPT]}".rstrip()
        yield f"  output   {our_line:>6} | {computed.lstrip(chr(12))[:_WIDEST_EXCERPT]}".rstrip()
        yield ""
    if limit and len(result.reworded) > limit:
        more = counted(len(result.reworded) - limit, "more line")
        yield f"and the text of {more}; --all shows them"
        yield ""


def _differences(figures: Sequence[ComparedFigure], result: DiffResult) -> Iterator[str]:
    """Those that share a line on both sides share their excerpts."""
    for _, group in groupby(figures, _lines_of):
        together = list(group)
        for figure in together:
            _, line, column, _ = figure.printed
            where = f"scan line {line}" if result.from_table else f"line {line}, column {column}"
            yield f"{result.printout_name}: {where}: {_described(figure)}"
        yield from _excerpt("printout", [figure.printed for figure in together])
        if computed := [figure.computed for figure in together if figure.computed]:
            yield from _excerpt("output", computed)
        for card in dict.fromkeys(figure.card for figure in together if figure.card):
            yield f"  printed by {card.file}, card {card.number}: {card.text.strip()}"
        yield ""


def _lines_of(figure: ComparedFigure) -> tuple[int, str, int | None]:
    return figure.printed.line, figure.printed.line_text, figure.computed and figure.computed.line


def _excerpt(side: str, places: Sequence[Place]) -> Iterator[str]:
    first = places[0]
    skipped = first.column - _WIDEST_EXCERPT // 2 if first.column > _WIDEST_EXCERPT - 20 else 0
    shown = slice(skipped, skipped + _WIDEST_EXCERPT)
    carets = ""
    for place in places:
        carets = carets.ljust(place.column - 1) + "^" * len(place.text)
    yield f"  {side:<8} {first.line:>6} | {first.line_text[shown]}".rstrip()
    yield f"  {'':<15} | {carets[shown]}".rstrip()


def _changed(change: ChangedLines, result: DiffResult) -> Iterator[str]:
    for mark, name, lines in (
        ("-", result.printout_name, change.printed),
        ("+", result.output_name, change.computed),
    ):
        yield from (f"{mark} {name}: line {number}: {text}" for number, text in lines)
    yield ""


def _changes_summary(changes: Sequence[ChangedLines]) -> str:
    if not changes:
        return "The texts are the same"
    printed = sum(len(change.printed) for change in changes)
    computed = sum(len(change.computed) for change in changes)
    return (
        f"The texts differ in {counted(len(changes), 'place')}: "
        f"{counted(printed, 'line')} of the printout, {counted(computed, 'line')} of the output"
    )


def diff_as_json(result: DiffResult) -> dict[str, Any]:
    names = {"ok": result.ok, "output": result.output_name, "printout": result.printout_name}
    if result.changes is not None:
        return names | {"changes": list(map(_change_as_json, result.changes))}
    return names | {
        **counts_as_json(result.counts),
        "uncompared": result.uncompared,
        "in_page_headings": len(result.headings),
        "in_repeated_headings": len(result.repeats),
        "differences": differences_as_json(result),
        "reworded": list(map(_change_as_json, result.reworded)),
        "readings": [{"file": name, "reading": reading} for name, reading in result.readings],
    }


def counts_as_json(counts: Counts) -> dict[str, int]:
    return {"figures": counts.figures, **asdict(counts)}


def differences_as_json(result: DiffResult) -> list[dict[str, Any]]:
    """Every figure that is not equal."""
    return [_figure_as_json(figure) for figure in result.figures if figure.verdict != "equal"]


def _figure_as_json(figure: ComparedFigure) -> dict[str, Any]:
    computed, card = figure.computed, figure.card
    return {
        "verdict": figure.verdict,
        "printed": figure.printed.text,
        "printout_line": figure.printed.line,
        "printout_column": figure.printed.column,
        "computed": computed and computed.text,
        "output_line": computed and computed.line,
        "output_column": computed and computed.column,
        "units": figure.units,
        "hint": figure.hint,
        "card": card and {"file": card.file, "number": card.number, "text": card.text},
    }


def _change_as_json(change: ChangedLines) -> dict[str, Any]:
    return {
        side: [{"line": number, "text": text} for number, text in lines]
        for side, lines in (("printout", change.printed), ("output", change.computed))
    }
