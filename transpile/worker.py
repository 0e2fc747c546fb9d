"""A second process that runs numba, so that the job outlives whatever befalls it."""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from transpile.native.request import Request

Order = Request | list[Callable[..., int]]
"""A region gives its `MachineCode`, and operations a list of their `OperationCode`."""
_Result = TypeVar("_Result")

# -P keeps the user's working folder off the path: a `runtime.py` there is not ours.
_COMMAND = ("-P", "-c", "from transpile.worker import serve; serve()")


class Worker(Generic[_Result]):
    """Takes one request at a time. If it fails, the job stays under CPython and loses nothing."""

    def __init__(self) -> None:
        self._thread: threading.Thread | None = None
        self._result: _Result | None = None
        self._process: subprocess.Popen[bytes] | None = None
        search = [str(Path(__file__).parent.parent), os.environ.get("PYTHONPATH", "")]
        path = os.pathsep.join(filter(None, search))
        with contextlib.suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, *_COMMAND],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.environ.get("FANFOLD_DEBUG") else subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            )

    def submit(self, request: Order) -> None:
        self._result = None
        thread = threading.Thread(target=self._exchange, args=[request], daemon=True)
        # Under a cap on memory or on processes there may be no room for a thread.
        with contextlib.suppress(RuntimeError):
            thread.start()
            self._thread = thread

    def done(self) -> bool:
        return not (self._thread and self._thread.is_alive())

    def result(self) -> _Result | None:
        """Waits for it."""
        if self._thread:
            self._thread.join()
        return self._result

    def close(self) -> None:
        if self._process:
            self._process.kill()
            if self._thread:
                self._thread.join()
            with contextlib.suppress(OSError), self._process:
                pass

    def _exchange(self, request: Order) -> None:
        if self._process and self._process.stdin and self._process.stdout:
            with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
                pickle.dump(request, self._process.stdin)
                self._process.stdin.flush()
                self._result = pickle.load(self._process.stdout)


def serve() -> None:
    # Numba would take a quarter of a second to load SciPy's linear algebra, for nothing.
    sys.modules["scipy"] = None  # type: ignore[assignment]
    gc.disable()
    from transpile.native.compiler import compile_operation, compile_region

    gc.freeze()
    gc.enable()
    with contextlib.suppress(EOFError):
        while True:
            order: Order = pickle.load(sys.stdin.buffer)
            if isinstance(order, Request):
                pickle.dump(compile_region(order), sys.stdout.buffer)
            else:
                pickle.dump([*map(compile_operation, order)], sys.stdout.buffer)
            sys.stdout.flush()
