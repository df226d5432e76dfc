"""Runs a page's examples in a folder, as a reader would, and gives the page back with the output that they printed.

| block | what is done |
|---|---|
| `console` | Each `$` line runs in a shell. `$ cat FILE` first saves the lines below it, if there is no such file. |
| `pycon` | Each `>>>` statement runs, in one namespace for the page. |
| `python` | It runs in that namespace, and shows no output. |
| `yaml` | If its first line is `# NAME.yaml`, it is saved under that name. |

Output that is shown as a single `…` stays so. A command must succeed, unless the page shows an `Error:` for it.
"""

import doctest
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import textwrap
from contextlib import chdir, redirect_stdout
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

BLOCK = re.compile(r"^```(console|pycon|python|yaml)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# Long sentences are folded here, as a terminal would fold them.
_WIDTH = 104
# AVX-512 rounds otherwise, and a sampler carries that into the printed digits. So the examples do without it.
_SAME_ROUNDING = {"NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR", "OPENBLAS_CORETYPE": "Haswell"}


def followed(page: str, folder: Path) -> str:
    """The page with its examples' output. They get a process of their own, as numpy picks its routines on loading."""
    environment = os.environ | {"PYTHONUTF8": "1"} | (_SAME_ROUNDING if platform.machine() == "x86_64" else {})
    command = [sys.executable, __file__, str(folder)]
    return subprocess.check_output(command, input=page, env=environment, encoding="utf-8")


class Reader:
    """Follows one page in an empty `folder`, beside the sample data."""

    def __init__(self, folder: Path) -> None:
        shutil.copytree(ROOT / "data", folder / "data")
        self.folder = folder
        self.names: dict[str, Any] = {}

    def follow(self, page: str) -> str:
        return BLOCK.sub(lambda block: f"```{block[1]}\n{getattr(self, block[1])(block[2])}```", page)

    def console(self, block: str) -> str:
        steps = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
        return "".join(f"$ {command}\n{self._shell(command, shown)}" for command, shown in steps)

    def _shell(self, command: str, shown: str) -> str:
        program, _, argument = command.partition(" ")
        if program == "cd":
            self.folder /= argument
            return ""
        if program == "cat" and not (self.folder / argument).exists():
            (self.folder / argument).write_text(shown, encoding="utf-8")
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            command,
            shell=True,
            cwd=self.folder,
            env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        if bool(done.returncode) != shown.startswith("Error:"):
            raise RuntimeError(f"`{command}` exited with {done.returncode}:\n{done.stdout}")
        if shown == "…\n":
            return shown
        return "".join(f"{_folded(line)}\n" for line in done.stdout.splitlines())

    def pycon(self, block: str) -> str:
        shown = []
        for example in doctest.DocTestParser().get_examples(block):
            with chdir(self.folder), redirect_stdout(io.StringIO()) as printed:
                exec(compile(example.source, "<example>", "single"), self.names)
            shown.append(">>> " + "\n... ".join(example.source.splitlines()))
            shown += [line.rstrip() for line in printed.getvalue().splitlines() if line.strip()]
        return "\n".join(shown) + "\n"

    def python(self, block: str) -> str:
        with chdir(self.folder):
            exec(block, self.names)
        return block

    def yaml(self, block: str) -> str:
        if named := re.match(r"# (\w+\.yaml)\n", block):
            (self.folder / named[1]).write_text(block, encoding="utf-8")
        return block


def _folded(line: str) -> str:
    """A row of a table is left whole."""
    if "   " in line:
        return line.rstrip()
    return textwrap.fill(line, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


if __name__ == "__main__":
    print(Reader(Path(sys.argv[1])).follow(sys.stdin.read()), end="")
