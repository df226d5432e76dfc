"""Named tables and plain values in one JSON file. The same content gives the same bytes, and every digit is kept.

A value is a DataFrame, a NumPy array, None, a truth value, a number or text, or a list or mapping of such values.
A tuple comes back as a list, and a DataFrame without its index. NaN and Infinity are written as Python writes them.
A long column of numbers is stored as its little-endian bytes in base 64, which is many times quicker than digits.
"""

import base64
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bathtub.errors import InputError

FORMAT = 1
# NumPy's kinds for truth values, signed and unsigned integers, and floats.
_NUMERIC = "biuf"
_MOST_SPELT_OUT = 10_000


def pack(values: Mapping[str, Any]) -> bytes:
    content = {"format": FORMAT, "values": dict(values)}
    return json.dumps(content, default=_encoded, ensure_ascii=False, separators=(",", ":")).encode()


def unpack(content: bytes) -> dict[str, Any]:
    stored = json.loads(content, object_hook=_decoded)
    if stored["format"] > FORMAT:
        raise InputError(f"These results have format {stored['format']}, from a later bathtub. Upgrade to read them.")
    return stored["values"]


def load_bundle(path: str | Path) -> dict[str, Any]:
    return unpack(Path(path).read_bytes())


def _encoded(value: Any) -> Any:
    if isinstance(value, pd.DataFrame):
        return {"$table": [[name, column.to_numpy()] for name, column in value.items()]}
    if isinstance(value, np.ndarray) and value.dtype.kind in _NUMERIC and value.size > _MOST_SPELT_OUT:
        raw = value.astype(value.dtype.newbyteorder("<"))
        return {"$bytes": base64.b64encode(raw.tobytes()).decode(), "type": raw.dtype.str, "shape": value.shape}
    if isinstance(value, np.ndarray):
        kind = value.dtype.name if value.dtype.kind in _NUMERIC else "object"
        return {"$array": value.ravel().tolist(), "type": kind, "shape": value.shape}
    if isinstance(value, np.generic):
        return value.item()
    if value is pd.NA:
        return None
    raise TypeError(f"A bundle holds tables, arrays and plain values, not a {type(value).__name__}.")


def _decoded(entry: dict[str, Any]) -> Any:
    # A mapping of the user's own, such as from groups to numbers, could hold one of these keys too.
    if entry.keys() == {"$table"}:
        frame = pd.DataFrame(dict(enumerate(column for _, column in entry["$table"])))
        return frame.set_axis([name for name, _ in entry["$table"]], axis="columns")
    if entry.keys() == {"$bytes", "type", "shape"}:
        return np.frombuffer(base64.b64decode(entry["$bytes"]), entry["type"]).reshape(entry["shape"]).copy()
    if entry.keys() == {"$array", "type", "shape"}:
        return np.fromiter(entry["$array"], entry["type"], len(entry["$array"])).reshape(entry["shape"])
    return entry
