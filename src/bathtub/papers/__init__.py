"""The five papers, recomputed. Only this package knows a paper's name, symbols or quirks.

Each paper is a module or folder with a function `reproduce(sources) -> Chapter`.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType


@dataclass(frozen=True)
class Paper:
    """What the workflow must know before it loads a paper: its items, its data, and whether it has a `simulate`."""

    key: str
    authors: str
    tables: int
    figures: int
    datasets: tuple[str, ...]
    simulates: bool = False

    @property
    def module(self) -> ModuleType:
        return import_module(f"{__name__}.{self.key}")

    @property
    def item_files(self) -> list[str]:
        tables = [f"table_{n + 1}.{suffix}" for n in range(self.tables) for suffix in ("csv", "tex")]
        return tables + [f"figure_{n + 1}.{suffix}" for n in range(self.figures) for suffix in ("svg", "pdf")]

    def data_files(self, folder: Path) -> list[str]:
        return [str(folder / f"{name}.csv") for name in self.datasets]


PAPERS = {
    paper.key: paper
    for paper in (
        Paper("nair", "Nair, Sankaran and Ramesh", 7, 6, ("aarset", "leukaemia", "devices")),
        Paper("sarhan", "Sarhan", 6, 5, ("aarset", "devices"), simulates=True),
        Paper("haupt", "Haupt and Schäbe", 0, 2, ("haupt",)),
        Paper("ong", "Ong and Ong", 0, 2, ("transceiver",)),
        Paper("csenki", "Csenki", 2, 1, ()),
    )
}
