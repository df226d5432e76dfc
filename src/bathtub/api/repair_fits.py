"""One model's fit to a log of repairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bathtub.analysis.repairs import crow_amsaa, curves
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.api.fits import Fit
from bathtub.data import Repairs
from bathtub.decide.fleet import Forecast
from bathtub.decide.questions import check_for_log
from bathtub.errors import InputError, checked_keywords
from bathtub.inference.intervals import checked_level

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RepairFit(Fit):
    """A family under one kind of repair. Its `distribution` is the time from new to the first failure, whose hazard, at
    the virtual age, is the intensity of all the later ones. Intervals take this model as right."""

    def _analysis(self, resamples: int, seed: int, level: float, **questions: Any) -> LogAnalysis:
        self.require_estimate()
        check_for_log(questions)
        return LogAnalysis(cast(Repairs, self.data), [self], None, questions, seed, resamples, checked_level(level))

    @property
    def crow_amsaa(self) -> pd.DataFrame:
        """For the Weibull under minimal repair: `beta`, `lambda` and the `mtbf` at the oldest age, with 95% limits."""
        self.require_estimate()
        if not crow_amsaa.is_power_law(self):
            raise InputError('Crow–AMSAA is the Weibull under minimal repair: fit(log, "weibull", repair="minimal").')
        return crow_amsaa.crow_amsaa(self)

    def goodness(self, resamples: int = 499, seed: int = 1) -> pd.DataFrame:
        """There is none for a log."""
        raise InputError("The tests of fit are for lifetimes. Judge a log's model by `plot`, and by `compare`.")

    def returns(self, *arguments: Any, **keywords: Any) -> pd.DataFrame:
        """There are none for a log."""
        raise InputError("Warranty returns are forecast from lifetimes. For a log's failures to come, use `forecast`.")

    @checked_keywords
    def decisions(
        self,
        *,
        b_lives: Sequence[float] = (1, 10, 50),
        ages: Sequence[float] = (),
        mission: float | None = None,
        planned_cost: float | None = None,
        failure_cost: float | None = None,
        horizon: float | None = None,
        resamples: int = 499,
        seed: int = 1,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """The present time between failures, the failures to expect and the best overhaul interval, with intervals.

        Parameters
        ----------
        b_lives, ages, planned_cost, failure_cost, horizon
            The questions, as for `analyse`. `planned_cost` is that of an overhaul, and `failure_cost` that of a repair.
        resamples, seed, level
            How often the machines are resampled, the seed, and the confidence level.

        Returns
        -------
        DataFrame
            `quantity`, `at`, `estimate`, `lower`, `upper` and `extrapolated`.

        Examples
        --------
        >>> import pandas as pd
        >>> import bathtub
        >>> log = bathtub.read_repairs(pd.DataFrame({"hours": [900, 1500, 1700]}), system="single")
        >>> fit = bathtub.fit(log, "weibull", repair="minimal", fixed={"shape": 2, "scale": 1000})
        >>> table = fit.decisions(planned_cost=4, failure_cost=1).set_index("quantity")
        >>> round(table.loc["overhaul_interval", "estimate"])
        2000
        """
        asked = {"b_lives": b_lives, "ages": ages, "mission": mission, "horizon": horizon}
        return self._analysis(
            resamples, seed, level, planned_cost=planned_cost, failure_cost=failure_cost, **asked
        ).headline_table

    @checked_keywords
    def forecast(self, horizon: float, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> Forecast:
        """How many failures the machines in service will have within the horizon.

        Parameters
        ----------
        horizon : float
            How far ahead, in the log's unit of time.
        resamples, seed, level
            How often the machines are resampled, the seed, and the confidence level.

        Returns
        -------
        Forecast
            The `expected` count, its prediction interval from `lower` to `upper`, and the machines as `units`.

        Examples
        --------
        >>> import pandas as pd
        >>> import bathtub
        >>> log = bathtub.read_repairs(pd.DataFrame({"hours": [300, 450, 1000]}), system="single")
        >>> round(bathtub.fit(log, "exponential", repair="minimal").forecast(2000).expected, 6)
        6.0
        """
        found = log_forecast(self._analysis(resamples, seed, level, horizon=horizon, policies=False))
        if found is None:
            raise InputError("No machine is still in service, so there is nothing to forecast.")
        return found

    @checked_keywords
    def bands(self, ages: ArrayLike, *, resamples: int = 499, seed: int = 1, level: float = 0.95) -> pd.DataFrame:
        """The mean number of failures of one machine from new, and their rate, with pointwise intervals.

        Parameters
        ----------
        ages : array_like
        resamples, seed, level
            How often the machines are resampled, the seed, and the confidence level.

        Returns
        -------
        DataFrame
            By age: `mean` and `rate`, each with `_lower` and `_upper`.

        Examples
        --------
        >>> import pandas as pd
        >>> import bathtub
        >>> log = bathtub.read_repairs(pd.DataFrame({"hours": [300, 450, 1000]}), system="single")
        >>> bathtub.fit(log, "exponential", repair="minimal").bands([500])["mean"].round(6).tolist()
        [1.5]
        """
        return log_bands(self._analysis(resamples, seed, level), ages)

    @checked_keywords
    def plot(self, unit: str = "") -> Figure:
        """The fitted mean number of failures, and their rate, over the log's own.

        Parameters
        ----------
        unit : str
            The unit of time, for the labels.

        Returns
        -------
        matplotlib.figure.Figure
        """
        return log_plot(self._analysis(199, 1, 0.95), unit)


def log_forecast(analysis: LogAnalysis) -> Forecast | None:
    table, log = analysis.headline_table, analysis.data
    rows = table[table["quantity"] == "expected_failures"]
    if rows.empty:
        return None
    row, spells = rows.iloc[-1], log.to_frame().iloc[log.last[~log.retired[log.system[log.last]]]]
    units = spells.assign(age=spells["stop"], since_repair=spells["length"].where(spells["status"] == "running", 0.0))
    units = units.drop(columns=["start", "stop", "length", "status"]).reset_index(drop=True)
    horizon, expected, lower, upper = map(float, row[["at", "estimate", "lower", "upper"]])
    return Forecast(horizon, expected, lower, upper, bool(row["extrapolated"]), units)


def log_bands(analysis: LogAnalysis, ages: ArrayLike) -> pd.DataFrame:
    """With parts, the index has the part too."""
    index, tables = pd.Index(np.atleast_1d(ages), dtype=float, name="age"), {}
    for part, outlook in analysis.outlooks.items():
        table = tables[part] = pd.DataFrame(index=index)
        for name, curve in (("mean", outlook.mean_by), ("rate", outlook.rate)):
            table[name], table[f"{name}_lower"], table[f"{name}_upper"] = outlook.processes.summary(
                curve(index.to_numpy())
            )
    if not tables:
        raise InputError(f"This log gives no estimate. {analysis.fits[0].reason}")
    return tables[""] if "" in tables else pd.concat(tables, names=["part"])


def log_plot(analysis: LogAnalysis, unit: str) -> Figure:
    from bathtub.plots.repairs import course

    if not analysis.data.failures:
        raise InputError("The log has no failure, so there is nothing to plot.")
    return course(curves.course(analysis.data, analysis.outlooks, analysis.outcome.renewed), unit or analysis.data.unit)
