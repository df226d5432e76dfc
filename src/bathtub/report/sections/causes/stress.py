"""The life–stress plot."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Figure
from bathtub.report.sections import Part, Presentation


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if "life_stress" not in numbers:
        return Part()
    caption = (
        "Life against stress, on scales that make the stated law straight. The lines and their 95% bands allow for the "
        "choice of family."
    )
    if numbers["conditions"]["count"] > 1:
        caption += " Each unit's age is carried to the headline's values of the other covariates."
    return Part([Figure("life_stress", caption, "Ages at failure and fitted lives against each numeric covariate.")])
