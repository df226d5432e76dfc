"""The right column under names that no list holds: the values decide, or the question's first advice is right."""

import re
import shlex
from math import inf

import pandas as pd
import pytest

from bathtub.errors import InputError
from bathtub.reading import read


def csv(**columns):
    return pd.DataFrame(columns, dtype=object).to_csv(index=False)


def advice(source, **options):
    """The readings that the question offers, in its order, as keywords."""
    with pytest.raises(InputError) as caught:
        read(source, **options)
    offers = re.findall(r'(?:--\w+ (?!for |is )(?:"[^"]+"|\w+) ?)+', str(caught.value))
    words = [shlex.split(offer) for offer in offers]
    return [{flag[2:]: value for flag, value in zip(w[::2], w[1::2], strict=True)} for w in words]


def rows(data):
    return list(zip(data.lower, data.upper, data.count, strict=True))


STOPPED = [5, 9, 16, 22, 30, 44, 52, 52, 52]
STAGGERED = [5, 90, 16, 22, 130, 44, 8, 61, 27]
EVENT = [1, 1, 1, 1, 1, 1, 0, 0, 0]
OWNERS = [41, 58, 33, 47, 62, 39, 51, 29, 44]


@pytest.mark.parametrize(
    ("covariate", "values", "name", "times"),
    [
        ("age", OWNERS, "week", STOPPED),
        ("Age", OWNERS, "T", STAGGERED),
        ("edad", OWNERS, "zq", STAGGERED),
        ("Hose age", [0.5, 2.5, 1.1, 0.2, 3.0, 1.7, 0.9, 2.2, 1.4], "Survival", STAGGERED),
        ("Hose age", [0.5, 2.5, 1.1, 0.2, 3.0, 1.7, 0.9, 2.2, 1.4], "zq", STOPPED),
        ("age at diagnosis", [1, 7, 3, 12, 5, 9, 2, 15, 4], "os", STAGGERED),
        ("distance", [12, 700, 31, 150, 55, 9, 210, 15, 48], "watched", STOPPED),
        ("age", OWNERS, "days", STAGGERED),
        ("mileage", [12, 700, 31, 150, 55, 9, 210, 15, 48], "followup", STAGGERED),
        ("time to failure", [5, 90, 16, 22, 130, 44, 70, 200, 95], "time in use", STAGGERED),
    ],
)
def test_a_covariate_does_not_win_by_its_name(saved, covariate, values, name, times):
    path = saved(csv(**{covariate: values, name: times}, event=EVENT))
    first, second = advice(path)
    assert second == {"time": covariate}
    assert read(path, **first).lower @ read(path, **first).count == sum(times)


@pytest.mark.parametrize(
    "columns",
    [
        {"age": STOPPED, "event": EVENT, "week": OWNERS},
        {"age": STAGGERED, "event": EVENT, "vibration": OWNERS},
        {"age": OWNERS, "event": EVENT, "kva": [50, 500, 50, 100, 500, 100, 50, 100, 500]},
        {"age at failure": OWNERS, "flow": STAGGERED},
        {"age": [10 * t for t in STAGGERED], "event": EVENT, "month": [3, 7, 1, 12, 5, 9, 2, 4, 8]},
        {"hours": STAGGERED, "event": EVENT, "seen": [2011, 2012, 2014, 2015, 2017, 2018, 2020, 2020, 2020]},
        {"hours": STAGGERED, "event": EVENT, "week": OWNERS},
        {"hours": sorted(STAGGERED), "rig": [1, 2, 3, 1, 2, 3, 1, 2, 3]},
        {"hours": sorted(STAGGERED), "specimen": [4, 9, 1, 7, 3, 8, 2, 6, 5]},
        {"hours": sorted(STAGGERED), "hardness": OWNERS},
        {"hours": STAGGERED, "starts": [3, 40, 9, 12, 77, 20, 4, 31, 15]},
        {"hours": [113, 257, 391, 642, 988, 1204], "flow": [31, 240, 18, 377, 95, 160]},
        {"hours": [113, 257, 391, 642], "survival": [84.1, 61.4, 38.6, 15.9]},
        {"hours": STAGGERED, "installed": [45000 + day for day in OWNERS], "group": [""] * 9},
        {"hours": STAGGERED, "tag": list("ABDEGHJKM"), "lab nfail": [0, 2, 1, 0, 3, 0, 1, 0, 2], "q": [3] * 9},
        {"cycles": [1000, 2000, 3000, 4000], "stress": [400, 320, 250, 210]},
        {"hours": sorted(STAGGERED), "reverse": [9, 8, 7, 6, 5, 4, 3, 2, 1], "failed": EVENT},
    ],
)
def test_a_plain_file_needs_no_option(saved, columns):
    data = read(saved(csv(**columns)))
    assert (data.n, data.lower @ data.count) == (len(ages := next(iter(columns.values()))), sum(ages))


