"""Reads page images as text. The imaging libraries are loaded only when there is one to read."""

import os
import shutil
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from fanfold.jobs.compiling import Compiler
from fanfold.jobs.deck import PathName
from fanfold.results import UsageError
from fanfold.scanning.margins import set_margins
from fanfold.scanning.rereading import LayOut, language_of, reread
from fanfold.scanning.scan import Progress, Scan
from fanfold.scanning.transcript import Page, scanned_lines
from languages import LANGUAGES, LanguageName
from languages.reading.decoding import foreign_format

_LIBRARIES = ("PIL", "pypdfium2", "scipy")


def is_scan(path: PathName) -> bool:
    """Whether the file begins as a PNG, JPEG, TIFF or PDF does. A pipe is left unread."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            return foreign_format(file.read(8)) in ("a picture", "a PDF document")
    except OSError:
        return False


def read_printout(paths: Sequence[PathName], *, on_page: Progress | None = None) -> Scan:
    """Read pages by their glyphs alone. Raises `UsageError` if they cannot be read."""
    pages, notes = _read_pages(paths, on_page)
    set_margins(pages, None)
    return Scan(scanned_lines(pages), (), notes)


def read_listing(
    paths: Sequence[PathName],
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    lay_out: LayOut | None = None,
    on_page: Progress | None = None,
) -> Scan:
    """Read pages of a program: find column 1, and let `check` settle doubtful glyphs.

    `lay_out` turns the lines into as many cards, for `check` alone to see.
    """
    stated = Compiler.named(language, dialect).language
    pages, notes = _read_pages(paths, on_page)
    set_margins(pages, None)
    language = stated or language_of(pages, lay_out)
    if language is None:
        return Scan(scanned_lines(pages), (), notes)
    set_margins(pages, LANGUAGES[language].card_form)
    rereadings = reread(pages, language, dialect, lay_out)
    return Scan(scanned_lines(pages), rereadings, notes)


def _read_pages(
    paths: Sequence[PathName], on_page: Progress | None
) -> tuple[list[Page], tuple[str, ...]]:
    _require_tools()
    from fanfold.scanning import pictures
    from fanfold.scanning.page import read_page

    files = [os.fspath(path) for path in paths]
    counts = [pictures.count_pages(file) for file in files]
    if sum(counts) > pictures.MOST_PAGES:
        raise UsageError(
            f"{', '.join(files[:3])}{' and the rest' * (len(files) > 3)}: more than"
            f" {pictures.MOST_PAGES} pages cannot be read at once; give only the program's pages"
        )
    wanted = [(file, n) for file, count in zip(files, counts, strict=True) for n in range(count)]
    pages, notes = [], []
    for done, (file, index) in enumerate(wanted):
        if on_page:
            on_page(file, done + 1, len(wanted))
        if rows := read_page(pictures.load_page(file, index)):
            pages.append(Page(file, index + 1, rows))
        else:
            notes.append(f"{file}: page {index + 1} has no legible fixed-pitch print; left out")
    if not pages:
        raise UsageError(
            f"no legible fixed-pitch print was found in {', '.join(files) or 'no files'}; a page"
            " should be flat, in focus, and of 150 dpi or more"
        )
    return pages, tuple(notes)


def _require_tools() -> None:
    wanted = []
    if not all(map(find_spec, _LIBRARIES)):
        wanted.append("the imaging libraries (pip install 'fanfold[scan]')")
    if shutil.which("tesseract") is None:
        wanted.append(
            "tesseract on the PATH (apt install tesseract-ocr, brew install tesseract,"
            " or winget install UB-Mannheim.TesseractOCR)"
        )
    if wanted:
        raise UsageError(f"to read page images, install {' and '.join(wanted)}")
