"""The Python that a site's worker needs, as one archive: fanfold, and three libraries."""

import importlib.metadata
import io
import zipfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from fanfold.installation import ROOT

_PACKAGES = ("fanfold", "interp", "ir", "languages", "originals", "runtime", "transpile")
_LIBRARIES = ("lark", "jinja2", "markupsafe")
_NEEDLESS = (".c", ".css", ".js", ".npz", ".pyd", ".pyi", ".so")
# Without its tiers the `auto` engine stays in Python, as it does wherever LLVM is lacking.
_LEFT_OUT = (
    "fanfold/classroom/site/",
    "fanfold/cli/",
    "fanfold/mending/",
    "lark/tools/",
    "transpile/direct/",
    "transpile/native/",
    "transpile/tiers.py",
)


def bundle() -> bytes:
    """The same sources give the same bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, path in sorted(_sources()):
            archive.writestr(zipfile.ZipInfo(name), path.read_bytes(), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _sources() -> Iterator[tuple[str, Path]]:
    folders = [ROOT / name for name in _PACKAGES]
    for folder in (*folders, *map(_home, _LIBRARIES)):
        for path in folder.rglob("*"):
            name = path.relative_to(folder.parent).as_posix()
            needless = name.startswith(_LEFT_OUT) or "/__pycache__/" in name or "/." in name
            if path.is_file() and not needless and path.suffix not in _NEEDLESS:
                yield name, path


def _home(library: str) -> Path:
    spec = find_spec(library)
    assert spec and spec.origin
    return Path(spec.origin).parent


def notices() -> str:
    """The libraries' licences ask that a copy carry them."""
    parts = [
        "This site holds other people's work.\n\n"
        "The folder pyodide is Pyodide, unchanged but for the names of two files. It is under the\n"
        "Mozilla Public License 2.0, and its source is published by the Pyodide project. It holds\n"
        "CPython, which is under the Python Software Foundation License.\n"
    ]
    for library in map(importlib.metadata.distribution, _LIBRARIES):
        licences = (each for each in library.files or () if each.name.startswith("LICENSE"))
        text = "\n".join(each.read_text("utf-8") for each in licences)
        parts.append(f"fanfold.zip holds {library.name} {library.version}:\n\n{text}")
    return "\n\n".join(parts)
