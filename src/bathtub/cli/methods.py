"""What `bathtub fit` prints of the papers' methods: the χ² table, a paper's own parameters, and `--method`."""

import logging
import sys
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from bathtub.assess.classes import checked_starts, chi_square_of
from bathtub.blocks import check_resamples
from bathtub.errors import InputError
from bathtub.families.cells import implied_cells
from bathtub.families.family import CellFamily
from bathtub.inference.fit import Estimate

_notes = logging.getLogger("bathtub")
_RESAMPLES = 1000


def has_method(options: Namespace) -> bool:
    return options.method not in (None, "ml")


def check(options: Namespace, families: Sequence[str]) -> None:
    """Before any work."""
    if options.classes is not None:
        checked_starts(options.classes)
    if has_method(options):
        from bathtub.assess.by_method import check_method

        check_method(options.method, families)
        check_resamples(_RESAMPLES if options.resamples is None else options.resamples)
    elif options.command == "fit" and (options.resamples is not None or options.seed is not None):
        raise InputError("Here --resamples and --seed go with --method, as maximum likelihood draws nothing at random.")


def imply_cells(options: Namespace, families: Sequence[str]) -> None:
    """A paper's name for a family, such as DTPBT, says how the times were rounded."""
    if options.cells in (None, "exact") and (cells := implied_cells(families)) != "exact":
        options.cells = cells


def in_paper(fit: Estimate) -> dict[str, float]:
    """Empty unless the family was called by a paper's name."""
    named = isinstance(fit.family, CellFamily) and fit.model.names == fit.family.names
    return fit.paper_params if named and fit.params else {}


def chi_square_record(fit: Estimate, starts: list[float] | None) -> dict[str, Any] | None:
    """For JSON. It is None where the data give no table, unless the classes were asked for."""
    try:
        test = chi_square_of(fit, starts)
    except InputError:
        if starts is not None:
            raise
        return None
    numbers = {name: getattr(test, name) for name in ("statistic", "degrees", "p_value", "by_exposure")}
    return {"family": fit.family.name, "classes": test.rows, **numbers, "text": str(test)}


def print_chi_square(record: dict[str, Any] | None, asked: bool) -> None:
    """Unless it was asked for, it goes with the notes, so that standard output holds one table."""
    if record:
        text = f"\nFailures by class of age, under {record['family']}:\n{record['text']}"
        sys.stdout.flush()
        (print if asked else _notes.info)(text)


def method_records(fits: Sequence[Estimate], options: Namespace) -> list[dict[str, Any]]:
    from bathtub.assess.by_method import by_method
    from bathtub.inference.estimators import estimator
    from bathtub.inference.estimators.fitted import objection

    resamples, seed = options.resamples or _RESAMPLES, 1 if options.seed is None else options.seed
    results = by_method(fits, options.method, resamples, seed)
    if all(objection(estimator(options.method), fit.model) for fit, _ in results):
        raise InputError(f"These data cannot be fitted by {options.method}. {results[0][0].reason}")
    records = []
    for fit, record in results:
        test = chi_square_record(fit, options.classes) if fit.status in ("ok", "boundary") else None
        estimates = record["estimates"].drop(columns="family").to_dict("records")
        records.append(
            record | {"method": fit.method, "params": fit.params, "estimates": estimates, "chi_square": test}
        )
    return records


def print_method(records: list[dict[str, Any]]) -> None:
    for place, record in enumerate(records):
        loglik = f", loglik {record['loglik']:.4f}" if record["status"] in ("ok", "boundary") else ""
        print("\n" * bool(place) + f"{record['family']} by {record['method']}: {record['status']}{loglik}")
        if record["reason"]:
            print(textwrap.fill(record["reason"], 110))
        if record["estimates"]:
            print(
                f"{'parameter':<16}"
                + "".join(f"{name:>13}" for name in ("estimate", "lower 95%", "upper 95%", "by ml"))
            )
        for row in record["estimates"]:
            name = row["parameter"] + " (paper)" * (row["parameters"] == "paper")
            numbers = "".join(f"{row[key]:13.6g}" for key in ("estimate", "lower", "upper", "likeliest"))
            print(f"{name:<16}{numbers.replace('nan', '  -')}")
        if record["failed"]:
            print(f"In {record['failed']} of the resamples there is no estimate.")
        if test := record["top_coefficient"]:
            print(f"The test that a{test['degree']} is 0 has p = {test['p_value']:.2g}.")
        print_chi_square(record["chi_square"], asked=True)
