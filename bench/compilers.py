"""Whole processes beside native compilers, which use the host's floating point."""

import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import fanfold
from bench import decks
from bench.measuring import PROGRAMS, Bench, Row, Run, UnavailableError, expect, require

_MOST_MEGABYTES = 400


class _Workload(NamedTuple):
    name: str
    passes: int
    kind: str
    most: float | None = None


_TARGETED = (
    _Workload("stencil.f", 200, "REAL*4 array loops", 1),
    _Workload("elimination.f", 60, "REAL*8, random operands", 2.5),
    _Workload("trees.pas", 6000, "pointer-heavy", 2.5),
    _Workload("lines.f", 1_000_000, "a million lines under I, F and E", 4),
)
_OTHERS = (
    _Workload("library.f", 10_000, "library calls, random operands"),
    _Workload("integers.f", 1000, "integer-heavy"),
    _Workload("calls.f", 300, "call-heavy"),
    _Workload("double.f", 5000, "REAL*8 sums"),
    _Workload("recursion.pas", 150, "recursive"),
)


class _Peer(NamedTuple):
    name: str
    compiling: Run
    running: Run


def _native(bench: Bench, source: Path, data: str) -> _Peer:
    program = bench.folder / "native"
    if source.suffix == ".pas":
        require("fpc", "fp-compiler")
        peer, command = "fpc -O-", ["fpc", "-Miso", "-O-", f"-FE{bench.folder}", f"-o{program}"]
    else:
        require("gfortran", "gfortran")
        peer, command = "gfortran -O0", ["gfortran", "-std=legacy", "-O0", "-o", str(program)]
    return _Peer(peer, bench.time([*command, source]), bench.best([program], data))


def ratio_row(work: str, peer: str, ours: Run, theirs: Run, most: float | None = None) -> Row:
    ratio = ours.seconds / theirs.seconds
    return Row(
        work,
        peer,
        f"{ours.seconds:.2f} s",
        f"{theirs.seconds:.2f} s",
        f"{ratio:.2f}x its time",
        ours.megabytes,
        f"at most {most}x" if most else "",
        most is None or (ratio <= most and ours.megabytes < _MOST_MEGABYTES),
    )


def _figures(output: str) -> list[str]:
    """IBM's library leaves a blank for the plus of an exponent."""
    return output.replace("E ", "E+").split()


def _workloads(bench: Bench, workloads: Sequence[_Workload]) -> Iterator[Row]:
    for name, count, kind, most in workloads:
        peer = _native(bench, PROGRAMS / name, f"{count:8}\n")
        cold, cached = bench.cold_and_cached(PROGRAMS / name, data=f"{count:8}\n")
        expect(_figures(cached.output) == _figures(peer.running.output), f"{name} differs")
        yield ratio_row(f"{name} ({kind}), cached", peer.name, cached, peer.running, most)
        yield ratio_row(f"{name}, empty cache", peer.name, cold, peer.running)


def targeted(bench: Bench) -> Iterator[Row]:
    return _workloads(bench, _TARGETED)


def workloads(bench: Bench) -> Iterator[Row]:
    return _workloads(bench, _OTHERS)


def branchy(bench: Bench) -> Iterator[Row]:
    """A long deck with a flat profile, on its first run and after one more card."""
    deck, text, data = bench.folder / "branchy.f", decks.branchy(10_000), "    5000\n"
    deck.write_text(text)
    peer = _native(bench, deck, data)
    both = peer.running._replace(seconds=peer.compiling.seconds + peer.running.seconds)
    cold = bench.cold(deck, data=data)
    deck.write_text(text.replace("      J = 1\n", "      J = 2\n      J = J - 1\n", 1))
    edited = bench.again(deck, data=data)
    expect(_figures(cold.output) == _figures(edited.output) == _figures(both.output), "it differs")
    beside = f"{peer.name}, compiling too"
    yield ratio_row("10,000 branchy cards, empty cache", beside, cold, both, 3)
    yield ratio_row("the same after an edit", beside, edited, both)


def original(bench: Bench, name: str) -> Path:
    try:
        text = fanfold.explain(name).text
    except fanfold.UsageError as error:
        raise UnavailableError(f"{name} needs the documents (set FANFOLD_DOCUMENTS)") from error
    deck = bench.folder / f"{name}.deck"
    deck.write_text(text)
    return deck


def furnace(bench: Bench) -> Iterator[Row]:
    ours = bench.cached(original(bench, "furnace"))
    expect("9.0286" in ours.output, "the furnace deck did not print the report's nitrogen figure")
    theirs = bench.best([sys.executable, "-c", "import numba"])
    yield ratio_row("the furnace deck", "import numba", ours, theirs, 1)


def casting(bench: Bench) -> Iterator[Row]:
    deck = original(bench, "casting3d")
    steps = [part for part in re.split(r"(?m)^/.*\n", deck.read_text()) if part]
    source = bench.folder / "casting3d.f"
    source.write_text(steps[0])
    peer, _, theirs = _native(bench, source, steps[1])
    cold, cached = bench.cold_and_cached(deck, "--carriage", "keep")
    modern = bench.cached(deck, "--carriage", "keep", "--arithmetic", "ieee")
    # Truncation loses a little at every step, and so moves the freezing front by a step or two.
    for run in (cached, modern):
        ours, others = _temperatures(run.output), _temperatures(theirs.output)
        expect(len(ours) == len(others) > 0, f"casting3d prints other profiles than {peer}")
        worst = max(abs(a - b) for a, b in zip(ours, others, strict=True))
        expect(worst < 5, f"casting3d is {worst:.1f} F from {peer}")
    yield ratio_row("casting3d, cached", peer, cached, theirs, 2.3)
    yield ratio_row("casting3d, empty cache", peer, cold, theirs, 3.3)
    yield ratio_row("casting3d under ieee, cached", peer, modern, theirs, 1.3)


def _temperatures(output: str) -> list[float]:
    profiles = re.findall(r"(?m)^(?: +\d+\.\d)+ *$", output)
    return [float(figure) for line in profiles for figure in line.split()]
