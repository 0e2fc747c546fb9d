"""Watches over each job's process."""

import contextlib
import os
import pickle
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

from fanfold.classroom.workbench.orders import Command, Event, Limits, Order, State
from fanfold.classroom.workbench.views import STOPPED, JobView
from fanfold.results import UsageError
from transpile.cache import cache_folder

MOST_JOBS = 8
"""Starting one more ends the oldest, which a closed page may have left waiting."""
# -P keeps the scratch folder off the path: a program can write files there.
_COMMAND = ("-P", "-c", "from fanfold.classroom.workbench.process import main; main()")
_TICK = 0.05
_SECONDS_TO_WIND_UP = 2
_SECONDS_UNATTENDED = 1800


class JobProcess:
    """One thread reads the process's events, and another keeps its time and clears up after it."""

    def __init__(self, order: Order, limits: Limits) -> None:
        self._limits = limits
        self._changed = threading.Condition()
        self._view = JobView()
        self.is_check = order.mode == "check"
        self._stopping: tuple[str, float] | None = None
        """Why the job is being stopped, and since when."""
        self._scratch = Path(tempfile.mkdtemp(prefix="fanfold-job-"))
        try:
            self._process = _start(self._scratch)
        except OSError as error:
            self._scratch.rmdir()
            raise UsageError(f"cannot start a job: {error.strerror}") from error
        self._send((order, limits, self._scratch))
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._keeper = threading.Thread(target=self._keep, daemon=True)
        self._reader.start()
        self._keeper.start()

    @property
    def state(self) -> State:
        return self._view.state

    @property
    def output(self) -> str:
        """All of it so far, where the paper keeps only the first and last sheets."""
        with self._changed:
            return self._view.output

    def command(self, command: Command) -> None:
        """One that does not suit the job's state came too late, and is dropped."""
        with self._changed:
            if command.action == "stop":
                self.stop(STOPPED)
            elif command.action == "breakpoints":
                self._send(command)
            elif command.suits(self.state):
                self._apply(Event("state", {"name": "running"}))
                self._send(command)

    def stop(self, reason: str) -> None:
        """An interrupt lets the job say at which card it was. If that fails, it is killed."""
        with self._changed:
            if self._stopping is None and self._process.returncode is None:
                self._stopping = reason, time.monotonic()
                with contextlib.suppress(ProcessLookupError):
                    os.kill(self._process.pid, signal.SIGINT)

    def join(self) -> None:
        self._keeper.join()

    def view(self, since: int, patience: float) -> dict[str, Any]:
        """The parts that are newer than `since`."""
        with self._changed:
            view = self._view
            self._changed.wait_for(lambda: view.version > since or view.state == "ended", patience)
            return view.since(since)

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError, ValueError):
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _apply(self, event: Event) -> None:
        with self._changed:
            self._view.apply(event)
            self._changed.notify_all()

    def _read(self) -> None:
        assert self._process.stdout
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._apply(pickle.load(self._process.stdout))

    def _keep(self) -> None:
        running = waiting = 0.0
        while self._reader.is_alive():
            began, state = time.monotonic(), self.state
            self._reader.join(_TICK)
            spent = time.monotonic() - began
            running, waiting = (
                (running + spent, 0) if state == "running" else (running, waiting + spent)
            )
            if running > self._limits.seconds:
                self.stop(f"Stopped at the limit of {self._limits.seconds:g} seconds.")
            elif waiting > _SECONDS_UNATTENDED:
                self.stop("Stopped after waiting for half an hour.")
            if self._stopping and began - self._stopping[1] > _SECONDS_TO_WIND_UP:
                break
        self._clear_up()

    def _clear_up(self) -> None:
        # The group holds any compile worker. Its number is ours until the process is waited for.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._reader.join()
        with self._changed:
            with contextlib.suppress(OSError), self._process:
                pass
            self._process.wait()
            shutil.rmtree(self._scratch, ignore_errors=True)
            unexplained = "The job's process ended early; it may have run out of memory."
            outcome = self._stopping[0] if self._stopping else self._view.outcome
            self._apply(Event("state", {"name": "ended", "outcome": outcome or unexplained}))


def _start(scratch: Path) -> "subprocess.Popen[bytes]":
    search = [str(Path(__file__).parents[3]), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    settings = {
        "PYTHONPATH": os.pathsep.join(str(Path(each).resolve()) for each in search if each),
        "FANFOLD_CACHE": str(cache_folder().resolve()),
        "TMPDIR": str(scratch),
        # numpy would reserve address space for a thread on every core.
        "OPENBLAS_NUM_THREADS": "1",
    }
    return subprocess.Popen(
        [sys.executable, *_COMMAND],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if os.environ.get("FANFOLD_DEBUG") else subprocess.DEVNULL,
        cwd=scratch,
        env=os.environ | settings,
        start_new_session=True,
    )


def _worth(job: JobProcess) -> tuple[bool, bool]:
    """Someone may be stepping through a job that has not ended, or may save a run's printout."""
    return job.state != "ended", not job.is_check


class JobProcesses:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._lock = threading.Lock()
        self._jobs: dict[str, JobProcess] = {}
        self._closed = False

    def start(self, order: Order) -> str:
        """Gives the job's key, which cannot be guessed."""
        with self._lock:
            if self._closed:
                raise UsageError("the workbench is closing")
            if len(self._jobs) >= MOST_JOBS:
                oldest = min(self._jobs, key=lambda key: _worth(self._jobs[key]))
                self._jobs[oldest].stop("Stopped to make room for a newer job.")
                self._jobs.pop(oldest).join()
            key = secrets.token_urlsafe(16)
            self._jobs[key] = JobProcess(order, self._limits)
            return key

    def get(self, key: str) -> JobProcess | None:
        return self._jobs.get(key)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for job in self._jobs.values():
                job.stop("The workbench was closed.")
            for job in self._jobs.values():
                job.join()
