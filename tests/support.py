"""What the tests share: the reference folder, and running a deck on every engine."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import fanfold
from fanfold.jobs.deck import as_deck, compile_deck
from ir.verifier import verify
from runtime.primitives import condition_handler

ROOT = Path(__file__).parent.parent


def shared(*parts):
    """A path in the folder that holds the listings. Skips the test without it, except in CI."""
    documents = os.environ.get("FANFOLD_DOCUMENTS")
    folders = [Path(documents).resolve().parent] if documents else []
    for folder in [*folders, ROOT.parent / "shared"]:
        if folder.joinpath(*parts).exists():
            return folder.joinpath(*parts)
    reason = f"the historical listings are not bundled, and {'/'.join(parts)} was not found"
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def run_everywhere(source, *, native=False, **options):
    """Verify the IR, run it interpreted and transpiled, see that they agree, and give the result.

    The transpiled text runs under CPython. `native` puts it through numba too, which takes seconds.
    """
    deck = as_deck(source)
    _, compilation = compile_deck(
        deck, options.get("language"), options.get("arithmetic", "period")
    )
    if compilation.program:
        assert verify(compilation.program) == []
    options.setdefault("max_steps", 50_000_000)
    result = fanfold.run(deck, engine="interp", **options)
    for engine in ("auto", "numba") if native else ("auto",):
        assert fanfold.run(deck, engine=engine, **options) == result, engine
    return result


@contextmanager
def signals():
    """Collects the (code, operand) that operations signal, and lets each take its fix-up."""
    seen = []
    token = condition_handler.set(lambda code, operand: seen.append((code, operand)))
    try:
        yield seen
    finally:
        condition_handler.reset(token)


def command_line(*arguments, input="", **options):
    """Run `fanfold` in a process of its own."""
    command = [sys.executable, "-m", "fanfold", *map(str, arguments)]
    return subprocess.run(command, input=input, capture_output=True, text=True, **options)
