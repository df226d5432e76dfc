"""The χ² table: failures by class of age, observed beside expected."""

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Table
from bathtub.exhibits.numbers import p_value
from bathtub.report.sections import Part, Presentation


def write(numbers: Numbers, presentation: Presentation) -> Part:
    test = numbers.get("chi_square")
    if not test:
        return Part()
    if test["obstacle"]:
        return Part(cautions=[f"There is no χ² table. {test['obstacle']}"] if test["asked"] else [])
    table = pd.DataFrame({"class": test["classes"], "observed": test["observed"], "expected": test["expected"]})
    caption = f"The failures in each class of age, and those that the {numbers['labels'][test['family']]} expects"
    caption += " of the units at risk." if test["by_exposure"] else "."
    if test["degrees"] > 0:
        freedom = f"{test['degrees']} degree{'s' * (test['degrees'] > 1)} of freedom"
        caption += f" χ² = {test['statistic']:.2f} on {freedom}, so roughly {p_value(test['p_value'])}."
    else:
        caption += " The classes are too few for a test."
    shown = table.assign(**{"class": table["class"].str.replace(r"(?<=\d)-", "–", regex=True)})
    headers = {"class": "Age", "observed": "Observed", "expected": "Expected"}
    return Part([Table("classes", caption, shown, {"expected": ",.1f"}, headers, download=table)])
