"""What burn-in and planned replacement gain at each age, under the leading models."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from bathtub.arrays import quietly
from bathtub.decide.policies import Policies
from bathtub.inference.fit import Fit
from bathtub.plots.curves import age_label
from bathtub.plots.style import BAND, family_line, literal, panels, styled


@styled
@quietly
def policy_curves(fits: Sequence[Fit], costs: tuple[float, float], mission: float | None, unit: str = "") -> Figure:
    """A dot marks each model's best choice, where that is to do something. Ages beyond the data are shaded."""
    figure, (left, right) = panels(2, height=3.0)
    oldest, policies = fits[0].data.oldest, [Policies(result.distribution) for result in fits]
    burn_ins, plans = [p.burn_in(mission) for p in policies], [p.replacement(*costs) for p in policies]
    early = 3 * burn_ins[0].time if 1e-3 < burn_ins[0].lost < 0.25 else min(policies[0].law.ppf(0.4), oldest)
    late = max(oldest, 1.3 * plans[0].age if plans[0].age < 20 * oldest else 0)
    for rank, (result, policy, burn_in, plan) in enumerate(zip(fits, policies, burn_ins, plans, strict=True)):
        look = {**family_line(result.family.name), "linewidth": 1.3 if rank else 2.2}
        ages = early * np.geomspace(1e-5, 1, 120)
        left.plot(ages, policy.after_burn_in(ages, mission), label=literal(result.family.label), **look)
        if 0 < burn_in.time <= early:
            left.plot(burn_in.time, burn_in.after, "o", color=look["color"], markersize=5)
        ages = late * np.union1d(np.geomspace(1e-5, 0.01, 10), np.linspace(0.01, 1, 120))
        right.plot(ages, np.minimum(100 * policy.cost_rate(ages, *costs) / plan.run_to_failure_rate, 1000), **look)
        if plan.age <= late:
            right.plot(
                plan.age, 100 * plan.cost_rate / plan.run_to_failure_rate, "o", color=look["color"], markersize=5
            )
    if late > oldest:
        right.axvspan(oldest, late, color=BAND, alpha=0.5, linewidth=0)
    right.axhline(100, color="#888888", linewidth=0.7)
    merit = "Reliability for the mission" if mission else literal("Mean residual life" + f" ({unit})" * bool(unit))
    left.set(title="Burn-in", xlabel=age_label(unit).replace("Age", "Burn-in time", 1), ylabel=merit)
    left.ticklabel_format(axis="y", useOffset=False)
    right.set(
        title="Planned replacement", xlabel=age_label(unit), ylabel="Cost (% of running to failure)", ylim=(0, 200)
    )
    figure.legend(loc="outside lower center", ncols=4)
    return figure
