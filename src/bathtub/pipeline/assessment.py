"""From a data set's fits and resamples to its tables, figures and chapter."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from bathtub.analysis.analysis import Analysis
from bathtub.decide.questions import Questions
from bathtub.exhibits.store import outline, save
from bathtub.exhibits.tables import to_csv
from bathtub.files import write_whole
from bathtub.inference.fit import Fit
from bathtub.report.dataset import Presentation, chapter


def assess(
    fits: Sequence[Fit], rows: pd.DataFrame, settings: Mapping[str, Any], resamples: int, seed: int, folder: Path | None
) -> dict[str, Any]:
    """Returns the chapter as plain data. With a folder, it is stored there beside fits.csv and answers.csv."""
    analysis = Analysis(fits[0].data, fits, rows, Questions.among(settings), seed, resamples)
    written = chapter(analysis, Presentation.among(settings))
    if folder is None:
        return outline(written)
    table = analysis.ranking
    write_whole(folder / "fits.csv", to_csv(table.assign(params=table["params"].map(json.dumps))))
    write_whole(folder / "answers.csv", to_csv(analysis.all_answers))
    return save(written, folder, figure_formats=("svg",))
