"""One short line for each finished job, in place of Snakemake's lists of files. Errors and the full log are kept."""

import logging
import sys
from pathlib import Path
from typing import Any

from snakemake.logging import logger

_LEFT_OUT = ("job_info", "job_started", "job_finished", "progress", "run_info")


class _Brief(logging.Filter):
    def __init__(self, names: dict[int, str]) -> None:
        super().__init__()
        self.names, self.done = names, 0

    def filter(self, record: logging.LogRecord) -> bool:
        event = getattr(record, "event", None)
        if event == "job_finished" and (name := self.names.get(getattr(record, "job_id", -1))):
            self.done += 1
            total = str(len(self.names))
            print(f"[{self.done:>{len(total)}}/{total}] {name}", file=sys.stderr, flush=True)
        return event not in _LEFT_OUT and not str(record.msg).startswith("Select jobs")


def show_briefly(dag: Any) -> None:
    """A job is named by its log: results/logs/fit/pumps.log gives "fit pumps"."""
    logs = {dag.jobid(job): Path(job.log[0]).with_suffix("") for job in dag.needrun_jobs() if job.log}
    names = {number: " ".join(log.parts[2:]).removesuffix(" 0-of-1") for number, log in logs.items()}
    terminals = [handler for handler in logger.handlers if not isinstance(handler, logging.FileHandler)]
    for handler in terminals[:1]:
        handler.addFilter(_Brief(names))
