"""Runs every case under tests/cases through the command line, each in a copy of its folder.

A case is a deck, run as `fanfold run DECK --carriage keep`, or NAME.args, the words after
`fanfold`. Beside it are any of:

    NAME.in      standard input
    NAME.flags   further flags for a deck
    NAME.out     the whole standard output; blanks at line ends do not count
    NAME.has     a regular expression a line, each to be found in standard output or error;
                 after a `!`, not to be found
    NAME.status  the exit status, or several parted by blanks; 0 if absent

A deck with none of the last three is a part of another case.
"""

import re
import shlex
import shutil

import pytest

from languages import LANGUAGES
from tests.support import ROOT, command_in_process

FOLDER = ROOT / "tests" / "cases"
DECKS = {language.suffixes[0] for language in LANGUAGES.values()}
CASES = [
    path
    for path in sorted(FOLDER.rglob("*"))
    if path.suffix == ".args" or (path.suffix in DECKS and not path.with_suffix(".args").exists())
    if any(path.with_suffix(suffix).exists() for suffix in (".out", ".has", ".status"))
]


def lines(text):
    return [line.rstrip() for line in text.rstrip().split("\n")]


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.relative_to(FOLDER).as_posix())
def test_a_case(case, tmp_path, monkeypatch):
    def beside(suffix, default=b""):
        path = case.with_suffix(suffix)
        return path.read_bytes() if path.exists() else default

    if case.suffix == ".args":
        words = shlex.split(case.read_text())
    else:
        words = ["run", case.name, "--carriage", "keep", *shlex.split(beside(".flags").decode())]
    shutil.copytree(case.parent, tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
    monkeypatch.chdir(tmp_path)
    done = command_in_process(*words, input=beside(".in"))
    assert str(done.returncode) in beside(".status", b"0").decode().split(), done.stderr
    if case.with_suffix(".out").exists():
        assert lines(done.stdout) == lines(beside(".out").decode(errors="replace"))
    for pattern in filter(None, beside(".has").decode().splitlines()):
        found = re.search(pattern.removeprefix("!"), done.stdout + done.stderr, re.MULTILINE)
        assert bool(found) != pattern.startswith("!"), f"{pattern}\n{done.stdout}{done.stderr}"
