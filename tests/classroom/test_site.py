"""A site: what is written, and a browser's use of it from a plain file server."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

import fanfold
from fanfold.classroom.site.bundle import bundle
from tests.classroom import decks
from tests.support import documents_folder

SQUARES = """\
      DO 10 N = 1, 3
      M = N + N
   10 WRITE (6,20) N, M
   20 FORMAT (1H ,2I4)
      STOP
      END
"""


@pytest.fixture
def course(tmp_path):
    (tmp_path / "squares.f").write_text(SQUARES)
    (tmp_path / "squares.out").write_text("   1   1\n   2   4\n   3   9\n")
    (tmp_path / "squares.task").write_text("Print the <b>squares</b>.\n")
    return tmp_path


@pytest.fixture
def empty_pyodide(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pyodide")
    names = "pyodide.mjs pyodide.asm.mjs pyodide.asm.wasm python_stdlib.zip pyodide-lock.json"
    for name in names.split():
        (folder / name).touch()
    return folder


def examples_of(folder):
    found = re.search(r'id="settings">(.*?)</script>', (folder / "index.html").read_text())
    return json.loads(found[1])["examples"]


def test_a_site_has_the_teachers_files_first_and_no_listing_unasked(
    course, empty_pyodide, monkeypatch
):
    documents = documents_folder()
    monkeypatch.setenv("FANFOLD_DOCUMENTS", str(documents))
    (course / "job").mkdir()
    (course / "job" / "main.f").write_text(decks.CALLER)
    (course / "job" / "twice.f").write_text(decks.CALLEE)
    (course / "job.dat").write_text("   21\n")
    given = [*course.glob("squares.*"), course / "job"]
    built = fanfold.site(*given, output=course / "site", pyodide=empty_pyodide)
    assert (built.exercises, built.originals) == (("squares.f",), ())
    exercise, job, *ours = examples_of(built.folder)
    assert exercise["work"]["printout"]["name"] == "squares.out"
    assert [each["name"] for each in job["work"]["files"]] == ["main.f", "twice.f"]
    assert job["work"]["data"] == "   21\n"
    assert not any(each["work"]["original"] for each in ours)
    names = zipfile.ZipFile(built.folder / "fanfold.zip").namelist()
    assert "lark/__init__.py" in names and not any(name.endswith((".pyc", ".so")) for name in names)
    assert "Permission is hereby granted" in (built.folder / "NOTICE.txt").read_text()
    asked = fanfold.site(output=built.folder, pyodide=empty_pyodide, documents=documents)
    assert "ladle" in asked.originals


def test_what_cannot_be_built_is_refused_before_anything_is_written(course, monkeypatch):
    with pytest.raises(fanfold.UsageError, match=r"has no pyodide\.mjs"):
        fanfold.site(output=course / "site", pyodide=course)
    with pytest.raises(fanfold.UsageError, match="cannot read"):
        fanfold.site(course / "absent.f", output=course / "site")
    monkeypatch.setenv("FANFOLD_CACHE", str(course / "cache"))
    monkeypatch.setenv("PATH", "")
    with pytest.raises(fanfold.UsageError, match=r"no npm.*--pyodide"):
        fanfold.site(output=course / "site")
    assert not (course / "site").exists()
    (course / "index.html").write_text("The school's own page")
    with pytest.raises(fanfold.UsageError, match="would be lost"):
        fanfold.site(output=course)


ALONE = """
import json, sys
sys.path.insert(0, "")
from fanfold.classroom.workbench.browser import BrowserJob
for order in json.load(sys.stdin):
    BrowserJob(json.dumps(order), print, None).run()
