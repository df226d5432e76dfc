"""The shape rules on our distributions and on scipy's."""

import numpy as np
import pytest
from places import times
from scipy import stats

import bathtub
from bathtub import InputError


def test_glasers_rule_and_the_transform_agree_with_ong():
    rules = bathtub.shape_rules(bathtub.fit(times("transceiver"), "generalised_lomax"))
    assert rules["shape"].to_dict() == {"glaser": "unimodal", "ttt": "unimodal"}
    assert [turn for (turn,) in rules["turns"]] == pytest.approx([0.9186] * 2, abs=1e-3)


@pytest.mark.parametrize(
    ("law", "shape"),
    [
        (stats.lognorm(0.8), "unimodal"),
        (stats.weibull_min(0.6), "decreasing"),
        (stats.gamma(3, scale=100), "increasing"),
        (stats.beta(0.5, 2), "bathtub"),
        (stats.poisson(4), "increasing"),
        (stats.geom(0.2), "constant"),
        (stats.nbinom(0.5, 0.2), "decreasing"),
    ],
)
def test_scipys_laws(law, shape):
    assert set(bathtub.shape_rules(law)["shape"]) == {shape}


def test_an_onset_and_a_share_that_never_fails():
    delayed = bathtub.family("weibull3")(shape=0.38, scale=0.7, onset=0.25)
    limited = bathtub.family("limited_failure_weibull")(shape=2.4, scale=26, susceptible=0.15).on_cells("floor")
    assert set(bathtub.shape_rules(delayed)["shape"]) == {"decreasing"}
    assert bathtub.shape_rules(limited)["shape"].tolist() == ["unimodal"] * 3


def test_the_curves_have_their_closed_forms():
    x, shares = np.arange(8), np.linspace(0, 1, 11)
    assert bathtub.score(stats.poisson(4), x)["score"].tolist() == pytest.approx(1 - 4 / (x + 1))
    assert bathtub.glaser_eta(stats.gamma(3), x + 1) == pytest.approx(1 - 2 / (x + 1), abs=1e-7)
    assert bathtub.ttt_transform(stats.uniform(), shares) == pytest.approx(2 * shares - shares**2, abs=1e-6)


def test_what_a_rule_cannot_take_is_refused():
    for call, message in (
        (lambda: bathtub.glaser_eta(stats.poisson(4), [1]), "no density"),
        (lambda: bathtub.score(stats.poisson(4), [1.5]), "whole numbers"),
        (lambda: bathtub.shape_rules(stats.norm()), "negative"),
        (lambda: bathtub.ttt_transform(bathtub.family("loglogistic")(shape=0.8, scale=1), [0.5]), "finite mean"),
        (lambda: bathtub.shape_rules([1, 2, 3]), "Expected a fit"),
    ):
        with pytest.raises(InputError, match=message):
            call()
