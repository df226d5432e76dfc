"""The order in which roles are given, from the surest sign to the weakest."""

from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.cells import clean
from bathtub.reading.columns.roles import ages, clues, conventions, counts, life_tables, rival_times, statuses, totals
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.columns.values import units
from bathtub.reading.files.table import Column, Table
from bathtub.reading.options import Options


def assign_roles(table: Table, options: Options) -> Roles:
    """Give each column its role, or raise InputError with the option that settles a doubt."""
    totals.refuse_totals_row(table.columns)
    roles = Roles(table, options)
    roles.take("group", lambda column: column.name.lower() == "group" and any(map(clean, column.sample())))
    conventions.own_output(roles)
    conventions.surpyval(roles)
    ages.series_values(roles)
    roles.take("entry", clues.is_entry)
    if len(roles.free(clues.is_count)) == 1:
        roles.take("count", clues.is_count)
    ages.find_ages(roles)
    life_tables.find_life_table(roles)
    if not roles.has("survivors"):
        _find_failures(roles)
        totals.refuse_exposure(roles)
        rival_times.ask_about_time(roles)
        life_tables.ask_about_survivors(roles)
        counts.ask_about_count(roles)
        rival_times.ask_about_row_numbers(roles)
    _ask_about_entry(roles)
    _ask_about_bounds(roles)
    return roles


def _find_failures(roles: Roles) -> None:
    """Which units failed: from a status for each group, from two columns of counts, or from one status."""
    roles.take("count", clues.is_count)
    statuses.find_status_by_group(roles)
    if roles.status_by_group:
        return
    if roles.has("time", "lower") and roles.is_open("status") and not roles.options.failed:
        ages.find_pair(roles, counts=True)
    statuses.find_status(roles)


def _ask_about_entry(roles: Roles) -> None:
    if roles.is_open("entry") and not roles.has("start"):
        for column in roles.free(clues.may_be_entry):
            if _is_after_every_age(roles, column):
                continue
            raise InputError(
                f"column {column} may give the age at which observation began. If so, pass --entry {column.reference}; "
                "if all were watched from new, --entry none."
            )


def _is_after_every_age(roles: Roles, column: Column) -> bool:
    """No unit enters after it leaves, so such a column is something else: the year or the date of installation."""
    ages, values = counts.row_ages(roles), roles.numbers(column)
    # An entry in another unit, such as hours beside days, may look larger.
    if ages is None or values is None or units.of_heading(column) or column.words & v.ENTRY:
        return False
    return bool(values.min() > ages.max())


def _ask_about_bounds(roles: Roles) -> None:
    if roles.is_open("upper") and roles.has("time") and not roles.has("lower") and not roles.is_named("time"):
        for column in roles.free(lambda column: clues.is_upper(column) or clues.is_lower(column)):
            raise InputError(
                f"column {column} may be one end of an interval. Pass --lower and --upper, or --time to ignore it."
            )
