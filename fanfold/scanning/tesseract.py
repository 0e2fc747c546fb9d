"""Asks tesseract for a second opinion on the straightened rows. It knows words, and more faces."""

import io
import os
import subprocess
from collections.abc import Iterator

import numpy as np
from PIL import Image

from fanfold.results import UsageError
from fanfold.scanning.scan import CELL_WIDTH
from fanfold.scanning.shapes import GLYPHS, HEIGHT, RIM, Array

_SECONDS = 300
_ROW = HEIGHT + 8
_STRAIGHTENED = str.maketrans("‘’“”—–", "''\"\"--")


def opinions(strips: Array, inked: Array) -> Array:
    """For each cell, the index of the glyph that tesseract sees there, or -1.

    `inked` tells which cells hold a glyph. A word counts only if it has one letter for each.
    """
    seen = np.full(inked.shape, -1)
    rows = np.flatnonzero(inked.any(axis=1))
    shown = strips[rows, :, RIM:-RIM] * inked[rows].repeat(CELL_WIDTH, axis=1)[:, None]
    page = np.pad(shown, ((0, 0), (4, 4), (0, 0))).reshape(len(rows) * _ROW, -1)
    for left, top, width, height, word in _words(page):
        row = rows[min((top + height // 2) // _ROW, len(rows) - 1)]
        middles = (np.arange(inked.shape[1]) + 0.5) * CELL_WIDTH
        columns = np.flatnonzero(inked[row] & (middles > left - 3) & (middles < left + width + 3))
        if len(columns) == len(word):
            seen[row, columns] = [GLYPHS.find(each) for each in word.translate(_STRAIGHTENED)]
    return seen


def _words(ink: Array) -> Iterator[tuple[int, int, int, int, str]]:
    picture = io.BytesIO()
    Image.fromarray((255 - 255 * ink.clip(0, 1)).astype(np.uint8)).save(picture, "PPM")
    command = ["tesseract", "stdin", "stdout", "--psm", "6", "--dpi", "160"]
    command += ["-c", "tessedit_do_invert=0", "-c", "tessedit_create_tsv=1"]
    try:
        # Its threads cost more than they save.
        environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
        done = subprocess.run(
            command,
            input=picture.getvalue(),
            capture_output=True,
            env=environment,
            timeout=_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise UsageError(f"tesseract failed: {error}") from error
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split())
        raise UsageError(f"tesseract failed: {said or f'exit status {done.returncode}'}")
    for line in done.stdout.decode(errors="replace").splitlines()[1:]:
        *_, left, top, width, height, _, word = line.split("\t")
        if word.strip():
            yield int(left), int(top), int(width), int(height), word.strip()
