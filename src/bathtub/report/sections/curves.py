"""The pictures behind the verdict on the hazard's shape."""

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Figure, Heading
from bathtub.report.sections import Part, Presentation
from bathtub.report.wording import leader_labels, listed


def write(numbers: Numbers, presentation: Presentation) -> Part:
    shape, estimator, labels = numbers["shape"], numbers["survival_estimator"], leader_labels(numbers)
    caption = f"The {estimator['method']} survival curve and the hazard in bins"
    if "doubts" in numbers:
        caption += ", with the headline's curves and their 95% band"
    if labels:
        caption += f", and the fitted {listed(labels)}"
    if "conditions" in numbers:
        caption += f". Each unit's age is carried to {numbers['conditions']['described']}, as the fitted model has it"
    reasons = [_reason(numbers), shape["note"], estimator["note"]]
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


def _reason(numbers: Numbers) -> str:
    """Where a hazard turns is said once, among the answers."""
    shape = numbers["shape"]
    if shape["verdict"] == "undetermined" and numbers.get("trend"):
        return "The plausible laws agree on a trend, but the failures are too few to tell the shape in more detail."
    reason = shape["reason"].partition(";")[0].rstrip(".")
    return f"{reason}. This verdict assumes no family."
