import os
import sys

import pytest
from places import ROOT

from bathtub import cores
from bathtub.cli import main
from bathtub.errors import InputError

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it needs Linux and two cores"
)


def test_work_goes_to_other_processes_only_when_asked_and_keeps_its_order():
    def work(item):
        return item, os.getpid()

    assert cores.each(work, "abc", "") == [(item, os.getpid()) for item in "abc"]
    with cores.all_cores():
        items, processes = zip(*cores.each(work, "abc", ""), strict=True)
    assert items == tuple("abc")
    assert os.getpid() not in processes


def test_bad_input_in_a_copy_is_still_bad_input():
    def refuse(item):
        raise InputError(f"No {item}.")

    with cores.all_cores(), pytest.raises(InputError, match="No a"):
        cores.each(refuse, "ab", "")


def test_one_core_gives_the_same_page(tmp_path, monkeypatch):
    command = ["report", str(ROOT / "data/haupt.csv"), "--family", "weibull", "--family", "chen", "--resamples", "30"]
    assert main([*command, "-o", str(tmp_path / "all.html")]) == 0
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0})
    assert main([*command, "-o", str(tmp_path / "one.html")]) == 0
    assert (tmp_path / "one.html").read_bytes() == (tmp_path / "all.html").read_bytes()
