"""Makes docs/images/report.png: the top of an example's report, as Chromium shows it.

Usage: python experiments/report_screenshot.py
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "report.png"
WIDTH = 1240


def screenshot(report: Path) -> bytes:
    """The page down to its load charts."""
    with sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("google-chrome")
        browser = driver.chromium.launch(executable_path=program, args=["--disable-background-networking"])
        page = browser.new_page(viewport={"width": WIDTH, "height": 1400}, offline=True)
        page.goto(report.as_uri())
        loads = page.locator('[data-chart="loads"]').bounding_box()
        return page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": loads["y"] + loads["height"] + 4})


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.html"
        subprocess.run([sys.executable, "-m", "metasched", "solve", "example:bridge", "--report", report], check=True)
        picture = Image.open(io.BytesIO(screenshot(report)))
    picture.convert("RGB").quantize(256, dither=Image.Dither.NONE).save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
