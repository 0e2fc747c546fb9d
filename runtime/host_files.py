"""Replacing a host file whole or not at all."""

import errno
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from runtime.faults import Fault


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft that takes the file's place, and its permissions, if the block ends well."""
    target = Path(os.path.realpath(path))
    old = path.stat() if path.exists() or target.is_symlink() else None
    if old and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if old and not (target.is_file() and os.access(target.parent, os.W_OK)):
        # A device, a pipe or a file in a locked folder cannot be replaced by renaming.
        with path.open("wb") as file:
            yield file
        return
    draft = target.with_name(f".fanfold-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            if old:
                with suppress(OSError, AttributeError):  # Not every host keeps these.
                    draft.chmod(old.st_mode & 0o777)
                    os.chown(draft, old.st_uid, old.st_gid)
            yield file
        try:
            draft.replace(target)
        except OSError as error:
            # Nor can a file that is mounted by itself, or another user's in a shared folder.
            if error.errno not in (errno.EBUSY, errno.EPERM):
                raise
            target.write_bytes(draft.read_bytes())
    finally:
        draft.unlink(missing_ok=True)


def save(path: Path, parts: Iterable[bytes]) -> None:
    try:
        with replacing(path) as file:
            file.writelines(parts)
    except OSError as error:
        raise Fault(f"cannot write {path}: {error.strerror}") from error


def close_each(closers: Iterable[Callable[[], None]]) -> None:
    """A file that cannot be saved does not cost the others. One fault names all that failed."""
    failures = []
    for close in closers:
        try:
            close()
        except Fault as fault:
            failures.append(fault.message)
    if failures:
        raise Fault("; ".join(failures))
