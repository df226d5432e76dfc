"""What will become of the running units, under the recommended model."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.sections import Numbers


def numbers(analysis: Analysis) -> Numbers:
    return {"running_units": analysis.forecasts[0].units} if analysis.forecasts else {}
