"""Fixtures for headless Chromium. A test module names this one in `pytest_plugins`."""

import os
import shutil

import pytest

from support.browser import DESKTOP, api


# Not for the session: while Playwright runs, no other test can run an event loop.
@pytest.fixture(scope="module")
def browser():
    with api.sync_playwright() as driver:
        paths = map(shutil.which, ("chromium", "chromium-browser", driver.chromium.executable_path))
        path = next(filter(None, paths), None)
        if not path and not os.environ.get("TRUST_OBSERVER_NEEDS_BROWSER"):
            pytest.skip("there is no Chromium; install it, or run 'playwright install chromium'")
        yield driver.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    """Any script error or foreign request fails the test."""
    page, faults = browser.new_page(viewport=DESKTOP), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request.url))
    yield page
    page.close()
    assert not faults