@pytest.mark.parametrize(
    "columns",
    [
        {"hours": [50, 100, 150, 200, 250], "zq": [31, 70, 44, 12, 3]},
        {"hours": [50, 100, 150, 200, 250], "zq": [300, 170, 44, 12, 3]},
        {"hours": [24, 48, 168, 500, 1000], "zq": [4, 19, 11, 30, 2]},
        {"age": [60, 65, 70, 75, 80], "zq": [4, 19, 110, 30, 2]},
        {"hours": [13.5, 27.1, 44, 58.2, 90], "status": list("FFFFS"), "zq": [1, 1, 2, 1, 400]},
        {"hours": [90, 13.5, 44, 27.1, 90], "status": list("SFFFF"), "zq": [400, 1, 2, 1, 1]},
        {"lower": [0, 10, 30], "upper": [10, 30, 100], "zq": [14, 20, 17]},
    ],
)
def test_a_count_under_an_unfamiliar_name(saved, columns):
    path = saved(csv(**columns))
    offers = advice(path)
    assert read(path, **offers[0]).n == sum(columns["zq"])
    assert read(path, **offers[-1]).n == len(columns["zq"])


def test_a_column_that_numbers_the_rows_is_not_the_time(saved):
    path = saved(csv(day=[1, 2, 3, 4, 5], zq=[12.5, 80.1, 31.7, 9.9, 44.2]))
    assert read(path, **advice(path)[0]).lower.tolist() == [9.9, 12.5, 31.7, 44.2, 80.1]


def test_two_columns_of_counts_are_not_taken_for_one(saved):
    with pytest.raises(InputError, match="call them 'failures' and 'suspensions'"):
        read(saved(csv(hours=[10, 20, 30, 40], zq=[3, 9, 4, 6], zr=[0, 5, 2, 30])))


@pytest.mark.parametrize("name", ["censdead", "zq"])
@pytest.mark.parametrize("other", ["arm", "state"])
def test_every_possible_status_is_offered_the_likelier_first(saved, name, other):
    path = saved(csv(**{other: [1, 2, 2, 1, 2, 1, 1, 2, 1], "days": STOPPED, name: EVENT}))
    first, second, *_ = advice(path)
    assert (first["status"], second["status"]) == (name, other)
    assert read(path, **{"failed": 1} | first).failures == 6


def test_the_advised_code_follows_the_oldest_units(saved):
    path = saved(csv(days=STOPPED, xcens=[1 - event for event in EVENT]))
    assert read(path, **advice(path)[0]).failures == 6


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"zq": [100, 70, 50], "zr": [30, 20, 50]}, [(0, 1, 30), (1, 2, 20), (2, 3, 50)]),
        ({"n": [100, 70, 50], "d": [30, 20, 10]}, [(0, 1, 30), (1, 2, 20), (2, 3, 10), (3, inf, 40)]),
        ({"zr": [30, 20, 10], "zq": [70, 50, 40]}, [(0, 1, 30), (1, 2, 20), (2, 3, 10), (3, inf, 40)]),
        (
            {"lx": [100, 70, 50], "dx": [30, 20, 50], "Lx": [85, 60, 25], "Tx": [170, 85, 25]},
            [(0, 1, 30), (1, 2, 20), (2, 3, 50)],
        ),
        (
            {"n.risk": [100, 65, 45], "n.event": [30, 20, 45]},
            [(0, 1, 30), (0, inf, 5), (1, 2, 20), (2, 3, 45)],
        ),
    ],
)
def test_a_life_table(saved, columns, expected):
    assert rows(read(saved(csv(age=[0, 1, 2], **columns)), cells="floor")) == expected


def test_an_abridged_life_table_with_an_open_last_age(saved):
    path = saved(csv(age=[0, 1, 5, "10+"], lx=[100, 70, 50, 45], dx=[30, 20, 5, 45]))
    assert rows(read(path, cells="floor")) == [(0, 1, 30), (1, 5, 20), (5, 10, 5), (10, inf, 45)]


def test_a_life_table_that_lists_an_age_twice(saved):
    data = read(saved("time,at risk,events\n3,20,2\n5,18,3\n5,15,0\n8,11,4\n9,7,1\n12,6,2\n"))
    assert (data.n, data.failures) == (20, 12)


def test_life_tables_stacked_by_group_and_entered_late(saved):
    columns = csv(group=list("aaabbb"), age=[60, 61, 62] * 2, lx=[90, 70, 40, 50, 45, 5], dx=[20, 30, 40, 5, 40, 5])
    data = read(saved(columns), cells="floor")
    assert ([group.failures for group in data.groups.values()], set(data.entry)) == ([90, 50], {60})


@pytest.mark.parametrize("name", ["still working", "zq"])
def test_survivors_alone(saved, name):
    path = saved(csv(hours=[0, 100, 200, 300], **{name: [50, 41, 22, 8]}))
    assert rows(read(path, **advice(path)[0])) == [(0, 100, 9), (100, 200, 19), (200, 300, 14), (300, inf, 8)]


