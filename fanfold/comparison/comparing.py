"""`diff`: the typed counterpart of the command."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate

from fanfold.comparison.alignment import UNPAIRED, align
from fanfold.comparison.fields import Witness, complete, recut, rejoin
from fanfold.comparison.figures import Figure, labels_of
from fanfold.comparison.headings import in_page_headings
from fanfold.comparison.hints import hint
from fanfold.comparison.lines import changed_lines
from fanfold.comparison.numerals import Tolerance, agrees, numeral, units_apart
from fanfold.comparison.outcomes import ComparedFigure, DiffResult, Place, Verdict
from fanfold.comparison.printout import Misread, Printout
from fanfold.comparison.scoring import Side
from fanfold.jobs.deck import PathName
from fanfold.results import RunResult, UsageError
from runtime.cards import Card

_PAGE_NUMBER_ADVICE = "if it is a page number, write PAGE before it"


def diff(
    output: PathName | Printout | RunResult,
    printout: PathName | Printout,
    *,
    tolerance: str | float | None = None,
    text: bool = False,
    encoding: str | None = None,
) -> DiffResult:
    """Find each figure of `printout` in `output`, and compare them at the precision printed.

    `tolerance` is a difference (0.05), a percentage ("0.1%") or units of the last digit ("2u").
    `text` compares the lines exactly instead. Given a `RunResult`, each figure names the card that
    printed it. Raises `UsageError` if a file cannot be read or the printout has no figures.
    """
    expected = as_expected(printout, tolerance=tolerance, text=text, encoding=encoding)
    if isinstance(output, RunResult):
        actual = Printout.from_text(output.output, "output")
    else:
        actual = output if isinstance(output, Printout) else Printout.read(output, encoding)
    if text:
        return DiffResult(actual.name, expected.name, changes=changed_lines(actual, expected))
    card_of = _card_finder(output, actual) if isinstance(output, RunResult) else lambda _: None
    allowed = None if tolerance is None else Tolerance.parse(tolerance)
    return _compare(actual, expected, allowed, card_of)


def as_expected(
    printout: PathName | Printout,
    *,
    tolerance: str | float | None = None,
    text: bool = False,
    encoding: str | None = None,
) -> Printout:
    """Read a printout and refuse what `diff` would, so that a long run need not be made first."""
    if tolerance is not None:
        Tolerance.parse(tolerance)
        if text:
            raise UsageError("an exact comparison of the text has no tolerance")
    expected = printout if isinstance(printout, Printout) else Printout.read(printout, encoding)
    if text and expected.is_table:
        raise UsageError(f"{expected.name} is a table of figures, and has no text to compare")
    if not text and not expected.figures:
        raise UsageError(f"{expected.name} has no figures to compare; --text compares the lines")
    return expected


def _compare(
    actual: Printout,
    expected: Printout,
    tolerance: Tolerance | None,
    card_of: Callable[[Figure], Card | None],
) -> DiffResult:
    printed: Sequence[Figure] = expected.figures
    if not expected.is_table:
        witness = Witness(actual.figures)
        printed = recut(rejoin(printed, expected.lines, witness), witness)
        printed = complete(printed, expected.lines, witness)
    computed = recut(actual.figures, Witness(printed))
    theirs = _side(expected, printed)
    partners = align(theirs, _side(actual, computed))
    compared, headings = [], []
    for figure, partner, in_heading in zip(printed, partners, theirs.heading.tolist(), strict=True):
        place, misread = _place(expected, figure), expected.misreads.get(figure)
        if partner != UNPAIRED:
            ours = computed[partner]
            verdict, units, advice = _judge(figure.text, ours.text, misread, tolerance)
            found = _place(actual, ours), units, advice, card_of(ours)
            compared.append(ComparedFigure(verdict, place, *found, on_record=bool(misread)))
        elif in_heading:
            headings.append(place)
        else:
            advice = _PAGE_NUMBER_ADVICE if _stands_apart(expected, figure) else None
            compared.append(ComparedFigure("missing", place, hint=advice, on_record=bool(misread)))
    if not compared:
        raise UsageError(f"{expected.name} has no figures to compare but in page headings")
    uncompared = len(computed) - sum(partner != UNPAIRED for partner in partners)
    return DiffResult(
        actual.name,
        expected.name,
        tuple(compared),
        uncompared,
        tuple(headings),
        from_table=expected.is_table,
    )


def _side(printout: Printout, figures: Sequence[Figure]) -> Side:
    """A recorded misread is looked for by the value on record."""
    misreads = printout.misreads
    texts = [misreads[each].computed if each in misreads else each.text for each in figures]
    lines = [line.text for line in printout.lines]
    return Side(figures, texts, list(labels_of(figures, lines)), in_page_headings(figures, lines))


def _stands_apart(printout: Printout, figure: Figure) -> bool:
    """Whether it is a whole number alone on its line, and next to an empty one."""
    around = [line.text.strip() for line in printout.lines[max(figure.row - 1, 0) : figure.row + 2]]
    return (
        figure.text.isdigit()
        and printout.lines[figure.row].text.strip() == figure.text
        and "" in around
    )


def _place(printout: Printout, figure: Figure) -> Place:
    number, text = printout.lines[figure.row]
    return Place(figure.text, number, figure.start + 1, text)


def _judge(
    printed: str, computed: str, misread: Misread | None, tolerance: Tolerance | None
) -> tuple[Verdict, float | None, str | None]:
    if printed == computed:
        return "equal", None, None
    theirs, ours = numeral(printed), numeral(computed)
    if agrees(theirs, ours):
        return "equal", None, None
    if misread and agrees(numeral(misread.computed), ours):
        return "misread", None, misread.evidence
    advice = f"on record as a misread of {misread.computed}" if misread else hint(theirs, ours)
    if theirs.value is None or ours.value is None:
        return "different", None, advice
    units = float(units_apart(theirs.value, ours.value))
    passes = tolerance and tolerance.allows(theirs.value, ours.value)
    return "tolerated" if passes else "different", units if math.isfinite(units) else None, advice


def _card_finder(run: RunResult, output: Printout) -> Callable[[Figure], Card | None]:
    line_starts = list(accumulate((len(line.text) + 1 for line in output.lines), initial=0))
    passage_ends = list(accumulate(len(passage.text) for passage in run.passages))

    def card_of(figure: Figure) -> Card | None:
        return run.passages[bisect_right(passage_ends, line_starts[figure.row] + figure.start)].card

    return card_of
