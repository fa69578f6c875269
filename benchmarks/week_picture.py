"""Draws the README's picture: the top of the report on the simulated week. It needs Chromium."""

import argparse
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from trust_observer.cli.main import main as run_command

WIDTH = 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="FILE", help="such as docs/images/week.png")
    out = parser.parse_args().out
    with TemporaryDirectory() as folder, sync_playwright() as driver:
        report = Path(folder, "week.html")
        run_command(["simulate", "--week", "--out", folder])
        run_command(["replay", f"{folder}/week.csv", "--shifts", "--html", str(report)])
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": WIDTH, "height": 2 * WIDTH})
        page.goto(report.as_uri())
        bottom = page.evaluate("document.querySelector('figure').getBoundingClientRect().bottom")
        page.screenshot(path=out, clip={"x": 0, "y": 0, "width": WIDTH, "height": bottom + 8})


if __name__ == "__main__":
    main()
