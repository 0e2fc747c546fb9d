import base64
import json
import zlib

import pytest
from playwright.sync_api import expect

from tests.classroom import decks
from tests.support import ROOT


@pytest.fixture
def bench(page, workbench):
    page.goto(workbench.url)
    says(page, "The deck compiles")
    return page


def says(page, text):
    expect(page.locator("#status")).to_contain_text(text)


def run(page, deck):
    page.fill("#deck", deck)
    page.keyboard.press("Control+Enter")


def variable(page, name):
    return page.locator(f'#variables [data-name="{name}"]')


def test_an_entry_runs_against_its_figures_in_either_arithmetic(bench):
    bench.select_option("#example", label="ladle: Cooling of pig iron in a transfer ladle")
    expect(bench.locator("#place")).to_contain_text("ladle.mad")
    bench.click("#run")
    expect(bench.locator("#figures")).to_contain_text("305 of 305 equal")
    says(bench, "ran to its end")
    expect(bench.locator("#plots .chart").first).to_be_visible()
    bench.locator("#paper p", has_text="2175488.53").click()
    expect(bench.locator(".card-caption")).to_contain_text("PRINT FORMAT")

    bench.get_by_label("IEEE").check()
    expect(bench.locator("#figures")).to_contain_text("IEEE arithmetic")
    expect(bench.locator("#paper mark.different").first).to_be_visible()

    bench.set_viewport_size({"width": 360, "height": 740})
    assert bench.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("name", ["integers", "two_integers"])
def test_a_7090_deck_prints_what_ibsys_printed(bench, name):
    deck = ROOT / "tests" / "cases" / "fortran-7090" / f"{name}.f"
    run(bench, deck.read_text())
    says(bench, "ran to its end")
    for line in deck.with_suffix(".out").read_text().splitlines():
        expect(bench.locator("#paper")).to_contain_text(line.strip())


def test_a_file_is_opened_and_its_fault_is_shown_at_its_card(bench, tmp_path):
    path = tmp_path / "scan.f"
    path.write_bytes(decks.TENTHS.replace("0.1", "O.1").encode("cp037"))
    with bench.expect_file_chooser() as chooser:
        bench.click("#open")
    chooser.value.set_files(path)
    says(bench, "does not compile")
    expect(bench.locator(".rows > :nth-child(6)")).to_have_class("error chosen")
    bench.get_by_role("button", name="card 6, column 19").press("Enter")
    bench.keyboard.type("0")
    assert bench.input_value("#deck") == decks.TENTHS
    bench.keyboard.press("Control+Enter")
    expect(bench.locator("#paper")).to_contain_text("998.8882")
    expect(bench.locator(".rows .error")).to_have_count(0)
    with bench.expect_download() as download:
        bench.click("#save")
    assert download.value.path().read_text() == decks.TENTHS


def test_markup_in_a_deck_stays_text(bench):
    run(bench, decks.MARKED_UP)
    says(bench, "ran to its end")
    expect(bench.locator("#paper p")).to_have_text(decks.MARKUP)
    run(bench, decks.MARKED_UP.replace("STOP", "PAUSE '<img src=x>'"))
    expect(bench.locator("#diagnostics")).to_contain_text("<img src=x>", ignore_case=True)
    assert bench.locator("img").count() == 0


def test_a_link_and_stored_work_of_format_1_open(page, workbench):
    files = [{"name": "main.f", "text": decks.CALLER}, {"name": "twice.f", "text": decks.CALLEE}]
    work = {"format": 1, "files": files, "data": "   21\n", "language": "fortran", "dialect": "g"}
    work["printout"] = {"name": "then.out", "text": "  42\n"}
    letters = base64.urlsafe_b64encode(zlib.compress(json.dumps(work).encode())).decode()
    page.goto(f"{workbench.url}#work={letters.rstrip('=')}")
    says(page, "has not been run")
    assert page.input_value("#dialect") == "g"
    page.click("#run")
    expect(page.locator("#verdict")).to_contain_text("matches then.out")
    files[0]["name"] = "kept.f"
    page.evaluate("text => localStorage.setItem('fanfold / work own-1', text)", json.dumps(work))
    page.reload()
    page.select_option("#example", label="kept.f")
    expect(page.locator("#tabs button")).to_have_text(["kept.f", "twice.f"])


def test_a_runaway_job_is_stopped_and_the_next_one_runs(bench):
    run(bench, decks.SILENT_RUNAWAY)
    expect(bench.locator("#paper")).to_contain_text("BEFORE")
    bench.keyboard.press("Escape")
    says(bench, "Stopped")
    expect(bench.locator("#paper")).to_contain_text("BEFORE")
    run(bench, decks.NOISY_RUNAWAY)
    expect(bench.locator("#diagnostics")).to_contain_text("limit of 100,000 characters")


