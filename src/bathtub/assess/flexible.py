"""The smooth curve that stands in for every law outside the catalogue: its knots, its priors and its posterior.

The log of its local Weibull shape is a random walk from knot to knot. How far that wanders is not known, so there is a
posterior for each of a few roughnesses, and the data weigh them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from bathtub.arrays import Array, apportion, quietly
from bathtub.assess.flexible_terms import rough_start, with_coefficients
from bathtub.families.continuous.weibull import weibull
from bathtub.families.moving_spline import MovingSpline
from bathtub.families.sketch import Sketch
from bathtub.families.spline import Spline
from bathtub.inference.posterior import Posterior, Prior
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Model
from bathtub.models.population.model import Population

# The standard deviation of the walk over all the ages seen, and its prior chance. A lognormal's log shape wanders by
# about 1, a bathtub's by 2, and that of a weak batch followed by a lull by 5.
ROUGHNESS = {0.7: 0.33, 2.0: 0.4, 5.0: 0.27}
# Shapes from 0.08 to 28 hold 95% of the prior on the mean shape, which matters only with very few failures. If they
# are all at one age, the likelihood only grows with the shape, and the prior is narrowed to hold 0.4 to 6.
USUAL_SHAPE, SHAPE_SPREAD, SPREAD_AT_ONE_AGE = 1.5, 1.5, 0.7
# Outside the ages seen, the data cannot weigh the roughness. These knots lie so many units of log H before the first
# failure and beyond the oldest unit, and each adds a step with this standard deviation. The step before the first
# failure is long, as a weak batch too small to have shown itself is common.
EARLY_KNOTS, EARLY_STEP = (0.5,), 1.0
LATE_KNOTS, LATE_STEP = (1.0, 3.0), 0.45
# Wear-out that the data have not yet shown sets in beyond them in this share of the draws, with a shape near 3.
WEAR_OUT_CHANCE, WEAR_OUT_SHAPE, WEAR_OUT_SPREAD = 0.2, 3.0, 0.4
# Any smoothing is biased where the hazard changes abruptly, and a posterior does not know it. So this one is widened.
WIDENING = 1.12
# Fewer failures than this cover a shorter stretch of life, over which the walk goes less far.
_WHOLE_WALK = 20
# 9 knots for 40 failures and 15 for 200. More made no interval cover better.
KNOTS_PER_CUBE_ROOT, _MOST_KNOTS = 2.3, 26
# The search starts from no steeper a shape than this, at which H would overflow just beyond the failures.
_STEEPEST = 100.0


@dataclass(frozen=True)
class Flexible:
    """`posteriors` has one for each roughness, with its share of the evidence in `weights`."""

    model: Model
    posteriors: list[Posterior]
    weights: Array

    @classmethod
    @quietly
    def of(cls, first: Model) -> Flexible | None:
        """For the data of any family's model; None where they can give no estimate, or the model has no such curve."""
        data = first.data
        if isinstance(first, Population) and not Population(weibull, data).obstacle():
            kind, sketch, coefficients, oldest = Spline, first.sketch, np.zeros(0), data.oldest
        elif isinstance(first, Regression) and not (first.actions.on_parameters or first.obstacle()):
            sketch, coefficients = rough_start(first)
            kind, oldest = MovingSpline, sketch.oldest
        else:
            return None
        one_age = len(np.unique(sketch.failure_ages)) == 1
        shape, spread = (USUAL_SHAPE, SPREAD_AT_ONE_AGE) if one_age else (min(sketch.shape, _STEEPEST), SHAPE_SPREAD)
        seen = _knots_seen(sketch, oldest, shape)
        early, late = (np.array(steps) / max(shape, 1.0) for steps in (EARLY_KNOTS[::-1], LATE_KNOTS))
        knots = np.concatenate((seen[0] - early, seen, seen[-1] + late))
        centre = float(np.log(sketch.quantile(0.5)))
        model = first.with_family(kind.through(knots, centre))
        level = np.log(sketch.cumulative_hazard_for(shape)) + shape * (centre - np.log(sketch.oldest))
        start, posteriors = np.concatenate(([level], np.full(len(knots), np.log(shape)), coefficients)), []
        for roughness in np.array([*ROUGHNESS]) * np.sqrt(min(data.failures / _WHOLE_WALK, 1)):
            posteriors.append(
                Posterior.of(model, with_coefficients(_prior(len(seen), roughness, spread), model), start)
            )
            start = posteriors[-1].peak.theta[0]
        evidence = np.array([posterior.log_evidence for posterior in posteriors])
        if not np.isfinite(evidence).all():
            return None
        return cls(model, posteriors, softmax(evidence + np.log([*ROUGHNESS.values()])))

    @property
    def best(self) -> Posterior:
        return self.posteriors[self.weights.argmax()]

    def draw_seen(self, count: int, random: np.random.Generator) -> Array:
        """From the posteriors alone."""
        counts = apportion(count, self.weights)
        return np.vstack(
            [
                replace(each, widening=WIDENING).draw(n, random)
                for each, n in zip(self.posteriors, counts, strict=True)
                if n
            ]
        )

    def draw(self, count: int, random: np.random.Generator) -> Array:
        values = self.draw_seen(count, random)
        # The late knots shape only ages that no unit has reached, so changing them leaves the likelihood as it was.
        wears_out = random.random((count, 1)) < WEAR_OUT_CHANCE
        shapes = wears_out * random.lognormal(np.log(WEAR_OUT_SHAPE), WEAR_OUT_SPREAD, (count, 1))
        late = slice(len(self.model.family.names) - len(LATE_KNOTS), len(self.model.family.names))
        values[:, late] = np.maximum(values[:, late], shapes)
        return values


