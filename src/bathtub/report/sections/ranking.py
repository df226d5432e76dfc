"""Every family's rank, tests of fit and estimates."""

import json

import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.exhibits import Heading, Table
from bathtub.exhibits.numbers import number
from bathtub.report.sections import Part, Presentation

_HEADINGS = {"k": "k", "loglik": "Log-lik.", "delta_aic": "ΔAIC", "weight": "Weight", "bic": "BIC"}
_HEADINGS |= {"p_ks": "p K-S", "p_ad": "p A-D", "p_chi2": "p χ²", "status": "Status"}
_FORMATS = {"Log-lik.": ".2f", "ΔAIC": ".1f", "Weight": ".2f", "Share": ".2f", "BIC": ".1f"}
_FORMATS |= dict.fromkeys(("p K-S", "p A-D", "p χ²"), ".3f")


def write(numbers: Numbers, presentation: Presentation) -> Part:
    method = numbers["ranking_rule"]
    if bootstrap := numbers["bootstrap"]:
        others = f" ({bootstrap['others']} for a family that does not lead)" * (
            bootstrap["others"] < bootstrap["resamples"]
        )
        method += (
            f" The p-values, and the single families' intervals, come from {bootstrap['resamples']:,} data sets"
            f"{others} simulated from each fit, with these data's entry, censoring and rounding, and fitted again. "
            f"{bootstrap['note']}"
        )
    return Part([Heading("Which model?"), method.strip(), _ranking(numbers), _remarks(numbers)])


def _ranking(numbers: Numbers) -> Table:
    fits = numbers["fits"]
    labels = fits["family"].map(numbers["labels"])
    frame = fits[list(_HEADINGS)].rename(columns=_HEADINGS).assign(Candidate=fits["caution"] == "")
    frame["Share"] = fits["family"].map(numbers["weights"].set_index("family")["weight"])
    frame.insert(0, "Family", labels.mask(fits["recommended"], labels + " ★"))
    caption = (
        "The families by AIC; ★ is the recommended one. k counts parameters, and the weight is Akaike's. "
        "A small p-value says that the family does not fit. The share is the family's part in the headline."
    )
    return Table("ranking", caption, frame, _FORMATS)


def _remarks(numbers: Numbers) -> Table:
    bootstrap, rows = numbers["bootstrap"], []
    for fit in numbers["fits"].itertuples():
        params = json.loads(fit.params)
        remarks = [fit.caution, fit.reason] if params else [fit.reason]
        failed, tried = bootstrap["failed"].get(fit.family, (0, 0)) if bootstrap else (0, 0)
        if failed:
            remarks.append(f"{failed} of {tried} resamples had no estimate.")
        values = ", ".join(f"{name} {number(value)}" for name, value in params.items())
        rows.append((numbers["labels"][fit.family], values, " ".join(filter(None, remarks))))
    frame = pd.DataFrame(rows, columns=["Family", "Estimates", "Remarks"])
    return Table("remarks", "Every family's estimates, and the reason for its status.", frame, folded=True)
