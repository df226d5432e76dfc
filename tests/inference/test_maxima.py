"""The true maximum, and an honest word on what kind it is."""

import csv
from functools import cache

import numpy as np
import pytest
from places import SHARED, needs_shared, times
from scipy import optimize, stats

import bathtub
from bathtub import Lifetimes

# Aarset's data and the devices, each on floor, ceil and exact cells, from an independent recomputation.
KNOWN = {
    "weibull": [-241.6101, -240.0981, -241.0018, -110.4657, -110.4261, -110.4460],
    "chen": [-234.5245, -229.8728, -233.1681, -109.7443, -109.6079, -109.6798],
    "modified_weibull": [-229.0995, -219.5087, -227.1552, -109.0158, -108.8448, -108.9348],
    "reduced_modified_weibull": [-210.7883, -204.4477, -208.3411, -108.9291, -108.6850, -108.8125],
    "additive_weibull": [-207.7816, -203.7866, -206.0963, -108.1447, -108.0057, -108.0780],
}
WEIBULLS = {
    "meeker_escobar_30": (0.92679, 242.59),
    "shock_absorbers": (3.16047, 27718.7),
    "bearing_cage": (2.03532, 11792.2),
    "diesel_fan": (1.05845, 26296.8),
    "davis_v7_tubes": (0.82782, 29.2127),
    "ball_bearings": (2.10206, 81.8783),
    "nelson_part_cracking": (1.48477, 2182.0),
    "halley_breslau": (0.58790, 20.6578),
    "channing_house": (8.89957, 1044.81),
    "circuit_breakers": (3.72675, 81.1473),
    "cycles_to_pregnancy": (0.77801, 2.37421),
    "efron_head_neck_a": (0.92967, 426.868),
}


@cache
def public(name):
    return bathtub.read(SHARED / "clean" / f"{name}.csv", cells="ceil" if name.startswith("cycles") else "exact")


@pytest.mark.parametrize("family", KNOWN)
def test_the_papers_data(family):
    sets = [
        Lifetimes(times(name), cells=cells) for name in ("aarset", "devices") for cells in ("floor", "ceil", "exact")
    ]
    assert [bathtub.fit(data, family).loglik for data in sets] == pytest.approx(KNOWN[family], abs=1e-3)


@needs_shared
@pytest.mark.parametrize("name", WEIBULLS)
def test_public_data(name):
    assert bathtub.fit(public(name), "weibull").values == pytest.approx(WEIBULLS[name], rel=2e-5)
    with (SHARED / "maxima.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"] == f"{name}.csv"]
    assert rows
    for row in rows:
        fit = bathtub.fit(public(name), row["family"])
        assert fit.loglik > float(row["loglik"]) - 1e-3, row
        assert fit.k > 2 or fit.loglik < float(row["loglik"]) + 1e-3, row


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (Lifetimes([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 100]), (1.21554, 71.8322)),
        (Lifetimes.between([1, 10, 100], [10, 100, 1000]), (0.65306, 73.393)),
    ],
)
def test_awkward_small_weibulls(data, expected):
    assert bathtub.fit(data, "weibull").values == pytest.approx(expected, rel=1e-5)


def test_a_zero_on_floor_cells():
    assert bathtub.fit(Lifetimes([0, 2, 3, 5, 8], cells="floor"), "weibull").loglik == pytest.approx(
        -11.73995, abs=1e-5
    )


@pytest.mark.parametrize(
    ("data", "family", "status", "words"),
    [
        (Lifetimes([5, 6, 7, 8], [0] * 4), "weibull", "none", "without a failure"),
        (Lifetimes([900, 500, 600, 800], [1, 0, 0, 0]), "weibull", "none", "keeps growing"),
        (Lifetimes([900, 500, 600, 800], [1, 0, 0, 0]), "lognormal", "none", "keeps growing"),
        (Lifetimes([3, 3, 3]), "gamma", "none", "keeps growing"),
        (Lifetimes.between([2], [3], [9]), "weibull", "none", "keeps growing"),
        (Lifetimes.between([0, 0], [3, 4]), "exponential", "none", "survived"),
        (Lifetimes(times("aarset")), "additive_weibull", "local", "unbounded"),
        (Lifetimes(times("devices"), cells="floor"), "additive_weibull", "local", "spike"),
        (Lifetimes(times("aarset")), "generalised_lomax", "boundary", "simpler gamma"),
        (Lifetimes(times("transceiver")), "gompertz", "boundary", "simpler exponential"),
        (Lifetimes(times("haupt")), "haupt_schabe", "boundary", "not a regular"),
    ],
)
def test_a_fit_says_what_it_is(data, family, status, words):
    fit = bathtub.fit(data, family)
    assert fit.status == status
    assert words in fit.reason
    assert np.isfinite(fit.loglik) == bool(fit.params) == (status != "none")


