"""A large file is parsed by pyarrow and a small one row by row. Generated tables must read the same both ways."""

import random

import pytest

from bathtub.errors import InputError
from bathtub.reading import read
from bathtub.reading.files import bulk, text

ODD_FIRST_CELLS = ["// 7", "% 7", "  # 7", "# 7", "#7", "#N/A", " ", "", "---", "é", "\xa0"]
ODD_CELLS = [
    "",
    " ",
    "NA",
    "none",
    "nan",
    "-nan",
    "Inf",
    "+infinity",
    " 5",
    "5 ",
    "5.",
    "5,",
    "1e2",
    "+4",
    "7+",
    "1.250",
]
ODD_CELLS += ['"5"', ' "5"', '"5', "3 h", "-", "(5)", "0x10", "1_0", "５", "#DIV/0!"]


def table(rng):
    separator = rng.choice([",", ",", ";", "\t", "|", " "])
    mark = "," if separator == ";" and rng.random() < 0.5 else "."
    makers = {
        "id": lambda: f"P{rng.randrange(99)}",
        "time": lambda: f"{rng.uniform(1, 99):.{digits}f}".replace(".", mark),
        "status": lambda: rng.choice("FS"),
        "count": lambda: str(rng.randint(1, 9)),
        "lower": lambda: str(rng.randint(1, 9)),
        "upper": lambda: rng.choice(["NA", "12", "30"]),
        "mode": lambda: rng.choice(["leak", "wear", "None"]),
    }
    digits = rng.choice([0, 1, 3])
    names = rng.choice(
        ["time", "time status", "id time status", "status time count", "lower upper", "time mode"]
    ).split()
    rows = [[makers[name]() for name in names] for _ in range(rng.randint(6, 12))]
    for _ in range(rng.randint(0, 2)):
        row, fault = rng.choice(rows), rng.random()
        if fault < 0.4:
            row[0] = rng.choice(ODD_FIRST_CELLS)
        elif fault < 0.6:
            row[:] = [rng.choice(["", " ", "---"])] * len(row)
        else:
            row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
    ending = rng.choice(["\n", "\n", "\r\n", separator + "\n"])
    return ending.join(separator.join(row) for row in [names, *rows]) + rng.choice([ending, ""])


def outcome(path):
    try:
        data = read(path)
    except InputError as error:
        return str(error)
    return data.description, data.lower.tolist(), data.upper.tolist(), data.count.tolist()


def test_generated_tables_read_the_same_both_ways(saved, monkeypatch):
    rng, tables, in_bulk = random.Random(1), 400, []
    regular = bulk.read_regular
    monkeypatch.setattr(bulk, "read_regular", lambda *given: in_bulk.append(regular(*given)) or in_bulk[-1])
    for _ in range(tables):
        path = saved(content := table(rng))
        monkeypatch.setattr(text, "BULK_BYTES", 10**6)
        by_row = outcome(path)
        monkeypatch.setattr(text, "BULK_BYTES", 0)
        assert outcome(path) == by_row, content
    assert sum(result is not None for result in in_bulk) > tables / 2


@pytest.mark.parametrize("mark", ["//", "% ", "  # "])
def test_a_comment_in_a_large_file_is_not_a_failure(saved, mark):
    half = f"{'pump' * 25},5,F\n" * 6000
    assert read(saved(f"id,time,status\n{half}{mark}old,7,F\n{half}")).n == 12_000
