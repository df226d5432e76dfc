"""All the numbers that a study's chapter shows."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from bathtub.data import Lifetimes
from bathtub.studies import performance, properties, rivals
from bathtub.studies.study import Study


def numbers(study: Study, simulated: pd.DataFrame, datasets: Mapping[str, Lifetimes], seed: int) -> dict[str, Any]:
    """`simulated` holds the rows of `simulate`, and `datasets` at least the data sets that the study lists."""
    about = {"name": study.name, "family": study.family.name, "label": study.family.label, "cells": study.cells}
    own = properties.numbers(study) | performance.numbers(study, simulated)
    return about | own | rivals.numbers(study, datasets, seed)
