"""What kind of maximum a search found, and why."""

from collections.abc import Mapping

import numpy as np

from bathtub.data.coarsening import POLISH_BINS
from bathtub.inference.intervals import covariance
from bathtub.inference.maximum import Maxima, find_maximum
from bathtub.models.interface import Model
from bathtub.optimise import tolerances

# A coordinate this far out, along which the likelihood is flat, is on its way to the edge of its domain.
FAR = 5.0
# A simpler model that comes this close in log-likelihood is the same fit. One found on a grid gets more room.
_SAME_FIT, _SAME_FIT_ON_A_GRID = 0.002, 0.5
_UNIT = "This family has no scale parameter, so its fit can depend on the unit of time."


def judge(model: Model, maximum: Maxima) -> tuple[str, str]:
    """The status of a fit, and its reason."""
    if maximum.loglik[0] == -np.inf and maximum.spike[0] == -np.inf:
        return "none", "At every value of the parameters that was tried, some observation is impossible."
    if maximum.likelihood.has_no_maximum(maximum.loglik)[0]:
        return "none", model.why_no_maximum(maximum)
    spike = model.why_unbounded(maximum.values[0])
    if not spike and maximum.spike[0] > maximum.loglik[0] + tolerances.TIE:
        spike = "The likelihood is higher on a spike that rests on a few failures."
    if not maximum.interior[0]:
        return "boundary", f"{model.why_on_edge() or _which_edge(model, maximum)} {spike}".strip()
    for name, on_corner in zip(model.names, maximum.optima.active[0] & model.irregular, strict=True):
        if on_corner:
            side = "end" if name == model.family.support.end else "start"
            return "boundary", (
                f"The parameter {name}, the {side} of the support, lies on an observed age. "
                "It is not a regular parameter, and its estimate is not normally distributed."
            )
    if spike:
        return "local", f"{spike} This is the best interior maximum."
    return "ok", model.caveat() or ("" if model.family.scalable else _UNIT)


def judge_parts(verdicts: Mapping[str, tuple[str, str]]) -> tuple[str, str]:
    """The worst status among the parts of a model, and their reasons."""
    status = max((status for status, _ in verdicts.values()), key=["ok", "local", "boundary", "none"].index)
    reasons = {reason: [name for name in verdicts if verdicts[name][1] == reason] for _, reason in verdicts.values()}
    return status, " ".join(f"For {', '.join(names)}: {reason}" for reason, names in reasons.items() if reason)


def _which_edge(model: Model, maximum: Maxima) -> str:
    for simpler in model.simpler():
        if _does_as_well(simpler, maximum.loglik[0]):
            return model.collapse_to(simpler)
    undetermined = np.isnan(np.diag(covariance(maximum)[0]))
    moves = []
    for parameter, theta, is_undetermined in zip(model.parameters, maximum.optima.theta[0], undetermined, strict=True):
        if is_undetermined and abs(theta) > FAR:
            goal = parameter.lower if theta < 0 else parameter.upper
            moves.append(f"{parameter.name} → {goal:g}".replace("inf", "∞"))
    if moves:
        return f"The best value lies on an edge of the family, where {' and '.join(moves)}."
    if model.family.search.guarded or model.family.support.discrete:
        return "The best value lies on an edge of the family, where the hazard touches the limit of what is valid."
    return "The likelihood has no single peak: these data cannot tell the parameters apart."


def _does_as_well(model: Model, loglik: float) -> bool:
    maximum = find_maximum(model, every_row=False)
    if model.rows <= POLISH_BINS:
        return bool(maximum.loglik[0] > loglik - _SAME_FIT)
    on_every_row = model.likelihood().value(maximum.optima.theta, np.zeros(1, dtype=int))
    return bool(on_every_row[0] > loglik - _SAME_FIT_ON_A_GRID)
