"""What the tests share: the historical listings, and running a deck on every engine."""

import io
import os
import subprocess
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

import fanfold
from fanfold.cli import group
from fanfold.cli.console import status_of
from fanfold.jobs.compiling import compile_stream
from fanfold.jobs.deck import as_deck
from ir.raised.verifier import verify as verify_raised
from ir.verifier import verify
from runtime.primitives import condition_handler

ROOT = Path(__file__).parent.parent
DOCUMENTS = os.environ.get("FANFOLD_DOCUMENTS")


def documents_folder():
    """The scanned documents. Skips the test without them, except in CI."""
    if DOCUMENTS:
        return Path(DOCUMENTS)
    reason = "the historical listings are not bundled, and FANFOLD_DOCUMENTS is not set"
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@cache
def listing_text(name):
    """An original deck, restored from the documents."""
    return fanfold.explain(name, documents_folder()).text


def listing(name):
    return fanfold.Deck.from_text(listing_text(name), name)


def run_everywhere(source, *, native=False, **options):
    """Verify the IR, run it interpreted and transpiled, see that they agree, and give the result.

    The transpiled text runs under CPython. `native` puts it through numba too, which takes seconds.
    """
    deck = as_deck(source)
    names = ("language", "dialect", "arithmetic", "library")
    for _, each in compile_stream(
        deck, **{name: options[name] for name in names if name in options}
    ):
        if each.program:
            assert verify(each.program) == []
        if each.raised:
            assert verify_raised(each.raised) == []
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


def command_in_process(*arguments, input=b""):
    """As `command_line`, but without the cost of starting Python."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", "replace", newline="") for _ in range(2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FANFOLD_DEBUG", "1")
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(input), "utf-8"))
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "stderr", err)
        status = status_of(group, "fanfold", list(map(str, arguments)))
    texts = (stream.detach().getvalue().decode(errors="replace") for stream in (out, err))
    return subprocess.CompletedProcess(arguments, status, *texts)
