"""The shape of each leading family's hazard, by the papers' rules."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.families.shapes.any_law import shapes_by_rule


def numbers(analysis: Analysis) -> Numbers:
    rules = [
        {"law": fit.family.label, "rule": rule, **vars(shape)}
        for fit in analysis.leaders
        for rule, shape in shapes_by_rule(fit.distribution).items()
    ]
    return {"shape_rules": rules}
