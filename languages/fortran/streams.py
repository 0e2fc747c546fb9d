"""Cuts a stream of jobs into runs, each with the cards that it needs to stand alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from languages.fortran.cards import is_statement_card
from languages.fortran.control_cards import BATCH_CARD, Control, control_at, control_text
from languages.fortran.dialects import WATFIV
from languages.fortran.monitor import monitor_jobs
from languages.fortran.outline import has_main_program
from languages.language import Run
from runtime.cards import Card


@dataclass(eq=False)
class _Step:
    work: str
    """A `Work`; or "job" for the head of a job, "batch" for a $JOB, or "bare" for neither."""
    control: Control | None = None
    job: "_Step | None" = None
    cards: list[Card] = field(default_factory=list)

    @property
    def runs(self) -> bool:
        """Whether it is a run, or a procedure that ends in one."""
        program = self.control.program if self.control else ""
        if self.work != "compile":
            return self.work in ("run", "batch")
        goes = re.search(r"(CL?G|CLD|LG|GO|WATF\w*)$", program)
        return bool(goes) or any(control_text(card).startswith("//GO.") for card in self.cards)


@dataclass(eq=False)
class _Program:
    building: list[_Step] = field(default_factory=list)
    runs: list[_Step] = field(default_factory=list)
    has_main: bool = False


def split_stream(cards: Sequence[Card]) -> list[Run]:
    """A deck that asks for one run comes back whole."""
    if not any(card.text.startswith(("//", "$")) for card in cards):
        return [Run(cards)]
    if jobs := monitor_jobs(cards):
        return [*map(Run, jobs)]
    steps: list[_Step] = []
    for _, file in groupby(cards, key=lambda card: card.file):
        _cut(list(file), steps)
    shared = [card for step in steps if step.work == "bare" for card in step.cards]
    parts = sorted(_parts(steps), key=lambda part: part[0].cards[0].serial)
    if len(parts) < 2:
        return [_run(cards)]
    return [_run(sorted({*own, *shared}, key=lambda card: card.serial)) for _, own in parts]


def _run(cards: Sequence[Card]) -> Run:
    verbs = {control_text(card).partition(" ")[0] for card in cards if card.text.startswith("$")}
    is_batch = verbs & {"$JOB", "$COMPILE"} and verbs & {"$ENTRY", "$DATA"}
    return Run(cards, WATFIV if is_batch and "$EXECUTE" not in verbs else None)


def _cut(cards: Sequence[Card], steps: list[_Step]) -> None:
    step, job, delimiter = _Step("bare"), None, None
    steps.append(step)
    has_source = any(each.work in ("compile", "batch") for each in steps)
    for at, card in enumerate(cards):
        text = control_text(card)
        control = control_at(cards, at) if text.startswith("//") and not delimiter else None
        delimiter = None if delimiter and text.startswith(delimiter) else delimiter
        if control and control.verb == "JOB":
            steps.append(step := (job := _Step("job")))
        elif control and (work := control.work(has_source)):
            steps.append(step := _Step(work, control, job))
        elif (batch := BATCH_CARD.match(text)) and batch[1] in ("JOB", "COMPILE"):
            steps.append(step := _Step("batch", None, job))
        elif control:
            delimiter = control.delimiter
        elif step.work == "bare" and is_statement_card(text) and not text.startswith("/"):
            has_source = True
        has_source |= step.work in ("compile", "batch")
        step.cards.append(card)


def _parts(steps: Sequence[_Step]) -> Iterator[tuple[_Step, list[Card]]]:
    """Each run's last step, and its cards."""
    yield from _batches(steps)
    hosts = {
        step for step, after in pairwise(steps) if step.work == "compile" and after.work == "batch"
    }
    for program in _programs([each for each in steps if each not in hosts]):
        compiling = [each for each in program.building if each.work == "compile"]
        own_run = next((each for each in reversed(compiling) if each.runs), None)
        runs = program.runs
        if own_run and runs and runs[0].control and not runs[0].control.operands:
            # A bare // EXEC only announces the data of a procedure that runs anyway.
            own_run = None
        built = [card for step in program.building for card in step.cards]
        if own_run or not runs:
            last = own_run or program.building[-1]
            yield last, _with_job(last, built)
            built = [card for step in compiling for card in _without_data(step)]
        for run in runs:
            yield run, _with_job(run, [*built, *run.cards])


def _with_job(step: _Step, cards: list[Card]) -> list[Card]:
    return [*(step.job.cards if step.job else ()), *cards]


def _batches(steps: Sequence[_Step]) -> Iterator[tuple[_Step, list[Card]]]:
    """The jobs of a batch share the cards of the step that they stand in."""
    around: list[Card] = []
    for is_batch, found in groupby(steps, key=lambda step: step.work == "batch"):
        group = list(found)
        if not is_batch:
            around = group[-1].cards if group[-1].work == "compile" else []
            continue
        last = group[-1].cards
        after = next((at for at, card in enumerate(last) if card.text.startswith("//")), len(last))
        for step in group:
            yield step, _with_job(step, [*around, *step.cards, *last[after:]])


def _programs(steps: Sequence[_Step]) -> list[_Program]:
    """Subprograms compiled after a run belong to the next main program, if there is one."""
    programs = [_Program()]
    for step in steps:
        last = programs[-1]
        if step.work == "run":
            _called_for(step, programs).runs.append(step)
        elif step.work == "compile":
            has_main = has_main_program(_without_data(step))
            is_done = last.runs or any(each.runs or each.job != step.job for each in last.building)
            if last.has_main and (has_main or is_done):
                programs.append(last := _Program())
            last.building.append(step)
            last.has_main |= has_main
        elif step.work not in ("job", "batch", "bare"):
            last.building.append(step)
    if len(programs) > 1 and not programs[-1].has_main:
        left_over = programs.pop()
        programs[-1].building += left_over.building
    return [each for each in programs if each.building or each.runs]


def _called_for(run: _Step, programs: Sequence[_Program]) -> _Program:
    """The latest whose control or link cards have the name that the step gives, else the latest."""
    ready = [each for each in programs if each.has_main] or programs
    assert run.control
    name = re.sub(r"^PGM=(\*\.)?", "", run.control.program).partition(".")[0]
    pattern = re.compile(rf"(//|\*STORE| +(PHASE|NAME) ).*(?<![\w$]){re.escape(name)}(?![\w$])")
    for program in reversed(ready) if name else ():
        cards = (card for step in program.building for card in step.cards)
        if any(pattern.match(control_text(card)) for card in cards):
            return program
    return ready[-1]


def _without_data(step: _Step) -> list[Card]:
    """A compiling step's cards, up to those that are for its own run."""
    is_for_run = (control_text(card).startswith("//GO.") for card in step.cards)
    return step.cards[: next((at for at, found in enumerate(is_for_run) if found), None)]