def test_a_pascal_program_takes_its_data_and_then_asks(bench):
    bench.get_by_text("Data cards, or lines").click()
    bench.fill("#data", "4\n")
    run(bench, decks.DOUBLING)
    expect(bench.locator("#answer")).to_be_focused()
    expect(bench.locator("#question")).to_have_text("number?")
    bench.keyboard.type("21\n")
    lines = ["number? 4", "twice is 8", "number? 21", "twice is 42", "number?"]
    expect(bench.locator("#paper p")).to_have_text(lines)
    says(bench, "waiting")
    bench.click("#end-input")
    says(bench, "ran to its end")


def test_stepping_shows_machine_words_and_heeds_breakpoints(bench):
    bench.fill("#deck", decks.TENTHS)
    for key in ["Control+Home", *["ArrowDown"] * 5, "F9", "Control+Enter"]:
        bench.keyboard.press(key)
    says(bench, "Paused before card 6")
    bench.keyboard.press("F10")
    expect(variable(bench, "SUM")).to_contain_text("40199999")
    expect(variable(bench, "SUM")).to_contain_text("●")
    fields = ["±0", "exponent1000000", "fraction000110011001100110011001"]
    expect(variable(bench, "SUM").locator(".bits > span")).to_have_text(fields)

    assert bench.locator("#variables").evaluate("pane => pane.scrollWidth <= pane.clientWidth")

    bench.keyboard.press("F9")
    set_breakpoint(bench, 8)
    bench.get_by_role("button", name="Continue").click()
    says(bench, "Paused before card 8")
    expect(variable(bench, "KEPT(3)")).to_contain_text("not set")
    bench.get_by_role("button", name="KEPT").press("Enter")
    expect(variable(bench, "KEPT(3)")).to_have_count(0)
    expect(variable(bench, "KEPT(2)")).to_contain_text("FFFFFFFF")
    bench.keyboard.press("F7")
    says(bench, "Paused before card 7")
    expect(variable(bench, "KEPT")).to_contain_text("not set, not set, not set")
    set_breakpoint(bench, 8)
    bench.keyboard.press("Control+Enter")
    says(bench, "ran to its end")


def test_tab_skips_to_the_statement_but_is_no_trap_and_a_breakpoint_keeps_its_card(bench):
    set_breakpoint(bench, 7)
    bench.focus("#deck")
    for key in ["Control+Home", "End", "Enter", "L", "Tab", "X"]:
        bench.keyboard.press(key)
    assert bench.input_value("#deck").splitlines()[1] == "L          X"
    expect(bench.locator(".rows > :nth-child(8)")).to_have_class("stop")
    bench.keyboard.press("Tab")
    expect(bench.locator("#deck")).not_to_be_focused()


def set_breakpoint(page, card):
    page.locator(f".rows > :nth-child({card})").click(position={"x": 20, "y": 8})


def test_a_breakpoint_set_during_a_plain_run_is_heeded(bench):
    run(bench, decks.SILENT_RUNAWAY)
    expect(bench.locator("#paper")).to_contain_text("BEFORE")
    set_breakpoint(bench, 3)
    says(bench, "Paused before card 3")
    says(bench, "started again")
    bench.keyboard.press("Escape")


def test_a_breakpoint_set_in_a_dialogue_waits_for_the_next_answer(bench):
    run(bench, decks.DOUBLING)
    says(bench, "waiting")
    bench.keyboard.type("4\n")
    expect(bench.locator("#paper")).to_contain_text("twice is 8")
    says(bench, "waiting")
    set_breakpoint(bench, 7)
    bench.locator("#answer").press_sequentially("21\n")
    says(bench, "Paused before card 7")
    expect(variable(bench, "n")).to_contain_text("21")
    expect(bench.locator("#paper p")).to_have_text(["number? 4", "twice is 8", "number? 21"])


def test_the_whole_of_a_long_printout_can_be_saved(bench):
    run(bench, decks.NOISY_RUNAWAY)
    says(bench, "stopped with a fault")
    expect(bench.locator("#paper .gap")).to_be_visible()
    with bench.expect_download() as download:
        bench.click("#save-printout")
    assert len(download.value.path().read_bytes()) == 100_000


def test_an_entry_is_held_to_its_stated_results(bench):
    bench.select_option("#example", label="freeze-lining: Freeze lining of a smelting furnace")
    expect(bench.locator("#place")).to_contain_text("freeze-lining.f")
    bench.click("#run")
    expect(bench.locator("#figures tr", has_text="7438").first).to_contain_text("✓ holds")
    expect(bench.locator("#figures")).to_contain_text("Checks against the mathematics")
