import pytest

from languages.proofreading.spelling import lookalikes, misreading_of, rereadings


@pytest.mark.parametrize(("seen", "meant"), ["0O", "O0", "l1", "1I", "$S", "•.", "×*", "\u0410A"])
def test_the_likeliest_original_comes_first(seen, meant):
    assert lookalikes(seen)[0] == meant


def test_a_glyph_that_no_keypunch_had_is_never_suggested():
    assert lookalikes(".") == ","


def test_rereadings_change_one_glyph_and_say_which():
    assert list(rereadings("AU=")) == [(1, "AV="), (2, "AU-")]


def test_a_misread_name_is_matched_with_a_known_one():
    assert misreading_of("T0TAL", ["SUM", "TOTAL"]) == "TOTAL"
    assert misreading_of("T0TA1", ["SUM", "TOTAL"]) is None
