"""The families that the paper reviews, and its three data sets."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Heading, Table, Tex
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit

_PER_ROW = 10
_OUT_OF_ORDER = 13


def reviewed(models: pd.DataFrame) -> list[Block]:
    frame = models.assign(**{"S(x)": models["S(x)"].map(lambda survival: Tex(f"${survival}$"))})
    caption = Tex(
        "The models of the paper's review, and the family that fits each. All are counted from 0 here, so those that "
        r"start at 1 are moved down by one. $F_\lambda$ is the Poisson distribution function."
    )
    return [Table("reviewed", caption, frame)]


def data_sets(lifetimes: Numbers, audit: Audit) -> list[Block]:
    blocks: list[Block] = [Heading("The data")]
    for key, name, caption in (
        ("table_5", "aarset", "Aarset's (1987) lifetimes of devices"),
        ("table_6", "leukaemia", "Uncensored times from remission to relapse in leukaemia (Glucksberg et al. 1981)"),
        ("table_7", "devices", "Wang's (2000) lifetimes of electronic components"),
    ):
        times = lifetimes[name]
        audit.check(key, "units", len(times))
        rows = np.append(times, np.full(-len(times) % _PER_ROW, np.nan)).reshape(-1, _PER_ROW)
        frame = pd.DataFrame(rows, columns=[str(i + 1) for i in range(_PER_ROW)])
        caption = f"{caption}: {len(times)} values, in rising order along the rows."
        blocks.append(Table(key, caption, frame, dict.fromkeys(frame.columns, "g"), folded=True))
    value = np.append(lifetimes["leukaemia"], np.full(_OUT_OF_ORDER, np.nan))[_OUT_OF_ORDER]
    slip = {"The leading digit is missing from a sorted list, perhaps only in the extracted text.": value % 100}
    audit.check("table_6", "14th value", value, slips=slip)
    return blocks
