"""The headline's and the leading families' curves beside the data's own."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.analysis.curves import diagnostics, survival_and_hazard
from bathtub.nonparametric.curves import survival_curve


def numbers(analysis: Analysis) -> Numbers:
    data, fits = analysis.seen, analysis.leaders
    curve = survival_curve(data)
    return {
        "curves": survival_and_hazard(data, fits, analysis.headline.draws if analysis.headline else None),
        "diagnostics": diagnostics(data, fits),
        "survival_estimator": {"method": curve.method, "note": curve.note},
    }
