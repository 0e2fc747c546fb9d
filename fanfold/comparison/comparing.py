"""`diff`: the typed counterpart of the command."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec
from itertools import accumulate

from fanfold.comparison.figures import Figure
from fanfold.comparison.lines import changed_lines
from fanfold.comparison.numerals import Tolerance
from fanfold.comparison.outcomes import ChangedLines, ComparedFigure, DiffResult, Place
from fanfold.comparison.page import UNPAIRED, Page, Pairing, has_figures, read_pages
from fanfold.comparison.printout import Printout
from fanfold.comparison.verdicts import Judge
from fanfold.comparison.wording import reworded_rows
from fanfold.jobs.deck import PathName
from fanfold.results import RunResult, Status, UsageError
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
    result = _compare(actual, expected, allowed, card_of)
    return replace(
        result, cut_short=isinstance(output, RunResult) and output.status == Status.FAULT
    )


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
    if not text and not has_figures(expected):
        raise UsageError(f"{expected.name} has no figures to compare; --text compares the lines")
    return expected


def has_numpy() -> bool:
    """A browser has not."""
    return find_spec("numpy") is not None


def _pair(paper: Page, output: Page) -> Pairing:
    if has_numpy():
        from fanfold.comparison.pairing import pair
    else:
        from fanfold.comparison.plain_pairing import pair
    return pair(paper, output)


def _compare(
    actual: Printout,
    expected: Printout,
    tolerance: Tolerance | None,
    card_of: Callable[[Figure], Card | None],
) -> DiffResult:
    output, paper = read_pages(actual, expected)
    partners, paged, repeated = _pair(paper, output)
    judge = Judge(paper, output, partners, tolerance)
    compared: dict[int, ComparedFigure] = {}
    headings, repeats = [], []
    for at, (figure, partner) in enumerate(zip(paper.figures, partners, strict=True)):
        place, on_record = _place(paper, figure), figure in expected.misreads
        if partner != UNPAIRED:
            ours = output.figures[partner]
            verdict, units, advice = judge.verdict(at)
            if verdict != "equal" or not (figure.loose and ours.loose):
                found = _place(output, ours), units, advice, card_of(ours)
                compared[at] = ComparedFigure(verdict, place, *found, on_record=on_record)
        elif figure in paged:
            headings.append(place)
        elif figure in repeated:
            repeats.append(place)
        elif not figure.loose:
            advice = _PAGE_NUMBER_ADVICE if _stands_apart(expected, figure) else None
            compared[at] = ComparedFigure("missing", place, hint=advice, on_record=on_record)
    if not compared:
        raise UsageError(f"{expected.name} has no figures to compare but in headings")
    taken = set(partners)
    passed = [at not in compared or compared[at].verdict == "equal" for at in range(len(partners))]
    rows = () if expected.is_table else sorted(reworded_rows(paper, output, partners, passed))
    in_order = sorted(compared, key=lambda at: (paper.figures[at].row, paper.figures[at].start))
    return DiffResult(
        actual.name,
        expected.name,
        tuple(compared[at] for at in in_order),
        sum(not (each.loose or at in taken) for at, each in enumerate(output.figures)),
        tuple(headings),
        from_table=expected.is_table,
        repeats=tuple(repeats),
        reworded=tuple(ChangedLines((expected.lines[a],), (actual.lines[b],)) for a, b in rows),
        readings=tuple(
            (page.printout.name, note) for page in (paper, output) for note in page.notes
        ),
    )


def _stands_apart(printout: Printout, figure: Figure) -> bool:
    """Whether it is a whole number alone on its line, and next to an empty one."""
    around = [line.text.strip() for line in printout.lines[max(figure.row - 1, 0) : figure.row + 2]]
    return (
        figure.text.isdigit()
        and printout.lines[figure.row].text.strip() == figure.text
        and "" in around
    )


def _place(page: Page, figure: Figure) -> Place:
    number, line = page.printout.lines[figure.row]
    text = (
        figure.text
        if page.printout.is_table
        else page.lines[figure.row][figure.start : figure.stop]
    )
    return Place(text, number, figure.start + 1, line)


def _card_finder(run: RunResult, output: Printout) -> Callable[[Figure], Card | None]:
    line_starts = list(accumulate((len(line.text) + 1 for line in output.lines), initial=0))
    passage_ends = list(accumulate(len(passage.text) for passage in run.passages))

    def card_of(figure: Figure) -> Card | None:
        return run.passages[bisect_right(passage_ends, line_starts[figure.row] + figure.start)].card

    return card_of
