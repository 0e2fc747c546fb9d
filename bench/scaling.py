"""How time and memory grow with the size of a deck and of its output, and what `auto` costs."""

from collections.abc import Iterator
from pathlib import Path

from bench import decks
from bench.measuring import PROGRAMS, Bench, Row, expect


def _synthetic_deck(bench: Bench, statements: int) -> Path:
    deck = bench.folder / f"synthetic{statements}.f"
    deck.write_text(decks.straight(statements))
    return deck


def growth(bench: Bench) -> Iterator[Row]:
    small, large = (
        bench.cold(_synthetic_deck(bench, size), "--engine", "numba") for size in (400, 4000)
    )
    checked = bench.cold(_synthetic_deck(bench, 4000), "--engine", "interp")
    expect(large.output == checked.output, "the engines disagree on the synthetic deck")
    yield Row(
        "compiling 4,000 statements",
        f"400 statements ({small.megabytes:.0f} MB)",
        f"{large.seconds:.1f} s",
        f"{small.seconds:.1f} s",
        f"{large.seconds / small.seconds:.1f}x its time",
        large.megabytes,
        "linear, under 1 GB",
        large.seconds < 12 * small.seconds and large.megabytes < 1000,
    )
    tenth, whole = (bench.cold(_synthetic_deck(bench, size)) for size in (2000, 20_000))
    yield Row(
        "20,000 cards under auto, whole run",
        "2,000 cards",
        f"{whole.seconds:.1f} s",
        f"{tenth.seconds:.1f} s",
        f"{whole.seconds / tenth.seconds:.1f}x its time",
        whole.megabytes,
        "within 15 s",
        whole.seconds <= 15,
    )
    few, many = (bench.cached(PROGRAMS / "lines.f", data=f"{n:8}\n") for n in (50_000, 500_000))
    yield Row(
        "printing 500,000 lines",
        "50,000 lines",
        f"{many.megabytes:.0f} MB",
        f"{few.megabytes:.0f} MB",
        f"{many.megabytes / few.megabytes:.2f}x its memory",
        many.megabytes,
        "no growth",
        many.megabytes < 1.1 * few.megabytes,
    )


def automatic(bench: Bench) -> Iterator[Row]:
    """From an empty cache, over lengths of run that span the point at which compiling pays."""
    for passes in (1, 4, 12, 40):
        runs = {
            engine: bench.cold(PROGRAMS / "chain.f", "--engine", engine, data=f"{passes:8}\n")
            for engine in ("auto", "interp", "numba")
        }
        expect(len({run.output for run in runs.values()}) == 1, "the engines disagree on chain.f")
        auto = runs.pop("auto")
        better = min(runs, key=runs.__getitem__)
        yield Row(
            f"auto, {passes * 20_000:,} turns of chain.f",
            f"{better}, the better engine",
            f"{auto.seconds:.2f} s",
            f"{runs[better].seconds:.2f} s",
            f"{auto.seconds / runs[better].seconds:.2f}x its time",
            auto.megabytes,
        )
