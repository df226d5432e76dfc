"""From a log as it is kept to spells in service."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from places import SHARED, needs_shared

import bathtub
from bathtub.cli import main

OUTAGES = """Order,Machine,Start,Finish
1,P-1,2024-01-01 00:00,2024-01-02 00:00
2,P-2,2024-01-05 00:00,2024-01-05 12:00
3,P-1,2024-01-12 00:00,2024-01-14 00:00
4,P-1,2024-02-03 00:00,2024-02-03 06:00
"""


def spells(log):
    return log.to_frame()[["system", "length", "status"]].to_numpy().tolist()


def test_a_spell_runs_from_one_outage_to_the_next(saved):
    log = bathtub.read_repairs(saved(OUTAGES), as_of="2024-02-10")
    assert spells(log) == [
        ["P-1", 10, "failed"],
        ["P-1", 20, "failed"],
        ["P-1", 6.75, "running"],
        ["P-2", 35.5, "running"],
    ]
    assert log.end.tolist() == [10, 30, 36.75, 35.5]
    assert log.repair_times.tolist() == [1, 2, 0.25, 0.5]
    assert (log.gaps.failures, log.gaps.censored, log.unit, log.cautions) == (2, 2, "days", [])


def test_the_order_of_the_rows_does_not_matter(saved):
    frame = pd.read_csv(saved(OUTAGES), parse_dates=["Start", "Finish"])
    assert spells(bathtub.read_repairs(frame[::-1], as_of="2024-02-10")) == spells(
        bathtub.read_repairs(saved(OUTAGES), as_of="2024-02-10")
    )


def test_a_spreadsheets_day_numbers_are_dates_only_on_some_sign(saved):
    path = saved("Machine,Start,Finish\nA,45300,45301\nA,45311,45311.5\n")
    assert bathtub.read_repairs(path, as_of="2024-01-25").lengths.tolist() == [10, 4.5]
    assert "day numbers" in bathtub.read_repairs(path).cautions[0]
    assert bathtub.read_repairs(saved("Machine,Date\nA,45300\nA,45311\n")).lengths.tolist() == [11]


def test_without_as_of_it_says_what_is_left_out(saved):
    log = bathtub.read_repairs(saved(OUTAGES))
    assert spells(log) == [["P-1", 10, "failed"], ["P-1", 20, "failed"]]
    assert "--as-of 2024-02-03" in log.cautions[0]


def test_time_before_the_first_event_counts_only_from_a_known_start(saved):
    text = "asset,installed,date\nA,2024-01-01,2024-01-31\nA,2024-01-01,2024-02-10\nB,2024-02-01,\n"
    log = bathtub.read_repairs(saved(text), as_of="2024-02-20")
    assert spells(log) == [["A", 30, "failed"], ["A", 10, "failed"], ["A", 10, "running"], ["B", 19, "running"]]
    by_rows = "asset,date,event\nA,2024-01-01,installed\nA,2024-01-31,failure\nA,2024-02-05,retired\n"
    log = bathtub.read_repairs(saved(by_rows), as_of="2024-02-20")
    assert spells(log) == [["A", 30, "failed"], ["A", 5, "running"]]
    assert log.from_new and log.retired.all()
    assert spells(bathtub.read_repairs(saved(OUTAGES), in_service="2023-12-01"))[0] == ["P-1", 31, "failed"]


@pytest.mark.parametrize(
    ("column", "values", "options"),
    [
        ("type", ["failure", "planned", "failure", "failure"], {}),
        ("work", ["CM", "PM", "CM", "CM"], {}),
        ("planned", ["no", "yes", "no", "no"], {}),
        ("failed", [1, 0, 1, 1], {}),
        ("why", ["leak", "routine swap", "noise", "leak"], {"status": "why", "failed": "leak,noise"}),
    ],
)
def test_each_part_has_its_own_lives_and_planned_work_suspends_one(column, values, options):
    frame = pd.DataFrame({"machine": 1, "part": ["seal", "seal", "seal", "belt"], "hours": [100, 250, 330, 400]})
    log = bathtub.read_repairs(frame.assign(**{column: values}), system="machine", part="part", **options)
    seal = log.to_frame().query("part == 'seal'")
    assert seal[["length", "status"]].to_numpy().tolist() == [
        [100, "failed"],
        [150, "planned"],
        [80, "failed"],
        [70, "running"],
    ]
    assert {name: (data.failures, data.censored) for name, data in log.gaps.groups.items()} == {
        "belt": (1, 0),
        "seal": (2, 2),
    }


def test_conflicts_are_all_listed_and_one_option_settles_them(saved):
    path = saved(OUTAGES + "5,p1,2024-01-13 00:00,2024-01-15 00:00\n6,P-2,2024-01-05 00:00,2024-01-05 12:00\n")
    with pytest.raises(bathtub.InputError, match=r"'P-1' \(rows 2, 4 and 5\) and 'p1' \(row 6\)") as error:
        bathtub.read_repairs(path)
    assert "rows 4 and 6 (P-1) overlap" in str(error.value) and "rows 3 and 7 (P-2) are at the same" in str(error.value)
    merged = bathtub.read_repairs(path, conflicts="merge")
    assert spells(merged) == [["P-1", 10, "failed"], ["P-1", 19, "failed"]]
    assert "taken as one" in merged.description and "made one event" in merged.description
    kept = bathtub.read_repairs(path, conflicts="keep")
    assert kept.systems == ["P-1", "P-2", "p1"] and ["P-2", 0, "failed"] in spells(kept)


def test_two_failures_at_one_age_are_kept_and_listed(saved):
    log = bathtub.read_repairs(saved("engine,days\n1,50\n1,90\n1,90\n"))
    assert log.failures == 3 and "rows 3 and 4 (1) are at the same time" in log.description


def test_times_between_failures_do_not_pass_for_ages(saved):
    text = "machine,hours\nA,300\nA,120\nA,410\nA,90\nB,200\nB,50\n"
    with pytest.raises(bathtub.InputError, match="--gap hours"):
        bathtub.read_repairs(saved(text))
    assert bathtub.read_repairs(saved(text), gap="hours").end.tolist() == [300, 420, 830, 920, 200, 250]
    assert bathtub.read_repairs(saved(text.replace("hours", "TBF"))).oldest == 920
    assert "--gap" in bathtub.read_repairs(saved(text), time="hours").cautions[0]


def test_rows_of_start_and_stop_read_as_before_or_as_a_log(saved):
    path = saved("id,start,stop,event\n1,0,10,1\n1,10,15,0\n1,15,30,1\n2,5,20,0\n")
    assert bathtub.read(path).n == 4
    log = bathtub.read_repairs(path, system="id")
    assert log.to_frame()[["start", "stop", "status"]].to_numpy().tolist() == [
        [0, 10, "failed"],
        [10, 30, "failed"],
        [5, 20, "running"],
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (OUTAGES.replace("01-14 00", "01-11 00"), {}, "row 4, column 'Finish'.*before the outage began"),
        (OUTAGES.replace("2024-01-14 00:00", ""), {}, "row 4: the outage has no end"),
        (OUTAGES.replace("3,P-1", "3,"), {}, "row 4, column 'Machine'.*without a machine"),
        (OUTAGES.replace("2024-01-12", "2024-02-31"), {}, "row 4, column 'Start'.*not a day"),
        (OUTAGES, {"as_of": "2024-01-20"}, "row 5: the event is after --as-of"),
        (OUTAGES, {"in_service": "2024-01-03"}, "row 2: the event is before"),
        (OUTAGES, {"cells": "floor"}, "--cells does not apply"),
        ("machine,hours,status\nA,50,censored\nA,90,failed\n", {}, "row 2: the record ends"),
        ("machine,hours\nA,-5\nA,90\n", {}, "row 2.*not an age"),
        ("machine,date\nA,2024-01-01\nB,2024-02-01\n", {}, "no time in service"),
        ("machine,hours,type\nA,5,PM\nA,9,Calibration\nA,12,CM\n", {}, "--failed Calibration,CM"),
        ("machine,start,end\nA,2020-01-01,2021-01-01\nA,2021-01-02,2022-03-01\n", {}, "down for most.*--system none"),
    ],
)
def test_a_bad_log_is_refused_with_its_row(saved, text, options, message):
    with pytest.raises(bathtub.InputError, match=message):
        bathtub.read_repairs(saved(text), **options)


@pytest.mark.parametrize(
    "text",
    [
        OUTAGES,
        "unit,hours\nK1,410\nK1,930\nK2,520\n",
        "date,machine,part\n2024-01-08,1,seal\n2024-05-20,1,seal\n",
        OUTAGES.replace("Machine", "Where"),
    ],
)
def test_a_log_is_noticed_and_the_advice_works(saved, capsys, text):
    path = saved(text)
    with pytest.raises(bathtub.InputError, match="--system none") as error:
        bathtub.read(path)
    advice = re.findall(r"--(?:system|part|as-of) (?!none|single|\()[\w-]+", str(error.value))
    assert main(["read", str(path), *shlex.split(" ".join(advice))]) == 0
    assert capsys.readouterr().out.startswith("system,")


def test_separate_units_are_not_taken_for_a_log(saved):
    assert bathtub.read(saved("machine,hours\nA,10\nA,20\nB,15\n"), system="none").n == 3
    assert bathtub.read(saved("machine,hours\nA,10\nA,20\nB,15\n"), group="machine").n == 3
    assert bathtub.read(saved("machine,hours\nA,10\nB,20\nC,15\n")).n == 3
    assert bathtub.read(saved("time,unit\n10,hours\n20,hours\n")).n == 2
    with pytest.raises(bathtub.InputError, match="--part is for a log"):
        bathtub.read(saved("hours,part\n10,a\n"), part="part")


@needs_shared
@pytest.mark.parametrize(
    ("name", "options", "machines", "failures", "weibull"),
    [
        ("awkward/work_orders.csv", {}, 3, 5, (6.899, 196.8)),
        ("awkward/repeated_failures.csv", {}, 3, 12, (5.92358, 516.047)),
        ("structured/as-saved/repairable_systems.xlsx", {}, 25, 206, (1.261, 995.8)),
        ("structured/as-saved/failure_events.xlsx", {"conflicts": "keep"}, 49, 131, None),
        ("structured/as-saved/PdM_maint.csv", {"part": "comp"}, 100, 3286 - 400, None),
        ("awkward/replacement_dates.csv", {"part": "part"}, 3, 5, None),
    ],
)
def test_public_logs(name, options, machines, failures, weibull):
    with pytest.raises(bathtub.InputError, match="--system"):
        bathtub.read(SHARED / name)
    log = bathtub.read_repairs(SHARED / name, **options)
    assert (len(log.systems), log.failures) == (machines, failures)
    if weibull:
        assert bathtub.fit(log.gaps, "weibull").values == pytest.approx(weibull, rel=3e-4)
    if "dates" in name:
        assert np.sort(log.lengths).tolist() == [133, 175, 185, 198, 229]
