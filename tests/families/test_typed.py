"""A typed or composed family must equal the built-in one that it spells, and work wherever that does."""

import numpy as np
import pytest
from places import times
from scipy import stats

import bathtub

AARSET = bathtub.Lifetimes(times("aarset"))


def positive(names):
    return dict.fromkeys(names.split(), "positive")


@pytest.mark.parametrize(
    ("twin", "parameters", "definition"),
    [
        ("additive_weibull", positive("a b c d"), {"cumulative_hazard": "(t/a)**b + (t/c)**d"}),
        ("additive_weibull", positive("a b c d"), {"hazard": "a*t^(b-1) + d/c*(t/c)^(d-1)"}),
        ("reduced_modified_weibull", positive("a b c"), {"cumulative_hazard": "a*sqrt(t)*(1 + b*exp(c*t))"}),
        ("chen", positive("lambda β"), {"survival": "exp(lambda*(1 - exp(t^β)))"}),
        ("chen", positive("a b"), {"hazard": "a*b*t^(b-1)*exp(t^b)"}),
        ("weibull", {"q": [0, 1], "b": "positive"}, {"survival": "q^(t^b)"}),
        ("lognormal", {"m": "real", "s": "positive"}, {"survival": "normal_cdf((m - log(t))/s)"}),
        ("hjorth", positive("a b c"), {"hazard": "a/(1 + b*t) + c*t"}),
        ("gompertz", {"a": "positive", "c": [1, float("inf")]}, {"hazard": "a*c^t"}),
        ("quadratic_hazard", {"a": "positive", "b": "real", "c": "positive"}, {"hazard": "a + b*t + c*t^2"}),
        ("haupt_schabe", positive("b"), {"ttt": "(b*u + (1-b)*u^2/2 - u^3/3) * 2/(b + 1/3)"}),
        ("additive_weibull", None, {"series": ["weibull", "weibull"]}),
        ("weibull_mixture", None, {"mixture": ["weibull", "weibull"]}),
    ],
)
def test_it_reaches_the_maximum_of_its_built_in_twin(twin, parameters, definition):
    bathtub.family("mine", parameters=parameters, **definition)
    mine, built_in = bathtub.fit(AARSET, "mine"), bathtub.fit(AARSET, twin)
    assert mine.loglik == pytest.approx(built_in.loglik, abs=1e-4)
    assert mine.distribution.ppf([0.1, 0.5, 0.9]) == pytest.approx(built_in.distribution.ppf([0.1, 0.5, 0.9]), rel=1e-3)
    assert mine.distribution.mean() == pytest.approx(built_in.distribution.mean(), rel=1e-3)


def test_the_typed_additive_weibull_has_intervals_a_bootstrap_and_an_honest_status():
    family = bathtub.family("mine", cumulative_hazard="(t/a)**b + (t/c)**d", parameters=positive("a b c d"))
    fit = bathtub.fit(AARSET, family)
    assert (fit.loglik, fit.status) == (pytest.approx(-206.0963, abs=1e-3), "local")
    built_in = bathtub.fit(AARSET, "additive_weibull").intervals().to_numpy()
    assert np.sort(fit.intervals().to_numpy().ravel()) == pytest.approx(np.sort(built_in.ravel()), rel=1e-3)
    assert fit.bootstrap(20).estimates.shape == (20, 4)
    assert bathtub.compare(AARSET, ["weibull", "mine"])["family"].tolist() == ["mine", "weibull"]


def test_a_discrete_hazard_gives_the_geometric_and_needs_cells():
    bathtub.family("mine", discrete_hazard="p", parameters={"p": [0, 1]})
    values = np.floor(times("aarset"))
    assert bathtub.fit(bathtub.Lifetimes(values, cells="floor"), "mine").params["p"] == pytest.approx(
        1 / (1 + values.mean())
    )
    assert "--cells" in bathtub.fit(AARSET, "mine").reason


def test_an_end_point_in_a_formula_is_found():
    bathtub.family("mine", survival="1 - (t/T)^k", parameters=positive("k T"))
    fit = bathtub.fit(AARSET, "mine")
    assert fit.params == pytest.approx({"k": 1 / np.log(86 / times("aarset")).mean(), "T": 86})
    assert fit.distribution.sf(90) == 0


