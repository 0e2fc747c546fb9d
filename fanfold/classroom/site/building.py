"""`site`: the typed counterpart of the command."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from fanfold.classroom.exhibit.pages import static
from fanfold.classroom.site.bundle import bundle, notices
from fanfold.classroom.site.pyodide import pyodide_files
from fanfold.classroom.workbench.examples import examples, own_examples
from fanfold.classroom.workbench.front import front_page
from fanfold.history.restoring import find_documents
from fanfold.jobs.deck import PathName
from fanfold.jobs.files import write_whole
from fanfold.results import UsageError

_OUR_PAGE = b'<meta name="generator" content="fanfold '


@dataclass(frozen=True)
class SiteResult:
    folder: Path
    size: int
    """In bytes."""
    exercises: tuple[str, ...]
    """The names of the files that have a printout beside them."""
    originals: tuple[str, ...]
    """The entries whose original listings it holds."""


def site(
    *files: PathName,
    output: PathName,
    pyodide: PathName | None = None,
    documents: PathName | None = None,
) -> SiteResult:
    """Write the workbench into the folder `output`, as files for any web server.

    `files` come first among the examples, and one with a printout beside it is an exercise.
    `pyodide` is the folder of the npm package, which is otherwise fetched. Original listings are
    put in only from `documents`, and never from a folder that is remembered.
    """
    folder = Path(output)
    _refuse_folder(folder)
    shelf = None if documents is None else find_documents(documents)
    if shelf and not shelf.scans:
        raise UsageError("; ".join(shelf.problems.values()))
    offered = [*own_examples(files), *examples(shelf)]
    contents = {f"pyodide/{name}": each for name, each in pyodide_files(pyodide).items()}
    contents |= {"fanfold.zip": bundle(), "worker.js": static("worker.js").encode()}
    # The query keeps a browser from joining a new page to the files that it has kept of an old one.
    edition = hashlib.sha256(b"".join(contents.values())).hexdigest()[:12]
    contents["NOTICE.txt"] = notices().encode()
    contents["index.html"] = front_page(offered, f"worker.js?{edition}").html.encode()
    try:
        (folder / "pyodide").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"cannot write {folder}: {error.strerror}") from error
    for name, content in contents.items():
        write_whole(folder / name, content)
    return SiteResult(
        folder,
        sum(map(len, contents.values())),
        tuple(each.name for each in offered if each.printout),
        tuple(each.entry for each in offered if each.entry and each.original),
    )


def _refuse_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"cannot write {folder}: it is not a folder")
    page = folder / "index.html"
    if page.is_file() and _OUR_PAGE not in page.read_bytes():
        raise UsageError(f"{page} is not fanfold's, and would be lost; name another folder")
