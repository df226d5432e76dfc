"""Lifetime data whose hazard falls, then rises: fit, judge, decide."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bathtub.api.analyses import AnalysisResult, analyse
    from bathtub.api.causes import cox, incidence_curve
    from bathtub.api.comparisons import compare
    from bathtub.api.families import family
    from bathtub.api.fits import Fit, MethodFit, top_coefficient_test
    from bathtub.api.fitting import fit
    from bathtub.api.model_free import difference, hazard_curve, shape, survival_curve, ttt_curve
    from bathtub.api.policies import burn_in, replacement
    from bathtub.api.repairs import mean_cumulative, trend
    from bathtub.api.shapes import glaser_eta, score, shape_rules, ttt_transform
    from bathtub.data import Lifetimes, Repairs
    from bathtub.errors import InputError
    from bathtub.reading import read, read_repairs

__all__ = [
    "AnalysisResult",
    "Fit",
    "InputError",
    "Lifetimes",
    "MethodFit",
    "Repairs",
    "analyse",
    "burn_in",
    "compare",
    "cox",
    "difference",
    "family",
    "fit",
    "glaser_eta",
    "hazard_curve",
    "incidence_curve",
    "mean_cumulative",
    "read",
    "read_repairs",
    "replacement",
    "score",
    "shape",
    "shape_rules",
    "survival_curve",
    "top_coefficient_test",
    "trend",
    "ttt_curve",
    "ttt_transform",
]

# A name is imported when first used, so that a job that only reads a file does not wait for sympy and pandas.
_HOMES = {
    "api.analyses": ("AnalysisResult", "analyse"),
    "api.causes": ("cox", "incidence_curve"),
    "api.comparisons": ("compare",),
    "api.families": ("family",),
    "api.fits": ("Fit", "MethodFit", "top_coefficient_test"),
    "api.fitting": ("fit",),
    "api.repairs": ("mean_cumulative", "trend"),
    "api.model_free": ("difference", "hazard_curve", "shape", "survival_curve", "ttt_curve"),
    "api.policies": ("burn_in", "replacement"),
    "api.shapes": ("glaser_eta", "score", "shape_rules", "ttt_transform"),
    "data": ("Lifetimes", "Repairs"),
    "errors": ("InputError",),
    "reading": ("read", "read_repairs"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
