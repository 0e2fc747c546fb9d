import os
import shutil

import pytest

from fanfold import serve

# No name resolves, and no address but the loopback's.
OFFLINE = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def workbench():
    with serve(port=0, output_limit=100_000) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, the page's policy is broken, or anything else is loaded."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    complaints, requested = [], []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda each: "Security Policy" in each.text and complaints.append(each.text))
    page.on("request", lambda request: requested.append(request.url))
    yield page
    home = page.url.partition("#")[0]
    page.close()
    assert complaints == []
    assert [url for url in requested if not url.startswith((home, "data:", "blob:"))] == []
