"""Watches over each job's process, and keeps what the page is to show of it."""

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
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from fanfold.classroom.exhibit.pages import fragment
from fanfold.classroom.exhibit.paper import Paper
from fanfold.classroom.workbench.orders import Command, Event, Limits, Order, State
from fanfold.results import UsageError
from ir.diagnostics import Diagnostic
from transpile.cache import cache_folder

MOST_JOBS = 8
"""Starting one more ends the oldest, which a closed page may have left waiting."""
# -P keeps the scratch folder off the path: a program can write files there.
_COMMAND = ("-P", "-c", "from fanfold.classroom.workbench.runner import main; main()")
_TICK = 0.05
_SECONDS_TO_WIND_UP = 2
_SECONDS_UNATTENDED = 1800
_ACTIONS: dict[State, tuple[str, ...]] = {"paused": ("step", "continue"), "asking": ("answer",)}


class JobProcess:
    """One thread reads the process's events, and another keeps its time and clears up after it."""

    def __init__(self, order: Order, limits: Limits) -> None:
        self._limits = limits
        self._changed = threading.Condition()
        self._paper = Paper()
        self._output: list[str] = []
        self._parts: dict[str, Any] = {"diagnostics": (), "paper": self._paper}
        self._versions = dict.fromkeys(self._parts, 1)
        self._version = 1
        self._set("state", {"name": "running"})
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
        state: State = self._parts["state"]["name"]
        return state

    @property
    def output(self) -> str:
        """All of it so far, where the paper keeps only the first and last sheets."""
        with self._changed:
            return "".join(self._output)

    def command(self, command: Command) -> None:
        """One that does not suit the job's state came too late, and is dropped."""
        with self._changed:
            if command.action == "stop":
                self.stop("Stopped.")
            elif command.action == "breakpoints":
                self._send(command)
            elif command.action in _ACTIONS.get(self.state, ()):
                self._set("state", {"name": "running"})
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

    def view(self, since: int, opened: Collection[str], patience: float) -> dict[str, Any]:
        """The parts that are newer than `since`. `opened` names the arrays to show in full."""
        with self._changed:
            self._changed.wait_for(lambda: self._version > since or self.state == "ended", patience)
            view: dict[str, Any] = {"version": self._version, "html": {}}
            for name, part in self._parts.items():
                if name in ("state", "deck"):
                    view[name] = part
                elif self._versions[name] > since and name != "outcome":
                    extra = (opened,) if name == "variables" else ()
                    view["html"][name] = fragment("parts.html", name, part, *extra)
            return view

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError, ValueError):
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _set(self, name: str, part: object) -> None:
        with self._changed:
            self._version += 1
            self._parts[name], self._versions[name] = part, self._version
            self._changed.notify_all()

    def _read(self) -> None:
        assert self._process.stdout
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                event = pickle.load(self._process.stdout)
                with self._changed:
                    self._set(*self._applied(event))

    def _applied(self, event: Event) -> Event:
        match event:
            case "output", (text, card):
                self._paper.write(text, card)
                self._output.append(text)
            case "echo", text:
                self._paper.echo(text)
            case "marks", marks:
                self._paper.marks = marks
            case "diagnostics", found:
                return Event("diagnostics", (*self._parts["diagnostics"], *map(self._told, found)))
            case _:
                return event
        return Event("paper", self._paper)

    def _told(self, diagnostic: Diagnostic) -> Diagnostic:
        if self._stopping and diagnostic.message == "interrupted":
            return replace(diagnostic, severity="note", message="the job was stopped here")
        return diagnostic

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
            outcome = self._stopping[0] if self._stopping else self._parts.get("outcome")
            self._set("state", {"name": "ended", "outcome": outcome or unexplained})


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
                # One that has ended goes before one that someone may be stepping through.
                oldest = min(self._jobs, key=lambda key: self._jobs[key].state != "ended")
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
