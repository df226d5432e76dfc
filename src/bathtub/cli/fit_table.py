"""What `bathtub fit` prints: the answer, then the leading families, and the rest on request."""

import logging
import sys
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from bathtub.assess.ranking import SUPPORTED
from bathtub.data import Lifetimes, Repairs
from bathtub.exhibits.numbers import number
from bathtub.inference.fit import Estimate

Row = Mapping[str, Any]

_notes = logging.getLogger("bathtub")
_MOST_LEADING = 5
_WIDTH = 110
_SHAPES = {"bathtub": "is a bathtub", "increasing": "rises", "decreasing": "falls", "constant": "is constant"}
_SHAPES["unimodal"] = "rises, then falls"


def print_ranking(rows: Sequence[Row], data: Lifetimes | Repairs, best: Estimate | None, everything: bool) -> None:
    """`best` is the recommended fit, if it is the law of one population. Without `everything`, only the leaders."""
    print(*(textwrap.fill(line, _WIDTH) for line in _answer(rows, best)), "", sep="\n")
    shown = rows if everything else _leading(rows)
    if shown:
        _print_table(shown)
    remarks = [_reference(data)] if isinstance(data, Lifetimes) and data.covariates and not data.modes else []
    for reason in dict.fromkeys(row["reason"] for row in shown if row["reason"]):
        remarks.append(f"{', '.join(row['family'] for row in shown if row['reason'] == reason)}: {reason}")
    if len(shown) < len(rows):
        remarks.append(f"--all shows the other {len(rows) - len(shown)}. `bathtub report` gives intervals and advice.")
    sys.stdout.flush()
    for remark in remarks:
        _notes.info(textwrap.fill(remark, _WIDTH, subsequent_indent="    "))


def _answer(rows: Sequence[Row], best: Estimate | None) -> list[str]:
    chosen = next((row for row in rows if row["recommended"]), None)
    if chosen is None:
        return [f"No family is recommended. {rows[0].get('caution') if rows[0]['params'] else rows[0]['reason']}"]
    if best is None:
        return [f"Recommended (*): {chosen['family']}."]
    law, data = best.distribution.continuous, best.data
    shape = _SHAPES.get(law.hazard_shape().name, "turns more than once")
    lives = {"B10": law.ppf(0.1), "median": law.ppf(0.5)}
    said = [f"{name} {number(age, 3)}{' (beyond the data)' * bool(age > data.oldest)}" for name, age in lives.items()]
    unit = f", in {data.unit}" if data.unit else ""
    return [f"Recommended (*): {chosen['family']}, whose hazard {shape}.", f"Its lives{unit}: {', '.join(said)}."]


def _leading(rows: Sequence[Row]) -> list[Row]:
    """The recommended family and the best other candidates that have support; with no candidate, the best fit."""
    candidates = [row for row in rows if row["params"] and not row.get("caution")]
    lowest = min((row["aic"] for row in candidates), default=0.0)
    rivals = [row for row in candidates if row["aic"] < lowest + SUPPORTED and not row["recommended"]]
    leading = [row for row in candidates if row["recommended"] or row in rivals[: _MOST_LEADING - 1]]
    return leading or [row for row in rows[:1] if row["params"]]


def _print_table(rows: Sequence[Row]) -> None:
    width = max(len(row["family"]) for row in rows) + 2
    print(f"{'family':<{width}} {'loglik':>13} {'aic':>12} {'weight':>6}  {'status':<8}  parameters")
    for row in rows:
        numbers = f"{row['loglik']:13.4f} {row['aic']:12.2f} {row['weight']:6.3f}".replace("nan", "  -")
        values = _assignments(row["params"])
        if "paper_params" in row:
            values += f" (paper: {_assignments(row['paper_params'])})"
        print(f"{row['family'] + ' *' * row['recommended']:<{width}} {numbers}  {row['status']:<8}  {values}".rstrip())


def _assignments(params: Mapping[str, float]) -> str:
    return " ".join(f"{name}={value:.6g}" for name, value in params.items())


def _reference(data: Lifetimes) -> str:
    from bathtub.models.covariates.design import Design, described

    return f"Each family's own parameters are those at {described(Design.of(data).reference)}."
