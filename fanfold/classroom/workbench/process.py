"""A job's own process. It takes an order and commands on standard input, and answers in events."""

import contextlib
import math
import os
import pickle
import queue
import resource
import shutil
import signal
import sys
import threading
from pathlib import Path

from fanfold.classroom.workbench.orders import Command, Event, Limits
from fanfold.classroom.workbench.runner import Runner

_LARGEST_FILE = 64 << 20
# The server ends a job on time. The kernel's limit is for a server that has itself been stopped.
_SPARE_SECONDS = 10


class _Pipes:
    def __init__(self) -> None:
        self.commands: queue.SimpleQueue[Command] = queue.SimpleQueue()

    def send(self, event: Event) -> None:
        sys.stdout.buffer.write(pickle.dumps(event))
        sys.stdout.buffer.flush()

    def next_command(self) -> Command:
        return self.commands.get()

    def look_up(self) -> None:
        """A thread listens all the while."""


def _confine(limits: Limits) -> None:
    for kind, most in (
        (resource.RLIMIT_AS, limits.memory << 20),
        (resource.RLIMIT_CPU, math.ceil(limits.seconds) + _SPARE_SECONDS),
        (resource.RLIMIT_FSIZE, _LARGEST_FILE),
        (resource.RLIMIT_CORE, 0),
    ):
        # The host may have set a lower limit already, and macOS has none on address space.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


def _listen(pipes: _Pipes, runner: Runner, scratch: Path) -> None:
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            command = pickle.load(sys.stdin.buffer)
            if command.action == "breakpoints":
                runner.set_breakpoints(command.breakpoints)
            else:
                pipes.commands.put(command)
    _vanish(scratch)


def _vanish(scratch: Path) -> None:
    """The server has gone, and cannot clear up after this job."""
    shutil.rmtree(scratch, ignore_errors=True)
    os.killpg(os.getpid(), signal.SIGKILL)


def main() -> None:
    # A server that was started in the background hands down an ignored interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    order, limits, scratch = pickle.load(sys.stdin.buffer)
    pipes = _Pipes()
    runner = Runner(order, limits, pipes, scratch)
    threading.Thread(target=_listen, args=(pipes, runner, scratch), daemon=True).start()
    _confine(limits)
    try:
        pipes.send(Event("outcome", runner.outcome()))
    except BrokenPipeError:
        _vanish(scratch)
    # The listening thread holds standard input, for which an orderly exit would wait.
    os._exit(0)
