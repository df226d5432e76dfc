import ast

import pytest

from bathtub.errors import InputError
from bathtub.pipeline.checksums import imported_files, recording
from bathtub.pipeline.home import HOME, PACKAGE


def modules_imported(node):
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    if isinstance(node, ast.ImportFrom):
        assert node.level == 0, "The checksum of a rule's code does not follow relative imports."
        yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    elif isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from modules_imported(child)


def test_no_import_that_python_sees_is_missed():
    files = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }
    for path in [*files.values(), *(HOME / "workflow" / "scripts").glob("*.py")]:
        seen = {files[name] for name in modules_imported(ast.parse(path.read_bytes())) if name in files}
        assert seen <= set(imported_files(path)), path


def test_a_file_that_changes_while_it_is_read_is_refused(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("1")
    with pytest.raises(InputError, match="changed while"), recording([file], tmp_path / "inputs.json"):
        file.write_text("2")
    assert not (tmp_path / "inputs.json").exists()
