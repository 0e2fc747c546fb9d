"""Holds a listing's run, line for line, to what a period compiler printed for it in our day."""

from fanfold.comparison.figures import figures_in
from fanfold.history.checks import CheckedResult
from fanfold.results import RunResult
from originals.entries import Entry, Job, ModernRun


def held_to_modern_run(entry: Entry, job: Job, run: RunResult) -> CheckedResult:
    assert entry.listing and entry.listing.modern
    modern = entry.listing.modern
    theirs = _printed(entry, modern, job)
    ours = dict(enumerate((line.rstrip() for line in run.output.splitlines()), 1))
    unequal = [number for number, line in theirs.items() if ours.get(number) != line]
    surplus = len(ours) - max(theirs) if job == "full" else 0
    computed = f"{len(theirs) - len(unequal):,} lines equal"
    if not run.ok:
        computed += ", and the run did not come to its end"
    elif unequal:
        first = unequal[0]
        found = f'"{ours[first].strip()}"' if first in ours else "missing"
        computed += f'; line {first} is {found} for "{theirs[first].strip()}"'
    elif surplus:
        computed += f", and {surplus:,} more after its last"
    figures = sum(len(list(figures_in(line[1:]))) for line in theirs.values())
    sample = "a sample of " if len(theirs) < max(theirs) else ""
    return CheckedResult(
        f"the printout under dialect {modern.dialect}, character for character",
        f"{sample}{len(theirs):,} lines, with {figures:,} figures",
        f"a modern run of {modern.compiler}, and not a historical printout",
        "compiler",
        computed,
        run.ok and not (unequal or surplus),
    )


def _printed(entry: Entry, modern: ModernRun, job: Job) -> dict[int, str]:
    """By line number, with the carriage control characters."""
    _heading, *rows = (entry.folder / modern.file).read_text("utf-8").splitlines()
    lines = {int(number): text for number, _, text in (row.partition("\t") for row in rows)}
    if job == "full":
        return lines
    return {
        number: text
        for number, text in lines.items()
        if any(first <= number <= last for first, last in modern.short_lines)
    }
