"""The page in a real browser: one made here from awkward text, and the default report too if it has been built."""

import json
import shutil
from urllib.parse import unquote

import pandas as pd
import pytest
from places import ROOT
from playwright.sync_api import sync_playwright
from reproduced import reproduced

import bathtub
from bathtub.exhibits.store import illustrated, outline
from bathtub.exhibits.tables import to_csv
from bathtub.papers import PAPERS
from bathtub.pipeline.home import TEMPLATES
from bathtub.pipeline.single import report
from bathtub.report.page import MOST_FULL_CHAPTERS, render
from bathtub.report.provenance import provenance

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH, so the page is not tried in a browser")
AWKWARD = ["<script>alert(1)</script>", "=1+1", "50% & $x_1$", "../x", "{a}", "_under"]


@pytest.fixture(scope="module")
def awkward_page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    frame = pd.read_csv(ROOT / "data/made_up_fleet.csv").assign(group=(AWKWARD * 70)[:400])
    data = bathtub.read(frame.rename(columns={"hours": AWKWARD[0]}), time=AWKWARD[0])
    shown = {"title": AWKWARD[0], "unit": AWKWARD[2], "description": "{{ 7*7 }} " + "long" * 60}
    files = report(data, ["weibull", "hjorth"], shown, {"resamples": 30, "seed": 1}, {}).files
    (folder / "groups.csv").write_bytes(files["groups.csv"])
    chapter = illustrated(json.loads(files["chapter.json"]), files.__getitem__)
    papers, audits, items = {}, [], []
    for key in ("haupt", "ong"):
        paper = reproduced(key)
        papers[key] = outline(paper.chapter)
        audits.append(paper.audit)
        items.append(paper.items)
    (folder / "items.csv").write_text(to_csv(pd.concat(items)), encoding="utf-8")
    (folder / "audit.csv").write_text(to_csv(pd.concat(audits)), encoding="utf-8")
    origin = provenance(f"title: {AWKWARD[0]}", [(AWKWARD[0], "0" * 64)], {"fit": [], "report": ["fit"]})
    datasets = dict.fromkeys(("a b", "a-b", *map(str, range(MOST_FULL_CHAPTERS))), chapter)
    html = render(TEMPLATES, origin, datasets, papers, {}, [str(folder / "audit.csv"), str(folder / "items.csv")])
    (folder / "index.html").write_text(html, encoding="utf-8")
    return folder / "index.html"


@pytest.fixture(scope="module", params=["awkward", "default"])
def path(request):
    if request.param == "awkward":
        return request.getfixturevalue("awkward_page")
    if not (ROOT / "report/index.html").exists():
        pytest.skip("the default report has not been built; `make` builds it")
    return ROOT / "report/index.html"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-background-networking"])


def test_it_is_whole_in_itself(browser, path):
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.startswith(("data:", path.as_uri())) or trouble.append(request.url))
    page.goto(path.as_uri())
    assert trouble == []
    assert path.stat().st_size < 10e6
    ids = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
    links = page.eval_on_selector_all("a:not([download])", "all => all.map(e => e.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert set(links) <= {f"#{anchor}" for anchor in ids}
    assert page.eval_on_selector_all("img", "all => all.length > 0 && all.every(e => e.alt && e.naturalWidth > 0)")
    assert page.eval_on_selector_all(
        "figure", "all => all.every(e => e.id && /^(Table|Figure) /.test(e.querySelector('figcaption').textContent))"
    )
    assert page.locator("figure.table").count() == page.locator("a[download]").count()
    assert page.locator("#ong td math").count() > 0
    for paper in page.locator(", ".join(f"#{key}" for key in PAPERS)).all():
        assert not set(paper.text_content()) & set("$\\")


def test_a_phone_needs_no_sideways_scroll_and_no_script(browser, path):
    page = browser.new_context(viewport={"width": 390, "height": 800}, java_script_enabled=False).new_page()
    page.goto(path.as_uri() + "#audit")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("#audit-table tbody tr").first.is_visible()
    boxes = [cell.bounding_box() for cell in page.locator("#audit-table tbody tr:first-child td").all()]
    assert max(box["x"] + box["width"] for box in boxes) <= 390
    assert page.locator("nav").bounding_box()["y"] == 0
    assert page.locator("#audit-filter").is_hidden()


@pytest.mark.parametrize("width", [390, 1280])
def test_the_audit_filters_and_downloads(browser, path, width):
    page = browser.new_page(viewport={"width": width, "height": 800})
    page.goto(path.as_uri())
    with page.expect_download() as download:
        page.click("#audit-table a[download]")
    audit = pd.read_csv(download.value.path())
    for paper, verdict in (("haupt", ""), ("haupt", "differs"), ("", "reproduced")):
        page.select_option("#audit-filter [name=paper]", paper)
        page.select_option("#audit-filter [name=verdict]", verdict)
        expected = (audit["paper"].str.startswith(paper) & audit["verdict"].str.startswith(verdict)).sum()
        assert 0 < page.locator("#audit-table tbody tr:visible").count() == expected < len(audit)


def test_a_users_text_shows_as_typed(browser, awkward_page):
    page = browser.new_page()
    page.goto(awkward_page.as_uri())
    assert page.locator("script").count() == 1
    assert page.text_content("#data-a-b h2").endswith(AWKWARD[0])
    assert "{{ 7*7 }}" in page.text_content("#data-a-b")
    assert set(page.locator("#data-a-b-groups tbody td:first-child").all_text_contents()) == set(AWKWARD)
    drawn = unquote(page.get_attribute("#data-a-b-group-curves img", "src"))
    assert all(text in drawn for text in ("&lt;script&gt;", "Age (50% &amp; $x_1$)", "_under"))
    assert "'=1+1" in (awkward_page.parent / "groups.csv").read_text(encoding="utf-8")
    assert page.locator("section.short").count() == 2