def test_a_transform_with_no_closed_integral_has_that_transform():
    from bathtub.families.shapes.ttt import scaled_ttt

    law, shares = bathtub.family("mine", ttt="u^b", parameters=positive("b"))(b=1.5, mean=4), np.linspace(0.1, 0.9, 5)
    assert law.mean() == pytest.approx(4, rel=1e-5)
    assert scaled_ttt(law, shares) == pytest.approx(shares**1.5, rel=1e-5)


def test_a_formula_that_can_turn_negative_is_fitted_only_where_it_is_valid():
    bathtub.family("mine", cumulative_hazard="a*t + b*t^2", parameters={"a": "positive", "b": "real"})
    data = bathtub.Lifetimes(np.random.default_rng(1).weibull(0.6, 200))
    fit = bathtub.fit(data, "mine")
    assert fit.status == "boundary"
    assert fit.loglik == pytest.approx(bathtub.fit(data, "exponential").loglik, abs=0.01)


def test_a_limited_failure_population_is_recovered():
    random = np.random.default_rng(1)
    lives = np.where(random.random(5000) < 0.1, 20 * random.weibull(1.5, 5000), np.inf)
    family = bathtub.family("mine", limited_failure="weibull")
    fit = bathtub.fit(bathtub.Lifetimes(np.minimum(lives, 100), lives < 100), family)
    assert fit.params == pytest.approx({"shape": 1.5, "scale": 20, "susceptible": 0.1}, rel=0.12)
    assert (fit.distribution.mean(), fit.distribution.ppf(0.5)) == (np.inf, np.inf)


def test_a_failure_free_period_matches_scipy_and_refuses_a_pole():
    family, sample = bathtub.family("mine", failure_free="weibull"), 5 + 10 * np.random.default_rng(1).weibull(2.5, 300)
    shape, onset, scale = stats.weibull_min.fit(sample)
    assert bathtub.fit(sample, family).params == pytest.approx(
        {"shape": shape, "scale": scale, "onset": onset}, rel=1e-3
    )
    assert bathtub.fit(AARSET, family).status == "none"


def test_the_hazard_over_the_survival():
    base, ages = bathtub.family("weibull")(shape=0.5, scale=30), np.arange(1.0, 9)
    once = bathtub.family("once", over_survival="weibull")(**base.params)
    twice = bathtub.family("twice", over_survival="once")(**base.params)
    assert once.hazard(ages) == pytest.approx(base.hazard(ages) / base.sf(ages))
    assert twice.hazard(ages) == pytest.approx(once.hazard(ages) / once.sf(ages))


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ({"cumulative_hazard": "a*t + 1"}, "not start at 0"),
        ({"cumulative_hazard": "exp(a*t)"}, "not start at 0"),
        ({"cumulative_hazard": "a*t - t^2"}, "falls at t = "),
        ({"cumulative_hazard": "a*t*exp(-t)"}, "falls at t = 1.1"),
        ({"survival": "exp(a*t)"}, "falls"),
        ({"hazard": "a - t"}, "negative at t = "),
        ({"hazard": "a/t"}, "not start at 0"),
        ({"discrete_hazard": "a + x"}, "above 1 at x = "),
        ({"ttt": "a*u"}, "from 0 at u = 0 to 1"),
        ({"cumulative_hazard": "a*z"}, "Unknown name 'z'"),
        ({"cumulative_hazard": "t"}, "a does not appear"),
        ({"cumulative_hazard": "a*t", "hazard": "a"}, "exactly one"),
        ({"cumulative_hazzard": "a*t"}, "nearest is 'cumulative_hazard'"),
    ],
)
def test_a_formula_that_is_no_lifetime_is_refused(definition, message):
    with pytest.raises(ValueError, match=message):
        bathtub.family("mine", parameters=positive("a"), **definition)


@pytest.mark.parametrize(
    ("name", "domain"), [("weibull", "positive"), ("../x", "positive"), ("mine", "postive"), ("mine", [2, 1])]
)
def test_bad_names_and_domains_are_refused(name, domain):
    with pytest.raises(ValueError, match=r"built-in|cannot name|domain"):
        bathtub.family(name, cumulative_hazard="a*t", parameters={"a": domain})


def test_confounded_parameters_are_named():
    with pytest.warns(UserWarning, match="a and b cannot be told apart"):
        bathtub.family("mine", cumulative_hazard="a*b*t + t^c", parameters=positive("a b c"))
