"""Runs a plain routine in CPython, and in machine code once it has shown itself to be long.

A routine cannot be left in the middle, so the compiled one starts again from the beginning. Until
it has caught up, each call of the host gets the answer that it got before, and nothing is printed
or read twice.
"""

import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any, Protocol

from runtime.faults import Fault, Finished
from runtime.job import STEPS_BETWEEN_FLUSHES, Job
from runtime.primitives import condition_handler
from transpile.hosted.storage import Known, Storage

# About half of what a small program takes to compile, and what it takes to load from the cache.
SECONDS_BEFORE_COMPILING, SECONDS_BEFORE_LOADING = 3.0, 0.3
_SECONDS_BEFORE_ASKING_AGAIN = 0.001
_DEEPEST = 100_000
TOO_DEEP = "routines call one another too deeply"


class Compilable(Protocol):
    @property
    def is_cached(self) -> bool: ...

    def in_python(self) -> None: ...

    def compiled(self) -> Callable[[], None] | None:
        """None, after a warning, if numba cannot take it."""


class _Hot(BaseException):
    """Not an `Exception`, so that nothing between the timer and the runner takes it."""


class Runner(Known):
    def __init__(self, storage: Storage) -> None:
        super().__init__(storage)
        self.card_at: Callable[[int], int] = lambda line: 0
        self.native_line: Callable[[], int] | None = None
        """Set while machine code runs."""
        self.scope: dict[str, Any] = {}
        """The globals of the program's module."""
        self._answers: deque[tuple[Any, list[Callable[[], None]]]] = deque()
        self._recording = self._in_host = False

    def run(self, job: Job, entry: Compilable, engine: str, extent: int | None = None) -> float:
        """Gives the processor time spent in CPython. `extent` is how much storage is in use."""
        self._job, self._condition = job, condition_handler.get()
        self.storage.call_host = self._call_host
        job.steps_between_polls = STEPS_BETWEEN_FLUSHES
        token = condition_handler.set(self._signalled)
        depth, start = sys.getrecursionlimit(), time.process_time()
        sys.setrecursionlimit(max(depth, _DEEPEST))
        try:
            native = entry.compiled() if engine == "numba" else None
            if native is None:
                native = self._in_python(entry, engine == "auto", extent)
            if native:
                native()
            return time.process_time() - start
        except (Finished, MemoryError, OSError):
            raise
        except (Exception, KeyboardInterrupt) as error:
            located = self._located(error)
            if located is error:
                raise
            raise located from error
        finally:
            self.native_line = None
            self._answers.clear()
            sys.setrecursionlimit(depth)
            condition_handler.reset(token)

    def _in_python(
        self, entry: Compilable, may_compile: bool, extent: int | None
    ) -> Callable[[], None] | None:
        """Gives the machine code, if that is to take over."""
        can_time = (
            hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
        )
        if not (may_compile and can_time):
            entry.in_python()
            return None
        contents = self.storage.memory.storage
        at_start = contents[:extent]
        try:
            with self._timed(entry):
                entry.in_python()
        except _Hot:
            contents[: len(at_start)] = at_start
            return entry.compiled()
        return None

    @contextmanager
    def _timed(self, entry: Compilable) -> Iterator[None]:
        def time_is_up(*_: object) -> None:
            if self._in_host:
                signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_BEFORE_ASKING_AGAIN)
            elif entry.compiled():
                raise _Hot
            else:
                self._recording = False
                self._answers.clear()

        seconds = SECONDS_BEFORE_LOADING if entry.is_cached else SECONDS_BEFORE_COMPILING
        before = signal.signal(signal.SIGVTALRM, time_is_up)
        self._recording = True
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            signal.signal(signal.SIGVTALRM, before)
            self._recording = False

    def _call_host(self, method: Callable[..., Any], arguments: Sequence[Any]) -> Any:
        if self._in_host:
            return method(*arguments)
        if self._answers and not self._recording:
            answer, stores = self._answers.popleft()
            for store in stores:
                store()
            return answer
        self._in_host, memory = True, self.storage.memory
        memory.journal = [] if self._recording else None
        try:
            self._job.at(self.card_at(self._line(sys._getframe())))
            answer = method(*arguments)
            if memory.journal is not None:
                self._answers.append((answer, memory.journal))
            return answer
        finally:
            self._in_host, memory.journal = False, None

    def _signalled(self, code: int, operand: int) -> None:
        self._call_host(self.condition, (code, operand))

    def condition(self, code: int, operand: int) -> None:
        self._condition(code, operand)

    def look_up(self) -> None:
        """Busy machine code calls this now and then, so that output streams and Ctrl-C is seen."""
        self._job.refuel(0, self.card_at(self._line(None)))

    def _line(self, frame: FrameType | None) -> int:
        if self.native_line:
            return self.native_line()
        while frame and frame.f_globals is not self.scope:
            frame = frame.f_back
        return frame.f_lineno if frame else 0

    def _located(self, error: BaseException) -> BaseException:
        frames = traceback.walk_tb(error.__traceback__)
        lines = [line for frame, line in frames if frame.f_globals is self.scope]
        line = self.native_line() if self.native_line else lines[-1] if lines else 0
        self._job.at(self.card_at(line))
        if isinstance(error, RecursionError):
            return Fault(TOO_DEEP)
        if type(error) is ValueError and self.card_at(line):
            return Fault(str(error))
        if isinstance(error, Fault) and line and not self.card_at(line):
            error.message += f" (in line {line} of the Python)"
        return error
