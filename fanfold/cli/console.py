"""The one place where messages reach standard error and results become exit statuses."""

import contextlib
import gc
import io
import os
import sys
from pathlib import Path
from typing import NoReturn, TextIO

import click

from fanfold.installation import NameClashError, explaining_name_clashes
from fanfold.jobs.files import WriteError
from fanfold.jobs.messages import format_diagnostic, printable
from fanfold.results import Status, UsageError
from ir.diagnostics import Diagnostic, SourceError


def show_diagnostic(diagnostic: Diagnostic) -> None:
    tell(format_diagnostic(diagnostic))


def tell(message: str) -> None:
    """If standard error cannot take the message, the exit status still tells the outcome."""
    # What the program has printed comes first, where both streams share a terminal.
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    with contextlib.suppress(OSError):
        sys.stderr.write(message + "\n")


def run_command(command: click.Command, name: str | None = None) -> NoReturn:
    """Run a command, which returns its `Status` or None, and exit. Nothing gives a traceback."""
    if sys.stderr is None:
        sys.stderr = Path(os.devnull).open("w", errors="replace")  # noqa: SIM115
    if sys.stdout is None:
        sys.stdout = Path(os.devnull).open("w")  # noqa: SIM115
        sys.exit(_fail("cannot write the output: standard output is closed", Status.FAULT))
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Jobs flush by themselves, so PYTHONUNBUFFERED need not cost a system call for each line.
        sys.stdout.reconfigure(errors="replace", write_through=False)
    # At the default, searching a large deck's trees for cycles takes half the time to compile it.
    gc.set_threshold(100_000)
    # Numba brings in OpenBLAS, whose idle threads each claim memory, and which exits if refused.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = status_of(command, name or sys.argv[0], sys.argv[1:])
    error = _last_flush(sys.stdout)
    if isinstance(error, BrokenPipeError):
        status = Status.FAULT
    elif error and status != Status.FAULT:
        status = _fail(f"cannot write the output: {error.strerror}", Status.FAULT)
    _last_flush(sys.stderr)
    sys.exit(int(status))


def _last_flush(stream: TextIO) -> OSError | None:
    try:
        stream.flush()
    except OSError as error:
        # Python would try again as it exits, complain, and change the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return error
    return None


def status_of(command: click.Command, name: str, arguments: list[str]) -> int:
    try:
        with explaining_name_clashes(), command.make_context(name, arguments) as context:
            return int(command.invoke(context) or Status.DONE)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        with contextlib.suppress(OSError):
            error.show()
        return Status.WRONG_USAGE
    except (UsageError, NameClashError) as error:
        return _fail(str(error), Status.WRONG_USAGE)
    except SourceError as error:
        show_diagnostic(error.diagnostic)
        return Status.WRONG_USAGE
    except WriteError as error:
        return _fail(str(error), Status.FAULT)
    except BrokenPipeError:
        return Status.FAULT
    except OSError as error:
        return _fail(
            f"{error.filename or 'cannot write the output'}: {error.strerror}", Status.FAULT
        )
    except KeyboardInterrupt:
        return _fail("interrupted", Status.INTERRUPTED)
    except MemoryError:
        return _fail("the host has run out of memory", Status.FAULT)
    except Exception as error:
        if os.environ.get("FANFOLD_DEBUG"):
            raise
        advice = "this is a fault in fanfold; set FANFOLD_DEBUG=1 to see where"
        return _fail(f"{type(error).__name__}: {error} ({advice})", Status.FAULT)


def _fail(message: str, status: Status) -> Status:
    tell(f"fanfold: error: {printable(message)}")
    return status
