"""Knowing a life table by its values: as the age rises the survivors fall, by the number that failed."""

import numpy as np

from bathtub.arrays import Array
from bathtub.errors import InputError
from bathtub.reading import vocabulary as v
from bathtub.reading.columns.roles import clues, evidence
from bathtub.reading.columns.roles.counts import row_ages, whole_columns
from bathtub.reading.columns.roles.record import Roles
from bathtub.reading.files.table import Column

# Published tables scale a cohort of this size or more, and round each column, so their sums can be out by one.
_ROUNDED_COHORT = 1000
# Actuaries' symbols for time lived. Tx falls by Lx just as lx falls by dx.
_TIME_LIVED = ("Lx", "Tx", "nLx")


def find_life_table(roles: Roles) -> None:
    """Give roles to the survivors and, as the count, to the failures, if the values bear them out."""
    named = roles.is_named("survivors")
    if named and (not roles.has("time", "lower") or roles.has("status") or roles.options.failed):
        raise InputError("--survivors needs a column of ages, and takes the place of --status and --failed.")
    if not named and not _may_be_life_table(roles):
        return
    whole = _numbers_of_units(roles)
    ages = row_ages(roles) if whole else None
    if ages is None:
        return
    falling = [
        c for c in whole if _falls(whole[c], ages) and not (roles.is_named("count") and c is roles.columns["count"])
    ]
    if named:
        falling = [c for c in falling if c is roles.columns["survivors"]]
    failures = [roles.columns["count"]] if roles.is_named("count") else list(whole)
    failures = [c for c in failures if c in whole and not c.words & v.SURVIVAL and "count" not in roles.declined]
    pairs = [(left, failed) for left in falling for failed in failures if failed is not left]
    if not named and any(_withdrawals_are_listed(whole, left, failed, ages) for left, failed in pairs):
        return
    for left, failed in pairs:
        if survivors_are_counted(whole[left], whole[failed], ages):
            roles.columns |= {"survivors": left, "count": failed}
            return
    # Survivors that fall by more than the failures have lost units to withdrawal. Only names can confirm that.
    for left, failed in pairs:
        confirmed = (named or left.words & v.AT_RISK) and (roles.is_named("count") or clues.hints_at_failure(failed))
        if confirmed and (withdrawals(whole[left], whole[failed], ages) >= 0).all():
            roles.columns |= {"survivors": left, "count": failed}
            return
    if named and roles.is_open("count") and pairs:
        raise InputError(
            f"column {pairs[0][1]} may count the failures. If so, pass --count {pairs[0][1].reference}; if every fall "
            "in the survivors is a failure, --count none."
        )


def ask_about_survivors(roles: Roles) -> None:
    """Falling whole numbers beside a schedule of ages may be survivors, though no column of failures confirms it."""
    if not _may_be_life_table(roles) or roles.is_named("count") or roles.has("failures") or roles.status is not None:
        return
    whole = whole_columns(roles)
    ages = row_ages(roles) if whole else None
    if ages is None:
        return
    for column, values in whole.items():
        if not _falls(values, ages) or column.name in _TIME_LIVED:
            continue
        survivors = f"--survivors {column.reference} if it gives the units still working at each age"
        count = f"--count {column.reference} if it gives those that failed there"
        if column.words & (v.AT_RISK | v.SURVIVAL):
            choices = f"{survivors}, {count}"
        elif clues.hints_at_failure(column) or roles.has("count") or not evidence.are_evenly_spaced(ages):
            continue
        else:
            # Survivors start at age zero, or dwindle to none.
            choices = f"{survivors}, {count}" if ages[0] == 0 or values[-1] == 0 else f"{count}, {survivors}"
        raise InputError(f"column {column} may count units. Pass {choices}, or --count none if each row is one unit.")


def last_rows(ages: Array) -> Array:
    """Which rows end a table. Several tables, one for each group, may be stacked."""
    return np.append(np.diff(ages) < 0, True)


def withdrawals(survivors: Array, failures: Array, ages: Array) -> Array:
    """The units that leave each row without failing: l[i] − d[i] − l[i + 1], with no l after a table's last row."""
    return survivors - failures - np.where(last_rows(ages), 0, np.roll(survivors, -1))


def survivors_are_counted(survivors: Array, failures: Array, ages: Array) -> str | None:
    """ "before" or "after" each row's failures, if those alone account for every fall; or else None."""
    within = ~last_rows(ages)[:-1]
    falls = -np.diff(survivors)[within]
    slack = 1 if survivors.max() >= _ROUNDED_COHORT and falls.max(initial=0) > 10 else 0
    for when, failed in (("before", failures[:-1]), ("after", failures[1:])):
        if (np.abs(falls - failed[within]) <= slack).all():
            return when
    return None


def _withdrawals_are_listed(whole: dict[Column, Array], left: Column, failed: Column, ages: Array) -> bool:
    """Whether columns of failures and of suspensions account for every unit, so that the survivors add nothing."""
    leaving = withdrawals(whole[left], whole[failed], ages)
    suspensions = [values for column, values in whole.items() if column.words & v.SURVIVAL - v.AT_RISK]
    return bool(failed.words & v.FAILURE) and any((values == leaving).all() for values in suspensions)


def _may_be_life_table(roles: Roles) -> bool:
    if roles.declined & {"survivors", "count"} or roles.has("status", "failures") or roles.options.failed:
        return False
    return roles.has("time", "lower") and not roles.surpyval


def _numbers_of_units(roles: Roles) -> dict[Column, Array]:
    """The columns of whole numbers. One that was taken for the count by its name, such as `n`, may be the survivors."""
    whole = {column: values for column, values in whole_columns(roles).items() if column.name not in _TIME_LIVED}
    if whole or roles.has("survivors"):
        for column in (roles.columns[role] for role in ("count", "survivors") if role in roles.columns):
            if (values := roles.numbers(column)) is not None:
                whole[column] = values
    return whole


def _falls(values: Array, ages: Array) -> bool:
    """Whether the values never rise within a table. A countdown by ones is a reverse rank: each row is one unit."""
    within = ~last_rows(ages)[:-1]
    falls = -np.diff(values)[within]
    long_enough = within.sum() >= 2 * last_rows(ages).sum()
    return bool(long_enough and (falls >= 0).all() and (falls > 0).sum() > 1 and (falls != 1).any())
