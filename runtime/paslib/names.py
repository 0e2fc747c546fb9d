"""RT-11 file names, and the host files that they may stand for."""

import re
from pathlib import Path
from typing import NamedTuple

# Every disk is the one folder. Most switches only told RT-11 how to store a file.
_SPECIFICATION = re.compile(
    r"(?:(?P<device>[A-Z]{2,3}[0-7]?):)?(?P<file>.*?)"
    r"(?:\[(?P<length>[0-9]{1,5})\]|/SIZE:(?P<size>[0-9]{1,5})|/(?P<seek>SEEK)"
    r"|/(?:GO|SPAN|NFS|TEMP|BUFFERSIZE:[0-9]{1,5})){0,8}",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST_NAME = 1024


class NoFileError(Exception):
    """A name stands for no file that the program may use."""


class FileName(NamedTuple):
    device: str
    """In capitals, without its colon or unit number; empty if none was given."""
    file: str
    is_for_seeking: bool = False
    blocks: int = 0
    """The room that was asked for, if any."""


def parse_name(text: str, default_extension: str) -> FileName:
    specification = _SPECIFICATION.fullmatch(text.strip(" \0")[:_LONGEST_NAME])
    assert specification
    file = specification["file"]
    extension = default_extension.partition("/")[0].strip(" \0").lstrip(".")
    if file and extension and "." not in Path(file).name:
        file += "." + extension
    device = (specification["device"] or "").upper().rstrip("01234567")
    is_for_seeking = bool(specification["seek"]) or "/SEEK" in default_extension.upper()
    blocks = int(specification["size"] or specification["length"] or 0)
    return FileName(device, file, is_for_seeking, blocks)


def locate(folder: Path | None, file: str) -> Path:
    """The path of a file, which need not exist. One that does is found whatever its case."""
    if folder is None:
        raise NoFileError(f"this run may open no files, so it cannot open {file}")
    if not file or not file.isprintable():
        raise NoFileError(f"{file!r} is not a file name")
    try:
        root = folder.resolve()
        path = _inside(root, root / file, file)
        if not path.exists():
            path = _inside(root, _namesake(path), file)
        if path.exists() and not path.is_file():
            raise NoFileError(f"{file} is not an ordinary file")
    except OSError as error:
        raise NoFileError(f"{file}: {error.strerror}") from error
    except RuntimeError as error:
        raise NoFileError(f"{file} is a loop of symbolic links") from error
    return path


def _inside(root: Path, path: Path, file: str) -> Path:
    resolved = path.resolve()
    if root not in resolved.parents:
        raise NoFileError(f"{file} is outside the folder that the program may use (see --files)")
    return resolved


def _namesake(path: Path) -> Path:
    """RT-11 knows no lower case, and takes a name without an extension as one of `.DAT`."""
    existing = {each.name.upper(): each for each in sorted(path.parent.iterdir(), reverse=True)}
    name = path.name.upper()
    stem = name.removesuffix(".DAT")
    spellings = (name,) if "." in stem else (name, stem, stem + ".DAT")
    return next((existing[each] for each in spellings if each in existing), path)
