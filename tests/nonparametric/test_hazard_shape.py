import runpy
from collections import Counter

import numpy as np
import pytest
from places import ROOT, SHARED, needs_shared, times

from bathtub.data.lifetimes import Lifetimes
from bathtub.nonparametric.hazard_shape import shape
from bathtub.randomness import stream

SIMULATION = runpy.run_path(str(ROOT / "benchmarks" / "shape_simulation.py"))
observe, LAWS = SIMULATION["observe"], SIMULATION["LAWS"]
NO_BATHTUB = [law for law in LAWS if not law.startswith("additive")]


def verdicts(law, scheme, samples, units=200):
    rng = stream(1, "test", law, scheme)
    return Counter(shape(observe(LAWS[law], scheme, rng, units)).verdict for _ in range(samples))


@pytest.mark.parametrize("law", NO_BATHTUB)
def test_false_bathtubs_are_rare(law):
    assert verdicts(law, "complete", 200)["bathtub"] <= 10


@pytest.mark.parametrize("law", ["exponential", "Weibull 0.5", "Weibull 3", "lognormal 1"])
def test_false_bathtubs_are_rare_under_censoring(law):
    assert verdicts(law, "censored", 60)["bathtub"] <= 3


@pytest.mark.parametrize("law", ["additive, scales 2:1", "additive, equal scales"])
def test_the_additive_weibull_is_found(law):
    assert verdicts(law, "complete", 100)["bathtub"] >= 90


@pytest.mark.parametrize(
    ("law", "units", "expected"),
    [
        ("Weibull 3", 200, "increasing"),
        ("Weibull 0.5", 200, "decreasing"),
        ("lognormal 1", 500, "unimodal"),
        ("exponential", 200, "undetermined"),
    ],
)
def test_clear_cases(law, units, expected):
    assert verdicts(law, "complete", 200, units)[expected] >= 180


@pytest.mark.parametrize("scheme", ["late entry", "ties", "cells", "ten visits", "one visit"])
def test_the_way_of_observing_makes_no_turn_in_large_data(scheme):
    for law, expected in (
        ("Weibull 3", "increasing"),
        ("Weibull 0.5", "decreasing"),
        ("additive, scales 2:1", "bathtub"),
    ):
        assert verdicts(law, scheme, 1, 20_000) == {expected: 1}


def test_very_narrow_intervals_are_judged_like_exact_failures():
    life = np.sort(LAWS["exponential"](stream(1, "narrow"), 60))
    exact, narrow = shape(Lifetimes(life)), shape(Lifetimes.between(life * (1 - 1e-7), life))
    assert (narrow.verdict, narrow.p_value) == (exact.verdict, pytest.approx(exact.p_value, abs=0.002))


def test_the_turn_holds_the_age_of_least_hazard():
    # The slope of the hazard of H = (t/2)^0.5 + t^5 is zero here.
    least, rng = (0.25 / 2**0.5 / 20) ** (1 / 4.5), stream(1, "turn")
    turns = [shape(observe(LAWS["additive, scales 2:1"], "complete", rng)).turn for _ in range(100)]
    assert sum(turn is not None and turn[0] <= least <= turn[1] for turn in turns) >= 90


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_papers_data(seed):
    assert shape(Lifetimes(times("aarset")), seed).verdict == "bathtub"
    devices = shape(Lifetimes(times("devices")), seed)
    assert (devices.verdict, devices.turn) == ("undetermined", None)
    assert devices.p_value > 0.05


@needs_shared
def test_halleys_life_table_is_a_bathtub():
    rows = np.genfromtxt(SHARED / "clean" / "halley_breslau.csv", delimiter=",", names=True, filling_values=np.inf)
    assert shape(Lifetimes.between(rows["lower"], rows["upper"], rows["count"])).verdict == "bathtub"


@pytest.mark.parametrize("data", [Lifetimes([5, 6], [0, 0]), Lifetimes([1, 900], [1, 0]), Lifetimes([4] * 50)])
def test_too_little_to_judge(data):
    assert (shape(data).verdict, shape(data).p_value) == ("undetermined", 1)
