"""The processes that a log leaves plausible, whichever family and kind of repair they come from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import scipy

from bathtub.arrays import Array, apportion, quietly
from bathtub.assess.averaging import LEAST_FLEXIBLE_SHARE, Member, posterior_member
from bathtub.assess.flexible import Flexible
from bathtub.assess.repairs.ranking import LEAST_SHARE, allowing_for_differences, model_of_fit, shares
from bathtub.assess.repairs.resampling import MOST_GROUPS
from bathtub.data.coarsening import POLISH_BINS
from bathtub.inference.fit import Estimate
from bathtub.models.repairs.model import KnownRepair
from bathtub.randomness import stream

if TYPE_CHECKING:
    import pandas as pd

DRAWS = 799
# The answers are for the very machines of the log, so few of them do not call for the whole of Student's allowance.
_LEAST_FREEDOM = 9
# A process that must be simulated is so this often at a single fit's maximum, to steady its estimates.
_AT_THE_MAXIMUM = 25
# A kind of repair whose best family is this far behind in AIC, and a tenth for each failure, is not helped by a smooth
# curve.
_HOPELESS = 60.0
# The answers hang on a log's last stretch, which the likelihood hardly weighs. So the smooth curve under minimal
# repair, which alone can follow any late turn, has up to half the weight while it is within this log-likelihood.
_HEAD_START = 2.5


@dataclass(frozen=True)
class Processes:
    """Draws of one part's process, member after member, of two kinds. Those from the models' posteriors take the
    machines as alike. Those that are `resampled`, from resamples of the `machines`, do not.

    An estimate is the median of the draws that are `central`.
    """

    members: list[Member]
    resampled: Array
    central: Array
    posterior: Array
    machines: int
    level: float = 0.95

    @classmethod
    @quietly
    def of(cls, fits: Sequence[Estimate], rows: pd.DataFrame, seed: int, level: float = 0.95) -> Processes | None:
        """`rows` are from `resample_machines`. With a single fit, the estimates are those at its maximum."""
        pooled = shares(fits)
        if not pooled.any():
            return None
        chosen = [fit for fit, share in zip(fits, pooled, strict=True) if share]
        refits = _chosen_refits(chosen, pooled[pooled > 0], rows, seed)
        curves = _smooth_curves(allowing_for_differences(fits), pooled) if len({fit.family for fit in fits}) > 1 else []
        weights = np.append(pooled[pooled > 0], [weight for _, _, weight in curves])
        counts = apportion(DRAWS, np.where(weights < LEAST_SHARE * weights.sum(), 0.0, weights / weights.sum()))
        members, kinds = [], []
        for fit, count, refit in zip(chosen, counts, refits, strict=False):
            drawn = posterior_member(fit, count, seed).values if count else refit[:0]
            parts = [drawn, refit, np.tile(fit.values, (_AT_THE_MAXIMUM * (len(fits) == 1), 1))]
            members.append(Member(fit.model, np.vstack(parts)))
            kinds.append(np.repeat(np.arange(3), list(map(len, parts))))
        for (model, curve, _), count in zip(curves, counts[len(chosen) :], strict=True):
            if count:
                members.append(Member(model, curve.draw_seen(count, stream(seed, "posterior", model.name, model.part))))
                kinds.append(np.zeros(count, dtype=int))
        kind, members = np.concatenate(kinds), [member for member in members if len(member.values)]
        return cls(members, kind == 1, kind == 2 * (len(fits) == 1), kind == 0, len(fits[0].model.counts), level)

    @property
    def shares(self) -> dict[str, float]:
        """Of the posterior draws, by the model's name."""
        each = np.split(self.posterior, np.cumsum([len(member.values) for member in self.members]))
        return {member.model.name: own.sum() / DRAWS for member, own in zip(self.members, each, strict=False)}

    def estimate(self, draws: Array) -> Array:
        return np.quantile(draws[self.central], 0.5, axis=0, method="inverted_cdf")

    @quietly
    def interval(self, draws: Array) -> tuple[Array, Array]:
        """It spans the intervals of both kinds of draw, for positive `draws`: (draws, ...).

        The far percentiles of resamples of a few machines are too near in most logs, and wild in some. So each side is
        measured at one standard deviation, on the log scale, and taken out as far as Student's t would be.
        """
        tail = (1 - self.level) / 2
        lower, upper = np.quantile(draws[self.posterior], [tail, 1 - tail], axis=0, method="inverted_cdf")
        if not self.resampled.any():
            return lower, upper
        free = max(min(self.machines, MOST_GROUPS) - 1, _LEAST_FREEDOM)
        reach = scipy.special.stdtrit(free, 1 - tail) * np.sqrt(1 + 1 / free)
        below, middle, above = np.quantile(
            draws[self.resampled], scipy.special.ndtr([-1, 0, 1]), 0, method="inverted_cdf"
        )
        least, most = (
            np.where(np.isfinite(middle), middle * (side / middle) ** reach, side) for side in (below, above)
        )
        return np.fmin(lower, least), np.fmax(upper, most)

    def summary(self, draws: Array) -> tuple[Array, Array, Array]:
        estimate, (lower, upper) = self.estimate(draws), self.interval(draws)
        return estimate, np.minimum(lower, estimate), np.maximum(upper, estimate)


