"""The manual's examples print what it shows, and its lists match the code."""

import re

import pytest
import reference
import yaml
from examples import BLOCK, PAGES, ROOT, followed
from pictures import PICTURES

from bathtub.families.catalogue import BUILT_IN, READY
from bathtub.pipeline.settings import Settings
from bathtub.symbolic.parser import FUNCTIONS

NUMBER = re.compile(r"\d(?:,\d{3}|\d)*(?:\.\d+)?(?:e[-+]?\d+)?")


def pages_with(*languages):
    found = [page for page in PAGES if {*languages} & {kind for kind, _ in BLOCK.findall(page.read_text())}]
    return [pytest.param(page, id=page.name) for page in found]


def words_and_numbers(text):
    return NUMBER.sub("#", text).split(), [float(number.replace(",", "")) for number in NUMBER.findall(text)]


@pytest.mark.slow
@pytest.mark.parametrize("page", pages_with("console", "pycon", "python"))
def test_the_examples_print_what_is_shown(page, tmp_path):
    """If they do not, `make manual` writes the pages again."""
    shown = page.read_text()
    (words, numbers), (shown_words, shown_numbers) = map(words_and_numbers, (followed(shown, tmp_path), shown))
    assert words == shown_words
    # Another processor rounds otherwise, and a sampler can carry that into the third digit.
    assert numbers == pytest.approx(shown_numbers, rel=0.02)


@pytest.mark.parametrize("page", pages_with("yaml"))
def test_the_configs_are_valid(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    for kind, block in BLOCK.findall(page.read_text()):
        if kind == "yaml":
            config = yaml.safe_load(block)
            # A config that names no data sets gets the default's.
            datasets = (yaml.safe_load((ROOT / "config.yaml").read_text()) | config)["datasets"]
            assert set(Settings.load(config).datasets) == {each["name"] for each in datasets}


def test_the_reference_is_current():
    for name, text in reference.pages().items():
        assert (ROOT / "docs/reference" / name).read_text() == text, f"`make manual` writes {name} again."


def test_every_picture_can_be_drawn_again():
    drawn = {f"{name}.png" for pictures in PICTURES.values() for name, *_ in pictures}
    assert {path.name for path in (ROOT / "docs/pictures").iterdir()} == drawn


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_every_family_and_function_is_listed():
    text = {page.name: page.read_text() for page in PAGES}
    for name, family in BUILT_IN.items():
        parameters = re.search(rf"^\| `{name}` \|([^|]*)", text["families.md"], re.M)[1]
        assert all(parameter in parameters for parameter in family.names), name
    assert all(f"| `{name}` |" in text["families.md"] for name in READY)
    assert all(f"`{name}`" in text["formulas.md"] for name in FUNCTIONS)
