"""Text files, read row by row and in bulk: the same data however they were saved."""

import bz2
import gzip
import logging
import random
import subprocess
import sys
from datetime import date
from inspect import signature
from math import inf

import pytest

import bathtub
from bathtub.errors import InputError
from bathtub.reading import OPTIONS, read
from bathtub.reading.files import limits, text

PUMPS = [(12.5, 12.5, 0, 1), (340, inf, 0, 1), (1250, 1250, 0, 1)]
CLEAN = "time,status\n12.5,F\n340,S\n1250,F\n"
FAILED = [(12.5, 12.5, 0, 1), (340, 340, 0, 1), (1250, 1250, 0, 1)]


@pytest.fixture(autouse=True, params=["by row", "in bulk"])
def parser(request, monkeypatch):
    if request.param == "in bulk":
        monkeypatch.setattr(text, "BULK_BYTES", 0)


def rows(data):
    return list(zip(data.lower, data.upper, data.entry, data.count, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n") + ",,\r\n",
        *(CLEAN.replace(",", separator) for separator in ("\t", ";", "|", " ", "    ", " , ")),
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        gzip.compress(CLEAN.encode(), mtime=0),
        bz2.compress(CLEAN.encode()),
        "sep=;\nZeit;Zustand\n12,5;ausgefallen\n340;läuft\n1.250;Ausfall\n".encode("cp1252"),
        "Durée (h);État\n12,5;panne\n340;en service\n1 250;panne\n",
        "Время;Состояние\n12,5;отказ\n340;работает\n1250;отказ\n".encode("cp1251"),
        "Pump test, line 4\nExported,2024-01-05\nUnits,3\n\n" + CLEAN,
        "# made up\ntime,status\n12.5,F\n# a remark, with a comma\n\n340,S\n1250,F\n",
        "# time event\n12.5 1\n340 0\n1250 1\n",
        "time,status\nh,\n12.5,F\n340,S\n1250,F\n",
        "12.5,F\n340,S\n1250,F\n",
        '"","time","event"\n"1",12.5,1\n"2",340,0\n"3",1250,1\n',
        '"time" "event"\n"1" 12.5 1\n"2" 340 0\n"3" 1250 1\n',
        "Pump id   Hours to failure   State\n-------   ----   ---\nPump A   12.5   failed\nPump B   340   still running\nPump C   1250   failed\n",  # noqa: E501
        "\tMiles\tMode\t\tEvent\n\t12.5\tM1\t\tFailure\n\t340\tCensored\tCensored\n\t1250\tM2\t\tFailure\n",
        "| time | status |\n|---|---|\n| 12.5 | F |\n| 340 | S |\n| 1250 | F |\n",
        'id,Time (h),Censored\n#1,12.5,no\n#2,340,YES\n#3,"1,250",No\n',
        "time,Failed?\n12.5 h,TRUE\n340 h,FALSE\n1250 h,TRUE\n",
        "time,failed\n12.5,T\n340,F\n1250,T\n",
        "time,status (0=failed)\n12.5,0\n340,1\n1250,0\n",
        "time,failed,censored\n12.5,1,0\n340,0,1\n1250,1,0\n",
        "hours,failure mode\n12.5,seal leak\n340,censored\n1250,bearing\n",
        "hours,failure mode\n12.5,seal leak\n340,none\n1250,bearing\n",
        'hours,status,note\n12.5,F,"two\nlines"\n340,S,\n1250,F\n',
        "hours\n12.5\n340+\n1250\n",
        "12.5, 340+, 1250",
        "Failures,Suspensions\n12.5,340\n1250,\n",
        "unit,failure time,suspension time\nA,12.5,\nB,,340\nC,1250,\n",
        "time,failures,suspensions\n12.5,1,0\n340,0,1\n1250,1,\n",
        "time,number failed,number suspended\n12.5,1,0\n340,0,1\n1250,1,0\n",
        "id,time,status\n,-,\nA,12.5,F\nB,340,S\nC,1250,F\n",
        "time,status\n-,-\n12.5,F\n340,S\n1250,F\n",
        "x,c,n\n12.5,0,1\n340,1,1\n1250,0,1\n",
        "left,right\n12.5,12.5\n340,NA\n1250,1250\n",
    ],
)
def test_the_same_pumps_however_saved(saved, content):
    assert rows(read(saved(content))) == PUMPS


