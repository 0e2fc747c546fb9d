"""Short Pascal programs, given as text."""

import fanfold
from tests.support import run_everywhere


def deck(text):
    return fanfold.Deck.from_text(text, "deck.pas")


def run(text, **options):
    return run_everywhere(deck(text), **{"files": None, **options})


def output(text, **options):
    result = run(text, **options)
    assert result.status == fanfold.Status.DONE, result.diagnostics
    return result.output


def fault(text, **options):
    """The diagnostic with which a run fails."""
    result = run(text, **options)
    assert result.status == fanfold.Status.FAULT
    return next(each for each in result.diagnostics if each.severity == "error")


def diagnostics(text):
    return fanfold.check(deck(text), dialect="omsi-1.1").diagnostics
