"""The compile cache: a file for each piece of machine code, named by all that went into it.

Entries appear by renaming and carry a checksum, so concurrent and killed runs need no locks. The
cache is disposable: whatever goes wrong with it counts as a miss.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

import platformdirs

_SUFFIX, _DRAFT_SUFFIX = ".region", ".region-draft"
_USUAL_MEGABYTES = 128
_CHECKSUM_SIZE = hashlib.sha256().digest_size


class CacheInfo(NamedTuple):
    folder: Path
    entries: int
    size: int
    """In bytes."""


class _Entry(NamedTuple):
    used: float
    size: int
    path: Path


def cache_folder() -> Path:
    return Path(os.environ.get("FANFOLD_CACHE") or platformdirs.user_cache_dir("fanfold"))


def read_entry(key: str) -> bytes | None:
    path = cache_folder() / (key + _SUFFIX)
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    checksum, content = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
    return content if checksum == _checksum(key, content) else None


def write_entry(key: str, content: bytes) -> None:
    folder = cache_folder()
    with contextlib.suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor, draft = tempfile.mkstemp(_DRAFT_SUFFIX, dir=folder)
        try:
            with os.fdopen(descriptor, "wb") as stream:
                stream.write(_checksum(key, content) + content)
            Path(draft).replace(folder / (key + _SUFFIX))
        finally:
            Path(draft).unlink(missing_ok=True)


def cache_info() -> CacheInfo:
    """Where the compile cache is, and how much it holds."""
    entries = _entries(_SUFFIX)
    return CacheInfo(cache_folder(), len(entries), sum(entry.size for entry in entries))


def clear_cache() -> CacheInfo:
    """Empty the compile cache, and tell what it held. Other files in its folder stay."""
    before = cache_info()
    for entry in _entries(_SUFFIX, _DRAFT_SUFFIX):
        _remove(entry.path)
    return before


def trim_cache() -> None:
    """Remove the entries that have gone longest unused, until the rest are within the limit."""
    given = os.environ.get("FANFOLD_CACHE_MB", "")
    room = (int(given) if given.isdecimal() else _USUAL_MEGABYTES) << 20
    with contextlib.suppress(OSError):
        for entry in sorted(_entries(_SUFFIX, _DRAFT_SUFFIX), reverse=True):
            room -= entry.size
            if room < 0:
                _remove(entry.path)


def _entries(*suffixes: str) -> list[_Entry]:
    """The files with these suffixes, and the folder of each plain program."""
    folder, entries = cache_folder(), []
    files = [path for suffix in suffixes for path in folder.glob("*" + suffix) if path.is_file()]
    programs = [path for path in folder.glob("plain/*") if path.is_dir() and not path.is_symlink()]
    for path in (*files, *programs):
        with contextlib.suppress(FileNotFoundError):
            inside = [each.stat() for each in path.rglob("*") if each.is_file()]
            facts = inside or [path.stat()]
            used = max(each.st_mtime for each in facts)
            entries.append(_Entry(used, sum(each.st_size for each in facts), path))
    return entries


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()
