"""The pictures behind the verdict on the hazard's shape."""

from bathtub.analysis.sections import Numbers
from bathtub.exhibits import Figure, Heading
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import leader_labels, listed


def write(numbers: Numbers, presentation: Presentation) -> Part:
    shape, estimator, labels = numbers["shape"], numbers["survival_estimator"], leader_labels(numbers)
    caption = f"The {estimator['method']} survival curve and the hazard in bins"
    if labels:
        caption += f", with the fitted {listed(labels)}. The coloured band is the first model's 95% interval"
    reasons = [shape["reason"], "This verdict assumes no family.", shape["note"], estimator["note"]]
    return Part(
        [
            Heading("Is it a bathtub?"),
            " ".join(filter(None, reasons)),
            Figure(
                "curves",
                f"{caption}.",
                f"Survival and hazard against age. The verdict on the hazard's shape is: {shape['verdict']}.",
            ),
            Figure(
                "diagnostics",
                "A constant hazard follows the diagonal of the TTT plot; a bathtub starts below it and ends above. "
                "A Weibull or a lognormal is a straight line on its own paper.",
                "The scaled total-time-on-test plot, and the failures on Weibull and lognormal probability paper.",
            ),
        ]
    )
