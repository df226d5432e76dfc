"""The families that the paper reviews, and its three data sets."""

import numpy as np
import pandas as pd

from bathtub.data import Lifetimes
from bathtub.exhibits import Block, Heading, Table, Tex
from bathtub.families.discrete import discrete_competing_risk, discrete_power_law
from bathtub.papers import views
from bathtub.papers.sources import Sources

_PER_ROW = 10
_OUT_OF_ORDER = 13


def on_cells(sources: Sources, name: str) -> Lifetimes:
    return Lifetimes(np.floor(sources.times(name)), cells="floor")


def reviewed() -> list[Block]:
    shown = views.DW, views.DMW, views.DADDW, views.DMWE, views.DRMW, views.INVERSE_WEIBULL, views.INVERSE_RAYLEIGH
    rows = [(view.label, view.survival, view.family.name) for view in shown]
    rows += [
        (discrete_power_law.label, r"\sum_{j=x+1}^{b} j^\alpha / \sum_{j=1}^{b} j^\alpha", discrete_power_law.name),
        (discrete_competing_risk.label, r"(1-p)^x (1 - F_\lambda(x-1)^\gamma)", discrete_competing_risk.name),
    ]
    frame = pd.DataFrame(
        [(label, Tex(f"${survival}$"), name) for label, survival, name in rows], columns=["model", "S(x)", "family"]
    )
    caption = Tex(
        "The models of the paper's review, and the family that fits each. All are counted from 0 here, so those that "
        r"start at 1 are moved down by one. $F_\lambda$ is the Poisson distribution function."
    )
    return [Table("reviewed", caption, frame)]


def data_sets(sources: Sources) -> list[Block]:
    blocks: list[Block] = [Heading("The data")]
    for key, name, caption in (
        ("table_5", "aarset", "Aarset's (1987) lifetimes of devices"),
        ("table_6", "leukaemia", "Uncensored times from remission to relapse in leukaemia (Glucksberg et al. 1981)"),
        ("table_7", "devices", "Wang's (2000) lifetimes of electronic components"),
    ):
        times = sources.times(name)
        sources.audit.check(key, "units", len(times))
        rows = np.append(times, np.full(-len(times) % _PER_ROW, np.nan)).reshape(-1, _PER_ROW)
        frame = pd.DataFrame(rows, columns=[str(i + 1) for i in range(_PER_ROW)])
        caption = f"{caption}: {len(times)} values, in rising order along the rows."
        blocks.append(Table(key, caption, frame, dict.fromkeys(frame.columns, "g"), folded=True))
    value = np.append(sources.times("leukaemia"), np.full(_OUT_OF_ORDER, np.nan))[_OUT_OF_ORDER]
    slip = {"The leading digit is missing from a sorted list, perhaps only in the extracted text.": value % 100}
    sources.audit.check("table_6", "14th value", value, slips=slip)
    return blocks
