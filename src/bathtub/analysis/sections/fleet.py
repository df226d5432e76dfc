"""What will become of the running units."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers


def numbers(analysis: Analysis) -> Numbers:
    forecast = analysis.headline and analysis.headline.forecast
    return {"running_units": forecast.units} if forecast else {}
