"""A field is doubted exactly when its blanks change its value, or a tab lies in it."""

import pytest

from runtime.cards import Card
from runtime.data_doubts import slip_in


def cause(text, column=1, width=8):
    field = text.expandtabs().ljust(80)[column - 1 : column - 1 + width]
    slip = slip_in(field, Card("data", 1, text), column)
    return slip and slip.cause.split()[1]


@pytest.mark.parametrize("text", ["1", "1 2", "  12 .5", "1.2 3", "1.E2", "-3", "1.5E+1", " 1.5-2"])
def test_blanks_that_change_the_value_are_doubted(text):
    assert cause(text) == "count"


@pytest.mark.parametrize(
    "text",
    ["", "0", "      12", "1.5", "-  1.5", "1.5  E02", "  1.5E 2", " 1.5E- 2", "1.E0", "1.5\t"],
)
def test_blanks_that_change_nothing_are_not(text):
    assert cause(text) is None


def test_a_tab_is_doubted_in_the_fields_that_it_reaches():
    assert [cause("1.5\t2.5", column, 4) for column in (1, 5, 9)] == ["tab", "tab", None]
