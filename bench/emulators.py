"""`x = (x*y + y - x)/y` in machine code on simh and Hercules, beside the same in each language.

Every loop makes 20,000 turns a pass. Start-up is taken out on both sides by subtracting the
processor time of a run of one pass. No emulator is given a network device.
"""

import re
import struct
from collections.abc import Callable, Iterator, Mapping, Sequence

from bench.measuring import PROGRAMS, Bench, Row, Run, expect, require

_TURNS = 20_000
_OPERATIONS_PER_PASS = 4 * _TURNS
_OUR_PASSES = 5000


def _simh(
    bench: Bench, binary: str, setup: Sequence[str], memory: Mapping[int, int], start: int, x: str
) -> tuple[Run, list[int]]:
    require(binary, "simh")
    deposits = (f"d {address:o} {word:o}" for address, word in memory.items())
    script = bench.folder / "loop.sim"
    script.write_text("\n".join([*setup, *deposits, f"go {start:o}", f"e {x}", "quit\n"]))
    run = bench.best([binary, script.name])
    expect("HALT instruction" in run.output, f"{binary} did not halt")
    return run, [int(word, 8) for word in re.findall(r"(?m)^[0-7]+:\t([0-7]+)$", run.output)]


def _i7094(bench: Bench, passes: int) -> Run:
    x, y = 0o70, 0o71
    code = [
        0o0774 << 24 | 2 << 15 | passes,  # AXT passes,2
        0o0774 << 24 | 1 << 15 | _TURNS,  # AXT turns,1
        0o0560 << 24 | x,  # LDQ X
        0o0260 << 24 | y,  # FMP Y
        0o0300 << 24 | y,  # FAD Y
        0o0302 << 24 | x,  # FSB X
        0o0241 << 24 | y,  # FDP Y
        0o4600 << 24 | x,  # STQ X
        0o200001100102,  # TIX 102,1,1
        0o200001200101,  # TIX 101,2,1
        0o0420 << 24,  # HPR
    ]
    memory = {x: 0o202640000000, y: 0o201540000000, **dict(enumerate(code, 0o100))}
    run, (word,) = _simh(bench, "i7094", ["set cpu 7090"], memory, 0o100, f"{x:o}")
    return run._replace(output=f"{word:012o}")


def _pdp11(bench: Bench, passes: int) -> Run:
    # X is kept in R4 and R5, Y in R0 and R1. FIS works on the stack.
    push_x, push_y, pop_x = [0o010546, 0o010446], [0o010146, 0o010046], [0o012604, 0o012605]
    fadd, fsub, fmul, fdiv = 0o075006, 0o075016, 0o075026, 0o075036
    body = [*push_x, *push_y, fmul, *push_y, fadd, *push_x, fsub, *push_y, fdiv, *pop_x]
    loops = [0o077200 | len(body) + 1, 0o077300 | len(body) + 4]  # SOB R2; SOB R3
    keep_x = [0o010437, 0o2000, 0o010537, 0o2002]
    code = [0o012703, passes, 0o012702, _TURNS, *body, *loops, *keep_x, 0]
    setup = ["set cpu 11/03", "set cpu eis", "set cpu fis"]
    setup += ["d r4 040520", "d r5 0", "d r0 040260", "d r1 0", "d sp 1000"]
    memory = {0o1000 + 2 * index: word for index, word in enumerate(code)}
    run, (high, low) = _simh(bench, "pdp11", setup, memory, 0o1000, "2000-2002")
    # F-floating is binary32 with its exponent 2 higher.
    (value,) = struct.unpack(">f", struct.pack(">HH", high, low))
    return run._replace(output=f"{value / 4:.5f}")


def _hercules(bench: Bench, passes: int) -> Run:
    require("hercules", "hercules")
    start, wait, count, x, y = 0x200, 0x400, 0x408, 0x40C, 0x410
    code = [
        0x58200000 | count,  # L 2,COUNT
        0x78000000 | x,  # LE 0,X
        0x7C000000 | y,  # ME 0,Y
        0x7A000000 | y,  # AE 0,Y
        0x7B000000 | x,  # SE 0,X
        0x7D000000 | y,  # DE 0,Y
        0x70000000 | x,  # STE 0,X
        0x46200000 | start + 4,  # BCT 2,LOOP
        0x50200000 | count,  # ST 2,COUNT
        0x82000000 | wait,  # LPSW WAIT
    ]
    image = bytearray(y + 4)
    struct.pack_into(">II", image, 0, 0, start)
    struct.pack_into(f">{len(code)}I", image, start, *code)
    struct.pack_into(">5I", image, wait, 0x20000, 0, passes * _TURNS, 0x41340000, 0x41160000)
    (bench.folder / "in.bin").write_bytes(image)
    (bench.folder / "loop.cnf").write_text(
        "ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\nCPUPRIO 0\nTODPRIO 0\n000E 1403 printer.txt\n"
    )
    (bench.folder / "loop.rc").write_text(
        f"loadcore in.bin 0\nrestart\npause 5\nstop\npause 1\nsavecore out.bin 0 {y:x}\nquit\n"
    )
    saved, runs = bench.folder / "out.bin", []
    for _ in range(min(bench.repeats, 2)):
        saved.unlink(missing_ok=True)
        runs.append(bench.time(["hercules", "-d", "-f", "loop.cnf"], HERCULES_RC="loop.rc"))
    left, word = struct.unpack_from(">II", saved.read_bytes(), count)
    expect(left == 0, "Hercules did not finish")
    return min(runs, key=lambda run: run.seconds)._replace(output=f"{word:08X}")


def _nanoseconds(loop: Callable[[int], Run], passes: int) -> tuple[float, Run]:
    long, short = loop(passes + 1), loop(1)
    spent = long.seconds - short.seconds
    return spent / (passes * _OPERATIONS_PER_PASS) * 1e9, long


def _compare(
    bench: Bench, deck: str, peer: str, loop: Callable[[Bench, int], Run], passes: int, least: int
) -> Row:
    theirs, their_run = _nanoseconds(lambda count: loop(bench, count), passes)
    ours, our_run = _nanoseconds(
        lambda count: bench.cached(PROGRAMS / deck, "--engine", "numba", data=f"{count:8}\n"),
        _OUR_PASSES,
    )
    expect(our_run.output.strip() == their_run.output, f"{deck} and {peer} end with another X")
    return Row(
        f"{deck}, an operation",
        peer,
        f"{ours:.1f} ns",
        f"{theirs:.1f} ns",
        f"{theirs / ours:.1f}x its speed",
        our_run.megabytes,
        f"at least {least}x",
        theirs / ours >= least,
    )


def arithmetic(bench: Bench) -> Iterator[Row]:
    yield _compare(bench, "chain.mad", "simh i7094", _i7094, 500, 3)
    yield _compare(bench, "chain.f", "Hercules", _hercules, 1500, 3)
    yield _compare(bench, "chain.pas", "simh pdp11", _pdp11, 200, 8)
