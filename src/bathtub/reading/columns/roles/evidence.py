"""What a column's values say about its role, whatever it is called. Each array has one value for each row."""

import numpy as np

from bathtub.arrays import Array

# A question lists no more readings than this.
MOST_CHOICES = 5
# Tables of counts are summaries. Larger ones are not searched for counts that no name points to.
LONGEST_SUMMARY = 20_000
WIDEST_SUMMARY = 50

# More distinct values than this are measurements, not the settings of an experiment.
_MOST_LEVELS = 8
# Adults' ages lie in this range, and vary by less than this share of their mean. Lifetimes mostly vary by more.
_ADULT_AGES = (14, 105)
_NARROW_SPREAD = 0.4
_CALENDAR_YEARS = (1900, 2100)


def are_whole(values: Array | None) -> bool:
    """Whether they could be numbers of units."""
    return values is not None and bool(((values >= 0) & (values == np.floor(values))).all())


def are_levels(values: Array) -> bool:
    """Whether a few values repeat, as do test temperatures or the numbers of machines."""
    distinct = len(np.unique(values))
    return distinct <= _MOST_LEVELS and 2 * distinct <= len(values)


def are_serial_numbers(values: Array) -> bool:
    """Whether they are consecutive whole numbers, each once, in any order."""
    return bool((np.diff(np.sort(values)) == 1).all())


def are_years(values: Array) -> bool:
    return are_whole(values) and _CALENDAR_YEARS[0] <= values.min() and values.max() <= _CALENDAR_YEARS[1]


def vary_widely(values: Array) -> bool:
    return bool(values.std() > _NARROW_SPREAD * values.mean())


def are_adult_ages(values: Array) -> bool:
    return bool(_ADULT_AGES[0] <= values.min() and values.max() <= _ADULT_AGES[1]) and not vary_widely(values)


def are_evenly_spaced(ages: Array) -> bool:
    """Whether the distinct ages are a schedule of inspections: most steps equal the smallest."""
    steps = np.diff(np.unique(ages))
    return len(steps) > 1 and bool(np.isclose(steps, steps.min()).mean() > 2 / 3)


def are_round(ages: Array) -> bool:
    """Whether nearly all could have been planned: two significant digits at most, or whole days in hours."""
    planned = [float(f"{age:.2g}") == age or age % 24 == 0 for age in ages]
    return bool(np.mean(planned) >= 0.8)


def are_smooth(values: Array) -> bool:
    """Whether they turn at most once, like a frequency curve, and are too many to do so by chance."""
    steps = np.sign(np.diff(values))
    return len(values) >= 5 and int(np.count_nonzero(np.diff(steps[steps != 0]))) <= 1


def fall_as_rises(values: Array, other: Array) -> bool:
    return bool((np.diff(values[np.lexsort((-values, other))]) <= 0).all())


def are_cut_short(values: Array, other: Array) -> bool:
    """Whether they are the other column, censored: equal in some rows, and less in all the rest."""
    equal = values == other
    return bool((values <= other).all() and equal.sum() > 1 and not equal.all())


def end_together(values: Array, running: Array | None) -> bool:
    """Whether running units share the largest value and failures are spread below it, as when a test is stopped.

    With no status to go by, the largest value must be the commonest, and fill a tenth of the rows.
    """
    largest = values == values.max()
    below = values[~largest] if running is None else values[~largest & ~running]
    if largest.sum() < 2 or len(np.unique(below)) < 2 or are_levels(below):
        return False
    if running is None:
        return bool(largest.mean() >= 0.1 and largest.sum() > np.unique(below, return_counts=True)[1].max())
    stopped = (largest & running).sum()
    # Some units may be lost earlier, and a few may fail in the last period.
    return bool(stopped >= 2 and 3 * stopped >= running.sum() and stopped >= 3 * (largest & ~running).sum())
