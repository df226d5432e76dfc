"""The five papers, recomputed. Only this package knows a paper's name, symbols or quirks.

Each paper is a folder with two halves, and neither imports the other:

- `compute` has `compute(sources) -> Numbers`. It holds every fit, bootstrap and simulation, and its result is stored.
- `show` has `chapter(numbers, audit) -> Chapter`. It holds the tables, figures and sentences, and the audit's reasons.

A simulation that is long enough to share among jobs is in a third, `simulate`, with `simulate(seed, shard)`.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

# Tables, arrays and plain values by name: what `bathtub.bundle` can store.
Numbers = dict[str, Any]


@dataclass(frozen=True)
class Paper:
    """What the workflow must know before it loads a paper. It uses the printed numbers of those that it `quotes`."""

    key: str
    authors: str
    datasets: tuple[str, ...]
    simulates: bool = False
    quotes: tuple[str, ...] = ()

    def module_name(self, stage: str) -> str:
        return f"{__name__}.{self.key}.{stage}"

    def module(self, stage: str) -> ModuleType:
        return import_module(self.module_name(stage))

    def input_files(self, folder: Path) -> list[Path]:
        """Its data sets, and the printed numbers."""
        names = [*self.datasets, *(f"printed/{key}" for key in (self.key, *self.quotes))]
        return [folder / f"{name}.csv" for name in names]


PAPERS = {
    paper.key: paper
    for paper in (
        Paper("nair", "Nair, Sankaran and Ramesh", ("aarset", "leukaemia", "devices"), quotes=("sarhan",)),
        Paper("sarhan", "Sarhan", ("aarset", "devices"), simulates=True),
        Paper("haupt", "Haupt and Schäbe", ("haupt",)),
        Paper("ong", "Ong and Ong", ("transceiver",)),
        Paper("csenki", "Csenki", ()),
    )
}
