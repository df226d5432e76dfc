"""The verdict on the hazard's shape."""

from bathtub.analysis.sections import Numbers
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import time

_VERDICTS = {
    "bathtub": "The hazard is a bathtub",
    "unimodal": "The hazard rises, then falls",
    "increasing": "The hazard rises with age",
    "decreasing": "The hazard falls with age",
}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    shape = numbers["shape"]
    if shape["verdict"] == "undetermined":
        unknown = "The hazard's shape cannot be told"
        return Part(answers=[f"{unknown} from these data."], brief=[f"{unknown}."])
    verdict, turn = _VERDICTS[shape["verdict"]], ""
    if shape["turn"]:
        extreme = "lowest" if shape["verdict"] == "bathtub" else "highest"
        first, last = (number(age, 3) for age in shape["turn"])
        where = "near" if first == last else f"between {first} and"
        turn = f", {extreme} {where} {time(shape['turn'][1], presentation.unit)}"
    return Part(answers=[f"{verdict} ({p_value(shape['p_value'])}){turn}."], brief=[f"{verdict}."])
