"""The verdict on the hazard's shape."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits.numbers import number, p_value
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import age, answer, sureness, time

_VERDICTS = {
    "bathtub": "The hazard is a bathtub",
    "unimodal": "The hazard rises, then falls",
    "increasing": "The hazard rises with age",
    "decreasing": "The hazard falls with age",
}


def write(numbers: Numbers, presentation: Presentation) -> Part:
    shape, trend = numbers["shape"], numbers.get("trend")
    if shape["verdict"] != "undetermined":
        verdict = _VERDICTS[shape["verdict"]]
        sentence = f"{verdict} ({p_value(shape['p_value'])}){_turn(numbers, presentation.unit)}."
        return Part(answers=[sentence], brief=[f"{verdict}."])
    if trend:
        sentence = f"{_VERDICTS[trend['direction']]}, on the whole ({sureness(trend['share'])} sure)."
        return Part(answers=[sentence], brief=[sentence])
    # Each mode's own shape says more than that their sum's cannot be told.
    if not numbers["seen"]["failures"] or "modes" in numbers:
        return Part()
    unknown = "The hazard's shape cannot be told"
    return Part(answers=[f"{unknown} from these data alone."], brief=[f"{unknown}."])


def _turn(numbers: Numbers, unit: str) -> str:
    """The page gives a bathtub's lowest point once: the headline's, if that has a floor, and otherwise the test's."""
    shape = numbers["shape"]
    if not shape["turn"]:
        return ""
    if shape["verdict"] == "bathtub" and "doubts" in numbers:
        lowest, seen = answer(numbers, "lowest_hazard_age"), numbers["seen"]
        if seen["given"] < lowest["estimate"] < seen["oldest"]:
            return f", lowest at about {age(lowest, unit)}"
    first, last = (number(edge, 3) for edge in shape["turn"])
    where = "near" if first == last else f"between {first} and"
    return f", {'lowest' if shape['verdict'] == 'bathtub' else 'highest'} {where} {time(shape['turn'][1], unit)}"
