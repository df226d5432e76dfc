"""Units of age: the one that a cell or a heading states, and conversion between them."""

import re

import numpy as np

from bathtub.arrays import Array
from bathtub.reading import vocabulary
from bathtub.reading.files.table import Column

_SPELLINGS = {
    "second": "s sec secs seconds sekunden secondes segundos",
    "minute": "min mins minutes minuten minutos",
    "hour": "h hr hrs hours std stunden betriebsstunden heures horas ore uren",
    "day": "d days tage jours dias giorni dagen",
    "week": "wk wks weeks wochen semaines semanas",
    "month": "months monate mois meses mesi",
    "year": "y yr yrs years jahre annees anos anni",
    "km": "km kilometers kilometres",
    "mile": "mi miles",
    "cycle": "cycles zyklen ciclos cicli",
    "kilocycle": "kilocycles",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# Outside brackets these are as likely to be something else: a minimum, a variable, a standard deviation.
_ONLY_IN_BRACKETS = frozenset({"s", "min", "d", "y", "mi", "std"})

_DAY = 86_400
_YEAR = 365.25 * _DAY
# Units convert only within one scale.
_SCALES: tuple[dict[str, float], ...] = (
    {"second": 1, "minute": 60, "hour": 3600, "day": _DAY, "week": 7 * _DAY, "month": _YEAR / 12, "year": _YEAR},
    {"km": 1, "mile": 1.609344},
    {"cycle": 1, "kilocycle": 1000},
)


def named(word: str) -> str | None:
    """The unit that a word spells, in the singular."""
    word = vocabulary.fold(word)
    return word if word in _SPELLINGS else _UNITS.get(word)


def plural(unit: str | None) -> str:
    """As it reads after a number."""
    return "" if unit is None else unit if unit == "km" else f"{unit}s"


def of_heading(column: Column) -> str | None:
    """The unit in brackets after the name, in the row below it, or in the name itself."""
    remarks = " ".join([*re.findall(r"\(.*?\)|\[.*?\]", column.name), column.unit])
    found = {named(word) for word in vocabulary.words(remarks)} - {None}
    found = found or {_UNITS[word] for word in column.words - _ONLY_IN_BRACKETS if word in _UNITS}
    return found.pop() if len(found) == 1 else None


def convert(values: Array, unit: str, wanted: str) -> Array | None:
    """The values in the wanted unit; None if the two measure different things."""
    for scale in _SCALES:
        if unit in scale and wanted in scale:
            # Rounding lets 0.1 days equal 2.4 hours.
            return np.round(values * scale[unit] / scale[wanted], 12)
    return None
