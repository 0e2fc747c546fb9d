import re

import pytest
from playwright.sync_api import expect

import fanfold
from fanfold import report
from tests.classroom import decks


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "two.html"
    report(["furnace", "ladle"], path, ours=True)
    return path.as_uri()


def show(page, tmp_path, text, name="deck.f"):
    report(fanfold.Deck.from_text(text, name), tmp_path / "deck.html")
    page.goto((tmp_path / "deck.html").as_uri())


def holes(page, column):
    found = page.locator(f'.hole[data-column="{column}"]').all()
    return {hole.get_attribute("data-row") for hole in found}


def test_the_keyboard_leads_from_a_printed_line_to_its_holes(page, tmp_path):
    show(page, tmp_path, decks.TENTHS)
    page.locator(".roll.period").focus()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".sheet .chosen")).to_have_text("998.8882")
    expect(page.locator(".listing .chosen")).to_have_text("WRITE (6,30) SUM")
    expect(page.locator(".stages .chosen")).to_contain_text("SUM")
    expect(page.locator(".card")).to_contain_text("statement 7–72")
    assert holes(page, 13) == {"12", "8", "5"}

    page.get_by_label("029").focus()
    page.keyboard.press("ArrowLeft")
    assert holes(page, 13) == {"0", "8", "4"}
    page.keyboard.press("Shift+Tab")
    for _ in range(7):
        page.keyboard.press("ArrowRight")
    expect(page.locator(".card-caption")).to_contain_text("Column 7: W is punched 0-6 on the 026")

    page.get_by_label("Period", exact=True).focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".roll:visible")).to_contain_text("999.9029")


def test_the_paper_overprints_and_breaks_its_pages_in_print_too(page, tmp_path):
    show(page, tmp_path, decks.TENTHS)
    line = page.locator(".period .sheet p").first
    under, over = line.bounding_box(), line.locator(".over").bounding_box()
    assert (under["x"], under["y"]) == pytest.approx((over["x"], over["y"]), abs=1)
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", page.pdf(prefer_css_page_size=True))
    inches = [(round(float(wide) / 72, 1), round(float(high) / 72, 1)) for wide, high in sizes]
    assert inches.count((9.5, 11)) == 2


def test_markup_in_a_deck_stays_text(page, tmp_path):
    show(page, tmp_path, decks.MARKED_UP, "<img src=x>.f")
    expect(page.locator("h1")).to_have_text("<img src=x>.f")
    expect(page.locator(".sheet p")).to_have_text(decks.MARKUP)
    page.locator(".listing p").first.click()
    expect(page.locator(".card")).to_contain_text("</SCRIPT><IMG")
    assert page.locator("img").count() == 0


def test_the_index_leads_to_an_entry_and_a_figure_to_its_line(page, catalogue):
    page.goto(catalogue)
    page.get_by_role("link", name="Cooling of pig iron").press("Enter")
    ladle = page.locator("#ladle")
    expect(ladle.locator("h1")).to_be_focused()
    expect(page.locator("#furnace")).to_be_hidden()
    expect(ladle).to_contain_text("Our own program ran")
    assert ladle.locator(".chart > svg .dot").count() > 40
    row = ladle.locator(".figures tbody tr:visible").first
    expect(row).to_contain_text("≠")
    row.get_by_role("button").press("Enter")
    expect(ladle.locator(".sheet .chosen")).to_contain_text("2175488.53")
    expect(ladle.locator(".sheet .chosen")).to_be_in_viewport()
    page.go_back()
    expect(page.locator("#catalogue")).to_be_visible()


def test_a_phone_needs_no_sideways_scrolling(page, catalogue):
    page.set_viewport_size({"width": 360, "height": 740})
    for place in "", "#ladle":
        page.goto(catalogue + place)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
