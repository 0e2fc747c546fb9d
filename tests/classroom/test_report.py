import re
from html import unescape

import pytest

import fanfold
from fanfold import report, word
from fanfold.classroom.exhibit.charts import BOTTOM, LEFT, RIGHT, TOP, chart_of
from fanfold.classroom.exhibit.stages import stages_of
from fanfold.history.plots import Curve, Plot, Point
from fanfold.jobs.compiling import compile_deck
from tests.classroom import decks
from tests.support import command_line, documents_folder


def deck(text, name="deck"):
    return fanfold.Deck.from_text(text, name)


def words_of(html):
    text = re.sub(r"<(style|script).*?</\1>|<[^>]*>", "", html, flags=re.DOTALL)
    return " ".join(unescape(text).split())


def test_an_original_says_whose_listing_ran_and_what_ieee_loses():
    text = words_of(report("ladle", documents=documents_folder()).html)
    assert "The original listing ran, by R. D. Pehlke" in text
    assert "Period arithmetic 305 of 305 equal" in text
    assert re.search(r"2175488\.53 ?= 2175488\.53 ?≠ 2175488\.", text)
    assert "fitted to the printout" in text


def test_a_deck_that_does_not_compile_still_has_a_page(tmp_path):
    (tmp_path / "bad.f").write_text("      X = (1.0\n      END\n")
    done = command_line("report", "bad.f", "-o", "bad.html", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (3, "")
    assert "card 1" in done.stderr
    text = words_of((tmp_path / "bad.html").read_text("utf-8"))
    assert "does not compile" in text
    assert "error card 1" in text


def test_both_runs_get_the_piped_data_and_the_page_shows_the_answers(tmp_path):
    (tmp_path / "twice.pas").write_text(decks.DOUBLING)
    html = command_line("report", tmp_path / "twice.pas", input="21\n", encoding="utf-8").stdout
    assert "number? <kbd>21</kbd>" in html
    assert "twice is 42" in html
    assert "the printout is the same" in html


def test_a_fault_in_the_data_names_their_file(tmp_path):
    (tmp_path / "cards.txt").write_text("1X3\n")
    text = (
        "           READ FORMAT F,N\n           VECTOR VALUES F=$I3*$\n           END OF PROGRAM\n"
    )
    result = report(deck(text), data=tmp_path / "cards.txt")
    assert result.status == fanfold.Status.FAULT
    (error,) = (each for each in result.diagnostics if each.severity == "error")
    assert error.position.card.file == str(tmp_path / "cards.txt")


def test_a_long_job_makes_a_small_page_that_says_what_it_lacks():
    remarks = "          R A REMARK\n" * 3100
    result = report(deck(decks.NOISY_RUNAWAY + remarks), max_steps=6000)
    assert result.status == fanfold.Status.FAULT
    assert "Left out to keep the page small: 80 sheets." in result.html
    assert "Left out to keep the page small: 103 cards." in result.html
    assert len(result.html) < 500_000


@pytest.mark.parametrize(
    ("subject", "options", "complaint"),
    [
        ("ladel", {}, "did you mean ladle"),
        ("missing.f", {}, "cannot read missing.f"),
        (["ladle", "a.f"], {}, "either"),
        ("ladle", {"max_steps": 1}, "go with a deck"),
        ("a.f", {"ours": True}, "go with names"),
        ("a.f", {"output": "a.f"}, "cannot take the output"),
        ("a.f", {"output": "no/a.html"}, "no folder"),
    ],
)
def test_wrong_usage_is_refused(subject, options, complaint, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.f").write_text(decks.TENTHS)
    with pytest.raises(fanfold.UsageError, match=complaint):
        report(subject, **options)
    assert (tmp_path / "a.f").read_text() == decks.TENTHS


def test_cards_of_one_number_in_two_files_keep_their_own_translations(tmp_path):
    (tmp_path / "a.f").write_text("      APPLE = 1.0 +\n     1 PEAR\n      CALL S\n      END\n")
    (tmp_path / "b.f").write_text("      SUBROUTINE S\n      PLUM = 2.0\n      END\n")
    _, compilation = compile_deck(fanfold.Deck.read(*sorted(tmp_path.iterdir())))
    found = stages_of(compilation.program)
    for name, serials in ("PEAR", [1, 2]), ("PLUM", [6]):
        for stage in "ir", "python":
            (owner,) = [each for each in found if name in "".join(getattr(each, stage))]
            assert [card.serial for card in owner.cards] == serials


def test_a_long_curve_is_thinned_but_keeps_its_peak():
    y = [0.0] * 5000
    y[1234] = 10.0
    curve = Curve("spike", tuple(map(float, range(5000))), tuple(y), (Point(0, 5, False),), "")
    chart = chart_of(Plot("", "", "", (curve,), None))
    vertices = [tuple(map(float, each.split(","))) for each in chart.traces[0].vertices.split()]
    assert len(vertices) < 700
    assert (round(LEFT + (RIGHT - LEFT) * 1234 / 5000, 1), TOP) in vertices
    assert chart.dots[0][:3] == (LEFT, (TOP + BOTTOM) / 2, "unequal")


def test_results_display_in_a_notebook():
    marked_up = deck(decks.MARKED_UP)
    run = fanfold.run(deck(decks.TENTHS))
    for result, expected in (
        (run, "998.8882"),
        (fanfold.run(marked_up), decks.MARKUP),
        (fanfold.check(marked_up), "No fault"),
        (fanfold.check(deck(f"      X = {decks.MARKUP}\n      END\n", "a.f")), decks.MARKUP),
        (fanfold.transpile(marked_up), decks.MARKUP),
        (fanfold.diff(run, fanfold.Printout.from_text("998.8883")), "≠ 998.8882"),
        (fanfold.diff(run, fanfold.Printout.from_text("<b>"), text=True), "<b>"),
        (replayed := fanfold.replay("furnace", ours=True), "matched"),
        (replayed.entries[0], "by our program"),
        (word(0.1), "175631463146"),
        (report(marked_up), ""),
    ):
        html = result._repr_html_()
        assert expected in words_of(html)
        assert "<img" not in html
        assert "<script" not in html


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (decks.SILENT_RUNAWAY, "9000 steps"),
        (decks.NOISY_RUNAWAY, "5,000 characters"),
        ("   10 PAUSE\n      GO TO 10\n      END\n", "5,000 characters"),
    ],
)
def test_a_runaway_deck_ends_without_being_given_a_limit(monkeypatch, text, limit):
    monkeypatch.setattr("fanfold.classroom.exhibit.twins.MOST_STEPS", 9000)
    monkeypatch.setattr("fanfold.classroom.exhibit.twins.MOST_CHARACTERS", 5000)
    result = report(deck(text))
    assert result.status == fanfold.Status.FAULT
    assert limit in result.diagnostics[-1].message.replace("9,000", "9000")


def test_both_runs_find_a_unit_as_it_was_and_only_one_changes_it(tmp_path):
    (tmp_path / "count.f").write_text(decks.COUNTING_ON_TAPE)
    (tmp_path / "tape").write_text("   41\n")
    done = command_line("report", "count.f", "--unit", "9=tape", cwd=tmp_path, encoding="utf-8")
    assert "the printout is the same" in done.stdout
    assert (done.returncode, (tmp_path / "tape").read_text().split()) == (0, ["42"])


def test_both_runs_find_the_files_of_a_folder(tmp_path):
    (tmp_path / "n.dat").write_text("41\n")
    result = report(deck(decks.COUNTING_IN_FILE), files=tmp_path)
    assert "the printout is the same" in result.html
    assert (result.ok, (tmp_path / "n.dat").read_text().split()) == (True, ["42"])
