"""Plain Python beside gfortran, and beside `fanfold run`."""

import ctypes
import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import fanfold
from bench.compilers import original, ratio_row
from bench.measuring import PROGRAMS, Bench, Row, Run, expect, require

_Array = NDArray[Any]
_PROGRAMS = (("stencil.f", 300), ("integers.f", 2000), ("calls.f", 500), ("recursion.pas", 200))
_CALLS = 50


def _fastest(routine: Callable[[], object], arrays: list[_Array], start: _Array) -> Run:
    """One call, which always begins from the same values."""
    times = []
    for _ in range(_CALLS):
        for each in arrays:
            each[...] = start
        began = time.process_time()
        routine()
        times.append(time.process_time() - began)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    total = min(times) * _CALLS
    return Run(total, peak / (1 << 20 if sys.platform == "darwin" else 1 << 10), "")


def _routine(bench: Bench, file: str, name: str, start: _Array, count: int, *bounds: int) -> Row:
    shared = bench.folder / f"{name}.so"
    bench.time(
        ["gfortran", "-std=legacy", "-O2", "-shared", "-fPIC", "-o", shared, PROGRAMS / file]
    )
    ours, theirs = ([np.array(start, order="F") for _ in range(count)] for _ in range(2))
    loaded = partial(getattr(fanfold.load(PROGRAMS / file), name), *ours, *bounds)
    native = partial(
        ctypes.CDLL(str(shared))[f"{name}_"],
        *(ctypes.c_void_p(each.ctypes.data) for each in theirs),
        *(ctypes.byref(ctypes.c_int(each)) for each in bounds),
    )
    runs = _fastest(loaded, ours, start), _fastest(native, theirs, start)
    expect(np.array_equal(ours, theirs), f"{name} differs from gfortran's")
    return ratio_row(f"{_CALLS} calls of {file}'s {name}, loaded", "gfortran -O2", *runs, 1.6)


def routines(bench: Bench) -> Iterator[Row]:
    require("gfortran", "gfortran")
    random = np.random.default_rng(1)
    yield _routine(bench, "elimination.f", "factor", random.random((300, 300)), 1, 300)
    yield _routine(
        bench, "relaxation.f", "relax", random.random((200, 200), np.float32), 2, 200, 50
    )


def _module(bench: Bench, deck: Path, data: str = "") -> Run:
    """The best of several runs of the deck's plain module, after one that fills the cache."""
    text, module = fanfold.transpile(deck).text, bench.folder / "module.py"
    expect("import Port" in text, f"{deck.name} is not written as plain Python")
    module.write_text(text)
    cache = str(bench.folder / "cache")
    again = range(bench.repeats + 1)
    return min([bench.time([sys.executable, module], data, FANFOLD_CACHE=cache) for _ in again][1:])


def programs(bench: Bench) -> Iterator[Row]:
    for name, count in _PROGRAMS:
        ours = _module(bench, PROGRAMS / name, f"{count:8}\n")
        theirs = bench.cached(PROGRAMS / name, data=f"{count:8}\n")
        expect(ours.output == theirs.output, f"{name}'s module prints otherwise than run")
        yield ratio_row(f"{name}, plain, cached", "fanfold run", ours, theirs, 2)
    ours = _module(bench, original(bench, "furnace"))
    expect("9.0286" in ours.output, "the furnace module did not print the report's nitrogen figure")
    theirs = bench.best([sys.executable, "-c", "import numba"])
    yield ratio_row("the furnace deck, plain", "import numba", ours, theirs, 2)
