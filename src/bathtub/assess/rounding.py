"""Notices times that are given as exact, but are rounded enough to mislead a fit."""

import numpy as np

from bathtub.data import Lifetimes

_UNITS_PER_AGE = 3


def rounding_caution(data: Lifetimes) -> str:
    """Empty unless ties abound and half the usual gap between ages exceeds the standard error of the mean age."""
    ages, counts = data.lower[data.exact], data.count[data.exact]
    gaps = np.diff(ages)
    gaps, failures = gaps[gaps > 0], counts.sum()
    if not len(gaps) or failures < _UNITS_PER_AGE * (len(gaps) + 1):
        return ""
    variance = counts @ (ages - counts @ ages / failures) ** 2 / failures
    if np.median(gaps) / 2 <= np.sqrt(variance / failures):
        return ""
    remedy = "give each failure's lower and upper age"
    if gaps.min() == 1 and (ages == np.floor(ages)).all():
        remedy = "set cells to ceil, floor or nearest, for times rounded up, down or to the nearest"
    return (
        f"The times look rounded: {failures:,} failures share {len(gaps) + 1:,} ages. Taken as exact, they can bias "
        f"every figure by more than its interval allows. To allow for it, {remedy}."
    )
