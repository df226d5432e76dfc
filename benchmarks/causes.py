"""Seeded simulations of regressions and failure modes.

    python benchmarks/causes.py [intervals | checks | headline | large | modes | maxima] [REPLICATES]

Replicate i of a case always draws the same data, so a longer run extends a shorter one.
"""

import sys
from collections.abc import Callable, Iterator
from zlib import crc32

import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats

import bathtub
from bathtub.arrays import Array
from bathtub.assess.assumptions import Checks
from bathtub.families.catalogue import DEFAULT
from bathtub.optimise.multistart import search

ENERGY, USE = 0.65, 25.0
# A plan is its temperatures, the units at each, and the hours on test. The first gives about 35 failures.
PLANS = {"165 units": ([40, 60, 80], [100, 40, 25], 5000), "24 units": ([60, 80, 100], [8, 8, 8], 3000)}


class WeakBatch:
    """15% of weak units, which last a twentieth as long. No family in the catalogue is this law."""

    weak, strong = stats.lognorm(0.7, scale=0.05), stats.lognorm(0.4)

    def rvs(self, size: int, random: np.random.Generator) -> Array:
        return np.where(random.random(size) < 0.15, self.weak.rvs(size, random), self.strong.rvs(size, random))

    def ppf(self, share: float) -> float:
        return optimize.brentq(lambda t: 0.15 * self.weak.cdf(t) + 0.85 * self.strong.cdf(t) - share, 1e-9, 1e3)


# The life at 80 °C, in units of 2,000 hours.
LAWS = {
    "Weibull": stats.weibull_min(1.5),
    "lognormal": stats.lognorm(1.0),
    "Birnbaum–Saunders": stats.fatiguelife(1.0),
    "weak batch": WeakBatch(),
}


def streams(case: str, replicates: int) -> Iterator[np.random.Generator]:
    return (np.random.default_rng([crc32(case.encode()), i]) for i in range(replicates))


def stretch(celsius: Array | float) -> Array:
    return 2000 * np.exp(ENERGY * 11604.518 * (1 / (np.asarray(celsius) + 273.15) - 1 / 353.15))


def oven(law: str, plan: str, random: np.random.Generator) -> bathtub.Lifetimes:
    levels, counts, hours = PLANS[plan]
    celsius = np.repeat(levels, counts)
    life = stretch(celsius) * LAWS[law].rvs(len(celsius), random)
    columns, kinds = {"celsius": celsius}, {"celsius": "arrhenius"}
    return bathtub.Lifetimes(np.minimum(life, hours), life <= hours, columns=columns, covariates=kinds)