@pytest.mark.parametrize(
    "content",
    [
        "12.5\n340\n1250",
        "12.5 340 1250",
        "Pump test\n\nagc\n12.5\n340\n1250\n",
        "Time to failure\n12,5\n340\n1250\n",
        "Time (h)\n12,5\n340\n1\xa0250\n",
        "serial,agc\n77,12.5\n91,340\n12,1250\n",
        ",x\n0,12.5\n1,340\n2,1250\n",
        "hours,mode,side\n12.5,leak,left\n340,wear,right\n1250,leak,left\n",
        "hours\n12:30\n340:00\n1250:00\n",
    ],
)
def test_complete_samples(saved, content):
    assert rows(read(saved(content))) == FAILED


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "Lower Upper Event Count\n1 1 Left 2\n1 2 Interval 3\n3 3 Right 9\n",
            [(0, 1, 0, 2), (1, 2, 0, 3), (3, inf, 0, 9)],
        ),
        ("left,right\nNA,4\n4,6\n6,Inf\n", [(0, 4, 0, 1), (4, 6, 0, 1), (6, inf, 0, 1)]),
        ("xl,xr,c,tl,tr\n4,4,-1,-inf,inf\n4,6,2,1,inf\n7,7,1,2,inf\n", [(0, 4, 0, 1), (4, 6, 1, 1), (7, inf, 2, 1)]),
        ('x,c,t\n"[4, 6]",2,"[1, inf]"\n7,0,"[2, inf]"\n', [(4, 6, 1, 1), (7, 7, 2, 1)]),
        ("Time From,Time To,Count\n0,5,3\n5,9,2\n", [(0, 5, 0, 3), (5, 9, 0, 2)]),
        ("start,stop,event\n2,5,1\n0,7,0\n", [(5, 5, 2, 1), (7, inf, 0, 1)]),
        ("entry,exit,dead\n2,5,1\n0,7,0\n", [(5, 5, 2, 1), (7, inf, 0, 1)]),
        (
            "Number in State,Last Inspected,State F or S,State End Time\n2,10,F,20\n5,20,S,30\n",
            [(10, 20, 0, 2), (30, inf, 0, 5)],
        ),
    ],
)
def test_intervals_and_late_entry(saved, content, expected):
    assert rows(read(saved(content))) == expected


@pytest.mark.parametrize(
    "days",
    [
        ("2024-01-02", "2024-01-22", "2024-02-01"),
        ("02/01/2024", "22/01/2024", "01/02/2024"),
        ("1/2/24", "1/22/24", "2/1/24"),
        ("02.01.2024", "22.01.2024", "01.02.2024"),
        ("2-Jan-24", "22 janvier 2024", '"February 1, 2024"'),
        ("2024-01-02T05:30:00+05:30", "2024-01-22 12:00 AM", "2024/02/01"),
        ("45293", "45313", "45323"),
        ("20240102", "20240122", "20240201"),
    ],
)
def test_ages_from_dates(saved, days):
    path = saved("install date,failure date\n{},{}\n{},\n".format(*days))
    assert rows(read(path, as_of=date(2024, 3, 1))) == [(20, 20, 0, 1), (29, inf, 0, 1)]
    with pytest.raises(InputError, match=r"row 3.*--as-of"):
        read(path)