"""


def test_the_bundle_needs_nothing_but_the_standard_library(tmp_path):
    """The quick way to learn that NumPy has crept into what a browser must import."""
    zipfile.ZipFile(io.BytesIO(bundle())).extractall(tmp_path)
    busy = SQUARES.replace("      STOP", "      DO 30 K = 1, 200000\n   30 X = X + 1.\n      STOP")
    orders = [
        {"deck": busy, "stages": True, "printout": {"name": "squares.out", "text": "1 1"}},
        {"deck": decks.LINKED_LIST, "stages": True, "breakpoints": [99]},
        {"deck": "           PRINT COMMENT $ A$\n           END OF PROGRAM", "entry": "ladle"},
    ]
    command = [sys.executable, "-I", "-S", "-c", ALONE]
    said = subprocess.check_output(command, input=json.dumps(orders), cwd=tmp_path, text=True)
    outcomes = [json.loads(line)["state"].get("outcome") for line in said.splitlines()]
    assert list(filter(None, outcomes)) == ["The job ran to its end."] * 3


class PlainFiles(SimpleHTTPRequestHandler):
    def guess_type(self, path):
        """As an old server would, it knows neither .wasm nor .mjs."""
        known = path.endswith((".html", ".js"))
        return super().guess_type(path) if known else "application/octet-stream"

    def log_message(self, *_):
        pass


@pytest.fixture
def address(course):
    if not shutil.which("npm") and not os.environ.get("CI"):
        pytest.skip("there is no npm to fetch Pyodide")
    fanfold.site(course / "squares.f", output=course / "host" / "class")
    handler = partial(PlainFiles, directory=course / "host")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/class/"
        server.shutdown()


def says(page, text):
    expect(page.locator("#status")).to_contain_text(text, timeout=180_000)


def run_new(page, deck):
    page.click("#new")
    page.fill("#deck", deck)
    page.click("#run")


def test_a_class_works_from_a_plain_file_server(page, address):
    """Loading Pyodide is dear, so one page does it all."""
    page.context.route(lambda url: not url.startswith((address, "blob:")), lambda to: to.abort())
    page.goto(address)
    do_the_exercise(page)
    run_an_entry(page)
    hold_a_dialogue(page)
    step_through_a_list(page)
    stop_a_runaway(page)
    link = share_two_files_with_markup(page)
    page.evaluate("localStorage.clear()")
    page.goto(link)
    follow_the_link(page)
    page.fill("#deck", decks.CALLER.replace("CALL TWICE", "CALL TWICE(("))
    expect(page.locator(".rows > :nth-child(4)")).to_have_class(re.compile("error"))
    page.reload()
    expect(page.locator("#deck")).to_have_value(re.compile(r"TWICE\(\("))
    expect(page.locator("#tabs button")).to_have_count(2)
    assert page.input_value("#data") == "   21\n"
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def do_the_exercise(page):
    expect(page.locator("#task")).to_have_text("Print the <b>squares</b>.")
    expect(page.locator(".rows .as-keyword").first).to_have_text("DO")
    page.click("#run")
    says(page, "ran to its end")
    expect(page.locator("#verdict")).to_contain_text("2 of 6 figures wrong")
    expect(page.locator("#paper mark.different")).to_have_text(["2", "6"])
    page.fill("#deck", SQUARES.replace("N + N", "N * N"))
    page.click("#run")
    expect(page.locator("#verdict")).to_contain_text("The output matches squares.out")


def run_an_entry(page):
    page.select_option("#example", label="ladle: Cooling of pig iron in a transfer ladle")
    page.click("#run")
    says(page, "ran to its end")
    expect(page.locator("#figures")).to_contain_text("305 of 305 equal")
    with page.expect_download() as download:
        page.click("#save-printout")
    (native,) = fanfold.replay("ladle", ours=True).entries
    assert download.value.path().read_bytes() == native.run.output.encode()
    page.select_option("#example", label="squares.f (exercise)")
    assert "N * N" in page.input_value("#deck")
    page.get_by_text("From card to Python").click()
    expect(page.locator("#stages")).to_contain_text("card 2")
    page.get_by_text("From card to Python").click()


def hold_a_dialogue(page):
    run_new(page, decks.DOUBLING)
    says(page, "waiting")
    page.keyboard.type("21\n")
    expect(page.locator("#paper p")).to_have_text(["number? 21", "twice is 42", "number?"])
    says(page, "waiting")
    page.click("#end-input")
    says(page, "ran to its end")
    with page.expect_download() as download:
        page.click("#save")
    assert download.value.suggested_filename == "untitled.pas"


def step_through_a_list(page):
    page.fill("#deck", decks.LINKED_LIST)
    page.locator(".rows > :nth-child(15)").click(position={"x": 20, "y": 8})
    page.click("#run")
    says(page, "Paused before card 15")
    page.click("#over")
    says(page, "Paused before card 16")
    expect(page.locator("#variables .heap table")).to_have_count(2)
    expect(page.locator("#variables svg path")).to_have_count(2)
    page.click("#back")
    expect(page.locator("#variables .frame b")).to_have_text(["push", "main"])
    page.click("#out")
    says(page, "Paused before card 16")


def stop_a_runaway(page):
    run_new(page, decks.SILENT_RUNAWAY)
    expect(page.locator("#paper")).to_contain_text("BEFORE")
    page.click("#stop")
    says(page, "Stopped")
    expect(page.locator("#paper")).to_contain_text("BEFORE")


def share_two_files_with_markup(page):
    page.click("#new")
    page.fill("#deck", decks.MARKED_UP.replace("      STOP", "      CALL TWICE\n      STOP"))
    page.click("#add")
    page.fill("#deck", f"C     {decks.MARKUP}\n{decks.CALLEE}")
    page.once("dialog", lambda dialog: dialog.accept("<img src=x>.f"))
    page.click("#rename")
    page.get_by_text("Data cards, or lines").click()
    page.fill("#data", "   21\n")
    page.click("#link")
    expect(page.locator("#link-text")).to_be_visible()
    link = page.input_value("#link-text")
    page.goto(link[:-20])
    says(page, "The link cannot be opened")
    return link


def follow_the_link(page):
    says(page, "The deck compiles. It came from a link, and has not been run.")
    expect(page.locator("#paper p")).to_have_count(0)
    expect(page.locator("#tabs button")).to_have_text(["untitled", "<img src=x>.f"])
    page.click("#run")
    expect(page.locator("#paper p")).to_have_text(decks.MARKUP)
    says(page, "ran to its end")
    assert page.locator("img").count() == 0
