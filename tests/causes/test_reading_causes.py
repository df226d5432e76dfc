"""Covariates and modes as files give them."""

import pytest

import bathtub
from bathtub import InputError


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "units.csv").write_text(text.replace(" | ", "\n"))
        return bathtub.read(tmp_path / "units.csv", **options)

    return read


def failures(data):
    return {name: own.failures for name, own in data.modes.items()}


def test_covariates_stay_with_their_rows_when_a_row_holds_failures_and_survivors(read):
    data = read("hours;failures;suspensions;Volts;Coat | 90;2;0;12,5;None | 40;1;3;20;zinc | 50;1;0;20;Zinc ",
                covariates={"volts": "log", "coat": "factor"})  # fmt: skip
    assert data.to_frame()[["lower", "count", "volts", "coat"]].to_numpy().tolist() == [
        [40, 1, 20, "zinc"],
        [40, 3, 20, "zinc"],
        [50, 1, 20, "zinc"],
        [90, 2, 12.5, "None"],
    ]


@pytest.mark.parametrize(
    ("cell", "kind", "message"),
    [
        ("", "linear", "row 3, column 'load': the empty cell leaves the unit without a value"),
        ("NA", "factor", "row 3, column 'load': 'NA' leaves the unit without a value"),
        ("-4", "log", "row 3, column 'load': -4 has no log"),
        ("-300", "arrhenius", "row 3, column 'load': -300 is not above absolute zero"),
        ("high", "linear", "row 3, column 'load': 'high'"),
    ],
)
def test_a_bad_covariate_names_its_row(read, cell, kind, message):
    with pytest.raises(InputError, match=message):
        read(f"hours,load | 50,4 | 20,{cell} | 70,6 | 35,9", covariates={"load": kind})


def test_a_covariate_is_not_taken_for_the_status_or_the_count(read):
    data = read("hours,treated,n | 50,1,4 | 20,0,7 | 70,1,4", covariates={"treated": "factor", "n": "linear"})
    assert (data.n, data.failures) == (3, 3)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (
            "hours,status,why | 5,failed,Seal | 7,failed,seal | 8,failed, | 9,running,seal",
            {},
            {"Seal": 2, "unknown": 1},
        ),
        ("hours,why | 5,MEM | 7,BUS | 8, | 9,none | 12,running", {}, {"BUS": 1, "MEM": 1}),
        ("hours,why | 5,1 | 7,2 | 8,0 | 9,2", {}, {"1": 1, "2": 2}),
        ("hours,why | 5,A | 7,B | 8,S", {"failed": "A,B"}, {"A": 1, "B": 1}),
        ("hours,why | 5,A | 7,? | 8,", {"status": "why"}, {"A": 1, "unknown": 1}),
        ("hours,why | 5,A | 7, | 8+,", {}, {"A": 1, "unknown": 1}),
    ],
)
def test_modes(read, text, options, expected):
    data = read(text, mode="why", **options)
    assert failures(data) == expected and data.failures == sum(expected.values())


def test_a_mode_that_may_mean_running_is_asked_about(read):
    with pytest.raises(InputError, match="'suspension' may be a mode of failure"):
        read("km,cause | 5,brakes | 7,suspension | 8,", mode="cause")


def test_the_sentence_says_how_to_use_a_stress_or_a_mode(read):
    text = "hours,status,cause,temp | 5,failed,seal,80 | 7,failed,wear,60 | 9,running,,60"
    assert "--mode cause --covariate temp=arrhenius" in read(text).description
    assert "--" not in read(text, mode="cause", covariates={"temp": "arrhenius"}).description
