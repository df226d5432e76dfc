"""The covariates at which the answers hold."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.models.covariates.design import Design, described
from bathtub.models.of_lifetimes import regressions


def numbers(analysis: Analysis) -> Numbers:
    """`untested` has the range of each covariate that lies outside it. `unfailed` are the levels with no failure."""
    model, design = analysis.fits[0].model, Design.of(analysis.data)
    conditions = {
        "described": described(model.conditions),
        "stated": model.stated,
        "count": len(model.conditions),
        "first": next(iter(model.conditions)),
        "untested": {name: design.ranges[name] for name in design.untested(model.conditions)},
        "extrapolated": design.is_extrapolated(model.conditions),
        "unfailed": [described({name: level}) for name, level in design.levels_without_failure],
        "unbounded_modes": [mode for mode, part in regressions(model).items() if mode and part.unbounded],
    }
    return {"conditions": conditions}
