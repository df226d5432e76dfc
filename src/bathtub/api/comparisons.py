"""Many families on one data set, ranked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd
from numpy.typing import ArrayLike

from bathtub.api.fits import Fit, plot_fits
from bathtub.api.fitting import as_data, fit_of
from bathtub.assess import goodness, ranking
from bathtub.assess.repairs import ranking as repairs
from bathtub.blocks import check_resamples
from bathtub.data import Lifetimes, Repairs
from bathtub.errors import InputError, checked_keywords
from bathtub.families.cells import listed
from bathtub.families.family import Family
from bathtub.models.covariates.actions import ActsOn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# More curves than this cannot be told apart.
_PLOTTED = 3


class Comparison(pd.DataFrame):
    """A DataFrame with a row per family, best first. `fits` maps each family's name to its Fit, in any slice too."""

    _metadata: ClassVar[list[str]] = ["fits"]
    fits: dict[str, Fit]

    @property
    def _constructor(self) -> type[Comparison]:
        return Comparison

    @property
    def plot(self) -> _Plots:
        """`plot(unit="")` draws the recommended family and the next best over the data, and returns the figure.

        With pandas' own arguments or methods, such as `plot(x="k", y="aic")` or `plot.bar()`, it is pandas' own.
        """
        return _Plots(self)


class _Plots(pd.plotting.PlotAccessor):
    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        table = self._parent
        ours = len(arguments) < 2 and set(keywords) <= {"unit"} and "family" in table and hasattr(table, "fits")
        return _plot_leaders(table, *arguments, **keywords) if ours else super().__call__(*arguments, **keywords)


def _plot_leaders(table: Comparison, unit: str = "") -> Figure:
    rows = table.sort_values("recommended", ascending=False, kind="stable") if "recommended" in table else table
    if "repair" in rows:
        return table.fits[repairs.name_of(rows.iloc[0].to_dict())].plot(unit)
    fits = [table.fits[name] for name in rows["family"] if table.fits[name].params]
    if not fits:
        raise InputError("No family has an estimate, so there is nothing to plot.")
    return plot_fits(fits[:_PLOTTED], unit)


@checked_keywords
def compare(
    data: Lifetimes | Repairs | ArrayLike,
    families: Iterable[str | Family] | None = None,
    *,
    resamples: int = 0,
    seed: int = 1,
    acts_on: ActsOn = None,
    repair: str | Sequence[str] | None = None,
) -> Comparison:
    """Fits several families, and ranks them by AIC.

    Parameters
    ----------
    data : Lifetimes, Repairs or array_like
        From `read`, `read_repairs` or `Lifetimes`. Plain numbers are ages at failure.
    families : iterable of str or Family, optional
        By default, the 19 built-in continuous ones.
    resamples, seed : int
        With resamples, such as 499, the table also has the p-values of three tests of fit.
    acts_on : str, sequence of str or mapping, optional
        What the data's covariates act on, as for `fit`.
    repair : str or sequence of str, optional
        For a log, the kinds of repair, as for `fit`. By default all four are ranked together, under six families.
        A model's name in `.fits` is then "weibull/minimal", with any part before it, as in "seal/weibull/perfect".

    Returns
    -------
    Comparison
        A DataFrame with the columns of fits.csv. `.fits` holds each family's Fit, and `.plot()` draws the best.

    Examples
    --------
    >>> import bathtub
    >>> table = bathtub.compare(range(50, 100), ["exponential", "weibull"])
    >>> table["family"].tolist(), table.fits["weibull"].status
    (['weibull', 'exponential'], 'ok')
    """
    if resamples:
        check_resamples(resamples)
    families = listed(families)
    if resamples and isinstance(data, Repairs):
        raise InputError("The tests of fit are for lifetimes, not for a log. Leave out `resamples`.")
    fits = [
        fit_of(model) for model in ranking.models(as_data(data, families), families, acts_on=acts_on, repair=repair)
    ]
    if isinstance(data, Repairs):
        table = Comparison(repairs.ranked(fits))
        table.fits = {f"{repairs.model_of_fit(f).part}/{f.model.name}".removeprefix("/"): f for f in fits}
        return table
    tests = goodness.by_family(goodness.resample_all(fits, resamples, seed)) if resamples else None
    table = Comparison(ranking.rank(fits, tests))
    table.fits = {result.model.name: result for result in fits}
    return table
