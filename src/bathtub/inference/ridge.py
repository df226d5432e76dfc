"""The crest of a posterior, so that proposals can follow it where it bends.

A few failures in a large fleet fix H at the ages seen, but not the shape. The scale then depends on the shape along a
narrow curve, which no ellipse covers.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bathtub.arrays import Array
from bathtub.optimise.newton import Objective, Optima, maximise

# The crest is found at so many standard errors from the mode.
_STEPS = np.linspace(-6, 6, 25)


@dataclass(frozen=True)
class Ridge:
    """At each of some `steps` of coordinate number `along`, the best point: (steps, free coordinates), and the log of
    the factor by which the others are then less certain than at the mode, where their covariance is `root` `root`ᵀ."""

    along: int
    steps: Array
    crest: Array
    log_widths: Array
    root: Array

    @classmethod
    def of(cls, objective: Objective, peak: Optima, free: Array, along: int, covariance: Array) -> Ridge | None:
        """`along` and `covariance` count only the `free` coordinates. It is None unless the mode is a smooth peak."""
        held, others = free[along], np.delete(free, along)
        starts = np.tile(peak.theta, (len(_STEPS), 1))
        starts[:, free] += _STEPS[:, None] * covariance[along] / np.sqrt(covariance[along, along])
        lower, upper = np.tile(peak.lower, (len(_STEPS), 1)), np.tile(peak.upper, (len(_STEPS), 1))
        possible = (starts[:, held] >= lower[:, held]) & (starts[:, held] <= upper[:, held])
        lower[:, held] = upper[:, held] = np.where(possible, starts[:, held], peak.theta[0, held])
        found = maximise(objective, starts, np.zeros(len(_STEPS), dtype=int), lower, upper, 25, tolerance=0.01)
        information = np.nan_to_num(-found.hessian[:, others][:, :, others])
        curvatures = np.linalg.eigvalsh(information)
        sound = possible & np.isfinite(found.value) & (curvatures[:, 0] > 0) & ~found.active[:, others].any(axis=1)
        mode = len(_STEPS) // 2
        if not sound[mode - 1 : mode + 2].all():
            return None
        log_widths = -0.5 * np.log(curvatures[sound] / curvatures[mode]).mean(axis=1)
        strengths, axes = np.linalg.eigh(information[mode])
        return cls(along, _STEPS[sound], found.theta[sound][:, free], log_widths, axes / np.sqrt(strengths))

    def points(self, standard: Array) -> tuple[Array, Array]:
        """Carries standard points: (draws, free coordinates) onto the ridge. Also the log of that map's Jacobian."""
        steps = standard[:, 0]
        log_widths = np.interp(steps, self.steps, self.log_widths)
        points = np.column_stack([np.interp(steps, self.steps, column) for column in self.crest.T])
        # Beyond the last step, the coordinate itself goes on in a straight line.
        stride = np.ptp(self.crest[:, self.along]) / np.ptp(self.steps)
        points[:, self.along] += stride * (steps - steps.clip(self.steps[0], self.steps[-1]))
        others = np.arange(points.shape[1]) != self.along
        points[:, others] += np.exp(log_widths)[:, None] * (standard[:, 1:] @ self.root.T)
        return points, others.sum() * log_widths
