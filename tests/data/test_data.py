from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bathtub import Lifetimes
from bathtub.data.coarsening import coarsen, group_into_intervals


def rows(data):
    return list(data.to_frame().itertuples(index=False, name=None))


@given(
    st.lists(
        st.tuples(st.integers(2, 4), st.sampled_from([0, 1, np.inf]), st.integers(0, 1), st.integers(1, 3)), min_size=1
    )
)
def test_rows_are_sorted_and_merged(units):
    expected = Counter()
    for lower, width, entry, count in units:
        expected[lower, lower + width, entry] += count
    lower, width, entry, count = np.array(units, dtype=float).T
    assert rows(Lifetimes.between(lower, lower + width, count, entry)) == [
        (*key, n) for key, n in sorted(expected.items())
    ]


def test_the_quick_path_for_right_censored_data_gives_the_same_rows():
    random = np.random.default_rng(1)
    ages, failed = np.append(random.integers(1, 900, 3000) / 7, -0.0), np.append(random.random(3000) < 0.6, False)
    assert rows(Lifetimes(ages, failed)) == rows(Lifetimes(ages, failed, count=np.ones(3001)))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("floor", [(0, 1), (3, 4)]),
        ("ceil", [(0, 1), (2, 3)]),
        ("nearest", [(0, 0.5), (2.5, 3.5)]),
        ("exact", [(0.2, 0.2), (3, 3)]),
    ],
)
def test_cells_widen_failures_and_leave_running_units(cells, expected):
    data = Lifetimes(pd.Series([0.2, 3, 7], index=[9, 8, 7]), [1, 1, 0], cells=cells)
    assert [row[:2] for row in rows(data)] == [*expected, (7, np.inf)]


def test_groups_keep_their_own_rows():
    data = Lifetimes([1, 2, 1], [True, False, True], group=["b", "a", "a"])
    assert {name: (part.n, part.failures) for name, part in data.groups.items()} == {"a": (2, 1), "b": (1, 1)}
    assert str(data) == "3 units: 2 failed, 1 still running"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Lifetimes([1, -2]), "Row 2: time -2 is negative"),
        (lambda: Lifetimes([1, np.nan]), "Row 2: time nan is missing"),
        (lambda: Lifetimes([1, "x"]), "Row 2: time 'x'"),
        (lambda: Lifetimes([2, 0]), "Row 2: time 0 .*--cells"),
        (lambda: Lifetimes([1, 2], [1, 2]), "Row 2: failed 2 .*which code means failed"),
        (lambda: Lifetimes([1, 2], entry=[0, 3]), "Row 2: entry 3 is after"),
        (lambda: Lifetimes([1, 2], count=[1, 0.5]), "Row 2: count 0.5"),
        (lambda: Lifetimes([1, 2], [True]), "1 values for 2 rows"),
        (lambda: Lifetimes([]), "no units"),
        (lambda: Lifetimes([1], cells="flor"), "nearest is 'floor'"),
        (lambda: Lifetimes.between([1, 5], [2, 4]), "Row 2: upper 4 is below"),
    ],
)
def test_bad_input_names_the_row_and_the_value(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("reduce", [coarsen, group_into_intervals])
def test_reducing_large_data_keeps_the_units_and_the_time_at_risk(reduce, late):
    random = np.random.default_rng(1)
    ages = random.weibull(2, 5000)
    data = Lifetimes(ages, random.random(5000) < 0.7, entry=ages * random.random(5000) if late else None)
    small = reduce(data, 200)
    assert (small.n, small.failures, small.oldest) == (data.n, data.failures, data.oldest)
    assert len(np.unique(small.lower)) < 300
    exits = np.where(small.running, small.lower, (small.lower + small.upper) / 2)
    assert small.count @ (exits - small.entry) == pytest.approx(data.count @ (data.lower - data.entry), rel=0.01)


def test_further_columns_stay_with_their_rows_through_merging_subsets_and_storage(tmp_path):
    from bathtub.pipeline.stored import load_lifetimes, save_lifetimes

    columns = {"load": [2, 1, 2, 1, 9], "maker": ["x", "y", "x", "x", "z"]}
    data = Lifetimes([5, 5, 5, 3, 1], count=[1, 2, 4, 8, 0], group=list("abaab"), columns=columns)
    save_lifetimes(data, tmp_path / "data.npz")
    for each in (data, load_lifetimes(tmp_path / "data.npz")):
        rows = each.to_frame()[["lower", "count", "load", "maker"]].to_numpy().tolist()
        assert rows == [[3, 8, 1, "x"], [5, 2, 1, "y"], [5, 5, 2, "x"]]
        assert each.groups["b"].columns["maker"].tolist() == ["y"]
        assert each.subset(each.columns["maker"] == "x").columns["load"].tolist() == [1, 2]
    with pytest.raises(ValueError, match="Row 2: load"):
        Lifetimes([1, 2], columns={"load": [1, float("nan")]})
