"""We remove or replace only a file that we can show we wrote, and that is not an input. See docs/files.md."""

from bathtub.outputs.pages import check_page, write_page
from bathtub.outputs.results import check_results, remove_stale, write_result

__all__ = ["check_page", "check_results", "remove_stale", "write_page", "write_result"]
