"""Other people's files, against the counts that their sources give."""

import numpy as np
import pandas as pd
import pytest
from places import SHARED, needs_shared

from bathtub.errors import InputError
from bathtub.reading import read

pytestmark = needs_shared


@pytest.mark.parametrize(
    ("name", "options", "failed", "running"),
    [
        ("ShockAbsorber.txt", {}, 11, 27),
        ("HeatExchanger.txt", {}, 11, 289),
        ("NELS28.DAT", {"failed": "1"}, 12, 58),
        ("dataDF2.csv", {}, 360, 230792),
        ("acid_gas_compressor.csv", {}, 200, 0),
        ("data1.csv", {}, 23, 0),
        ("maintenance_data.csv", {}, 397, 602),
        ("warranty.xlsx", {"time": "Time_in_Service_days", "status": "Censor", "failed": "1"}, 184, 216),
        ("bathtype_intensity.xlsx", {"sheet": "Sheet7", "time": "1", "status": "2", "failed": "0"}, 42, 2),
        ("falhas_bombas.csv", {"time": "horas_operacao", "status": "data_falha"}, 8, 2),
    ],
)
def test_files_as_saved(name, options, failed, running):
    path = SHARED / "as-saved" / name
    data = read(path, **options)
    assert (data.failures, data.censored) == (failed, running)
    for left_out in options:
        try:
            data = read(path, **{key: value for key, value in options.items() if key != left_out})
        except InputError as error:
            assert f"--{left_out}" in str(error)
        else:
            assert (data.failures, data.censored) == (failed, running)


def test_a_left_censored_row_starts_at_zero():
    data = read(SHARED / "as-saved" / "HeatExchanger.txt")
    assert (data.lower[0], data.upper[0], data.count[0]) == (0, 1, 4)


@pytest.mark.parametrize("path", sorted(SHARED.glob("clean/*.csv")), ids=lambda path: path.stem)
def test_clean_files(path):
    frame, data = pd.read_csv(path), read(path)
    count = frame.get("count", np.ones(len(frame)))
    assert (data.n, data.failures) == (count.sum(), count[frame.status == "failed"].sum())
    assert data.lower @ data.count == pytest.approx(frame.get("time", frame.get("lower")) @ count)
    assert data.entry @ data.count == pytest.approx((frame.get("entry", 0) * count).sum())
    assert set(data.groups) == set(frame.get("group", []))


@pytest.mark.parametrize(
    ("name", "options", "units", "failed"),
    [
        ("awkward/life_table.csv", {"cells": "floor"}, 1000, 1000),
        ("awkward/modes_with_blanks.csv", {"status": "event", "failed": "MEM,BUS"}, 8, 4),
        ("awkward/status_column_per_group.csv", {}, 10, 7),
        ("awkward/merged_date.xlsx", {"as_of": "2020-12-31"}, 4, 4),
        ("awkward/durations.ods", {}, 4, 4),
        ("awkward/stata.dta", {}, 5, 3),
        ("structured/as-saved/life_table_2016.txt", {"cells": "floor"}, 100_003, 100_003),
    ],
)
def test_awkward_files(name, options, units, failed):
    data = read(SHARED / name, **options)
    assert (data.n, data.failures) == (units, failed)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("week_beside_age.csv", {"status": "leaked", "failed": 1}, "Pass --time week, or --time age"),
        ("survival_beside_age.csv", {}, 'Pass --time Survival, or --time "Belt age"'),
        ("two_possible_statuses.csv", {}, "Pass --status censdead --failed 1, or --status stage"),
        ("unfamiliar_count.csv", {}, "pass --count nrep"),
        ("totals_by_model.csv", {"count": "failed"}, "98 in 4,020,000 days"),
    ],
)
def test_awkward_files_that_need_a_word(name, options, message):
    with pytest.raises(InputError, match=message):
        read(SHARED / "awkward" / name, **options)
