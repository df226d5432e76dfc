import numpy as np
import pandas as pd
import pytest

from bathtub.bundle import pack, unpack
from bathtub.errors import InputError


def test_tables_and_values_come_back_as_they_were():
    table = pd.DataFrame(
        {"x": [0.1 + 0.2, np.nan, -np.inf], "n": [1, 2, 2**60], "ok": [True, False, True], "name": ["é", "007", ""]}
    ).assign(mixed=[1, "a", None], params=[{"a": 1.5}, {}, {"b": 2.0}], lists=[[1, 2], [3, 4], [5, 6]])
    values = {"table": table, "empty": table[["x", "n"]][:0], "grid": np.eye(2), "plain": [np.float32(2), None, "a"]}
    back = unpack(pack(values))
    pd.testing.assert_frame_equal(back["table"], table, check_exact=True)
    pd.testing.assert_frame_equal(back["empty"], values["empty"])
    assert back["grid"].tolist() == [[1, 0], [0, 1]] and back["plain"] == [2, None, "a"]
    assert pack(back) == pack(values)


def test_long_columns_keep_every_digit_too():
    table = pd.DataFrame({"x": np.sqrt(np.arange(20_000)), "n": np.arange(20_000)}).assign(odd=lambda t: t["n"] % 2 > 0)
    pd.testing.assert_frame_equal(unpack(pack({"table": table}))["table"], table, check_exact=True)


def test_other_objects_and_later_formats_are_refused():
    with pytest.raises(TypeError, match="not a set"):
        pack({"a": {1}})
    with pytest.raises(InputError, match="later bathtub"):
        unpack(b'{"format": 99, "values": {}}')