def _smooth_curves(fits: Sequence[Estimate], pooled: Array) -> list[tuple[KnownRepair, Flexible, float]]:
    """An intensity that assumes no family, under minimal and under perfect repair, with its weight beside `pooled`.

    As for lifetimes, it has at least a fixed share of whatever that kind of repair has, and more if it fits better.
    """
    best, curves = fits[int(pooled.argmax())], []
    for q in (1, 0):
        kin = [i for i, fit in enumerate(fits) if model_of_fit(fit).rule.q == q and fit.interior]
        rival = min((fits[i] for i in kin), key=lambda fit: fit.aic, default=None)
        if (
            rival is None
            or not isinstance(rival.model, KnownRepair)
            or rival.aic > best.aic + _HOPELESS + best.data.failures / 10
        ):
            continue
        if curve := Flexible.of(rival.model.units):
            # The two are compared on one grid of ages, on which a large log's own log-likelihood would not be.
            values = curve.best.likelihood.values(curve.best.centre[None])[0]
            (own, counts), (others, _) = (
                model.unit_logliks(at, POLISH_BINS)
                for model, at in ((curve.model, values), (rival.model.units, rival.values))
            )
            gain = np.nan_to_num(own - others, posinf=0.0) @ counts + rival.loglik - best.loglik
            lead = min(gain - curve.best.effective_parameters + best.k, 100.0)
            weight = max(
                pooled[kin].sum() * LEAST_FLEXIBLE_SHARE / (1 - LEAST_FLEXIBLE_SHARE), pooled.max() * np.exp(lead)
            )
            weight = max(weight, q * min(pooled.max() * np.exp(lead + _HEAD_START), 1.0))
            curves.append((KnownRepair(curve.model.family, rival.model.data, rival.model.rule), curve, float(weight)))
    return curves


def _chosen_refits(fits: Sequence[Estimate], pooled: Array, rows: pd.DataFrame, seed: int) -> list[Array]:
    """For each fit, its refits on the resamples that choose it. Each chooses by its own Akaike weights (Buckland,
    Burnham and Augustin, 1997)."""
    part = model_of_fit(fits[0]).part
    own = [rows[(rows["part"] == part) & (rows["family"] == fit.model.name)] for fit in fits]
    if not all(map(len, own)):
        return [np.empty((0, len(fit.values))) for fit in fits]
    own = [table.sort_values("resample") for table in own]
    gains = np.array([table["loglik"].to_numpy() - fit.loglik for table, fit in zip(own, fits, strict=True)])
    # The largest of the log weights, each plus a Gumbel variate, is a draw by those weights.
    merit = np.log(pooled)[:, None] + gains + stream(seed, "models", part).gumbel(size=gains.shape)
    choice = np.where(np.isfinite(merit).any(axis=0), np.nan_to_num(merit, nan=-np.inf).argmax(axis=0), -1)
    columns = [[f"p{j}" for j in range(len(fit.values))] for fit in fits]
    return [table[names].to_numpy()[choice == i] for i, (table, names) in enumerate(zip(own, columns, strict=True))]
