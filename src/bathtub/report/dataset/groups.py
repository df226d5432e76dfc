"""The part of a data set's chapter that compares its groups."""

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.decide.uncertainty import Draws
from bathtub.exhibits import Block, Figure, Heading, Table, Text
from bathtub.exhibits.numbers import number, p_value
from bathtub.families.continuous.weibull import weibull
from bathtub.inference.fit import fit
from bathtub.nonparametric.log_rank import difference
from bathtub.plots.curves import groups_side_by_side
from bathtub.report.dataset.tables import with_interval

_MOST_DRAWN, _MOST_FITTED = 7, 50


def compare_groups(analysis: Analysis, unit: str) -> tuple[str, list[Block]]:
    """The verdict in a sentence, and the blocks that back it."""
    groups = analysis.data.groups
    largest = sorted(groups, key=lambda name: -groups[name].n)[:_MOST_FITTED]
    test = difference({name: groups[name] for name in largest})
    how = f"({test.method} test, {p_value(test.p_value)})"
    which = f"The {len(largest)} {'largest ' * (len(largest) < len(groups))}groups"
    sentence = f"{which} show no clear difference {how}."
    if test.p_value < 0.05:
        sentence = f"{which} differ {how}, so the pooled figures describe their mix, not any one group."
    family = analysis.leaders[0].fit.family if analysis.leaders else weibull
    fits = {name: fit(data, family) for name, data in groups.items() if name in largest}
    rows = []
    for name, result in fits.items():
        lives = ["–", "–"]
        if result.params:
            model = Draws.of(result, analysis.resamples, analysis.seed)
            lives = [
                with_interval(*row, beyond=row[0] > result.data.oldest)
                for row in zip(*model.band("ppf", np.array([0.1, 0.5])), strict=True)
            ]
        values = ", ".join(f"{parameter} {number(value, 3)}" for parameter, value in result.params.items())
        rows.append((name, result.data.n, result.data.failures, *lives, result.status, values or result.reason))
    frame = pd.DataFrame(rows, columns=["Group", "Units", "Failed", "B10 life", "Median life", "Status", "Estimates"])
    drawn = {name: groups[name] for name in fits if name in largest[:_MOST_DRAWN]}
    caption = f"Each group's own curves (steps) and its own {family.label} fit (smooth)."
    caption += f" Only the {_MOST_DRAWN} largest groups are drawn." * (len(groups) > _MOST_DRAWN)
    return sentence, [
        Heading("Do the groups differ?"),
        Text(f"{sentence} {test.note}".strip(), "answer"),
        Figure(
            "group_curves",
            caption,
            "Survival and hazard against age, for each group.",
            groups_side_by_side(drawn, fits, unit),
        ),
        Table("groups", f"The {family.label} fitted to each group, with 95% intervals.", frame),
    ]
