"""Haupt and Schäbe's probability plot: under their laws, t/F(t) is a straight line in F(t)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bathtub.arrays import Array
from bathtub.errors import InputError


@dataclass(frozen=True)
class PlottedLine:
    """The points (i/(n + 1), t/share) and their least-squares line, for one sample or for each row of a batch."""

    share: Array
    ratio: Array
    intercept: Any
    slope: Any

    @property
    def end(self) -> Any:
        """T. Nothing keeps it above the largest lifetime."""
        return self.intercept + self.slope

    @property
    def shape(self) -> Any:
        """β. Below −1 it points to law (5), with γ = −β; a level line is the uniform law, with an infinite β."""
        with np.errstate(divide="ignore"):
            return self.intercept / (2 * self.slope)


def haupt_schabe_line(times: ArrayLike) -> PlottedLine:
    """The plot of a complete sample, which lies along the last axis."""
    times = np.sort(np.atleast_1d(np.asarray(times, dtype=float)))
    size = times.shape[-1]
    if size < 2 or not (np.isfinite(times) & (times > 0)).all():
        raise InputError("A probability plot needs at least two lifetimes, all positive and finite.")
    share = np.arange(1, size + 1) / (size + 1)
    ratio, centred = times / share, share - 0.5
    slope = ratio @ centred / (centred @ centred)
    return PlottedLine(share, ratio, ratio.mean(axis=-1) - slope / 2, slope)
