"""A family's parameters as a paper writes them.

A fit always searches in the family's own parameters. A paper's are often badly scaled for that: its q can lie within
rounding of 1, where a float cannot hold the difference.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bathtub.arrays import Array, quietly
from bathtub.families.parameters import Parameter

Conversion = Callable[..., Sequence[Any]]


@dataclass(frozen=True)
class Notation:
    """`to_paper` takes the family's parameters in order, and `from_paper` the paper's. `survival` is in LaTeX."""

    parameters: Sequence[Parameter]
    to_paper: Conversion
    from_paper: Conversion
    survival: str = ""

    @property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @quietly
    def values(self, own: Array) -> Array:
        """The paper's parameters from the family's, along the last axis."""
        return np.stack(self.to_paper(*np.moveaxis(own, -1, 0)), axis=-1)

    @quietly
    def standard_errors(self, own: Array, covariance: Array) -> Array:
        """By the delta method; NaN for whatever depends on a parameter that has run to an edge."""
        # A complex step takes no difference, so it keeps its digits when q is within rounding of 1.
        steps, errors = 1e-20 * np.where(own == 0, 1.0, np.abs(own)), []
        for slopes in self.values(own + 1j * np.diag(steps)).imag.T / steps:
            used, size = slopes != 0, np.abs(slopes).max()
            # The square of a slope such as 1e-170 would underflow.
            unit = slopes[used] / size
            errors.append(size * np.sqrt(unit @ covariance[np.ix_(used, used)] @ unit))
        return np.array(errors)

    @quietly
    def bounds(self, values: Array, reach: Array) -> Array:
        """The values ± reach, taken on the log or logit scale so as to stay in each domain: (parameters, 2)."""
        rows = []
        for parameter, value, half in zip(self.parameters, values, reach, strict=True):
            ends = parameter.coordinate(value) + np.array([-half, half]) / parameter.slope(value)
            rows.append(parameter.value(ends))
        return np.array(rows)
