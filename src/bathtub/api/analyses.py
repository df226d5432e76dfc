"""The whole analysis of one data set, with answers that allow for the choice of model."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd
from numpy.typing import ArrayLike

from bathtub.analysis.analysis import Analysis
from bathtub.analysis.headline import ADVICE_COLUMNS, Headline
from bathtub.analysis.plausible import check_settings
from bathtub.analysis.repairs.analysis import LogAnalysis
from bathtub.api.repair_fits import log_bands, log_forecast, log_plot
from bathtub.assess.by_method import check_method
from bathtub.assess.ranking import fit_all
from bathtub.blocks import check_resamples
from bathtub.data import Lifetimes, Repairs
from bathtub.decide import answers
from bathtub.decide.fleet import Forecast
from bathtub.decide.questions import Questions, check_for_log
from bathtub.errors import InputError, checked_keywords
from bathtub.families.catalogue import usual_families
from bathtub.families.cells import listed, on_implied_cells
from bathtub.families.family import Family
from bathtub.models.covariates.actions import ActsOn
from bathtub.models.covariates.design import Design, described
from bathtub.nonparametric.mean_cumulative import by_machine

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class AnalysisResult:
    """What `analyse` returns. Its numbers are those of the report.

    Attributes
    ----------
    headline : DataFrame
        A row for each answer: `quantity`, `at`, `estimate`, the 95% limits `lower` and `upper`, and `extrapolated`.
        With no failure there is no estimate, and `lower` holds one-sided 95% bounds.
    weights : Series
        Each family's share in the answers, largest first. "spline" is the smooth curve that assumes no family.
    advice : DataFrame
        A row for burn-in, and one for replacement at each ratio of the costs. The `verdict` is "do", "do_not" or
        "cannot_tell". It comes with the best `age`, the expected `gain`, the `confidence`, and how many `more_failures`
        would settle an open verdict.
    conditions : dict
        The covariates that the answers are for; empty if the data have none.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.headline: pd.DataFrame = analysis.headline_table.copy()
        self.conditions: dict[str, float | str] = dict(analysis.fits[0].model.conditions)
        self.weights: pd.Series = analysis.weights.copy()
        self.advice: pd.DataFrame = (
            analysis.headline.advice.copy() if analysis.headline else pd.DataFrame(columns=ADVICE_COLUMNS)
        )

    @property
    def bounds(self) -> pd.DataFrame:
        """One-sided 95% bounds for a Weibull of the known `shape`, or of each of a few usual ones."""
        return self._analysis.bounds.copy()

    @property
    def forecast(self) -> Forecast | None:
        """The failures to expect among the running units, and a table of those `units`; None if none is running."""
        return self._estimated().forecast

    @property
    def returns(self) -> pd.DataFrame | None:
        """The warranty returns in each coming period, with 95% prediction limits; None if no unit is running."""
        self._estimated()
        table = self._analysis.returns
        return None if table is None else table.copy()

    @checked_keywords
    def bands(self, ages: ArrayLike) -> pd.DataFrame:
        """The survival and the hazard, with pointwise 95% intervals that allow for the choice of model.

        Parameters
        ----------
        ages : array_like

        Returns
        -------
        DataFrame
            By age: `survival` and `hazard`, each with `_lower` and `_upper`.

        Examples
        --------
        >>> import bathtub
        >>> bands = bathtub.analyse([3, 4, 5, 10], known_shape=2).bands([5])
        >>> bands["survival"].round(3).tolist()
        [0.513]
        """
        return answers.bands(self._estimated().draws, ages)

    @checked_keywords
    def plot(self, unit: str = "") -> Figure:
        """The survival and the hazard, with their bands, over the data's own.

        Parameters
        ----------
        unit : str
            The unit of time, for the labels. By default it is the one that the data's column names.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from bathtub.analysis import curves
        from bathtub.plots.curves import survival_and_hazard

        points = curves.survival_and_hazard(self._analysis.seen, [], self._estimated().draws)
        return survival_and_hazard(points, unit or self._analysis.data.unit)

    @checked_keywords
    def save(self, path: str | Path, *, title: str = "Lifetimes", unit: str = "") -> Path:
        """Writes the report, as one HTML page. That takes some seconds, as it also tests each family's fit.

        Parameters
        ----------
        path : str or Path
        title, unit : str
            The page's heading, and the unit of time for its labels.

        Returns
        -------
        Path
            The page that was written.

        Examples
        --------
        >>> import bathtub, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     bathtub.analyse([12, 30, 44, 61, 95], "weibull", resamples=49).save(f"{folder}/page.html").name
        'page.html'
        """
        from bathtub import outputs
        from bathtub.pipeline.single import present

        page, analysis = Path(path).expanduser(), self._analysis
        outputs.check_page(page, [], True)
        entry = {**analysis.settings, "title": title} | ({"unit": unit} if unit else {})
        config: dict[str, object] = {"seed": analysis.seed, "resamples": analysis.resamples}
        if tuple(analysis.by_name) != usual_families(isinstance(analysis, LogAnalysis)):
            config["families"] = list(analysis.by_name)
        outputs.write_page(page, present(analysis.numbers(), entry, config, {}).page, True)
        return page

    def _estimated(self) -> Headline:
        if self._analysis.headline is None:
            raise InputError(f"These data give no estimate. {self._analysis.fits[0].reason} See `bounds`.")
        return self._analysis.headline

    @property
    def _heading(self) -> str:
        return f"Analysis of {self._analysis.data}" + (f", at {described(self.conditions)}" if self.conditions else "")

    def __repr__(self) -> str:
        return f"{self._heading}\n{self.headline.to_string(index=False, float_format='{:.4g}'.format)}"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self._heading)}</p>{self.headline.to_html(index=False)}"


class LogResult(AnalysisResult):
    """What `analyse` returns for a log of repairs. Its `advice` is on overhauls, or with parts on their replacement,
    and a model in `weights` is named as in "weibull/minimal"."""

    _analysis: LogAnalysis

    def __init__(self, analysis: LogAnalysis) -> None:
        self._analysis = analysis
        self.headline, self.weights = analysis.headline_table.copy(), analysis.weights.copy()
        self.advice, self.conditions = analysis.outcome.advice.copy(), {}

    @property
    def machines(self) -> pd.DataFrame:
        """Each machine's `failures`, those `expected` over its ages, and a `p_value` that allows for their number."""
        return pd.DataFrame(by_machine(self._analysis.data))

    @property
    def bounds(self) -> pd.DataFrame:
        raise InputError("Bounds at a known shape are for lifetimes. For the spells in service, analyse log.gaps.")

    @property
    def forecast(self) -> Forecast | None:
        """The failures to expect among the machines in service; None if there is no such machine, or no estimate."""
        return log_forecast(self._analysis)

    @property
    def returns(self) -> None:
        return None

    @checked_keywords
    def bands(self, ages: ArrayLike) -> pd.DataFrame:
        """By age: one machine's `mean` number of failures from new, and their `rate`, each with 95% limits."""
        return log_bands(self._analysis, ages)

    @checked_keywords
    def plot(self, unit: str = "") -> Figure:
        """The mean number of failures and their rate, over the log's own."""
        return log_plot(self._analysis, unit)


