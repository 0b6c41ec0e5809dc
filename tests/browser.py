"""Fixtures for a real, headless browser."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


@pytest.fixture(scope="module")
def browser():
    found = os.environ.get("CELLSIM_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
    if found is None:
        give_up = pytest.fail if os.environ.get("CELLSIM_REQUIRE_BROWSER") else pytest.skip
        give_up("no Chromium on PATH; install it, or set CELLSIM_BROWSER to Chrome or Edge")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if the page logs anything, throws, or asks for another file."""
    complaints, pages = [], []

    def open_file(path, **device):
        page = browser.new_page(**{"viewport": {"width": 1280, "height": 1000}, **device})
        address = Path(path).resolve().as_uri()
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("request", lambda asked: asked.url == address or complaints.append(asked.url))
        page.goto(address)
        pages.append(page)
        return page

    yield open_file
    for page in pages:
        page.close()
    assert complaints == []
