"""Puts one deck through everything, in a process of its own under caps, and says what broke."""

import multiprocessing
import os
import re
import resource
import signal
import sys
import tempfile
import traceback
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import fanfold
from fanfold.jobs.compiling import compile_deck
from fanfold.jobs.execution import Engine
from ir.verifier import verify
from languages.reading.detection import detect_language
from runtime.system import Arithmetic
from tools.corpus import Sample

_ROOT = Path(__file__).parent.parent
_LARGEST_FILE = 256 << 20
# Time is capped by the processor's clock. This ends a process that waits, or is deaf to signals.
_WALL_CLOCK_ALLOWANCE = 6


@dataclass(frozen=True)
class Case:
    sample: Sample
    arithmetic: Arithmetic = "period"
    strict: bool = False
    """Whether to run it with --strict as well."""


class Caps(NamedTuple):
    steps: int
    seconds: float
    megabytes: int


class Verdict(NamedTuple):
    compiled: bool = False
    kind: str | None = None
    """What broke, in words that all cases of one fault share. None if nothing did."""
    detail: str = ""


class _CapReached(BaseException):
    """Not an `Exception`, so that the code on trial does not catch it."""


def probe(case: Case, caps: Caps, scratch: Path) -> Verdict:
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    with tempfile.TemporaryDirectory(dir=scratch) as folder, receiver:
        child = context.Process(target=_confined, args=(case, caps, Path(folder), sender))
        child.start()
        sender.close()
        try:
            if not receiver.poll(caps.seconds * _WALL_CLOCK_ALLOWANCE):
                return Verdict(kind="hang that no signal ends")
            verdict: Verdict = receiver.recv()
        except EOFError:
            child.join()
            return Verdict(kind=f"the process died with status {child.exitcode}")
        finally:
            child.kill()
            child.join()
    return verdict


def _confined(case: Case, caps: Caps, folder: Path, sender: Connection) -> None:
    def out_of_time(*_: object) -> None:
        raise _CapReached("hang")

    def keep_writes_in_scratch(event: str, arguments: tuple[Any, ...]) -> None:
        writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if writes and arguments[0] != os.devnull:
            path = folder if isinstance(arguments[0], int) else Path(os.fsdecode(arguments[0]))
            if not path.resolve().is_relative_to(folder.parent.resolve()):
                raise _CapReached("write outside the scratch folder")

    os.chdir(folder)
    tempfile.tempdir = str(folder)
    sys.dont_write_bytecode = True
    sys.addaudithook(keep_writes_in_scratch)
    resource.setrlimit(resource.RLIMIT_AS, (caps.megabytes << 20,) * 2)
    resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE,) * 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGPROF, out_of_time)
    signal.setitimer(signal.ITIMER_PROF, caps.seconds)
    verdict = Examination(case, caps.steps, folder).verdict()
    signal.setitimer(signal.ITIMER_PROF, 0)
    sender.send(verdict)


class Examination:
    """Checks a deck, verifies its IR, and runs it on both engines, in this process."""

    def __init__(self, case: Case, steps: int, folder: Path) -> None:
        self._case = case
        self._steps = steps
        self._folder = folder
        self._stage = "check"

    def verdict(self) -> Verdict:
        try:
            return self._examine()
        except _CapReached as cap:
            kind = f"{cap} in {self._stage}"
            detail = traceback.format_exc(limit=-12)
        except (Exception, SystemExit) as error:
            kind = f"{type(error).__name__} in {_origin(error)}"
            detail = traceback.format_exc(limit=-12)
        return Verdict(self._stage != "check", kind, detail)

    def _examine(self) -> Verdict:
        sample = self._case.sample
        deck = sample.deck
        detect_language(deck.cards)
        checked = fanfold.check(deck, language=sample.language)
        for diagnostic in checked.diagnostics:
            fanfold.format_diagnostic(diagnostic)
        program = (
            checked.ok
            and compile_deck(deck, sample.language, None, self._case.arithmetic)[1].program
        )
        if not program:
            return Verdict()
        if complaints := verify(program):
            rule = re.sub(r"^label \S+", "a label", complaints[0].rpartition(": ")[2])
            rule = re.sub(r"^constant \S+", "a constant", rule)
            return Verdict(True, f"IR verifier: {rule}", "\n".join(complaints))
        interpreted, transpiled = self._run("interp"), self._run("auto")
        # A program that reads the clock does not even agree with itself.
        if interpreted != transpiled and interpreted == self._run("interp"):
            return _disagreement(interpreted, transpiled)
        if self._case.strict:
            self._run("interp", strict=True)
        return Verdict(True)

    def _run(self, engine: Engine, *, strict: bool = False) -> fanfold.RunResult:
        self._stage = "run --strict" if strict else f"run --engine {engine}"
        sample = self._case.sample
        return fanfold.run(
            sample.deck,
            language=sample.language,
            engine=engine,
            arithmetic=self._case.arithmetic,
            input="".join(line + "\n" for line in sample.data),
            files=tempfile.mkdtemp(dir=self._folder),
            max_steps=self._steps,
            strict=strict,
        )


def _origin(error: BaseException) -> str:
    """The project's innermost function in a traceback; for runaway recursion, its commonest."""
    frames = [
        f"{Path(frame.filename).relative_to(_ROOT)}, {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
        if Path(frame.filename).is_relative_to(_ROOT) and "site-packages" not in frame.filename
    ]
    return max(frames, key=frames.count) if isinstance(error, RecursionError) else frames[-1]


def _disagreement(interpreted: fanfold.RunResult, transpiled: fanfold.RunResult) -> Verdict:
    parts = ("status", "output", "diagnostics", "passages")
    part = next(each for each in parts if getattr(interpreted, each) != getattr(transpiled, each))
    accounts = (
        f"{engine}: {result.status.name}\n{result.output[-600:]}"
        + "\n".join(map(fanfold.format_diagnostic, result.diagnostics[-2:]))
        for engine, result in (("interp", interpreted), ("auto", transpiled))
    )
    return Verdict(True, f"interp and auto disagree in their {part}", "\n".join(accounts))
