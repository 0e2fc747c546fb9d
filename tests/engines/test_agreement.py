"""Random tangles of jumps, loads and stores do the same on every engine."""

import random

import pytest

from ir import nodes
from ir.builder import apply, binary, service
from ir.nodes import Const, Label
from runtime.primitives import bit_length
from tests.engines.bare_machine import CARDS, CELLS, STORAGE_SIZE, begin, finish, outcome
from tests.engines.tiers import at_once
from transpile import regions


class Tangle:
    def __init__(self, seed, statements):
        self.random = random.Random(seed)
        self.builder, start = begin()
        self.labels = [
            Label(self.random.choice(["A", "10", "if", "pc"])) for _ in range(statements)
        ]
        for offset in range(0, STORAGE_SIZE, 4):
            self.builder.preset(CELLS[3], offset, [self.random.getrandbits(32)])
        for index, label in enumerate(self.labels):
            self.builder.statement([CARDS[index + 1]])
            self.builder.place(label)
            for _ in range(self.random.randrange(3)):
                self.instruction(index)
        self.program = finish(self.builder, start)

    def instruction(self, index):
        pick, builder = self.random, self.builder
        ahead = self.labels[index + 1 : index + 6]
        label = pick.choice(ahead if ahead and pick.random() < 0.9 else self.labels)
        kind = pick.randrange(20)
        if kind < 6:
            cell = pick.choice(CELLS)
            builder.store(cell, self.address(cell, 2), self.value(2))
        elif kind < 10:
            builder.request("put", builder.let(self.value(2)))
        elif kind < 16:
            builder.jump_if(binary("&", self.value(2), 1), label)
        elif kind < 18:
            builder.jump(label)
        elif kind < 19:
            builder.jump_to(builder.entry(label) if pick.random() < 0.9 else self.value(0))
        else:
            builder.emit(nodes.Copy(self.address(CELLS[1], 1), self.address(CELLS[1], 1), 3))

    def address(self, cell, depth):
        if self.random.random() < 0.01:
            return self.value(depth)
        if depth and self.random.random() < 0.5:
            return binary("&", self.value(depth - 1), 127 // cell.unit)
        return nodes.Symbol(self.random.choice(["X", "job", "t1"]), self.random.randrange(24))

    def value(self, depth):
        pick = self.random
        kind = pick.randrange(8 if depth else 2)
        if kind == 0:
            return Const(pick.randrange(-9, 99), pick.choice(["", "", "1.5E-3", "'\n#"]))
        if kind < 3:
            cell = pick.choice(CELLS)
            loaded = nodes.Load(cell, self.address(cell, depth))
            return binary(">>", loaded, 50 if cell.size == 8 else 18 if cell.size == 4 else 0)
        if kind < 6:
            operator = pick.choice(["+", "-", "*", "&", "|", "^", "==", "<", ">="])
            return binary(operator, self.value(depth - 1), self.value(depth - 1))
        if kind == 6:
            return nodes.Choose(*(self.value(depth - 1) for _ in range(3)))
        inner = self.value(depth - 1)
        return pick.choice([service("put", inner), apply(bit_length, binary("&", inner, 255))])


@pytest.mark.parametrize("region_size", [60, regions.LARGEST_REGION])
def test_transpiled_text_agrees_with_the_interpreter(region_size, monkeypatch):
    monkeypatch.setattr(regions, "LARGEST_REGION", region_size)
    endings = set()
    for seed in range(150):
        program = Tangle(seed, 40).program
        expected = outcome(program, "interp", max_steps=50)
        assert outcome(program, "auto", max_steps=50, mirrored=seed % 2 == 1) == expected, seed
        endings.add(expected[1] and expected[1][0][:11])
    assert endings == {None, "stopped at ", "a subscript", "transfer th"}


@pytest.mark.parametrize("seed", range(4))
def test_machine_code_agrees_with_the_interpreter(seed, monkeypatch):
    monkeypatch.setattr(regions, "LARGEST_REGION", 200)
    program = Tangle(seed, 40).program
    compiled = outcome(program, "numba", max_steps=50, mirrored=seed % 2 == 1)
    assert compiled == outcome(program, "interp", max_steps=50)


@pytest.mark.parametrize(("tier", "seeds"), [("quick", 30), ("hot", 8)])
def test_direct_code_agrees_with_the_interpreter(tier, seeds, monkeypatch):
    monkeypatch.setattr(regions, "LARGEST_REGION", 300)
    for seed in range(seeds):
        program = Tangle(seed, 40).program
        with at_once(tier):
            compiled = outcome(program, "auto", max_steps=50, mirrored=seed % 2 == 1)
        assert compiled == outcome(program, "interp", max_steps=50), seed
