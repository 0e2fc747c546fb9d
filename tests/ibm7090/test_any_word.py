"""A program can pass off any word as a number, and must get a word or a field for it."""

import inspect
import random

import pytest

from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.ibm7090.editor import FourEditor
from runtime.ibm7090.machine import FORTRAN_II, M94, MACHINE
from runtime.ibm7090.two.system import TwoEditor
from tests.support import signals

ARITHMETIC = ("add", "subtract", "multiply", "divide", "to_integer")


def any_word(chance):
    characteristic = chance.choice([0, 1, 27, 0o100, 0o377, *chance.sample(range(256), 3), 129])
    fraction = chance.choice(
        [0, 1, 1 << 26, (1 << 27) - 1, *(chance.getrandbits(n) for n in (9, 27))]
    )
    return chance.getrandbits(1) << 35 | characteristic << 27 | fraction


def any_value(chance, machine, size):
    words = [machine.integers.layout.held(any_word(chance)) for _ in range(2)]
    return machine.reals(8, "period").halves.join(*words) if size == 8 else words[0]


@pytest.mark.parametrize(
    ("machine", "size"), [(MACHINE, 4), (MACHINE, 8), (M94, 8), (FORTRAN_II, 4)]
)
def test_every_operation_gives_a_word(machine, size):
    chance, reals = random.Random(7094), machine.reals(size, "period")
    operations = [getattr(reals, name) for name in ARITHMETIC]
    operations += reals.functions.values() if machine is not M94 else ()
    with signals():
        for operation in operations:
            count = len(inspect.signature(operation).parameters)
            for _ in range(200):
                operands = [any_value(chance, machine, size) for _ in range(count)]
                result = operation(*operands)
                assert -1 << 63 <= result < 1 << 63, (operation, operands)
                assert all(0 <= word < 1 << 36 for word in reals.stored(result))


@pytest.mark.parametrize(("editor", "machine"), [(FourEditor, MACHINE), (TwoEditor, FORTRAN_II)])
def test_every_field_has_its_width_and_traps_nothing(editor, machine):
    chance, edit = random.Random(7094), editor(machine.real_types["period"]).edit
    with signals() as seen:
        for _ in range(2000):
            field = Field(chance.choice("FEDGIOAL"), chance.randint(1, 30), chance.randint(0, 20))
            size, kind = chance.choice([(4, Kind.REAL_4), (8, Kind.REAL_8)])
            text = edit(field, chance.randint(-9, 9), kind, any_value(chance, machine, size))
            assert len(text) == field.width
    assert seen == []
