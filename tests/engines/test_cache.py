"""The compile cache is used when it is sound, and never gets in the way when it is not."""

import json
import os
import subprocess
import sys

import pytest

import fanfold
from tests.engines.decks import summing
from tests.engines.tiers import at_once
from tests.support import command_line
from transpile.cache import read_entry, trim_cache, write_entry
from transpile.native import request
from transpile.native.request import MachineCode


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def compiles(turns=100):
    """Runs a deck natively, checks its answer, and tells whether it had to be compiled."""
    compiled = []
    deck = fanfold.Deck.from_text(summing(turns))
    result = fanfold.run(deck, engine="numba", on_compile=compiled.append)
    assert int(result.output) == turns * (turns + 1) // 2
    return bool(compiled)


def test_a_second_run_compiles_nothing(cache):
    assert [compiles(), compiles()] == [True, False]


def test_a_changed_constant_is_not_served_old_code(cache):
    assert [compiles(100), compiles(101)] == [True, True]


def test_an_upgrade_is_not_served_old_code(cache, monkeypatch):
    compiles()
    monkeypatch.setattr(request, "compiler_fingerprint", lambda: "a later release")
    assert compiles()


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b[:-9] + b"x" * 9]
)
def test_a_damaged_entry_is_replaced(cache, damage):
    compiles()
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_an_entry_under_another_name_is_ignored(cache):
    compiles(100)
    (first,) = cache.iterdir()
    compiles(101)
    (second,) = set(cache.iterdir()) - {first}
    second.write_bytes(first.read_bytes())
    assert compiles(101)


def test_code_for_another_processor_is_ignored(cache):
    compiles()
    (entry,) = cache.iterdir()
    code = MachineCode.from_bytes(read_entry(entry.stem))
    write_entry(entry.stem, code._replace(processor="IBM 704").to_bytes())
    assert compiles()


def test_a_folder_that_cannot_be_written_only_costs_time(cache):
    # Permissions would not stop root, so a file stands where the folder should be.
    cache.write_text("")
    assert [compiles(), compiles()] == [True, True]


def test_concurrent_runs_share_one_entry(cache, tmp_path):
    deck = tmp_path / "sum.mad"
    deck.write_text(summing(100))
    command = [sys.executable, "-m", "fanfold", "run", "--engine", "numba", deck]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    assert [int(run.communicate()[0]) for run in runs] == [5050] * 3
    assert len(list(cache.iterdir())) == 1


def test_clearing_takes_a_killed_runs_draft_and_leaves_other_files(cache):
    compiles()
    (cache / "killed.region-draft").write_bytes(b"half")
    (cache / "notes.txt").write_text("mine")
    (cache / "folder.region").mkdir()
    assert not compiles()
    shown = json.loads(command_line("cache", "--json").stdout)
    assert (shown["folder"], shown["entries"]) == (str(cache), 1)
    assert "removed 1 compiled region" in command_line("cache", "clear").stdout
    assert sorted(path.name for path in cache.iterdir()) == ["folder.region", "notes.txt"]
    assert fanfold.cache_info().entries == 0


THREE_ROUTINES = """\
      COMMON N
{}
      DO 1 I = 1, 3
    1 CALL FIRST(I)
      CALL SECOND
      WRITE (6, 2) N
    2 FORMAT (I9)
      END
      SUBROUTINE FIRST(K)
      COMMON N
{}
      N = N + K
      END
      SUBROUTINE SECOND
      COMMON N
      DIMENSION L(4)
      DO 1 I = 1, 4
      L(I) = I
    1 N = N + L(I)
      WRITE (6, 2) N
    2 FORMAT (I5)
      END
"""


@pytest.mark.parametrize(
    ("in_main", "in_first", "total", "recompiled"),
    [
        ("C     A COMMENT\nC     OF TWO CARDS", "C", 16, []),
        ("      DIMENSION M(999)\n      M(7) = 100\n      N = M(7)", "C", 116, ["main"]),
        ("      CALL FIRST(5)\n    7 FORMAT (I1)", "C", 21, ["main"]),
        # The main program has a copy of the small routine that its loop calls.
        ("C", "      N = N + 1", 19, ["main"]),
    ],
)
def test_an_edit_recompiles_only_its_routine(cache, in_main, in_first, total, recompiled):
    def run(*cards):
        compiled, deck = [], fanfold.Deck.from_text(THREE_ROUTINES.format(*cards), "deck.f")
        with at_once("hot"):
            return fanfold.run(deck, on_compile=compiled.append).output.split(), compiled

    assert run("C", "C") == (["16", "16"], ["main", "second"])
    assert run(in_main, in_first) == ([str(total)] * 2, recompiled)


def test_the_entries_longest_unused_go_when_the_cache_is_full(cache, monkeypatch):
    monkeypatch.setenv("FANFOLD_CACHE_MB", "1")
    plain = cache / "plain" / "program" / "program.py"
    plain.parent.mkdir(parents=True)
    plain.write_bytes(bytes(400_000))
    os.utime(plain, (2, 2))
    for age, key in enumerate(["read again", "old", "new"]):
        write_entry(key, bytes(400_000))
        os.utime(cache / f"{key}.region", (3 * age, 3 * age))
    assert fanfold.cache_info().entries == 4
    assert read_entry("read again")
    trim_cache()
    assert sorted(path.stem for path in cache.rglob("*.*")) == ["new", "read again"]
