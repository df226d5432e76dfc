import numpy as np
import pytest
from places import times
from scipy import optimize, stats

import bathtub

AARSET = times("aarset")


def test_a_weibull_of_known_shape_has_the_closed_form():
    ages, failed = np.array([300.0, 500, 800, 900, 900]), np.array([1, 0, 1, 0, 0])
    fit = bathtub.fit(bathtub.Lifetimes(ages, failed), "weibull", fixed={"shape": 2.5})
    scale = ((ages**2.5).sum() / 2) ** (1 / 2.5)
    assert fit.params == {"shape": 2.5, "scale": pytest.approx(scale)}
    assert (fit.k, fit.status) == (1, "ok")
    assert fit.standard_errors == {"shape": 0, "scale": pytest.approx(scale / 2.5 / np.sqrt(2))}
    for method in ("wald", "profile"):
        assert fit.intervals(method).loc["shape"].tolist() == [2.5, 2.5]
    for method in ("resampling", "parametric"):
        assert set(fit.bootstrap(20, method=method).estimates["shape"].dropna()) == {2.5}


@pytest.mark.parametrize("name", ["gamma", "chen", "modified_weibull", "additive_weibull", "haupt_schabe"])
def test_holding_any_parameter_at_its_estimate_changes_nothing(name):
    free = bathtub.fit(AARSET, name)
    for parameter, value in free.params.items():
        held = bathtub.fit(AARSET, name, fixed={parameter: value * (1 + 1e-12)})
        assert held.loglik == pytest.approx(free.loglik, abs=1e-5)
        assert held.aic == pytest.approx(free.aic - 2, abs=1e-4)


def test_a_held_scale_against_a_direct_search():
    best = optimize.minimize_scalar(lambda a: -stats.gamma.logpdf(AARSET, a, scale=20).sum(), bounds=(0.1, 9))
    assert bathtub.fit(AARSET, "gamma", fixed={"scale": 20}).params["shape"] == pytest.approx(best.x, rel=1e-4)


def test_with_every_parameter_held_the_likelihood_is_just_evaluated():
    fit = bathtub.fit(AARSET, "weibull", fixed={"shape": 2, "scale": 50})
    assert (fit.k, fit.loglik) == (0, pytest.approx(stats.weibull_min.logpdf(AARSET, 2, scale=50).sum()))


@pytest.mark.parametrize(
    ("fixed", "message"), [({"shap": 2}, "nearest is 'shape'"), ({"shape": -1}, "between 0 and inf"), (2, "maps")]
)
def test_a_bad_fixed_value_is_refused(fixed, message):
    with pytest.raises(bathtub.InputError, match=message):
        bathtub.fit(AARSET, "weibull", fixed=fixed)


def test_an_onset_that_runs_into_the_first_failure_says_so_and_its_advice_works():
    ages = 100 + 50 * np.random.default_rng(1).weibull(0.7, 300)
    family = bathtub.family("delayed_weibull", failure_free="weibull")
    fit = bathtub.fit(ages, family)
    assert fit.status == "none"
    assert "onset runs into the first failure" in fit.reason
    rounded = bathtub.fit(bathtub.Lifetimes(ages, cells="floor"), family)
    assert rounded.params == pytest.approx({"shape": 0.7, "scale": 50, "onset": 100}, rel=0.15)
