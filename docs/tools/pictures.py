"""The manual's pictures. Each is a part of a report that a page's own example wrote."""

import io
import shutil
from pathlib import Path

from examples import ROOT
from PIL import Image
from playwright.sync_api import sync_playwright

# For each page, its pictures: the name, the report, and the first and last elements that are shown.
PICTURES = {
    "engineer.md": [
        ("report", "pumps/pumps.html", "main h1", "main ul.answer"),
        ("pumps_curves", "pumps/pumps.html", "figure[id$=-curves] img"),
        ("pumps_policies", "pumps/pumps.html", "figure[id$=-policies] img"),
    ],
    "researcher.md": [
        ("paper_table", "study/report/index.html", "#sarhan-table-5", "#sarhan-table-5 + details"),
        ("study_gallery", "study/report/index.html", "figure[id^=study][id$=gallery] img"),
    ],
    "inspections.md": [("inspections", "cracks.html", "figure[id$=-curves] img")],
    "accelerated.md": [("life_stress", "made_up_oven_test.html", "figure[id$=life-stress] img")],
    "modes.md": [("modes", "made_up_fleet.html", "figure[id$=mode-curves] img")],
    "logs.md": [("log", "made_up_log.html", "figure[id$=course] img")],
    "warranty.md": [("returns", "returns.html", "figure[id$=returns-by-period] img")],
}
_MARGIN = 8


def draw(page: str, folder: Path) -> None:
    """From the reports in the `folder` where the page's examples ran."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, report, *parts in PICTURES.get(page, ()):
            tab = browser.new_page(viewport={"width": 1240, "height": 900}, device_scale_factor=1.5)
            tab.goto((folder / report).as_uri())
            tab.locator(parts[0]).first.evaluate("element => element.scrollIntoView()")
            first, last = (tab.locator(part).first.bounding_box() for part in (parts[0], parts[-1]))
            width, height = max(first["width"], last["width"]), last["y"] + last["height"] - first["y"]
            area = {"x": first["x"] - _MARGIN, "y": first["y"], "width": width + 2 * _MARGIN, "height": height + 2}
            picture = Image.open(io.BytesIO(tab.screenshot(clip=area))).convert("RGB")
            # A palette makes the file a third of the size.
            picture = picture.quantize(256, dither=Image.Dither.NONE)
            picture.save(ROOT / "docs" / "pictures" / f"{name}.png", optimize=True)
