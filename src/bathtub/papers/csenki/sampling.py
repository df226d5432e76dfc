"""Table 1 beside the estimator's sampling distribution, and the properties that the paper leaves open."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bathtub.arrays import Array
from bathtub.exhibits import Block, Figure, Heading, Table, Tex, Text
from bathtub.families.discrete.polynomial_rate import is_hazard, polynomial_law
from bathtub.inference.estimators.polynomial_moments import (
    MomentEstimates,
    likelihood_estimates,
    limiting_covariances,
    moment_estimates,
    top_p_value,
)
from bathtub.papers.csenki.example import COEFFICIENTS, LAST, SIZES
from bathtub.papers.csenki.figures import funnels
from bathtub.papers.sources import Sources
from bathtub.randomness import stream

REPLICATES, LIKELIHOOD_REPLICATES = 10_000, 2000
TRUTH = np.array(COEFFICIENTS, dtype=float)
NAMES = ["a0", "a1", "a2"]
HEADERS = {"size": Tex("sample size $\\ell$"), **{name: Tex(f"$a_{name[1]}$") for name in NAMES}}
# The share of the example's a₂ in each law that the test is tried on.
BENDS = (0.0, 0.1, 0.25, 1.0)


@dataclass(frozen=True)
class Draws:
    size: int
    counts: Array
    estimates: MomentEstimates

    def range(self, level: float) -> Array:
        return np.nanquantile(self.estimates.coefficients, [0.5 - level / 2, 0.5 + level / 2], axis=0).T

    @property
    def rmse(self) -> Array:
        return np.sqrt(np.nanmean((self.estimates.coefficients - TRUTH) ** 2, axis=0))


def study(sources: Sources) -> tuple[list[Block], list[str]]:
    """The blocks, and the findings for the report's first screen."""
    samples = _samples(TRUTH, sources.seed, "example")
    draws = [Draws(size, counts, moment_estimates(counts, 2)) for size, counts in zip(SIZES, samples, strict=True)]
    accuracy, rate = _convergence(draws)
    efficiency, cost = _efficiency(draws)
    blocks = [*_table_1(sources, draws), *accuracy, *_coverage(draws), *_test(sources.seed), *efficiency]
    return blocks, [rate, cost]


def _samples(coefficients: Array, seed: int, purpose: object) -> list[Array]:
    masses = polynomial_law(coefficients, LAST).pmf(np.arange(LAST + 1))
    return [stream(seed, "csenki", purpose, size).multinomial(size, masses, REPLICATES) for size in SIZES]


def _table_1(sources: Sources, draws: list[Draws]) -> list[Block]:
    audit, rows, spreads = sources.audit, [], []
    for draw in draws:
        own, wide, usual = draw.estimates.coefficients[0], draw.range(0.999), draw.range(0.95)
        rows.append((f"{draw.size:,}", *own))
        for i, name in enumerate(NAMES):
            label = f"{name}, sample size {draw.size}"
            audit.check("table_1", label, own[i], spread=(wide[i, 0], wide[i, 1]))
            mean = np.nanmean(draw.estimates.coefficients[:, i])
            spreads.append((draw.size, HEADERS[name], audit.printed("table_1", label), mean, *usual[i], *wide[i]))
    exact = moment_estimates(polynomial_law(TRUTH, LAST).pmf(np.arange(LAST + 1)), 2).coefficients
    for name, value in zip(NAMES, exact, strict=True):
        audit.check("table_1", f"{name}, exact", value)
    spread = pd.DataFrame(
        spreads, columns=["size", "coefficient", "printed", "mean", "2.5%", "97.5%", "0.05%", "99.95%"]
    )
    inside = spread["printed"].between(spread["0.05%"], spread["99.95%"]).sum()
    printed = spread["printed"].to_numpy().reshape(len(draws), -1)
    return [
        Heading("The simulation"),
        "Each row of the paper's Table 1 is one random sample, so it cannot be repeated digit for digit. Here is one "
        "seeded sample of each size. The last row is the estimator at the exact moments.",
        Table(
            "table_1",
            "Moment estimates from one sample of each size, and the true coefficients.",
            pd.DataFrame([*rows, ("exact", *exact)], columns=["size", *NAMES]),
            dict(zip(NAMES, (".7f", ".8f", ".9f"), strict=True)),
            HEADERS,
        ),
        f"The fair comparison is with the estimator's sampling distribution, here from {REPLICATES:,} samples of each "
        f"size. Of the {len(spread)} printed estimates, {inside} lie within its central 99.9%.",
        Figure(
            "sampling_distribution",
            "The printed estimates within the simulated spread of the estimator.",
            "For each coefficient, bands that narrow to the true value as the sample grows, and the printed points.",
            funnels(
                SIZES, TRUTH, printed, {level: np.array([d.range(level) for d in draws]) for level in (0.999, 0.95)}
            ),
        ),
        Table("table_1_spread", "Table 1 beside the estimator's mean and quantiles.", spread, {}, HEADERS, folded=True),
    ]


