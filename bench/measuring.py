"""Times whole processes, and collects the comparisons."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

PROGRAMS = Path(__file__).parent / "programs"
_AS_USUAL = {"PYTHONUNBUFFERED": "", "PYTHONDONTWRITEBYTECODE": ""}

# A child's peak memory starts from its parent's, so a small process of its own does the timing.
_STOPWATCH = """
import os, sys
_, status, used = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
figures = status, used.ru_utime + used.ru_stime, used.ru_maxrss
with open(sys.argv[1], "w") as record:
    print(*figures, file=record)
"""


class WrongOutputError(Exception):
    """A run failed, or did not print what its peer printed. Its time would mean nothing."""


class UnavailableError(Exception):
    """A peer or a deck is not on this machine. The message says how to get it."""


class Run(NamedTuple):
    seconds: float
    """Of the processor, with any processes that the run started."""
    megabytes: float
    output: str


class Row(NamedTuple):
    work: str
    beside: str
    ours: str
    theirs: str
    ratio: str
    megabytes: float
    target: str = ""
    met: bool = True


@dataclass(frozen=True)
class Bench:
    folder: Path
    repeats: int

    def time(self, command: Sequence[object], data: str = "", **environment: str) -> Run:
        """One run, with the peak memory of its largest process."""
        record, printout = self.folder / "usage", self.folder / "printout"
        with printout.open("wb") as sink:
            subprocess.run(
                [sys.executable, "-S", "-c", _STOPWATCH, record, *map(str, command)],
                cwd=self.folder,
                input=data.encode(),
                stdout=sink,
                stderr=subprocess.DEVNULL,
                env=os.environ | _AS_USUAL | environment,
                check=True,
            )
        status, seconds, peak = map(float, record.read_text().split())
        expect(status == 0, f"{' '.join(map(str, command))} failed")
        megabytes = peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)
        return Run(seconds, megabytes, printout.read_text(errors="replace"))

    def best(self, command: Sequence[object], data: str = "") -> Run:
        return min(self.time(command, data) for _ in range(self.repeats))

    def cold(self, deck: Path, *flags: str, data: str = "") -> Run:
        """`fanfold run` with an empty cache."""
        shutil.rmtree(self.folder / "cache", ignore_errors=True)
        return self.again(deck, *flags, data=data)

    def again(self, deck: Path, *flags: str, data: str = "") -> Run:
        """With what the runs before have left in the cache."""
        return self.time(_fanfold(deck, flags), data, FANFOLD_CACHE=str(self.folder / "cache"))

    def cold_and_cached(self, deck: Path, *flags: str, data: str = "") -> tuple[Run, Run]:
        """One run from an empty cache, and the best of several after it."""
        cold = self.cold(deck, *flags, data=data)
        cached = min(self.again(deck, *flags, data=data) for _ in range(self.repeats))
        expect(cold.output == cached.output, f"{deck.name} prints otherwise from an empty cache")
        return cold, cached

    def cached(self, deck: Path, *flags: str, data: str = "") -> Run:
        return self.cold_and_cached(deck, *flags, data=data)[1]


def _fanfold(deck: Path, flags: Sequence[str]) -> list[object]:
    return [sys.executable, "-m", "fanfold", "run", deck, *flags]


def require(program: str, package: str) -> None:
    if not shutil.which(program):
        raise UnavailableError(f"{program} is not installed (apt-get install {package})")


def expect(holds: bool, what: str) -> None:
    if not holds:
        raise WrongOutputError(what)
