"""A user's file may have the name of one of our top-level packages."""

import subprocess
import sys

import pytest

from tests.support import command_line

SCRIPT = """\
import fanfold
deck = fanfold.Deck.from_text("begin writeln('hi') end.")
print(fanfold.run(deck, engine="interp").output, end="")
"""


def run_script(folder, name="script.py"):
    (folder / name).write_text(SCRIPT)
    return subprocess.run([sys.executable, folder / name], capture_output=True, text=True)


@pytest.mark.parametrize("name", ["runtime.py", "ir.py", "interp.py", "languages/__init__.py"])
def test_the_error_names_the_users_file(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine = 1\n")
    last = run_script(tmp_path).stderr.splitlines()[-1]
    assert f"{tmp_path / name.removesuffix('/__init__.py')} hides" in last
    assert last.endswith("rename it")


def test_the_script_itself_may_be_the_namesake(tmp_path):
    last = run_script(tmp_path, "transpile.py").stderr.splitlines()[-1]
    assert f"{tmp_path / 'transpile.py'} hides" in last


def test_a_namesake_of_a_package_that_is_not_needed_does_no_harm(tmp_path):
    (tmp_path / "originals.py").write_text("mine = 1\n")
    assert run_script(tmp_path).stdout == "hi\n"


def test_the_command_says_so_without_a_traceback(tmp_path):
    (tmp_path / "runtime.py").write_text("mine = 1\n")
    done = command_line("dialects", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert f"{tmp_path / 'runtime.py'} hides" in done.stderr
