"""Which units failed: a status column's words, flags and codes."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import Cell, clean, is_error, is_missing
from bathtub.reading.columns.values.dates import day_comes_first, to_days
from bathtub.reading.files.table import Column, listed, shorten

FAILED, RUNNING, LEFT, INTERVAL = range(4)
SURPYVAL = {"0": FAILED, "1": RUNNING, "-1": LEFT, "2": INTERVAL}
_MEANINGS = {FAILED: "failed", RUNNING: "running", LEFT: "failed earlier", INTERVAL: "failed in the interval"}
_FLAGS = v.YES | v.NO | {"f"}
_BLANK = "leaves the unit's status unknown. Fill it in, or delete the row."


@dataclass(frozen=True)
class Status:
    column: Column
    kinds: Array
    meaning: str


def key(cell: Cell) -> str:
    """A value without its spelling: 1.0 is 1, and `Right-Censored.` is `right censored`."""
    text = clean(cell)
    if len(text) > 15 and text.isdigit():
        return text  # A float would lose the last digits of so long a code.
    try:
        return f"{float(text.replace(',', '.')) + 0.0:.15g}"
    except ValueError:
        return " ".join(v.words(text.lower())) or text


def word_kind(text: str) -> int | None:
    """What a value says by itself, whatever its column is called."""
    words = [word for word in text.split() if word not in ("still", "unit", "is", "has", "yet", "noch")]
    if " ".join(words) in v.RUNNING_PHRASES:
        return RUNNING
    joined = "".join(words)
    for kind, values in (
        (FAILED, v.FAILED_VALUES),
        (RUNNING, v.RUNNING_VALUES),
        (LEFT, v.LEFT_VALUES),
        (INTERVAL, v.INTERVAL_VALUES),
    ):
        if joined in values:
            return kind
    if len(words) == 2 and words[0] in v.NEGATION:
        if words[1] in v.FAILURE:
            return RUNNING
        return FAILED if words[1] in v.SURVIVAL else None
    return FAILED if text in ("en panne", "exact failure") else None


def is_flag(column: Column) -> bool:
    if not all(key(cell) in _FLAGS for cell in column.filled):
        return False
    keys = set(map(key, column.filled))
    return bool(keys) and ("f" not in keys or keys == {"t", "f"})


def is_mode(column: Column) -> bool:
    """Whether it says how each unit failed."""
    typed = bool(column.words & v.FAILURE and column.words & {"type", "code", "description"})
    return (bool(column.words & v.MODE) or typed) and not column.numeric and not column.dated


def names_no_mode(cell: Cell) -> bool:
    """Whether a cell among the modes says that there was no failure. A single letter, or "suspension", may be a
    mode."""
    text = key(cell)
    return is_missing(cell) or text == "0" or (len(text) > 1 and text != "suspension" and word_kind(text) == RUNNING)


def status_from_modes(column: Column, failed: tuple[str, ...]) -> Status:
    """The status, where nothing gives it but the column of modes."""
    doubtful = [
        clean(cell)
        for cell in column.filled
        if not names_no_mode(cell)
        and (word_kind(key(cell)) == RUNNING or set(key(cell).split()) & (v.SURVIVAL | v.NEGATION))
    ]
    if doubtful and not failed:
        raise InputError(
            f"in column {column}, {doubtful[0]!r} may be a mode of failure, or may mean still running. "
            "List the modes with --failed, or name a status column with --status."
        )
    kinds = _as_told(column, list(dict.fromkeys(map(key, column.distinct()[0]))), failed) if failed else {}

    def runs(cell: Cell) -> bool:
        return is_missing(cell) or (kinds[key(cell)] == RUNNING if failed else names_no_mode(cell))

    running = dict.fromkeys(shorten(clean(cell)) or "blank" for cell in column.distinct()[0] if runs(cell))
    meaning = f"{listed(running, 'or', 6)} = running, any other = failed" if running else "all failed"
    return Status(column, np.where(column.map(runs, bool), RUNNING, FAILED), meaning)


def flag_direction(column: Column) -> int | None:
    """What a 1 or a yes means, where the column's name leaves no doubt."""
    words = v.words(column.name)
    remark = " ".join(words)
    for one, zero in (("1", "0"), ("0", "1")):
        # A legend such as "status (1 = failed)" outranks the name.
        if f"{one}=" in column.name.replace(" ", ""):
            said = next((word_kind(word) for word in remark.partition(f"{one} ")[2].split()[:1]), None)
            if said in (FAILED, RUNNING) and "2" not in words:
                return said if zero == "0" else FAILED + RUNNING - said
    core = set(words) - v.FILLER - {"flag", "indicator", "status", "ind"}
    if words in (["status"], ["delta"]):
        # The names that R, SAS and the textbooks give the event indicator. No library uses them the other way round.
        return FAILED
    if "=" in column.name or not core:
        return None
    if core <= v.FAILURE:
        return FAILED
    return RUNNING if core <= v.SURVIVAL else None


