"""The built-in continuous families, one to a file."""

from bathtub.families.continuous.additive_weibull import additive_weibull
from bathtub.families.continuous.chen import chen
from bathtub.families.continuous.exponential import exponential
from bathtub.families.continuous.exponentiated_weibull import exponentiated_weibull
from bathtub.families.continuous.gamma import gamma
from bathtub.families.continuous.generalised_lomax import generalised_lomax
from bathtub.families.continuous.gompertz import gompertz
from bathtub.families.continuous.haupt_schabe import haupt_schabe
from bathtub.families.continuous.hjorth import hjorth
from bathtub.families.continuous.inverse_gaussian import inverse_gaussian
from bathtub.families.continuous.inverse_weibull import inverse_weibull
from bathtub.families.continuous.loglogistic import loglogistic
from bathtub.families.continuous.lognormal import lognormal
from bathtub.families.continuous.modified_weibull import modified_weibull
from bathtub.families.continuous.modified_weibull_extension import modified_weibull_extension
from bathtub.families.continuous.quadratic_hazard import quadratic_hazard
from bathtub.families.continuous.reduced_modified_weibull import reduced_modified_weibull
from bathtub.families.continuous.weibull import weibull
from bathtub.families.continuous.weibull_mixture import weibull_mixture

CONTINUOUS = (
    exponential,
    weibull,
    lognormal,
    loglogistic,
    gamma,
    gompertz,
    chen,
    modified_weibull,
    reduced_modified_weibull,
    modified_weibull_extension,
    additive_weibull,
    exponentiated_weibull,
    weibull_mixture,
    quadratic_hazard,
    hjorth,
    haupt_schabe,
    generalised_lomax,
    inverse_gaussian,
    inverse_weibull,
)
