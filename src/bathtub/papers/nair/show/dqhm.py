"""Section 6: the discretised quadratic hazard model and its rivals on Wang's components. Table 4 and Figure 6."""

import pandas as pd

from bathtub.exhibits import Block, Formula, Heading, Table, Text
from bathtub.exhibits.numbers import number
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.nair.show import figures

_CRITERIA = ("AIC", "BIC", "CAIC")
_FORMATS = dict.fromkeys((*_CRITERIA, "loglik"), ".3f") | {"K-S": ".4f", "supremum": ".4f"}
_HEADERS = {"loglik": "log-likelihood", "supremum": "K-S, supremum"}


def section(numbers: Numbers, audit: Audit) -> tuple[list[Block], str]:
    """The blocks, and the finding."""
    stages = numbers["stages"].set_index("stage")
    for method, stage in (("least squares", "regression"), ("maximum likelihood", "maximum likelihood")):
        for name in "abc":
            audit.check("example_6.1", f"{method} {name}", stages.loc[stage, name])
    audit.check("example_6.1", "log-likelihood", numbers["loglik"])

    everything, estimates = numbers["criteria"], numbers["estimates"]
    compared = everything[everything["model"].isin(estimates["model"])]
    short = _check(audit, compared, estimates["model"].value_counts(), numbers["at Sarhan's estimates"])
    best = compared["model"][compared["AIC"].idxmin()]
    audit.conclude("table_4", best == "DQHM", f"With all five at their maxima, {best} has the lowest AIC.")
    finding = _finding(compared, everything.set_index("model"), short)
    leader = everything["model"][everything["AIC"].idxmin()]
    blocks: list[Block] = [
        Heading("The discretised quadratic hazard model"),
        Formula(r"\mathrm{DQHM}(a, b, c): \quad S(x) = \exp(-ax - bx^2/2 - cx^3/3)"),
        "The hazard is a bathtub when −b > 2c. The family is closed under series systems (Theorem 2) and under further "
        "life from any age (Theorem 3); Theorem 4, on a change of scale, holds for counting in coarser whole units. "
        "The paper fits it in two stages: a regression of −log S on age, and then the likelihood from there. The "
        "log-likelihood is concave in a, b and c, so every start leads to the same maximum.",
        Table("example_6_1", "The two stages on the electronic components.", numbers["stages"]),
        figures.fit_beside_data(
            "figure_6",
            "DQHM at its maximum likelihood beside the electronic components.",
            numbers["curves"],
            "days",
        ),
        Table(
            "table_4",
            "Five models on the electronic components, each at its maximum likelihood. CAIC is the AIC corrected for a "
            "small sample. The paper's K-S looks only just below each lifetime; the supremum looks on both sides.",
            compared,
            _FORMATS,
            _HEADERS,
        ),
        *(f"{label}: {reason}" for label, reason in numbers["reasons"].items()),
        Text(finding, "answer"),
        _estimates(estimates),
        f"Of all the models that the paper mentions, the lowest AIC on these data belongs to the {leader} model.",
        Table(
            "table_4_every_model",
            "Every model that the paper mentions, on the same data, by AIC. The power law's last cell is not a regular "
            "parameter, so the criteria are only a guide for it.",
            everything.sort_values("AIC", kind="stable").drop(columns="K-S"),
            _FORMATS,
            _HEADERS,
        ),
    ]
    return blocks, finding


def _check(audit: Audit, compared: pd.DataFrame, parameters: pd.Series, at_sarhans: Numbers) -> list[str]:
    """Returns the models whose printed AIC is above that of their maximum."""
    short, borrowed = [], "It is taken at the estimates that Sarhan prints for these data, which are not the maximum."
    for row in compared.to_dict("records"):
        model, there = row["model"], at_sarhans.get(row["model"], {})
        implied = parameters[model] - audit.printed("table_4", f"{model} AIC") / 2
        cause = "The model is not at its maximum, and its estimates are not printed."
        tried = f"The printed AIC implies a log-likelihood of {implied:.2f}, and the maximum is {row['loglik']:.2f}."
        verdicts = []
        for name in _CRITERIA:
            slips = {borrowed: there[name]} if there else {}
            verdicts.append(audit.check("table_4", f"{model} {name}", row[name], slips=slips, cause=cause, tried=tried))
        if verdicts[0] != "reproduced" and implied < row["loglik"]:
            short.append(model)
        one_side = "Only the gap just below each lifetime is measured."
        slips = {one_side: row["K-S"]} | ({f"{borrowed} {one_side}": there["K-S"]} if there else {})
        cause = cause if model in short else "No estimates are printed at which to try it."
        tried = f"At the maximum, the gap just below each lifetime is {row['K-S']:.4f}."
        audit.check("table_4", f"{model} K-S", row["supremum"], slips=slips, cause=cause, tried=tried)
    return short


def _finding(compared: pd.DataFrame, everything: pd.DataFrame, short: list[str]) -> str:
    first, second = compared.sort_values("AIC").to_dict("records")[:2]
    opening = f"Table 4 shows {_listed(short)} short of the maximum likelihood. " if short else ""
    finding = (
        f"{opening}With every model at its maximum, {first['model']} has the lowest AIC of the five, "
        f"{number(second['AIC'] - first['AIC'], 2)} below {second['model']}."
    )
    plain = everything.loc["geometric"]
    if beaten := [name for name in _CRITERIA if plain[name] < compared[name].min()]:
        finding += (
            f" A constant hazard, which the table leaves out, beats all five on {_listed(beaten)}, so these data "
            "alone do not establish a bathtub."
        )
    return finding


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _estimates(frame: pd.DataFrame) -> Table:
    caption = (
        "The estimates behind Table 4, in the paper's parameters. A q shown as 1 is below 1 by less than rounding."
    )
    return Table("table_4_estimates", caption, frame, {"estimate": ".6g"}, folded=True)
