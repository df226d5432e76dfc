"""The tables of a data set's chapter."""

import numpy as np
import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.exhibits import Table
from bathtub.exhibits.numbers import number, percent
from bathtub.inference.fit import Fit
from bathtub.report.dataset.sentences import BEYOND

_SHARES = ("reliability", "burn_in_lost")
_MOST_UNITS = 15
# Profiles are exact, and cost several fits each; with this many rows Wald's intervals are the same to three digits.
_MOST_PROFILED = 20_000


def with_interval(estimate: float, lower: float, upper: float, beyond: bool = False, share: bool = False) -> str:
    value, low, high = (percent(x) if share else number(x, 3) for x in (estimate, lower, upper))
    return f"{value}{BEYOND * bool(beyond)} ({low} to {high})"


def decisions(analysis: Analysis, unit: str, policies: bool) -> Table:
    mission, given = analysis.questions.mission, analysis.questions.planned_cost is not None
    merit = f"Reliability for a mission of {mission:g}" if mission else "Mean life"
    labels = {
        "b_life": "B{at:g} life",
        "mean_life": "Mean life",
        "reliability": "Reliability at age {at:,g}",
        "lowest_hazard_age": "Age of lowest hazard, of those seen",
    }
    policy_labels = {
        "burn_in_time": "Burn-in time",
        "burn_in_after": f"{merit} after burn-in",
        "burn_in_lost": "Units lost in burn-in",
        "replacement_age": "Replacement age" + ", if a failure costs {at:g}×" * (not given),
    }
    if given:
        policy_labels |= {
            "replacement_rate": "Cost per unit of time",
            "run_to_failure_rate": "The same, running to failure",
        }
    labels |= policy_labels if policies else {}
    shown = analysis.answers[0]["quantity"].isin(list(labels))
    shares = _SHARES + ("burn_in_after",) * bool(mission)
    frame = pd.DataFrame(
        {"Quantity": [labels[r.quantity].format(at=r.at) for r in analysis.answers[0][shown].itertuples()]}
    )
    for model, answers in zip(analysis.leaders, analysis.answers, strict=True):
        cells = []
        for row in answers[shown].itertuples():
            cell = with_interval(row.estimate, row.lower, row.upper, row.extrapolated, row.quantity in shares)
            cells.append(cell.replace("∞", "never") if row.quantity == "replacement_age" else cell)
        frame[model.fit.family.label] = [_plainly(cell) for cell in cells]
    if analysis.forecasts:
        outlooks = [with_interval(f.expected, f.lower, f.upper, f.extrapolated) for f in analysis.forecasts]
        frame.loc[len(frame)] = [f"Failures in the next {analysis.forecasts[0].horizon:,g}", *outlooks]
    times = f" Times are in {unit}." if unit else ""
    return Table(
        "decisions",
        f"The answers under each leading model, with 95% intervals.{times} {BEYOND} marks extrapolation.",
        frame,
    )


def _plainly(cell: str) -> str:
    """An interval that is a single value adds nothing to it."""
    value, _, interval = cell.partition(" (")
    bare = value.rstrip(BEYOND)
    return value if interval == f"{bare} to {bare})" else cell


def ranking(analysis: Analysis) -> Table:
    table = analysis.ranking
    marks = np.where(table["recommended"], " ★", "")
    frame = pd.DataFrame(
        {"Family": [analysis.by_name[n].family.label + m for n, m in zip(table["family"], marks, strict=True)]}
    )
    columns = {"k": "k", "loglik": "Log-lik.", "delta_aic": "ΔAIC", "weight": "Weight", "bic": "BIC"}
    columns |= {"p_ks": "p K-S", "p_ad": "p A-D", "p_chi2": "p χ²", "status": "Status"}
    frame = frame.join(table[list(columns)].rename(columns=columns))
    frame["Candidate"] = table["caution"] == ""
    formats = {"Log-lik.": ".2f", "ΔAIC": ".1f", "Weight": ".2f", "BIC": ".1f"} | dict.fromkeys(
        ("p K-S", "p A-D", "p χ²"), ".3f"
    )
    caption = (
        "The families by AIC; ★ is the recommended one. k counts parameters, and the weight is Akaike's. "
        "A small p-value says that the family does not fit."
    )
    return Table("ranking", caption, frame, formats)


def remarks(analysis: Analysis) -> Table:
    rows = []
    for row in analysis.ranking.itertuples():
        fit, tests = analysis.by_name[row.family], analysis.goodness.get(row.family)
        values = ", ".join(f"{name} {number(value)}" for name, value in fit.params.items())
        lost = (
            f"{tests.failed} of {tests.failed + tests.used} resamples had no estimate."
            if tests and tests.failed
            else ""
        )
        rows.append(
            (fit.family.label, values, " ".join(filter(None, [row.caution * bool(fit.params), row.reason, lost])))
        )
    frame = pd.DataFrame(rows, columns=["Family", "Estimates", "Remarks"])
    return Table("remarks", "Every family's estimates, and the reason for its status.", frame, folded=True)


def parameters(fits: list[Fit]) -> Table:
    method = "profile" if len(fits[0].data.lower) <= _MOST_PROFILED else "wald"
    rows = []
    for fit in fits:
        bounds, errors = fit.intervals(method), fit.standard_errors
        rows += [(fit.family.label, name, value, errors[name], *bounds.loc[name]) for name, value in fit.params.items()]
    frame = pd.DataFrame(rows, columns=["Family", "Parameter", "Estimate", "Standard error", "Lower", "Upper"])
    kind = "profile-likelihood" if method == "profile" else "Wald"
    return Table("parameters", f"The leading models' parameters, with 95% {kind} intervals.", frame)


def running_units(analysis: Analysis) -> Table:
    outlook = analysis.forecasts[0]
    riskiest = outlook.units.sort_values(["chance", "age"], ascending=False)[:_MOST_UNITS]
    rows = [
        (
            row.age,
            row.units,
            with_interval(row.chance, row.chance_lower, row.chance_upper, row.chance_extrapolated, share=True),
            with_interval(
                row.median_remaining_life,
                row.median_remaining_life_lower,
                row.median_remaining_life_upper,
                row.remaining_life_extrapolated,
            ),
        )
        for row in riskiest.itertuples()
    ]
    columns = ["Age", "Units", f"Chance of failing within {outlook.horizon:,g}", "Median remaining life"]
    which = "The running units" if len(riskiest) == len(outlook.units) else f"The {_MOST_UNITS} ages of running units"
    caption = f"{which} most at risk, under the recommended model, with 95% intervals."
    return Table("running_units", caption, pd.DataFrame(rows, columns=columns), download=outlook.units)
