"""A faithful copy passes in every form, and one planted change is found and blamed on its place."""

import random
from copy import deepcopy

import pytest

from fanfold import Printout, diff
from fanfold.cli.diff_text import format_diff
from tests.comparison.printouts import CHANGES, FORMS, LAYOUTS, render


def trial(layout, form, change, seed=0):
    """What is wrong with the verdict, if anything."""
    chance = random.Random(f"{layout} {form} {change} {seed}")
    page = LAYOUTS[layout](chance)
    output, copy = render(page)[0], deepcopy(page)
    if change and not CHANGES[change](copy, chance):
        return None
    printout, blamed = render(*FORMS[form](copy, chance))
    result = diff(Printout.from_text(output), Printout.from_text(printout))
    found = [(each.printed.line, each.printed.column) for each in result.differences]
    right = len(found) == len(blamed) and all(
        line == wanted and column in columns
        for (line, column), (wanted, columns) in zip(found, blamed, strict=True)
    )
    if right and not result.reworded:
        return None
    return (
        f"{layout}, {form}, {change}: blame {blamed}\n{output}\n{printout}\n{format_diff(result)}"
    )


@pytest.mark.parametrize("form", FORMS)
def test_a_faithful_copy_passes(form):
    for layout in LAYOUTS:
        for seed in range(2):
            assert not (wrong := trial(layout, form, None, seed)), wrong


@pytest.mark.parametrize("change", CHANGES)
def test_a_planted_change_is_found_and_blamed_on_its_place(change):
    for n, layout in enumerate(LAYOUTS):
        # Every other form, by turns, to keep this quick.
        for form in [*FORMS][n % 2 :: 2]:
            assert not (wrong := trial(layout, form, change)), wrong
