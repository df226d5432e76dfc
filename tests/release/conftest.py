import json
import shutil
import tarfile
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def expected():
    """What release 276bd6f gave: see record.py."""
    return json.loads((HERE / "expected.json").read_text())


@pytest.fixture
def study(tmp_path, monkeypatch):
    """The working folder: a study with its config and data."""
    shutil.copytree(HERE / "study", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def finished_study(study):
    """The same, as the release left it after `bathtub run`."""
    with tarfile.open(HERE / "results.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (study / member.name).parent.mkdir(parents=True, exist_ok=True)
            (study / member.name).write_bytes(archive.extractfile(member).read())
    return study
