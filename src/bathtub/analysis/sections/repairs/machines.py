"""Each machine's failures beside what the fleet would lead one to expect, and the events themselves."""

import numpy as np
import pandas as pd

from bathtub.analysis.contents import Numbers
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.arrays import Array
from bathtub.data import Repairs
from bathtub.nonparametric.mean_cumulative import by_machine

SIGNIFICANCE = 0.05
# More rows than this cannot be labelled, and more marks in a row run together.
MOST_DRAWN, _MOST_MARKS = 50, 150


def numbers(analysis: LogAnalysis) -> Numbers:
    log = analysis.data
    table = pd.DataFrame(by_machine(log))
    table["stands_out"] = table["p_value"] <= SIGNIFICANCE
    excess = (table["failures"] - table["expected"]) / np.sqrt(table["expected"].clip(lower=1e-9))
    order = np.lexsort((-excess, table["p_value"]))
    drawn = np.sort(order[np.isin(order, log.system)][:MOST_DRAWN])
    return {
        "by_machine": table.iloc[order],
        "events": _events(log, drawn, table["stands_out"].to_numpy()),
        "machines_drawn": len(drawn),
    }


def _events(log: Repairs, machines: Array, stands_out: Array) -> pd.DataFrame:
    """`time` is on the log's own clock. `kind` is failure, planned, or the `first` or `last` of the machine's
    record."""
    is_last = np.zeros(log.n, dtype=bool)
    is_last[log.last] = True
    parts, tables = np.array(log.parts or [""], dtype=object), []
    for machine in machines:
        own = np.arange(*log.system.searchsorted([machine, machine + 1]))
        marks = own[log.failed[own] | ~is_last[own]]
        marks = marks[:: len(marks) // _MOST_MARKS + 1]
        ends = (log.clock[own] - (log.end[own] - log.begin[own])).min(), log.clock[own].max()
        table = {
            "time": [*ends, *log.clock[marks]],
            "kind": ["first", "last", *np.where(log.failed[marks], "failure", "planned")],
            "part": ["", "", *parts[log.part[marks]]],
        }
        tables.append(pd.DataFrame({"machine": log.systems[machine], **table, "stands_out": stands_out[machine]}))
    return pd.concat(tables, ignore_index=True).assign(dated=log.dated)
