"""Checks and steps on the console's page."""

import os
from pathlib import Path

import pytest

api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = api.expect
expect.set_options(timeout=30_000)

DESKTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
_STICKING_OUT = """() => [...document.querySelectorAll("body *:not(svg *)")].filter((element) => {
  const box = element.getBoundingClientRect();
  const frame = element.parentElement.closest(".card, dialog, body") ?? document.body;
  const { left, right } = frame.getBoundingClientRect();
  const spills = element.matches("label, button") && element.scrollWidth > element.clientWidth + 1;
  return box.width && (box.left < left - 1 || box.right > right + 1 || spills);
}).map((element) => element.id || element.outerHTML.slice(0, 80))"""

_TOO_SMALL = """() => [...document.querySelectorAll("body *")].filter((element) => {
  const { width, height } = element.getBoundingClientRect();
  const hasText = [...element.childNodes].some((node) => node.data?.trim());
  const least = element.matches("svg *, .badge, .key") ? 0 : 13;
  const isTiny = hasText && parseFloat(getComputedStyle(element).fontSize) < least;
  const isSqueezed = hasText && width > 1 && width < 20 && height > 60;
  const isHardToHit = element.matches("button, a") && Math.min(width, height) < 44;
  return width && (isTiny || isSqueezed || isHardToHit);
}).map((element) => element.id || element.outerHTML.slice(0, 80))"""


def check_screen(page, name):
    """The screen fits a desktop and a phone, and axe finds nothing serious on it.

    With TRUST_OBSERVER_SCREENS set to a folder, pictures of it are saved there.
    """
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    for size in (PHONE, DESKTOP):
        page.set_viewport_size(size)
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        if folder := os.environ.get("TRUST_OBSERVER_SCREENS"):
            path = Path(folder, f"{name}_{size['width']}.png")
            page.screenshot(path=path, full_page=True, caret="initial")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert not page.evaluate(_STICKING_OUT)
        if size is PHONE:
            assert not page.evaluate(_TOO_SMALL)
            violations = axe.run(page).response["violations"]
            serious = [v for v in violations if v["impact"] in ("serious", "critical")]
            assert not [(v["id"], [node["html"] for node in v["nodes"]]) for v in serious]


def fits_without_scrolling(page, size):
    page.set_viewport_size(size)
    return page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def enrol(page, code):
    page.locator("#code").fill(code)
    page.keyboard.press("Enter")


def answer(page, *answers):
    """Fill in a questionnaire. An empty answer is N/A."""
    # The last questionnaire stays on the page, hidden, and `check` accepts its answers at once.
    expect(page.locator("#questionnaire")).to_be_visible()
    for item, value in enumerate(answers):
        page.locator(f"input[name=item{item}][value='{value}']").check()
    page.locator("#questionnaire").get_by_role("button", name="Continue").click()


def hand_over(page, name):
    """Type in who is on duty now, and wait until the observer has confirmed it."""
    page.get_by_role("button", name="Hand over").click()
    page.locator("#newcomer").fill(name)
    page.keyboard.press("Enter")
    expect(page.locator("#duty-name")).to_have_text(name)
