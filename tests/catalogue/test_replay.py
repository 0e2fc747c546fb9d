"""How `replay` judges and reports, on a small catalogue of its own."""

import json

import pytest
from click.testing import CliRunner

from fanfold.cli.commands.replay import command
from fanfold.history.outcomes import readings_of, with_checks
from fanfold.history.replayer import replay
from fanfold.results import Status, UsageError

MANIFEST = """\
format = 1
title = "Squares"
authors = ["A. Author"]
year = 1978
machine = "PDP-11/03"
language = "pascal"
document = "lund"
section = "1"
summary = "A table of squares."
"""
LISTING = '[listing]\nfile = "program.pas"\ngrade = "restored"\nscan_lines = [1, 2]\nsha256 = ""\n'
OURS = """\
[ours]
file = "ours.pas"
patterns = ['square (?P<square>{n})']
"""
CHECK = """\
[[ours.checks]]
what = "the last square"
value = "{}"
stated = "nine"
source = "section 1"
"""
PROGRAM = """\
program squares;
var i, n: integer;
begin
  read(n);
  for i := 1 to n do writeln('square', i * i:6)
end.
"""
PRINTED = "scan_line\tfigures\n10\t1\n11\t4\n12\t9\n"


@pytest.fixture
def add(tmp_path, monkeypatch, bare):
    monkeypatch.setattr("fanfold.history.entries.FOLDER", tmp_path)

    def add_entry(name, manifest=OURS, files=None):
        (tmp_path / name).mkdir()
        usual = {"manifest.toml": MANIFEST + manifest, "ours.pas": PROGRAM, "data.txt": "3\n"}
        for file, text in (usual | (files or {})).items():
            (tmp_path / name / file).write_text(text)

    return add_entry


def invoke(*arguments):
    done = CliRunner().invoke(command, ["--jobs", "1", *arguments], standalone_mode=False)
    return done.return_value, done.stdout, done.stderr


def test_only_a_printout_makes_a_match(add):
    add("printed", LISTING + OURS, {"printed.tsv": PRINTED})
    add("stated", OURS + CHECK.format("square[-1] == 9"))
    add("shown", OURS + CHECK.format("square[-1]") + "judged = false")
    add("listing-only", LISTING, {"printed.tsv": PRINTED})
    result = replay()
    assert {each.entry.name: (each.ran, each.outcome) for each in result.entries} == {
        "printed": ("ours", "matched"),
        "stated": ("ours", "checked"),
        "shown": ("ours", "run only"),
        "listing-only": (None, "not run"),
    }
    assert (result.status, result.counts.figures) == (Status.DONE, 3)


def test_the_table_the_totals_and_what_was_fitted(add):
    add("printed", 'fitted = ["the power 2"]\n' + LISTING + OURS, {"printed.tsv": PRINTED})
    status, output, errors = invoke()
    assert (status, errors) == (Status.DONE, "")
    assert [" ".join(line.split()) for line in output.splitlines()[:5]] == [
        "program year machine ran grade figures equal misread different missing result",
        "printed 1978 PDP-11/03 ours restored 3 3 0 0 0 matched",
        "",
        "3 figures: 3 equal, 0 recorded misreads, 0 different, 0 missing",
        "These rest on choices fitted to the printouts: the power 2 (printed).",
    ]


def test_one_altered_digit_fails_the_replay(add):
    add("printed", LISTING + OURS, {"printed.tsv": PRINTED.replace("\t4", "\t5")})
    status, output, _ = invoke("--json")
    (entry,) = json.loads(output)["entries"]
    (difference,) = entry["differences"]
    assert (status, entry["result"], entry["different"]) == (Status.FIGURES_DIFFER, "differs", 1)
    assert (difference["printout_line"], difference["card"]["number"]) == (11, 5)


def test_a_stated_result_that_does_not_hold_fails_it(add):
    add("stated", OURS + CHECK.format("square[-1]") + "near = 8")
    status, output, _ = invoke()
    assert status == Status.FIGURES_DIFFER
    assert "FAILS  the last square: 9 (stated: nine; section 1)" in output


def test_the_mathematics_is_not_counted_as_a_stated_result(add):
    add("reckoned", OURS + CHECK.format("square[-1] == 9") + 'against = "mathematics"')
    _, output, _ = invoke()
    assert "(1978)  PDP-11/03" in output
    assert "checked (mathematics)" in output
    assert "Checks against the mathematics: 1 hold, 0 miss, 0 fail." in output
    assert "Stated results" not in output