def read_status(
    column: Column, failed: tuple[str, ...], chosen: bool, codes: Mapping[str, int] | None = None
) -> Status:
    """Interpret a status column. `chosen` says that the user named it, which lets a blank stand for running."""
    labels = column.distinct()[0]
    if not failed and (column.dated or (chosen and column.words & v.DATE)):
        try:
            day_first = day_comes_first([column])
        except InputError:
            day_first = True
        days = column.map(lambda cell: to_days(cell, day_first), float)
        return Status(column, np.where(np.isnan(days), RUNNING, FAILED), "a date = failed, blank = running")
    keys = list(dict.fromkeys(key(label) for label in labels if not is_missing(label) and not is_error(label)))
    kinds = _as_told(column, keys, failed) if failed else dict(codes or _as_written(column, keys, chosen))
    # Where only failures are marked, or a mode is given for each, the blanks are the survivors.
    blank_runs = (is_mode(column) or _marks_only_failures(column, kinds)) if failed else (chosen and is_mode(column))
    seen: dict[int, dict[str, str]] = {}

    def interpret(cell: Cell) -> int:
        if is_missing(cell) and not (blank_runs or (is_mode(column) and key(cell) == "none")):
            raise ValueError(_BLANK)
        kind = RUNNING if is_missing(cell) else kinds.get(key(cell))
        if kind is None:
            raise ValueError("is not a known status. Correct it, or list the values that mean failed with --failed.")
        seen.setdefault(kind, {}).setdefault(key(cell), shorten(clean(cell)) or "blank")
        return kind

    values = column.map(interpret, np.int8)
    legend = {_MEANINGS[kind]: listed(seen[kind].values(), "or", 6) for kind in sorted(seen)}
    meaning = ", ".join(text if text.lower() == sense else f"{text} = {sense}" for sense, text in legend.items())
    return Status(column, values, meaning)


def _marks_only_failures(column: Column, kinds: Mapping[str, int]) -> bool:
    """Whether no value stands for running, so that the blanks must."""
    others = [text for text, kind in kinds.items() if kind == RUNNING]
    if not others:
        return bool(kinds)
    if not column.has_gaps() or any(text.isdigit() or text in v.NO or word_kind(text) == RUNNING for text in others):
        return False
    # The other codes are other ways to fail, unless one is commoner than the blanks, which are then omissions.
    keys = column.map(lambda cell: "" if is_missing(cell) else key(cell), object)
    return all((keys == text).sum() <= (keys == "").sum() for text in others)


def _as_told(column: Column, keys: list[str], failed: tuple[str, ...]) -> dict[str, int]:
    told: set[str] = set()
    for value in map(key, failed):
        # A config may say yes or on for 1, and a spreadsheet turns 1 into TRUE.
        groups = (v.YES | {"on"}, v.NO | {"f", "off"}) if is_flag(column) else ()
        alike = next((group for group in groups if value in group), frozenset())
        matches = {value} & set(keys) or set(alike) & set(keys)
        if not matches and not (len(keys) == 1 and (alike or keys[0].isdigit() or word_kind(keys[0]) == RUNNING)):
            values = listed(map(repr, map(clean, column.filled)), most=8)
            raise InputError(f"--failed names {value!r}, but column {column} holds only {values}.")
        told |= matches
    kinds = {}
    for text in keys:
        said = word_kind(text)
        if said in (LEFT, INTERVAL) and (text in told or len(text) > 2):
            kinds[text] = said
        else:
            kinds[text] = FAILED if text in told else RUNNING
    return kinds


def _as_written(column: Column, keys: list[str], chosen: bool) -> dict[str, int]:
    direction = flag_direction(column)
    flags = {text: text in v.YES for text in keys if text in v.YES | v.NO or (text == "f" and "t" in keys)}
    said = {text: kind for text in keys if text not in flags and (kind := word_kind(text)) is not None}
    coded = any(text.lstrip("-").isdigit() for text in keys if text not in flags)
    if flags and direction is not None and not (coded and "0" not in flags):
        return said | {text: direction if yes else FAILED + RUNNING - direction for text, yes in flags.items()}
    modes = is_mode(column) or (chosen and direction == FAILED and set(said.values()) <= {RUNNING})
    if modes and not flags and not coded and len(said) < len(keys):
        # Among failure modes, a single letter is a mode's name and "suspension" may be a part of a vehicle.
        plain = {text: kind for text, kind in said.items() if len(text) > 1 and kind == RUNNING}
        unclear = any(text == "suspension" or (text in ("s", "c", "r")) for text in said)
        unclear |= any(set(text.split()) & (v.SURVIVAL | v.NEGATION) for text in keys if text not in plain)
        if not unclear and (is_mode(column) or plain):
            return dict.fromkeys(keys, FAILED) | plain
    elif said and not flags and (len(said) == len(keys) or {FAILED, RUNNING} <= set(said.values())):
        return said
    if not keys:
        return {}
    values = listed(map(repr, dict.fromkeys(map(clean, column.filled))), most=8)
    example = "1" if "1" in keys else "VALUE"
    if column.has_gaps() and not flags and not said and len(keys) <= 8:
        example = shlex.quote(",".join(dict.fromkeys(map(clean, column.filled)))) + " if the blanks are still running"
    otherwise = "" if chosen else " If it is not the status, name another column with --status, or pass --status none."
    raise InputError(
        f"column {column} holds {values}, and which means failed is not certain. "
        f"Say which with --failed, as in --failed {example}.{otherwise}"
    )
