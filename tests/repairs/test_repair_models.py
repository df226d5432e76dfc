"""Minimal, perfect and Kijima repair, against closed forms, a plain loop and published answers."""

import pickle

import numpy as np
import pandas as pd
import pytest
from places import SHARED, needs_shared
from scipy import optimize

import bathtub

MODELS = {
    "constant_rate": ("exponential", "minimal"),
    "power_law": ("weibull", "minimal"),
    "log_linear": ("log_linear", "minimal"),
    "two_power_laws": ("additive_weibull", "minimal"),
    "weibull_renewal": ("weibull", "perfect"),
    **{f"kijima_{rule}": ("weibull", f"kijima{rule}") for rule in ("1", "2", "1_any_q", "2_any_q")},
}
LOGS = "valve_seats cylinders air_conditioners lhd_hydraulics mettas_zhao grampus halfbeak growth_test lhd_machine"


def by_a_loop(log, shape, scale, q, whole):
    total = virtual = 0.0
    for i, (length, failed) in enumerate(zip(log.lengths, log.failed, strict=True)):
        virtual *= i not in log.first
        end = virtual + length
        total += failed * np.log(shape / scale * (end / scale) ** (shape - 1))
        total -= (end / scale) ** shape - (virtual / scale) ** shape
        virtual = q * end if whole else virtual + q * length
    return total


def test_the_power_law_has_crows_closed_form(weibull_log):
    log = weibull_log(5, 4000, 1.7)
    beta = log.failures / np.log(4000 / log.end[log.failed]).sum()
    rate = log.failures / 5 / 4000**beta
    table = bathtub.fit(log, "weibull", repair="minimal").crow_amsaa
    assert table["estimate"].tolist() == pytest.approx([beta, rate, 1 / (rate * beta * 4000 ** (beta - 1))])
    assert table.loc["beta", "upper"] == pytest.approx(beta * np.exp(1.959964 / np.sqrt(log.failures)))


def test_perfect_repair_is_the_fit_to_the_gaps(weibull_log):
    log = weibull_log(5, 4000, 1.7, q=0)
    assert bathtub.fit(log, "gamma", repair="perfect").params == pytest.approx(bathtub.fit(log.gaps, "gamma").params)


@pytest.mark.parametrize("repair", ["kijima1", "kijima2"])
def test_kijimas_maximum_and_its_curvature_are_those_of_a_plain_loop(weibull_log, repair):
    whole = repair == "kijima2"
    log = weibull_log(4, 5000, 3, q=0.5, whole=whole)
    fit = bathtub.fit(log, "weibull", repair=repair)
    assert fit.status == "ok" and fit.loglik == pytest.approx(by_a_loop(log, *fit.values, whole), abs=1e-8)
    for q in (0.01, 0.1, 0.3, 0.6, 0.9, 0.99):
        start = np.log([2, 1000])
        best = optimize.minimize(lambda x, q=q: -by_a_loop(log, *np.exp(x), q, whole), start, method="Nelder-Mead")
        assert -best.fun <= fit.loglik + 1e-6
    steps = np.diag(1e-4 * fit.values)

    def second(a, b):
        return sum(i * j * by_a_loop(log, *(fit.values + i * a + j * b), whole) for i in (1, -1) for j in (1, -1))

    hessian = np.array([[second(a, b) / (4 * a.sum() * b.sum()) for b in steps] for a in steps])
    assert fit.covariance.to_numpy() == pytest.approx(np.linalg.inv(-hessian), rel=1e-3)
    assert pickle.loads(pickle.dumps(fit)).intervals().loc["q", "lower"] < fit.params["q"]


@pytest.mark.parametrize("repair", ["minimal", "perfect", "kijima2"])
def test_a_resample_counts_whole_machines(weibull_log, repair):
    log = weibull_log(3, 5000, 2, q=0.5, whole=True)
    fit = bathtub.fit(log, "weibull", repair=repair)
    likelihood = fit.model.resampled(np.array([[2, 0, 1]]))
    values = (*fit.values, float(repair == "minimal"))[:3]
    own = [by_a_loop(log.subset(log.system == machine), *values, True) for machine in range(3)]
    value = likelihood.value(likelihood.coordinates.of(fit.values[None]), np.zeros(1, dtype=int))
    assert value[0] == pytest.approx(2 * own[0] + own[2])


