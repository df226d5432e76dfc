"""The failures in classes of age, beside those that the first of the leading families expects."""

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.contents import Numbers
from bathtub.assess.classes import chi_square_of
from bathtub.errors import InputError


def numbers(analysis: Analysis) -> Numbers:
    """`chi_square` has the test, or the `obstacle` to one."""
    if not analysis.leaders:
        return {}
    fit, starts = analysis.leaders[0], analysis.settings.get("classes")
    try:
        test = chi_square_of(fit, starts)
    except InputError as error:
        return {"chi_square": {"obstacle": str(error), "asked": starts is not None}}
    return {"chi_square": vars(test) | {"family": fit.family.name, "obstacle": ""}}
