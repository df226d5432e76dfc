"""A paper's chapter and audit, by the workflow's own path: computed, stored, read back and shown."""

import shutil
from functools import cache
from typing import NamedTuple

import numpy as np
from places import ROOT

from bathtub.bundle import pack, unpack
from bathtub.exhibits import Figure, Table
from bathtub.papers.chapters import show_paper
from bathtub.papers.items import by_item
from bathtub.papers.sources import Sources, compute_paper


class Reproduced(NamedTuple):
    chapter: object
    exhibits: dict
    audit: object
    items: object


def stored_numbers(key, folder=ROOT / "data"):
    return unpack(_packed(key, folder))


@cache
def _packed(key, folder):
    return pack(compute_paper(key, Sources(folder, 1, _simulated() if key == "sarhan" else None)))


@cache
def _simulated():
    from bathtub.papers.sarhan.simulate import simulate

    return simulate(1)


def reproduced(key, folder=ROOT / "data"):
    chapter, audit = show_paper(key, stored_numbers(key, folder))
    exhibits = {block.key: block for block in chapter.blocks if isinstance(block, Table | Figure)}
    return Reproduced(chapter, exhibits, audit.frame(), by_item(audit))


def altered(folder, **datasets):
    """A copy of the data folder, with other lifetimes in some files."""
    shutil.copytree(ROOT / "data", folder, dirs_exist_ok=True)
    for name, times in datasets.items():
        np.savetxt(folder / f"{name}.csv", times, header="time", comments="")
    return folder
