"""The map between a model's parameters and the unconstrained coordinates of the search."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from bathtub.arrays import Array, clipped
from bathtub.families.parameters import Parameter


class Coordinates:
    """Logarithms or logits of the parameters, on times divided by `unit` so that the `oldest` age is about 1.

    Times are left alone if `oldest` is None, or if a parameter's dimension depends on another's value. A `fixed`
    parameter is `held`: its `lower` and `upper` bounds meet. In every array the last axis runs over the parameters.
    A real parameter whose natural size is not 1 counts in its `sizes`.
    """

    def __init__(
        self,
        parameters: Sequence[Parameter],
        oldest: float | None,
        fixed: Mapping[str, float] | None = None,
        sizes: Array | float = 1.0,
    ) -> None:
        self.parameters = parameters
        powers = [parameter.time_power for parameter in parameters]
        self.unit, self.factors = 1.0, np.ones(len(powers))
        if oldest is not None and all(isinstance(power, int | float) for power in powers):
            # A power of two, so that dividing by it keeps every tie and every edge of a cell.
            self.unit = 2.0 ** round(math.log2(oldest))
            self.factors = self.unit ** np.array(powers, dtype=float)
        self.factors = self.factors * sizes
        self.lower, self.upper = np.array([parameter.limits for parameter in parameters]).T
        self._fixed = np.array([(fixed or {}).get(parameter.name, np.nan) for parameter in parameters])
        self.held = ~np.isnan(self._fixed)
        if fixed:
            self.lower[self.held] = self.upper[self.held] = self.of(self._fixed)[self.held]

    def _each(self, method: str, array: Array) -> Array:
        result = np.empty(array.shape)
        for i, parameter in enumerate(self.parameters):
            result[..., i] = getattr(parameter, method)(array[..., i])
        return result

    def scaled(self, theta: Array) -> Array:
        """The parameters for the rescaled times."""
        return self._each("value", theta)

    def values(self, theta: Array) -> Array:
        """The parameters in the data's unit. A fixed one is exactly as it was given."""
        return np.where(self.held, self._fixed, self.scaled(theta) * self.factors)

    def of(self, values: Array) -> Array:
        """The coordinates of parameters in the data's unit, moved inside the bounds."""
        return clipped(self._each("coordinate", values / self.factors), self.lower, self.upper)

    def slopes(self, theta: Array) -> Array:
        """The derivative of each parameter by its coordinate."""
        return self._each("slope", self.scaled(theta)) * self.factors