def test_a_known_miss_is_counted_and_leaves_the_status_alone(add):
    miss = CHECK.format("square[-1]") + 'near = 8\nmiss = "a slip of the pen"\nmiss_by = 1\n'
    changed = CHECK.format("square[0] == 1") + 'changed = "the first row"\n'
    for name in ("one", "two", "three"):
        add(name)
    add("missed", OURS + miss + changed)
    status, output, _ = invoke()
    assert status == Status.DONE
    assert "the last square. Cause: a slip of the pen" in output
    assert "checked, 1 missed" in output
    assert "Stated results: 1 hold (1 only after an input was changed), 1 miss, 0 fail." in output
    assert "MISS   the last square: 9" in invoke("missed")[1]
    result = json.loads(invoke("missed", "--json")[1])
    assert [check["verdict"] for check in result["entries"][0]["checks"]] == ["misses", "holds"]
    assert (result["ok"], result["tallies"]["source"]["miss"]) == (True, 1)


def test_a_further_run_waits_for_all_or_full(add):
    check = CHECK.format("square[-1] == 25") + 'data = "more.txt"'
    add("tabled", OURS + check, {"more.txt": "5\n"})
    assert "Left out: 1 check of longer runs" in invoke()[1]
    for flag in ("--all", "--full"):
        assert "Stated results: 1 hold" in invoke(flag)[1]
    assert replay(tables=True).entries[0].run.output.count("square") == 3


def test_a_further_run_that_stops_fails_its_checks(add):
    add("tabled", OURS + CHECK.format("square[0] == 1") + 'data = "more.txt"', {"more.txt": ""})
    (check,) = replay(tables=True).entries[0].checks
    assert (check.verdict, "did not come to its end" in check.computed) == ("fails", True)


def test_a_check_of_the_entry_reads_the_values_of_its_program(add):
    shared = CHECK.replace("ours.", "")
    values = '[ours.values]\nlast = "square[-1]"\nloop = "loop"\n'
    add("stated", shared.format("last == 9") + shared.format("loop == 9") + OURS + values)
    assert [check.verdict for check in replay().entries[0].checks] == ["holds", "fails"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [('data = "lost.txt"', "lost.txt"), ('near = 8\nmiss = "a slip"', "miss_by")],
)
def test_a_faulty_check_is_refused(add, keys, message):
    add("stated", OURS + CHECK.format("square[-1]") + keys)
    with pytest.raises(UsageError, match=message):
        replay()


def test_a_program_that_fails_is_shown_with_its_fault(add):
    add("broken", OURS, {"ours.pas": PROGRAM.replace("i * i", "j")})
    add("sound")
    status, output, errors = invoke()
    assert status == Status.DOES_NOT_COMPILE
    assert "broken/ours.pas: card 5" in errors
    assert "failed" in output and "run only" in output


def test_a_check_may_need_another_entry(add):
    add("two-rows", OURS, {"data.txt": "2\n"})
    add("stated", OURS + CHECK.format("square[-1] - two_rows.square[-1]") + "near = 5")
    assert [each.outcome for each in replay("stated").entries] == ["checked"]


def test_the_short_job_is_the_default(add):
    add("long", OURS + CHECK.format("square[-1] == 9") + 'job = "full"', {"data-short.txt": "1\n"})
    short, full = (replay(full=full).entries[0] for full in (False, True))
    assert (short.job, short.outcome, short.run.output.count("square")) == ("short", "run only", 1)
    assert (full.job, full.outcome) == ("full", "checked")


def test_several_jobs_give_the_same_result(add):
    for name in ("one", "two", "three"):
        add(name, LISTING + OURS, {"printed.tsv": PRINTED})
    waiting = []
    result = replay(jobs=2, on_progress=lambda names, total: waiting.append((len(names), total)))
    assert result == replay()
    assert waiting == [(3, 3), (2, 3), (1, 3), (0, 3)]


def test_a_listing_asked_for_by_name_needs_its_document(add):
    add("listing-only", LISTING)
    with pytest.raises(UsageError, match="Johansson"):
        replay("listing-only")


def test_a_folder_without_the_documents_is_refused(add, tmp_path):
    add("printed", LISTING + OURS)
    with pytest.raises(UsageError, match="missing from"):
        replay(documents=tmp_path)


def test_a_different_scan_is_named_and_not_used(add, tmp_path):
    add("printed", LISTING + OURS, {"printed.tsv": PRINTED})
    (tmp_path / "thesis.txt").write_text("av Gunnar Johansson och Kaj Jonasson\n")
    status, output, errors = invoke("--documents", str(tmp_path))
    assert status == Status.FIGURES_DIFFER
    assert "thesis.txt differs" in errors
    assert "Ran 0 original listings and 1 of our own" in output


def test_a_check_is_not_judged_where_the_other_entry_has_not_run(add):
    add("two-rows", OURS, {"data.txt": "2\n"})
    add("stated", OURS + CHECK.format("square[-1] - two_rows.square[-1]") + "near = 5")
    (ran,) = replay("stated").entries
    (check,) = with_checks(ran, {"stated": readings_of(ran)}).checks
    assert (check.holds, check.computed) == (None, "nothing (it needs a run of two-rows too)")
