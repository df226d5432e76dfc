"""Checks a data set's keys against one another, before any file is read."""

from collections.abc import Mapping
from typing import Any

from bathtub.decide.questions import Questions, check_for_log
from bathtub.models.repairs.rules import check_repair
from bathtub.reading import is_log


def check_entry(entry: Mapping[str, Any]) -> None:
    Questions.among(entry)
    check_repair(is_log(entry), entry.get("repair"), entry.get("acts_on"))
    if is_log(entry):
        check_for_log(entry)