@pytest.mark.parametrize(
    ("content", "flag", "options", "expected"),
    [
        ("time,censor\n5,1\n7,0\n", "--failed", {"failed": 0}, [(5, inf, 0, 1), (7, 7, 0, 1)]),
        ("time,flag\n5,1\n7,0\n", "--failed", {"failed": True}, [(5, 5, 0, 1), (7, inf, 0, 1)]),
        ("time,flag\n5,1\n7,0\n", "--failed", {"failed": "1.0"}, [(5, 5, 0, 1), (7, inf, 0, 1)]),
        ("time,event\n5,1\n7,2\n", "--failed", {"failed": "2"}, [(5, inf, 0, 1), (7, 7, 0, 1)]),
        ("time,status\n5,a\n5,b\n7,x\n", "--failed", {"failed": "A, b"}, [(5, 5, 0, 2), (7, inf, 0, 1)]),
        ("time,q\n5,1\n7,0\n", "--status", {"status": "none"}, [(5, 5, 0, 1), (7, 7, 0, 1)]),
        ("time,mode\n5,leak\n7,\n", "--status", {"status": "Mode "}, [(5, 5, 0, 1), (7, inf, 0, 1)]),
        ("time,failed\n5,x\n7,\n", "--failed", {"failed": "x"}, [(5, 5, 0, 1), (7, inf, 0, 1)]),
        ("time,event,status\n5,1,S\n7,0,F\n", "--status", {"status": 2}, [(5, 5, 0, 1), (7, inf, 0, 1)]),
        ("hours,cycles\n5,50\n7,70\n", "--time", {"time": "2"}, [(50, 50, 0, 1), (70, 70, 0, 1)]),
        ("time,weight\n5,3\n7,4\n", "--count", {"count": "weight"}, [(5, 5, 0, 3), (7, 7, 0, 4)]),
        ("time,failures\n5,3\n7,4\n", "--count", {"count": 2}, [(5, 5, 0, 3), (7, 7, 0, 4)]),
        ("start,end\n3,5\n5,9\n", "--lower", {"lower": 1, "upper": 2}, [(3, 5, 0, 1), (5, 9, 0, 1)]),
        ("time;event\n980;1\n1.250;1\n", "--decimal", {"decimal": "comma"}, [(980, 980, 0, 1), (1250, 1250, 0, 1)]),
        ("12,5\n13,7\n", "--decimal", {"decimal": ","}, [(12.5, 12.5, 0, 1), (13.7, 13.7, 0, 1)]),
        ("start,end\n01/02/2024,01/03/2024\n", "--dates", {"dates": "day-first"}, [(29, 29, 0, 1)]),
        ("time\n0\n2\n", "--cells", {"cells": "floor"}, [(0, 1, 0, 1), (2, 3, 0, 1)]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(saved, content, flag, options, expected):
    with pytest.raises(InputError, match=flag):
        read(saved(content))
    assert rows(read(saved(content), **options)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\ntime,status\n5,F\n\n-7,F\n", "row 6, column 'time': -7 is negative"),
        ("time,status\n5,F\n,F\n9,S\n", "row 3, column 'time': the empty cell"),
        ("time,status\n5,F\n7,\n9,S\n", "row 3, column 'status': the empty cell"),
        ("time,status\nn/a,failed\n7,failed\n9,censored\n", "row 2, column 'time': 'n/a'"),
        ("time\nabc\n7\n9\n", "row 2, column 'time': 'abc' is not a number"),
        ("agc,status\nabc,failed\n7,failed\n9,censored\n", "row 2, column 'agc': 'abc'"),
        (",F\n7,S\n9,F\n", "row 1, column 1: the empty cell"),
        ("time,cause\n5,0\n7,1\n8,2\n9,3\n", "--status cause"),
        ("hours,removal reason\n5,failure\n7,scheduled\n", "--status"),
        ("1O\n20\n30\n", "row 1, column 1: '1O'"),
        ("time,status\n5,F\n7,S\n9,faild\n", "row 4, column 'status': 'faild'"),
        ("time,event,entry\n5,1,0\n7,1,8\n", "row 3, column 'entry': 8 is after"),
        ("lower,upper\n1,2\n5,3\n", "row 3, column 'upper': 3 is below"),
        ("lower,upper\n1,2\n5,#N/A\n", "row 3, column 'upper': '#N/A' is a spreadsheet error"),
        ("time,count\n5,2\n7,1.5\n", "row 3, column 'count': 1.5"),
        ("time,status\n5,F\n7,5,F\n9,S\n", "row 3: '7 | 5 | F' has 3 cells"),
        ("time event n\n5 1 4\n7 1\n9 0 2\n8 0 2\n", "row 3"),
        ('time,status,note\n5,F,"a\n7,F,b\n9,S,c\n', "row 2: a quotation mark"),
        ("id,time\nA,5\nB,7\nTotal,12\n", "row 4, column 'id': 'Total' marks a row of totals"),
        ("time\n5\n7\n9\n11\n13\n45\n", "row 7, column 'time': '45' is the sum"),
        ("time\n5 h\n7 days\n", "row 3, column 'time': '7 days' is in days"),
        ("x,c,tr\n5,0,9\n", "right truncation"),
        ("5 8 9\n11 14 20\n23 30 41\n", "--time"),
        ("time,start age\n5,1\n7,3\n", "--entry"),
        ("time,status\n5,\n7,\n", "column 'status' is empty"),
        ("", "empty"),
        ("time,status\n", "no rows"),
        ('{"time": [1, 2]}', "JSON"),
        (bytes(range(256)) * 4, "not text"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "incomplete"),
        (b"PK\x03\x04 cut short", "incomplete"),
        (b"PAR1\x00 cut short", "incomplete"),
        (b"\xd0\xcf\x11\xe0 cut short", "incomplete"),
    ],
)
def test_a_fault_is_placed(saved, content, message):
    with pytest.raises(InputError) as caught:
        read(saved(content))
    assert str(caught.value).startswith("pumps.csv")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "options",
    [
        {"time": "age"},
        {"time": 9},
        {"failed": "broken"},
        {"sheet": 1},
        {"encoding": "x"},
        {"dates": "x"},
        {"as_of": "x"},
    ],
)
def test_a_wrong_option_is_named(saved, options):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        read(saved(CLEAN), **options)


def test_missing_file_and_folder(tmp_path):
    for path, message in ((tmp_path / "absent.csv", "no such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=message):
            read(path)


def test_damage_raises_nothing_but_input_errors(saved):
    rng = random.Random(1)
    samples = [CLEAN, "start,end,n\n2024-01-02,3/4/2024,2\n2024-01-05,,1\n", "left right c\n1 2 F\n3 NA S\n", "1;2,5;3"]
    for _ in range(150):
        letters = list(rng.choice(samples))
        for _ in range(rng.randint(1, 4)):
            letters[rng.randrange(len(letters))] = rng.choice(["", "\n", *'",;\t #+-.09eé\0'])
        try:
            assert read(saved("".join(letters))).n > 0
        except InputError:
            continue


def test_the_description_says_what_was_understood(saved, caplog):
    with caplog.at_level(logging.INFO, "bathtub"):
        data = read(saved("Pumps\nid,hours,broken,Group\nP1,5.5,1,a\n\nP2,7,0,B\nP3,9,1,A\n"), cells="ceil")
    assert caplog.messages == [data.description]
    assert data.description == (
        "3 units: 2 failed, 1 still running; time from column 'hours'; status from column 'broken' (1 = failed, "
        "0 = running); groups from column 'Group'; failures on ceil cells, with 1 non-whole time rounded onto them; "
        "column 'id' ignored; 1 line above the table skipped; empty row 4 skipped; read from pumps.csv."
    )
    assert {name: group.n for name, group in data.groups.items()} == {"B": 1, "a": 2}


@pytest.mark.parametrize(("limit", "pack"), [("FILE_BYTES", bytes), ("FILE_BYTES", gzip.compress), ("ROWS", bytes)])
def test_limits(saved, monkeypatch, limit, pack):
    monkeypatch.setattr(limits, limit, 200)
    with pytest.raises(InputError, match="limit of 200"):
        read(saved(pack(b"5\n" * 300)))


def test_every_keyword_has_its_help():
    keywords = [list(signature(reader).parameters)[1:-1] for reader in (read, bathtub.read_repairs)]
    assert set(OPTIONS) == {*keywords[0], *keywords[1]}


def test_a_small_file_imports_no_large_library(saved):
    code = "import sys; from bathtub.reading import read; read(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code, saved(CLEAN)], capture_output=True, text=True, check=True)
    assert not {"pandas", "pyarrow", "python_calamine", "charset_normalizer"} & set(modules.stdout.split())


def test_no_break_spaces_separate_aligned_columns_but_not_thousands(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("hours\xa0\xa0status\xa0count\n1\xa0200.5  failed  1\n30\xa0\xa0running  4\n", encoding="utf-8")
    data = read(path)
    assert (data.lower.tolist(), data.count.tolist(), data.failures) == ([30, 1200.5], [4, 1], 1)
