"""Bounds at assumed Weibull shapes, and how much a known shape decides."""

from typing import Any

import numpy as np
from scipy.special import chdtrc

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.headline import pool
from bathtub.assess.known_shape import shape_prior
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import fit

SIGNIFICANCE = 0.05


def numbers(analysis: Analysis) -> Numbers:
    known = analysis.questions.known_shape
    found: dict[str, Any] = {"bounds": analysis.bounds}
    if known is not None and analysis.members:
        found["known_shape"] = _influence(analysis, known)
    return found


def _influence(analysis: Analysis, known: float | tuple[float, float]) -> dict[str, Any]:
    """`decides` is the assumption's share of the information on the shape. `without` is B10 from the data alone, and
    `own` the shape that they favour. `p_value` tests the known shape, or the end of its range that is nearest to
    that."""
    data, shapes = analysis.data, analysis.members[0].values[:, 0]
    decides = min(np.log(shapes).var() / shape_prior(*known)[1] ** 2, 1.0) if isinstance(known, tuple) else 1.0
    found = {"decides": decides, "shape": np.quantile(shapes, [0.5, 0.025, 0.975]), "own": None, "refuted": False}
    for name, members in (("with", analysis.members), ("without", analysis.averaged)):
        found[name] = np.ravel(pool(data, members).band("ppf", np.array([0.1]))) if members else None
    free = fit(data, weibull)
    if free.interior:
        nearest = float(np.clip(free.params["shape"], np.min(known), np.max(known)))
        p_value = chdtrc(1, max(2 * (free.loglik - fit(data, weibull, {"shape": nearest}).loglik), 0.0))
        found |= {"own": free.params["shape"], "p_value": p_value, "refuted": p_value < SIGNIFICANCE}
    return found
