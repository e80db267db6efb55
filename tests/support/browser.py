"""Opens pages in headless Chromium. A test that does so is skipped where there is none."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_OFFLINE = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings")


@contextmanager
def chromium():
    """A browser. Starting one takes a second, so a module's tests may share it through a fixture."""
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, _NAMES)), None)
    if program is None:
        pytest.skip("there is no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=list(_OFFLINE))
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def opened(browser, path, width=1280, height=900):
    """A playwright page of an HTML file. It fails on a script error, a dialog, or any request beyond the file."""
    address = Path(path).resolve().as_uri()
    problems = []

    def on_request(request):
        if not request.url.startswith((address, "data:", "blob:")):
            problems.append(f"requested {request.url}")

    def on_dialog(dialog):
        problems.append(f"opened a dialog: {dialog.message}")
        dialog.dismiss()

    with browser.new_context(viewport={"width": width, "height": height}, offline=True) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(error.stack))
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("request", on_request)
        page.on("dialog", on_dialog)
        page.goto(address)
        assert not problems, problems
        yield page
    assert not problems, problems
