"""The table of the leading models' parameters."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Table
from bathtub.report.sections import Part, Presentation

_KINDS = {"profile": "profile-likelihood", "wald": "Wald"}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    if not numbers["leaders"]:
        return Part()
    table = numbers["parameters"]
    frame = table.assign(family=table["family"].map(numbers["labels"]))
    frame = frame.rename(columns=lambda name: name.replace("_", " ").capitalize())
    caption = f"The leading models' parameters, with 95% {_KINDS[numbers['parameter_intervals']]} intervals."
    return Part([Table("parameters", caption, frame)])
