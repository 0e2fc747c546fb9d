"""The lessons run as written: their files are saved, and their commands print what they show."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGES = [*sorted((ROOT / "docs" / "lessons").glob("*.md")), ROOT / "docs" / "classroom.md"]
BLOCK = re.compile(
    r"(?:[Ss]ave this as `(?P<file>[^`]+)`[^\n]*\n\n)?```(?P<kind>\w*)\n(?P<text>.*?)^```$",
    re.DOTALL | re.MULTILINE,
)
FANFOLD = (
    f'python() {{ {shlex.quote(sys.executable)} "$@"; }}; '
    'fanfold() { python -m fanfold "$@"; }; exec 2>&1; '
)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_runs_as_written(page, tmp_path):
    commands = []
    for block in BLOCK.finditer(page.read_text("utf-8")):
        if block["file"]:
            (tmp_path / block["file"]).write_text(block["text"])
        elif block["kind"] == "console":
            commands += re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block["text"], re.MULTILINE)
    assert commands
    for picture in page.parent.glob("*.png"):
        shutil.copy(picture, tmp_path)
    for command, shown in commands:
        done = subprocess.run(
            FANFOLD + command,
            shell=True,
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            input="",
            capture_output=True,
            text=True,
        )
        pattern = ".*".join(map(re.escape, re.split(r" ?\.\.\.\n", shown)))
        assert re.fullmatch(pattern, done.stdout, re.DOTALL), f"{command}\n{done.stdout}"