@pytest.mark.parametrize("seed", range(6))
def test_no_tiny_data_set_breaks_any_family(seed):
    random = np.random.default_rng(seed)
    size = random.integers(1, 6)
    ages = random.integers(1, 5, size) * 10.0 ** random.integers(0, 4)
    data = Lifetimes(ages, random.random(size) < 0.8, cells=["exact", "floor", "ceil"][seed % 3])
    table = bathtub.compare(data)
    assert (table["loglik"].notna() == (table["status"] != "none")).all()
    assert (table["reason"][table["status"] != "ok"] != "").all()


@pytest.mark.parametrize(
    "data",
    [
        Lifetimes(np.minimum(times("haupt"), 300), times("haupt") < 300),
        Lifetimes(times("haupt"), np.arange(18) % 3 != 1),
        Lifetimes(np.ceil(times("haupt") / 60), cells="ceil"),
        Lifetimes.between([0, 1, 2, 2, 3, 3.5], [2, 3, 4.2, 5, 6, 3.8]),
    ],
)
def test_the_end_point_against_a_scan(data):
    def loglik(shape, end):
        def cdf(t):
            return np.sqrt(shape**2 + (1 + 2 * shape) * np.minimum(t / end, 1)) - shape

        density = (1 + 2 * shape) / (2 * end * (cdf(data.lower) + shape))
        return data.count @ np.log(np.where(data.exact, density, np.maximum(cdf(data.upper) - cdf(data.lower), 1e-300)))

    ends = np.union1d(
        data.lower[-1] * np.geomspace(1, 3, 300), data.upper[(data.upper > data.lower[-1]) & ~data.running]
    )
    scans = [optimize.minimize_scalar(lambda x, e=end: -loglik(np.exp(x), e), bounds=(-12, 12)).fun for end in ends]
    fit = bathtub.fit(data, "haupt_schabe")
    assert fit.loglik == pytest.approx(loglik(*fit.values), abs=1e-6)
    assert -1e-4 < fit.loglik + min(scans) < 0.01


def test_large_data_are_polished_on_every_row():
    random = np.random.default_rng(1)
    lives, limits = 100 * random.weibull(1.5, 60_000), random.uniform(0, 270, 60_000)
    ages, failed = np.minimum(lives, limits), lives <= limits
    shape = optimize.brentq(
        lambda k: 1 / k + np.log(ages[failed]).mean() - (ages**k @ np.log(ages)) / (ages**k).sum(), 1, 2
    )
    scale = ((ages**shape).sum() / failed.sum()) ** (1 / shape)
    law, fit = stats.weibull_min(shape, scale=scale), bathtub.fit(Lifetimes(ages, failed), "weibull")
    assert fit.loglik == pytest.approx(law.logpdf(ages[failed]).sum() + law.logsf(ages[~failed]).sum(), abs=1e-6)
    assert fit.values == pytest.approx([shape, scale], rel=1e-5)


def test_criteria():
    fit = bathtub.fit(Lifetimes(times("aarset"), cells="ceil"), "chen")
    assert (fit.aic, fit.aicc, fit.bic) == pytest.approx((463.7456, 463.7456 + 12 / 47, 467.57), abs=2e-3)


def test_a_cell_whose_probability_underflows_does_not_stop_the_search():
    ages = np.append(np.ceil(1000 * np.random.default_rng(1).weibull(8, 50_000) ** -1), 400)
    data = Lifetimes(ages, cells="ceil")

    def loss(x):
        upper, lower = (-((ends / np.exp(x[1])) ** -np.exp(x[0])) for ends in (data.upper, data.lower))
        return -data.count @ (upper + np.log(-np.expm1(lower - upper)))

    best = optimize.minimize(loss, np.log([8, 1000]), method="Nelder-Mead", options={"xatol": 1e-8})
    fit = bathtub.fit(data, "inverse_weibull")
    assert fit.distribution.cdf(400) == 0
    # That one cell's probability is known to one part in 600.
    assert (fit.status, fit.loglik) == ("ok", pytest.approx(-best.fun, abs=1 / 600))


@pytest.mark.parametrize("seed", range(4))
def test_a_peak_on_the_search_grid_is_not_polished_into_a_spike(seed):
    random = np.random.default_rng(seed)
    data = Lifetimes(random.weibull(1.5, 3000), random.random(3000) < 0.8)
    gain = bathtub.fit(data, "weibull_mixture").loglik - bathtub.fit(data, "weibull").loglik
    assert -1e-6 < gain < 9
