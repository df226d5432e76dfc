"""Whether another column could be the time. One called `age` is often a covariate: the age at the start."""

from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles import clues, evidence
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values.status import RUNNING
from bathtub.reading.files.table import Column, listed

# The largest value of a column that gives a place in the calendar.
_CALENDAR = {"month": 12, "week": 53, "day": 31, "hour": 24}
_OLDEST_PERSON = 120
# Fewer lifetimes than this can run 1, 2, 3 by chance.
_FEWEST_NUMBERED_ROWS = 5


def ask_about_time(roles: Roles) -> None:
    """Stop if the time was chosen by a name that could be a covariate's, and another column fits as well."""
    if not roles.has("time") or roles.is_named("time") or roles.has("lower", "upper") or roles.surpyval:
        return
    chosen = roles.columns["time"]
    if clues.is_surely_time(chosen) or not (others := _candidates(roles)):
        return
    if roles.numbers(chosen) is not None and ends_together(roles, chosen):
        return
    if rivals := [column for column in others if _rivals(roles, column, chosen)]:
        raise _question(roles, [chosen, *rivals])


def ask_about_row_numbers(roles: Roles) -> None:
    """Stop if the time merely counts the rows, as `day` does in a diary and `age` in a table of rates."""
    chosen = roles.columns.get("time")
    if (
        chosen is None
        or roles.is_named("time")
        or not roles.is_open("count")
        or roles.has("failures", "lower", "upper")
    ):
        return
    if len(chosen.rows) < _FEWEST_NUMBERED_ROWS or clues.is_surely_time(chosen) or not clues.is_row_number(chosen):
        return
    if others := _candidates(roles):
        raise InputError(
            f"column {chosen} only numbers the rows. If the ages are in another column, pass "
            f"{time_choices(roles, others)}. If one unit did reach each of these ages, pass --time {chosen.reference}. "
            "A table of rates or shares by age cannot be used without the numbers of units."
        )


def which_time(roles: Roles, found: list[Column]) -> InputError:
    """The question for several columns that are named like times, and any that looks like one."""
    others = [c for c in _candidates(roles) if c not in found and (clues.hints_at_time(c) or ends_together(roles, c))]
    return _question(roles, found + others)


def time_choices(roles: Roles, found: list[Column]) -> str:
    options = [f"--time {column.reference}" for column in _likelier_first(roles, found)]
    return options[0] if len(options) == 1 else f"{', or '.join(options)} (the likelier comes first)"


def _question(roles: Roles, found: list[Column]) -> InputError:
    found = _likelier_first(roles, found)
    return InputError(f"columns {listed(found)} could each be the time. Pass {time_choices(roles, found)}.")


def _candidates(roles: Roles) -> list[Column]:
    def could_be_ages(column: Column) -> bool:
        if column.is_index or not clues.is_measure(column) or clues.is_coded(column) or clues.is_row_number(column):
            return False
        if clues.may_be_entry(column) or clues.may_be_count(column) or column.words & v.CONDITION:
            return False
        values = roles.numbers(column)
        if values is None:
            return clues.hints_at_time(column)
        return 0 <= values.min() < values.max() and not evidence.are_years(values)

    return roles.free(could_be_ages)


def _rivals(roles: Roles, column: Column, chosen: Column) -> bool:
    values, ages = roles.numbers(column), roles.numbers(chosen)
    # Ties at the largest value are too weak a sign to doubt a name by, unless those units are known to be running.
    if roles.status is not None and ends_together(roles, column):
        return True
    if values is None or ages is None:
        return bool(chosen.words & v.AGE) and clues.hints_at_time(column)
    if not chosen.words & v.AGE:
        # A column called survival is a time too, unless it is the share of units that survive.
        return _says_survival(column) and values.max() > 1 and not evidence.fall_as_rises(values, ages)
    if clues.hints_at_time(column):
        in_calendar = evidence.are_whole(values) and values.max() <= _CALENDAR.get(column.name.lower(), 0)
        return not (in_calendar and ages.max() > _OLDEST_PERSON)
    if evidence.are_levels(values) or evidence.are_serial_numbers(values):
        return False
    if chosen.words & v.AT_THE_START:
        return True
    # Evenly spaced ages, each once, are the rows of a table of counts.
    tabulated = len(chosen.filled) == len(ages) and evidence.are_evenly_spaced(ages)
    return evidence.are_adult_ages(ages) and evidence.vary_widely(values) and not tabulated


def _says_survival(column: Column) -> bool:
    return any(word.startswith(("surv", "follow")) for word in column.words)


def ends_together(roles: Roles, column: Column) -> bool:
    values = roles.numbers(column)
    running = None if roles.status is None else roles.status.kinds == RUNNING
    return values is not None and evidence.end_together(values, running)


def _likelier_first(roles: Roles, found: list[Column]) -> list[Column]:
    def signs(column: Column) -> int:
        score = 4 * ends_together(roles, column) + 3 * clues.is_surely_time(column)
        if not column.words & v.AGE and (clues.is_time(column) or clues.hints_at_time(column)):
            score += 2
        if _says_survival(column):
            score += 2
        if column.words & v.AT_THE_START or column.has_gaps():
            score -= 4
        if (values := roles.numbers(column)) is not None:
            others = [roles.numbers(other) for other in found[: evidence.MOST_CHOICES] if other is not column]
            score += 5 * any(other is not None and evidence.are_cut_short(values, other) for other in others)
            score += evidence.vary_widely(values) - evidence.are_adult_ages(values) - 2 * evidence.are_levels(values)
        return score

    return sorted(found, key=signs, reverse=True)[: evidence.MOST_CHOICES]
