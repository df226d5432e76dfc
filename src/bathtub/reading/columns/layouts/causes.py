"""The columns that say why units fail: covariates, and the mode of each failure."""

import re

import numpy as np

from bathtub.arrays import Array
from bathtub.data.covariates import Covariate, parsed
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import Cell, clean, is_missing
from bathtub.reading.columns.layouts.draft import FURTHER, Draft
from bathtub.reading.columns.roles.record import covariate_role
from bathtub.reading.columns.values.status import is_mode, key, names_no_mode
from bathtub.reading.files.table import Column, listed

_NO_VALUE = "leaves the unit without a value of this covariate. Fill it in, or delete the row."
_UNRECORDED = frozenset({"unknown", "unk", "unspecified", "undetermined", "not known", "?", "unbekannt", "inconnu"})
# A column that nobody named is worth a hint if it has one of these words. Each set goes with the usual kind.
_LOOKS_LIKE = {
    "arrhenius": frozenset(
        {"celsius", "kelvin", "temp", "temperature", "temperatur", "temperatura", "degc", "degrees"}
    ),
    "log": frozenset({"volt", "volts", "voltage", "kv", "kilovolts", "stress", "ksi", "mpa", "psi", "load", "strain"}),
    "linear": frozenset({"humidity", "rh", "pressure", "rpm", "speed", "torque", "current", "dose", "vibration"}),
    "factor": frozenset({"supplier", "vendor", "manufacturer", "batch", "lot", "treatment", "material", "environment"}),
}


def add_causes(draft: Draft) -> None:
    """Before any layout makes several rows of one."""
    covariates = {}
    for covariate in parsed(draft.options.covariates):
        if covariate.parts:
            draft.notes.append(f"the product {covariate.name}")
            covariates[covariate.name] = covariate.spelled
            continue
        column = draft.columns[covariate_role(covariate.name)]
        # A column that was given by its position is known by its heading from here on.
        name = column.name if covariate.name == str(column.position) and column.name else covariate.name
        covariates[name] = covariate.spelled
        draft.values[FURTHER + name] = (
            _numbers(draft, covariate, column) if covariate.is_numeric else _names(column, None)
        )
        draft.result.origins[name] = f"column {column}"
        draft.notes.append(f"column {column} as {_described(covariate, draft.values[FURTHER + name])}")
    draft.result.covariates = covariates
    if draft.roles.has("mode"):
        column = draft.columns["mode"]
        draft.result.mode = column.name or "mode"
        draft.values[FURTHER + draft.result.mode] = _modes(column)


def _numbers(draft: Draft, covariate: Covariate, column: Column) -> Array:
    if column.filled and not column.numeric:
        raise InputError(
            f"column {column} holds text, such as {clean(column.filled[0])!r}, so it cannot be a {covariate.kind} "
            f"covariate. If it names kinds of unit, pass --covariate {column.reference}=factor."
        )
    values = draft.numbers(covariate_role(covariate.name))
    column.refuse(~np.isfinite(values), _NO_VALUE)
    return values


def _names(column: Column, of_blank: str | None) -> Array:
    """Each cell as it was first spelled, so that "Seal " and "seal" are one, as are 2 and 2.0."""
    spellings: dict[str, str] = {}

    def name(cell: Cell) -> str:
        text = clean(cell)
        # "None" is a fair name for a level, such as no coating.
        if is_missing(cell) and text.lower() != "none":
            if of_blank is None:
                raise ValueError(_NO_VALUE)
            return of_blank
        return spellings.setdefault(key(cell) if re.fullmatch(r"\d+\.0+", text) else text.casefold(), text)

    return column.map(name, str)


def _modes(column: Column) -> Array:
    names = _names(column, "")
    unrecorded = [n for n in set(names.tolist()) if n.casefold() in _UNRECORDED or (names_no_mode(n) and n != "0")]
    return np.where(np.isin(names, unrecorded), "", names)


def _described(covariate: Covariate, values: Array) -> str:
    if not covariate.is_numeric:
        return f"a factor ({listed(sorted(set(values.tolist())), most=6)})"
    text = f"a {covariate.kind} covariate".replace("a inverse", "an inverse")
    if covariate.is_temperature:
        law, _, kelvin = covariate.kind.partition("_")
        text = f"an {law.capitalize()} temperature in {kelvin or '°C'}"
        if not kelvin and values.min() > 273:
            text += f" (if it is in kelvin, its kind is {law}_kelvin)"
    return text + ", with its square" * covariate.squared


def hints(draft: Draft) -> list[str]:
    """How to use the columns that look like a stress or a mode, but were not named."""
    flags = []
    status = [] if draft.roles.status is None else [draft.roles.status.column]
    for column in draft.roles.free() + status:
        if len({key(cell) for cell in column.filled if not names_no_mode(cell)}) < 2:
            continue
        if not draft.roles.has("mode") and (is_mode(column) or (column not in status and column.words & v.MODE)):
            flags.append(f"--mode {column.reference}")
        for kind, words in _LOOKS_LIKE.items():
            if column not in status and column.words & words and (column.numeric or kind == "factor"):
                values = draft.roles.numbers(column) if kind == "log" else None
                flags.append(
                    f"--covariate {column.reference}={'linear' if values is not None and values.min() <= 0 else kind}"
                )
                break
    return [f"to learn why units fail, pass {' '.join(flags[:4])}"] if flags else []
