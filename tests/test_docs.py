"""The manual's examples run, and its lists match the code."""

import re
import shlex
import shutil

import pytest
import yaml
from places import ROOT

import bathtub
from bathtub.cli import main
from bathtub.families.catalogue import BUILT_IN, READY
from bathtub.pipeline.settings import Settings
from bathtub.reading import read_either
from bathtub.symbolic.parser import FUNCTIONS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(language):
    found = {page.name: re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S) for page in PAGES}
    return [pytest.param(blocks, id=name) for name, blocks in found.items() if blocks]


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("blocks", examples("python"))
def test_python_examples(blocks):
    names = {}
    exec("\n".join(blocks), names)
    assert names["fit"].status != "none"


@pytest.mark.parametrize("blocks", examples("yaml"))
def test_config_examples(blocks):
    for block in blocks:
        settings = Settings.load(yaml.safe_load(block))
        for dataset in settings.datasets.values():
            assert bathtub.fit(read_either(dataset.path, **dataset.reading), dataset.families[-1]).params


def test_the_readmes_commands(tmp_path):
    commands = re.findall(r"^bathtub ((?:report|fit|init) [^#&\n]*)", PAGES[0].read_text(), re.M)
    assert commands
    for command in commands:
        quickly = ["--resamples", "19"] * command.startswith("report")
        assert main([*shlex.split(command), *quickly]) == 0
    assert list(tmp_path.glob("*.html"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or re.search(rf"^#+ {anchor.replace('-', ' ')}$", target.read_text(), re.M | re.I)


def test_every_family_function_and_public_name_is_listed():
    text = {page.name: page.read_text() for page in PAGES}
    for name, family in BUILT_IN.items():
        parameters = re.search(rf"^\| `{name}` \|([^|]*)", text["families.md"], re.M)[1]
        assert all(parameter in parameters for parameter in family.names), name
    assert all(f"| `{name}` |" in text["families.md"] for name in READY)
    assert all(f"`{name}`" in text["formulas.md"] for name in FUNCTIONS)
    assert all(name in text["python.md"] for name in bathtub.__all__ if name != "Fit")
