"""`fit`: one family on any kind of data."""

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike

from bathtub.api.fits import Fit, MethodFit
from bathtub.api.repair_fits import RepairFit
from bathtub.assess.ranking import model_of
from bathtub.data import Lifetimes, Repairs
from bathtub.errors import InputError, checked_keywords
from bathtub.families.cells import on_implied_cells
from bathtub.families.family import Family
from bathtub.inference.estimators import ML, estimator
from bathtub.inference.estimators.fitted import objection
from bathtub.models.covariates.actions import ActsOn
from bathtub.models.interface import Model
from bathtub.models.repairs.model import Repaired


def as_data(data: Lifetimes | Repairs | ArrayLike, families: Sequence[str | Family] | None) -> Lifetimes | Repairs:
    return data if isinstance(data, Repairs) else on_implied_cells(data, families)


def fit_of(model: Model) -> Fit:
    return (RepairFit if isinstance(model, Repaired) else Fit).of(model)


@checked_keywords
def fit(
    data: Lifetimes | Repairs | ArrayLike,
    family: str | Family,
    *,
    method: str = "ml",
    fixed: Mapping[str, float] | None = None,
    acts_on: ActsOn = None,
    repair: str | None = None,
) -> Fit:
    """Fits one family, by maximum likelihood unless another method is named. No starting values are needed.

    Parameters
    ----------
    data : Lifetimes, Repairs or array_like
        From `read`, `read_repairs` or `Lifetimes`. Plain numbers are ages at failure.
    family : str or Family
        Such as "weibull" or "additive_weibull", or one made by `family`. A paper's name, such as "DTPBT", puts exact
        times on that paper's cells.
    method : str
        For any family: "ml", "least_squares", "quantiles" or "spacings". From the papers: "quartiles" (Sarhan),
        "probability_plot" (Haupt and Schäbe), "moments" (Csenki), and "hazard_least_squares" and "two_stage" (Nair,
        Sankaran and Ramesh). One that does not suit the family or the data raises InputError.
    fixed : mapping of str to float, optional
        Parameters to hold at known values.
    acts_on : str, sequence of str or mapping, optional
        What the data's covariates act on: "time" (the default), "hazard", a parameter's name, or several of those. A
        mapping gives each covariate its own, as in `{"supplier": "scale1"}`. With modes, a key may also be a mode or
        "MODE:COVARIATE", and the target "none" leaves a covariate out.
    repair : {"minimal", "perfect", "kijima1", "kijima2"}, optional
        For a log, what a repair does: nothing to the age (the default), or make the machine new (the default with
        parts). Kijima's keep the share q of the last spell, or of the whole age; with "_any_q" after the name, q may
        exceed 1. The spells of all parts are pooled: `log.by_part` has each one's own.

    Returns
    -------
    Fit
        Where no estimate exists, its status is "none" and its reason says why.

    Examples
    --------
    >>> import bathtub
    >>> bathtub.fit([3, 4, 5, 10], "weibull", fixed={"shape": 2})
    <Fit of weibull(shape=2, scale=6.12372): loglik -9.3278, ok>
    >>> bathtub.fit([3, 4, 5, 10], "weibull", method="spacings").method
    'spacings'
    """
    model, chosen = model_of(as_data(data, [family]), family, fixed, acts_on, repair), estimator(method)
    if model.refusal:
        raise InputError(model.refusal)
    if chosen is ML:
        return fit_of(model)
    if reason := objection(chosen, model):
        raise InputError(f"{model.name} cannot be fitted by {chosen.name}. {reason}")
    return MethodFit.by(chosen, model)
