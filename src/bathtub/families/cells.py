"""Puts exact times on the cells that a paper's name for a family implies."""

from collections.abc import Iterable
from typing import Any

from bathtub.data.lifetimes import Lifetimes, as_lifetimes
from bathtub.errors import InputError
from bathtub.families.catalogue import lookup
from bathtub.families.family import CellFamily, Family

Named = Iterable[str | Family] | str | Family | None


def listed(families: Named) -> list[str | Family] | None:
    """In a form that can be gone through twice."""
    if families is None:
        return None
    return [families] if isinstance(families, str | Family) else list(families)


def implied_cells(families: Named) -> str:
    """For data whose cells were not given. All the families must agree, since their likelihoods will be compared."""
    chosen = [lookup(family) for family in listed(families) or ()]
    whole = [family for family in chosen if isinstance(family, CellFamily)]
    if not whole:
        return "exact"
    first = whole[0]
    for other in chosen:
        agrees = other.cells == first.cells if isinstance(other, CellFamily) else other.support.discrete
        if not agrees:
            raise InputError(
                f"{first.name} is on {first.cells} cells and {other.name} is not, so their likelihoods cannot be "
                f"compared. Put the data on one kind of cells for all: --cells {first.cells}, or `cells`."
            )
    return first.cells


def on_implied_cells(data: Any, families: Named) -> Lifetimes:
    """Lifetimes or plain numbers. Data that are already on cells or in intervals stay as they are."""
    if not isinstance(data, Lifetimes):
        return as_lifetimes(data, implied_cells(families))
    if not _has_exact_times(data) or (cells := implied_cells(families)) == "exact":
        return data
    if data.columns:
        raise InputError(f"This family is on {cells} cells. Read the data so: --cells {cells}, or `cells`.")
    return on_cells(data, cells)


def on_cells(data: Lifetimes, cells: str) -> Lifetimes:
    """Exact times as whole numbers, without any further columns. Other data stay as they are."""
    if cells == "exact" or not _has_exact_times(data):
        return data
    whole = Lifetimes(data.lower, ~data.running, data.count, data.entry, cells)
    whole.groups = {name: on_cells(group, cells) for name, group in data.groups.items()}
    whole.unit = data.unit
    return whole


def _has_exact_times(data: Lifetimes) -> bool:
    return data.cells == "exact" and bool((data.exact | data.running).all())