@pytest.mark.parametrize(
    "content",
    [
        "type,pumps,pump_hours,failures\nA,10,50000,3\nB,4,9000,2\nC,30,141000,5\n",
        "plant,installed base,hours,zq\nA,10,50000,3\nB,4,9000,2\nC,30,141000,5\n",
        "plant,hours,failures\nA,50000,3\nB,9000,2\nC,141000,5\n",
        "plant,total hours,failures\nA,50000,3\nB,9000,2\nC,141000,5\n",
    ],
)
def test_totals_give_only_a_rate(saved, content):
    path = saved(content)
    with pytest.raises(InputError, match=r"10 in 200,000 hours .* no shape"):
        read(path, count=content.split("\n")[0].split(",")[-1])


def test_failures_at_labelled_inspections_are_not_totals(saved):
    assert read(saved("readout,hours,failures\nA,100,3\nB,200,2\nC,500,5\n"), count="failures").n == 10


@pytest.mark.parametrize(("failed", "failures"), [("FAN,PSU", 3), ("FAN", 2)])
def test_blanks_among_named_failure_codes_are_running(saved, failed, failures):
    data = read(saved("hours,event\n5,FAN\n9,\n7,PSU\n9,\n3,FAN\n"), status="event", failed=failed)
    assert (data.n, data.failures) == (5, failures)


@pytest.mark.parametrize("codes", ["1,0,,0", "F,S,,F", "D,A,,A"])
def test_a_blank_beside_a_code_for_running_is_an_omission(saved, codes):
    with pytest.raises(InputError, match="row 4"):
        read(saved(csv(hours=[5, 6, 7, 9], event=codes.split(","))), failed=codes[0])


def test_a_status_column_for_each_group(saved):
    path = saved("Weeks,Active,Placebo,Third\n4,1,,\n9,0,,\n5,,1,\n6,,1,0\n8,,,1\n")
    counts = {name: (group.n, group.failures) for name, group in read(path).groups.items()}
    assert counts == {"Active": (2, 1), "Placebo": (2, 2), "Third": (2, 1)}
    assert (read(path, failed=0).failures, read(path, group="none").groups) == (2, {})


@pytest.mark.parametrize(
    "content",
    [
        "time,entry\n100 h,2 days\n200 h,0.5 days\n",
        "time (h),entry (days)\n100,2\n200,0.5\n",
        "hours,entry_days\n100,2\n200,0.5\n",
        "time,entry\nh,d\n100,2\n200,0.5\n",
        "time [hours],entry\n100,2880 min\n200,720 min\n",
    ],
)
def test_columns_in_different_units(saved, content):
    data = read(saved(content))
    assert (data.lower.tolist(), data.entry.tolist()) == ([100, 200], [48, 12])
    assert "converted from" in data.description


def test_bounds_and_lists_in_different_units(saved):
    assert rows(read(saved("lower,upper\n12 h,1 day\n30 h,2 days\n"))) == [(12, 24, 1), (30, 48, 1)]
    assert rows(read(saved("failures (h),suspensions (days)\n12,3\n30,\n"))) == [(12, 12, 1), (30, 30, 1), (72, inf, 1)]
    with pytest.raises(InputError, match="in days, but other ages are in kms"):
        read(saved("time,entry\n100 km,2 days\n200 km,3 days\n"))


@pytest.mark.parametrize("name", [None, "agc"])
@pytest.mark.parametrize("index", ["day", "age", "unit", "hours"])
def test_the_values_of_a_series_are_its_lifetimes(name, index):
    series = pd.Series([12.5, 80, 31], index=pd.Index([3, 7, 20], name=index), name=name)
    assert read(series).lower.tolist() == [12.5, 31, 80]


def test_a_series_of_counts_by_age():
    hours = pd.DataFrame({"hours": [5, 5, 5, 9, 20, 20, 20, 20]})
    sizes = hours.groupby("hours").size()
    for data in (read(hours["hours"].value_counts()), read(sizes, **advice(sizes)[1])):
        assert rows(data) == [(5, 5, 3), (9, 9, 1), (20, 20, 4)]


@pytest.mark.parametrize("first", [2024010100000001, 2**62 + 1])
@pytest.mark.parametrize("dtype", ["int64", "Int64", "category", object])
def test_long_numbers_name_separate_groups(first, dtype):
    frame = pd.DataFrame({"time": [5, 7], "group": pd.Series([first, first + 1], dtype=dtype)})
    assert list(read(frame).groups) == [str(first), str(first + 1)]


def test_a_misspelt_keyword(saved):
    with pytest.raises(InputError, match=r"'stauts'\. The nearest is 'status'"):
        read(saved("time\n5\n"), stauts="x")


def test_the_words_that_a_config_has_for_none_and_for_flags(saved):
    data = read(saved("time,flag,group\n5,1,a\n7,0,b\n9,0,b\n"), group="No", failed="off")
    assert (data.failures, data.groups) == (2, {})
    assert list(read(saved("time,No\n5,a\n7,b\n"), group="no").groups) == ["a", "b"]
