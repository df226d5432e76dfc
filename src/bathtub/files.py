"""Writing files safely."""

from pathlib import Path


def write_whole(path: str | Path, content: str | bytes) -> None:
    """The file appears under its name only when complete, so a killed run leaves nothing that passes for whole."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content.encode() if isinstance(content, str) else content)
    partial.replace(path)
