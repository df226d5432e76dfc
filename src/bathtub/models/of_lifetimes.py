"""The model that lifetimes call for: one population, a regression on their covariates, or their modes in series."""

from collections.abc import Mapping

from bathtub.data import Lifetimes
from bathtub.errors import InputError
from bathtub.families.family import Family
from bathtub.models.covariates.actions import ActsOn
from bathtub.models.covariates.model import Regression
from bathtub.models.interface import Model
from bathtub.models.modes.model import Modes
from bathtub.models.population.model import Population


def lifetime_model(
    family: Family, data: Lifetimes, fixed: Mapping[str, float] | None = None, acts_on: ActsOn = None
) -> Model:
    if acts_on is not None:
        require_covariates(data, "`acts_on` (--acts-on)")
    if data.modes:
        return Modes(family, data, acts_on, fixed)
    return Regression(family, data, acts_on, fixed) if data.covariates else Population(family, data, fixed)


def require_covariates(data: Lifetimes, what: str) -> None:
    if not data.covariates:
        raise InputError(
            f"{what} needs covariates, and these data have none. Name them when reading, as in "
            'covariates={"volts": "log"} or --covariate volts=log.'
        )


def regressions(model: Model) -> dict[str, Regression]:
    """Those within a model, by mode; under the name "" if it has no modes."""
    return {mode: part for mode, part in (model.parts or {"": model}).items() if isinstance(part, Regression)}
