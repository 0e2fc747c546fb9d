"""A site's jobs, without a browser: where it cannot wait for a command, and where it can."""

import json

import pytest

import fanfold
from fanfold.classroom.workbench.browser import BrowserJob, decoded
from fanfold.classroom.workbench.examples import own_examples
from tests.classroom import decks


def played(order, commands=(), *, can_wait=False):
    """The page as it stands at each wait, and at the end."""
    page, seen = {"printed": ""}, []
    waiting = [json.dumps(each) for each in commands]

    def post(text):
        view = json.loads(text)
        printed = ("" if view["afresh"] else page["printed"]) + view["printed"]
        page.update(view | view["html"], printed=printed)

    def receive(wait):
        if not wait:
            return ""
        seen.append(dict(page))
        return waiting.pop(0)

    job = BrowserJob(json.dumps(order), post, receive if can_wait else None)
    ended = job.run()
    while not ended:
        ended = job.resume(receive(True))
    assert waiting == []
    return [*seen, page]


def actions(names):
    return [{"action": name} for name in names.split()]


def values(frame):
    return {each["name"]: each.get("text") for each in frame["variables"]}


either_way = pytest.mark.parametrize("can_wait", [False, True])


@either_way
def test_a_dialogue_goes_on_from_each_answer(can_wait):
    answers = [{"action": "answer", "text": text} for text in ("4", "21", None)]
    pages = played({"deck": decks.DOUBLING}, answers, can_wait=can_wait)
    assert [each["state"]["name"] for each in pages] == ["asking"] * 3 + ["ended"]
    assert pages[-1]["printed"].startswith("number? twice is 8\nnumber? twice is 42\nnumber?")


@either_way
def test_step_over_and_out_keep_their_places(can_wait):
    order = {"deck": decks.LINKED_LIST, "breakpoints": [14]}
    *pages, last = played(order, actions("over step step out stop"), can_wait=can_wait)
    cards = [each["state"]["card"] for each in pages]
    assert cards[:2] == [14, 15] and cards[4] == 16
    assert all(4 <= card <= 11 for card in cards[2:4])
    push, main = pages[2]["variables"]["frames"]
    assert (values(push), main["card"]) == ({"n": "2", "p": "not set"}, 15)
    assert values(main)["hues"] == "[red, blue]"
    heap = pages[4]["variables"]["heap"]
    assert [node["parts"][0]["text"] for node in heap] == ["2", "1"]
    assert last["state"] == {"name": "ended", "outcome": "Stopped."}


@either_way
def test_a_step_back_over_a_question_asks_it_again(can_wait):
    order = {"deck": decks.DOUBLING, "mode": "step", "pause_at": 1, "answers": ["4"]}
    pages = played(order, actions("continue stop"), can_wait=can_wait)
    assert [each["state"]["name"] for each in pages] == ["paused", "asking", "ended"]
    assert "twice" not in pages[-1]["printed"]


def test_a_breakpoint_belongs_to_one_file_of_the_job():
    others = [{"name": "twice.f", "text": decks.CALLEE}]
    order = {"deck": decks.CALLER, "others": others, "data": "   21", "breakpoints": [7 + 4]}
    paused, ended = played(order, actions("continue"))
    callee, caller = paused["variables"]["frames"]
    assert (callee["routine"], callee["card"], caller["card"]) == ("TWICE", 4, 4)
    assert callee["variables"][0]["storage"] == "COMMON /SUMS/"
    assert ended["printed"].split() == ["42"]


def test_a_dialect_can_be_chosen():
    deck = "program big(output); begin writeln(maxint) end."
    assert played({"deck": deck})[0]["printed"].split() == ["32767"]
    assert played({"deck": deck, "dialect": "portable"})[0]["printed"].split() == ["2147483647"]


@pytest.mark.parametrize(
    ("printed", "expected", "grade", "words"),
    [
        ("SUM 12", "SUM 12  \n\n", "same", "The output matches"),
        ("SUM 12", "SUM 13\n", "apart", "1 of 1 figure wrong"),
        ("SUM 12", "SUM 12\nMEAN 6\n", "apart", "1 of 2 figures wrong"),
        ("SUM 12", "TOTAL   12\n", "near", "wording or the layout"),
        ("SUM 12 13", "SUM 12\n", "near", "1 figure more"),
        ("YES", "NO\n", "apart", "the text differs in 1 place"),
        ("", "SUM 12\n", "apart", "does not match"),
    ],
)
@pytest.mark.parametrize("with_numpy", [False, True])
def test_an_exercise_gets_its_verdict(printed, expected, grade, words, with_numpy, monkeypatch):
    monkeypatch.setattr("fanfold.comparison.comparing.has_numpy", lambda: with_numpy)
    deck = f"program p(output); begin writeln('{printed} ') end."
    (page,) = played({"deck": deck, "printout": {"name": "<p>.out", "text": expected}})
    assert f'class="{grade}"' in page["verdict"] and words in page["verdict"]
    assert "&lt;p&gt;.out" in page["verdict"]


def test_a_solution_matches_its_own_printout_with_new_sheets_and_overprinting(tmp_path):
    (tmp_path / "sum.f").write_text(decks.TENTHS)
    (tmp_path / "sum.out").write_bytes(fanfold.run(tmp_path / "sum.f").output.encode())
    (example,) = own_examples([tmp_path / "sum.f"])
    (page,) = played({"deck": example.deck, "printout": example.printout._asdict()})
    assert 'class="same"' in page["verdict"]


def test_a_drawing_is_shown_and_its_text_stays_text():
    calls = ["PLOTS(IB,1,8)", "SYMBOL(1.,2.,.2,'<B>HI',0.,5)", "PLOT(0.,0.,999)", "EXIT"]
    (page,) = played({"deck": "".join(f"      CALL {each}\n" for each in calls) + "      END\n"})
    assert "<svg" in page["drawing"] and "<B>" not in page["drawing"]
    assert "drawing is below" in page["state"]["outcome"]


def test_a_job_that_fails_after_the_right_output_does_not_match():
    deck = "program p(output); var n: integer; begin writeln(1:1); n := 0; n := 1 div n end."
    (page,) = played({"deck": deck, "printout": {"name": "p.out", "text": "1\n"}})
    assert 'class="apart"' in page["verdict"]


def test_a_file_is_decoded_or_refused():
    assert json.loads(decoded(decks.TENTHS.encode("cp037"), "a.f")) == {"text": decks.TENTHS}
    assert "a.pdf" in json.loads(decoded(b"%PDF-1.4\n\0\1\2", "a.pdf"))["error"]