def _convergence(draws: list[Draws]) -> tuple[list[Block], str]:
    limit = np.sqrt(limiting_covariances(TRUTH, LAST)[0].diagonal())
    errors = np.array([draw.rmse for draw in draws])
    slopes = np.polyfit(np.log(SIZES[1:]), np.log(errors[1:]), 1)[0]
    invalid = [1 - is_hazard(draw.estimates.coefficients, LAST).mean() for draw in draws]
    rows = [(f"{n:,}", *(e * np.sqrt(n)), share) for n, e, share in zip(SIZES, errors, invalid, strict=True)]
    relative = errors[0] / np.abs(TRUTH)
    needed = int(np.ceil((limit / (0.1 * np.abs(TRUTH))).max() ** 2))
    finding = (
        f"Small samples do not pin down Csenki's coefficients: with {SIZES[0]} units their root-mean-square errors "
        f"are {relative.min():.0%} to {relative.max():.0%} of their values, and {invalid[0]:.0%} of the estimates are "
        f"not a valid failure rate. Errors of 10% take about {needed:,} units."
    )
    return [
        Heading("What the paper leaves open"),
        Tex(
            "The estimates are smooth functions of sample means, so they are asymptotically normal and their error "
            "falls as $\\ell^{-1/2}$. The delta method gives the constant. In the simulation, from "
            f"$\\ell = {SIZES[1]}$ on, the exponents are ${slopes[0]:.3f}$, ${slopes[1]:.3f}$ and ${slopes[2]:.3f}$."
        ),
        Text(finding, "answer"),
        Table(
            "convergence",
            Tex("Root-mean-square error times $\\sqrt{\\ell}$, and the share of estimates that leave $0 < r_k < 1$."),
            pd.DataFrame([*rows, ("limit", *limit, 0.0)], columns=["size", *NAMES, "not a hazard"]),
            {"not a hazard": ".2%"},
            HEADERS,
        ),
    ], finding


def _coverage(draws: list[Draws]) -> list[Block]:
    bounds = np.array([draw.estimates.intervals() for draw in draws])
    covered = ((bounds[..., 0] <= TRUTH) & (bounds[..., 1] >= TRUTH)).mean(axis=1)
    return [
        f"The delta method also gives intervals. At a nominal 95%, the worst one covers {covered[0].min():.1%} "
        f"of the time with {SIZES[0]} units, and {covered[1:].min():.1%} at any size from {SIZES[1]} on. A sample with "
        "no estimate counts as a miss.",
        Table(
            "coverage",
            f"Coverage of the 95% delta-method intervals. Monte Carlo error: {np.sqrt(0.95 * 0.05 / REPLICATES):.1%}.",
            pd.DataFrame({"size": SIZES, **dict(zip(NAMES, covered.T, strict=True))}),
            dict.fromkeys(NAMES, ".1%"),
            HEADERS,
        ),
    ]


def _test(seed: int) -> list[Block]:
    straight = np.array([TRUTH[0], (1 - TRUTH[0]) / LAST, 0.0])
    columns = {}
    for bend in BENDS:
        samples = _samples(straight + bend * (TRUTH - straight), seed, bend)
        columns[f"a2 = {bend * TRUTH[2]:.3g}"] = [(top_p_value(counts, 2) < 0.05).mean() for counts in samples]
    size, *_, power = columns.values()
    return [
        Tex(
            "To test $a_2 = 0$, divide its estimate by its standard error under the fitted straight line. The laws "
            "below share the example's $r_0$ and $r_n$, and bend from a straight line to the example itself. At a "
            f"nominal 5%, the test rejects a true straight line {min(size):.1%} to {max(size):.1%} of the time. It "
            f"detects the example's bend in {power[0]:.0%} of the samples of {SIZES[0]}."
        ),
        Table(
            "top_coefficient_test",
            f"How often the 5% test rejects, in {REPLICATES:,} samples each: its size, then its power.",
            pd.DataFrame({"size": SIZES, **columns}),
            dict.fromkeys(columns, ".1%"),
            {**HEADERS, **{name: Tex(f"${name.replace('a2', 'a_2')}$") for name in columns}},
        ),
    ]


def _efficiency(draws: list[Draws]) -> tuple[list[Block], str]:
    moments, likelihood = limiting_covariances(TRUTH, LAST)
    limit = likelihood.diagonal() / moments.diagonal()
    rows = []
    for draw in draws:
        best = likelihood_estimates(draw.counts[:LIKELIHOOD_REPLICATES], 2)
        found = ~np.isnan(best).any(axis=1)
        pair = np.array([best, draw.estimates.coefficients[:LIKELIHOOD_REPLICATES]])[:, found]
        errors = ((pair - TRUTH) ** 2).mean(axis=1)
        rows.append((f"{draw.size:,}", *(errors[0] / errors[1]), int((~found).sum())))
    finding = (
        f"In Csenki's example his moment estimator is {limit.min():.0%} to {limit.max():.0%} efficient: it needs up to "
        f"{1 / limit.min():.1f} times as many units as maximum likelihood for the same precision."
    )
    return [
        Text(finding, "answer"),
        "The reason is that the moment equations ignore how the variance of the failures changes with the failure "
        "rate. The limit below compares the delta-method variance with the inverse of Fisher's information.",
        Table(
            "efficiency",
            f"Mean squared error of maximum likelihood over that of the moments, on the same {LIKELIHOOD_REPLICATES:,} "
            "samples. Those whose likelihood has no interior maximum are counted, and left out of both.",
            pd.DataFrame([*rows, ("limit", *limit, 0)], columns=["size", *NAMES, "no interior maximum"]),
            dict.fromkeys(NAMES, ".2f"),
            HEADERS,
        ),
    ], finding
