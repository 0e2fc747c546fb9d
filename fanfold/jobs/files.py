"""Writing a file whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from fanfold.jobs.deck import PathName, SourceFile
from fanfold.results import UsageError
from runtime.host_files import replacing


class WriteError(Exception):
    """A file could be opened but not filled: the disk is full, say. Exit status 4."""


def refuse_to_overwrite(target: PathName, inputs: Iterable[SourceFile | None]) -> None:
    for source in filter(None, inputs) if Path(target).is_file() else ():
        # What does not exist, or is a stream with no file behind it, cannot be overwritten.
        with suppress(OSError):
            read = (
                Path(source).stat()
                if isinstance(source, str | os.PathLike)
                else os.fstat(source.fileno())
            )
            if os.path.samestat(read, Path(target).stat()):
                raise UsageError(f"{target} is to be read, so it cannot take the output")


def write_whole(path: PathName, content: str | bytes) -> None:
    """Replace a file's content. If that fails, the file stays as it was."""
    failure: type[Exception] = UsageError
    try:
        with replacing(Path(path)) as file:
            failure = WriteError
            file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
    except OSError as error:
        raise failure(f"cannot write {path}: {error.strerror}") from error
