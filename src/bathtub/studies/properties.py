"""What a family looks like: its formulas, curves, shapes of hazard, moments and quantiles."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import Array, quietly
from bathtub.families.shapes.any_law import shapes_by_rule
from bathtub.families.shapes.shape_map import INVALID, ShapeMap, shape_maps
from bathtub.studies.formulas import typeset
from bathtub.studies.study import Study

_PERCENTS = (1, 10, 25, 50, 75, 90, 99)
_POINTS = 240
# Laws live on unlike scales if one's late life is this many times another's median.
_UNLIKE_SCALES = 25


def numbers(study: Study) -> dict[str, Any]:
    """Sets of parameters are numbered from 1."""
    family, values = study.family, np.array(study.parameters)
    laws = [family.at(row).on_cells(study.cells) for row in values]
    shapes = [law.hazard_shape() for law in laws]
    maps = shape_maps(family, values, study.cells)
    met = {str(name) for part in maps for name in part.shapes.flat} | {shape.name for shape in shapes}
    quantiles = [{f"{percent}%": float(law.ppf(percent / 100)) for percent in _PERCENTS} for law in laws]
    sets = dict(zip(family.names, values.T, strict=True))
    return {
        "formulas": typeset(family),
        "parameters": pd.DataFrame(sets),
        "shapes": [{"name": shape.name, "turns": list(shape.change_points)} for shape in shapes],
        "shape_rules": [
            {"law": number, "rule": rule, **vars(shape)}
            for number, law in enumerate(laws, 1)
            for rule, shape in shapes_by_rule(law).items()
        ],
        "shapes_met": sorted(met - {INVALID}),
        "moments": pd.DataFrame([{"set": i} | _moments(law) for i, law in enumerate(laws, 1)]),
        "quantiles": pd.DataFrame([{"set": i} | row for i, row in enumerate(quantiles, 1)]),
        "gallery": _gallery(laws, discrete=study.cells != "exact"),
        "shape_map": pd.concat([rows for i, part in enumerate(maps, 1) for rows in _map(i, part, sets)]),
    }


@quietly
def _gallery(laws: list[Any], discrete: bool) -> pd.DataFrame:
    """Each law's hazard, density (or probability, on cells) and survival, at ages on a linear or log `scale`."""
    # spans: (laws, 3), an early, the median and a late age of those units that ever fail.
    spans = np.array([law.ppf(law.cdf(1e12 if discrete else np.inf) * np.array([0.02, 0.5, 0.98])) for law in laws])
    spread = not discrete and spans[:, 2].max() > _UNLIKE_SCALES * spans[:, 1].min()
    parts = []
    for number, law in enumerate(laws, 1):
        last = min(spans[:, 2].max(), float(law.ppf(0.9999)))
        if discrete:
            ages = np.unique(np.round(np.linspace(law.first, last, _POINTS)))
        elif spread:
            ages = np.geomspace(spans[:, 0].min(), last, _POINTS)
        else:
            ages = np.linspace(0, last, _POINTS + 1)[1:]
        mass = {"probability": law.pmf(ages)} if discrete else {"density": law.pdf(ages)}
        curves = {"age": ages, "hazard": law.hazard(ages), **mass, "survival": law.sf(ages)}
        about = {"scale": "log" if spread else "linear", "params": json.dumps(law.params)}
        parts.append(pd.DataFrame({"set": number, **curves, **about}))
    return pd.concat(parts)


def _map(panel: int, part: ShapeMap, sets: dict[str, Array]) -> Iterator[pd.DataFrame]:
    """The `shape` at each point of the grid, where `set` is 0, and then the place of each set. A family with one
    parameter has no y."""
    about: dict[str, Any] = {"x_name": "", "x_scale": "linear", "y_name": "", "y_scale": "linear"}
    grid: dict[str, Any] = {"x": np.nan, "y": np.nan}
    places = dict(grid)
    for axis, parameter, values in zip("xy", part.parameters, np.meshgrid(*part.values), strict=False):
        positive = parameter.lower == 0 and parameter.upper == np.inf
        about |= {f"{axis}_name": parameter.name, f"{axis}_scale": "log" if positive else "linear"}
        grid[axis], places[axis] = values.ravel(), sets[parameter.name]
    yield pd.DataFrame({"panel": panel, "set": 0, **grid, "shape": part.shapes.ravel(), **about})
    yield pd.DataFrame({"panel": panel, "set": np.arange(len(places["x"])) + 1, **places, "shape": "", **about})


@quietly
def _moments(law: Any) -> dict[str, float]:
    mean, second, third, fourth = (np.float64(law.moment(order)) for order in (1, 2, 3, 4))
    variance = second - mean**2
    skewness = (third - 3 * mean * second + 2 * mean**3) / variance**1.5
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / variance**2
    found = {"mean": mean, "variance": variance, "skewness": skewness, "kurtosis": kurtosis}
    raw = (mean, second, third, fourth)
    return {name: np.inf if np.isinf(top) else value for (name, value), top in zip(found.items(), raw, strict=True)}
