"""Keeps a running job's output whole when messages share its file, or the process is ended."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import TextIO, cast

from runtime.devices import TextSink

_SECONDS_TO_WIND_UP = 2
_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]


class _Paper:
    """Standard output, which holds back the end of its last line in case of an overprint."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.flush = stream.flush
        self._line_open = self._line_ended_early = False

    def write(self, text: str) -> None:
        if self._line_ended_early and text:
            text = text[1:] if text[0] in "\r\n" else text
            self._line_ended_early = False
        if text:
            self._line_open = text[-1] != "\n"
            self._stream.write(text)

    def write_message(self, text: str) -> None:
        if self._line_open:
            self._line_open, self._line_ended_early = False, True
            text = "\n" + text
        self._stream.write(text)
        self._stream.flush()


class _Messages:
    def __init__(self, paper: _Paper) -> None:
        self.write, self.flush = paper.write_message, paper.flush

    def isatty(self) -> bool:
        return False


def _same_file(one: TextIO, other: TextIO) -> bool:
    try:
        first, second = os.fstat(one.fileno()), os.fstat(other.fileno())
    except OSError:
        return False
    # Windows gives every pipe the number 0.
    return bool(first.st_ino) and os.path.samestat(first, second)


@contextmanager
def standard_output() -> Iterator[TextSink]:
    """After `2>&1`, messages take their place among the printed lines, on lines of their own."""
    if sys.stdout.isatty() or not _same_file(sys.stdout, sys.stderr):
        yield sys.stdout
        return
    paper = _Paper(sys.stdout)
    with redirect_stderr(cast(TextIO, _Messages(paper))):
        yield paper


@contextmanager
def winding_up_on_signals() -> Iterator[None]:
    """SIGTERM and SIGHUP stop the job as Ctrl-C does. The process then ends by that signal."""
    received: list[int] = []

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        # A closing terminal sends several, and a later one must not cut the winding up short.
        if len(received) == 1:
            # Writing the last of the output would wait for ever on a pipe that nobody reads.
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            threading.Timer(_SECONDS_TO_WIND_UP, os.kill, [os.getpid(), signal.SIGTERM]).start()
            raise KeyboardInterrupt

    # One that is ignored, as under nohup, stays so.
    heeded = [number for number in _ENDING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL]
    for number in heeded:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in heeded:
            signal.signal(number, signal.SIG_DFL)
        if received:
            with suppress(OSError):
                sys.stdout.flush()
            signal.raise_signal(received[0])
