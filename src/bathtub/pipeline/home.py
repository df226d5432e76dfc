"""Where the workflow's own files are. A user's paths start at the working folder."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the workflow inside the package; a checkout has it two folders up.
HOME = PACKAGE / "home" if (PACKAGE / "home").is_dir() else PACKAGE.parent.parent
TEMPLATES = HOME / "report" / "templates"
