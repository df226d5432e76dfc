"""Table 1 beside the estimator's sampling distribution, and the properties that the paper leaves open."""

import numpy as np
import pandas as pd

from bathtub.exhibits import Block, Figure, Heading, Table, Tex, Text
from bathtub.papers import Numbers
from bathtub.papers.audit import Audit
from bathtub.papers.csenki.show.figures import funnels

NAMES = ["a0", "a1", "a2"]
HEADERS = {"size": Tex("sample size $\\ell$"), **{name: Tex(f"$a_{name[1]}$") for name in NAMES}}


def section(study: Numbers, audit: Audit) -> tuple[list[Block], list[str]]:
    """The blocks, and the findings for the report's first screen."""
    accuracy, rate = _convergence(study)
    efficiency, cost = _efficiency(study)
    blocks = [*_table_1(study, audit), *accuracy, *_coverage(study), *_test(study), *efficiency]
    return blocks, [rate, cost]


def _table_1(study: Numbers, audit: Audit) -> list[Block]:
    spread, exact = study["spread"].copy(), study["exact"]
    labels = spread["coefficient"] + ", sample size " + spread["size"].astype(str)
    for label, own, low, high in zip(labels, study["one sample"].flat, spread["0.05%"], spread["99.95%"], strict=True):
        audit.check("table_1", label, own, spread=(low, high))
    for name, value in zip(NAMES, exact, strict=True):
        audit.check("table_1", f"{name}, exact", value)
    spread.insert(2, "printed", [audit.printed("table_1", label) for label in labels])
    inside = spread["printed"].between(spread["0.05%"], spread["99.95%"]).sum()
    drawn = spread.assign(truth=np.tile(study["truth"], len(study["sizes"])))
    spread["coefficient"] = spread["coefficient"].map(HEADERS)
    rows = [(f"{size:,}", *own) for size, own in zip(study["sizes"], study["one sample"], strict=True)]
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
        f"The fair comparison is with the estimator's sampling distribution, here from {study['replicates']:,} "
        f"samples of each size. Of the {len(spread)} printed estimates, {inside} lie within its central 99.9%.",
        Figure(
            "sampling_distribution",
            "The printed estimates within the simulated spread of the estimator.",
            "For each coefficient, bands that narrow to the true value as the sample grows, and the printed points.",
            funnels(drawn),
            drawn,
        ),
        Table("table_1_spread", "Table 1 beside the estimator's mean and quantiles.", spread, {}, HEADERS, folded=True),
    ]


def _convergence(study: Numbers) -> tuple[list[Block], str]:
    sizes, truth, found = study["sizes"], np.abs(study["truth"]), study["convergence"]
    errors, limit, slopes, invalid = (found[name] for name in ("errors", "limit", "exponents", "not a hazard"))
    rows = [(f"{n:,}", *(e * np.sqrt(n)), share) for n, e, share in zip(sizes, errors, invalid, strict=True)]
    relative = errors[0] / truth
    needed = int(np.ceil((limit / (0.1 * truth)).max() ** 2))
    finding = (
        f"Small samples do not pin down Csenki's coefficients: with {sizes[0]} units their root-mean-square errors "
        f"are {relative.min():.0%} to {relative.max():.0%} of their values, and {invalid[0]:.0%} of the estimates are "
        f"not a valid failure rate. Errors of 10% take about {needed:,} units."
    )
    return [
        Heading("What the paper leaves open"),
        Tex(
            "The estimates are smooth functions of sample means, so they are asymptotically normal and their error "
            "falls as $\\ell^{-1/2}$. The delta method gives the constant. In the simulation, from "
            f"$\\ell = {sizes[1]}$ on, the exponents are ${slopes[0]:.3f}$, ${slopes[1]:.3f}$ and ${slopes[2]:.3f}$."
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


def _coverage(study: Numbers) -> list[Block]:
    sizes, covered, error = study["sizes"], study["coverage"], np.sqrt(0.95 * 0.05 / study["replicates"])
    return [
        f"The delta method also gives intervals. At a nominal 95%, the worst one covers {covered[0].min():.1%} "
        f"of the time with {sizes[0]} units, and {covered[1:].min():.1%} at any size from {sizes[1]} on. A sample with "
        "no estimate counts as a miss.",
        Table(
            "coverage",
            f"Coverage of the 95% delta-method intervals. Monte Carlo error: {error:.1%}.",
            pd.DataFrame({"size": sizes, **dict(zip(NAMES, covered.T, strict=True))}),
            dict.fromkeys(NAMES, ".1%"),
            HEADERS,
        ),
    ]


def _test(study: Numbers) -> list[Block]:
    sizes, columns = study["sizes"], study["rejections"].drop(columns="size").to_dict("list")
    size, *_, power = columns.values()
    return [
        Tex(
            "To test $a_2 = 0$, divide its estimate by its standard error under the fitted straight line. The laws "
            "below share the example's $r_0$ and $r_n$, and bend from a straight line to the example itself. At a "
            f"nominal 5%, the test rejects a true straight line {min(size):.1%} to {max(size):.1%} of the time. It "
            f"detects the example's bend in {power[0]:.0%} of the samples of {sizes[0]}."
        ),
        Table(
            "top_coefficient_test",
            f"How often the 5% test rejects, in {study['replicates']:,} samples each: its size, then its power.",
            study["rejections"],
            dict.fromkeys(columns, ".1%"),
            {**HEADERS, **{name: Tex(f"${name.replace('a2', 'a_2')}$") for name in columns}},
        ),
    ]


def _efficiency(study: Numbers) -> tuple[list[Block], str]:
    found = study["efficiency"]
    limit, replicates = found["limit"], found["replicates"]
    rows = [
        (f"{size:,}", *ratios, missing)
        for size, ratios, missing in zip(study["sizes"], found["ratios"], found["no interior maximum"], strict=True)
    ]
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
            f"Mean squared error of maximum likelihood over that of the moments, on the same {replicates:,} "
            "samples. Those whose likelihood has no interior maximum are counted, and left out of both.",
            pd.DataFrame([*rows, ("limit", *limit, 0)], columns=["size", *NAMES, "no interior maximum"]),
            dict.fromkeys(NAMES, ".2f"),
            HEADERS,
        ),
    ], finding
