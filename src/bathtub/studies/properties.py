"""What a family looks like: its formulas, curves, shapes of hazard, moments and quantiles."""

from typing import Any

import numpy as np
import pandas as pd

from bathtub.arrays import quietly
from bathtub.exhibits import Block, Figure, Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.families.shapes.shape_map import INVALID, shape_maps
from bathtub.plots.gallery import gallery, shape_regions
from bathtub.studies.formulas import typeset
from bathtub.studies.study import Study

_PERCENTS = (1, 10, 25, 50, 75, 90, 99)


def section(study: Study) -> tuple[str, list[Block]]:
    """A sentence on the shapes, and the blocks."""
    family, values = study.family, np.array(study.parameters)
    laws = [family.at(row).on_cells(study.cells) for row in values]
    labels = [
        f"{i}: " + ", ".join(f"{name} = {value:.4g}" for name, value in law.params.items())
        for i, law in enumerate(laws, 1)
    ]
    sets = {"set": range(1, len(laws) + 1)}
    shapes = [law.hazard_shape() for law in laws]
    maps = shape_maps(family, values, study.cells)
    met = {str(name) for part in maps for name in part.shapes.flat} | {shape.name for shape in shapes}
    *others, last = sorted(met - {INVALID})
    listing = f"can be {', '.join(others)} or {last}" if others else f"is always {last}"
    sentence = f"Over the values that were mapped, the hazard of {family.label} {listing}."
    # A parameter may bear any name, so the other headings hold a space.
    settings = pd.DataFrame(values, columns=family.names).assign(
        **{
            "hazard shape": [shape.name for shape in shapes],
            "turns at": [", ".join(map(number, shape.change_points)) or "–" for shape in shapes],
        }
    )
    settings.insert(0, "parameter set", sets["set"])
    quantiles = pd.DataFrame(sets | {f"{p}%": [float(law.ppf(p / 100)) for law in laws] for p in _PERCENTS})
    moments = pd.DataFrame([{"set": i} | _moments(law) for i, law in enumerate(laws, 1)])
    mass = "density" if study.cells == "exact" else "probability of each cell"
    on_cells = [f"Lifetimes are recorded as whole numbers, on {study.cells} cells. All that follows is for those."]
    return sentence, [
        Heading("The family"),
        *typeset(family),
        *(on_cells if study.cells != "exact" else []),
        Table("parameters", "The sets of parameters, and the shape of the hazard at each.", settings),
        Figure(
            "gallery",
            f"The hazard, the {mass} and the survival at each set of parameters.",
            "Three panels against age, each with a curve for every set of parameters.",
            gallery(laws, labels),
        ),
        Figure(
            "shape_map",
            "The shape of the hazard as the parameters vary. Those that a panel does not show stay as in set 1; "
            "a numbered point is a set's place on the panel's axes. The shape is read up to a survival of 10⁻²⁰⁰ (and "
            "10⁷ cells at most). A later turn is missed, and one that is found may come too late for a sample to show.",
            sentence,
            shape_regions(maps, dict(zip(family.names, values.T, strict=True))),
        ),
        Table("moments", "Moments. The kurtosis of a normal law is 3; ∞ marks a tail too heavy for one.", moments),
        Table("quantiles", "The ages by which these shares of the units have failed.", quantiles),
    ]


@quietly
def _moments(law: Any) -> dict[str, float]:
    mean, second, third, fourth = (np.float64(law.moment(order)) for order in (1, 2, 3, 4))
    variance = second - mean**2
    skewness = (third - 3 * mean * second + 2 * mean**3) / variance**1.5
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / variance**2
    found = {"mean": mean, "variance": variance, "skewness": skewness, "kurtosis": kurtosis}
    raw = (mean, second, third, fourth)
    return {name: np.inf if np.isinf(top) else value for (name, value), top in zip(found.items(), raw, strict=True)}
