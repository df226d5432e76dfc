"""The map between a family's parameters and the unconstrained coordinates of the search."""

import numpy as np

from bathtub.arrays import Array
from bathtub.families.family import Family


class Coordinates:
    """Logarithms or logits of the parameters, on times divided by `unit` so that the oldest age is about 1.

    Every method takes and returns an array whose last axis runs over the parameters.
    """

    def __init__(self, family: Family, oldest: float) -> None:
        self.parameters = family.parameters
        powers = [parameter.time_power for parameter in self.parameters]
        rescaled = family.scalable and not family.lattice and all(isinstance(p, int | float) for p in powers)
        # A power of two, so that dividing by it keeps every tie and every edge of a cell.
        self.unit = float(2.0 ** np.round(np.log2(oldest))) if rescaled else 1.0
        self.factors = self.unit ** np.array(powers, dtype=float) if rescaled else np.ones(len(powers))
        self.lower, self.upper = np.array([parameter.limits for parameter in self.parameters]).T

    def _each(self, method: str, array: Array) -> Array:
        result = np.empty(array.shape)
        for i, parameter in enumerate(self.parameters):
            result[..., i] = getattr(parameter, method)(array[..., i])
        return result

    def scaled(self, theta: Array) -> Array:
        """The parameters for the rescaled times."""
        return self._each("value", theta)

    def values(self, theta: Array) -> Array:
        """The parameters in the data's unit."""
        return self.scaled(theta) * self.factors

    def of(self, values: Array) -> Array:
        return np.clip(self._each("coordinate", values / self.factors), self.lower, self.upper)

    def slopes(self, theta: Array) -> Array:
        """The derivative of each parameter by its coordinate."""
        return self._each("slope", self.scaled(theta)) * self.factors
