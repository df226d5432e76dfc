"""The files that pass between the rules."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.data import Lifetimes, Repairs
from bathtub.data.chart import Calendar, Chart
from bathtub.errors import InputError
from bathtub.outputs import write_result

if TYPE_CHECKING:
    import pandas as pd

    from bathtub.inference.fit import Estimate
    from bathtub.models.interface import Model

# Format 2 adds the further columns of lifetimes, and format 3 a warranty chart or a log. A file is written in the
# earliest that can hold it.
FORMAT = 3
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
    if data.chart:
        about |= {"format": 3, "chart": asdict(data.chart)}
    arrays: dict[str, Any] = {}
    for i, part in enumerate([data, *data.groups.values()]):
        arrays |= {f"{name}_{i}": getattr(part, name) for name in _ROWS}
        arrays |= {f"column{j}_{i}": column for j, column in enumerate(part.columns.values())}
    _save(about, arrays, path)


def save_data(data: Lifetimes | Repairs, path: str | Path) -> None:
    if not isinstance(data, Repairs):
        save_lifetimes(data, path)
        return
    values = {field.name: getattr(data, field.name) for field in fields(data)}
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    _save({"format": 3, "log": {name: values[name] for name in values if name not in arrays}}, arrays, path)


def load_data(path: str | Path) -> Lifetimes | Repairs:
    with np.load(path) as file:
        about = json.loads(str(file["about"]))
        _check_format(about, path)
        if "log" in about:
            return Repairs(**about["log"], **{name: file[name] for name in file.files if name != "about"})
    return load_lifetimes(path)


def _save(about: Mapping[str, Any], arrays: Mapping[str, Any], path: str | Path) -> None:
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
    if chart := about.get("chart"):
        data.chart = Chart(**chart | {"calendar": Calendar(**chart["calendar"])})
    return data


def save_fits(fits: Iterable[Estimate], path: str | Path) -> None:
    write_result(path, json.dumps({"format": 1, "fits": list(map(_record, fits))}, indent=1, ensure_ascii=False))


def _record(fit: Estimate) -> dict[str, Any]:
    from bathtub.models.repairs.model import Repaired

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
    if isinstance(fit.model, Repaired):
        optional |= {"repair": fit.model.rule.name, "part": fit.model.part}
    return record | {key: value for key, value in optional.items() if value}


def load_fits(path: str | Path, data: Lifetimes | Repairs) -> list[Estimate]:
    from bathtub.assess.ranking import model_of

    def model(record: Mapping[str, Any]) -> Model:
        own = data.by_part[record.get("part", "")] if isinstance(data, Repairs) else data
        return model_of(own, record["family"], record.get("fixed"), record.get("acts_on"), record.get("repair"))

    return [_estimate(record, model(record)) for record in json.loads(Path(path).read_bytes())["fits"]]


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
