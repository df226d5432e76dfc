"""Hussain and Ahmad (2014): the inverse Weibull of shape 2 on cells, P(X < x) = exp(−(scale/x)²)."""

from bathtub.families.continuous.inverse_weibull import inverse_weibull
from bathtub.families.family import Family, Search
from bathtub.families.parameters import positive
from bathtub.families.support import Support

discrete_inverse_rayleigh = Family(
    "discrete_inverse_rayleigh",
    [positive("scale", time_power=1, typical=(1.0, 20.0))],
    lambda t, scale: inverse_weibull.cumulative_hazard(t, 2, scale),
    title="discrete inverse Rayleigh",
    support=Support(discrete=True),
    search=Search(lambda data: [(scale,) for scale in data.quantile([0.05, 0.4])]),
)