def test_simulated_logs_give_back_their_parameters(weibull_log):
    fit = bathtub.fit(weibull_log(25, 5000, 3, q=0.5, whole=True), "weibull", repair="kijima2")
    estimates = fit.bootstrap(30, method="parametric").estimates
    assert estimates.median().tolist() == pytest.approx(fit.values, rel=0.08)


def test_a_large_log_is_searched_on_a_part_and_polished_on_all(weibull_log):
    log = weibull_log(300, 14_000, 2.5, q=0.6, whole=True)
    fit = bathtub.fit(log, "weibull", repair="kijima2")
    assert log.n > 8000 and fit.values == pytest.approx([2.5, 1000, 0.6], rel=0.06)
    assert np.abs(fit.maximum.optima.gradient).max() < 0.1


def test_the_kinds_of_repair_are_ranked_together(weibull_log):
    table = bathtub.compare(weibull_log(20, 5000, 3, q=0.5, whole=True), ["exponential", "weibull"])
    assert len(table) == 5 and table["repair"][0] == "kijima2" and table["recommended"][0]
    assert table.fits["weibull/kijima2"].loglik == table["loglik"][0]


def test_misuse_is_explained(weibull_log):
    log = weibull_log(2, 3000, 2)
    for call, message in (
        (lambda: bathtub.fit([1, 2, 3], "weibull", repair="minimal"), "is for a log"),
        (lambda: bathtub.fit(log, "weibull", repair="kijima"), "nearest is 'kijima"),
        (lambda: bathtub.shape(log), r"\.gaps"),
        (lambda: bathtub.trend(log.gaps), "read_repairs"),
        (lambda: bathtub.analyse(log, mission=5), "does not apply"),
    ):
        with pytest.raises(bathtub.InputError, match=message):
            call()


@needs_shared
@pytest.mark.parametrize("name", LOGS.split())
def test_published_answers(name):
    log = bathtub.read_repairs(SHARED / "structured" / f"{name}.csv", system="system")
    answers = pd.read_csv(SHARED / "structured" / "answers.csv").query("file == @name + '.csv'")
    for model, rows in answers.groupby("model"):
        for quantity, value in zip(rows["quantity"], rows["value"], strict=True):
            found = _answers(log, model, quantity)
            assert found == pytest.approx(value, rel=2e-6 if quantity == "loglik" else 2e-4), (model, quantity)


def _answers(log, model, quantity):
    if model == "trend":
        return getattr(log.derived(model, lambda: bathtub.trend(log)), quantity.removesuffix("_published"))
    if model == "mcf":
        table = bathtub.mean_cumulative(log, variance="poisson" if "poisson" in quantity else "robust")
        row = table[table["time"] <= float(quantity.rpartition("_")[2])].iloc[-1]
        return row["mean" if quantity.startswith("mcf") else "standard_error"]
    family, repair = MODELS[model]
    fit = log.derived(model, lambda: bathtub.fit(log, family, repair=repair))
    p = fit.params
    derived = {
        "loglik": lambda: fit.loglik,
        "rate": lambda: 1 / p["scale"],
        "beta": lambda: p["shape"],
        "se_beta": lambda: fit.standard_errors["shape"],
        "lambda": lambda: fit.crow_amsaa.loc["lambda", "estimate"],
        "mtbf_at_end": lambda: fit.crow_amsaa.loc["mtbf", "estimate"],
        "intercept": lambda: np.log(p["rate"]),
        "age_of_least_intensity": lambda: fit.distribution.hazard_shape().change_points[0],
    }
    name = quantity.replace("beta", "shape").replace("_early", "1").replace("_late", "2")
    return derived[quantity]() if quantity in derived else p[name]
