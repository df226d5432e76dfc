"""Makes expected.json and results.tar.xz. Run it with the Python of a checkout of release 276bd6f, and no other:

PATH/TO/CHECKOUT/.venv/bin/python tests/release/record.py
"""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import program
import yaml

import bathtub

HERE = Path(__file__).resolve().parent
RELEASE = Path(bathtub.__file__).parents[2]


def anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


if __name__ == "__main__":
    commit = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=RELEASE, text=True)
    if not commit.startswith("276bd6f"):
        sys.exit(f"{RELEASE} is not at release 276bd6f.")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(HERE / "study", folder, dirs_exist_ok=True)
        os.chdir(folder)
        expected = {part.__name__: program.plain(part()) for part in program.PARTS}
        subprocess.run([sys.executable, "-m", "bathtub", "run", "--cores", "1", "--quiet", "all"], check=True)
        expected["study"] = program.plain(program.results(Path("results/datasets/pumps")))
        with tarfile.open(HERE / "results.tar.xz", "w:xz") as archive:
            for name in ("results", "report"):
                archive.add(name, filter=anonymous)
    config, study = (
        yaml.safe_load((RELEASE / f"workflow/schemas/{name}.schema.yaml").read_text()) for name in ("config", "study")
    )
    keys = {
        "top": config,
        "studies": study,
        "datasets": config["$defs"]["dataset"],
        "formulas": config["$defs"]["formula"],
    }
    expected["config keys"] = {place: list(schema["properties"]) for place, schema in keys.items()}
    lines = [f"{json.dumps(part)}: {json.dumps(values)}" for part, values in expected.items()]
    (HERE / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
