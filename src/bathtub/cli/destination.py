"""Where `bathtub report` puts its page and its results."""

from argparse import Namespace
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from bathtub import outputs
from bathtub.errors import InputError
from bathtub.files import followed


@dataclass(frozen=True)
class Destination:
    """`named` says that the user chose the page's name. Without a `folder`, only the page is kept."""

    page: Path
    named: bool
    folder: Path | None
    inputs: list[Path]

    @classmethod
    def of(cls, options: Namespace) -> "Destination":
        page = options.output or Path(f"{options.file.stem}.html")
        inputs = [path for path in (options.file, options.formulas) if path]
        return cls(page, options.output is not None, options.results, inputs)

    def check(self, names: Iterable[str] = ()) -> None:
        """Refuses unless the page, and results of these names, may all be written."""
        outputs.check_page(self.page, self.inputs, self.named)
        results = [self.folder / name for name in names] if self.folder else []
        page = followed(self.page)
        for path in results:
            if page.is_relative_to(followed(path)) or followed(path).is_relative_to(page):
                raise InputError(f"The page {self.page} is in the way of the result {path}. Give -o another name.")
        outputs.check_results(results, self.inputs)

    def write(self, html: str, files: Mapping[str, bytes], stale: Iterable[str]) -> None:
        """`stale` names the results that an earlier run may have left, and this one does not give."""
        # The analysis may have taken a long time.
        self.check(files)
        if self.folder:
            for name, content in files.items():
                outputs.write_result(self.folder / name, content)
            outputs.remove_stale(self.folder, stale, self.inputs)
        outputs.write_page(self.page, html, self.named)
