"""What one column looks like, by its name and a sample of its cells."""

import re

from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean, is_number
from bathtub.reading.columns.values.status import (
    FAILED,
    RUNNING,
    flag_direction,
    is_flag,
    is_mode,
    key,
    word_kind,
)
from bathtub.reading.files.table import Column

AGES = v.TIME | v.WEAK_TIME | v.FILLER
_BOUND = AGES | {"bound", "limit", "last", "endpoint", "grenze", "borne", "limite"}
TALLY = v.COUNT | {"number", "num", "no", "nr", "units"}
_TIME_STEM = re.compile(r"^(surv|dur|follow|elapsed)|time|^(fu|wks?|yrs?|mos?|mths?)$")
_FAILURE_STEM = re.compile(r"fail|dead|death|died|event|brok")


def is_row_number(column: Column) -> bool:
    """Whether it counts 1, 2, 3, or is the unnamed first column that R and pandas write."""
    cells = column.sample()[:50]
    if len(cells) < 3 or len(cells) != min(len(column.rows), 50):
        return False
    return any(all(key(cell) == str(i) for i, cell in enumerate(cells, start=base)) for base in (0, 1))


def is_coded(column: Column) -> bool:
    return bool(column.filled) and all(key(cell) in ("-1", "0", "1", "2") for cell in column.filled)


def is_measure(column: Column) -> bool:
    words = column.words
    labelled = words & v.IDENTIFIER and not words & v.TIME
    return column.numeric and not labelled and not words & v.NOT_TIME and not is_dates(column)


def is_time(column: Column) -> bool:
    if not v.TIME.intersection(v.words(column.name)) or column.words & v.NOT_TIME or column.dated:
        return False
    return any(map(is_number, column.filled)) or column.words <= v.TIME


def is_surely_time(column: Column) -> bool:
    """Whether its name is one that no covariate would have, such as `lifetime` or `age at failure`."""
    return bool(column.words & (v.LIFETIME | v.FAILURE)) or column.words == {"time"}


def hints_at_time(column: Column) -> bool:
    """Whether its name is a weak word for a time, or has a part of one, as do `survt` and `followup`."""
    return bool(column.words & v.WEAK_TIME - {"x"}) or any(map(_TIME_STEM.search, column.words))


def hints_at_failure(column: Column) -> bool:
    return column.words in ({"d"}, {"dx"}) or any(w in v.FAILURE or _FAILURE_STEM.search(w) for w in column.words)


def hints_at_status(column: Column) -> bool:
    named = column.words & (v.STATUS | v.SURVIVAL - {"active"}) or any("cens" in word for word in column.words)
    return bool(named) or hints_at_failure(column)


def hints_at_count(column: Column) -> bool:
    """Whether its name begins like a number of things: `nrep`, `# parts`."""
    return re.match(r"#|n[^aeiouy]|num|no\.? of", column.name, re.I) is not None


def _is_bound(column: Column, side: frozenset[str]) -> bool:
    words = column.words
    return (
        bool(words & side)
        and words <= side | _BOUND
        and (column.numeric or not any(word_kind(key(c)) is not None for c in column.filled))
        and not column.dated
        and not ("min" in words and words & v.TIME)
    )


def is_lower(column: Column) -> bool:
    return _is_bound(column, v.LOWER)


def is_upper(column: Column) -> bool:
    return _is_bound(column, v.UPPER)


def is_edge(column: Column, side: frozenset[str]) -> bool:
    return column.numeric and bool(column.words & side) and column.words <= side | AGES


def is_dates(column: Column) -> bool:
    if column.dated:
        return True
    serial = all(clean(cell)[:5].isdigit() for cell in column.filled)
    return bool(column.words & v.DATE) and len(column.words) > 1 and serial and not column.words & v.TIME


def is_start(column: Column) -> bool:
    return is_dates(column) and bool(column.words & v.START or column.words >= {"in", "service"})


def is_entry(column: Column) -> bool:
    named = column.words & v.ENTRY and column.words <= v.ENTRY | AGES | {"left", "late", "delayed"}
    return (
        bool(named)
        and column.numeric
        and "right" not in column.words
        and not is_row_number(column)
        and not is_flag(column)
    )


