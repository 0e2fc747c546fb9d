"""`serve`: the typed counterpart of the command."""

import atexit
import importlib.util
import os
import socket
import threading
from typing import Self

from fanfold.classroom.workbench.examples import Example, examples, own_examples
from fanfold.classroom.workbench.jobs import JobProcesses
from fanfold.classroom.workbench.orders import Limits
from fanfold.history.restoring import find_documents
from fanfold.jobs.deck import PathName
from fanfold.results import UsageError

LOOPBACK = "127.0.0.1"
USUAL_PORT = 7040
LEAST_MEMORY = 128
_A_DAY = 86_400


class Workbench:
    """A running server. Leaving a `with` block closes it."""

    def __init__(self, listener: socket.socket, offered: list[Example], limits: Limits) -> None:
        from werkzeug.serving import WSGIRequestHandler, make_server

        from fanfold.classroom.workbench.routes import application

        class Quiet(WSGIRequestHandler):
            def log(self, type: str, message: str, *args: object) -> None:
                """A line for every poll would bury the address."""

        port = listener.getsockname()[1]
        self.url = f"http://{LOOPBACK}:{port}/"
        self._jobs = JobProcesses(limits)
        app = application(self._jobs, offered)
        self._server = make_server(
            LOOPBACK, port, app, threaded=True, request_handler=Quiet, fd=listener.fileno()
        )
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.1], daemon=True)
        self._thread.start()
        self._closed = threading.Event()
        atexit.register(self.close)

    def wait(self) -> None:
        """Block until another thread closes the workbench, or until an interrupt."""
        self._closed.wait()

    def close(self) -> None:
        """Stop listening, end every job, and remove their folders."""
        atexit.unregister(self.close)
        self._jobs.close()
        self._server.shutdown()
        self._thread.join()
        self._closed.set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<fanfold workbench at {self.url}>"


def serve(
    *files: PathName,
    port: int | None = None,
    documents: PathName | None = None,
    time_limit: float = Limits.seconds,
    memory_limit: int = Limits.memory,
    output_limit: int = Limits.output,
) -> Workbench:
    """Start the workbench on the loopback address, and return at once.

    `files` are offered ahead of the examples, and are never written to. The port is 7040, or any
    free one if that is taken. `documents` is as for `replay`. Each job may run for `time_limit`
    seconds, use `memory_limit` MiB and print `output_limit` characters.
    """
    if importlib.util.find_spec("flask") is None:
        raise UsageError(
            "the workbench needs Flask, which is optional: `pip install flask`, "
            "or install fanfold with its extra, as in `pip install '.[serve]'`"
        )
    if os.name != "posix":
        raise UsageError("the workbench limits its jobs by means that Windows lacks; use WSL")
    if not (0 < time_limit <= _A_DAY and output_limit > 0 and LEAST_MEMORY <= memory_limit < 2**30):
        raise UsageError(
            f"a job needs some time (a day at most), some output, and {LEAST_MEMORY} MiB or more"
        )
    offered = [*own_examples(files), *examples(find_documents(documents))]
    with _listener(port) as listener:
        return Workbench(listener, offered, Limits(time_limit, memory_limit, output_limit))


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except (OSError, OverflowError) as error:
        if port is None:
            return _listener(0)
        reason = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else error
        raise UsageError(f"cannot listen on port {port}: {reason}") from error
