"""Finding the columns that give the ages: one time, two bounds, two dates, or two lists."""

import numpy as np

from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles import clues, evidence
from bathtub.reading.columns.roles.record import Roles, Test
from bathtub.reading.columns.roles.rival_times import ends_together, time_choices, which_time
from bathtub.reading.columns.values.status import (
    is_flag,
)


def find_ages(roles: Roles) -> None:
    if roles.has("start", "end") or (
        roles.options.as_of and roles.free(clues.is_dates) and not roles.has("time", "lower")
    ):
        _dates(roles)
    elif roles.has("lower", "upper"):
        if not roles.has("time"):
            roles.take("lower", clues.is_lower)
            roles.take("upper", clues.is_upper)
        if not (roles.has("lower") and roles.has("upper")):
            roles.take("time", clues.is_time)
        if sum(map(roles.has, ("lower", "upper", "time"))) < 2:
            raise InputError(f"--lower and --upper go together. The columns are {roles.table.outline()}.")
    elif not roles.has("time"):
        _by_name(roles)
    if roles.has("time") and not roles.has("upper"):
        roles.take("lower", lambda column: column.words >= {"last", "inspected"} and not column.dated)


def series_values(roles: Roles) -> None:
    """The values of a Series are the ages, whatever its index is called, unless they are a status or counts."""
    values, *index = roles.table.columns
    if not index or not all(column.is_index for column in index) or values not in roles.free():
        return
    if roles.has("time", "lower", "upper", "start", "end") or not values.numeric:
        return
    if clues.is_coded(values) or clues.is_count(values) or clues.may_be_count(values):
        return
    timed = [column for column in index if clues.is_time(column) and not clues.is_row_number(column)]
    if timed and not clues.is_time(values) and evidence.are_whole(roles.numbers(values)):
        # This is also what groupby(age).size() gives.
        ages = roles.numbers(timed[0])
        if ages is not None and (np.diff(ages) > 0).all():
            raise InputError(
                f"the ages could be the values or the index {timed[0]}. Pass --time {values.reference} for the values, "
                f"or --time {timed[0].reference} --count {values.reference} if they count the units at each age."
            )
    roles.columns["time"] = values


def _by_name(roles: Roles) -> None:
    lower, upper = roles.free(clues.is_lower), roles.free(clues.is_upper)
    if len(lower) == len(upper) == 1 and lower != upper and roles.is_open("lower") and roles.is_open("upper"):
        if rivals := roles.free(lambda column: clues.is_time(column) and column not in lower + upper):
            raise InputError(
                f"ages could come from column {rivals[0]}, or from columns {lower[0]} and {upper[0]}. "
                "Choose with --time, or with --lower and --upper."
            )
        roles.columns |= {"lower": lower[0], "upper": upper[0]}
        return
    if roles.is_open("status") and find_pair(roles, counts=False):
        return
    starts, ends = roles.free(lambda c: clues.is_edge(c, v.START)), roles.free(lambda c: clues.is_edge(c, v.END))
    if starts and ends and roles.is_open("entry"):
        if not (ends[0].words & {"stop", "tstop"} and roles.free(clues.is_named_status)):
            a, b = starts[0].reference, ends[0].reference
            raise InputError(
                f"columns {starts[0]} and {ends[0]} can be read in three ways. Pass --lower {a} --upper {b} if "
                f"units failed between these ages, --entry {a} --time {b} if they were watched between them, or "
                f"--start {a} --end {b} if they are dates."
            )
        roles.columns |= {"entry": starts[0], "time": ends[0]}
        return
    _take_time(roles, lambda column: clues.is_time(column) and not clues.is_edge(column, v.START))
    if not roles.has("time") and roles.free(clues.is_start) and len(roles.free(clues.is_dates)) > 1:
        _dates(roles)
        return
    _take_time(
        roles,
        lambda column: (
            clues.is_measure(column) and column.words and column.words <= clues.AGES and column.words & v.WEAK_TIME
        ),
    )
    if not roles.has("time"):
        _only_measure(roles)


def _take_time(roles: Roles, test: Test) -> None:
    if roles.is_open("time") and (found := roles.free(test)):
        if len(found) > 1:
            raise which_time(roles, found)
        roles.columns["time"] = found[0]


def _only_measure(roles: Roles) -> None:
    found = roles.free(lambda column: column.numeric)
    if len(roles.table.columns) > 1:
        found = [c for c in found if clues.is_measure(c) and not clues.is_coded(c) and not clues.is_row_number(c)]
    if len(found) == 1 and not roles.free(clues.is_dates):
        roles.columns["time"] = found[0]
        return
    advice = "Name it with --time"
    if len(found) > 1 and any(ends_together(roles, column) for column in found):
        advice = f"Pass {time_choices(roles, found)}"
    if roles.free(clues.is_dates):
        advice += ", or take ages from dates with --start and --end"
    if not any(column.name for column in roles.table.columns) and len(found) > 1:
        advice += ". If every number is a time, put them all in one column"
        if roles.table.separator == "," and len(roles.table.columns) == 2:
            advice += "; if the commas are decimal marks, pass --decimal comma"
    raise InputError(f"which column holds the ages is not clear. {advice}. The columns are {roles.table.outline()}.")


def _dates(roles: Roles) -> None:
    roles.take("start", clues.is_start)
    roles.take("end", lambda column: clues.is_dates(column) and column.words & v.FAILURE and column.has_gaps())
    roles.take("end", lambda column: clues.is_dates(column) and column.words & (v.END | v.FAILURE))
    if not (roles.has("start") and roles.has("end")):
        raise InputError(f"ages from dates need both --start and --end. The columns are {roles.table.outline()}.")


def find_pair(roles: Roles, counts: bool) -> bool:
    """Look for failures beside suspensions: counts at each age if there is a column of ages, or else ages."""
    allowed = clues.TALLY | v.FILLER if counts else clues.AGES
    failures, suspensions = (
        [c for c in roles.free() if (c.numeric or not c.filled) and c.words & side and c.words <= side | allowed]
        for side in (v.FAILURE, v.SURVIVAL | {"censoring", "censor"} if not counts else v.SURVIVAL - v.AT_RISK)
    )
    if len(failures) != 1 or len(suspensions) != 1:
        return False
    pair = failures[0], suspensions[0]
    if (
        counts
        and (roles.has("count") or all(map(is_flag, pair)))
        and not any(c.name.lower().endswith("s") or c.words & clues.TALLY for c in pair)
    ):
        return False
    if not counts:
        rivals = roles.free(
            lambda c: c not in pair and clues.is_measure(c) and (c.words & clues.AGES or not clues.is_row_number(c))
        )
        both_full = not any(column.has_gaps() for column in pair)
        if (
            rivals
            or clues.is_coded(pair[1])
            or (both_full and (pair[1].words & v.TIME or len(roles.table.columns) > 2))
        ):
            return False
    roles.columns |= {"failures": pair[0], "suspensions": pair[1]}
    return True