def may_be_entry(column: Column) -> bool:
    named = column.words & v.ENTRY or (column.words & v.START and column.words <= v.START | AGES | {"observation"})
    return bool(named) and column.numeric and any(key(cell) != "0" for cell in column.filled)


def is_count(column: Column) -> bool:
    words = column.words - {"of", "in", "de"}
    named = (words & v.COUNT and words <= TALLY | {"unit", "items"}) or words in (
        {"number", "state"},
        {"number", "units"},
    )
    return bool(named) and column.numeric and not is_row_number(column)


def may_be_count(column: Column) -> bool:
    words = column.words
    if not column.numeric or words & (v.TIME | v.NOT_TIME | {"id", "serial"}):
        return False
    if is_row_number(column):
        return bool(words & v.COUNT)
    tallied = words & v.COUNT or (
        words & v.WEAK_COUNT and words <= v.WEAK_COUNT | v.FILLER | v.FAILURE | v.SURVIVAL | {"no"}
    )
    tallied = tallied or (words & v.FAILURE and words <= v.FAILURE | TALLY | v.FILLER and not is_flag(column))
    if not tallied:
        return False
    keys = set(map(key, column.filled))
    return all(text.isdigit() for text in keys) and keys != {"1"}


def is_named_status(column: Column) -> bool:
    words = column.words
    if column.dated or is_mode(column) or not column.filled or (column.numeric and len(column.filled) > 6):
        return False
    if flag_direction(column) is not None:
        return not column.numeric or is_coded(column) or words <= {"event", "status"}
    return bool(words & v.STATUS) and words <= v.STATUS | v.WEAK_STATUS | v.FILLER | v.FAILURE | v.SURVIVAL | v.NEGATION


def speaks_of_status(column: Column) -> bool:
    """Whether the values are status words. Left and right alone may be sides, and single letters sizes or grades."""
    if column.numeric:
        return False
    if is_mode(column) and not all(word_kind(key(cell)) is not None for cell in column.filled):
        return False
    said = {text: word_kind(text) for text in map(key, column.filled)}
    kinds = set(said.values())
    if FAILED in kinds and RUNNING in kinds:
        return None not in kinds or 2 * list(said.values()).count(None) < len(said)
    return bool(said) and None not in kinds and any(len(text) > 5 for text in said)


def may_be_status(column: Column) -> bool:
    if not column.filled:
        return bool(column.words & (v.STATUS | v.FAILURE))
    if column.dated:
        return bool(column.words & (v.FAILURE | v.END | v.SURVIVAL)) and column.has_gaps()
    texts = [key(cell) for cell in column.filled if not is_number(cell)]
    kinds = {word_kind(text) for text in texts if len(text) > 1 or len(column.filled) <= 3}
    if is_mode(column):
        return (
            column.has_gaps()
            or bool(kinds & {RUNNING, FAILED})
            or any(set(key(c).split()) & (v.NEGATION | v.SURVIVAL) for c in column.filled)
        )
    if column.words & (v.STATUS | v.SURVIVAL | v.FAILURE) and (not column.words & v.TIME or column.has_gaps()):
        return True
    if hints_at_status(column) and len(column.filled) == 2 and not column.words & v.TIME and not column.numeric:
        return True
    if column.words & v.MODE and "0" in map(key, column.filled):
        return True
    varied = len(column.sample()) > 1
    if (is_flag(column) or (is_coded(column) and not is_row_number(column))) and varied:
        return not (len(column.rows) == 2 and not column.name and column.position == 1)
    marks = varied and len(column.filled) == 1 and len(clean(column.filled[0])) == 1
    unknown_pair = len(column.filled) == 2 and (not column.name or column.words <= v.WEAK_STATUS - {"type"})
    spoken = not column.numeric and any(set(key(cell).split()) & (v.SURVIVAL | v.FAILURE) for cell in column.filled)
    return (
        marks
        or unknown_pair
        or spoken
        or (varied and bool(kinds & {FAILED, RUNNING}) and set(map(key, column.filled)) not in _NOT_STATUS)
    )


_NOT_STATUS = ({"f", "m"}, {"left", "right"}, {"l", "r"}, {"a", "b", "c"}, {"s", "m", "l"})
