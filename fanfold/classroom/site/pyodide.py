"""Finds Pyodide, which is CPython for the browser. It is not part of fanfold."""

import shutil
import subprocess
import tarfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

from fanfold.jobs.deck import PathName
from fanfold.results import UsageError
from transpile.cache import cache_folder

VERSION = "314.0.8"
# By the name that each has in a site. Not every web server knows that .mjs is JavaScript.
_FILES = {
    "pyodide.js": "pyodide.mjs",
    "pyodide.asm.js": "pyodide.asm.mjs",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "python_stdlib.zip": "python_stdlib.zip",
    "pyodide-lock.json": "pyodide-lock.json",
}
_SECONDS_TO_FETCH = 600
_BY_HAND = f"unpack the npm package pyodide@{VERSION} and name its folder with --pyodide"


def pyodide_files(folder: PathName | None) -> dict[str, bytes]:
    """From the folder; else from the cache, into which npm fetches it once."""
    if folder is None:
        return _from_package()
    places = (Path(folder, inner) for inner in (".", "package", "pyodide", "node_modules/pyodide"))
    home = next((each for each in places if (each / "pyodide.mjs").is_file()), Path(folder))
    if lacking := [name for name in _FILES.values() if not (home / name).is_file()]:
        raise UsageError(f"{folder} has no {lacking[0]}; {_BY_HAND}")
    return {name: (home / source).read_bytes() for name, source in _FILES.items()}


def _from_package() -> dict[str, bytes]:
    package = cache_folder() / f"pyodide-{VERSION}.tgz"
    if not package.is_file():
        _fetch(package)
    try:
        with tarfile.open(package) as archive:
            return {name: _member(archive, source) for name, source in _FILES.items()}
    except (tarfile.TarError, KeyError, EOFError, OSError, zlib.error) as error:
        package.unlink(missing_ok=True)
        raise UsageError(f"{package} was damaged, and has been removed; try again") from error


def _member(archive: tarfile.TarFile, name: str) -> bytes:
    stream = archive.extractfile(f"package/{name}")
    return stream.read() if stream else b""


def _fetch(package: Path) -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise UsageError(f"a site needs Pyodide, and there is no npm to fetch it; {_BY_HAND}")
    command = [npm, "pack", f"pyodide@{VERSION}", "--prefer-offline", "--ignore-scripts"]
    try:
        package.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with TemporaryDirectory(dir=package.parent) as scratch:
            subprocess.run(
                command, cwd=scratch, capture_output=True, check=True, timeout=_SECONDS_TO_FETCH
            )
            Path(scratch, package.name).replace(package)
    except (subprocess.SubprocessError, OSError) as error:
        said = (getattr(error, "stderr", None) or b"").decode("utf-8", "replace").strip()
        reason = said.partition("\n")[0] or error
        raise UsageError(f"npm could not fetch Pyodide ({reason}); {_BY_HAND}") from error
