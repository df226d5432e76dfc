"""The files that pass between the rules."""

from __future__ import annotations

import io
import json
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bathtub.data import Lifetimes
from bathtub.outputs import write_result

if TYPE_CHECKING:
    import pandas as pd

    from bathtub.inference.fit import Fit

FORMAT = 1
_COLUMNS = ("lower", "upper", "entry", "count")


def save_lifetimes(data: Lifetimes, path: str | Path) -> None:
    parts = [data, *data.groups.values()]
    about = {"format": FORMAT, "cells": data.cells, "description": data.description, "groups": list(data.groups)}
    arrays: dict[str, Any] = {f"{name}_{i}": getattr(part, name) for i, part in enumerate(parts) for name in _COLUMNS}
    buffer = io.BytesIO()
    np.savez(buffer, about=json.dumps(about), **arrays)
    write_result(path, buffer.getvalue())


def load_lifetimes(path: str | Path) -> Lifetimes:
    with np.load(path) as file:
        about = json.loads(str(file["about"]))
        data, *groups = (
            Lifetimes.from_rows(**{name: file[f"{name}_{i}"] for name in _COLUMNS}, cells=about["cells"])
            for i in range(1 + len(about["groups"]))
        )
    data.description, data.groups = about["description"], dict(zip(about["groups"], groups, strict=True))
    return data


def save_fits(fits: Iterable[Fit], path: str | Path) -> None:
    records = [
        {
            "family": fit.family.name,
            "params": fit.params,
            "loglik": fit.loglik if fit.params else None,
            "status": fit.status,
            "reason": fit.reason,
            "interior": fit.interior,
        }
        for fit in fits
    ]
    write_result(path, json.dumps({"format": FORMAT, "fits": records}, indent=1, ensure_ascii=False))


def load_fits(path: str | Path, data: Lifetimes) -> list[Fit]:
    from bathtub.families.catalogue import lookup
    from bathtub.inference.fit import Fit

    return [
        Fit(
            lookup(r["family"]),
            data,
            r["params"],
            r["loglik"] if r["params"] else math.nan,
            r["status"],
            r["reason"],
            r["interior"],
        )
        for r in json.loads(Path(path).read_bytes())["fits"]
    ]


def save_rows(rows: pd.DataFrame, path: str | Path) -> None:
    write_result(path, rows.to_parquet(index=False))


def load_rows(paths: Sequence[str]) -> pd.DataFrame:
    """The rows of all shards. A shard may have had no work."""
    import pandas as pd

    frames = [pd.read_parquet(path) for path in paths]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


def load_chapters(paths: Iterable[str | Path]) -> dict[str, dict[str, Any]]:
    """Each stored chapter, under the name of its folder."""
    return {Path(path).parent.name: json.loads(Path(path).read_bytes()) for path in paths}
