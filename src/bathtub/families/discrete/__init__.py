"""The built-in families that exist only in discrete time, one to a file."""

from bathtub.families.discrete.competing_risk import discrete_competing_risk
from bathtub.families.discrete.exponential_quadratic import discrete_exponential_quadratic
from bathtub.families.discrete.hjorth import discrete_hjorth
from bathtub.families.discrete.inverse_rayleigh import discrete_inverse_rayleigh
from bathtub.families.discrete.power_law import discrete_power_law
from bathtub.families.discrete.quadratic_hazard import discrete_quadratic_hazard
from bathtub.families.discrete.waring import discrete_waring

DISCRETE = (
    discrete_quadratic_hazard,
    discrete_hjorth,
    discrete_exponential_quadratic,
    discrete_waring,
    discrete_power_law,
    discrete_inverse_rayleigh,
    discrete_competing_risk,
)
