"""The chapter on Nair, Sankaran and Ramesh, against an independent recomputation."""

import numpy as np
import pytest
from places import ROOT, times
from reproduced import altered, reproduced, stored_numbers

from bathtub.assess.classes import chi_square
from bathtub.data import Lifetimes
from bathtub.families.continuous.quadratic_coefficients import Quadratic
from bathtub.families.discrete import discrete_quadratic_hazard


def run(folder):
    chapter, exhibits, audit, _ = reproduced("nair", folder)
    return chapter, exhibits, audit.set_index(["item", "label"]).sort_index()


@pytest.fixture(scope="module")
def paper():
    return run(ROOT / "data")


def test_every_item_is_there(paper):
    assert {f"table_{i}" for i in range(1, 8)} | {f"figure_{i}" for i in range(1, 7)} <= paper[1].keys()


def test_table_4_is_at_the_maxima(paper):
    aic = paper[1]["table_4"].frame.set_index("model")["AIC"].to_dict()
    assert aic == pytest.approx(
        {"DRMW": 223.86, "DMW": 224.03, "DAddW": 224.29, "DW": 224.93, "DQHM": 222.43}, abs=6e-3
    )
    assert "DMW, DAddW and DW short" in paper[0].summary[0]


def test_a_constant_hazard_has_the_lower_bic(paper):
    x = times("devices")
    chance = 1 / (1 + x.mean())
    bic = np.log(len(x)) - 2 * (len(x) * np.log(chance) + x.sum() * np.log1p(-chance))
    assert bic < 225.097
    assert paper[1]["table_4_every_model"].frame.set_index("model")["BIC"]["geometric"] == pytest.approx(bic)
    assert "beats all five on BIC" in paper[0].summary[0]


@pytest.mark.parametrize(
    ("key", "row", "expected"),
    [
        ("table_1", 0, [11, 8, 11, 4, 16]),
        ("table_2", 0, [10, 5, 6, 5, 8, 6, 11]),
        ("table_2", 2, [5.88, 6.85, 7.32, 6.51, 5.26, 7.14, 12.03, 5.67]),
        ("table_3", 1, [6.88, 9.60, 7.28, 7.59, 10.08, 8.56, 1.18]),
    ],
)
def test_the_counts_in_classes(paper, key, row, expected):
    assert paper[1][key].frame.iloc[row, 1 : 1 + len(expected)].tolist() == pytest.approx(expected, abs=0.006)


def test_table_1_at_the_printed_estimates():
    law = discrete_quadratic_hazard.at(np.array([443e-4, -259e-5 + 2 * (443e-4 * 379e-7) ** 0.5, 379e-7]))
    test = chi_square(Lifetimes(times("aarset"), cells="floor"), law.on_cells("floor"), [0, 8, 31, 66, 72], 3)
    assert Quadratic.of(**law.params).b == pytest.approx(-259e-5)
    assert test.expected == pytest.approx([12.68, 8.02, 9.56, 4.75, 14.98], abs=0.006)


def test_example_3_2_minimises_the_relative_distance(paper):
    row = paper[1]["example_3_2"].frame.set_index("method").loc["relative least squares"]
    assert row[["alpha", "c"]].tolist() == pytest.approx([2.330086, 2.786138e-6], rel=1e-5)
    assert row["relative error"] == pytest.approx(0.5133, abs=5e-5)


def test_the_rivals_of_table_4_are_at_sarhans_estimates():
    there = stored_numbers("nair")["dqhm"]["at Sarhan's estimates"]
    assert list(there["DMW"].values()) == pytest.approx([225.602, 228.273, 227.316, 0.0920], abs=5e-4)
    assert list(there["DAddW"].values()) == pytest.approx([227.864, 231.425, 230.941, 0.0989], abs=5e-4)


def test_condition_12_is_not_needed_on_whole_numbers():
    found = stored_numbers("nair")["condition_12"]
    assert found["b"] < found["bound"] and found["shape"] == "bathtub"
    assert found["least"] == pytest.approx(-np.expm1(-0.001))


def test_the_verdicts(paper):
    audit = paper[2]
    for item in ("example_2.1", "example_4.1", "example_6.1"):
        assert set(audit.loc[item, "verdict"]) == {"reproduced"}
    assert audit.loc["example_3.2", "verdict"].to_dict() == {"alpha": "explained", "c": "explained", "error": "differs"}
    assert set(audit.loc["table_4"].filter(regex="^(DMW|DAddW)", axis=0)["verdict"]) == {"explained"}
    assert set(audit.loc["table_4"].filter(regex="^DW", axis=0)["verdict"]) == {"differs"}
    for row in (("table_1", "expected 31-65"), ("table_3", "expected 85 and over")):
        assert "keep their total" in audit.loc[row, "reason"]
    assert audit.loc["example_5.1", "reason"].str.contains("least squares on S").all()
    assert set(audit.loc["example_5.1", "verdict"]) == {"explained"}
    assert audit.loc["table_2"].filter(like="expected", axis=0)["reason"].str.contains("swapped").all()


def test_other_data_move_the_numbers_and_the_verdicts(paper, tmp_path):
    random = np.random.default_rng(1)
    laws = {"aarset": (50, 3), "devices": (200, 4), "leukaemia": (100, 0.8)}
    samples = {name: 1 + scale * random.weibull(shape, 12) for name, (scale, shape) in laws.items()}
    chapter, _, audit = run(altered(tmp_path, **samples))
    for item in ("example_2.1", "example_5.1", "example_6.1"):
        assert set(audit.loc[item, "verdict"]) == {"differs"}
    assert audit.loc["example_3.2", "recomputed"]["alpha"] < 2
    assert "constant hazard" not in chapter.summary[0] and "come from" not in chapter.summary[2]
