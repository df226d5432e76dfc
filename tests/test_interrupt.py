"""Ctrl-C, sent to commands that these tests start."""

import os
import signal
import subprocess
import sys
import time

import pytest
from places import ROOT

AARSET = str(ROOT / "data" / "aarset.csv")
# The command, with a signal at the moment when a function is first called.
AT_CALL = """
import signal, sys
from bathtub.cli import program
signal.signal(signal.SIGINT, signal.default_int_handler)
def watch(frame, event, _):
    if event == "call" and {moment}:
        sys.setprofile(None)
        signal.raise_signal(signal.SIGINT)
sys.setprofile(watch)
program()
"""


@pytest.mark.parametrize(
    ("arguments", "moment"),
    [
        (["read", AARSET], "frame.f_globals['__name__'] == 'numpy'"),
        (["fit", "--help"], "frame.f_code.co_name == 'parse_args'"),
        (["run"], "frame.f_globals['__name__'] == 'bathtub.pipeline.launch'"),
        (["init", "."], "frame.f_code.co_name == 'replace' and 'pathlib' in frame.f_globals['__name__']"),
    ],
)
def test_an_interrupt_leaves_no_traceback_and_no_partial_file(tmp_path, arguments, moment):
    program = AT_CALL.format(moment=moment)
    done = subprocess.run([sys.executable, "-c", program, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("send", [os.killpg, os.kill], ids=["as a terminal does", "as kill does"])
def test_an_interrupted_workflow_stops_its_jobs_and_unlocks_the_folder(tmp_path, send):
    config = f"papers: []\nfamilies: [weibull]\nresamples: 1e6\ndatasets: [{{name: a, path: '{AARSET}'}}]"
    (tmp_path / "config.yaml").write_text(config)
    process = subprocess.Popen(
        [sys.executable, "-m", "bathtub", "run", "--cores", "1"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while process.poll() is None and not list(tmp_path.glob("results/logs/fit/*")):
            time.sleep(0.02)
        send(process.pid, signal.SIGINT)
        # The pipe closes only when every job has ended too.
        output = process.communicate(timeout=60)[0]
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == 130, output
    assert "Interrupted" in output
    assert "Traceback" not in output
    assert list(tmp_path.glob(".snakemake/locks/*")) == []