@checked_keywords
def analyse(
    data: Lifetimes | Repairs | ArrayLike,
    families: Iterable[str | Family] | str | Family | None = None,
    seed: int = 1,
    *,
    b_lives: Sequence[float] = (1, 10, 50),
    ages: Sequence[float] = (),
    mission: float | None = None,
    planned_cost: float | None = None,
    failure_cost: float | None = None,
    horizon: float | None = None,
    policies: bool = True,
    known_shape: float | tuple[float, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    acts_on: ActsOn = None,
    at: Mapping[str, float | str] | None = None,
    method: str = "ml",
    warranty: float | None = None,
    repair: str | Sequence[str] | None = None,
    resamples: int = 499,
) -> AnalysisResult:
    """Lives, reliabilities, advice and a forecast, with intervals that allow for not knowing the family.

    Parameters
    ----------
    data : Lifetimes, Repairs or array_like
        From `read`, `read_repairs` or `Lifetimes`. Plain numbers are ages at failure.
    families : iterable of str or Family, optional
        The families to average over, beside a smooth curve. By default, the 19 built-in continuous ones. If just one is
        named, it is taken as right.
    seed : int
        The same seed gives the same answers.
    b_lives : sequence of float
        Percentages failed, for which to give the age.
    ages : sequence of float, optional
        Ages at which to give the reliability. By default, three round ones within the data.
    mission : float, optional
        Burn in for a mission of this length, not for the mean life.
    planned_cost, failure_cost : float, optional
        The cost of a planned replacement, and the whole cost of a failure. By default the ratios 2, 5 and 20 are tried.
    horizon : float, optional
        How far ahead to forecast the running units.
    policies : bool
        False leaves out burn-in and replacement.
    known_shape : float or pair of float, optional
        A Weibull shape known from experience (Weibayes), or a range that holds 99% of a lognormal prior on it.
    fixed : mapping of str to float, optional
        Parameters to hold at known values, in each of the `families`.
    acts_on : str, sequence of str or mapping, optional
        What the data's covariates act on, as for `fit`.
    at : mapping of str to float or str, optional
        The value of each covariate that the answers are for. By default each stress is at its lowest, and the rest are
        in the middle of the data; `.conditions` says where. Each running unit is forecast at its own.
    method : str
        Another of `fit`'s methods, whose estimates `save` adds to the page. The answers do not rest on it.
    warranty : float, optional
        The age up to which a unit that fails is returned, for `.returns`.
    repair : str or sequence of str, optional
        For a log, the kinds of repair to average over, as for `fit`. Its answers are the present time between failures,
        the failures to expect and the best overhaul interval, where `planned_cost` is that of an overhaul.
    resamples : int
        The size of each family's bootstrap, which only `save` runs; for a log, how often its machines are resampled.

    Returns
    -------
    AnalysisResult
        With `.headline`, `.weights`, `.advice`, `.bands()`, `.plot()` and `.save()`.

    Examples
    --------
    >>> import bathtub
    >>> survivors = bathtub.Lifetimes([1000], failed=[0], count=[40])
    >>> b10 = bathtub.analyse(survivors, known_shape=2, b_lives=[10]).headline.iloc[0]
    >>> b10["quantity"], round(b10["lower"])
    ('b_life', 1186)
    >>> bathtub.analyse(range(50, 100), planned_cost=1, failure_cost=5).advice["verdict"].tolist()
    ['do_not', 'do']
    """
    check_resamples(resamples)
    questions = Questions(b_lives, ages, mission, planned_cost, failure_cost, horizon, known_shape, warranty)
    settings = {key: list(value) if isinstance(value, tuple) else value for key, value in asdict(questions).items()}
    settings = {key: value for key, value in settings.items() if value is not None}
    settings |= ({} if policies else {"policies": False}) | (
        {"fixed": dict(fixed)} if isinstance(fixed, Mapping) else {}
    )
    families = listed(families)
    settings |= {} if repair is None else {"repair": repair if isinstance(repair, str) else list(repair)}
    if isinstance(data, Repairs):
        check_for_log(settings | {"at": at, "method": method})
        return LogResult(
            LogAnalysis(data, fit_all(data, families, fixed, acts_on, repair), None, settings, seed, resamples)
        )
    if method != "ml":
        check_method(method, families or usual_families(False))
        settings["method"] = method
    lifetimes = on_implied_cells(data, families)
    check_settings(lifetimes, settings | {"at": at})
    if at is not None:
        settings["at"] = Design.of(lifetimes).checked(at)
    fits = fit_all(lifetimes, families, fixed, acts_on, repair)
    if acts_on is not None:
        settings["acts_on"] = json.loads(json.dumps(acts_on, default=dict))
    return AnalysisResult(Analysis(lifetimes, fits, None, settings, seed, resamples))
