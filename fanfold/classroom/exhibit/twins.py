"""Runs a user's deck in both arithmetics, so that each run finds the same data and files."""

import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from fanfold.classroom.exhibit.output_limit import OutputLimit
from fanfold.jobs.deck import PathName, read_file
from fanfold.jobs.execution import ROLES
from fanfold.results import RunResult, Status, UsageError
from ir.diagnostics import Diagnostic, SourceError
from languages.reading.files import LARGEST_FILE, split_cards, stream_cards
from runtime.cards import Card

MOST_STEPS = 100_000_000
MOST_CHARACTERS = 2_000_000


class Hopper:
    """Gives each run the same data. A stream is read only as far as a program asks."""

    def __init__(self, data: PathName | None, input: str | BinaryIO, encoding: str | None) -> None:
        self._rest = iter(_data_cards(data, input, encoding))
        self.read: list[Card] = []

    def __iter__(self) -> Iterator[str]:
        yield from (card.text for card in self.read)
        for card in self._rest:
            self.read.append(card)
            yield card.text

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """A run knows the data only as lines, and not which file they came from."""
        position = diagnostic.position
        if position is None or position.card.serial or position.card.file != "input":
            return diagnostic
        card = self.read[position.card.number - 1]
        return replace(diagnostic, position=position._replace(card=card))


def _data_cards(
    data: PathName | None, input: str | BinaryIO, encoding: str | None
) -> Iterable[Card]:
    try:
        if data is not None:
            return read_file(data, encoding)
        if isinstance(input, str):
            return split_cards(input, "input")
    except SourceError as error:
        raise UsageError(str(error)) from error
    return stream_cards(input, "standard input", encoding)


def run_twice(
    run: Callable[..., RunResult],
    data: Hopper,
    units: Mapping[int, PathName],
    files: PathName | None,
    max_steps: int | None,
) -> list[RunResult]:
    """The period run, on the user's files; then, if it compiles, the IEEE run, on copies."""

    def once(**choices: Any) -> RunResult:
        result = run(input=data, **choices, **_budget(max_steps))
        if result.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        return replace(result, diagnostics=tuple(map(data.placed, result.diagnostics)))

    if files is not None and not Path(files).is_dir():
        raise UsageError(f"{files} is not a folder")
    with TemporaryDirectory(prefix="fanfold-") as name:
        empty, folder, bound = (Path(name, part) for part in ("empty", "files", "units"))
        for each in (empty, folder, bound):
            each.mkdir()
        for path in Path(files).iterdir() if files else ():
            _copy(path, folder / path.name)
        copies = {
            unit: _copy(Path(path), bound / str(unit)) if path not in ROLES else path
            for unit, path in units.items()
        }
        period = once(units=units, files=files or empty)
        if period.status == Status.DOES_NOT_COMPILE:
            return [period]
        return [period, once(arithmetic="ieee", units=copies, files=folder)]


def _budget(max_steps: int | None) -> dict[str, Any]:
    if max_steps is not None:
        return {"max_steps": max_steps}
    limit = OutputLimit(MOST_CHARACTERS, ", which --max-steps lifts")
    return {"max_steps": MOST_STEPS, "output": limit, "record": True, "on_diagnostic": limit.note}


def _copy(path: Path, copy: Path) -> Path:
    """What a program could not read is left out. The run that tries will say so."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= LARGEST_FILE:
            shutil.copyfile(path, copy)
    return copy
