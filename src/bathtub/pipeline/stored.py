"""The files that pass between the rules."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.outputs import write_result

if TYPE_CHECKING:
    import pandas as pd

    from bathtub.inference.fit import Estimate
    from bathtub.models.interface import Model

# Format 2 adds the further columns of lifetimes. A file without them is still written as format 1.
FORMAT = 2
_ROWS = ("lower", "upper", "entry", "count")


def _check_format(about: Mapping[str, Any], path: str | Path) -> None:
    if about["format"] > FORMAT:
        raise InputError(
            f"{path} was written by a later release of bathtub. Upgrade, or remove the file and run again."
        )


def save_lifetimes(data: Lifetimes, path: str | Path) -> None:
    """The arrays of part i end in _i. Part 0 is the pooled data, and the groups follow."""
    about: dict[str, Any] = {
        "format": 1,
        "cells": data.cells,
        "description": data.description,
        "groups": list(data.groups),
    }
    if data.unit:
        about["unit"] = data.unit
    if data.columns:
        about |= {"format": 2, "columns": list(data.columns), "covariates": dict(data.covariates), "mode": data.mode}
    arrays: dict[str, Any] = {}
    for i, part in enumerate([data, *data.groups.values()]):
        arrays |= {f"{name}_{i}": getattr(part, name) for name in _ROWS}
        arrays |= {f"column{j}_{i}": column for j, column in enumerate(part.columns.values())}
    buffer = io.BytesIO()
    np.savez(buffer, about=json.dumps(about), **arrays)
    write_result(path, buffer.getvalue())


def load_lifetimes(path: str | Path) -> Lifetimes:
    with np.load(path) as file:
        about = json.loads(str(file["about"]))
        _check_format(about, path)

        def part(i: int) -> Lifetimes:
            columns = {name: file[f"column{j}_{i}"] for j, name in enumerate(about.get("columns", ()))}
            rows = {name: file[f"{name}_{i}"] for name in _ROWS}
            return Lifetimes.from_rows(
                **rows,
                cells=about["cells"],
                columns=columns,
                covariates=about.get("covariates"),
                mode=about.get("mode"),
            )

        data = part(0)
        data.groups = {name: part(i) for i, name in enumerate(about["groups"], 1)}
    data.description, data.unit = about["description"], about.get("unit", "")
    return data


def save_fits(fits: Iterable[Estimate], path: str | Path) -> None:
    write_result(path, json.dumps({"format": 1, "fits": list(map(_record, fits))}, indent=1, ensure_ascii=False))


def _record(fit: Estimate) -> dict[str, Any]:
    record = {
        "family": fit.family.name,
        "params": fit.params,
        "loglik": fit.loglik if fit.params else None,
        "status": fit.status,
        "reason": fit.reason,
        "interior": fit.interior,
    }
    modes = {mode: _record(part) for mode, part in fit.modes.items()}
    optional = {"fixed": fit.model.fixed, "acts_on": fit.model.acts_on, "modes": modes}
    return record | {key: value for key, value in optional.items() if value}


def load_fits(path: str | Path, data: Lifetimes) -> list[Estimate]:
    from bathtub.assess.ranking import model_of

    records = json.loads(Path(path).read_bytes())["fits"]
    return [_estimate(r, model_of(data, r["family"], r.get("fixed"), r.get("acts_on"))) for r in records]


def _estimate(record: Mapping[str, Any], model: Model) -> Estimate:
    from bathtub.inference.fit import Estimate

    loglik = record["loglik"] if record["params"] else math.nan
    modes = {mode: _estimate(own, model.parts[mode]) for mode, own in record.get("modes", {}).items()}
    verdict = record["status"], record["reason"]
    return Estimate(
        model.family, model.data, record["params"], loglik, *verdict, record["interior"], model, modes=modes
    )


def save_rows(rows: pd.DataFrame, path: str | Path) -> None:
    write_result(path, rows.to_parquet(index=False))


def load_rows(paths: Sequence[str]) -> pd.DataFrame:
    """The rows of all shards. A shard may have had no work."""
    import pandas as pd

    frames = [pd.read_parquet(path) for path in paths]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
