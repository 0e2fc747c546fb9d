"""Writing a file whole or not at all."""

import os
from collections.abc import Iterable
from pathlib import Path

from fanfold.jobs.deck import PathName
from fanfold.results import UsageError


class WriteError(Exception):
    """A file could be opened but not filled: the disk is full, say. Exit status 4."""


def refuse_to_overwrite(target: PathName, inputs: Iterable[PathName | None]) -> None:
    for source in filter(None, inputs):
        if Path(target).is_file() and Path(source).exists() and Path(target).samefile(source):
            raise UsageError(f"{target} is to be read, so it cannot take the output")


def write_whole(path: PathName, text: str) -> None:
    """Replace a file's content. If that fails, the file stays as it was."""
    target = Path(path)
    # A device or a pipe cannot be replaced by renaming, and holds no half-written file.
    in_place = target.exists() and not target.is_file()
    target = target if in_place else target.resolve()
    draft = target if in_place else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        stream = draft.open("w", encoding="utf-8", errors="replace", newline="")
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from error
    try:
        with stream:
            stream.write(text)
        if not in_place:
            draft.replace(target)
    except OSError as error:
        raise WriteError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if not in_place:
            draft.unlink(missing_ok=True)
