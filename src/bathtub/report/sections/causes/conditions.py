"""For which covariates the answers hold, and whether the data reach them."""

from bathtub.analysis.contents import Numbers
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import BEYOND, listed


def write(numbers: Numbers, presentation: Presentation) -> Part:
    conditions, cautions = numbers["conditions"], []
    sentence = f"These answers are for {conditions['described']}."
    others = " and so on for each covariate" * (conditions["count"] > 1)
    advice = (
        ""
        if conditions["stated"]
        else f" For other conditions, pass --at {conditions['first']}=VALUE{others}, or set `at`."
    )
    if conditions["extrapolated"]:
        ranges = [f"{name} from {least:g} to {most:g}" for name, (least, most) in conditions["untested"].items()]
        why = f"The data have {listed(ranges)}." if ranges else "No unit was tested near this combination of values."
        sentence = f"{sentence[:-1]}, beyond the tested range."
        cautions.append(
            f"{why} So every answer is marked {BEYOND}: it holds only if the same law, and "
            "the same causes of failure, carry on beyond that, and no interval allows for their not doing so."
        )
    if conditions["unfailed"]:
        cautions.append(
            f"No unit with {' or '.join(conditions['unfailed'])} has failed. The data bound such a unit's life only "
            "from below, so go by its lower limits alone."
        )
    if modes := conditions["unbounded_modes"]:
        cautions.append(
            f"The failures from {listed(modes)} lie at too few conditions to fix what the covariates do to them. "
            "Elsewhere the data bound that risk only from above, and the answers take it to be small but not nil."
        )
    return Part(answers=[sentence + advice], brief=[sentence], cautions=cautions)
