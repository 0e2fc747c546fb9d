"""`auto` moves to machine code in mid-run, and nothing but the time shows it."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import fanfold
from tests.engines.decks import ENDLESS, mad, summing
from tests.engines.tiers import at_once
from transpile import driver, worker

# A hundred million turns: minutes under CPython.
LONG = mad(
    "INTEGER I, J, S",
    "THROUGH L, FOR I = 1, 1, I .G. 10000",
    "THROUGH L, FOR J = 1, 1, J .G. 10000",
    "L:S = S + 3",
    "PRINT FORMAT F, S",
    "VECTOR VALUES F = $1H , I12*$",
)


def test_a_hot_loop_is_compiled_and_then_found_in_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path))
    compiled = []
    for _ in range(2):
        result = fanfold.run(fanfold.Deck.from_text(LONG), on_compile=compiled.append)
        assert int(result.output) == 300_000_000
    assert compiled == ["main"]


def test_the_job_goes_on_if_the_worker_dies(tmp_path, monkeypatch):
    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path))
    monkeypatch.setattr(worker, "_COMMAND", ("-c", "raise SystemExit(1)"))
    monkeypatch.setattr(driver, "_COMPILE_AFTER", 0)
    monkeypatch.delitem(sys.modules, "transpile.native.compiler", raising=False)
    assert int(fanfold.run(fanfold.Deck.from_text(summing(200_000))).output) == 20_000_100_000
    assert fanfold.cache_info().entries == 0


def test_the_job_goes_on_if_llvm_cannot_be_loaded(monkeypatch):
    deck = fanfold.Deck.from_text(summing(200_000))
    monkeypatch.setattr(driver, "_COMPILE_AFTER", 0)
    monkeypatch.setitem(sys.modules, "transpile.native.host", None)
    assert int(fanfold.run(deck).output) == 20_000_100_000


def test_the_job_goes_on_if_there_is_no_room_for_a_thread(tmp_path, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path))
    monkeypatch.setattr(driver, "_COMPILE_AFTER", 0)
    monkeypatch.delitem(sys.modules, "transpile.native.compiler", raising=False)
    monkeypatch.setattr(worker.threading.Thread, "start", refuse)
    assert int(fanfold.run(fanfold.Deck.from_text(summing(200_000))).output) == 20_000_100_000


def test_the_numba_engine_says_so_if_llvm_cannot_be_loaded(monkeypatch):
    monkeypatch.setitem(sys.modules, "transpile.native.loader", None)
    result = fanfold.run(fanfold.Deck.from_text(summing(3)), engine="numba")
    assert result.status == fanfold.Status.FAULT
    assert "numba cannot work here" in result.diagnostics[-1].message


def test_a_control_c_that_lands_in_a_finaliser_while_compiling_is_not_lost(tmp_path, monkeypatch):
    class Unlucky:
        def __del__(self):
            raise KeyboardInterrupt

    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path))
    deck = fanfold.Deck.from_text(summing(3))
    result = fanfold.run(deck, engine="numba", on_compile=lambda _: Unlucky())
    assert (result.status, result.output) == (fanfold.Status.INTERRUPTED, "")


def test_a_routine_may_have_the_name_of_a_method_that_its_region_calls():
    text = """\
      SUBROUTINE STEP(K)
      K = K + 1
      RETURN
      END
      K = 0
      DO 1 I = 1, 9
    1 CALL STEP(K)
      WRITE (6, 2) K
    2 FORMAT (I2)
      END
"""
    assert fanfold.run(fanfold.Deck.from_text(text, "deck.f"), engine="numba").output == "9\n"


def test_a_short_job_imports_neither_numba_nor_numpy(tmp_path):
    deck = tmp_path / "sum.mad"
    deck.write_text(summing(10))
    script = "import fanfold, sys; fanfold.run(sys.argv[1]); print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", script, deck], text=True).split()
    assert "transpile.driver" in imported
    assert not {"numba", "numpy", "llvmlite", "rich", "jinja2"} & set(imported)


@pytest.mark.parametrize("limit", [0, 1, 250, 100_001])
def test_every_engine_stops_at_the_same_step(limit):
    deck = fanfold.Deck.from_text(mad("L:PRINT COMMENT $ X$", "TRANSFER TO L"))
    for engine in ("interp", "numba", "auto"):
        result = fanfold.run(deck, engine=engine, max_steps=limit)
        assert (result.status, result.output) == (fanfold.Status.FAULT, "X\n" * limit)


@pytest.mark.parametrize(("turns", "between"), [(1_000_000, "\r"), (1_200_000, "\n")])
def test_a_line_awaits_its_overprint_for_a_million_steps(turns, between):
    loop = f"L:THROUGH L, FOR I = 1, 1, I .G. {turns}"
    text = mad("INTEGER I", "PRINT COMMENT $ A$", loop, "PRINT COMMENT $+B$")
    for engine in ("numba", "auto"):
        assert fanfold.run(fanfold.Deck.from_text(text), engine=engine).output == f"A{between}B\n"


def test_threads_keep_their_runs_apart():
    def total(turns):
        return int(fanfold.run(fanfold.Deck.from_text(summing(turns)), engine="numba").output)

    lengths = [250_000, 250_001, 250_000, 250_001]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(total, lengths)) == [n * (n + 1) // 2 for n in lengths]


def test_control_c_stops_machine_code_and_keeps_what_was_printed(tmp_path):
    deck = tmp_path / "endless.mad"
    deck.write_text(ENDLESS)
    command = [sys.executable, "-m", "fanfold", "run", "--engine", "numba", deck]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONUNBUFFERED": ""},
        # A shell that started the tests in the background has told its children to ignore it.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert run.stdout.readline() == "BEFORE\n"
        run.send_signal(signal.SIGINT)
        assert run.wait(timeout=30) == 130
        assert run.stdout.read() == ""
        assert "interrupted" in run.stderr.read()


@pytest.mark.parametrize("tier", ["quick", "hot"])
def test_an_operation_is_not_mistaken_for_the_copy_of_it_inside_another(tier):
    """Subtraction and the library have their own addition, and are linked later."""
    statements = "X = 1.", "Y = X + 2.", "Z = SIN.(X - X) + SQRT.(Y - X - X)", "W = Y + Z"
    with at_once(tier):
        assert fanfold.run(fanfold.Deck.from_text(mad(*statements))).variables["W"] == 4
