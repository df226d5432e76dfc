"""The likelihood of several modes: the sum of their own, which share no parameter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bathtub.arrays import Array
from bathtub.models.coordinates import Coordinates
from bathtub.models.interface import Likelihood
from bathtub.optimise.newton import Optima


class ModesLikelihood(Likelihood):
    """The `coordinates` are those of the `parts`, one after another."""

    def __init__(self, parts: Sequence[Likelihood], coordinates: Coordinates) -> None:
        self.parts, self.coordinates, self.sets = parts, coordinates, parts[0].sets
        self.irregular = np.concatenate([part.irregular for part in parts])

    def _places(self) -> Iterator[tuple[Likelihood, slice]]:
        stops = np.cumsum([part.size for part in self.parts])
        return ((part, slice(stop - part.size, stop)) for part, stop in zip(self.parts, stops, strict=True))

    def __call__(self, theta: Array, sets: Array) -> tuple[Array, Array, Array]:
        value, gradient, hessian = np.zeros(len(theta)), np.empty(theta.shape), np.zeros((*theta.shape, self.size))
        for part, place in self._places():
            own, gradient[:, place], hessian[:, place, place] = part(theta[:, place], sets)
            value += own
        return value, gradient, hessian

    def value(self, theta: Array, sets: Array) -> Array:
        return np.sum([part.value(theta[:, place], sets) for part, place in self._places()], axis=0)

    def boxes(self, starts: Array, sets: Array) -> tuple[Array, Array, Array]:
        """One box, which spans all the smooth stretches of each part."""
        theta, lower, upper = super().boxes(starts, sets)
        each = starts.shape[1]
        for part, place in self._places():
            inside, low, high = part.boxes(starts[..., place], sets)
            lower[..., place], upper[..., place] = low[:, :each], high[:, -each:]
            theta[..., place] = np.clip(starts[..., place], inside[:, :each], inside[:, -each:])
        return theta, lower, upper

    def is_spike(self, optima: Optima, sets: Array, interior: Array) -> Array:
        def own(place: slice) -> Optima:
            theta, gradient, lower, upper = (
                a[:, place] for a in (optima.theta, optima.gradient, optima.lower, optima.upper)
            )
            return Optima(
                theta, optima.value, gradient, optima.hessian[:, place, place], optima.converged, lower, upper
            )

        return np.any([part.is_spike(own(place), sets, interior) for part, place in self._places()], axis=0)

    def has_no_maximum(self, value: Array) -> Array:
        return np.any([part.has_no_maximum(value) for part in self.parts], axis=0)
