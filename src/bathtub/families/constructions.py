"""New families from others: mixtures, series systems, h* = h/S, a share that never fails, a failure-free period."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import sympy

from bathtub.arrays import Array, quietly
from bathtub.errors import InputError
from bathtub.families.family import Family, Search
from bathtub.families.lattice import lattice_family
from bathtub.families.parameters import Parameter, bounded, positive
from bathtub.families.sketch import Sketch
from bathtub.families.support import Support
from bathtub.symbolic.functions import after, expm1, mixed


def series(name: str, *parts: Family) -> Family:
    """A system that fails when its first part does: the cumulative hazards add. Parameters get their part's number."""

    def cumulative_hazard(t: Any, *values: Any) -> Any:
        return sympy.Add(*_cumulative_hazards(parts, t, values))

    return Family(name, _numbered(parts), cumulative_hazard, **_traits(parts))


def mixture(name: str, *parts: Family) -> Family:
    """Populations side by side. `share` belongs to the first; with more parts, `share2` is the second's of the rest."""
    shares = [bounded(f"share{i if len(parts) > 2 else ''}") for i in range(1, len(parts))]

    def cumulative_hazard(t: Any, *values: Any) -> Any:
        *cumulatives, total = _cumulative_hazards(parts, t, values[len(shares) :])
        for share, cumulative in reversed(list(zip(values, cumulatives, strict=False))):
            total = mixed(share, cumulative, total)
        return total

    ordered = partial(_by_median, parts) if len(set(parts)) < len(parts) else None
    return Family(
        name, _distinct([*shares, *_numbered(parts)]), cumulative_hazard, **_traits(parts, Search(ordered=ordered))
    )


@quietly
def _by_median(parts: Sequence[Family], values: Array) -> Array:
    """A mixture's parameters, with the parts of one family in the order of their medians."""
    shares, *own, _ = np.split(values, np.cumsum([len(parts) - 1, *(len(part.parameters) for part in parts)]), axis=1)
    ones = np.ones((len(values), 1))
    weights = np.hstack((shares, ones)) * np.hstack((ones, 1 - shares)).cumprod(axis=1)
    rows, moved = np.arange(len(values))[:, None], np.zeros((len(values), 1), dtype=bool)
    for part in set(parts):
        places = [i for i, other in enumerate(parts) if other is part]
        order = np.hstack([part.at(own[i]).age_at(np.log(2)) for i in places]).argsort(axis=1, kind="stable")
        moved |= (np.diff(order) < 0).any(axis=1, keepdims=True)
        weights[:, places] = weights[:, places][rows, order]
        in_order = np.stack([own[i] for i in places], axis=1)[rows, order]
        for rank, i in enumerate(places):
            own[i] = in_order[:, rank]
    shares = (weights / weights[:, ::-1].cumsum(axis=1)[:, ::-1])[:, :-1]
    return np.where(moved, np.hstack((shares, *own)), values)


def over_survival(name: str, base: Family, discrete: bool = False) -> Family:
    """The family with hazard h/S (Nair, Sankaran and Ramesh, section 4). Apply it again for h**.

    In continuous time the new cumulative hazard is exp(H) - 1. In discrete time h/S is a hazard only while h <= S,
    and the support ends at the first cell where that fails.
    """
    if not (discrete or base.support.discrete):
        return Family(name, base.parameters, lambda t, *v: expm1(base.cumulative_hazard(t, *v)), **_traits([base]))

    def hazard(x: Any, *values: Any) -> Any:
        # H(0) is 0, but a formula such as 0**shape has no derivatives there.
        cumulative = after(x, base.cumulative_hazard(x, *values))
        return -expm1(cumulative - base.cumulative_hazard(x + 1, *values)) * sympy.exp(cumulative)

    return lattice_family(name, base.parameters, hazard)


def limited_failure(name: str, base: Family) -> Family:
    """Only the share `susceptible` of the units can fail at all (Meeker 1987)."""

    def starts(data: Sketch) -> Iterator[tuple[float, ...]]:
        failed = min(data.failure_counts.sum() / data.counts.sum(), 0.95)
        for sketch, share in ((data.of_failures(), failed), (data.of_failures(), failed**0.5), (data, 0.95)):
            yield from ((*start, share) for start in (base.search.starts(sketch) if base.search.starts else ()))

    return Family(
        name,
        _distinct([*base.parameters, bounded("susceptible")]),
        lambda t, *values: mixed(values[-1], base.cumulative_hazard(t, *values[:-1]), 0),
        **_traits([base], Search(starts if base.search.starts else None, best_of=3 * base.search.best_of)),
    )


def failure_free(name: str, base: Family) -> Family:
    """No unit fails before the age `onset`; from then on the base family runs its course."""
    if base.support.discrete:
        raise InputError(f"A failure-free period needs a continuous family, and {base.name} is discrete.")

    def starts(data: Sketch) -> Iterator[tuple[float, ...]]:
        for onset in data.failure_ages.min() * np.array([0.05, 0.5, 0.8, 0.95]):
            yield from (
                (*start, onset) for start in (base.search.starts(data.since(onset)) if base.search.starts else ())
            )

    return Family(
        name,
        _distinct([*base.parameters, positive("onset", time_power=1, typical=(0.05, 0.3))]),
        lambda t, *values: after(t - values[-1], base.cumulative_hazard(t - values[-1], *values[:-1])),
        **_traits([base], Search(starts if base.search.starts else None, best_of=4 * base.search.best_of), "onset"),
    )


def _traits(parts: Sequence[Family], search: Search | None = None, onset: str | None = None) -> dict[str, Any]:
    """What a construction inherits from its parts. Inside it, a part's own end or onset is a mere corner."""
    guarded = any(part.search.guarded for part in parts)
    cornered = any(part.search.cornered or part.support.end or part.support.onset for part in parts)
    return {
        "limits": list(dict.fromkeys(parts)),
        "scalable": all(part.scalable for part in parts),
        "support": Support(onset=onset, discrete=any(part.support.discrete for part in parts)),
        "search": replace(search or Search(), guarded=guarded, cornered=cornered),
    }


def _numbered(parts: Sequence[Family]) -> list[Parameter]:
    if len(parts) < 2:
        raise InputError("A mixture or a series system needs at least two families.")
    parameters = []
    for number, part in enumerate(parts, 1):
        renamed = [replace(p, name=f"{p.name}{'_' * p.name[-1].isdigit()}{number}") for p in part.parameters]
        symbols = {old.symbol: new.symbol for old, new in zip(part.parameters, renamed, strict=True)}
        for parameter in renamed:
            power = parameter.time_power
            parameters.append(
                replace(parameter, time_power=power.xreplace(symbols)) if hasattr(power, "xreplace") else parameter
            )
    return parameters


def _distinct(parameters: list[Parameter]) -> list[Parameter]:
    """A construction applied twice would repeat a name; the later one gets an underscore."""
    seen: dict[str, Parameter] = {}
    for parameter in parameters:
        while parameter.name in seen:
            parameter = replace(parameter, name=parameter.name + "_")
        seen[parameter.name] = parameter
    return list(seen.values())


def _cumulative_hazards(parts: Sequence[Family], t: Any, values: Sequence[Any]) -> list[Any]:
    remaining = iter(values)
    return [part.cumulative_hazard(t, *(next(remaining) for _ in part.parameters)) for part in parts]
