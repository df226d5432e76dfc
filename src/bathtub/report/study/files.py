"""The names of a study's files. They follow from its config alone."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bathtub.studies import Study

FIGURES = {"gallery": "gallery.gallery", "shape_map": "gallery.shape_regions", "simulation": "simulation.error_curves"}
FIGURE_FORMATS = ("svg", "pdf")
FIGURE_FILES = [f"{name}.{suffix}" for name in FIGURES for suffix in (*FIGURE_FORMATS, "csv")]
# As many as fit an A4 page.
_MOST_ROWS = 48


def part_keys(key: str, rows: int) -> list[str]:
    """The names of the tables into which a long one is split."""
    return [f"{key}_part{page}" if page > 1 else key for page in range(1, math.ceil(rows / _MOST_ROWS) + 1)]


def table_files(study: Study) -> list[str]:
    cases = len(study.sample_sizes) * len(study.censoring)
    sets, parameters, estimators = len(study.parameters), len(study.family.names), len(study.estimators)
    # Wald and profile intervals belong to one estimator, and the bootstrap's kinds to each.
    intervals = sum(1 if kind in ("wald", "profile") else estimators for kind in study.design.kinds)
    keys = ["parameters", "shape_rules", "moments", "quantiles", *part_keys("failures", sets * cases * estimators)]
    for number in range(1, sets + 1):
        keys += part_keys(f"accuracy_{number}", parameters * cases * estimators)
        keys += part_keys(f"coverage_{number}", parameters * cases * intervals)
    for number in range(1, len(study.datasets) + 1):
        keys += [f"estimates_{number}", f"ranking_{number}", f"tests_{number}"]
    return [f"{key}.{suffix}" for key in keys for suffix in ("csv", "tex")]