def _knots_seen(sketch: Sketch, oldest: float, shape: float) -> Array:
    """Log ages from the first failure to the oldest unit. Their number grows as the cube root of the failures.

    They are spaced half by the failures' ranks, so that a cluster gets knots, and half by log age, so that a lull does.
    The ranks are stretched at both ends, where B1 and the last few failures lie.
    """
    ages, which = np.unique(sketch.failure_ages, return_inverse=True)
    counts = np.bincount(which, sketch.failure_counts)
    count = int(min(KNOTS_PER_CUBE_ROOT * counts.sum() ** (1 / 3) + 2, _MOST_KNOTS))
    ranks = np.arcsin(np.sqrt((counts.cumsum() - counts / 2) / counts.sum()))
    last = np.log(max(oldest, ages[-1]))
    x = np.append(np.log(ages), last)
    if last - x[0] < 0.1 / shape:
        return np.linspace(last - 1 / shape, last, count)
    by_rank = (np.append(ranks, ranks[-1]) - ranks[0]) / (np.ptp(ranks) or 1.0)
    position = by_rank + (x - x[0]) / np.ptp(x)
    return np.interp(np.linspace(0, position[-1], count), position, x)


def _prior(seen: int, roughness: float, spread: float) -> Prior:
    """On the level, which is flat, and on the log shapes."""
    early, late = len(EARLY_KNOTS), len(LATE_KNOTS)
    size = early + seen + late
    steps = np.repeat([EARLY_STEP, roughness / np.sqrt(seen - 1), LATE_STEP], [early, seen - 1, late])
    mean_shape = np.repeat([0.0, 1 / seen, 0.0], [early, seen, late])
    # Each row is a combination of the log shapes that is standard normal, and independent of the others.
    standard = np.vstack((np.diff(np.eye(size), axis=0) / steps[:, None], mean_shape / spread))
    standard = np.column_stack((np.zeros(size), standard))
    return Prior(np.append(0.0, np.full(size, np.log(USUAL_SHAPE))), standard.T @ standard)