def field(random: np.random.Generator) -> bathtub.Lifetimes:
    """150 units with a load and a supplier on the hazard. A third enter late, and all are inspected every 10 hours."""
    load, second = random.uniform(1, 3, 150), random.random(150) < 0.4
    entry, ratio = 20.0 * (np.arange(150) % 3 == 0), np.exp(0.6 * (load - 2) + 0.5 * second)
    life, end = (
        100 * np.sqrt((entry / 100) ** 2 + random.exponential(size=150) / ratio),
        10 * random.integers(4, 12, 150),
    )
    lower, upper = np.minimum(life // 10 * 10, end), np.where(life < end, life // 10 * 10 + 10, np.inf)
    columns, kinds = {"load": load, "supplier": np.where(second, "B", "A")}, {"load": "linear", "supplier": "factor"}
    return bathtub.Lifetimes.between(lower, upper, entry=entry, columns=columns, covariates=kinds)


def show(title: str, rows: dict[str, list[dict[str, float]]]) -> None:
    table = pd.DataFrame({case: pd.DataFrame(own).astype(float).mean() for case, own in rows.items()}).T
    table["replicates"] = [len(own) for own in rows.values()]
    print(f"\n{title}\n{table.round(3).to_string()}", flush=True)


def holds(limits: Array, truth: float) -> bool:
    return bool(limits[0] <= truth <= limits[1])


def intervals(replicates: int = 400) -> None:
    """Under the right family. A fit with no interval counts as a miss."""

    def row(fit: bathtub.Fit, truths: dict[str, float], at: dict[str, float | str], b10: float) -> dict[str, float]:
        wald, profile = (fit.intervals(method).loc[list(truths)].to_numpy() for method in ("wald", "profile"))
        use = fit.at(at)
        return {
            "failures": fit.data.failures,
            "Wald": np.mean([*map(holds, wald, truths.values())]),
            "profile": np.mean([*map(holds, profile, truths.values())]),
            "B10, Wald": holds(use.b_life(10, "wald")[1:], b10),
            "B10, profile": holds(use.b_life(10)[1:], b10),
            "B10, bootstrap": holds(
                use.decisions(b_lives=[10], resamples=199).loc[0, ["lower", "upper"]].to_numpy(), b10
            ),
        }

    rows = {}
    for law, plan in (("Weibull", "165 units"), ("lognormal", "24 units")):
        fits = (bathtub.fit(oven(law, plan, random), law.lower()) for random in streams(law + plan, replicates))
        b10 = stretch(USE) * LAWS[law].ppf(0.1)
        rows[f"{law}, {plan}"] = [row(fit, {"celsius": ENERGY}, {"celsius": USE}, b10) for fit in fits]
    fits = (bathtub.fit(field(random), "weibull", acts_on="hazard") for random in streams("field", replicates))
    truths, at = {"load": 0.6, "supplier=B": 0.5}, {"load": 2, "supplier": "A"}
    rows["field"] = [row(fit, truths, at, 100 * np.sqrt(-np.log(0.9))) for fit in fits]
    show("Coverage of 95% intervals under the right family", rows)


def checks(replicates: int = 400) -> None:
    """Weibull lives of ten units at each of five voltages, a fifth of them censored."""
    faults = {
        "none": ([0] * 5, [1.5] * 5),
        "life at the top is a quarter": ([0, 0, 0, 0, -np.log(4)], [1.5] * 5),
        "shape falls from 3 to 1": ([0] * 5, np.geomspace(3, 1, 5)),
    }
    volts, rows = np.repeat([100.0, 120, 160, 220, 360], 10), {}
    for fault, (shifts, shapes) in faults.items():
        rows[fault] = []
        for random in streams(fault, replicates):
            scale = np.exp(np.repeat(shifts, 10)) * (volts / 100) ** -4
            life, end = (
                scale * random.weibull(np.repeat(shapes, 10)) * k ** (1 / np.repeat(shapes, 10)) for k in (1, 4)
            )
            data = bathtub.Lifetimes(np.minimum(life, end), life < end, columns={"v": volts}, covariates={"v": "log"})
            found = Checks(bathtub.fit(data, "weibull")).all
            blamed = [check.culprit for check in found if check.culprit is not None]
            row = {check.assumption: check.fails for check in found}
            rows[fault].append(row | {"any": any(row.values()), "blames the top": blamed == [{"v": 360}]})
    show("The share of tests in which each check fails", rows)


def covered(table: pd.DataFrame, lives: Callable[[float], float]) -> dict[str, float]:
    rows = table[table["quantity"] == "b_life"]
    return {f"B{row.at:g}": holds((row.lower, row.upper), lives(row.at / 100)) for row in rows.itertuples()}


def headline(replicates: int = 100) -> None:
    """`analyse` with its default families, at a temperature below the test's."""
    rows = {}
    for law, plan in [*((law, "165 units") for law in LAWS), ("Weibull", "24 units")]:
        rows[f"{law}, {plan}"] = own = []
        for random in streams(f"headline {law} {plan}", replicates):
            data = oven(law, plan, random)
            found = bathtub.analyse(data, at={"celsius": USE}, policies=False).headline
            row = covered(found, lambda share, law=law: stretch(USE) * LAWS[law].ppf(share))
            alone = bathtub.fit(data, "weibull").at(celsius=USE).b_life(10)
            row["B10, Weibull alone"] = holds(alone[1:], stretch(USE) * LAWS[law].ppf(0.1))
            own.append(
                row
                | {
                    "width over the Weibull's": np.log(found["upper"][1] / found["lower"][1])
                    / np.log(alone[2] / alone[1])
                }
            )
        show("Coverage of the headline's 95% intervals at the use condition", {f"{law}, {plan}": own})


def large(replicates: int = 100) -> None:
    """5,000 units, where the smooth curve is fitted to carried ages. The load that is asked for is the highest."""
    law, rows = LAWS["Birnbaum–Saunders"], []
    for random in streams("large", replicates):
        load, second = random.uniform(1, 3, 5000), random.random(5000) < 0.3
        life, end = np.exp(-0.5 * load - 0.3 * second) * law.rvs(5000, random), random.uniform(0, 1, 5000)
        columns, kinds = {"load": load, "make": np.where(second, "B", "A")}, {"load": "linear", "make": "factor"}
        data = bathtub.Lifetimes(np.minimum(life, end), life < end, columns=columns, covariates=kinds)
        families, at = ["weibull", "lognormal", "gamma"], {"load": 3, "make": "B"}
        found = bathtub.analyse(data, families, at=at, policies=False).headline
        rows.append(covered(found, lambda share: np.exp(-1.8) * law.ppf(share)))
    show("Coverage of the headline's 95% intervals with many rows", {"5,000 units": rows})


def modes(replicates: int = 100) -> None:
    """Sixty units with early failures and wear-out, censored at random. One failure in twenty has no cause."""
    early, wear = stats.gamma(0.6, scale=900), stats.fatiguelife(0.3, scale=200)
    incidence = 0.95 * integrate.quad(lambda t: early.pdf(t) * wear.sf(t), 0, 150)[0]

    def lives(share: float) -> float:
        return optimize.brentq(lambda t: early.sf(t) * wear.sf(t) - 1 + share, 1e-9, 1e4)

    rows = []
    for random in streams("modes", replicates):
        times = np.array([early.rvs(60, random), wear.rvs(60, random), random.uniform(100, 500, 60)])
        cause = np.where(random.random(60) < 0.05, "", np.array(["early", "wear", ""])[times.argmin(axis=0)])
        data = bathtub.Lifetimes(times.min(axis=0), times.argmin(axis=0) < 2, columns={"cause": cause}, mode="cause")
        band = bathtub.incidence_curve(data).query("mode == 'early' and time <= 150").iloc[-1]
        row = covered(bathtub.analyse(data, policies=False).headline, lives)
        rows.append(row | {"incidence at 150": holds((band["lower"], band["upper"]), incidence)})
    show("Coverage of 95% intervals with two modes", {"60 units": rows})


@np.errstate(all="ignore")
def maxima(replicates: int = 2) -> None:
    """Each family's regression, against 200 more searches from points scattered widely around its starts."""
    fits, short = 0, []
    for law in LAWS:
        for random, acts_on in zip(streams(f"maxima {law}", replicates), ("time", "hazard") * replicates, strict=False):
            data = oven(law, "165 units", random)
            for family in DEFAULT:
                fit = bathtub.fit(data, family, acts_on=acts_on)
                likelihood = fit.model.likelihood()
                starts = np.nan_to_num(
                    likelihood.coordinates.of(np.vstack((fit.model.starts(), fit.model.scattered_starts(100))))
                )
                starts = random.choice(starts, 200) + random.normal(size=(200, likelihood.size)) * random.random(
                    (200, 1)
                )
                gap, fits = (
                    search(likelihood, starts[None], 100).optima.value[0] - np.nan_to_num(fit.loglik, nan=-np.inf),
                    fits + 1,
                )
                if gap > 0.01:
                    short.append(f"{family} on {acts_on}, {law} data, {fit.status}: {gap:.2f}")
    print(f"\n{len(short)} of {fits} fits are more than 0.01 short of a wider search", *short, sep="\n")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (intervals, checks, headline, large, modes, maxima)}
    for name in sys.argv[1:2] or parts:
        parts[name](*map(int, sys.argv[2:]))
