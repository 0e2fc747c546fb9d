"""Makes `auto` run a whole job as one tier's machine code, however short the job is."""

from contextlib import contextmanager

import pytest

from transpile.direct import engine
from transpile.direct.library import load_library
from transpile.driver import Driver


def _run_direct(driver):
    source = driver._program.source
    library = load_library(source.operations, may_compile=True)
    direct = engine.DirectEngine(source.program, library, driver._job, driver._on_compile)
    direct.run(source.program.start)


@contextmanager
def at_once(tier):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Driver, "run", _run_direct)
        patch.setattr(engine, "_HOT", {"quick": 10**12, "hot": 0}[tier])
        if tier == "quick":
            patch.setattr(engine, "read_entry", lambda _: None)
        patch.setattr(engine, "_SECONDS_BETWEEN_REVIEWS", 0)
        yield
