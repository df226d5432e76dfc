"""Brings the manual up to date with the code: the reference, the examples' output and the pictures.

python docs/tools/refresh.py [PAGE ...]
"""

import sys
import tempfile
from pathlib import Path

import pictures
import reference
from examples import BLOCK, PAGES, ROOT, followed


def main(names: list[str]) -> None:
    for name, text in reference.pages().items():
        (ROOT / "docs" / "reference" / name).write_text(text, encoding="utf-8")
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        if BLOCK.search(text) and (not names or page.name in names):
            print(page.name, flush=True)
            with tempfile.TemporaryDirectory() as folder:
                page.write_text(followed(text, Path(folder)), encoding="utf-8")
                pictures.draw(page.name, Path(folder))


if __name__ == "__main__":
    main([Path(name).name for name in sys.argv[1:]])
