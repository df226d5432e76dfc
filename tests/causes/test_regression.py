"""Regressions against closed forms, scipy's likelihoods and the truth of simulations."""

import pickle

import numpy as np
import pytest
from scipy import optimize, stats

import bathtub
from bathtub import InputError, Lifetimes
from bathtub.assess.assumptions import Checks
from bathtub.families.catalogue import DEFAULT
from bathtub.families.moving_spline import MovingSpline
from bathtub.families.spline import Spline
from bathtub.families.typical import typical_values
from bathtub.models.covariates.model import Regression

ONLY = np.zeros(1, dtype=int)


def units(size=120, seed=1, shape=2.0, kinds=None, shift=0.0):
    """Weibull lives that a load shortens, and that supplier B's units have 0.6 of; with every kind of row."""
    random = np.random.default_rng(seed)
    load, supplier = random.uniform(1, 3, size), random.choice(["A", "B"], size)
    scale = 100 * np.exp(-0.5 * load) * np.where(supplier == "B", 0.6, 1.0)
    entry = 5.0 * (np.arange(size) % 4 == 0)
    life = scale * ((entry / scale) ** shape + random.exponential(size=size)) ** (1 / shape)
    inspected, end = np.arange(size) % 3 == 0, random.uniform(20, 80, size)
    lower = np.where(life > end, end, np.where(inspected, np.maximum(life // 10 * 10, entry), life))
    upper = np.where(life > end, np.inf, np.where(inspected, life // 10 * 10 + 10, life))
    columns = {"load": load + shift, "supplier": supplier}
    return Lifetimes.between(
        lower, upper, entry=entry, columns=columns, covariates=kinds or {"load": "linear", "supplier": "factor"}
    )


def loglik(data, law):
    """From a law's own survival and density."""
    with np.errstate(all="ignore"):
        rows = np.where(
            data.exact,
            law.logpdf(data.lower),
            law.logsf(data.lower) + np.log(-np.expm1(law.logsf(data.upper) - law.logsf(data.lower))),
        )
    return data.count @ (rows - law.logsf(data.entry))


def test_the_maximum_is_that_of_scipys_likelihood_with_every_kind_of_row():
    data = units()
    x = np.array([np.ones(120), data.columns["load"], data.columns["supplier"] == "B"])
    best = optimize.minimize(
        lambda p: -loglik(data, stats.weibull_min(np.exp(p[0]), scale=np.exp(p[1:] @ x))), [0.7, 4.6, -0.5, -0.5]
    )
    fit = bathtub.fit(data, "weibull")
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-6)
    assert fit.coefficients["estimate"].to_dict() == pytest.approx(
        {"load": best.x[2], "supplier=B": best.x[3]}, abs=1e-4
    )
    assert fit.intercepts["estimate"].tolist() == pytest.approx(best.x[:2], abs=1e-4)
    assert fit.at(load=2, supplier="b").distribution.params["scale"] == pytest.approx(
        np.exp(best.x[1:] @ [1, 2, 1]), rel=1e-4
    )


@pytest.mark.parametrize("name", DEFAULT)
@np.errstate(all="ignore")
def test_derivatives_agree_with_differences_in_every_family(name):
    family = bathtub.family(name)
    data = units(12)
    data = Lifetimes.from_rows(
        data.lower / 300, data.upper / 300, data.entry / 300, data.count, "exact", data.columns, data.covariates
    )
    for acts_on in ({"load": "time", "supplier": "hazard"}, {"load": family.names[0], "supplier": "time"}):
        model = Regression(family, data, acts_on)
        likelihood, values = model.likelihood(), np.append(typical_values(family)[0], [0.1, -0.2])
        theta, steps = model.coordinates.of(values), 1e-5 * np.eye(len(values))
        value, gradient, hessian = likelihood(theta[None], ONLY)
        assert value[0] == pytest.approx(loglik(data, model.laws(values, data.columns)))
        up, down = (likelihood(theta + side * steps, np.zeros(len(steps), int)) for side in (1, -1))
        assert gradient[0] == pytest.approx((up[0] - down[0]) / 2e-5, rel=1e-5, abs=1e-5)
        assert hessian[0] == pytest.approx((up[1] - down[1]) / 2e-5, rel=1e-4, abs=1e-4)


def test_a_typed_family_gives_the_built_in_ones_fit():
    typed = bathtub.family("typed_power", hazard="a*b*t**(b-1)", parameters={"a": "positive", "b": "positive"})
    data = units(60)
    for acts_on in ("time", "hazard"):
        own, known = (bathtub.fit(data, family, acts_on=acts_on) for family in (typed, "weibull"))
        assert own.coefficients.to_numpy() == pytest.approx(known.coefficients.to_numpy(), rel=1e-4)


def test_a_far_origin_changes_nothing_where_the_family_absorbs_it():
    for acts_on in ("time", "hazard"):
        near, far = (bathtub.fit(units(shift=shift), "weibull", acts_on=acts_on) for shift in (0, 1e6))
        assert far.coefficients.to_numpy() == pytest.approx(near.coefficients.to_numpy(), rel=1e-6)


def test_a_factor_on_the_hazard_of_another_family_counts_from_zero():
    fit = bathtub.fit(units(), "lognormal", acts_on="hazard")
    baseline = stats.lognorm(fit.params["shape"], scale=fit.params["scale"])
    assert fit.at(load=2, supplier="A").distribution.sf(30) == pytest.approx(
        baseline.sf(30) ** np.exp(2 * fit.params["load"])
    )


@pytest.mark.parametrize("family", ["loglogistic", "inverse_weibull", "lognormal"])
def test_a_fit_that_depends_on_a_far_origin_says_so(family):
    far, near = (bathtub.fit(units(60, shift=shift), family, acts_on="hazard") for shift in (20, 0))
    assert "where the term load is zero" in far.reason
    assert "origin" not in near.reason


def test_a_far_origin_does_not_hide_the_effect_on_the_hazard():
    """The true log hazard ratio is −0.65 × 1.5 for each unit of the Arrhenius term. A lower peak lies near −0.1."""
    random, celsius = np.random.default_rng(1), np.repeat([40, 60, 80], [100, 40, 25])
    life = 2000 * np.exp(0.65 * 11604.5 * (1 / (celsius + 273.15) - 1 / 353.15)) * random.weibull(1.5, 165)
    columns, kinds = {"celsius": celsius}, {"celsius": "arrhenius"}
    data = Lifetimes(np.minimum(life, 5000), life <= 5000, columns=columns, covariates=kinds)
    assert bathtub.fit(data, "inverse_weibull", acts_on="hazard").params["celsius"] < -0.5


def test_a_product_of_factors_frees_each_cell():
    columns = {"a": list("xxxxyyyy"), "b": list("uuvvuuvv")}
    kinds = {"a": "factor", "b": "factor", "a*b": "product"}
    fit = bathtub.fit(Lifetimes([1, 3, 4, 6, 9, 11, 2, 4], columns=columns, covariates=kinds), "exponential")
    assert [fit.at(a=a, b=b).distribution.mean() for a in "xy" for b in "uv"] == pytest.approx([2, 5, 10, 3])
    assert fit.ratio_tests()["degrees"].to_dict() == {"a": 2, "b": 2, "a*b": 1}
    assert fit.ratio_tests().loc["a", "statistic"] == pytest.approx(4 * np.log(6**2 * 4**2 / (2 * 5 * 10 * 3)))


def test_temperatures_in_kelvin_and_in_celsius_agree():
    times, celsius = [900, 1100, 300, 380, 90, 120], np.repeat([80.0, 100, 120], 2)
    for law in ("arrhenius", "eyring"):
        given = [("oven", celsius, law), ("oven", celsius + 273.15, f"{law}_kelvin"), ("T (K)", celsius + 273.15, law)]
        fits = [bathtub.fit(Lifetimes(times, columns={n: v}, covariates={n: k}), "weibull") for n, v, k in given]
        assert np.ptp([fit.values[-1] for fit in fits]) < 1e-9


def test_a_supplier_that_changes_only_the_early_failures_is_found_to():
    random, supplier = np.random.default_rng(2), np.repeat(["A", "B"], 300)
    life = np.minimum(np.where(supplier == "B", 200, 4000) * random.weibull(0.5, 600), 100 * random.weibull(5, 600))
    data = Lifetimes(np.ceil(life), cells="ceil", columns={"supplier": supplier}, covariates={"supplier": "factor"})
    fit = bathtub.fit(data, "additive_weibull", acts_on=["scale1", "scale2"])
    (early, late) = fit.coefficients.itertuples()
    assert early.lower < np.log(200 / 4000) < early.upper < 0 and late.lower < 0 < late.upper
    assert fit.params["shape1"] < 1 < fit.params["shape2"]


def test_an_end_point_follows_each_units_own_limit():
    random, x = np.random.default_rng(3), np.tile([0.0, 1.0], 20)
    life = bathtub.family("haupt_schabe")(shape=0.5, end=10).rvs(40, random) * np.exp(x)
    fit = bathtub.fit(Lifetimes(life, columns={"x": x}, covariates={"x": "linear"}), "haupt_schabe")
    ends = [fit.at(x=value).distribution.params["end"] for value in (0, 1)]
    assert ends == pytest.approx([life[x == 0].max(), life[x == 1].max()], rel=1e-5) and fit.status == "boundary"


def test_large_data_reach_the_maximum_of_all_their_rows():
    random = np.random.default_rng(4)
    level, life = np.where(np.arange(40_000) < 3, "rare", "usual"), random.exponential(size=40_000)
    fit = bathtub.fit(Lifetimes(life, columns={"lot": level}, covariates={"lot": "factor"}), "exponential")
    assert fit.params["lot=usual"] == pytest.approx(np.log(life[3:].mean() / life[:3].mean()), abs=1e-4)


def test_both_bootstraps_spread_as_the_information_says():
    fit = bathtub.fit(units(200), "weibull")
    for method in ("resampling", "parametric"):
        spread = fit.bootstrap(300, method=method).estimates.std()
        assert spread.to_dict() == pytest.approx(fit.standard_errors, rel=0.2)


def test_a_level_with_no_failure_has_a_status_and_a_lower_limit():
    data = Lifetimes([5, 10, 15, 30, 30], [1, 1, 1, 0, 0], columns={"lot": list("BBBAA")}, covariates={"lot": "factor"})
    fit = bathtub.fit(data, "exponential")
    assert fit.status == "boundary" and "No unit of lot A has failed" in fit.reason
    # With r = 3 failures and twice the exposure at A, the profile falls by r log(1 + 2 / ratio).
    ratio = 2 / np.expm1(stats.chi2.ppf(0.95, 1) / 6)
    assert fit.intervals().loc["lot=A"].tolist() == pytest.approx([np.log(ratio), np.inf], rel=1e-3)
    assert "at least 2.2 times as long" in fit.effects()[0]


@pytest.mark.parametrize(
    ("columns", "kinds", "acts_on", "message"),
    [
        ({"a": range(8), "b": np.arange(8) * 3 + 1}, {"a": "linear", "b": "linear"}, None, "a and b are collinear"),
        ({"a": [1, 2] * 4}, {"a": "square"}, None, r"a and a\^2 are collinear"),
        ({"a": [5] * 8}, {"a": "log"}, None, "is 5 for every unit"),
        ({"a": range(8)}, {"a": "log"}, None, "Row 1: a 0 has no log"),
        ({"a": list("xy") * 4}, {"a": "linear"}, None, "Make it a factor"),
        ({"a": range(8)}, {"a": "__import__('os')"}, None, "Unknown kind"),
        ({"a": range(8)}, {"a*b": "product"}, None, "must join two of the covariates"),
        ({"a": range(8)}, {"a": "linear"}, ["time", "hazard"], "cannot be told apart"),
        ({"a": range(8)}, {"a": "linear"}, {"a": "time,scale"}, "cannot be told apart"),
        ({"a": range(8)}, {"a": "linear"}, "scale1", "has no parameter 'scale1'"),
        ({"a": range(8)}, {"a": "linear"}, {"b": "time"}, "Unknown covariate 'b'"),
        ({"a": range(8)}, None, "hazard", "needs covariates"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_reason(columns, kinds, acts_on, message):
    with pytest.raises(InputError, match=message):
        bathtub.fit(Lifetimes([3, 9, 4, 7, 1, 8, 2, 6], columns=columns, covariates=kinds), "weibull", acts_on=acts_on)


def test_a_factor_of_a_thousand_levels_is_refused():
    with pytest.raises(InputError, match="1,000 levels"):
        Lifetimes(np.arange(1, 1001), columns={"serial": np.arange(1000)}, covariates={"serial": "factor"})


def test_a_law_needs_all_its_conditions():
    fit = bathtub.fit(units(), "lognormal", acts_on=["time", "hazard"])
    for ask in (lambda: fit.distribution, fit.decisions, lambda: fit.bands([1]), fit.b_life):
        with pytest.raises(InputError, match=r"fit\.at\("):
            ask()
    for given, message in [({"load": 2}, "value for supplier"), ({"load": 2, "supplier": "C"}, "Unknown level")]:
        with pytest.raises(InputError, match=message):
            fit.at(**given)
    at = fit.at(load=2, supplier="B")
    assert at.distribution.median() == pickle.loads(pickle.dumps(at)).at(load=2, supplier="B").distribution.median()


def test_the_moving_spline_is_the_spline():
    knots, random = np.array([-1, 0, 0.3, 2]), np.random.default_rng(5)
    values, ages = random.lognormal(size=(6, 5)), np.geomspace(0.05, 30, 40)
    fixed, moving = (kind.through(knots, 0.1).at(values) for kind in (Spline, MovingSpline))
    assert moving.hazard(np.tile(ages, (6, 1))) == pytest.approx(fixed.hazard(ages))
    assert moving.cumulative_hazard(ages) == pytest.approx(fixed.cumulative_hazard(ages))


@pytest.mark.parametrize(
    ("shifts", "shapes", "failing"),
    [([0, 0, 0, 0], [2, 2, 2, 2], set()), ([0, 0, 0, -1], [2, 2, 2, 2], {"law"}), ([0] * 4, [4, 3, 2, 1], {"shape"})],
)
def test_each_check_sees_its_own_fault(shifts, shapes, failing):
    volts, random = np.repeat([10.0, 14, 20, 28], 40), np.random.default_rng(6)
    life = 1e4 / volts**2 * np.exp(np.repeat(shifts, 40)) * random.weibull(np.repeat(shapes, 40))
    data = Lifetimes(life, columns={"volts": volts}, covariates={"volts": "log"})
    checks = [check for check in Checks(bathtub.fit(data, "weibull")).all if check.assumption != "proportional"]
    assert {check.assumption for check in checks if check.fails} == failing
    assert [check.culprit for check in checks if check.culprit] == [{"volts": 28}] * ("law" in failing)


def test_hazards_that_cross_are_not_proportional():
    random, make = np.random.default_rng(7), np.repeat(["A", "B"], 80)
    for shapes, proportional in (([2, 2], True), ([0.8, 3], False)):
        life = random.weibull(np.repeat(shapes, 80))
        test = bathtub.cox(Lifetimes(life, columns={"make": make}, covariates={"make": "factor"})).proportional
        assert (test.loc["make", "p_value"] > 0.01) == proportional
