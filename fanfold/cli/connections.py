"""Connects a job to this process's streams and to the files that its command line names."""

import errno
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from fanfold.cli.console import show_diagnostic, tell
from fanfold.cli.streams import standard_output, winding_up_on_signals
from fanfold.jobs.deck import PathName, SourceFile, is_stream
from fanfold.jobs.execution import ROLES, cannot_write
from fanfold.jobs.files import WriteError, refuse_to_overwrite
from fanfold.results import RunResult, Status, UsageError
from ir.diagnostics import Diagnostic
from runtime.devices import TextSink
from runtime.faults import Fault
from runtime.host_files import replacing

_CLOSED_PIPE = cannot_write(OSError(errno.EPIPE, os.strerror(errno.EPIPE)))


class _Abandoned(Exception):  # noqa: N818 - not an error
    """Leaves a draft unused."""


class _DeviceFile:
    """The printer's or the punch's file. The old one stays until `keep` replaces it, whole."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._draft = ExitStack()
        self._failed = self.is_written = False
        try:
            self._file = self._draft.enter_context(replacing(Path(path)))
        except OSError as error:
            raise UsageError(self._complaint(error)) from error

    def write(self, text: str) -> None:
        self.is_written = True
        try:
            self._file.write(text.encode("utf-8", "replace"))
        except OSError as error:
            self._fail(error)

    def flush(self) -> None:
        try:
            self._file.flush()
        except OSError as error:
            self._fail(error)

    def keep(self) -> None:
        if not self._failed:
            try:
                self._draft.close()
            except OSError as error:
                raise WriteError(self._complaint(error)) from error

    def abandon(self) -> None:
        with suppress(_Abandoned, OSError), self._draft:
            raise _Abandoned

    def _fail(self, error: OSError) -> None:
        if not self._failed:
            self._failed = True
            raise Fault(self._complaint(error)) from error

    def _complaint(self, error: OSError) -> str:
        return f"cannot write {self._path}: {error.strerror}"


def run_connected(
    run: Callable[..., RunResult],
    sources: Sequence[SourceFile] = (),
    also_read: Sequence[PathName | None] = (),
    *,
    printer: str | None,
    punch: str | None,
    plotter: str | None,
    data: str | None,
    **choices: Any,
) -> RunResult:
    """Call `run` with the options of `options.devices` as keywords of `fanfold.run`."""
    bound = [each for each in choices["units"].values() if each not in ROLES]
    if plotter and any(each and Path(each) == Path(plotter) for each in (printer, punch)):
        raise UsageError("the drawing needs a file of its own")
    for path in bound:
        refuse_to_overwrite(path, sources)
    # A deck that came from a pipe has used it up.
    no_input = not sys.stdin or (any(map(is_stream, sources)) and not sys.stdin.isatty())
    inputs = (*sources, *bound, data, *also_read)
    with (
        winding_up_on_signals(),
        standard_output() as output,
        _device_files((printer, punch, plotter), inputs) as files,
    ):
        result = run(
            data=None if data == "-" else data,
            printer=files.get(printer),
            punch=files.get(punch),
            input="" if no_input else sys.stdin.buffer,
            output=output,
            on_diagnostic=_show,
            on_compile=_announce_compiling,
            **choices,
        )
        with ExitStack() as each_for_itself:
            for path, file in files.items():
                # One job of a stream may have run though another does not compile.
                has_run = result.status != Status.DOES_NOT_COMPILE or file.is_written
                if result.drawing if path == plotter else has_run:
                    each_for_itself.callback(file.keep)
            _draw(result, plotter, files.get(plotter) or output)
        return result


def _draw(result: RunResult, plotter: str | None, sink: TextSink) -> None:
    if result.drawing and plotter:
        try:
            sink.write(result.drawing)
        except Fault as fault:
            raise WriteError(fault.message) from fault
    elif result.drawing:
        _show(
            Diagnostic("note", "the plotter has drawn; --plotter FILE.svg would keep the drawing")
        )
    elif plotter and result.status != Status.DOES_NOT_COMPILE:
        _show(Diagnostic("note", f"the plotter has drawn nothing, so {plotter} is not written"))


@contextmanager
def _device_files(
    paths: Sequence[str | None], inputs: Sequence[SourceFile | None]
) -> Iterator[dict[str | None, _DeviceFile]]:
    """By path. Two devices that name one file share it."""
    opened: dict[str, _DeviceFile] = {}
    named = [path for path in paths if path is not None and path != "-"]
    with ExitStack() as drafts:
        for path in named:
            refuse_to_overwrite(path, inputs)
            if os.path.realpath(path) not in opened:
                file = opened[os.path.realpath(path)] = _DeviceFile(path)
                drafts.callback(file.abandon)
        yield {path: opened[os.path.realpath(path)] for path in named}


def _show(diagnostic: Diagnostic) -> None:
    """Whoever closed the pipe, as `head` does, has all that they wanted."""
    if diagnostic.message != _CLOSED_PIPE:
        show_diagnostic(diagnostic)


def _announce_compiling(region: str) -> None:
    if sys.stderr.isatty():
        tell(f"fanfold: compiling {region}")
